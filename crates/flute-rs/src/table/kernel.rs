//! Finds the POWV with the least dot product.

use super::format::LANES;
use super::{Choice, Class, Grid};
use crate::EXACT_PINS;

/// The most inner gaps on one axis.
const GAPS: usize = EXACT_PINS - 3;

/// A class has fewer than 2^7 vectors, so a vector's number fits under its dot product.
const NUMBER_BITS: u32 = 7;

/// Up to this half-perimeter, three crossings of every gap and a number fit in 32 bits.
const NARROW: i64 = (1 << (32 - NUMBER_BITS)) / 3;

type Block = [[u8; 4]; LANES];

/// The best tree for a grid of this class.
#[inline(always)]
pub(super) fn choose(grid: &Grid, class: &Class) -> Choice {
    let mut own = [[0; 8]; 2];
    for (own, lines) in own.iter_mut().zip(&grid.lines) {
        for gap in 0..8 {
            own[gap] = lines[gap + 1].wrapping_sub(lines[gap]) as u32;
        }
    }
    // What lies beyond a small net's gaps is of no account: its vectors are zero there.
    let (mut gaps, inner) = ([0; 2 * GAPS], (grid.pins - 3).min(GAPS));
    for axis in 0..2 {
        let (source, reversed) = class.symmetry.source(axis);
        let (first, step) = std::hint::select_unpredictable(reversed, (inner, 7), (1, 1));
        for gap in 0..GAPS {
            gaps[axis * inner + gap] = own[source][(first + step * gap) % 8];
        }
    }

    let half_perimeter = grid.half_perimeter();
    let least = match half_perimeter {
        ..NARROW => narrow(class.blocks, &gaps),
        _ => wide(class.blocks, &gaps),
    };
    Choice {
        length: half_perimeter + (least >> NUMBER_BITS) as i64,
        tree: class.first_tree + (least % (1 << NUMBER_BITS)) as u32,
        symmetry: class.symmetry,
    }
}

/// The least of the dot products with their numbers, a block at a time in 32-bit lanes.
#[inline(always)]
fn narrow(blocks: &[Block], gaps: &[u32; 2 * GAPS]) -> u64 {
    let mut least = [u32::MAX; LANES];
    let mut numbers: [u32; LANES] = [0, 1, 2, 3, 4, 5, 6, 7];
    for block in blocks {
        // Without the barrier the compiler vectorizes across blocks, of which there are too few.
        let vectors = std::hint::black_box(block);
        for lane in 0..LANES {
            let mut sum = 0;
            for (at, gap) in gaps.iter().enumerate() {
                sum += (u32::from_le_bytes(vectors[lane]) >> (2 * at) & 3) * gap;
            }
            least[lane] = least[lane].min(sum << NUMBER_BITS | numbers[lane]);
            numbers[lane] += LANES as u32;
        }
    }
    least.into_iter().fold(u32::MAX, u32::min).into()
}

/// The same for gaps of any size.
#[cold]
fn wide(blocks: &[Block], gaps: &[u32; 2 * GAPS]) -> u64 {
    let product = |vector: u64| -> u64 {
        gaps.iter().enumerate().map(|(at, &gap)| (vector >> (2 * at) & 3) * u64::from(gap)).sum()
    };
    let vectors = blocks.as_flattened().iter().map(|&vector| u32::from_le_bytes(vector).into());
    vectors.zip(0..).map(|(v, number)| product(v) << NUMBER_BITS | number).fold(u64::MAX, u64::min)
}
