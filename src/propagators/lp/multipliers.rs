//! Whole multipliers from the simplex's. Any will give a true inequality; close ones give a strong one.

use num_integer::Integer;

/// A sum of rows may reach this, which leaves room in `i128` for the arithmetic on it.
const MAX_REACH: f64 = (1_u128 << 122) as f64;
/// A ratio is taken for a fraction that it matches this closely, with a denominator up to this.
const RATIO_TOLERANCE: f64 = 1e-11;
const MAX_DENOMINATOR: f64 = 1e7;

/// A multiplier, and the greatest magnitude that its row can reach.
#[derive(Clone, Copy, Debug)]
pub(super) struct Hint {
    pub(super) times: f64,
    pub(super) reach: f64,
}

fn total_reach(hints: &[Hint]) -> f64 {
    hints.iter().map(|hint| hint.times.abs() * hint.reach).sum()
}

/// Scales them by the greatest power of two that fits, and rounds them. It fails if one is not finite.
pub(super) fn round(hints: &[Hint], out: &mut Vec<i128>) -> Option<()> {
    let room = Some(MAX_REACH / total_reach(hints)).filter(|room| room.is_normal())?;
    let scale = f64::from_bits(room.to_bits() >> 52 << 52);
    out.clear();
    out.extend(hints.iter().map(|hint| (hint.times * scale) as i128));
    Some(())
}

/// Reads their ratios as simple fractions. Where that is what they are, the terms that should
/// cancel do so exactly, which a column without bounds needs.
pub(super) fn rationalise(hints: &[Hint], out: &mut Vec<i128>) -> Option<()> {
    let weight = |hint: &Hint| hint.times.abs() * hint.reach;
    let heaviest = hints.iter().max_by(|a, b| weight(a).total_cmp(&weight(b)))?;
    let unit = heaviest.times.abs();
    let limit = MAX_REACH * unit / total_reach(hints) / 2.0;
    let (mut fractions, mut common) = (Vec::with_capacity(hints.len()), 1_i128);
    for hint in hints {
        let is_noise = weight(hint) < 1e-14 * weight(heaviest);
        let (top, bottom) = if is_noise { (0, 1) } else { fraction(hint.times.abs() / unit)? };
        common = (common / common.gcd(&bottom)).checked_mul(bottom)?;
        fractions.push((if hint.times < 0.0 { -top } else { top }, bottom));
    }
    ((common as f64) < limit).then_some(())?;
    out.clear();
    out.extend(fractions.into_iter().map(|(top, bottom)| top * (common / bottom)));
    Some(())
}

/// The first convergent of the continued fraction of a positive `ratio` that matches it.
fn fraction(ratio: f64) -> Option<(i128, i128)> {
    let (mut last, mut now, mut rest) = ([0.0, 1.0], [1.0, 0.0], ratio);
    loop {
        let whole = (rest * (1.0 + RATIO_TOLERANCE)).floor();
        (last, now) = (now, [whole * now[0] + last[0], whole * now[1] + last[1]]);
        (now[0].min(now[1]) <= MAX_DENOMINATOR && now[0].max(now[1]) < 1e15).then_some(())?;
        if (now[0] - ratio * now[1]).abs() <= 2.0 * RATIO_TOLERANCE * now[0] {
            return Some((now[0] as i128, now[1] as i128));
        }
        rest = Some(1.0 / (rest - whole)).filter(|rest| *rest >= 1.0)?;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn hints(times: &[f64]) -> Vec<Hint> {
        times.iter().map(|&times| Hint { times, reach: 100.0 }).collect()
    }

    #[test]
    fn simple_ratios_are_recovered_from_their_rounding() {
        let mut whole = Vec::new();
        let noisy = hints(&[0.7, -0.7 / 3.0 + 1e-16, 0.1, 1e-18]);
        assert_eq!(rationalise(&noisy, &mut whole), Some(()));
        assert_eq!(whole, [21, -7, 3, 0]);
    }

    #[test]
    fn multipliers_that_are_not_numbers_are_refused() {
        for times in [f64::NAN, f64::INFINITY] {
            assert_eq!(round(&hints(&[1.0, times]), &mut Vec::new()), None);
            assert_eq!(rationalise(&hints(&[1.0, times]), &mut Vec::new()), None);
        }
    }
}
