//! The pool of rows and cuts. The violated ones are loaded into the simplex, and those that stay slack leave it.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::data::{Family, Range, Row};
use super::exact::real;
use crate::lp::{Place, Simplex};

/// A row of the model is violated beyond this, once its coefficients are scaled to lie around one.
const TOLERANCE: f64 = 1e-7;
/// So many violated rows may be loaded at once, or as many as are loaded already.
const BATCH: usize = 200;
/// For how many solves a cut, and at first a row of the model, may be slack before it is unloaded.
const CUT_PATIENCE: u32 = 30;
const ROW_PATIENCE: u32 = 100;
/// The age at which a cut outside the simplex is forgotten.
const POOL_PATIENCE: u32 = 600;
/// The terms that cuts may have beyond twice the model's: outside the simplex, and in it after a purge.
const POOL_TERMS: usize = 20_000;
const PURGE_TERMS: usize = 1000;
/// A model counts as no larger than this when room is given to cuts.
const MAX_SIZE: usize = 200_000;

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) row: Row,
    /// None for a row of the model.
    pub(super) family: Option<Family>,
    pub(super) lower: f64,
    pub(super) upper: f64,
    /// The power of two by which the simplex's copy is multiplied.
    pub(super) scale: f64,
    pub(super) norm: f64,
    pub(super) largest: i64,
    /// Whether all its columns are integers, so that its slack is one too.
    pub(super) is_integral: bool,
    pub(super) is_equation: bool,
    pub(super) is_loaded: bool,
    pub(super) was_loaded: bool,
    /// In the simplex, the solves for which it has been slack. Outside, it grows with each search that passes it over.
    pub(super) age: u32,
    patience: u32,
    is_suspect: bool,
}

impl Entry {
    pub(super) fn new(row: Row, family: Option<Family>, ranges: &[Range]) -> Self {
        let sizes = row.terms.iter().map(|term| term.1.abs());
        let (smallest, largest) =
            (sizes.clone().min().unwrap_or(1), sizes.clone().max().unwrap_or(1));
        Self {
            family,
            lower: row.lower.map_or(f64::NEG_INFINITY, real),
            upper: row.upper.map_or(f64::INFINITY, real),
            scale: 1.0 / (1u64 << ((smallest.ilog2() + largest.ilog2()) / 2)) as f64,
            norm: sizes.map(|size| size as f64 * size as f64).sum::<f64>().sqrt().max(1.0),
            largest,
            is_integral: row.terms.iter().all(|term| ranges[term.0].is_integer),
            is_equation: row.is_equation(),
            is_loaded: false,
            was_loaded: false,
            age: 0,
            patience: if family.is_some() { CUT_PATIENCE } else { ROW_PATIENCE },
            is_suspect: false,
            row,
        }
    }

    /// Negative if the row holds with room to spare.
    pub(super) fn violation(&self, activity: f64) -> f64 {
        (self.lower - activity).max(activity - self.upper)
    }

    /// The violation of a cut, if it misses the point by this distance, and by enough for the simplex to notice.
    pub(super) fn cuts_off(&self, values: &[f64], efficacy: f64) -> Option<f64> {
        let violation = self.violation(self.row.activity(values));
        (violation > efficacy * self.norm && violation * self.scale > 100.0 * TOLERANCE)
            .then_some(violation)
    }

