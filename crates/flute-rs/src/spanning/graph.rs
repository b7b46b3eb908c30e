//! Each point's nearest neighbours by octant. Their edges hold a minimum spanning tree.

use rsmt_geom::Point;

use crate::topology::NONE;

/// Sort keys hold a quantity of 33 bits above an index of this many.
pub(super) const INDEX_BITS: u32 = 31;
pub(super) const INDEX_MASK: u64 = (1 << INDEX_BITS) - 1;

/// An order of the points, and whether it is read backwards.
type Direction = (usize, bool);

const EAST: Direction = (0, false);
const NORTH: Direction = (1, false);
const NORTH_EAST: Direction = (2, false);
const SOUTH_EAST: Direction = (3, false);

const fn opposite((order, backwards): Direction) -> Direction {
    (order, !backwards)
}

/// The eastern octants, clockwise. Each holds the points that lie farther along its first two
/// directions, and in it the distance grows along the third.
const OCTANTS: [[Direction; 3]; 4] = [
    [EAST, opposite(SOUTH_EAST), NORTH_EAST],
    [SOUTH_EAST, NORTH, NORTH_EAST],
    [NORTH_EAST, opposite(NORTH), SOUTH_EAST],
    [EAST, opposite(NORTH_EAST), SOUTH_EAST],
];

#[derive(Clone, Debug, Default)]
pub(super) struct Graph {
    /// For each point, the nearest one in each eastern octant, or [`NONE`].
    pub nearest: Vec<[u32; 4]>,
    orders: [Vec<u32>; 4],
    ranks: Vec<[u32; 4]>,
    keys: Vec<u64>,
    /// A Fenwick tree of prefix minima.
    minima: Vec<u32>,
}

impl Graph {
    /// Finds the neighbours of `points`, which are sorted and distinct, in n log n.
    pub fn build(&mut self, points: &[Point]) {
        self.sort(points);
        let Self { nearest, orders, ranks, minima, .. } = self;
        let count = points.len();
        nearest.resize(count, [NONE; 4]);
        for (octant, [sweep, side, distance]) in OCTANTS.into_iter().enumerate() {
            minima.clear();
            minima.resize(count + 1, NONE);
            for &point in orders[sweep.0].iter().rev() {
                let ranks = ranks[point as usize];
                let rank = ranks[side.0] as usize;
                let slot = if side.1 { rank + 1 } else { count - rank };
                let (mut least, mut at) = (NONE, slot);
                while at > 0 {
                    least = least.min(minima[at]);
                    at &= at - 1;
                }
                let found = orders[distance.0].get(least as usize);
                nearest[point as usize][octant] = found.copied().unwrap_or(NONE);
                let mut at = slot;
                while at <= count {
                    minima[at] = minima[at].min(ranks[distance.0]);
                    at += at & at.wrapping_neg();
                }
            }
        }
    }

    /// Orders the points along each direction. Ties go as if it were turned a little
    /// anticlockwise, which gives every octant exactly one of its two borders.
    fn sort(&mut self, points: &[Point]) {
        self.ranks.resize(points.len(), [0; 4]);
        let directions = [(1, 0, 0), (0, 1, INDEX_MASK), (1, 1, INDEX_MASK), (1, -1, 0)];
        for (direction, (dx, dy, tie_flip)) in directions.into_iter().enumerate() {
            self.keys.clear();
            self.keys.extend(points.iter().zip(0..).map(|(point, index)| {
                let along = dx * i64::from(point.x) + dy * i64::from(point.y) + (1 << 32);
                (along as u64) << INDEX_BITS | index ^ tie_flip
            }));
            self.keys.sort_unstable();
            let order = &mut self.orders[direction];
            order.clear();
            order.extend(self.keys.iter().map(|key| (key & INDEX_MASK ^ tie_flip) as u32));
            for (&point, rank) in order.iter().zip(0..) {
                self.ranks[point as usize][direction] = rank;
            }
        }
    }
}
