//! Constraints given by listing what they allow: tables and automata.

mod cost_regular;
mod layered_graph;
mod live_rows;
mod regular;
mod supports;
mod table;
mod value_sets;

pub(super) use cost_regular::post as post_cost_regular;
pub(super) use regular::post as post_regular;
pub(super) use supports::SupportCache;
pub(super) use table::post as post_table;
