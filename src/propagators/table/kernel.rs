//! The inner loop of Compact-Table, which looks for the supports of eight values at once.

use super::live_rows::Word;

pub(super) const LANES: usize = 8;

/// The loop, compiled for one instruction set. Only [`Kernel::available`] makes one, so the
/// processor has that set.
#[derive(Clone, Copy)]
pub(super) struct Kernel(unsafe fn(&[Word], &[u64], usize, u64) -> u64);

impl Kernel {
    pub(super) fn fastest() -> Self {
        Self::available().last().expect("the portable kernel runs everywhere")
    }

    /// Slowest first.
    fn available() -> impl Iterator<Item = Self> {
        let kernels = [
            (Self(portable), true),
            #[cfg(target_arch = "x86_64")]
            (Self(x86::avx2), is_x86_feature_detected!("avx2")),
            #[cfg(target_arch = "x86_64")]
            (Self(x86::avx512), is_x86_feature_detected!("avx512f")),
        ];
        kernels.into_iter().filter_map(|(kernel, is_available)| is_available.then_some(kernel))
    }

    /// Those of `values` that no row in `live` has. The rows of word `w` that have value `i` are
    /// at `supports[w * stride + i]`, and [`LANES`] more words can be read after each.
    #[inline(always)]
    pub(super) fn unsupported(
        self,
        live: &[Word],
        supports: &[u64],
        stride: usize,
        values: u64,
    ) -> u64 {
        // SAFETY: the function is safe code whose only condition is its instruction set.
        unsafe { (self.0)(live, supports, stride, values) }
    }
}

/// `meets` gives a bit for each of the words that has a row in common with the first.
#[inline(always)]
fn scan(
    live: &[Word],
    supports: &[u64],
    stride: usize,
    mut values: u64,
    meets: impl Fn(u64, &[u64; LANES]) -> u8,
) -> u64 {
    let mut unsupported = 0;
    while values != 0 {
        let first = values.trailing_zeros() as usize;
        let mut wanted = (values >> first) as u8;
        values &= !(0xFF << first);
        for word in live {
            let lanes = supports[word.index * stride + first..].first_chunk();
            wanted &= !meets(word.bits, lanes.expect("supports are padded"));
            if wanted == 0 {
                break;
            }
        }
        unsupported |= u64::from(wanted) << first;
    }
    unsupported
}

fn portable(live: &[Word], supports: &[u64], stride: usize, values: u64) -> u64 {
    scan(live, supports, stride, values, |bits, lanes| {
        (0..LANES).fold(0, |found, lane| found | u8::from(bits & lanes[lane] != 0) << lane)
    })
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::*;

    use super::{Word, scan};

    #[target_feature(enable = "avx2")]
    pub(super) fn avx2(live: &[Word], supports: &[u64], stride: usize, values: u64) -> u64 {
        scan(live, supports, stride, values, |bits, lanes| {
            let [a, b, c, d, e, f, g, h] = lanes.map(|lane| lane as i64);
            let misses = |half| {
                let common = _mm256_and_si256(half, _mm256_set1_epi64x(bits as i64));
                let is_zero = _mm256_cmpeq_epi64(common, _mm256_setzero_si256());
                _mm256_movemask_pd(_mm256_castsi256_pd(is_zero)) as u8
            };
            !(misses(_mm256_setr_epi64x(a, b, c, d)) | misses(_mm256_setr_epi64x(e, f, g, h)) << 4)
        })
    }

    #[target_feature(enable = "avx512f")]
    pub(super) fn avx512(live: &[Word], supports: &[u64], stride: usize, values: u64) -> u64 {
        scan(live, supports, stride, values, |bits, lanes| {
            let [a, b, c, d, e, f, g, h] = lanes.map(|lane| lane as i64);
            let lanes = _mm512_setr_epi64(a, b, c, d, e, f, g, h);
            _mm512_test_epi64_mask(lanes, _mm512_set1_epi64(bits as i64))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::bits::ones;

    #[test]
    fn every_kernel_agrees_with_the_portable_one_and_the_definition() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2_000 {
            let (stride, words, thinning) = (rng.usize(1..=64), rng.usize(1..6), rng.u32(1..6));
            let values = rng.u64(..) >> (64 - stride);
            let mut sparse = || (0..thinning).fold(!0, |bits, _| bits & rng.u64(..));
            let supports: Vec<u64> = (0..stride * words + LANES).map(|_| sparse()).collect();
            let live: Vec<Word> =
                (0..words).step_by(2).map(|index| Word { bits: sparse(), index }).collect();
            let is_unsupported = |value: &usize| {
                live.iter().all(|word| word.bits & supports[word.index * stride + value] == 0)
            };
            let expected: u64 =
                ones(values).filter(is_unsupported).map(|value| 1_u64 << value).sum();
            assert_eq!(portable(&live, &supports, stride, values), expected);
            for kernel in Kernel::available() {
                assert_eq!(kernel.unsupported(&live, &supports, stride, values), expected);
            }
        }
    }
}
