//! The nearest-edge scan. On a few hundred edges, eight nodes at a time, it beats a spatial index.

use std::hint::select_unpredictable;

use rsmt_geom::{Length, NodeId};

use crate::vector::{Block, LANES};
use crate::{Draft, kernel};

/// Scaled depths stay below this, so that sums of a few distances fit an `i32`.
const RANGE: Length = 1 << 27;
/// By this much scaling may misstate a path: a unit each for a depth and two coordinates.
const ROUNDING: Length = 3;

/// A copy of a draft in 32 bits, in depth-first order.
///
/// It is exact unless lengths pass 2²⁷ and get scaled down. So it only proposes: the caller
/// checks a proposal in full precision.
#[derive(Debug, Default)]
pub struct EdgeScan {
    /// The lists keep the length of the largest draft so far, which saves clearing them.
    edges: Vec<Edge>,
    probes: Vec<Probes>,
    /// The distances from the probes at hand to each node.
    distances: Vec<Aligned>,
    /// The gain, inverted, above the ranks of the node and of the edge.
    moves: Vec<u64>,
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
struct Aligned(Block);

/// The wire above a node.
#[derive(Clone, Copy, Debug, Default)]
struct Edge {
    lower: [i32; 2],
    /// The rank of the upper end, and its depth.
    upper: u32,
    depth: i32,
    length: i32,
}

/// Subtrees in search of an edge to hang from.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
struct Probes {
    at: [Block; 2],
    size: Block,
    limit: Block,
    /// Only edges nearer than this count.
    within: Block,
    /// For cancelling, the box that an edge must meet.
    low: [Block; 2],
    high: [Block; 2],
}

impl EdgeScan {
    /// Each node that can hang from a nearer edge within its `limit`, with the node below the
    /// nearest such edge, the greatest gain first. For cancelling, it must not get deeper, and the
    /// two edges' boxes must meet.
    pub fn nearer_edges(
        &mut self,
        draft: &Draft,
        is_cancelling: bool,
        moves: &mut Vec<[NodeId; 2]>,
    ) {
        let (count, blocks) = (draft.nodes.len(), draft.nodes.len().div_ceil(LANES));
        assert!(count <= 1 << u16::BITS, "large drafts are scanned in windows");
        if self.probes.len() < blocks {
            self.probes.resize(blocks, Probes::default());
            self.edges.resize(blocks * LANES, Edge::default());
            self.distances.resize(blocks * LANES, Aligned::default());
            self.moves.resize(blocks * LANES, 0);
        }
        if draft.length < RANGE {
            self.load(draft, is_cancelling, 0);
        } else {
            // No node is farther from the root than it is deep.
            let deepest = draft.nodes.iter().map(|node| node.depth).max().unwrap_or(0);
            self.load(draft, is_cancelling, Length::BITS - (deepest / RANGE).leading_zeros());
        }
        let (edges, probes) = (&self.edges[..count], &self.probes[..blocks]);
        let found = scan(edges, probes, is_cancelling, &mut self.distances, &mut self.moves);
        self.moves[..found].sort_unstable();
        let node = |rank: u64| draft.order[usize::from(rank as u16)];
        moves.clear();
        moves.extend(self.moves[..found].iter().map(|&key| [node(key >> u16::BITS), node(key)]));
    }

