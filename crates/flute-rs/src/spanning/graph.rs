//! Each point's nearest neighbours by octant. Their edges hold a minimum spanning tree.

use rsmt_engine::vector::accelerated;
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
    /// For each point in the order of a sweep, its place sideways and its rank by distance.
    sweep: Vec<[u32; 2]>,
    minima: PrefixMinima,
}

/// Minima over prefixes, in a tree with eight children to a node. Unlike in a Fenwick tree, every
/// call takes the same steps, and they fill a vector register.
#[derive(Clone, Debug, Default)]
struct PrefixMinima {
    /// For each child of a node, the least value under the children before it.
    nodes: Vec<[u32; 8]>,
    /// The first node of each level, from the bottom.
    levels: Vec<usize>,
}

impl PrefixMinima {
    fn reset(&mut self, mut places: usize) {
        self.nodes.clear();
        self.levels.clear();
        while places > 1 {
            places = places.div_ceil(8);
            self.levels.push(self.nodes.len());
            self.nodes.resize(self.nodes.len() + places, [NONE; 8]);
        }
    }

    /// Enters `value` at `place`, and gives the least value entered at any earlier place.
    #[inline(always)]
    fn enter(&mut self, mut place: usize, value: u32) -> u32 {
        const SPARED: [u32; 15] =
            [NONE, NONE, NONE, NONE, NONE, NONE, NONE, NONE, 0, 0, 0, 0, 0, 0, 0];
        let mut least = NONE;
        for first in &self.levels {
            let (node, child) = (&mut self.nodes[first + place / 8], place % 8);
            least = least.min(node[child]);
            for (slot, spared) in node.iter_mut().zip(&SPARED[7 - child..][..8]) {
                *slot = (*slot).min(value | spared);
            }
            place /= 8;
        }
        least
    }
}

impl Graph {
    /// Finds the neighbours of `points`, which are sorted and distinct, in n log n.
    pub fn build(&mut self, points: &[Point]) {
        self.sort(points);
        let Self { nearest, orders, ranks, sweep, minima, .. } = self;
        let last = points.len() as u32 - 1;
        nearest.resize(points.len(), [NONE; 4]);
        for (octant, [ahead, side, distance]) in OCTANTS.into_iter().enumerate() {
            // Scattered reads and writes get loops of their own, where their waits overlap.
            let order = &orders[ahead.0];
            sweep.clear();
            sweep.extend(order.iter().map(|&point| {
                let ranks = ranks[point as usize];
                [if side.1 { ranks[side.0] } else { last - ranks[side.0] }, ranks[distance.0]]
            }));
            minima.reset(points.len());
            accelerated(
                #[inline(always)]
                || {
                    for [place, rank] in sweep.iter_mut().rev() {
                        *rank = minima.enter(*place as usize, *rank);
                    }
                },
            );
            for (&point, &[_, least]) in order.iter().zip(&*sweep) {
                let found = orders[distance.0].get(least as usize);
                nearest[point as usize][octant] = found.copied().unwrap_or(NONE);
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
