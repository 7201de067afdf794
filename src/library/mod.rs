//! The public Rust interface.
//!
//! An expression is a [`term`] that waits for a model. Posting it calls the FlatZinc registry, so
//! a library user and MiniZinc get the same constraints and the same checks on their arguments.

mod automaton;
mod branching;
mod cancellation;
mod error;
mod expressions;
mod extension;
pub mod globals;
mod model;
mod outcome;
mod solutions;
mod solver;
mod term;
mod variables;

pub use automaton::Automaton;
pub use branching::{ValueChoice, VariableChoice};
pub use cancellation::Cancellation;
pub use error::{Error, ErrorKind};
pub use expressions::{BoolExpr, Bools, Constraint, FloatExpr, IntExpr, Ints, SetExpr, Sets};
pub use extension::{Brancher, Domains, Fact, Failure, Propagator};
pub use model::Model;
pub use outcome::{Number, Outcome, Solution, Statistics, Status};
pub use solutions::Solutions;
pub use solver::{Observer, Solver};
pub use variables::{BoolVar, FloatVar, IntVar, PairVar, SetVar, Variable};
