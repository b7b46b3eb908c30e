//! A full binary tree of any size, in which an edit costs about as much as it changes.
//!
//! Unlike a window it has no frozen part, so a subtree can be turned round however far it reaches.

use std::ops::{Index, IndexMut};

use rsmt_engine::{Draft, ROOT};
use rsmt_geom::{Length, NodeId, Point};

use super::barrier::{Barrier, Demand};

/// Site s is leaf 2s, and brings fork 2s + 1 with it. Node 0 is the root, whose one child is in
/// both its slots.
pub(super) type Id = u32;

#[inline]
pub(super) fn is_fork(node: Id) -> bool {
    node % 2 == 1
}

/// A crowd that changes by less than this share is not passed on to the root.
const SAME_CROWD: f32 = 1.0 / 256.0;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Node {
    pub at: Point,
    pub parent: Id,
    /// A leaf has itself here.
    pub children: [Id; 2],
    /// The length of the edge to the parent.
    pub edge: Length,
    pub depth: Length,
    pub demand: Demand,
}

#[derive(Debug, Default)]
pub(super) struct Binary {
    nodes: Vec<Node>,
    pub barrier: Barrier,
    /// The nodes that edits and walks have visited.
    pub work: u64,
    /// Forks that may not be at the median of their neighbours.
    astray: Vec<Id>,
    list: Vec<Id>,
    stack: Vec<Id>,
}

impl Index<Id> for Binary {
    type Output = Node;

    #[inline]
    fn index(&self, node: Id) -> &Node {
        &self.nodes[node as usize]
    }
}

impl IndexMut<Id> for Binary {
    #[inline]
    fn index_mut(&mut self, node: Id) -> &mut Node {
        &mut self.nodes[node as usize]
    }
}

impl Binary {
    /// Starts over with a leaf for each of the `sites` of `draft`. The first is the root, and only
    /// the second hangs from it.
    pub fn reset(&mut self, draft: &Draft, sites: &[NodeId]) {
        self.nodes.clear();
        for (&site, leaf) in sites.iter().zip((0..).step_by(2)) {
            let demand = Demand { limit: draft[site].budget, crowd: 1.0 };
            let node =
                Node { at: draft[site].point, children: [leaf; 2], demand, ..Node::default() };
            self.nodes.extend([node; 2]);
        }
        self[0].children = [2; 2];
    }

    /// Becomes `draft` without the terminals that are no `sites`.
    pub fn load(&mut self, draft: &Draft, sites: &[NodeId]) {
        self.reset(draft, sites);
        // For each node of the draft, the top of what hangs from it, and a fork that is to spare.
        let mut bundles = vec![None; draft.nodes.len()];
        for (&site, leaf) in sites.iter().zip((0..).step_by(2)).skip(1) {
            bundles[site] = Some([leaf, leaf + 1]);
        }
        for (node, parent, _) in draft.edges().rev() {
            let Some([top, spare]) = bundles[node] else { continue };
            bundles[parent] = Some(bundles[parent].map_or([top, spare], |[other, fork]| {
                self[fork].at = draft.nodes[parent].point;
                self.adopt(fork, [other, top]);
                self.astray.push(fork);
                [fork, spare]
            }));
        }
        if let Some([top, _]) = bundles[0] {
            self.adopt(0, [top; 2]);
        }
        self.measure(Barrier::default());
        self.centre();
    }

    /// Replaces the edges that lead to the `sites` of `draft`, and leaves it unsettled.
    pub fn store(&mut self, draft: &mut Draft, sites: &[NodeId]) {
        draft.nodes.truncate(draft.terminals);
        let mut pending = vec![(self[0].children[0], ROOT)];
        while let Some((node, parent)) = pending.pop() {
            if is_fork(node) {
                let fork = draft.add(self[node].at, parent);
                pending.extend(self[node].children.map(|child| (child, fork)));
            } else {
                draft[sites[node as usize / 2]].parent = parent;
            }
        }
    }

    /// Derives everything anew under another `barrier`. Returns the tree's length.
    pub fn measure(&mut self, barrier: Barrier) -> Length {
        self.barrier = barrier;
        self.list.clear();
        self.list.push(self[0].children[0]);
        let (mut next, mut length) = (0, 0);
        while let Some(&node) = self.list.get(next) {
            self.measure_edge(node);
            self[node].depth = self[self[node].parent].depth + self[node].edge;
            length += self[node].edge;
            if is_fork(node) {
                self.list.extend(self.nodes[node as usize].children);
            }
            next += 1;
        }
        while let Some(node) = self.list.pop() {
            self.sum_up(node);
        }
        length
    }

    #[inline]
    pub fn sibling(&self, node: Id) -> Id {
        let [a, b] = self[self[node].parent].children;
        a ^ b ^ node
    }

    /// What the subtree of `node` asks of the path to its parent.
    #[inline]
    pub fn demand_above(&self, node: Id) -> Demand {
        self[node].demand.after(self[node].edge)
    }

    /// What the sinks below `node` pay for their slack.
    #[inline]
    pub fn price(&self, node: Id) -> f32 {
        self.barrier.price(self[node].demand, self[node].depth)
    }

