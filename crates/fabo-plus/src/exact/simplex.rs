//! A small dense dual simplex that takes new rows and columns as it goes.
//!
//! Its floats only suggest prices and places. What is proved from them is worked out in integers.

/// Entries smaller than this are rounding errors.
const TINY: f64 = 1e-9;

/// A variable this little below zero counts as feasible. Values are database units.
const TOLERANCE: f64 = 1e-3;

/// How many variables can be named.
pub(super) const VARIABLES: usize = 600;

/// The name of the residual of an equation, until it is pivoted out.
const RESIDUAL: usize = VARIABLES - 1;

#[derive(Clone, Copy, Debug)]
enum Place {
    Row(u16),
    Column(u16),
}

/// A minimisation over variables that are at least 0, in dictionary form: each row gives a basic
/// variable as a constant (column 0) plus multiples of the others. Row 0 is the objective, and its
/// multiples are never negative, so its constant is always a lower bound.
#[derive(Clone, Debug)]
pub(super) struct Simplex {
    cells: Vec<f64>,
    /// The room in a row, a multiple of 4. What lies beyond the last column is zero.
    stride: usize,
    basic: Vec<u16>,
    others: Vec<u16>,
    places: [Place; VARIABLES],
}

impl Default for Simplex {
    fn default() -> Self {
        let (basic, others) = (vec![0], vec![0]);
        Self { cells: vec![0.0; 4], stride: 4, basic, others, places: [Place::Row(0); VARIABLES] }
    }
}

#[inline(always)]
fn add_multiple(row: &mut [f64], factor: f64, other: &[f64]) {
    for (row, other) in row.as_chunks_mut::<4>().0.iter_mut().zip(other.as_chunks::<4>().0) {
        // The barrier makes the compiler vectorize across the lanes: rows are short.
        let other = *std::hint::black_box(other);
        for lane in 0..4 {
            row[lane] += factor * other[lane];
        }
    }
}

impl Simplex {
    /// Becomes a copy of `source` with room for `more` columns.
    #[inline(always)]
    pub fn copy(&mut self, source: &Self, more: usize) {
        self.stride = (source.others.len() + more).next_multiple_of(4).max(source.stride);
        self.cells.clear();
        for row in source.cells.chunks_exact(source.stride) {
            self.cells.extend_from_slice(row);
            self.cells.resize(self.cells.len() + self.stride - source.stride, 0.0);
        }
        self.basic.clone_from(&source.basic);
        self.others.clone_from(&source.others);
        self.places = source.places;
    }

    /// Adds a variable that is in no row yet.
    #[inline(always)]
    pub fn add_variable(&mut self, variable: usize, cost: f64) {
        self.places[variable] = Place::Column(self.others.len() as u16);
        self.cells[self.others.len()] = cost;
        self.others.push(variable as u16);
    }

    /// Replaces `old` by `old + new` in the objective and in every constraint so far.
    #[inline(always)]
    pub fn split_variable(&mut self, old: usize, new: usize) {
        let column = self.others.len();
        self.add_variable(new, 0.0);
        match self.places[old] {
            Place::Row(row) => self.cells[usize::from(row) * self.stride + column] = -1.0,
            Place::Column(from) => {
                let rows = self.cells.chunks_exact_mut(self.stride);
                rows.for_each(|row| row[column] = row[usize::from(from)]);
            }
        }
    }

    /// Requires `constant` plus the `terms` to be at least 0, and names that sum `slack`.
    #[inline(always)]
    pub fn add_inequality(
        &mut self,
        slack: usize,
        constant: f64,
        terms: impl Iterator<Item = (usize, f64)>,
    ) {
        let start = self.cells.len();
        self.cells.resize(start + self.stride, 0.0);
        let (earlier, new) = self.cells.split_at_mut(start);
        new[0] = constant;
        for (variable, factor) in terms {
            match self.places[variable] {
                Place::Row(row) => {
                    add_multiple(new, factor, &earlier[usize::from(row) * self.stride..])
                }
                Place::Column(column) => new[usize::from(column)] += factor,
            }
        }
        self.places[slack] = Place::Row(self.basic.len() as u16);
        self.basic.push(slack as u16);
    }

