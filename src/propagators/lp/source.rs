//! What a column of the relaxation stands for in the engine.

use super::programme::MAX_MAGNITUDE;
use crate::engine::{Atom, IntVar, Snapshot, Store, Subject};
use crate::propagators::float::{Bound, Real};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Source {
    Int(IntVar),
    /// One if the atom holds, and otherwise zero. It needs no literal.
    Atom(Atom),
    Float(Real),
    /// It exists only in the relaxation, as the flow on an arc of an automaton does.
    Own,
}

impl Source {
    /// Its least and greatest value, unless the engine does not know it. Vast ones are infinite.
    #[inline]
    pub(crate) fn bounds(self, store: &Store) -> Option<[f64; 2]> {
        let [min, max] = match self {
            Self::Atom(atom) if store.entails(atom) => return Some([1.0, 1.0]),
            Self::Atom(atom) => return Some([0.0, f64::from(!store.entails(!atom))]),
            Self::Own => return None,
            Self::Int(var) => [store.min(var) as f64, store.max(var) as f64],
            Self::Float(real) => {
                let range = real.interval(store).loosened();
                [range.min, range.max]
            }
        };
        let vast = MAX_MAGNITUDE as f64;
        let least = |end: f64| if end < -vast { f64::NEG_INFINITY } else { end.min(vast) };
        Some([least(min), -least(-max)])
    }

    /// Whether it is an integer that the search can branch on.
    pub(crate) fn is_discrete(self) -> bool {
        matches!(self, Self::Int(_) | Self::Atom(_))
    }

    /// The value of a discrete one in a solution.
    pub(crate) fn value_in(self, solution: &Snapshot, store: &Store) -> Option<f64> {
        match self {
            Self::Int(var) => solution.value(var.into()).map(|value| value as f64),
            Self::Atom(atom) => solution.truth(atom, store).map(f64::from),
            Self::Float(_) | Self::Own => None,
        }
    }

    pub(super) fn subject(self, store: &Store) -> Option<Subject> {
        let atom = match self {
            Self::Int(var) => var.at_least(0),
            Self::Atom(atom) => atom,
            Self::Float(real) => real.view.at_least(0),
            Self::Own => return None,
        };
        Some(Subject::of(atom, store))
    }

    /// Says that it is at least `value`, which is whole unless it is a float.
    pub(crate) fn at_least(self, value: f64) -> Atom {
        match self {
            Self::Int(var) => var.at_least(value as i64),
            Self::Atom(_) if value <= 0.0 => Atom::TRUE,
            Self::Atom(_) if value > 1.0 => Atom::FALSE,
            Self::Atom(atom) => atom,
            Self::Float(real) => real.at_least(Bound { value, is_open: false }),
            Self::Own => Atom::TRUE,
        }
    }

    pub(crate) fn at_most(self, value: f64) -> Atom {
        match self {
            Self::Int(var) => Self::Int(-var).at_least(-value),
            Self::Atom(atom) => Self::Atom(!atom).at_least(1.0 - value),
            Self::Float(real) => Self::Float(-real).at_least(-value),
            Self::Own => Atom::TRUE,
        }
    }

    /// The true atom behind one of the [`bounds`](Self::bounds), which has moved since the root.
    pub(super) fn premise(self, is_upper: bool, store: &Store) -> Atom {
        let view = match self {
            Self::Atom(atom) => return atom.negated_if(is_upper),
            Self::Own => return Atom::TRUE,
            Self::Int(var) => var.into(),
            Self::Float(real) => real.view,
        };
        let side = if is_upper { -view } else { view };
        side.at_least(store.min(side))
    }
}
