//! The linear relaxation as a propagator, as in CP-SAT (Perron, Didier and Gay, "The CP-SAT-LP
//! Solver", CP 2023).
//!
//! Floating point only suggests. The simplex gives a multiplier for each row, and the rows are then
//! added up in integers. That one exact inequality does all the pruning, so a numerical failure
//! can lose pruning but never a solution.
//!
//! The files build on each other in this order:
//!
//! - Rows, cuts and the simplex, which know nothing of the engine: `programme`.
//! - What the columns stand for: `source`, `columns`, and for a float objective `whole_cost`.
//! - The exact inequality: `multipliers`, `proof`, and its lazy explanations, `reasons`.
//! - When to solve and to cut: `budget`, `rounds`.
//! - One independent part, `block`, and all of them, `relaxation`.

mod block;
mod budget;
mod columns;
mod multipliers;
mod programme;
mod proof;
mod reasons;
mod relaxation;
mod rounds;
mod source;
mod whole_cost;

pub(crate) use block::{Block, Objective, Verdict};
pub(crate) use budget::Effort;
pub(crate) use programme::{Affine, Family, MAX_MAGNITUDE, Range, Row, Structure, Task};
pub(crate) use relaxation::{Column, Lp, SharedLp};
pub(crate) use source::Source;
pub(crate) use whole_cost::WholeCost;
