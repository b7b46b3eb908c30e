//! The edges around a pin, laid out so that a node is compared with all of them at once.
//!
//! Floats round, and a move outdates the copy. So it only proposes, and the move checks.

use rsmt_geom::{Length, Point};

use super::tree::{Binary, Id};

/// The most leaves that make up a vicinity,
pub(super) const LEAVES: usize = 8;
/// and the edges that each brings.
const EDGES: usize = 4;
const SIZE: usize = LEAVES * EDGES;

#[derive(Debug, Default)]
pub(super) struct Vicinity {
    /// The node below each edge.
    nodes: [Id; SIZE],
    /// Places and depths count from these, which keeps them small and so mostly exact.
    origin: Point,
    base: Length,
    upper: [[f32; SIZE]; 2],
    lower: [[f32; SIZE]; 2],
    /// Of the upper end. It is infinite for an edge of no length, which its neighbours stand for.
    depth: [f32; SIZE],
}

impl Vicinity {
    /// Takes the edges at the forks of `leaves`, and for each leaf one more that `bits` choose.
    /// Returns the nodes whose turn it is: the first leaf, its fork, and its one more.
    #[inline]
    pub fn gather(&mut self, tree: &Binary, leaves: &[Id; LEAVES], bits: u64) -> [Id; 3] {
        (self.origin, self.base) = (tree[leaves[0]].at, tree[leaves[0]].depth);
        for (index, &leaf) in leaves.iter().enumerate() {
            let leaf = if leaf == 0 { tree[0].children[0] } else { leaf };
            let (fork, sibling) = (tree[leaf].parent, tree.sibling(leaf));
            let [a, b] = tree[sibling].children;
            let other =
                [tree[fork].parent, tree.sibling(fork), a, b][(bits >> (2 * index)) as usize % 4];
            self.nodes[EDGES * index..][..EDGES].copy_from_slice(&[leaf, fork, sibling, other]);
        }
        for (index, &node) in self.nodes.iter().enumerate() {
            let (lower, upper) = (&tree[node], &tree[tree[node].parent]);
            [self.lower[0][index], self.lower[1][index]] = self.place(lower.at);
            [self.upper[0][index], self.upper[1][index]] = self.place(upper.at);
            let depth = (upper.depth - self.base) as f32;
            self.depth[index] =
                std::hint::select_unpredictable(lower.edge == 0, f32::INFINITY, depth);
        }
        [0, 1, 3].map(|index| self.nodes[index])
    }

    #[inline]
    fn place(&self, at: Point) -> [f32; 2] {
        let apart = |v: i32, origin: i32| (Length::from(v) - Length::from(origin)) as f32;
        [apart(at.x, self.origin.x), apart(at.y, self.origin.y)]
    }

    /// The edges within `reach` of the box of two `ends`, from which the path to each end keeps its
    /// limit, but not those above the nodes of `own`.
    #[inline]
    pub fn near(&self, ends: [(Point, Length); 2], reach: f32, own: [Id; 5]) -> Near<'_> {
        /// What rounding may add to a path, as a share of it.
        const ROUNDING: f32 = 1e-6;
        let [a, b] = ends.map(|(at, limit)| (self.place(at), (limit - self.base) as f32));
        let mut gaps = [0.0; SIZE];
        for (index, slot) in gaps.iter_mut().enumerate() {
            let (mut gap, mut to_a, mut to_b) = (0.0, 0.0, 0.0);
            for axis in 0..2 {
                let (upper, lower) = (self.upper[axis][index], self.lower[axis][index]);
                let (a, b) = (a.0[axis], b.0[axis]);
                let twice = (upper + lower - (a + b)).abs() - (upper - lower).abs() - (a - b).abs();
                gap += if twice > 0.0 { twice } else { 0.0 };
                to_a += (upper - a).abs();
                to_b += (upper - b).abs();
            }
            let fits = |path: f32, limit: f32| self.depth[index] + path * (1.0 - ROUNDING) <= limit;
            *slot = if fits(to_a, a.1) & fits(to_b, b.1) { gap / 2.0 } else { f32::INFINITY };
        }
        let mut mask = 0;
        for (index, (&gap, &node)) in gaps.iter().zip(&self.nodes).enumerate() {
            let is_other = own.iter().fold(true, |is_other, &own| is_other & (own != node));
            mask |= u32::from(is_other & (gap < reach)) << index;
        }
        Near { nodes: &self.nodes, gaps, mask }
    }
}

/// Some edges of a vicinity.
pub(super) struct Near<'a> {
    nodes: &'a [Id; SIZE],
    gaps: [f32; SIZE],
    mask: u32,
}

impl Near<'_> {
    /// All of them, from a place that `turn` chooses.
    #[inline]
    pub fn all(self, turn: u32) -> impl Iterator<Item = Id> {
        let mut mask = self.mask.rotate_right(turn);
        std::iter::from_fn(move || {
            let index = (mask != 0).then(|| mask.trailing_zeros().wrapping_add(turn))?;
            mask &= mask - 1;
            Some(self.nodes[index as usize % SIZE])
        })
    }

    /// One for each leaf but the first. The others would close nearly the same cycle.
    #[inline]
    pub fn nearest_of_each_neighbour(self) -> impl Iterator<Item = Id> {
        const GROUP: u32 = (1 << EDGES) - 1;
        let mut mask = self.mask & !GROUP;
        std::iter::from_fn(move || {
            let first = (mask != 0).then(|| mask.trailing_zeros() as usize / EDGES * EDGES)?;
            let key = |&index: &usize| self.gaps[index].to_bits() | (!mask >> index) << 31;
            let index = (first..first + EDGES).min_by_key(key)?;
            mask &= !(GROUP << first);
            Some(self.nodes[index])
        })
    }
}
