//! Sorting for a few dozen values, by counting: it has no branch to mispredict.

const LANES: usize = 8;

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
