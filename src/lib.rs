//! A clause-learning constraint solver for MiniZinc.

mod model;
