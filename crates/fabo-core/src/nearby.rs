//! Finds the edges that the subtrees of a cluster could hang from, eight at a time.

use rsmt_engine::vector::{Block, LANES};
use rsmt_engine::{Draft, Node, kernel};
use rsmt_geom::{Length, NodeId, Point, Rect};

/// Scaled lengths stay below this, so that sums of a few fit an `i32`.
const RANGE: Length = 1 << 28;

/// A draft's edges in 32 bits, by rank. A very long one is scaled down, so this only proposes.
#[derive(Debug, Default)]
pub(crate) struct Nearby {
    origin: Point,
    shift: u32,
    blocks: Vec<Edges>,
    found: Vec<u32>,
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
struct Edges {
    low: [Block; 2],
    high: [Block; 2],
    upper: [Block; 2],
    /// Of the upper end.
    depth: Block,
}

/// What an edge must meet.
#[derive(Default)]
struct Query {
    corners: [[i32; 2]; 2],
    room: i32,
    /// The first rank that is barred, and the one after the last.
    ranks: [i32; 2],
    /// Places, each with the greatest depth that it may have.
    tops: [([i32; 2], i32); 4],
}

impl Nearby {
    pub fn load(&mut self, draft: &Draft) {
        self.origin = draft.root();
        self.shift = Length::BITS - (draft.length / RANGE).leading_zeros();
        self.blocks.clear();
        // The lanes that are left over are too deep for any subtree.
        let absent = Edges { depth: [2 * RANGE as i32; LANES], ..Edges::default() };
        self.blocks.resize(draft.nodes.len().div_ceil(LANES), absent);
        for (id, node) in draft.iter() {
            let upper = &draft[draft.wire(id)[0]];
            let (a, b) = (self.scale(upper.point), self.scale(node.point));
            let (edges, lane) =
                (&mut self.blocks[node.rank as usize / LANES], node.rank as usize % LANES);
            for axis in 0..2 {
                edges.low[axis][lane] = a[axis].min(b[axis]);
                edges.high[axis][lane] = a[axis].max(b[axis]);
                edges.upper[axis][lane] = a[axis];
            }
            edges.depth[lane] = (upper.depth >> self.shift) as i32;
        }
    }

    fn scale(&self, point: Point) -> [i32; 2] {
        let scale = |v, origin| ((Length::from(v) - Length::from(origin)) >> self.shift) as i32;
        [scale(point.x, self.origin.x), scale(point.y, self.origin.y)]
    }

    /// The nodes below the edges, outside the subtree of `barred`, that are nearer than `room` to
    /// the box `around`, and from whose upper end each of up to four `tops` is within its limit.
    pub fn edges<'a>(
        &'a mut self,
        draft: &'a Draft,
        barred: &Node,
        (around, room): (Rect, Length),
        tops: impl ExactSizeIterator<Item = (Point, Length)>,
    ) -> impl Iterator<Item = NodeId> + 'a {
        let (count, scale) =
            (tops.len(), |length: Length| (length >> self.shift).min(RANGE) as i32);
        let mut query = Query {
            corners: [self.scale(around.low), self.scale(around.high)],
            room: scale(room),
            ranks: [barred.rank as i32, (barred.rank + barred.size) as i32],
            ..Query::default()
        };
        for (slot, (at, limit)) in query.tops.iter_mut().zip(tops) {
            *slot = (self.scale(at), scale(limit));
        }
        self.found.clear();
        scan(&self.blocks, &query, count, &mut self.found);
        self.found.iter().map(|&rank| draft.order[rank as usize])
    }
}

kernel! {
    fn scan(blocks: &[Edges], query: &Query, tops: usize, found: &mut Vec<u32>) {
        let (zero, [low, high]) = (Lanes::splat(0), query.corners);
        for (edges, first) in blocks.iter().zip((0..).step_by(LANES)) {
            let gap = |axis: usize| {
                let beyond = Lanes::load(&edges.low[axis]).sub(Lanes::splat(high[axis]));
                beyond.max(Lanes::splat(low[axis]).sub(Lanes::load(&edges.high[axis]))).max(zero)
            };
            let ranks = Lanes::numbers(first);
            let is_inside = Lanes::splat(query.ranks[1]).gt(ranks).unless(Lanes::splat(query.ranks[0]).gt(ranks));
            let mut fits = Lanes::splat(query.room).gt(gap(0).add(gap(1))).unless(is_inside);
            for &(at, limit) in &query.tops[..tops] {
                let way = |axis: usize| Lanes::load(&edges.upper[axis]).apart(Lanes::splat(at[axis]));
                fits = fits.unless(way(0).add(way(1)).add(Lanes::load(&edges.depth)).gt(Lanes::splat(limit)));
            }
            let mut lanes = fits.signs();
            while lanes != 0 {
                found.push(first as u32 + lanes.trailing_zeros());
                lanes &= lanes - 1;
            }
        }
    }
}
