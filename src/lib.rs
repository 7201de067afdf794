//! A clause-learning constraint solver, for MiniZinc and for Rust programs.
//!
//! Build a [`Model`] from variables, expressions and [`globals`], and give it to a [`Solver`]:
//!
//! ```
//! use rustcp::{Model, Solver, Status, globals};
//!
//! let mut model = Model::new();
//! let [x, y, z] = [(); 3].map(|()| model.int_var(1..=9));
//! model.post(globals::all_different([x, y, z]));
//! model.post((x + 2 * y).equals(z) | x.greater_than(8));
//! model.maximize(x * y - z);
//!
//! let outcome = Solver::new().solve(&model)?;
//! assert_eq!(outcome.status, Status::Optimal);
//! assert_eq!(outcome.solution.unwrap().values(&[x, y, z]), [9, 8, 1]);
//! # Ok::<(), rustcp::Error>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | Read FlatZinc | [`Model::from_flatzinc`], [`Model::variable`] |
//! | List solutions | [`Solver::solutions`], [`Solver::observe`] |
//! | Stop early | [`Solver::time_limit`], [`Cancellation`] |
//! | Direct the search | [`Model::branch`], [`Brancher`] |
//! | Add a constraint of your own | [`Propagator`] |

#![warn(missing_docs, unreachable_pub)]

mod base;
mod cli;
mod debug;
mod encode;
mod engine;
mod flatzinc;
mod library;
mod local;
mod lp;
mod model;
mod portfolio;
mod presolve;
mod propagators;
mod search;
mod subsolvers;
#[cfg(test)]
mod testing;
mod tuning;

pub use base::IntSet;
pub use cli::run;
pub use library::*;

/// Runs the manual's example as a test.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
