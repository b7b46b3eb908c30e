//! The nearest-edge scan. On a few hundred edges, eight at a time, it beats any spatial index.

use std::ops::Range;

use rsmt_geom::{Length, Point};

use super::Draft;

const LANES: usize = 8;
type Lanes = [i32; LANES];

/// Scaled lengths stay below this, so that sums of a few fit an `i32`.
const RANGE: Length = 1 << 28;

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
struct Block {
    upper_x: Lanes,
    upper_y: Lanes,
    lower_x: Lanes,
    lower_y: Lanes,
    length: Lanes,
    /// Of the upper end.
    depth: Lanes,
    /// Of the lower end.
    rank: Lanes,
}

/// Edges that are too deep for any probe.
const VACANT: Block = Block {
    upper_x: [0; LANES],
    upper_y: [0; LANES],
    lower_x: [0; LANES],
    lower_y: [0; LANES],
    length: [0; LANES],
    depth: [4 * RANGE as i32; LANES],
    rank: [0; LANES],
};

/// A subtree in search of an edge to hang from.
#[derive(Clone, Debug)]
pub struct Probe {
    /// Where its top is: within the bounding box of the draft.
    pub point: Point,
    /// The ranks of the edges that it must not use.
    pub ranks: Range<u32>,
    /// The greatest depth that its top may have.
    pub limit: Length,
    /// Only edges nearer than this count.
    pub within: Length,
}

/// A copy of a draft's edges in 32-bit columns.
///
/// It is exact unless lengths pass 2²⁸ and get scaled down. So it only proposes: the caller
/// checks a proposal in full precision.
#[derive(Debug, Default)]
pub struct EdgeScan {
    blocks: Vec<Block>,
    origin: Point,
    shift: u32,
}

#[derive(Clone, Copy)]
struct ScaledProbe {
    x: i32,
    y: i32,
    first: i32,
    count: u32,
    limit: i32,
    twice_within: i32,
}

impl EdgeScan {
    /// Takes the edges of `draft`.
    pub fn load(&mut self, draft: &Draft) {
        // No node is farther from the root than it is deep.
        let deepest = draft.nodes.iter().map(|node| node.depth).max().unwrap_or(0);
        self.shift = Length::BITS - (2 * deepest / RANGE).leading_zeros();
        self.origin = draft[0].point;
        self.blocks.clear();
        self.blocks.resize(draft.nodes.len().div_ceil(LANES), VACANT);
        for (id, lower) in draft.nodes.iter().enumerate() {
            let upper = &draft[draft.wire(id as u32)[0]];
            let ((ux, uy), (lx, ly)) = (self.scale(upper.point), self.scale(lower.point));
            let (block, lane) = (&mut self.blocks[id / LANES], id % LANES);
            (block.upper_x[lane], block.upper_y[lane]) = (ux, uy);
            (block.lower_x[lane], block.lower_y[lane]) = (lx, ly);
            block.length[lane] = (ux - lx).abs() + (uy - ly).abs();
            block.depth[lane] = (upper.depth >> self.shift) as i32;
            block.rank[lane] = lower.rank as i32;
        }
    }

    /// The node below the edge whose bounding box is nearest, of those that `probe` admits.
    #[inline]
    pub fn nearest(&self, probe: &Probe) -> Option<u32> {
        let (x, y) = self.scale(probe.point);
        let rounding = if self.shift == 0 { 0 } else { 3 };
        let probe = ScaledProbe {
            x,
            y,
            first: probe.ranks.start as i32,
            count: probe.ranks.end - probe.ranks.start,
            limit: ((probe.limit >> self.shift) + rounding).clamp(-1, 2 * RANGE) as i32,
            twice_within: 2 * (probe.within >> self.shift).clamp(0, 2 * RANGE) as i32,
        };
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            // SAFETY: the processor has the one feature that the function needs.
            #[allow(unsafe_code)]
            return unsafe { nearest_avx2(&self.blocks, &probe) };
        }
        nearest(&self.blocks, &probe)
    }

    #[inline]
    fn scale(&self, point: Point) -> (i32, i32) {
        let scale = |v, origin| ((Length::from(v) - Length::from(origin)) >> self.shift) as i32;
        (scale(point.x, self.origin.x), scale(point.y, self.origin.y))
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn nearest_avx2(blocks: &[Block], probe: &ScaledProbe) -> Option<u32> {
    nearest(blocks, probe)
}

/// Written lane by lane without branches, so that the compiler vectorizes it for any target.
#[inline(always)]
fn nearest(blocks: &[Block], probe: &ScaledProbe) -> Option<u32> {
    let gap = |block: &Block, lane: usize| {
        let to_upper =
            (block.upper_x[lane] - probe.x).abs() + (block.upper_y[lane] - probe.y).abs();
        let to_lower =
            (block.lower_x[lane] - probe.x).abs() + (block.lower_y[lane] - probe.y).abs();
        let outside = (block.rank[lane] - probe.first) as u32 >= probe.count;
        let shallow = block.depth[lane] + to_upper <= probe.limit;
        // The detour through a point is twice its distance from the bounding box.
        if outside & shallow { to_upper + to_lower - block.length[lane] } else { i32::MAX }
    };
    let mut least = [i32::MAX; LANES];
    for block in blocks {
        for (lane, least) in least.iter_mut().enumerate() {
            *least = gap(block, lane).min(*least);
        }
    }
    let best = least.into_iter().fold(i32::MAX, i32::min);
    if best >= probe.twice_within {
        return None;
    }
    let lane = least.iter().position(|&gap| gap == best)?;
    let block = blocks.iter().position(|block| gap(block, lane) == best)?;
    Some((block * LANES + lane) as u32)
}