    /// Requires `constant` plus the `terms` to be 0. They must include a new variable of each sign.
    #[inline(always)]
    pub fn add_equation(&mut self, constant: f64, terms: impl Iterator<Item = (usize, f64)>) {
        self.add_inequality(RESIDUAL, constant, terms);
        let row = self.basic.len() - 1;
        let sign = if self.cells[row * self.stride] < 0.0 { 1.0 } else { -1.0 };
        let column = self.entering(row, sign).expect("a new variable can take up the residual");
        self.pivot(row, column);
        let last = self.others.len() - 1;
        for row in self.cells.chunks_exact_mut(self.stride) {
            row[column] = row[last];
            row[last] = 0.0;
        }
        self.places[usize::from(self.others[last])] = Place::Column(column as u16);
        self.others.swap_remove(column);
    }

    /// Pivots until the optimum, or until the objective is above `cutoff`. The number of pivots
    /// is limited, in case they cycle.
    #[inline(always)]
    pub fn solve(&mut self, cutoff: f64) {
        for _ in 0..8 * self.basic.len() {
            let (mut row, mut lowest) = (0, -TOLERANCE);
            for (index, cells) in self.cells.chunks_exact(self.stride).enumerate().skip(1) {
                if cells[0] < lowest {
                    (row, lowest) = (index, cells[0]);
                }
            }
            if row == 0 || self.cells[0] > cutoff {
                return;
            }
            let Some(column) = self.entering(row, 1.0) else { return };
            self.pivot(row, column);
        }
    }

    /// The cheapest column with which to move `row` in the direction of `sign`.
    #[inline(always)]
    fn entering(&self, row: usize, sign: f64) -> Option<usize> {
        let columns = self.others.len();
        let (costs, entries) =
            (&self.cells[..columns], &self.cells[row * self.stride..][..columns]);
        let (mut useful, mut count) = ([0_u16; 512], 0);
        for (column, entry) in entries.iter().enumerate().skip(1) {
            useful[count % 512] = column as u16;
            count += usize::from(sign * entry > 100.0 * TINY);
        }
        // Of equal ratios, that with the larger pivot comes out a little less.
        let ratio = |column: usize| (costs[column] + TINY) / (sign * entries[column]);
        let ratios = useful[..count].iter().map(|&column| (ratio(column.into()), column.into()));
        ratios.reduce(|a, b| if b.0 < a.0 { b } else { a }).map(|(_, column)| column)
    }

    #[inline(always)]
    fn pivot(&mut self, row: usize, column: usize) {
        let (above, rest) = self.cells.split_at_mut(row * self.stride);
        let (own, below) = rest.split_at_mut(self.stride);
        let scale = -1.0 / std::mem::replace(&mut own[column], -1.0);
        own.iter_mut().for_each(|cell| *cell *= scale);
        for rows in [above, below] {
            for other in rows.chunks_exact_mut(self.stride) {
                let factor = std::mem::take(&mut other[column]);
                if factor.abs() > TINY {
                    add_multiple(other, factor, own);
                }
            }
        }
        std::mem::swap(&mut self.basic[row], &mut self.others[column]);
        self.places[usize::from(self.basic[row])] = Place::Row(row as u16);
        self.places[usize::from(self.others[column])] = Place::Column(column as u16);
    }

    pub fn value(&self, variable: usize) -> f64 {
        match self.places[variable] {
            Place::Row(row) => self.cells[usize::from(row) * self.stride],
            Place::Column(_) => 0.0,
        }
    }

    /// The multiplier of the inequality with this `slack`.
    pub fn price(&self, slack: usize) -> f64 {
        match self.places[slack] {
            Place::Row(_) => 0.0,
            Place::Column(column) => self.cells[usize::from(column)],
        }
    }
}
