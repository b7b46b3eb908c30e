//! Where to cut a part of a net, and the halves that result.

use rsmt_geom::{Length, Point};

use crate::EXACT_PINS;
use crate::table::Grid;

/// The most pins that net breaking has room for.
pub(crate) const MOST_PINS: usize = 63;

/// A bit for each line of the net, and room for the place of the bit after the last.
const SLOTS: usize = u64::BITS as usize + 1;

/// A cut's cost is FLUTE's score negated, in fixed point. Its last seven bits say which cut it is.
const ONE: i64 = 1 << 23;

const fn weight(numerator: usize, denominator: usize) -> i64 {
    (ONE * numerator as i64 / denominator as i64) & !127
}

/// The weight of the gap between a pin's neighbours across the cut's axis.
const ACROSS_WEIGHT: i64 = weight(3, 10);

/// For n pins, the weight of a span for each half step off the median, which makes 7.4/(n+10) of
/// the mean gap a step, and the weight 4.8/(n−1) of the halves' half-perimeters.
static WEIGHTS: [(i64, i64); SLOTS] = {
    let (mut weights, mut n) = ([(0, 0); SLOTS], EXACT_PINS);
    while n < SLOTS {
        weights[n] = (weight(37, 10 * (n + 10) * (n - 3)), weight(48, 10 * (n - 1)));
        n += 1;
    }
    weights
};

/// Some pins of a net, as a set of its columns and a set of its rows.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    pub len: usize,
    lines: [u64; 2],
}

/// The stand-in for the other half of a diagonal cut, on a column and a row of the net.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Corner {
    lines: [u8; 2],
    crossing: [u8; 2],
    name: u32,
}

/// A part that falls into two opposite quadrants. Each half reaches to the nearest corner of the
/// other, so the halves' trees are `overlap` longer than the joined tree.
pub(crate) struct Diagonal {
    pub halves: [(Part, Corner); 2],
    pub overlap: Length,
}

/// One axis of the part that was surveyed last, by place in the part's order.
#[derive(Clone, Debug)]
struct Survey {
    lines: [u8; SLOTS],
    /// The lines of the other axis that the pins up to here lie on.
    taken: [u64; SLOTS],
    coordinates: [i64; SLOTS],
    /// What the pin here adds to the cost of a cut through it along the other axis.
    crossed: [i64; SLOTS],
}

/// The Hanan grid of a whole net.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    coordinates: [[i32; SLOTS]; 2],
    /// For each line, the line that crosses it at its pin.
    crossing: [[u8; SLOTS]; 2],
    /// The name of each column's pin.
    names: [u32; SLOTS],
    surveys: [Survey; 2],
    /// The cost of a cut through each place along each axis.
    costs: [[i64; 2]; SLOTS],
}

impl Default for Layout {
    fn default() -> Self {
        let survey = Survey {
            lines: [0; SLOTS],
            taken: [0; SLOTS],
            coordinates: [0; SLOTS],
            crossed: [0; SLOTS],
        };
        Self {
            coordinates: [[0; SLOTS]; 2],
            crossing: [[0; SLOTS]; 2],
            names: [0; SLOTS],
            surveys: [survey.clone(), survey],
            costs: [[0; 2]; SLOTS],
        }
    }
}

/// How many of `lines` come before `line`.
#[inline(always)]
fn place_of(line: u8, lines: u64) -> usize {
    (lines & ((1 << (line % 64)) - 1)).count_ones() as usize
}

/// Removes the lowest line from a set and gives it.
#[inline(always)]
fn take_lowest(lines: &mut u64) -> usize {
    let lowest = lines.trailing_zeros();
    *lines &= lines.wrapping_sub(1);
    lowest as usize
}

