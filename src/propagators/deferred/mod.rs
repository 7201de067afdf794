//! Deferred filtering, for constraints on thousands of variables with thousands of values each.
//!
//! Removing a value from every variable makes a descent quadratic. These propagators only note
//! which values are still *vacant*. A variable catches up when it changes: its bounds skip to
//! vacant values, in one event each. The search asks the [`VacancyIndex`] before it decides, so it
//! does not try the values that were left in.

pub(crate) mod all_different;
mod changed;
pub(crate) mod inverse;
pub(crate) mod loads;
mod max_tree;
pub(crate) mod nvalue;
pub(crate) mod sum;
mod taken;
mod vacancies;

pub(crate) use vacancies::VacancyIndex;
