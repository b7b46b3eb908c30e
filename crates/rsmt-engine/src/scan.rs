//! The nearest-edge scan. On a few hundred edges, eight nodes at a time, it beats a spatial index.

use rsmt_geom::{Length, NodeId, Point};

use crate::vector::{Block, LANES};
use crate::{Draft, kernel};

/// Scaled lengths stay below this, so that sums of a few fit an `i32`.
const RANGE: Length = 1 << 28;
/// By this much scaling may overstate a path: a unit each for a depth and two coordinates.
const ROUNDING: Length = 3;

/// A copy of a draft in 32 bits.
///
/// It is exact unless lengths pass 2²⁷ and get scaled down. So it only proposes: the caller
/// checks a proposal in full precision.
#[derive(Debug, Default)]
pub struct EdgeScan {
    edges: Vec<Edge>,
    probes: Vec<Probes>,
}

#[derive(Clone, Copy, Debug)]
struct Edge {
    upper: [i32; 2],
    low: [i32; 2],
    high: [i32; 2],
    length: i32,
    /// Of the upper end.
    depth: i32,
    /// Of the lower end.
    rank: i32,
}

/// Subtrees in search of an edge to hang from.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(32))]
struct Probes {
    at: [Block; 2],
    /// The box that an edge must meet, for cancelling.
    low: [Block; 2],
    high: [Block; 2],
    /// The ranks just before and just after the subtree's own.
    around: [Block; 2],
    limit: Block,
    /// Only edges nearer than this count.
    within: Block,
    /// The result: one more than the node below the nearest edge, or 0.
    found: Block,
}

impl EdgeScan {
    /// Each node that can hang from a nearer edge within its `limit`, with the node below the
    /// nearest such edge. For cancelling, it must not get deeper, and the two edges' boxes must meet.
    pub fn nearer_edges(
        &mut self,
        draft: &Draft,
        is_cancelling: bool,
    ) -> impl Iterator<Item = (NodeId, NodeId)> + '_ {
        // No node is farther from the root than it is deep.
        let deepest = draft.nodes.iter().map(|node| node.depth).max().unwrap_or(0);
        let shift = Length::BITS - (2 * deepest / RANGE).leading_zeros();
        let rounding = if shift == 0 { 0 } else { ROUNDING };
        let origin = draft.root();
        let scale = |point: Point| {
            let scale = |v, origin| ((Length::from(v) - Length::from(origin)) >> shift) as i32;
            [scale(point.x, origin.x), scale(point.y, origin.y)]
        };
        self.edges.clear();
        self.probes.clear();
        self.probes.resize(draft.nodes.len().div_ceil(LANES), Probes::default());
        self.edges.extend(draft.nodes.iter().enumerate().map(|(id, node)| {
            let upper = if node.frozen { node } else { &draft[node.parent] };
            let ([x, y], [upper_x, upper_y]) = (scale(node.point), scale(upper.point));
            let (probes, lane) = (&mut self.probes[id / LANES], id % LANES);
            let (low, high) = ([x.min(upper_x), y.min(upper_y)], [x.max(upper_x), y.max(upper_y)]);
            [probes.at[0][lane], probes.at[1][lane]] = [x, y];
            // A subtree with no slack gains nothing by waiting for substitution: any edge will do.
            let has_slack = node.limit > node.depth;
            [probes.low[0][lane], probes.low[1][lane]] =
                if has_slack { low } else { [i32::MIN; 2] };
            [probes.high[0][lane], probes.high[1][lane]] =
                if has_slack { high } else { [i32::MAX; 2] };
            probes.around[0][lane] = node.rank as i32 - 1;
            probes.around[1][lane] = (node.rank + node.size) as i32;
            let limit = if is_cancelling { node.depth } else { node.limit };
            probes.limit[lane] = ((limit >> shift) + rounding).clamp(-1, 2 * RANGE) as i32;
            probes.within[lane] = (x - upper_x).abs() + (y - upper_y).abs();
            Edge {
                upper: [upper_x, upper_y],
                low,
                high,
                length: probes.within[lane],
                depth: (upper.depth >> shift) as i32,
                rank: node.rank as i32,
            }
        }));
        scan(&self.edges, &mut self.probes, is_cancelling);
        let found = self.probes.iter().flat_map(|probes| probes.found);
        (0..)
            .zip(found)
            .filter(|&(_, found)| found > 0)
            .map(|(node, found)| (NodeId::new(node), NodeId::new(found as u32 - 1)))
    }
}

kernel! {
    fn scan(edges: &[Edge], all: &mut [Probes], is_cancelling: bool) {
        for probes in all {
            let (x, y) = (Lanes::load(&probes.at[0]), Lanes::load(&probes.at[1]));
            let (before, after) = (Lanes::load(&probes.around[0]), Lanes::load(&probes.around[1]));
            let (limit, mut least) = (Lanes::load(&probes.limit), Lanes::load(&probes.within));
            let (one, mut number, mut found) = (Lanes::splat(1), Lanes::splat(0), Lanes::splat(0));
            for edge in edges {
                // A side of the box around both the edge and the point.
                let reach = |at: Lanes, axis: usize| {
                    at.max(Lanes::splat(edge.high[axis])).sub(at.min(Lanes::splat(edge.low[axis])))
                };
                let to_upper = x.apart(Lanes::splat(edge.upper[0])).add(y.apart(Lanes::splat(edge.upper[1])));
                let is_too_deep = to_upper.add(Lanes::splat(edge.depth)).gt(limit);
                let rank = Lanes::splat(edge.rank);
                let mut barred = is_too_deep.or(rank.gt(before).and(after.gt(rank)));
                if is_cancelling {
                    for axis in 0..2 {
                        barred = barred.or(Lanes::load(&probes.low[axis]).gt(Lanes::splat(edge.high[axis])));
                        barred = barred.or(Lanes::splat(edge.low[axis]).gt(Lanes::load(&probes.high[axis])));
                    }
                }
                let gap = reach(x, 0).add(reach(y, 1)).sub(Lanes::splat(edge.length));
                number = number.add(one);
                found = found.max(number.and(least.gt(gap).unless(barred)));
                least = least.min_unsigned(gap.or(barred));
            }
            probes.found = found.block();
        }
    }
}