impl Layout {
    /// Takes in a net whose points are sorted, and gives the part that is all of it.
    #[inline(always)]
    pub fn load(&mut self, points: &[Point]) -> Part {
        let mut ys = [i32::MAX; SLOTS - 1];
        ys.iter_mut().zip(points).for_each(|(y, point)| *y = point.y);
        let rows = crate::ranking::ranks(&ys, points.len());
        for (column, (point, &row)) in points.iter().zip(&rows).enumerate() {
            (self.coordinates[0][column], self.coordinates[1][usize::from(row)]) =
                (point.x, point.y);
            (self.crossing[0][column], self.crossing[1][usize::from(row)]) = (row, column as u8);
            self.names[column] = column as u32;
        }
        Part { len: points.len(), lines: [(1 << points.len()) - 1; 2] }
    }

    /// Puts `corner` on its lines, which it borrows from pins outside the part at hand. Calling this
    /// again with the same `corner` gives them back.
    pub fn exchange(&mut self, corner: &mut Corner) {
        let [column, row] = corner.lines.map(usize::from);
        std::mem::swap(&mut self.crossing[0][column], &mut corner.crossing[0]);
        std::mem::swap(&mut self.crossing[1][row], &mut corner.crossing[1]);
        std::mem::swap(&mut self.names[column], &mut corner.name);
    }

    /// Writes the grid of a part that fits the table.
    #[inline(always)]
    pub fn write_grid(&mut self, part: Part, grid: &mut Grid) {
        grid.pins = part.len;
        let [mut columns, mut rows] = part.lines;
        for place in 0..EXACT_PINS {
            let (column, row) = (take_lowest(&mut columns), take_lowest(&mut rows));
            grid.lines[0][place] = self.coordinates[0][column];
            grid.lines[1][place] = self.coordinates[1][row];
            grid.names[place] = self.names[column];
            let row = place_of(self.crossing[0][column], part.lines[1]);
            grid.rows[place] = std::hint::select_unpredictable(place < part.len, row, place) as u8;
        }
    }

    /// Lines up a part for [`best_cuts`](Self::best_cuts). If it falls into opposite quadrants of
    /// two pins or more, gives that cut, which loses nothing.
    #[inline(always)]
    pub fn survey(&mut self, part: Part, corner_name: u32) -> Option<Diagonal> {
        let (mut left, mut taken, mut diagonals) = (part.lines, [0_u64; 2], 0_u64);
        for at in 0..part.len.min(MOST_PINS) {
            for (axis, survey) in self.surveys.iter_mut().enumerate() {
                let line = take_lowest(&mut left[axis]);
                taken[axis] |= 1 << (self.crossing[axis][line] % 64);
                (survey.lines[at], survey.taken[at]) = (line as u8, taken[axis]);
                survey.coordinates[at] = self.coordinates[axis][line].into();
            }
            let others = part.lines[1] ^ taken[0];
            let (rising, falling) =
                (others == left[1], others < taken[0] & taken[0].wrapping_neg());
            diagonals = diagonals << 1 | u64::from(rising | falling);
        }
        let right = (diagonals & !3).trailing_zeros() as usize;
        (right < part.len - 1).then(|| self.diagonal(part, part.len - right, corner_name))
    }

    /// The diagonal cut that leaves `count` pins on the left.
    fn diagonal(&self, part: Part, count: usize, name: u32) -> Diagonal {
        let Survey { lines, taken, .. } = &self.surveys[0];
        let left = [part.lines[0] & ((2 << lines[count - 1]) - 1), taken[count - 1]];
        let right = [part.lines[0] ^ left[0], part.lines[1] ^ left[1]];
        let half = |len: usize, own: [u64; 2], other: [u64; 2]| {
            let nearest = |axis: usize| match own[axis] < other[axis] {
                true => other[axis].trailing_zeros() as u8,
                false => other[axis].ilog2() as u8,
            };
            let (column, row) = (nearest(0), nearest(1));
            let corner = Corner { lines: [column, row], crossing: [row, column], name };
            (Part { len: len + 1, lines: [0, 1].map(|a| own[a] | 1 << corner.lines[a]) }, corner)
        };
        let halves = [half(count, left, right), half(part.len - count, right, left)];
        let [a, b] = halves.map(|(_, corner)| {
            Point::from([0, 1].map(|axis| self.coordinates[axis][usize::from(corner.lines[axis])]))
        });
        Diagonal { halves, overlap: a.distance(b) }
    }