    fn fingerprint(&self) -> u64 {
        FxBuildHasher.hash_one(&self.row)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Pool {
    /// The model's rows, and then the cuts.
    pub(super) entries: Vec<Entry>,
    pub(super) model_rows: usize,
    /// The model's terms and open columns, to which the room for cuts is proportional.
    pub(super) size: usize,
    /// By row of the simplex: its entry.
    pub(super) loaded: Vec<usize>,
    /// By column: its number in the simplex, if it is open.
    pub(super) positions: Vec<Option<usize>>,
    /// By column: the model's inequalities that hold it. Equations are always loaded.
    occurrences: Vec<Vec<u32>>,
    /// The model's rows outside the simplex that may be violated. The others held when last checked, and
    /// none of their columns has moved since.
    suspects: Vec<usize>,
    unloaded_rows: usize,
    fingerprints: FxHashSet<u64>,
    pub(super) steps: u64,
}

impl Pool {
    /// With nothing loaded.
    pub(super) fn new(rows: Vec<Entry>, positions: Vec<Option<usize>>) -> Self {
        let mut pool =
            Self { model_rows: rows.len(), unloaded_rows: rows.len(), ..Self::default() };
        pool.occurrences = vec![Vec::new(); positions.len()];
        for (at, entry) in rows.iter().enumerate().filter(|(_, entry)| !entry.is_equation) {
            entry.row.terms.iter().for_each(|term| pool.occurrences[term.0].push(at as u32));
        }
        let terms: usize = rows.iter().map(|entry| entry.row.terms.len()).sum();
        pool.size = MAX_SIZE.min(terms + positions.iter().flatten().count());
        (pool.entries, pool.positions) = (rows, positions);
        (0..pool.model_rows).for_each(|at| pool.suspect(at));
        pool
    }

    /// Returns its place, unless the pool has it already.
    pub(super) fn add_cut(&mut self, cut: Entry) -> Option<usize> {
        self.steps += 10 + cut.row.terms.len() as u64;
        self.fingerprints.insert(cut.fingerprint()).then(|| {
            self.entries.push(cut);
            self.entries.len() - 1
        })
    }

    pub(super) fn load(&mut self, at: usize, simplex: &mut Simplex) {
        let entry = &mut self.entries[at];
        let position = |column: usize| self.positions[column].expect("rows hold only open columns");
        let terms: Vec<_> = entry
            .row
            .terms
            .iter()
            .map(|&(column, a)| (position(column), a as f64 * entry.scale))
            .collect();
        simplex.add_row(&terms, entry.lower * entry.scale, entry.upper * entry.scale);
        (entry.is_loaded, entry.age) = (true, 0);
        self.loaded.push(at);
        self.unloaded_rows -= usize::from(at < self.model_rows);
        self.steps += 10 + terms.len() as u64;
    }

    /// Loads the rest of the model. False if there is none.
    pub(super) fn load_model(&mut self, simplex: &mut Simplex) -> bool {
        let missing: Vec<usize> =
            (0..self.model_rows).filter(|&at| !self.entries[at].is_loaded).collect();
        missing.iter().for_each(|&at| self.load(at, simplex));
        !missing.is_empty()
    }

    fn suspect(&mut self, at: usize) {
        let entry = &mut self.entries[at];
        if !entry.is_loaded && !std::mem::replace(&mut entry.is_suspect, true) {
            self.suspects.push(at);
        }
    }

    /// Notes that a column has a new value.
    pub(super) fn touch(&mut self, column: usize) {
        if self.unloaded_rows > 0 {
            self.steps += self.occurrences[column].len() as u64 / 2;
            for index in 0..self.occurrences[column].len() {
                self.suspect(self.occurrences[column][index] as usize);
            }
        }
    }

    /// Loads the most violated rows of the model. False if none is violated.
    pub(super) fn load_violated(&mut self, values: &[f64], simplex: &mut Simplex) -> bool {
        let mut violated = Vec::new();
        self.suspects.retain(|&at| {
            let entry = &mut self.entries[at];
            self.steps += 2 + entry.row.terms.len() as u64 / 4;
            let violation =
                if entry.is_loaded { 0.0 } else { entry.violation(entry.row.activity(values)) };
            entry.is_suspect = violation * entry.scale > TOLERANCE;
            if entry.is_suspect {
                violated.push((violation / entry.norm, at));
            }
            entry.is_suspect
        });
        let batch = BATCH.max(self.loaded.len());
        if violated.len() > batch {
            violated.select_nth_unstable_by(batch, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
            violated.truncate(batch);
        }
        violated.sort_unstable_by_key(|violated| violated.1);
        violated.iter().for_each(|&(_, at)| self.load(at, simplex));
        !violated.is_empty()
    }

    /// Makes the slack rows older by one, and the slack cuts by `cut_years`.
    pub(super) fn age(&mut self, simplex: &Simplex, cut_years: u32) {
        self.steps += self.loaded.len() as u64 / 3;
        for (&at, &dual) in self.loaded.iter().zip(simplex.duals()) {
            let entry = &mut self.entries[at];
            let years = if entry.family.is_some() { cut_years } else { 1 };
            entry.age = if dual == 0.0 { entry.age.saturating_add(years) } else { 0 };
        }
    }

    /// Unloads the rows that have long been slack, once they are enough to pay for a new factorisation.
    pub(super) fn unload_stale(&mut self, simplex: &mut Simplex) {
        let is_stale = |entry: &Entry| entry.age >= entry.patience;
        let stale = self.loaded.iter().enumerate().filter(|&(row, &at)| {
            is_stale(&self.entries[at])
                && !self.entries[at].is_equation
                && simplex.row_place(row) == Place::Basic
        });
        if stale.count() > self.loaded.len() / 16 {
            self.unload(simplex, |_, entry, is_basic| is_basic && is_stale(entry));
        }
    }

    /// Unloads the slack cuts. If the others have too many terms, it forgets those with the least duals for their length.
    pub(super) fn purge(&mut self, simplex: &mut Simplex) {
        let (mut cuts, mut model_terms) = (Vec::new(), 0);
        for (&at, &dual) in self.loaded.iter().zip(simplex.duals()) {
            let entry = &self.entries[at];
            let terms = entry.row.terms.len();
            if entry.family.is_none() {
                model_terms += terms;
            } else if dual != 0.0 {
                cuts.push((
                    (dual * entry.scale * entry.norm).abs() / (terms * terms).max(1) as f64,
                    terms,
                    at,
                ));
            }
        }
        cuts.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut room = PURGE_TERMS + 2 * model_terms;
        let mut is_costly = vec![false; self.entries.len()];
        for (_, terms, at) in cuts {
            is_costly[at] = terms > room;
            room -= if is_costly[at] { 0 } else { terms };
        }
        self.unload(simplex, |at, entry, is_basic| {
            entry.family.is_some() && (is_basic || is_costly[at])
        });
        for (entry, _) in self.entries.iter_mut().zip(is_costly).filter(|(_, is_costly)| *is_costly)
        {
            entry.age = POOL_PATIENCE;
        }
        self.forget_cuts();
    }

    /// Unloads the inequalities that `goes` picks, given whether their slack is basic.
    pub(super) fn unload(
        &mut self,
        simplex: &mut Simplex,
        mut goes: impl FnMut(usize, &Entry, bool) -> bool,
    ) {
        let mut keep = Vec::with_capacity(self.loaded.len());
        for (row, at) in std::mem::take(&mut self.loaded).into_iter().enumerate() {
            let entry = &mut self.entries[at];
            let stays =
                entry.is_equation || !goes(at, entry, simplex.row_place(row) == Place::Basic);
            keep.push(stays);
            if stays {
                self.loaded.push(at);
                continue;
            }
            (entry.is_loaded, entry.age, entry.was_loaded) = (false, 0, true);
            if at < self.model_rows {
                // A row that comes back stays longer.
                entry.patience = entry.patience.saturating_mul(2);
                self.unloaded_rows += 1;
                self.suspect(at);
            }
        }
        self.steps += keep.len() as u64;
        if keep.len() > self.loaded.len() {
            simplex.retain_rows(&keep);
        }
    }

    /// Forgets the old cuts outside the simplex, and younger ones too if they have too many terms.
    pub(super) fn forget_cuts(&mut self) {
        let outside = self.entries[self.model_rows..].iter().filter(|cut| !cut.is_loaded);
        self.steps += (self.entries.len() - self.model_rows) as u64 / 2;
        let (mut too_old, room) = (POOL_PATIENCE, POOL_TERMS + 2 * self.size);
        if outside.clone().map(|cut| cut.row.terms.len()).sum::<usize>() > room {
            let mut cuts: Vec<(u32, usize)> =
                outside.map(|cut| (cut.age, cut.row.terms.len())).collect();
            cuts.sort_unstable();
            let mut terms = 0;
            let first_over = cuts.into_iter().find(|cut| {
                terms += cut.1;
                terms > room
            });
            too_old = first_over.map_or(too_old, |cut| cut.0.min(too_old));
        } else if outside.clone().all(|cut| cut.age < too_old) {
            return;
        }
        let mut places = Vec::new();
        for cut in self.entries.split_off(self.model_rows) {
            places.push(self.entries.len());
            if cut.is_loaded || cut.age < too_old {
                self.entries.push(cut);
            } else {
                self.fingerprints.remove(&cut.fingerprint());
            }
        }
        self.steps += (3 * places.len() + self.loaded.len() / 4) as u64;
        self.loaded
            .iter_mut()
            .filter(|at| **at >= self.model_rows)
            .for_each(|at| *at = places[*at - self.model_rows]);
    }
}
