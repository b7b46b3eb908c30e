//! The layout of `table.bin`, which the generator and the lookup share.
//!
//! After [`MAGIC`] comes a section for each pin count from 4 to 9. Integers are little-endian.

use crate::EXACT_PINS;

/// The file's name for itself, and the version of its format.
pub(crate) const MAGIC: [u8; 8] = *b"POWV\x01\0\0\0";

/// The fewest pins that have a section.
pub(crate) const FIRST_PINS: usize = 4;

/// Vectors are stored in blocks of this many, the last block of a class padded with repeats.
pub(crate) const LANES: usize = 8;

/// The table for one pin count, borrowed from the file.
#[derive(Clone, Copy)]
pub(crate) struct Section {
    /// For each [`key`], its class times 8 plus the [`Symmetry`] that leads there.
    pub index: &'static [[u8; 2]],
    /// For each class and one more, its first block and its first tree.
    pub starts: &'static [[[u8; 4]; 2]],
    /// The POWVs. Each has two bits for each inner gap, the columns' first: crossings less one.
    pub blocks: &'static [[[u8; 4]; LANES]],
    /// For each POWV, its Steiner points, children before parents. Each is the nibbles
    /// `[column, row]` and `[child, child]`. Nodes count the pins first; pin 0 hangs from the last.
    /// The slice runs on to the end of the file, so that any tree can be read as if it had 9 pins.
    pub steiner: &'static [[u8; 2]],
}

impl Section {
    /// Finds the sections of `file`. An empty file has empty ones, so that the generator can be
    /// built after a change of format.
    pub const fn all(file: &'static [u8]) -> [Self; EXACT_PINS + 1] {
        let mut all = [Self { index: &[], starts: &[], blocks: &[], steiner: &[] }; EXACT_PINS + 1];
        let Some((magic, mut rest)) = file.split_first_chunk() else { return all };
        assert!(u64::from_le_bytes(*magic) == u64::from_le_bytes(MAGIC));
        let mut pins = FIRST_PINS;
        while pins <= EXACT_PINS {
            let classes = word(take(&mut rest, 1)[0]);
            let index = take(&mut rest, key_count(pins));
            let starts = take(&mut rest, 2 * (classes + 1)).as_chunks().0;
            let [blocks, trees] = starts[classes];
            let blocks = take(&mut rest, LANES * word(blocks)).as_chunks().0;
            let steiner = rest.as_chunks().0;
            take::<2>(&mut rest, (pins - 2) * word(trees));
            all[pins] = Self { index, starts, blocks, steiner };
            pins += 1;
        }
        assert!(rest.is_empty());
        all
    }
}

const fn take<const SIZE: usize>(rest: &mut &'static [u8], count: usize) -> &'static [[u8; SIZE]] {
    let (taken, left) = rest.split_at(SIZE * count);
    *rest = left;
    taken.as_chunks().0
}

/// Reads a stored `u32`.
#[inline(always)]
pub(crate) const fn word(bytes: [u8; 4]) -> usize {
    u32::from_le_bytes(bytes) as usize
}

/// One of the eight symmetries of the square: perhaps a transposition, then mirrors.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Symmetry(pub u8);

impl Symmetry {
    /// The net's axis that becomes the class's `axis`, and whether it is reversed on the way.
    #[inline(always)]
    pub fn source(self, axis: usize) -> (usize, bool) {
        (axis ^ usize::from(self.0 >> 2 & 1), self.0 >> axis & 1 == 1)
    }
}

/// How many keys there are: a quarter of the permutations.
pub(crate) const fn key_count(pins: usize) -> usize {
    if pins == FIRST_PINS { 6 } else { pins * key_count(pins - 1) }
}

/// Numbers the permutation `rows[..pins]`, without regard to the order of its first two or its
/// last two entries.
#[inline(always)]
pub(crate) fn key(rows: &[u8; EXACT_PINS], pins: usize) -> usize {
    // Nibble r of `unused` counts the rows below r that have not come up yet.
    let strike = |row: u8| 0x1111_1111_1111_1110_u64 << (4 * (row & 15));
    let (low, high) = (rows[0].min(rows[1]), rows[0].max(rows[1]));
    let mut unused = 0xfedc_ba98_7654_3210 - strike(low) - strike(high);
    let mut keys = [0; EXACT_PINS + 1];
    keys[FIRST_PINS] = usize::from(high) * usize::from(high - 1) / 2 + usize::from(low);
    for column in 2..EXACT_PINS - 2 {
        let digit = (unused >> (4 * (rows[column] & 15)) & 15) as usize;
        keys[column + 3] = keys[column + 2] * pins.saturating_sub(column) + digit;
        unused = unused.wrapping_sub(strike(rows[column]));
    }
    keys[pins]
}