    /// Appends the halves of the `count` cuts that score best in the part surveyed last. Both
    /// halves keep the pin that is cut through. It is never an outermost one, so never a corner.
    #[inline(always)]
    pub fn best_cuts(&mut self, part: Part, count: usize, cuts: &mut Vec<[Part; 2]>) {
        let len = part.len.clamp(EXACT_PINS + 1, MOST_PINS);
        let (pull_weight, perimeter_weight) = WEIGHTS[len];
        for (axis, survey) in self.surveys.iter_mut().enumerate() {
            let Survey { coordinates: at, crossed, .. } = survey;
            let pull = pull_weight * (at[len - 2] - at[1]);
            let off_centre = |place: usize| (pull * (2 * place as i64 + 1 - len as i64)).abs();
            let own = perimeter_weight * (at[len - 1] - at[0]) + axis as i64;
            for place in 2..len - 2 {
                let gap = at[place + 1] - at[place - 1];
                self.costs[place][axis] = own + 2 * place as i64 + off_centre(place) - ONE * gap;
                crossed[place] = off_centre(place) + ACROSS_WEIGHT * gap;
            }
            // An outermost pin's wire starts on the next line, so it counts as being there.
            for (first, gap) in [(0, at[2] - at[1]), (len - 2, at[len - 2] - at[len - 3])] {
                crossed[first..first + 2].fill(off_centre(1) + 2 * ACROSS_WEIGHT * gap);
            }
        }

        let margin = ((len + 2).saturating_sub(2 * count) / 4).max(2);
        let mut least = i64::MAX;
        for at in margin..len - margin {
            for (axis, survey) in self.surveys.iter().enumerate() {
                let (other, across) = (1 - axis, part.lines[1 - axis]);
                let spread = |lines: u64| {
                    let line = |bit: u32| i64::from(self.coordinates[other][bit as usize]);
                    line((lines | 1).ilog2()) - line(lines.trailing_zeros())
                };
                let (before, upto) = (survey.taken[at - 1], survey.taken[at]);
                let place = (across & ((upto ^ before) - 1)).count_ones() as usize;
                let spreads = spread(upto) + spread(across ^ before);
                self.costs[at][axis] +=
                    self.surveys[other].crossed[place] + perimeter_weight * spreads;
                least = least.min(self.costs[at][axis]);
            }
        }
        let costs = self.costs[margin..len - margin].as_flattened();
        cuts.push(self.split(part, least as usize % 128));
        for _ in 1..count.min(costs.len()) {
            // The costs already taken wrap round to the top.
            let above = costs.iter().map(|cost| (cost - least - 1) as u64);
            least += 1 + above.fold(u64::MAX, u64::min) as i64;
            cuts.push(self.split(part, least as usize % 128));
        }
    }

    #[inline(always)]
    fn split(&self, part: Part, cut: usize) -> [Part; 2] {
        let (at, axis) = (cut / 2, cut % 2);
        let Survey { lines, taken, .. } = &self.surveys[axis];
        let before = (1 << lines[at]) - 1;
        let low = [part.lines[axis] & (2 * before + 1), taken[at]];
        let high = [part.lines[axis] & !before, part.lines[1 - axis] ^ taken[at - 1]];
        let half = |len, [along, across]: [u64; 2]| {
            let lines =
                std::hint::select_unpredictable(axis == 0, [along, across], [across, along]);
            Part { len, lines }
        };
        [half(at + 1, low), half(part.len - at, high)]
    }
}
