//! Rules that simplify global constraints: resources, tables and automata.

mod dominated_resources;
mod resource;
mod rows;
mod states;
mod table_compression;
mod tables;
mod tasks;

pub(super) use resource::{Job, Resource};

use super::rule::Rule;

pub(super) const RULES: &[Rule] =
    &[tasks::RULE, dominated_resources::RULE, tables::RULE, table_compression::RULE, states::RULE];
