//! The bounds of a scaled variable, and where it stands between them.

/// A variable is not moved this far just to reach a bound: the other values would lose their digits.
/// Such a bound still holds, but counts as infinite when the basis is made dual feasible.
pub(super) const FAR: f64 = 1e7;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    Basic,
    Lower,
    Upper,
    /// Non-basic between its bounds, which are infinite or far.
    Free,
    /// Non-basic with equal bounds. The reduced cost of such a column is not kept up to date.
    Fixed,
}

impl State {
    /// The way that a variable at a bound can move.
    #[inline]
    pub(super) fn direction(self) -> f64 {
        [0.0, 1.0, -1.0, 0.0, 0.0][self as usize]
    }

    /// Whether it could enter the basis.
    #[inline]
    pub(super) fn is_active(self) -> bool {
        matches!(self, Self::Lower | Self::Upper | Self::Free)
    }

    /// How fast the objective falls if the variable moves as it can. Positive is dual infeasible.
    #[inline]
    pub(super) fn gain(self, reduced_cost: f64) -> f64 {
        if self == Self::Free { reduced_cost.abs() } else { -self.direction() * reduced_cost }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Bounds {
    pub(super) lower: f64,
    pub(super) upper: f64,
    /// How far outside a value may be.
    pub(super) tolerance: f64,
}

impl Bounds {
    /// Scales bounds by `unit`. The tolerance then holds on both scales, as far as precision allows.
    pub(super) fn scaled((lower, upper): (f64, f64), unit: f64, tolerance: f64) -> Self {
        let inverse = 1.0 / unit;
        let tolerance = (tolerance * inverse).max(1e-9).min(tolerance);
        Self { lower: lower * inverse, upper: upper * inverse, tolerance }
    }

    /// How far `value` is outside. It is negative inside.
    #[inline]
    pub(super) fn violation(&self, value: f64) -> f64 {
        let (below, above) = (self.lower - value, value - self.upper);
        if below > above { below } else { above }
    }

    #[inline]
    pub(super) fn is_violated(&self, value: f64) -> bool {
        self.violation(value) > self.tolerance + 1e-14 * value.abs()
    }

    /// Whether a variable at `value` may be put at its lower bound, and at its upper.
    pub(super) fn within_reach(&self, value: f64) -> (bool, bool) {
        (
            self.lower > -FAR || value - self.lower < FAR,
            self.upper < FAR || self.upper - value < FAR,
        )
    }

    /// The state and value of a non-basic variable: dual feasible if it can be, and otherwise, or
    /// if the reduced cost is zero, as near as it can be to what it was.
    pub(super) fn place(&self, state: State, value: f64, reduced_cost: f64) -> (State, f64) {
        let (lower, upper) = ((State::Lower, self.lower), (State::Upper, self.upper));
        match self.within_reach(value) {
            _ if self.lower == self.upper => (State::Fixed, self.lower),
            (true, false) => lower,
            (false, true) => upper,
            (false, false) => (State::Free, if value.abs() < FAR { value } else { 0.0 }),
            _ if reduced_cost > 0.0 => lower,
            _ if reduced_cost < 0.0 => upper,
            _ if state == State::Lower => lower,
            _ if state == State::Upper => upper,
            _ if value - self.lower <= self.upper - value => lower,
            _ => upper,
        }
    }
}
