//! What is known of a learnt clause's worth, and the tier that this puts it in (Oh, "Between SAT and
//! UNSAT: The Fundamental Difference in CDCL SAT", SAT 2015).

use crate::tuning::engine::Settings;

/// The later a tier, the longer its clauses are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::engine) enum Tier {
    /// Kept while it is among the more active half.
    Local,
    /// Kept while it is used.
    Middle,
    Core,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::engine) struct Grade {
    /// Literal block distance: the fewest decision levels that the clause has been seen to span.
    /// It is zero for a clause of the model.
    pub(in crate::engine) lbd: u16,
    /// The reductions since it last took part in a conflict.
    pub(super) age: u8,
    pub(in crate::engine) is_vivified: bool,
}

impl Grade {
    pub(super) const OF_MODEL: Self = Self { lbd: 0, age: 0, is_vivified: false };

    /// A new clause has yet to earn a place in the middle tier.
    pub(super) fn new(lbd: u32) -> Self {
        Self { lbd: lbd.clamp(1, u16::MAX.into()) as u16, age: 1, is_vivified: false }
    }

    pub(in crate::engine) fn tier(self, settings: &Settings) -> Tier {
        match u32::from(self.lbd) {
            lbd if lbd <= settings.core_lbd => Tier::Core,
            lbd if lbd <= settings.middle_lbd && self.age < 2 => Tier::Middle,
            _ => Tier::Local,
        }
    }

    #[inline]
    pub(super) fn to_bits(self) -> u32 {
        u32::from(self.lbd) | u32::from(self.age) << 16 | u32::from(self.is_vivified) << 24
    }

    #[inline]
    pub(super) fn from_bits(bits: u32) -> Self {
        Self { lbd: bits as u16, age: (bits >> 16) as u8, is_vivified: bits >> 24 == 1 }
    }
}
