//! From a breakpoint set to a complete tree.

use rsmt_engine::{Draft, ROOT, ids};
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
        tree.copy_from(fast);
        let mut other = std::mem::take(&mut self.other);
        self.raw(intervals, breakpoints, Connector::Arborescence, &mut other);
        if !self.connectors.agree {
            self.postprocess(intervals, &mut other);
            accept(tree, &mut other);
        }
        self.other = other;
    }

    /// T_raw(A), unsettled: each retained suffix under its breakpoint, and a connector above them.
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
        tree.nodes.clear();
        tree.nodes.extend_from_slice(nodes);
        // The held breakpoints change places with the first Steiner points.
        self.numbers.clear();
        self.numbers.extend(ids(0..nodes.len()));
        let held = pins + breakpoints.members().iter().filter(|node| node.index() >= pins).count();
        let mut places = ids(pins..held).filter(|&node| !breakpoints.contains(node));
        for &node in breakpoints.members() {
            tree[node].parent = ROOT;
            if node.index() >= held
                && let Some(place) = places.next()
            {
                tree.nodes.swap(node.index(), place.index());
                self.numbers.swap(node.index(), place.index());
            }
        }
        tree.terminals = held;
        for node in &mut tree.nodes {
            node.parent = self.numbers[node.parent];
        }
        self.connectors.connect(tree, connector);
    }

    /// No pass adds wire or breaks a budget, so the raw tree need not be kept as a candidate.
    ///
    /// Substitution, which cancels intersections too, comes first. Shifting would slide a new trunk
    /// back before any flow has moved onto it.
    fn postprocess(&mut self, intervals: &Intervals, tree: &mut Draft) {
        let (pins, passes) = (intervals.boundaries.len(), &mut self.passes);
        let is_settled = passes.run_lazily(tree, false, &[Pass::SubstituteEdges], HELD_ROUNDS);
        let is_settled = is_settled && tree.terminals == pins;
        tree.terminals = pins;
        if !passes.run_lazily(tree, is_settled, &[Pass::ShiftU, Pass::SubstituteEdges], 1) {
            tree.settle();
        }
    }
}
