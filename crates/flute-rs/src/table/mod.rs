//! Optimal trees of 3 to 9 pins, read in place from the embedded table.
//!
//! Loops here run over nine pins whatever the net has, and the surplus is ignored: that is quicker
//! than mispredicting where each loop ends.

pub(crate) mod format;
mod kernel;

use std::hint::select_unpredictable;

use rsmt_geom::{Length, Point};

use crate::EXACT_PINS;
use crate::ranking::ranks;
use format::{LANES, Section, Symmetry, key, word};

static FILE: &[u8] = include_bytes!("table.bin");
static SECTIONS: [Section; EXACT_PINS + 1] = Section::all(FILE);

/// The Hanan grid of a small net. Every pin has its own column and row, though gaps may be 0.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Grid {
    pub pins: usize,
    /// The x of each column and the y of each row, ascending.
    pub lines: [[i32; EXACT_PINS]; 2],
    /// The row of each column's pin.
    pub rows: [u8; EXACT_PINS],
    /// The caller's name for each column's pin.
    pub names: [u32; EXACT_PINS],
}

/// The table's best tree for a [`Grid`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Choice {
    pub length: Length,
    tree: u32,
    symmetry: Symmetry,
}

/// The POWVs that may serve a [`Grid`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Class {
    pub blocks: &'static [[[u8; 4]; LANES]],
    first_tree: u32,
    symmetry: Symmetry,
}

/// A tree whose pins are leaves and whose Steiner points have three neighbours. Its nodes count
/// the pins first, and pin 0 hangs from the last Steiner point.
pub(crate) struct Drawing {
    /// The grid column of each pin.
    pub columns: [u8; 16],
    /// Each Steiner point with its two children, which come before it.
    pub steiner: [(Point, [u8; 2]); EXACT_PINS - 2],
}

impl Grid {
    /// The grid of 3 to 9 points, each named by its place in `points`.
    #[inline(always)]
    pub fn new(points: &[Point]) -> Self {
        let pins = points.len();
        let (mut xs, mut ys) = ([0; 16], [0; 16]);
        for (pin, point) in points.iter().enumerate() {
            (xs[pin], ys[pin]) = (point.x, point.y);
        }
        let (columns, rows) = (ranks(&xs, pins), ranks(&ys, pins));
        let mut grid = Self { pins, ..Self::default() };
        for pin in 0..pins {
            let (column, row) = (usize::from(columns[pin]), usize::from(rows[pin]));
            (grid.lines[0][column], grid.lines[1][row]) = (xs[pin], ys[pin]);
            (grid.rows[column], grid.names[column]) = (row as u8, pin as u32);
        }
        grid
    }

    #[inline(always)]
    fn half_perimeter(&self) -> Length {
        let corner = |line: usize| Point::new(self.lines[0][line], self.lines[1][line]);
        corner(0).distance(corner(self.pins - 1))
    }

    /// The first step of a lookup. The next two wait for memory, so they are best taken for many
    /// grids in a row.
    #[inline(always)]
    pub fn key(&self) -> usize {
        key(&self.rows, self.pins)
    }

    /// The class of this grid's `key`.
    #[inline(always)]
    pub fn class(&self, key: usize) -> Class {
        if self.pins == 3 {
            return Class { blocks: &[[[0; 4]; LANES]], first_tree: 0, symmetry: Symmetry(0) };
        }
        let Section { index, starts, blocks, .. } = SECTIONS[self.pins];
        let entry = u16::from_le_bytes(index[key]);
        let class = usize::from(entry >> 3);
        let [first_block, first_tree] = starts[class];
        let blocks = &blocks[word(first_block)..word(starts[class + 1][0])];
        Class { blocks, first_tree: word(first_tree) as u32, symmetry: Symmetry(entry as u8 & 7) }
    }

    /// The shortest tree of this grid's `class`.
    #[inline(always)]
    pub fn choose_from(&self, class: &Class) -> Choice {
        kernel::choose(self, class)
    }

    /// Looks up the shortest tree.
    #[inline(always)]
    pub fn choose(&self) -> Choice {
        self.choose_from(&self.class(self.key()))
    }

