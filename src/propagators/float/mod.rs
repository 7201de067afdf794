//! Float constraints, solved by spatial branch and bound. Each constraint has a propagator on
//! intervals, and a place in the [`System`] that the relaxation and the search for a point work on.
//!
//! The files build on each other in this order:
//!
//! - Numbers: `interval`, `function`, `real`.
//! - Propagators of one constraint: `linear`, `curve`.
//! - The system: `row`, `meter`, `lp`, `nonlinear`, `system`, and where to split it, `bisection`.
//! - Solutions: `newton`, `substitution`, `point`.
//! - Proofs: `elimination`, `row_sum`, `margins`, `certificate`.
//! - Bounds: `envelope`, `planes`, `farkas`, `programme`, `relaxation`.

mod bisection;
mod certificate;
pub(crate) mod curve;
mod elimination;
mod envelope;
mod farkas;
mod function;
mod interval;
pub(crate) mod linear;
mod lp;
mod margins;
mod meter;
mod newton;
pub(crate) mod nonlinear;
mod planes;
mod point;
mod programme;
mod real;
pub(crate) mod relaxation;
mod rest;
pub(crate) mod row;
mod row_sum;
mod substitution;
mod system;

pub(crate) use interval::Interval;
pub(crate) use real::{Bound, Pace, Real};
pub(crate) use rest::Rest;
pub(crate) use system::System;
