//! Sorting for a few dozen values, by counting: it has no branch to mispredict.

use rsmt_engine::kernel;
use rsmt_engine::vector::{Block, LANES};

/// As many as a byte can number, so that a byte needs no bounds check.
pub(crate) const SLOTS: usize = 1 << u8::BITS;

/// A value for each of a few things.
#[derive(Clone, Debug)]
#[repr(align(32))]
pub(crate) struct Column(pub [i32; SLOTS]);

impl Default for Column {
    fn default() -> Self {
        Self([0; SLOTS])
    }
}

impl Column {
    #[inline(always)]
    pub fn blocks(&mut self) -> &mut [Block] {
        self.0.as_chunks_mut().0
    }
}

kernel! {
    /// Lists the first `count` pairs of `keys` in ascending `order`. It fails if two are equal, and may
    /// at `i32::MAX`.
    pub(crate) fn sort(keys: [&Column; 2], count: usize, order: &mut [u8; SLOTS]) -> bool {
        let ([majors, minors], mut total) = (keys.map(|keys| &keys.0), 0);
        for (block, first) in (0..count).step_by(LANES).enumerate() {
            let (own, tie) = (Lanes::load(&majors.as_chunks().0[block]), Lanes::load(&minors.as_chunks().0[block]));
            let mut below = Lanes::splat(0);
            for (&major, &minor) in majors[..count].iter().zip(minors) {
                let (major, minor) = (Lanes::splat(major), Lanes::splat(minor));
                // This wraps at `i32::MAX`, but then counts too few, which shows in the total.
                below = below.sub(own.sub(tie.gt(minor)).gt(major));
            }
            for (pair, rank) in (first..count).zip(below.block()) {
                order[rank as usize % SLOTS] = pair as u8;
                total += rank as usize;
            }
        }
        2 * total + count == count * count
    }
}

/// The place of each of the first `count` values in a stable sort. `N` is a multiple of 8.
#[inline(always)]
pub(crate) fn ranks<const N: usize>(values: &[i32; N], count: usize) -> [u8; N] {
    let mut below = [0_u32; N];
    let blocks = values.as_chunks::<LANES>().0.iter().zip(below.as_chunks_mut::<LANES>().0);
    for (own, below) in blocks.take(count.div_ceil(LANES)) {
        let mut sums = [0; LANES];
        for value in &values[..count] {
            // The barrier makes the compiler vectorize across the lanes.
            let value = *std::hint::black_box(value);
            for lane in 0..LANES {
                sums[lane] += u32::from(value < own[lane]);
            }
        }
        *below = sums;
    }
    let (mut ranks, mut ties) = ([0; N], [0; N]);
    for (rank, &below) in ranks.iter_mut().zip(&below[..count]) {
        *rank = below as u8 + ties[below as usize % N];
        ties[below as usize % N] += 1;
    }
    ranks
}
