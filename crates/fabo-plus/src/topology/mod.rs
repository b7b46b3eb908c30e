//! The small tree that the search edits: a full binary topology in 32-bit columns.
//!
//! Pins are leaves, and every Steiner point has two children, so that any tree can become any
//! other by regrafts and slides. Every edit leaves all derived columns up to date.

mod convert;
mod edit;
mod scan;
mod set;
mod slide;
#[cfg(test)]
mod tests;

use std::ops::{Index, IndexMut};

use rsmt_engine::vector::LANES;

pub(crate) use convert::Frame;
pub(crate) use scan::{Offer, Scion};
pub(crate) use set::NodeSet;
pub(crate) use slide::Run;

/// A node's number. Any value is within a column, so indexing needs no check.
pub(crate) type Id = u8;

pub(crate) const CAPACITY: usize = 1 << Id::BITS;
/// The child that a fixed node lacks.
pub(crate) const NONE: Id = Id::MAX;
/// The budget of a node that has none.
const UNBOUNDED: i32 = 1 << 30;

/// A value for each node.
#[derive(Clone, Debug)]
#[repr(align(32))]
pub(crate) struct Column<T>([T; CAPACITY]);

impl<T: Copy + Default> Default for Column<T> {
    fn default() -> Self {
        Self([T::default(); CAPACITY])
    }
}

impl<T> Index<Id> for Column<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, node: Id) -> &T {
        &self.0[usize::from(node)]
    }
}

impl<T> IndexMut<Id> for Column<T> {
    #[inline(always)]
    fn index_mut(&mut self, node: Id) -> &mut T {
        &mut self.0[usize::from(node)]
    }
}

impl<T> Column<T> {
    #[inline(always)]
    pub fn first(&self, count: Id) -> &[T] {
        &self.0[..usize::from(count)]
    }

    #[inline(always)]
    fn block(&self, block: usize) -> &[T; LANES] {
        &self.0.as_chunks().0[block]
    }

    #[inline(always)]
    fn block_mut(&mut self, block: usize) -> &mut [T; LANES] {
        &mut self.0.as_chunks_mut().0[block]
    }
}

/// Coordinates, x first.
pub(crate) type Place = [i32; 2];

#[inline(always)]
pub(crate) fn distance(a: Place, b: Place) -> i32 {
    (a[0] - b[0]).abs() + (a[1] - b[1]).abs()
}

#[inline(always)]
fn median(a: Place, b: Place, c: Place) -> Place {
    [0, 1].map(|axis| a[axis].max(b[axis].min(c[axis])).min(b[axis].max(c[axis])))
}

/// How a node is joined to the others.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Links {
    pub parent: Id,
    pub children: [Id; 2],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Topology {
    /// The nodes below this number stay where they are. Node 0 is the root.
    pub fixed: Id,
    pub count: Id,
    /// The sum of the lengths of the edges that are not frozen.
    pub length: i32,
    /// The nodes whose edge has changed since the search last looked at them.
    pub touched: NodeSet,
    /// The Steiner points at the top of a run that would gain by sliding, budgets aside.
    pub loose: NodeSet,
    pub links: Column<Links>,
    at: [Column<i32>; 2],
    /// Where the parent is.
    above: [Column<i32>; 2],
    /// The length of the edge to the parent.
    pub edge: Column<i32>,
    depth: Column<i32>,
    /// The greatest depth at which the node's subtree keeps its budgets.
    limit: Column<i32>,
    /// The fixed nodes are numbered in some depth-first order, and a subtree has those from `first`
    /// to before `end`.
    first: Column<i32>,
    end: Column<i32>,
    /// What the node's subtree does for a slide of its parent.
    help: Column<slide::Help>,

    // These do not change during a search.
    pub budget: Column<i32>,
    /// The node's number, or all ones if nothing can hang from its edge.
    tag: Column<i32>,
    /// The low bits of a length that a scan must drop to make room for a tag.
    coarse: i32,
}

impl Topology {
    /// Becomes a copy of `other`, which is another state of the same search.
    #[inline]
    pub fn restore(&mut self, other: &Self) {
        (self.length, self.touched, self.loose) = (other.length, other.touched, other.loose);
        edit::copy_columns(self, other);
    }

    /// Becomes a copy of `other`.
    pub fn copy_from(&mut self, other: &Self) {
        (self.fixed, self.count, self.coarse) = (other.fixed, other.count, other.coarse);
        for block in 0..self.blocks() {
            *self.budget.block_mut(block) = *other.budget.block(block);
            *self.tag.block_mut(block) = *other.tag.block(block);
        }
        self.limit[NONE] = UNBOUNDED;
        self.restore(other);
    }

    #[inline(always)]
    fn blocks(&self) -> usize {
        usize::from(self.count).div_ceil(LANES)
    }

    #[inline(always)]
    pub fn place(&self, node: Id) -> Place {
        [self.at[0][node], self.at[1][node]]
    }

    #[inline(always)]
    pub fn place_above(&self, node: Id) -> Place {
        [self.above[0][node], self.above[1][node]]
    }

    #[inline(always)]
    pub fn parent(&self, node: Id) -> Id {
        self.links[node].parent
    }

    #[inline(always)]
    pub fn sibling(&self, node: Id) -> Id {
        let [a, b] = self.links[self.parent(node)].children;
        a ^ b ^ node
    }

    /// The child of `node` that leads down to `goal`, and the other one.
    #[inline(always)]
    pub fn towards(&self, node: Id, goal: Id) -> (Id, Id) {
        let [a, b] = self.links[node].children;
        if (self.first[a]..self.end[a]).contains(&self.first[goal]) { (a, b) } else { (b, a) }
    }

    #[inline(always)]
    pub fn is_steiner(&self, node: Id) -> bool {
        node >= self.fixed
    }

    /// Whether nothing can hang from the edge above `node`.
    #[inline(always)]
    pub fn is_frozen(&self, node: Id) -> bool {
        self.tag[node] < 0
    }

    /// Whether `node` can be regrafted. Its parent goes with it, so that must be a Steiner point.
    #[inline(always)]
    pub fn is_movable(&self, node: Id) -> bool {
        self.is_steiner(self.parent(node))
    }

    /// How much longer the paths into the subtree of `node` may get. Below 0 it is their excess.
    #[inline(always)]
    pub fn slack(&self, node: Id) -> i32 {
        self.limit[node] - self.depth[node]
    }

    /// The child below which the least slack is, unless that is the node's own.
    #[inline(always)]
    pub fn tightest_child(&self, node: Id) -> Option<Id> {
        let [a, b] = self.links[node].children;
        let room = |child: Id| self.limit[child] - self.edge[child];
        let child = if room(a) <= room(b) { a } else { b };
        (room(child) < self.budget[node]).then_some(child)
    }

    /// How many fixed nodes the subtree of `node` has.
    #[inline(always)]
    pub fn size(&self, node: Id) -> i32 {
        self.end[node] - self.first[node]
    }

    /// The sum of the fixed nodes' path lengths.
    pub fn path_sum(&self) -> i64 {
        self.depth.first(self.fixed).iter().copied().map(i64::from).sum()
    }
}
