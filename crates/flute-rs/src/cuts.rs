//! Where to cut a part of a net, and the halves that result.

use rsmt_geom::Point;

use crate::EXACT_PINS;
use crate::table::Grid;

/// The most pins that net breaking takes.
pub(crate) const MOST_PINS: usize = 63;

/// One spare slot lets a loop write first and decide afterwards whether to keep the entry.
const SLOTS: usize = MOST_PINS + 1;

/// Some of the [`Sites`], sorted by x and sorted by y.
#[derive(Clone, Copy)]
pub(crate) struct Part {
    len: usize,
    order: [[u8; SLOTS]; 2],
}

/// For each axis and each place in its order, that site's place along the other axis.
pub(crate) type Ranks = [[u8; SLOTS]; 2];

/// A cut through the site at `place` along `axis`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cut {
    axis: usize,
    place: usize,
}

/// The pins of a net and the corners that diagonal cuts add, named by a byte.
#[derive(Clone, Debug)]
pub(crate) struct Sites {
    coordinates: [[i32; 256]; 2],
    places: [u8; 256],
}

impl Default for Sites {
    fn default() -> Self {
        Self { coordinates: [[0; 256]; 2], places: [0; 256] }
    }
}

impl Part {
    const EMPTY: Self = Self { len: 0, order: [[0; SLOTS]; 2] };

    pub fn len(&self) -> usize {
        self.len
    }

    /// The two halves, which both keep the site that is cut through.
    pub fn split(&self, ranks: &Ranks, Cut { axis, place }: Cut) -> [Self; 2] {
        let [mut low, mut high] = [*self, Self::EMPTY];
        high.order[axis][..self.len - place].copy_from_slice(&self.order[axis][place..self.len]);
        let (across, mut lows, mut highs) = (1 - axis, 0, 0);
        for (&site, &rank) in self.order[across][..self.len].iter().zip(&ranks[across]) {
            low.order[across][lows % SLOTS] = site;
            high.order[across][highs % SLOTS] = site;
            lows += usize::from(usize::from(rank) <= place);
            highs += usize::from(usize::from(rank) >= place);
        }
        (low.len, high.len) = (lows, highs);
        [low, high]
    }
}

impl Sites {
    /// Takes in a net whose points are sorted, and gives the part that is all of it.
    pub fn load(&mut self, points: &[Point]) -> Part {
        let mut whole = Part { len: points.len(), ..Part::EMPTY };
        for (site, point) in points.iter().enumerate() {
            (self.coordinates[0][site], self.coordinates[1][site]) = (point.x, point.y);
        }
        let ys = &self.coordinates[1][..points.len()];
        let mut keys = [0; SLOTS];
        for (site, &y) in ys.iter().enumerate() {
            keys[site] = i64::from(y) << 8 | site as i64;
        }
        keys[..ys.len()].sort_unstable();
        for (place, key) in keys[..ys.len()].iter().enumerate() {
            (whole.order[0][place], whole.order[1][place]) = (place as u8, *key as u8);
        }
        whole
    }

    /// The grid of a part that fits the table.
    #[inline]
    pub fn grid(&mut self, part: &Part) -> Grid {
        let mut grid = Grid { pins: part.len, ..Grid::default() };
        // Loops of a fixed length are quicker. Going backwards, the real entries win.
        for row in (0..EXACT_PINS).rev() {
            let site = usize::from(part.order[1][row]);
            self.places[site] = row as u8;
            grid.lines[1][row] = self.coordinates[1][site];
        }
        for column in 0..EXACT_PINS {
            let site = usize::from(part.order[0][column]);
            grid.lines[0][column] = self.coordinates[0][site];
            grid.rows[column] = self.places[site];
            grid.names[column] = site as u32;
        }
        grid
    }

    pub fn ranks(&mut self, part: &Part) -> Ranks {
        let mut ranks = [[0; SLOTS]; 2];
        for (&site, row) in part.order[1][..part.len].iter().zip(0..) {
            self.places[usize::from(site)] = row;
        }
        for (column, &site) in part.order[0][..part.len].iter().enumerate() {
            let row = self.places[usize::from(site)];
            ranks[0][column] = row;
            ranks[1][usize::from(row) % SLOTS] = column as u8;
        }
        ranks
    }

