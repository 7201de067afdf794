//! The LU factorisation of the basis, kept up to date as columns are exchanged and rows added.
//!
//! A *variable* is a column of the matrix or, numbered after those, the logical of a row, whose
//! column is minus a unit vector. Each basic variable has a *slot*, its place in the order of
//! pivots. Both factors are indexed by slots, so they are triangular as they stand. An update
//! retires one slot and appends another.

mod build;
mod markowitz;
mod singletons;
mod solve;
mod update;
mod work;

use super::sparse::{Entry, Lists, Packed};

const NONE: u32 = u32::MAX;
/// Smaller results are taken for rounding errors.
const NEGLIGIBLE: f64 = 1e-14;
/// A column with no larger pivot depends on the others.
const LEAST_PIVOT: f64 = 1e-11;

/// What a system is solved for. Each has its own typical density.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Purpose {
    /// The entering column or the leaving row, of which `exchange` needs a by-product.
    Pivot,
    Weights,
    Change,
    Full,
}

/// `R * inverse(L) * B = U`, where `R` is a product of row transformations.
#[derive(Clone, Debug, Default)]
pub(super) struct Factor {
    slot_of_row: Vec<u32>,
    row_of_slot: Vec<u32>,
    slot_of_variable: Vec<u32>,
    variable_of_slot: Vec<u32>,
    /// One over the diagonal of `U`. It is zero in a retired slot, which cancels the entries there.
    inverse_pivots: Vec<f64>,
    lower_columns: Packed,
    lower_rows: Packed,
    /// The slots before this one have nothing in `L`.
    first_lower: usize,
    upper_columns: Packed,
    upper_rows: Lists<Entry>,
    /// The transformations of `R`: each moves a slot, and adds multiples of others to it.
    eta_moves: Vec<(u32, u32)>,
    eta_terms: Packed,

    /// The last entering column before the solve with `U`, and the last leaving row after it.
    spike: Vec<Entry>,
    partial_row: Vec<Entry>,
    work: work::Work,
    /// The recent share of non-zeros in results, by direction and purpose.
    densities: [[f64; 4]; 2],
    /// The entries that the last factorisation made, and the work that it took.
    fresh_entries: usize,
    build_effort: usize,
    /// The work that updates have added to solves since.
    wear: usize,
    /// Work done, for the owner to collect.
    pub(super) effort: usize,
}

pub(super) use build::Builder;
pub(super) use update::Mark;