    /// Hangs `top`, with the spare `fork`, from the point `at` of the edge above `target`.
    pub fn graft(&mut self, top: Id, fork: Id, target: Id, at: Point) {
        let upper = self[target].parent;
        self.replace(upper, target, fork);
        self[fork].at = at;
        self.adopt(fork, [target, top]);
        for node in [fork, target, top] {
            self.measure_edge(node);
        }
        for node in [fork, target, top] {
            self.deepen(node);
        }
        self.sum_up(fork);
        self.sum_upward(upper);
        self.astray.extend([upper, target, top, fork]);
    }

    /// Cuts off the subtree of `top`. Returns the fork that this frees.
    pub fn prune(&mut self, top: Id) -> Id {
        let (fork, sibling) = (self[top].parent, self.sibling(top));
        let upper = self[fork].parent;
        self.replace(upper, fork, sibling);
        self.measure_edge(sibling);
        self.deepen(sibling);
        self.sum_upward(upper);
        self.astray.extend([upper, sibling]);
        fork
    }

    /// Moves `top`, a fork that has been cut off, to the point `at` of the edge above `entry`, which
    /// is below it. The path between them turns round. The next graft must be of `top`.
    pub fn reroot(&mut self, top: Id, entry: Id, at: Point) {
        self[top].at = at;
        self.list.push(top);
        let (mut from, mut node, mut parent) = (entry, self[entry].parent, top);
        let mut children = self[top].children;
        if node != top {
            children = [entry, node];
        }
        while node != top {
            let above = self[node].parent;
            let onward = if above == top { self.sibling(node) } else { above };
            let slot = usize::from(self[node].children[1] == from);
            (self[node].children[slot], self[node].parent) = (onward, parent);
            self.list.push(node);
            if above == top {
                self[onward].parent = node;
                self.astray.extend([node, onward]);
            }
            (from, parent, node) = (node, node, above);
        }
        self.adopt(top, children);
        self.astray.extend(children);
        while let Some(node) = self.list.pop() {
            self.remeasure(node);
        }
    }

    /// Moves the forks of `run`, which are connected and come parents first, by one `offset`.
    pub fn shift(&mut self, run: &[Id], offset: [Length; 2]) {
        for &node in run {
            let at = self[node].at;
            // An offset may not fit 32 bits, but the sum does.
            self[node].at = Point::new(
                at.x.wrapping_add(offset[0] as i32),
                at.y.wrapping_add(offset[1] as i32),
            );
        }
        let upper = self[run[0]].parent;
        self.measure_edge(run[0]);
        for &node in run.iter().rev() {
            self.remeasure(node);
            self.astray.extend(self.nodes[node as usize].children);
        }
        self.deepen(run[0]);
        self.sum_upward(upper);
        self.astray.extend([upper, run[0]]);
    }

    /// Moves forks to the median of their neighbours. That saves wire and lengthens no path.
    pub fn centre(&mut self) {
        while let Some(node) = self.astray.pop() {
            let Node { at, parent, children: [a, b], .. } = self[node];
            let to = self[parent].at.median(self[a].at, self[b].at);
            if is_fork(node) && to != at {
                let step = |from: i32, to: i32| Length::from(to) - Length::from(from);
                self.shift(&[node], [step(at.x, to.x), step(at.y, to.y)]);
            }
        }
    }

    #[inline]
    fn adopt(&mut self, node: Id, children: [Id; 2]) {
        self[node].children = children;
        children.into_iter().for_each(|child| self[child].parent = node);
    }

    #[inline]
    fn replace(&mut self, parent: Id, old: Id, new: Id) {
        self[parent].children = self[parent].children.map(|id| if id == old { new } else { id });
        self[new].parent = parent;
    }

    #[inline]
    fn measure_edge(&mut self, node: Id) {
        self[node].edge = self[node].at.distance(self[self[node].parent].at);
    }

    /// Measures the edges below `fork` and its demand. Its depth becomes one that no node has, so
    /// that [`deepen`](Self::deepen) goes on past it.
    fn remeasure(&mut self, fork: Id) {
        self[fork].children.into_iter().for_each(|child| self.measure_edge(child));
        self.sum_up(fork);
        self[fork].depth = -1;
    }

    /// Brings the depths from `top` down up to date. It goes no farther where one is right.
    fn deepen(&mut self, top: Id) {
        self.stack.push(top);
        while let Some(node) = self.stack.pop() {
            let depth = self[self[node].parent].depth + self[node].edge;
            if std::mem::replace(&mut self[node].depth, depth) != depth && is_fork(node) {
                self.stack.extend(self.nodes[node as usize].children);
                self.work += 1;
            }
        }
    }

    /// Derives the demand of a fork from its children's. Returns whether that changed it.
    #[inline]
    fn sum_up(&mut self, node: Id) -> bool {
        if !is_fork(node) {
            return false;
        }
        let [a, b] = self[node].children.map(|child| self.demand_above(child));
        let new = self.barrier.join(a, b);
        let old = std::mem::replace(&mut self[node].demand, new);
        new.limit != old.limit || (new.crowd - old.crowd).abs() > old.crowd * SAME_CROWD
    }

    fn sum_upward(&mut self, mut node: Id) {
        while self.sum_up(node) {
            node = self[node].parent;
            self.work += 1;
        }
    }
}
