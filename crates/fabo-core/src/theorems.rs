//! The paper's lemmas, theorems and identity, against brute force on arbitrary support trees.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use rsmt_engine::{Draft, ROOT, ids};
use rsmt_geom::{Length, Net, NodeId, Point, Tree};

use crate::connector::Connector;
use crate::cover::Breakpoints;
use crate::intervals::Intervals;
use crate::realization::Realizer;
use crate::release::Release;

#[derive(Debug)]
struct Case {
    net: Net,
    support: Draft,
    intervals: Intervals,
    /// Nodes to add to the cover.
    extra: Vec<NodeId>,
}

/// Any tree on a small grid, with budgets from tight to loose.
fn case() -> impl Strategy<Value = Case> {
    let node = ((-6..=6, -6..=6), any::<Index>(), prop_oneof![0..3_i64, 0..20_i64]);
    let nodes = prop::collection::vec(node, 2..12);
    (nodes, any::<Index>(), prop::collection::vec(any::<Index>(), 0..3)).prop_map(
        |(nodes, pins, extra)| {
            // Nodes hang from later ones or from the root, so pins hang from Steiner points too.
            let count = nodes.len();
            let pins = 2 + pins.index((count - 1).min(6));
            let parent = |id: usize| (id + 1 + nodes[id].1.index((count - id).min(3))) % count;
            let links = (0..count).map(|id| (nodes[id].0, (id > 0).then(|| parent(id))));
            let tree = Tree::from_nodes(pins, links).unwrap();
            let mut net = Net::new(nodes[..pins].iter().map(|node| node.0)).unwrap();
            for (pin, node) in nodes[..pins].iter().enumerate() {
                net.set_budget(pin, net.driver().distance(node.0.into()) + node.2).unwrap();
            }
            let (mut support, mut intervals) = (Draft::default(), Intervals::default());
            support.load(&net, &tree);
            intervals.compute(&support);
            let extra = extra
                .iter()
                .map(|node| NodeId::new(node.index(intervals.nodes.len()) as u32))
                .collect();
            Case { net, support, intervals, extra }
        },
    )
}

impl Case {
    fn sinks(&self) -> impl Iterator<Item = NodeId> + use<> {
        ids(1..self.net.pins().len())
    }

    fn point(&self, node: NodeId) -> Point {
        self.intervals.nodes[node].point
    }

    fn parent(&self, node: NodeId) -> NodeId {
        self.intervals.nodes[node].parent
    }

    fn length(&self, edges: impl IntoIterator<Item = NodeId>) -> Length {
        edges.into_iter().map(|node| self.point(node).distance(self.point(self.parent(node)))).sum()
    }

    /// The nodes from `sink` up to, but without, the first one at which `stops` holds.
    fn suffix(&self, sink: NodeId, stops: impl Fn(NodeId) -> bool) -> Vec<NodeId> {
        let path = std::iter::successors(Some(sink), |&node| Some(self.parent(node)));
        path.take_while(|&node| node != ROOT && !stops(node)).collect()
    }

    fn interval(&self, sink: NodeId) -> Vec<NodeId> {
        let boundary = self.intervals.boundaries[sink];
        [self.suffix(sink, |node| node == boundary), vec![boundary]].concat()
    }

    fn breakpoints(&self) -> Breakpoints {
        let mut breakpoints = Breakpoints::default();
        breakpoints.minimum_cover(&self.intervals);
        for &node in &self.extra {
            if !breakpoints.contains(node) {
                breakpoints.push(node);
            }
        }
        breakpoints
    }

    /// The length of the edges that some sink keeps under `set`.
    fn retained(&self, set: &[NodeId]) -> Length {
        let edges = self.sinks().flat_map(|sink| self.suffix(sink, |node| set.contains(&node)));
        self.length(edges.collect::<std::collections::BTreeSet<_>>())
    }

