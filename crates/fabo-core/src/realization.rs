//! From a breakpoint set to a complete tree.

use rsmt_engine::{Draft, Node, ROOT, ids};
use rsmt_geom::NodeId;
use salt_rs::{Pass, Passes};

use crate::acceptance::accept;
use crate::connector::{Connector, Connectors};
use crate::cover::Breakpoints;
use crate::intervals::Intervals;

/// Rounds of substitution while the breakpoints are held. A third follows their release.
const HELD_ROUNDS: usize = 2;

#[derive(Debug, Default)]
pub(crate) struct Realizer {
    connectors: Connectors,
    passes: Passes,
    /// The number in the draft of each node of the support.
    numbers: Vec<NodeId>,
    other: Draft,
}

impl Realizer {
    /// FastRealize(A): the pairwise connector alone.
    pub fn fast(&mut self, intervals: &Intervals, breakpoints: &Breakpoints, tree: &mut Draft) {
        self.raw(intervals, breakpoints, Connector::Pairwise, tree);
        self.postprocess(intervals, tree);
    }

    /// FullRealize(A): the better of `fast`, which is FastRealize(A), and the other connector.
    pub fn full(
        &mut self,
        intervals: &Intervals,
        breakpoints: &Breakpoints,
        fast: &Draft,
        tree: &mut Draft,
    ) {
        let mut other = std::mem::take(&mut self.other);
        self.raw(intervals, breakpoints, Connector::Arborescence, &mut other);
        self.postprocess(intervals, &mut other);
        tree.copy_from(fast);
        accept(tree, &mut other);
        self.other = other;
    }

    /// T_raw(A): each retained suffix under its breakpoint, and a connector above them.
    ///
    /// The breakpoints stay as terminals. One that does not branch would be dropped otherwise, and
    /// with it the place of the trunk that other flows are to move onto.
    pub fn raw(
        &mut self,
        intervals: &Intervals,
        breakpoints: &Breakpoints,
        connector: Connector,
        tree: &mut Draft,
    ) {
        let (pins, nodes) = (intervals.boundaries.len(), &intervals.nodes);
        let held = breakpoints.members().iter().copied().filter(|node| node.index() >= pins);
        let others = ids(pins..nodes.len()).filter(|&node| !breakpoints.contains(node));
        tree.terminals = pins + held.clone().count();
        tree.nodes.clear();
        self.numbers.resize(nodes.len(), ROOT);
        for node in ids(0..pins).chain(held).chain(others) {
            self.numbers[node] = NodeId::new(tree.nodes.len() as u32);
            let parent = if breakpoints.contains(node) { ROOT } else { nodes[node].parent };
            tree.nodes.push(Node { parent, ..nodes[node] });
        }
        for node in &mut tree.nodes {
            node.parent = self.numbers[node.parent];
        }
        tree.settle();
        self.connectors.connect(tree, connector);
    }

    /// No pass adds wire or breaks a budget, so the raw tree need not be kept as a candidate.
    ///
    /// Substitution, which cancels intersections too, comes first. Shifting would slide a new trunk
    /// back before any flow has moved onto it.
    fn postprocess(&mut self, intervals: &Intervals, tree: &mut Draft) {
        self.passes.run_rounds(tree, &[Pass::SubstituteEdges], HELD_ROUNDS);
        if tree.terminals > intervals.boundaries.len() {
            tree.terminals = intervals.boundaries.len();
            tree.settle();
        }
        self.passes.run_rounds(tree, &[Pass::ShiftU, Pass::SubstituteEdges], 1);
    }
}