    /// The Steiner points of `choice` as the table has them.
    #[inline(always)]
    pub fn stored(&self, choice: Choice) -> &'static [[u8; 2]] {
        match self.pins {
            3 => &[[0x11, 0x12]; EXACT_PINS - 2],
            pins => &SECTIONS[pins].steiner[choice.tree as usize * (pins - 2)..][..EXACT_PINS - 2],
        }
    }

    /// Carries the tree of `choice` from its class back onto this grid.
    #[inline(always)]
    pub fn draw(&self, choice: Choice) -> Drawing {
        let (pins, stored) = (self.pins, self.stored(choice));
        let [(along, along_back), (_, across_back)] =
            [choice.symmetry.source(0), choice.symmetry.source(1)];
        let transposed = along == 1;
        let mirror = |back: bool| {
            let (flip, offset) = select_unpredictable(back, (usize::MAX, pins), (0, 0));
            move |line: u8| (usize::from(line) ^ flip).wrapping_add(offset) % 16
        };

        // A class numbers its pins by column, and the two outermost at each end by row.
        const COLUMNS: [u8; EXACT_PINS] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
        let (firsts, seconds) =
            select_unpredictable(transposed, (&self.rows, &COLUMNS), (&COLUMNS, &self.rows));
        let mut columns = [0; 16];
        for column in (0..EXACT_PINS).rev() {
            columns[mirror(along_back)(firsts[column])] = column as u8;
        }
        for pin in [0, pins - 2] {
            let (a, b) =
                (seconds[usize::from(columns[pin])], seconds[usize::from(columns[pin + 1])]);
            columns.swap(pin, pin + usize::from((a > b) != across_back));
        }

        let (x, y) = select_unpredictable(
            transposed,
            ((0, across_back), (4, along_back)),
            ((4, along_back), (0, across_back)),
        );
        let lines = self.lines.as_flattened();
        let mut steiner = [(Point::default(), [0; 2]); EXACT_PINS - 2];
        for (steiner, &[place, children]) in steiner.iter_mut().zip(stored) {
            let (column, row) = (mirror(x.1)(place >> x.0), mirror(y.1)(place >> y.0));
            let at = Point::new(lines[column], self.lines[1][row.min(EXACT_PINS - 1)]);
            *steiner = (at, [children >> 4, children & 15]);
        }
        Drawing { columns, steiner }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::{for_each_permutation, generate};

    #[test]
    fn the_generator_reproduces_the_table_to_seven_pins() {
        let generated = generate(7);
        assert!(generated.len() > 10_000);
        assert!(FILE.starts_with(&generated));
    }

    /// The figures are those of the published FLUTE table, which was made in another way.
    #[test]
    fn the_table_has_as_many_powvs_as_the_published_one() {
        let published = [(1667, 2), (2467, 3), (4433, 8), (7932, 15), (15251, 33), (30039, 79)];
        for (pins, expected) in (4..).zip(published) {
            let Section { index, starts, .. } = SECTIONS[pins];
            let counts = index.iter().map(|&entry| {
                let class = usize::from(u16::from_le_bytes(entry) >> 3);
                word(starts[class + 1][1]) - word(starts[class][1])
            });
            let mean = (1000 * counts.clone().sum::<usize>() + index.len() / 2) / index.len();
            assert_eq!((mean, counts.max().unwrap()), expected, "{pins} pins");
        }
    }

    #[test]
    fn every_kernel_picks_the_same_tree() {
        for_each_permutation(8, |rows| {
            let grid = |scale: i32| {
                let points = rows.iter().zip(0..).map(|(&row, column)| {
                    Point::new(scale * column * column, scale * (i32::from(row) * 15 / 2))
                });
                Grid::new(&points.collect::<Vec<_>>())
            };
            let expected = grid(1).choose();
            // The last two scales lie either side of the change to 64-bit sums.
            for scale in [1, 110_000, 111_000] {
                let grid = grid(scale);
                let choice = rsmt_engine::vector::accelerated(
                    #[inline(always)]
                    || grid.choose(),
                );
                assert_eq!(choice.tree, expected.tree);
                assert_eq!(choice.length, expected.length * Length::from(scale));
            }
        });
    }
}
