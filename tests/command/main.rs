//! Tests of the `rustcp` binary, run as a user runs it.

mod annotations;
mod builtins;
mod choices;
mod continuous;
mod creeping;
mod debugging;
mod errors;
mod floats;
mod globals;
mod infinity;
mod input;
#[cfg(unix)]
mod install;
mod large;
mod minizinc;
mod mixed_linear;
mod portfolio;
mod profiler;
mod protocol;
mod remainders;
mod restarts;
mod rivals;
mod search;
mod sets;
mod stopping;
mod support;
mod threads;
mod unbounded;
