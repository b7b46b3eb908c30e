//! Finds the POWV with the least dot product.

use super::format::{LANES, Section, Symmetry, key, word};
use super::{Choice, Grid, SECTIONS};
use crate::EXACT_PINS;

const MOST_GAPS: usize = 2 * (EXACT_PINS - 3);

/// A class has fewer than 2^7 vectors, so a vector's number fits under its dot product.
const NUMBER_BITS: u32 = 7;

/// Up to this half-perimeter, three crossings of every gap and a number fit in 32 bits.
const NARROW: i64 = (1 << (32 - NUMBER_BITS)) / 3;

/// The best tree for a grid of 4 to 9 pins. Every processor gives the same one.
#[inline]
pub(super) fn choose(grid: &Grid) -> Choice {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[allow(unsafe_code)]
        // SAFETY: the processor has AVX2, which is all that the function asks for.
        return unsafe { choose_with_avx2(grid) };
    }
    choose_portably(grid)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn choose_with_avx2(grid: &Grid) -> Choice {
    choose_portably(grid)
}

#[inline(always)]
pub(super) fn choose_portably(grid: &Grid) -> Choice {
    match grid.pins {
        4 => choose_among::<4>(grid),
        5 => choose_among::<5>(grid),
        6 => choose_among::<6>(grid),
        7 => choose_among::<7>(grid),
        8 => choose_among::<8>(grid),
        _ => choose_among::<9>(grid),
    }
}

#[inline(always)]
fn choose_among<const PINS: usize>(grid: &Grid) -> Choice {
    let Section { index, starts, blocks, .. } = SECTIONS[PINS];
    let entry = u16::from_le_bytes(index[key(&grid.rows[..PINS])]);
    let (class, symmetry) = (usize::from(entry >> 3), Symmetry(entry as u8 & 7));
    let [first_block, first_tree] = starts[class].map(word);
    let blocks = &blocks[first_block..word(starts[class + 1][0])];

    // The gaps of each axis, forwards and backwards: the symmetry then picks without a branch.
    let inner = PINS - 3;
    let mut views = [[[0; MOST_GAPS / 2]; 2]; 2];
    for (view, lines) in views.iter_mut().zip(&grid.lines) {
        for gap in 0..inner {
            view[0][gap] = lines[gap + 2].wrapping_sub(lines[gap + 1]) as u32;
            view[1][inner - 1 - gap] = view[0][gap];
        }
    }
    let mut gaps = [0; MOST_GAPS];
    for axis in 0..2 {
        let (source, reversed) = symmetry.source(axis);
        gaps[axis * inner..][..inner]
            .copy_from_slice(&views[source][usize::from(reversed)][..inner]);
    }
    let gaps = &gaps[..2 * inner];

    let half_perimeter = grid.half_perimeter();
    let least = if half_perimeter < NARROW { narrow(blocks, gaps) } else { wide(blocks, gaps) };
    let tree = first_tree as u32 + (least % (1 << NUMBER_BITS)) as u32;
    Choice { length: half_perimeter + (least >> NUMBER_BITS) as i64, tree, symmetry }
}

/// The least of the dot products with their numbers, a block at a time in 32-bit lanes.
#[inline(always)]
fn narrow(blocks: &[[[u8; 4]; LANES]], gaps: &[u32]) -> u64 {
    let mut least = [u32::MAX; LANES];
    let mut numbers: [u32; LANES] = std::array::from_fn(|lane| lane as u32);
    for block in blocks {
        // Without the barrier the compiler vectorizes across blocks, of which there are too few.
        let vectors = std::hint::black_box(block).map(u32::from_le_bytes);
        for lane in 0..LANES {
            let mut sum = numbers[lane];
            for (at, gap) in gaps.iter().enumerate() {
                sum += (vectors[lane] >> (2 * at) & 3) * (gap << NUMBER_BITS);
            }
            least[lane] = least[lane].min(sum);
            numbers[lane] += LANES as u32;
        }
    }
    least.into_iter().fold(u32::MAX, u32::min).into()
}

/// The same for gaps of any size.
#[cold]
fn wide(blocks: &[[[u8; 4]; LANES]], gaps: &[u32]) -> u64 {
    let product = |vector: u64| -> u64 {
        gaps.iter().enumerate().map(|(at, &gap)| (vector >> (2 * at) & 3) * u64::from(gap)).sum()
    };
    let vectors = blocks.as_flattened().iter().map(|&vector| word(vector) as u64);
    vectors.zip(0..).map(|(v, number)| product(v) << NUMBER_BITS | number).fold(u64::MAX, u64::min)
}
