//! Eight 32-bit integers at a time: in AVX2 where the processor has it, else in two of the target's
//! 128-bit vectors (SSE2, NEON). `wide` supplies those; its own AVX2 cannot be chosen at run time.

use bytemuck::cast;
use wide::{i32x4, i32x8};

/// How many integers a vector holds.
pub const LANES: usize = 8;

/// A vector in memory.
pub type Block = [i32; LANES];

const NUMBERS: Block = [0, 1, 2, 3, 4, 5, 6, 7];

/// Each operation, in portable form and in AVX2.
macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident($a:ident, $b:ident: $other:ty) = $portable:expr, $vector:expr;)*) => {
        #[allow(clippy::should_implement_trait)] // Trait methods cannot ask for a target feature.
        impl Portable {$(
            $(#[$doc])*
            #[inline(always)]
            pub fn $name(self, $b: $other) -> Self {
                let $a = self.0;
                Self($portable)
            }
        )*}

        #[cfg(target_arch = "x86_64")]
        #[allow(clippy::should_implement_trait, clippy::missing_safety_doc)]
        impl Avx2 {$(
            $(#[$doc])*
            #[inline]
            #[target_feature(enable = "avx2")]
            pub fn $name(self, $b: $other) -> Self {
                use std::arch::x86_64::*;
                let $a = self.0;
                Self($vector)
            }
        )*}
    };
}

operations! {
    /// The sum, which wraps.
    add(a, b: Self) = a + b.0, _mm256_add_epi32(a, b.0);
    /// The difference, which wraps.
    sub(a, b: Self) = a - b.0, _mm256_sub_epi32(a, b.0);
    /// The size of the difference.
    apart(a, b: Self) = (a - b.0).abs(), _mm256_abs_epi32(_mm256_sub_epi32(a, b.0));
    /// The lesser.
    min(a, b: Self) = a.min(b.0), _mm256_min_epi32(a, b.0);
    /// The greater.
    max(a, b: Self) = a.max(b.0), _mm256_max_epi32(a, b.0);
    /// All ones where `self` is greater.
    gt(a, b: Self) = a.simd_gt(b.0), _mm256_cmpgt_epi32(a, b.0);
    /// All ones where the two are equal.
    eq(a, b: Self) = a.simd_eq(b.0), _mm256_cmpeq_epi32(a, b.0);
    /// The bits of both.
    and(a, b: Self) = a & b.0, _mm256_and_si256(a, b.0);
    /// The bits of either.
    or(a, b: Self) = a | b.0, _mm256_or_si256(a, b.0);
    /// The bits of `self` without those of `b`.
    unless(a, b: Self) = a & !b.0, _mm256_andnot_si256(b.0, a);
    /// The lesser, taking both as unsigned. A lane of all ones thus never wins.
    min_unsigned(a, b: Self) = (a ^ i32::MIN).min(b.0 ^ i32::MIN) ^ i32::MIN, _mm256_min_epu32(a, b.0);
    /// Shifted left by 0 to 31 bits.
    shl(a, bits: i32) = a << bits, _mm256_sllv_epi32(a, _mm256_set1_epi32(bits));
    /// Shifted right by 0 to 31 bits.
    shr(a, bits: i32) = a >> bits, _mm256_srav_epi32(a, _mm256_set1_epi32(bits));
}

/// A vector for any processor.
#[derive(Clone, Copy, Debug)]
pub struct Portable(i32x8);

impl Portable {
    /// The vector of `block`.
    #[inline(always)]
    pub fn load(block: &Block) -> Self {
        Self(cast(*block))
    }

    /// `value` in every lane.
    #[inline(always)]
    pub fn splat(value: i32) -> Self {
        Self(i32x8::splat(value))
    }

    /// The lanes.
    #[inline(always)]
    pub fn block(self) -> Block {
        cast(self.0)
    }

    /// The least lane, taking them as unsigned.
    #[inline(always)]
    pub fn least(self) -> u32 {
        let [low, high]: [i32x4; 2] = cast(self.0 ^ i32::MIN);
        (low.min(high).reduce_min() ^ i32::MIN) as u32
    }

    /// `first` and the numbers that follow it.
    #[inline(always)]
    pub fn numbers(first: i32) -> Self {
        Self::load(&NUMBERS).add(Self::splat(first))
    }

    /// A bit for each lane that is negative.
    #[inline(always)]
    pub fn signs(self) -> u32 {
        self.0.to_bitmask()
    }
}

/// A vector in an AVX2 register.
#[cfg(target_arch = "x86_64")]
#[derive(Clone, Copy, Debug)]
pub struct Avx2(std::arch::x86_64::__m256i);

#[cfg(target_arch = "x86_64")]
#[allow(clippy::missing_safety_doc)]
impl Avx2 {
    /// The vector of `block`.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn load(block: &Block) -> Self {
        Self(cast(*block))
    }

    /// `value` in every lane.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn splat(value: i32) -> Self {
        Self(std::arch::x86_64::_mm256_set1_epi32(value))
    }

    /// The lanes.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn block(self) -> Block {
        cast(self.0)
    }

    /// The least lane, taking them as unsigned.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn least(self) -> u32 {
        use std::arch::x86_64::*;
        let four =
            _mm_min_epu32(_mm256_castsi256_si128(self.0), _mm256_extracti128_si256::<1>(self.0));
        let two = _mm_min_epu32(four, _mm_shuffle_epi32::<0b0100_1110>(four));
        _mm_cvtsi128_si32(_mm_min_epu32(two, _mm_shuffle_epi32::<0b1011_0001>(two))) as u32
    }

    /// `first` and the numbers that follow it.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn numbers(first: i32) -> Self {
        Self::load(&NUMBERS).add(Self::splat(first))
    }

    /// A bit for each lane that is negative.
    #[inline]
    #[target_feature(enable = "avx2")]
    pub fn signs(self) -> u32 {
        std::arch::x86_64::_mm256_movemask_ps(cast(self.0)) as u32
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    macro_rules! every_operation {
        ($lanes:ident, $a:ident, $b:ident) => {{
            let (a, b) = ($lanes::load($a), $lanes::load($b));
            let bits = $b[0] & 31;
            let sums = [a.add(b), a.sub(b), a.apart(b), a.min(b), a.max(b), a.min_unsigned(b)];
            let masks =
                [a.gt(b), a.eq(b), a.and(b), a.or(b), a.unless(b), a.shl(bits), a.shr(bits)];
            sums.iter().chain(&masks).map(|v| (v.block(), v.least(), v.signs())).collect::<Vec<_>>()
        }};
    }

    crate::kernel! {
        fn chosen(a: &Block, b: &Block) -> Vec<(Block, u32, u32)> {
            every_operation!(Lanes, a, b)
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn every_processor_gets_the_same_results(
            blocks in prop::array::uniform2(prop::array::uniform8(prop_oneof![-2..3, any::<i32>()])),
        ) {
            let [a, b] = &blocks;
            prop_assert_eq!(chosen(a, b), every_operation!(Portable, a, b));
        }
    }
}
