//! Eight 32-bit integers at a time: in AVX2 where the processor has it, else in plain arrays that
//! the compiler maps to the target's own vectors. Both give the same results.

/// How many integers a vector holds.
pub const LANES: usize = 8;

/// A vector in memory.
pub type Block = [i32; LANES];

/// Each operation, with its scalar meaning and its AVX2 instruction.
macro_rules! operations {
    ($($(#[$doc:meta])* $name:ident($a:ident, $b:ident) = $scalar:expr, $vector:expr;)*) => {
        #[allow(clippy::should_implement_trait)] // Trait methods cannot ask for a target feature.
        impl Portable {$(
            $(#[$doc])*
            #[inline(always)]
            pub fn $name(self, other: Self) -> Self {
                Self(std::array::from_fn(|lane| {
                    let ($a, $b) = (self.0[lane], other.0[lane]);
                    $scalar
                }))
            }
        )*}

        #[cfg(target_arch = "x86_64")]
        #[allow(clippy::should_implement_trait, clippy::missing_safety_doc)]
        impl Avx2 {$(
            $(#[$doc])*
            #[inline]
            #[target_feature(enable = "avx2")]
            pub fn $name(self, other: Self) -> Self {
                use std::arch::x86_64::*;
                let ($a, $b) = (self.0, other.0);
                Self($vector)
            }
        )*}
    };
}

operations! {
    /// The sum, which wraps.
    add(a, b) = a.wrapping_add(b), _mm256_add_epi32(a, b);
    /// The difference, which wraps.
    sub(a, b) = a.wrapping_sub(b), _mm256_sub_epi32(a, b);
    /// The size of the difference.
    apart(a, b) = a.wrapping_sub(b).wrapping_abs(), _mm256_abs_epi32(_mm256_sub_epi32(a, b));
    /// The lesser.
    min(a, b) = a.min(b), _mm256_min_epi32(a, b);
    /// The greater.
    max(a, b) = a.max(b), _mm256_max_epi32(a, b);
    /// All ones where `self` is greater.
    gt(a, b) = -i32::from(a > b), _mm256_cmpgt_epi32(a, b);
    /// All ones where the two are equal.
    eq(a, b) = -i32::from(a == b), _mm256_cmpeq_epi32(a, b);
    /// The bits of both.
    and(a, b) = a & b, _mm256_and_si256(a, b);
    /// The bits of either.
    or(a, b) = a | b, _mm256_or_si256(a, b);
    /// The bits of `self` without those of `other`.
    unless(a, b) = a & !b, _mm256_andnot_si256(b, a);
    /// The lesser, taking both as unsigned. A lane of all ones thus never wins.
    min_unsigned(a, b) = (a as u32).min(b as u32) as i32, _mm256_min_epu32(a, b);
    /// Shifted left by 0 to 31 bits.
    shl(a, b) = a << b, _mm256_sllv_epi32(a, b);
    /// Shifted right by 0 to 31 bits.
    shr(a, b) = a >> b, _mm256_srav_epi32(a, b);
}

/// A vector for any processor.
#[derive(Clone, Copy, Debug)]
pub struct Portable(Block);

impl Portable {
    /// The vector of `block`.
    #[inline(always)]
    pub fn load(block: &Block) -> Self {
        Self(*block)
    }

    /// `value` in every lane.
    #[inline(always)]
    pub fn splat(value: i32) -> Self {
        Self([value; LANES])
    }

    /// The lanes.
    #[inline(always)]
    pub fn block(self) -> Block {
        self.0
    }

    /// The least lane, taking them as unsigned.
    #[inline(always)]
    pub fn least(self) -> u32 {
        self.0.into_iter().fold(u32::MAX, |least, lane| least.min(lane as u32))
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
        Self(bytemuck::cast(*block))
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
        bytemuck::cast(self.0)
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
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    macro_rules! every_operation {
        ($lanes:ident, $a:ident, $b:ident) => {{
            let (a, b) = ($lanes::load($a), $lanes::load($b));
            let bits = b.and($lanes::splat(31));
            let sums = [a.add(b), a.sub(b), a.apart(b), a.min(b), a.max(b), a.min_unsigned(b)];
            let masks =
                [a.gt(b), a.eq(b), a.and(b), a.or(b), a.unless(b), a.shl(bits), a.shr(bits)];
            sums.iter().chain(&masks).map(|v| (v.block(), v.least())).collect::<Vec<_>>()
        }};
    }

    crate::kernel! {
        fn chosen(a: &Block, b: &Block) -> Vec<(Block, u32)> {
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
