use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rsmt_geom::{NodeId, Point, Router};

use super::tree::{Binary, is_fork};
use super::*;

/// Crowded, roomy, or as wide as `i32`, with budgets from the tightest to none.
fn nets() -> impl Strategy<Value = Net> {
    let side = prop_oneof![Just(4), Just(1000), Just(i32::MAX)];
    let pins = side.prop_flat_map(|side| {
        prop::collection::vec((-side..=side, -side..=side, 0..4_i64), 2..120)
    });
    (pins, 0..3_i64).prop_map(|(pins, looseness)| {
        let mut net = Net::new(pins.iter().map(|pin| (pin.0, pin.1))).unwrap();
        for (sink, &(x, y, slack)) in pins.iter().enumerate().skip(1) {
            let distance = net.driver().distance(Point::new(x, y));
            if looseness * slack < 6 {
                net.set_budget(sink, distance + distance * looseness * slack / 8).unwrap();
            }
        }
        net
    })
}

fn star(net: &Net) -> Draft {
    let mut draft = Draft::default();
    draft.reset(net);
    draft.settle();
    draft
}

/// Measures everything anew, and compares. Returns the length.
fn check(tree: &Binary) -> Length {
    let (mut pending, mut length) = (vec![(tree[0].children[0], 0)], 0);
    while let Some((id, parent)) = pending.pop() {
        let (node, above) = (tree[id], tree[parent]);
        assert_eq!((node.parent, node.edge), (parent, node.at.distance(above.at)));
        assert_eq!(node.depth, above.depth + node.edge);
        assert!(node.depth <= node.demand.limit);
        length += node.edge;
        if is_fork(id) {
            let [a, b] = node.children.map(|child| tree[child]);
            assert_eq!(node.demand.limit, (a.demand.limit - a.edge).min(b.demand.limit - b.edge));
            assert_eq!(node.at, above.at.median(a.at, b.at));
            pending.extend(node.children.map(|child| (child, id)));
        }
    }
    length
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::with_cases(60) })]

    #[test]
    fn annealing_and_splicing_keep_every_budget(net in nets()) {
        prop_assume!(net.pins().iter().any(|&pin| pin != net.driver()));
        let (mut annealer, mut tree) = (Annealer::default(), Tree::default());
        let [mut grown, mut reheated] = [star(&net), star(&net)];
        annealer.grow(&mut grown, 1, 0);
        prop_assert!(grown.length <= check(&annealer.tree));
        annealer.reheat(&mut reheated, 1, 0);
        prop_assert!(reheated.length <= check(&annealer.tree));
        prop_assert!(grown.is_feasible() && reheated.is_feasible());

        let shorter = grown.length.min(reheated.length);
        Splicer::default().splice(&mut grown, &reheated);
        grown.store(&net, &mut tree);
        tree.check(&net).unwrap();
        prop_assert!(tree.edge_length() <= shorter);
    }
}

#[test]
fn splicing_takes_the_better_side_of_each_tree() {
    let net =
        Net::new([(0, 0), (10, 0), (20, 5), (20, -5), (-10, 0), (-20, 7), (-20, -7)]).unwrap();
    let [mut east, west] = [(1, 20), (4, -20)].map(|(hub, x)| {
        let mut draft = star(&net);
        for (sink, parent) in [(2, 1), (3, 1), (5, 4), (6, 4)] {
            draft[NodeId::new(sink)].parent = NodeId::new(parent);
        }
        let fork = draft.add(Point::new(x, 0), NodeId::new(hub));
        (1..=2).for_each(|sink| draft[NodeId::new(hub + sink)].parent = fork);
        draft.settle();
        draft
    });
    assert_eq!([east.length, west.length], [74, 74]);
    Splicer::default().splice(&mut east, &west);
    assert_eq!(east.length, 64);
}

#[test]
fn a_tree_that_meets_a_lower_bound_gets_no_rival() {
    let one_point = |_| (7, 7);
    let row = |pin: i32| (pin * 37 % 1000, 0);
    let comb = |pin: i32| [(0, 0), (90, 40), (30, 40), (60, -40), (120, -40)][pin as usize % 5];
    for place in [one_point, row, comb] {
        let net = Net::new((0..1000).map(place)).unwrap();
        let light = flute_rs::Flute::new().route(&net);
        let (mut large, mut draft) = (Large::default(), Draft::default());
        draft.load(&net, &light);
        large.improve((&net, &light), Effort::High, &mut Optimizer::default(), &mut draft);
        assert!(large.rival.nodes.is_empty());
    }
}