    #[inline(always)]
    fn load(&mut self, draft: &Draft, is_cancelling: bool, shift: u32) {
        let (origin, rounding) = (draft.root(), if shift == 0 { 0 } else { ROUNDING });
        let scale = |v, origin| ((Length::from(v) - Length::from(origin)) >> shift) as i32;
        self.probes[(draft.nodes.len() - 1) / LANES].within = [0; LANES];
        for node in &draft.nodes {
            let rank = node.rank as usize;
            let lower = [scale(node.point.x, origin.x), scale(node.point.y, origin.y)];
            let length = select_unpredictable(node.frozen, 0, node.length);
            self.edges[rank] = Edge {
                lower,
                upper: select_unpredictable(node.frozen, node.rank, draft[node.parent].rank),
                depth: ((node.depth - length) >> shift) as i32,
                length: ((length >> shift) - rounding) as i32,
            };
            let (probes, lane) = (&mut self.probes[rank / LANES], rank % LANES);
            [probes.at[0][lane], probes.at[1][lane]] = lower;
            probes.size[lane] = node.size as i32;
            let limit = if is_cancelling { node.depth } else { node.limit };
            probes.limit[lane] = ((limit >> shift) + rounding).clamp(-1, 4 * RANGE) as i32;
            probes.within[lane] = (length >> shift) as i32;
            if is_cancelling {
                let upper = draft[node.parent].point;
                let upper = [scale(upper.x, origin.x), scale(upper.y, origin.y)];
                // A subtree with no slack gains nothing by waiting for substitution: any edge will do.
                let margin = if node.limit > node.depth { 0 } else { 2 * RANGE as i32 };
                for axis in 0..2 {
                    probes.low[axis][lane] = lower[axis].min(upper[axis]) - margin;
                    probes.high[axis][lane] = lower[axis].max(upper[axis]) + margin;
                }
            }
        }
    }
}

kernel! {
    /// Fills `moves`, and gives their number.
    fn scan(
        edges: &[Edge],
        all: &[Probes],
        is_cancelling: bool,
        distances: &mut [Aligned],
        moves: &mut [u64],
    ) -> usize {
        let (distances, mut count) = (&mut distances[..edges.len()], 0);
        for (probes, first) in all.iter().zip((0..).step_by(LANES)) {
            let (x, y) = (Lanes::load(&probes.at[0]), Lanes::load(&probes.at[1]));
            // An edge is in a subtree if its rank less the top's is below the size, unsigned.
            let start = Lanes::splat(i32::MAX).sub(Lanes::numbers(first));
            let inside = Lanes::load(&probes.size).add(Lanes::splat(i32::MIN));
            // The detour through a point is twice its distance from the edge's box.
            let within = Lanes::load(&probes.within).add(Lanes::load(&probes.within));
            let (limit, mut least) = (Lanes::load(&probes.limit), within);
            let (one, mut number, mut found) = (Lanes::splat(1), Lanes::splat(0), Lanes::splat(0));
            for (rank, edge) in edges.iter().enumerate() {
                let [lower_x, lower_y] = edge.lower;
                let to_lower = x.apart(Lanes::splat(lower_x)).add(y.apart(Lanes::splat(lower_y)));
                distances[rank].0 = to_lower.block();
                let to_upper = Lanes::load(&distances[edge.upper as usize].0);
                number = number.add(one);
                let is_too_deep = to_upper.add(Lanes::splat(edge.depth)).gt(limit);
                let mut barred = is_too_deep.or(inside.gt(number.add(start)));
                if is_cancelling {
                    for axis in 0..2 {
                        let (a, b) = (edge.lower[axis], edges[edge.upper as usize].lower[axis]);
                        barred = barred.or(Lanes::load(&probes.low[axis]).gt(Lanes::splat(a.max(b))));
                        barred = barred.or(Lanes::splat(a.min(b)).gt(Lanes::load(&probes.high[axis])));
                    }
                }
                let (detour, before) = (to_upper.add(to_lower).sub(Lanes::splat(edge.length)), least);
                least = least.min_unsigned(detour.or(barred));
                found = found.max(number.unless(before.eq(least)));
            }
            let results = within.sub(least).block().into_iter().zip(found.block());
            for ((gain, found), rank) in results.zip(first as u64..) {
                let edge = u64::from((found - 1) as u16);
                moves[count] = u64::from(!gain as u32) << u32::BITS | rank << u16::BITS | edge;
                count += usize::from(found != 0);
            }
        }
        count
    }
}
