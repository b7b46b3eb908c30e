//! Optimal trees of 3 to 9 pins, read in place from the embedded table.

pub(crate) mod format;
mod kernel;

use rsmt_geom::{Length, Point};

use crate::EXACT_PINS;
use format::{Section, Symmetry};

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

/// A tree whose pins are leaves and whose Steiner points have three neighbours. Its nodes count
/// the pins first, and pin 0 hangs from the last Steiner point.
pub(crate) struct Drawing<I> {
    /// The grid column of each pin.
    pub columns: [u8; EXACT_PINS],
    /// Each Steiner point with its two children, which come before it.
    pub steiner: I,
}

impl Grid {
    /// The grid of 3 to 9 points, each named by its place in `points`.
    #[inline]
    pub fn new(points: &[Point]) -> Self {
        // Counting the points before each one has no branch to mispredict, unlike a sort.
        let mut grid = Self { pins: points.len(), ..Self::default() };
        let mut ranks = [[0_u8; 2]; EXACT_PINS];
        for (later, b) in points.iter().enumerate() {
            let mut own = [0; 2];
            for (a, rank) in points[..later].iter().zip(&mut ranks) {
                for (axis, after) in [a.x > b.x, a.y > b.y].into_iter().enumerate() {
                    rank[axis] += u8::from(after);
                    own[axis] += u8::from(!after);
                }
            }
            ranks[later] = own;
        }
        for ((point, [column, row]), name) in points.iter().zip(ranks).zip(0..) {
            grid.lines[0][usize::from(column)] = point.x;
            grid.lines[1][usize::from(row)] = point.y;
            grid.rows[usize::from(column)] = row;
            grid.names[usize::from(column)] = name;
        }
        grid
    }

    #[inline(always)]
    fn half_perimeter(&self) -> Length {
        let corner = |line: usize| Point::new(self.lines[0][line], self.lines[1][line]);
        corner(0).distance(corner(self.pins - 1))
    }

    /// Looks up the shortest tree.
    #[inline]
    pub fn choose(&self) -> Choice {
        match self.pins {
            3 => Choice { length: self.half_perimeter(), ..Choice::default() },
            _ => kernel::choose(self),
        }
    }

    /// Carries the tree of `choice` from its class back onto this grid.
    #[inline]
    pub fn draw(&self, choice: Choice) -> Drawing<impl Iterator<Item = (Point, [usize; 2])>> {
        let (pins, last) = (self.pins, self.pins as u8 - 1);
        let stored: &[[u8; 2]] = match pins {
            3 => &[[0x11, 0x12]],
            _ => &SECTIONS[pins].steiner[choice.tree as usize * (pins - 2)..][..pins - 2],
        };
        let [(along, along_back), (across, across_back)] =
            [0, 1].map(|a| choice.symmetry.source(a));
        let mirror = move |line: u8, back: bool| usize::from(if back { last - line } else { line });

        // A class numbers its pins by column, and the two outermost at each end by row.
        let (mut columns, mut rows) = ([0; EXACT_PINS], [0; EXACT_PINS]);
        for (&row, column) in self.rows[..pins].iter().zip(0..) {
            let pin = mirror([column, row][along], along_back);
            (columns[pin], rows[pin]) = (column, mirror([column, row][across], across_back));
        }
        for pin in [0, pins - 2] {
            columns.swap(pin, pin + usize::from(rows[pin] > rows[pin + 1]));
        }
        let steiner = stored.iter().map(move |&[place, children]| {
            let mut at = [0; 2];
            at[along] = self.lines[along][mirror(place >> 4, along_back)];
            at[across] = self.lines[across][mirror(place & 15, across_back)];
            (at.into(), [children >> 4, children & 15].map(usize::from))
        });
        Drawing { columns, steiner }
    }
}

#[cfg(test)]
mod tests {
    use super::format::word;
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
            let expected = kernel::choose_portably(&grid(1));
            // The last two scales lie either side of the change to 64-bit sums.
            for scale in [1, 110_000, 111_000] {
                let choice = grid(scale).choose();
                assert_eq!(choice.tree, expected.tree);
                assert_eq!(choice.length, expected.length * Length::from(scale));
            }
        });
    }
}