    /// Every grid point on the path from the root to `sink`, with edges drawn x first.
    fn unit_steps(&self, sink: NodeId) -> Vec<Point> {
        let corners =
            std::iter::successors(Some(sink), |&n| (n != ROOT).then(|| self.support[n].parent));
        let mut steps = vec![self.net.driver()];
        for corner in corners.collect::<Vec<_>>().into_iter().rev() {
            let to = self.support[corner].point;
            while let Some(&at) = steps.last().filter(|&&at| at != to) {
                let dx = (to.x - at.x).signum();
                steps.push(Point::new(at.x + dx, at.y + (to.y - at.y).signum() * (1 - dx.abs())));
            }
        }
        steps
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn lemma_1_the_feasible_points_are_the_interval(case in case()) {
        prop_assert_eq!(case.retained(&[]), case.support.length);
        for sink in case.sinks() {
            let (steps, boundary) = (case.unit_steps(sink), case.intervals.boundaries[sink]);
            let first = steps.len() - 1 - case.length(case.suffix(sink, |n| n == boundary)) as usize;
            prop_assert_eq!(steps[first], case.point(boundary));
            for (depth, &point) in steps.iter().enumerate() {
                let phi = case.net.driver().distance(point) + (steps.len() - 1 - depth) as Length;
                prop_assert_eq!(phi <= case.net.budgets()[sink], depth >= first);
            }
        }
    }

    #[test]
    fn theorem_1_no_smaller_set_meets_every_proper_interval(case in case()) {
        let bits = |nodes: &[NodeId]| nodes.iter().fold(0_u32, |bits, node| bits | 1 << node.index());
        let intervals = case.sinks().map(|sink| bits(&case.interval(sink)));
        let proper: Vec<_> = intervals.filter(|interval| interval & 1 == 0).collect();
        let covers = |set: &u32| proper.iter().all(|interval| interval & set != 0);
        let all = proper.iter().fold(0, |all, interval| all | interval);
        let subsets = std::iter::successors(Some(all), |&set| (set != 0).then(|| (set - 1) & all));
        let least = subsets.filter(covers).map(u32::count_ones).min();

        let mut cover = Breakpoints::default();
        cover.minimum_cover(&case.intervals);
        prop_assert!(covers(&bits(cover.members())));
        prop_assert_eq!(Some(cover.members().len() as u32 - 1), least);
    }

    #[test]
    fn lemma_2_the_gain_is_the_wire_that_no_flow_keeps(case in case()) {
        let (breakpoints, mut release) = (case.breakpoints(), Release::default());
        release.compute(&case.intervals, &breakpoints);
        for proposal in ids(0..case.intervals.nodes.len()) {
            let enlarged = [breakpoints.members(), &[proposal]].concat();
            let freed = case.retained(breakpoints.members()) - case.retained(&enlarged);
            prop_assert_eq!(release.released(proposal), freed);
        }
    }

    #[test]
    fn theorem_2_a_raw_tree_keeps_every_budget(case in case()) {
        let (breakpoints, mut draft, mut tree) = (case.breakpoints(), Draft::default(), Tree::default());
        for connector in [Connector::Arborescence, Connector::Pairwise] {
            Realizer::default().raw(&case.intervals, &breakpoints, connector, &mut draft);
            draft.terminals = case.net.pins().len();
            draft.store(&case.net, &mut tree);
            prop_assert_eq!(tree.check(&case.net), Ok(()));
            for sink in case.sinks() {
                let suffix = case.suffix(sink, |node| breakpoints.contains(node));
                let assigned = suffix.last().map_or(sink, |&node| case.parent(node));
                prop_assert!(case.interval(sink).contains(&assigned));
                let phi = case.net.driver().distance(case.point(assigned)) + case.length(suffix);
                prop_assert!(tree.path_lengths()[sink] <= phi);
            }
        }
    }

    #[test]
    fn wirelength_is_paths_minus_sharing(case in case()) {
        let flows: Vec<_> = case.sinks().map(|sink| case.suffix(sink, |_| false)).collect();
        let paths: Length = case.sinks().map(|sink| case.support[sink].depth).sum();
        let sharing = ids(1..case.intervals.nodes.len()).map(|edge| {
            let load = flows.iter().filter(|flow| flow.contains(&edge)).count() as Length;
            (load - 1) * case.intervals.nodes[edge].length
        });
        prop_assert_eq!(case.support.length, paths - sharing.sum::<Length>());
    }
}
