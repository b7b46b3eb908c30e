//! The minimum spanning tree, and the longest edge on the path between any two of its points.

use rsmt_geom::{Length, Point};

use super::graph::{INDEX_BITS, INDEX_MASK};
use crate::topology::NONE;

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub ends: [u32; 2],
    pub length: Length,
}

/// A union-find link. Links are never compressed, so they remember when two sets met.
#[derive(Clone, Copy, Debug)]
struct Link {
    parent: u32,
    /// The edge that made the link; [`NONE`] at a root.
    edge: u32,
    size: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Kruskal {
    /// The tree's edges, the shortest first.
    pub edges: Vec<Edge>,
    links: Vec<Link>,
    keys: Vec<u64>,
}

impl Kruskal {
    pub fn build(&mut self, points: &[Point], nearest: &[[u32; 4]]) {
        let Self { edges, links, keys } = self;
        let nearest = nearest.as_flattened();
        keys.clear();
        for (slot, &other) in nearest.iter().enumerate().filter(|(_, other)| **other != NONE) {
            let length = points[slot / 4].distance(points[other as usize]);
            keys.push((length as u64) << INDEX_BITS | slot as u64);
        }
        keys.sort_unstable();
        edges.clear();
        links.clear();
        links.resize(points.len(), Link { parent: NONE, edge: NONE, size: 1 });
        // Fetching the ends in a loop of its own lets the waits for memory overlap.
        for key in keys.iter_mut() {
            let slot = (*key & INDEX_MASK) as usize;
            *key = (slot as u64 / 4) << 32 | u64::from(nearest[slot]);
        }
        for key in keys {
            let ends = [(*key >> 32) as u32, *key as u32];
            let root = |end: u32| {
                let mut root = end as usize;
                while links[root].edge != NONE {
                    root = links[root].parent as usize;
                }
                root
            };
            let (a, b) = (root(ends[0]), root(ends[1]));
            if a != b {
                let (small, large) = if links[a].size < links[b].size { (a, b) } else { (b, a) };
                links[large].size += links[small].size;
                (links[small].parent, links[small].edge) = (large as u32, edges.len() as u32);
                let length = points[ends[0] as usize].distance(points[ends[1] as usize]);
                edges.push(Edge { ends, length });
                if edges.len() + 1 == points.len() {
                    break;
                }
            }
        }
    }

    /// The edge with which two different points became connected, in log n steps.
    #[inline]
    pub fn bottleneck(&self, mut a: u32, mut b: u32) -> u32 {
        loop {
            let (from_a, from_b) = (self.links[a as usize], self.links[b as usize]);
            let earlier = from_a.edge < from_b.edge;
            (a, b) =
                std::hint::select_unpredictable(earlier, (from_a.parent, b), (a, from_b.parent));
            if a == b {
                return from_a.edge.min(from_b.edge);
            }
        }
    }
}
