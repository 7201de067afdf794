//! Float constraints, solved by spatial branch and bound. Each constraint has a propagator on
//! intervals, and a place in the [`System`] that the relaxation and the search for a point work on.
//!
//! The files build on each other in this order:
//!
//! - Numbers: `interval`, `function`, `real`.
//! - Propagators of one constraint: `linear`, `curve`.
//! - The system: `lp`, `nonlinear`, `system`, and where to split it, `bisection`.
//! - Bounds: `envelope`, `certificate`, `relaxation`.
//! - Solutions: `newton`, `substitution`, `point`.

mod bisection;
mod certificate;
pub(crate) mod curve;
mod envelope;
mod function;
mod interval;
pub(crate) mod linear;
pub(crate) mod lp;
mod newton;
pub(crate) mod nonlinear;
mod point;
mod real;
pub(crate) mod relaxation;
mod rest;
mod substitution;
mod system;

#[allow(unused_imports)]
pub(crate) use interval::Interval;
pub(crate) use real::{Bound, Pace, Real};
pub(crate) use rest::Rest;
pub(crate) use system::System;
