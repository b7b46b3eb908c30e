//! Random edits, after each of which everything derived is recomputed the slow way.

use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;
use rsmt_engine::{Draft, Windows};
use rsmt_geom::{Net, Router};
use salt_rs::Salt;

use super::*;

impl Topology {
    fn path(&self, node: Id) -> impl Iterator<Item = Id> + '_ {
        std::iter::successors(Some(node), |&node| (node != 0).then(|| self.parent(node)))
    }

    pub(crate) fn is_under(&self, node: Id, top: Id) -> bool {
        self.path(node).any(|above| above == top)
    }

    fn check(&self) {
        let free = (0..self.count).filter(|&node| self.tag[node] >= 0);
        for node in free.clone() {
            assert_eq!(self.place_above(node), self.place(self.parent(node)));
            assert_eq!(self.edge[node], distance(self.place(node), self.place_above(node)));
        }
        assert_eq!(self.length, free.map(|node| self.edge[node]).sum::<i32>());
        let mut again = self.clone();
        for top in 0..self.count {
            assert_eq!(self.depth[top], self.path(top).map(|node| self.edge[node]).sum::<i32>());
            let below = (0..self.fixed).filter(|&node| self.is_under(node, top));
            assert_eq!(self.size(top) as usize, below.clone().count());
            let slack = below.map(|node| self.budget[node] - self.depth[node]).min();
            assert_eq!(Some(self.slack(top)), slack);
            for node in 0..self.count {
                let within = self.first[top] <= self.first[node] && self.end[node] <= self.end[top];
                assert_eq!(within, self.is_under(node, top));
            }
            assert!(!again.refresh(top));
            assert_eq!(again.loose.contains(top), self.loose.contains(top));
        }
    }

    /// Checks the scans for `scion` against making every regraft.
    fn check_offers(&self, scion: &Scion) -> Vec<Id> {
        let beside = [self.parent(scion.cut), self.sibling(scion.cut)];
        let is_open = |&target: &Id| {
            self.tag[target] >= 0 && !self.is_under(target, scion.cut) && !beside.contains(&target)
        };
        let next = |offer: &Offer| self.cheapest_edge(scion, offer.next());
        let offers = std::iter::successors(self.cheapest_edge(scion, Offer::LEAST), next);
        let mut targets: Vec<_> = offers.clone().map(Offer::node).collect();
        targets.sort_unstable();
        assert_eq!(targets, (0..self.count).filter(is_open).collect::<Vec<_>>());
        for offer in offers {
            let mut after = self.clone();
            let top = after.regraft(scion, offer.node());
            let added = after.length - self.length + scion.gain;
            assert_eq!(added, after.edge[top]);
            assert!(self.price(offer) >= added + (-after.slack(top)).max(0) / 4);
        }
        if let Some(target) = self.nearer_edge(scion) {
            let mut after = self.clone();
            let top = after.regraft(scion, target);
            assert!(after.length < self.length && after.slack(top) >= 0);
        }
        targets
    }
}

fn edit_at_random(draft: &Draft, edits: &[[Index; 3]]) {
    let (mut frame, mut tree, mut run) = (Frame::default(), Topology::default(), Run::default());
    assert!(frame.load(draft, false, &mut tree));
    tree.check();
    for [node, scion, target] in edits {
        let node = node.index(tree.count.into()) as Id;
        if tree.is_movable(node) {
            let scions: Vec<_> = tree.rerooted_scions(node).chain([tree.scion(node)]).collect();
            let scion = scion.get(&scions);
            let targets = tree.check_offers(scion);
            if !targets.is_empty() {
                tree.regraft(scion, *target.get(&targets));
                tree.check();
            }
        }
        if let Some(slide) = { tree.loose }.next().and_then(|top| tree.gainful_slides(top).next()) {
            let mut after = tree.clone();
            after.slide(slide, &NodeSet::default(), 1, &mut run);
            assert_eq!(after.length - tree.length, slide.rate);

            let (cost, slack) = ((tree.length, tree.path_sum()), tree.slack(0));
            let has_moved = tree.slide_within_budgets(slide, &mut run);
            assert_eq!(has_moved, (tree.length, tree.path_sum()) < cost);
            assert!(tree.slack(0) >= slack);
            tree.check();
        }
    }
    let mut stored = Draft::default();
    stored.copy_from(draft);
    frame.store(&tree, &mut stored);
    assert!(tree.slack(0) < 0 || stored.is_feasible());
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn edits_keep_every_column_true(
        pins in prop_oneof![
            4 => prop::collection::vec((0..8, 0..8), 2..16),
            4 => prop::collection::vec((-500..500, -500..500), 2..20),
            1 => prop::collection::vec((0..300, 0..300), 50..60),
        ],
        edits in prop::collection::vec(any::<[Index; 3]>(), 20),
    ) {
        // Tight budgets leave few subtrees that may be re-rooted.
        for epsilon in ["0.2", "10"] {
            let net = Net::new(pins.clone()).unwrap().with_epsilon(&epsilon.parse().unwrap());
            let mut draft = Draft::default();
            draft.load(&net, &Salt::new().route(&net));
            Windows::default().sweep(&mut draft, 64, 0, &mut |window| edit_at_random(window, &edits));
        }
    }
}