    /// If the part falls into two opposite quadrants of two sites or more, cuts it at their
    /// common corner, which becomes the site `corner`. That loses nothing.
    pub fn split_diagonally(
        &mut self,
        part: &Part,
        ranks: &Ranks,
        corner: u8,
    ) -> Option<[Part; 2]> {
        let (len, rows) = (part.len, &ranks[0]);
        let rising = rows[0] < rows[len - 1];
        let height = |column: usize| {
            usize::from(if rising { rows[column] } else { len as u8 - 1 - rows[column] })
        };
        let mut highest = height(0);
        let left = 1
            + (1..len - 2).find(|&column| {
                highest = highest.max(height(column));
                highest == column
            })?;
        let mut halves =
            [Part { len: left + 1, ..Part::EMPTY }, Part { len: len - left + 1, ..Part::EMPTY }];
        for (axis, mirrored) in [(0, false), (1, !rising)] {
            let (before, after) =
                part.order[axis][..len].split_at(if mirrored { len - left } else { left });
            let coordinates = &mut self.coordinates[axis];
            coordinates[usize::from(corner)] = coordinates[usize::from(after[0])];
            let low = &mut halves[usize::from(mirrored)].order[axis];
            low[..before.len()].copy_from_slice(before);
            low[before.len()] = corner;
            let high = &mut halves[usize::from(!mirrored)].order[axis];
            high[0] = corner;
            high[1..=after.len()].copy_from_slice(after);
        }
        Some(halves)
    }

    /// Appends the `count` cuts that score best. None goes through an outermost site, so none
    /// goes through a corner.
    pub fn best_cuts(&self, part: &Part, ranks: &Ranks, count: usize, cuts: &mut Vec<Cut>) {
        let len = part.len.min(MOST_PINS);
        // Measured from the part's own corner, so that moving a net does not change its tree.
        let mut lines = [[0.0_f32; SLOTS]; 2];
        for (axis, lines) in lines.iter_mut().enumerate() {
            let at = |place: usize| self.coordinates[axis][usize::from(part.order[axis][place])];
            for (place, line) in lines[..len].iter_mut().enumerate() {
                *line = (i64::from(at(place)) - i64::from(at(0))) as f32;
            }
        }
        let n = len as f32;
        let pull = lines.each_ref().map(|l| (l[len - 2] - l[1]) * (7.4 / ((n + 10.0) * (n - 3.0))));
        let off_centre = |place: usize| (place as i32 * 2 - len as i32 + 1).abs() as f32 * 0.5;
        let perimeter_weight = 4.8 / (n - 1.0);
        let margin = ((len + 2).saturating_sub(2 * count) / 4).max(2);

        let mut scores = [0; 2 * SLOTS];
        let mut scored = 0;
        for axis in 0..2 {
            let (along, across, ranks) = (&lines[axis], &lines[1 - axis], &ranks[axis]);
            let line = |rank: u8| across[usize::from(rank) % SLOTS];
            let mut upper_spans = [0.0; SLOTS];
            let (mut low, mut high) = (u8::MAX, 0);
            for place in (margin..len).rev() {
                (low, high) = (low.min(ranks[place]), high.max(ranks[place]));
                upper_spans[place] = line(high) - line(low);
            }
            let (mut low, mut high) =
                ranks[..margin].iter().fold((u8::MAX, 0), |(l, h), &r| (l.min(r), h.max(r)));
            for place in margin..len - margin {
                (low, high) = (low.min(ranks[place]), high.max(ranks[place]));
                let rank = ranks[place];
                // An outermost site's wire starts on the next line, so it counts as being there.
                let inner = rank.max(1).min(len as u8 - 2);
                let (below, above) = ((inner - 1).max(1), (inner + 1).min(len as u8 - 2));
                let across_weight = [0.6, 0.3][usize::from(above - below) / 2 % 2];
                let half_perimeters = along[len - 1] + line(high) - line(low) + upper_spans[place];
                let score = along[place + 1]
                    - along[place - 1]
                    - across_weight * (line(above) - line(below))
                    - (pull[axis] * off_centre(place) + pull[1 - axis] * off_centre(inner.into()))
                    - perimeter_weight * half_perimeters;
                // As an integer of the same order, with the cut in place of the last digits.
                let bits = score.to_bits() as i32;
                let ordered = bits ^ (bits >> 31 & i32::MAX);
                scores[scored % (2 * SLOTS)] =
                    ordered & -(2 * SLOTS as i32) | (axis * SLOTS + place) as i32;
                scored += 1;
            }
        }
        let mut ceiling = i32::MAX;
        for _ in 0..count.min(scored) {
            let below = scores[..scored].iter().map(|&s| if s < ceiling { s } else { i32::MIN });
            ceiling = below.fold(i32::MIN, i32::max);
            cuts.push(Cut { axis: ceiling as usize / SLOTS % 2, place: ceiling as usize % SLOTS });
        }
    }
}
