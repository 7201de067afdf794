//! A clause-learning constraint solver for MiniZinc.

mod cli;
mod engine;
mod flatzinc;
mod model;
mod presolve;
mod propagators;
mod search;

pub use cli::run;
