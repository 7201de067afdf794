//! The bounds of a block's columns: at the root, and as they were last read from the engine.

use super::programme::Range;
use super::source::Source;

/// Where the root gives no bound, one in the tree counts if it is no larger than this.
const OPEN_REACH: f64 = (1_u64 << 36) as f64;

pub(super) struct Columns {
    pub(super) sources: Vec<Source>,
    pub(super) root: Vec<Range>,
    pub(super) bounds: Vec<[f64; 2]>,
    /// No bound of greater magnitude is used in a proof, whose numbers therefore fit.
    pub(super) reaches: Vec<f64>,
    /// The column that the objective bounds, which is in no other row.
    total: Option<usize>,
}

impl Columns {
    pub(super) fn new(sources: Vec<Source>, root: Vec<Range>, total: Option<usize>) -> Self {
        let bounds = root.iter().map(|range| [range.min, range.max]).collect();
        Self { reaches: root.iter().map(reach).collect(), sources, root, bounds, total }
    }

    pub(super) fn is_objective(&self, column: usize) -> bool {
        self.total == Some(column)
    }

    /// Takes the column's present bounds for those of the root.
    pub(super) fn commit(&mut self, column: usize) {
        let range = &mut self.root[column];
        [range.min, range.max] = self.bounds[column];
        self.reaches[column] = reach(range);
    }

    /// One or minus one: the way in which a column has no bound, if it has one the other way.
    pub(super) fn open_direction(&self, column: usize) -> f64 {
        let Range { min, max, .. } = self.root[column];
        f64::from(max.is_infinite()) - f64::from(min.is_infinite())
    }
}

fn reach(range: &Range) -> f64 {
    let magnitude = |end: f64| if end.is_finite() { end.abs() } else { OPEN_REACH };
    magnitude(range.min).max(magnitude(range.max)).max(1.0)
}
