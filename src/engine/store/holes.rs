//! The values missing between a variable's bounds.

/// Domains up to this wide get a bit for each value.
const MAX_BITS: u64 = 1 << 14;

/// Moving a bound changes nothing here: only values within the bounds are meaningful.
#[derive(Debug, Default)]
pub(super) enum Holes {
    #[default]
    None,
    /// Bit `i` is set if `base + i` is absent. Most domains fit one word.
    Word { base: i64, absent: u64 },
    /// Bit `i` is set if `base + i` is present.
    Bits { base: i64, words: Box<[u64]> },
    /// Sorted, disjoint ranges of absent values. Neighbours may touch.
    Gaps(Vec<(i64, i64)>),
}

impl Holes {
    /// Makes room for holes in a domain that never leaves `min..=max`.
    pub(super) fn prepare(&mut self, min: i64, max: i64) {
        if self.is_unprepared() {
            *self = match max.abs_diff(min) {
                ..64 => Self::Word { base: min, absent: 0 },
                span @ ..MAX_BITS => {
                    Self::Bits { base: min, words: vec![!0; span as usize / 64 + 1].into() }
                }
                _ => Self::Gaps(Vec::new()),
            };
        }
    }

    #[inline]
    pub(super) fn is_unprepared(&self) -> bool {
        matches!(self, Self::None)
    }

    #[inline(always)]
    pub(super) fn is_hole(&self, value: i64) -> bool {
        match self {
            Self::None => false,
            Self::Word { base, absent } => {
                let (word, bit) = locate(*base, value);
                (word == 0) & (absent >> bit & 1 == 1)
            }
            _ => self.is_wide_hole(value),
        }
    }

    fn is_wide_hole(&self, value: i64) -> bool {
        match self {
            Self::Bits { base, words } => {
                let (word, bit) = locate(*base, value);
                words.get(word).is_some_and(|word| word >> bit & 1 == 0)
            }
            Self::Gaps(gaps) => gaps.get(first_gap(gaps, value)).is_some_and(|gap| gap.0 <= value),
            Self::None | Self::Word { .. } => unreachable!("the domain is wide"),
        }
    }

    /// Bit `i` is set if `value + i` is absent, where `value` lies within the bounds.
    #[inline(always)]
    pub(super) fn absent_from(&self, value: i64) -> u64 {
        match self {
            Self::None => 0,
            Self::Word { base, absent } => absent >> (value - base),
            _ => self.wide_absent_from(value),
        }
    }

    fn wide_absent_from(&self, value: i64) -> u64 {
        match self {
            Self::Bits { base, words } => {
                let (word, bit) = locate(*base, value);
                let next = words.get(word + 1).copied().unwrap_or(0);
                !(((u128::from(next) << 64 | u128::from(words[word])) >> bit) as u64)
            }
            Self::Gaps(gaps) => {
                let last = value.saturating_add(63);
                let inside = gaps[first_gap(gaps, value)..].iter().take_while(|gap| gap.0 <= last);
                inside.fold(0, |bits, gap| {
                    bits | bit_range(gap.0.max(value) - value, gap.1.min(last) - value)
                })
            }
            Self::None | Self::Word { .. } => unreachable!("the domain is wide"),
        }
    }

    /// Removes a present value, after [`prepare`](Self::prepare).
    #[inline(always)]
    pub(super) fn remove(&mut self, value: i64) {
        match self {
            Self::Word { base, absent } => *absent |= 1 << locate(*base, value).1,
            _ => self.toggle_wide(value, true),
        }
    }

    /// Undoes the last [`remove`](Self::remove).
    #[inline(always)]
    pub(super) fn restore(&mut self, value: i64) {
        match self {
            Self::Word { base, absent } => *absent &= !(1 << locate(*base, value).1),
            _ => self.toggle_wide(value, false),
        }
    }

    fn toggle_wide(&mut self, value: i64, is_removal: bool) {
        match self {
            Self::Bits { base, words } => {
                let (word, bit) = locate(*base, value);
                words[word] = words[word] & !(1 << bit) | u64::from(!is_removal) << bit;
            }
            Self::Gaps(gaps) => {
                // Growing the gap before it moves nothing, which keeps sparse domains linear.
                let place = first_gap(gaps, if is_removal { value - 1 } else { value });
                match gaps.get_mut(place) {
                    Some(gap) if is_removal && gap.1 == value - 1 => gap.1 = value,
                    _ if is_removal => gaps.insert(place, (value, value)),
                    Some(gap) if gap.0 < value => gap.1 = value - 1,
                    _ => drop(gaps.remove(place)),
                }
            }
            Self::None | Self::Word { .. } => unreachable!("the domain is wide, and prepared"),
        }
    }

    /// Removes ranges within the bounds for good, after [`prepare`](Self::prepare).
    pub(super) fn remove_ranges(&mut self, ranges: impl Iterator<Item = (i64, i64)>) {
        if let Self::Bits { base, words } = self {
            for (min, max) in ranges.map(|(min, max)| (min - *base, max - *base)) {
                for first in (min / 64..=max / 64).map(|word| 64 * word) {
                    words[first as usize / 64] &=
                        !bit_range((min - first).max(0), (max - first).min(63));
                }
            }
            return;
        }
        let Self::Gaps(gaps) = self else {
            return ranges.flat_map(|(min, max)| min..=max).for_each(|value| self.remove(value));
        };
        gaps.extend(ranges);
        gaps.sort_unstable();
        gaps.dedup_by(|next, kept| {
            let overlaps = next.0 <= kept.1;
            kept.1 = if overlaps { kept.1.max(next.1) } else { kept.1 };
            overlaps
        });
    }

