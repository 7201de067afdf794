//! Tests of the Rust interface, used as a program would use it.

mod expressions;
mod extension;
mod globals;
mod mistakes;
mod solving;
mod support;
