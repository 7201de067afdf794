//! Sets of small numbers, kept as the bits of words.

/// The places of the bits that are set, in ascending order.
#[inline]
pub(crate) fn ones(mut bits: u64) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}

/// The words of the set of all numbers below `count`.
pub(crate) fn full_words(count: usize) -> impl Iterator<Item = u64> {
    (1..=count.div_ceil(64)).map(move |words| !0 >> (64 * words).saturating_sub(count))
}