    /// The least present value from `value` on. There must be one within the bounds.
    #[inline(always)]
    pub(super) fn next(&self, value: i64) -> i64 {
        match self {
            Self::None => value,
            Self::Word { base, absent } => {
                value + i64::from((absent >> (value - base)).trailing_ones())
            }
            _ => self.next_wide(value),
        }
    }

    fn next_wide(&self, mut value: i64) -> i64 {
        match self {
            Self::None | Self::Word { .. } => unreachable!("the domain is wide"),
            Self::Bits { base, words } => {
                let (mut word, bit) = locate(*base, value);
                let mut bits = words[word] & (!0 << bit);
                while bits == 0 {
                    word += 1;
                    bits = words[word];
                }
                base + (word * 64) as i64 + i64::from(bits.trailing_zeros())
            }
            Self::Gaps(gaps) => {
                for &(min, max) in &gaps[first_gap(gaps, value)..] {
                    if min > value {
                        break;
                    }
                    value = max + 1;
                }
                value
            }
        }
    }

    /// The greatest present value up to `value`. There must be one within the bounds.
    #[inline(always)]
    pub(super) fn previous(&self, value: i64) -> i64 {
        match self {
            Self::None => value,
            Self::Word { base, absent } => {
                value - i64::from((absent << (63 - (value - base))).leading_ones())
            }
            _ => self.previous_wide(value),
        }
    }

    fn previous_wide(&self, mut value: i64) -> i64 {
        match self {
            Self::None | Self::Word { .. } => unreachable!("the domain is wide"),
            Self::Bits { base, words } => {
                let (mut word, bit) = locate(*base, value);
                let mut bits = words[word] & (!0 >> (63 - bit));
                while bits == 0 {
                    word -= 1;
                    bits = words[word];
                }
                base + (word * 64) as i64 + i64::from(bits.ilog2())
            }
            Self::Gaps(gaps) => {
                for &(min, max) in gaps[..gaps.partition_point(|gap| gap.0 <= value)].iter().rev() {
                    if max < value {
                        break;
                    }
                    value = min - 1;
                }
                value
            }
        }
    }

    /// The present values in `min..=max`, a range that overlaps the bounds.
    pub(super) fn present(&self, min: i64, max: i64) -> impl Iterator<Item = i64> {
        let last = self.previous(max);
        std::iter::successors(Some(self.next(min)), move |&value| {
            (value < last).then(|| self.next(value + 1))
        })
    }

    /// The number of present values in `min..=max`, a range within the bounds.
    #[inline]
    pub(super) fn count(&self, min: i64, max: i64) -> u64 {
        match self {
            Self::None => max.abs_diff(min) + 1,
            Self::Word { base, absent } => {
                (!absent >> (min - base) << (63 - (max - min))).count_ones().into()
            }
            Self::Bits { base, words } => {
                let ((first, low), (last, high)) = (locate(*base, min), locate(*base, max));
                let mut bits = words[first] & (!0 << low);
                let mut count = 0;
                for word in &words[first + 1..=last] {
                    count += bits.count_ones();
                    bits = *word;
                }
                u64::from(count + (bits << (63 - high)).count_ones())
            }
            Self::Gaps(gaps) => {
                let inside = gaps[first_gap(gaps, min)..].iter().take_while(|gap| gap.0 <= max);
                let absent = inside.map(|gap| gap.1.min(max).abs_diff(gap.0.max(min)) + 1);
                max.abs_diff(min) + 1 - absent.sum::<u64>()
            }
        }
    }
}

/// The bits from `low` to `high`, both in `0..64`.
#[inline(always)]
pub(super) fn bit_range(low: i64, high: i64) -> u64 {
    (!0 << low) & (!0 >> (63 - high))
}

#[inline]
fn locate(base: i64, value: i64) -> (usize, u64) {
    let offset = value.wrapping_sub(base) as u64;
    ((offset / 64) as usize, offset % 64)
}

/// The index of the first gap that does not end before `value`.
fn first_gap(gaps: &[(i64, i64)], value: i64) -> usize {
    gaps.partition_point(|gap| gap.1 < value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn removing_values_from_a_sparse_domain_adds_no_gaps_and_is_undone() {
        let gaps = vec![(1, 9), (11, 19), (21, 29)];
        let mut holes = Holes::Gaps(gaps.clone());
        [20, 10].into_iter().for_each(|value| holes.remove(value));
        assert!(matches!(&holes, Holes::Gaps(now) if now.len() == gaps.len()));
        assert_eq!((holes.next(1), holes.count(0, 30)), (30, 2));
        [10, 20].into_iter().for_each(|value| holes.restore(value));
        assert!(matches!(holes, Holes::Gaps(now) if now == gaps));
    }
}
