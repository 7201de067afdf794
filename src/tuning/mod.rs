//! The numbers that trade one kind of speed for another. None can make an answer wrong.
//!
//! Limits that a data structure or the arithmetic imposes stand beside their code instead.
//! Work is in the units of [`Engine::work`](crate::engine::Engine::work).

pub(crate) mod engine;
pub(crate) mod large;
pub(crate) mod propagators;
