//! Breakpoint sets, and the minimum cover of the intervals.

use rsmt_engine::ROOT;
use rsmt_geom::NodeId;

use crate::intervals::Intervals;

/// A breakpoint set A. Each sink is assigned the nearest breakpoint at or above it.
#[derive(Debug, Default)]
pub(crate) struct Breakpoints {
    /// The root, then the others in the order in which they were added.
    members: Vec<NodeId>,
    is_member: Vec<bool>,
    /// For each node, the deepest boundary of the uncovered intervals that pass through it.
    uncovered: Vec<NodeId>,
}

impl Breakpoints {
    /// Becomes the root and a smallest set that meets every proper interval.
    ///
    /// The paper takes boundaries by falling depth. Only the order along each path matters, so one
    /// pass from the leaves picks the same points.
    pub fn minimum_cover(&mut self, intervals: &Intervals) {
        let nodes = &intervals.nodes;
        self.members.clear();
        self.is_member.clear();
        self.is_member.resize(nodes.len(), false);
        self.push(ROOT);
        self.uncovered.clone_from(&intervals.boundaries);
        self.uncovered.resize(nodes.len(), ROOT);
        for (node, parent) in intervals.upward() {
            let boundary = self.uncovered[node];
            if boundary == node {
                self.push(boundary);
            } else if nodes[boundary].depth > nodes[self.uncovered[parent]].depth {
                self.uncovered[parent] = boundary;
            }
        }
    }

    pub fn members(&self) -> &[NodeId] {
        &self.members
    }

    pub fn contains(&self, node: NodeId) -> bool {
        self.is_member[node]
    }

    pub fn push(&mut self, node: NodeId) {
        self.members.push(node);
        self.is_member[node] = true;
    }

    /// Takes back the last [`push`](Self::push).
    pub fn pop(&mut self) {
        if let Some(node) = self.members.pop() {
            self.is_member[node] = false;
        }
    }
}
