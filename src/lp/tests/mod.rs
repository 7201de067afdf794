//! Random programmes and random changes to them, against exact arithmetic.

mod case;
mod exact;
mod factor;
mod random;
mod special;

const INFINITY: f64 = f64::INFINITY;

#[derive(Clone, Debug)]
struct Row {
    terms: Vec<(usize, f64)>,
    bounds: (f64, f64),
}

/// A programme in small integers.
#[derive(Clone, Debug, Default)]
struct Model {
    costs: Vec<f64>,
    bounds: Vec<(f64, f64)>,
    rows: Vec<Row>,
}

#[track_caller]
fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() <= 1e-6 * (1.0 + expected.abs()), "{found} is not {expected}");
}
