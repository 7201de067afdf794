//! A clause-learning constraint solver for MiniZinc.

mod engine;
mod flatzinc;
mod model;
mod presolve;
mod propagators;
mod search;
