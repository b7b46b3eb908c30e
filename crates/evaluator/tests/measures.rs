//! The measures against worked examples and against their definitions.

use std::collections::HashSet;

use fabo_evaluator::{DelayModel, Evaluator};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rsmt_geom::{Net, Point, Tree};

#[test]
fn a_worked_example() {
    let net = Net::new([(0, 0), (4, 2), (2, -2)]).unwrap();
    let nodes = [((0, 0), None), ((4, 2), Some(3)), ((2, -2), Some(3)), ((4, 0), Some(0))];
    let mut evaluator = Evaluator::new();
    let mut tree = evaluator.evaluate(&net, nodes).unwrap();
    assert_eq!((tree.edge_length(), tree.alpha(), tree.beta(8)), (10, 2.0, 1.25));
    assert_eq!(tree.loads(), [2, 1, 1, 2]);
    assert_eq!((tree.trunk_fraction(0.5), tree.trunk_fraction(0.51)), (1.0, 0.4));
    // Pin 2 has the delay 5·(20 + 11) + 3·4·(4 + 16) + 3·4·(4 + 3).
    // Pin 1 has the bound 5·(16 + 11) + 3·6·(6 + 1).
    let (model, loads) = (DelayModel::new(3.0, 2.0, 5.0), [7.0, 1.0, 3.0]);
    assert_eq!(tree.gamma(&model, &loads, 8), 479.0 / 261.0);
    assert_eq!(tree.delays_ps(&model, &loads), [155e12, 413e12, 479e12]);
    assert_eq!(tree.worst_delay_ps(&model, &loads), 479e12);
    assert_eq!(tree.worst_delay(&model, &loads, 8), (479.0 / 261.0, 479e12, 2));
}

#[test]
fn nets_of_length_0_measure_1() {
    for pins in [1, 3] {
        let net = Net::new(vec![(5, 5); pins]).unwrap();
        let mut evaluator = Evaluator::new();
        let chain = (0..pins).map(|pin| ((5, 5), pin.checked_sub(1)));
        let mut tree = evaluator.evaluate(&net, chain).unwrap();
        let gamma = tree.gamma(&DelayModel::new(1.0, 1.0, 1.0), &[], 0);
        assert_eq!([tree.alpha(), tree.beta(0), gamma, tree.trunk_fraction(0.5)], [1.0; 4]);
    }
}

#[test]
fn a_deep_tree_across_the_whole_plane() {
    let (low, high) = (i32::MIN, i32::MAX);
    let corners = [(low, low), (high, low), (high, high), (low, high)];
    let net = Net::new([corners[0]]).unwrap();
    let laps = (0..=400_000_usize).map(|node| (corners[node % 4], node.checked_sub(1)));
    let mut evaluator = Evaluator::new();
    let tree = evaluator.evaluate(&net, laps).unwrap();
    let side = i64::from(u32::MAX);
    assert_eq!((tree.edge_length(), tree.wirelength()), (400_000 * side, 4 * side));
}

/// Trees on a grid so small that edges often overlap, with their nodes in any order.
fn trees() -> impl Strategy<Value = Tree> {
    let node = ((-2..3, -2..3), any::<usize>(), any::<u8>());
    (prop::collection::vec(node, 1..24), any::<usize>()).prop_map(|(nodes, pins)| {
        let mut order: Vec<usize> = (0..nodes.len()).collect();
        order[1..].sort_by_key(|&node| nodes[node].2);
        let mut parents = vec![None; nodes.len()];
        for rank in 1..nodes.len() {
            parents[order[rank]] = Some(order[nodes[rank].1 % rank]);
        }
        let points = nodes.iter().map(|node| node.0);
        Tree::from_nodes(1 + pins % nodes.len(), points.zip(parents)).unwrap()
    })
}

/// The nodes whose edges lead from `node` to the root.
fn flow(tree: &Tree, node: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(node), |&node| Some(tree.parents()[node].index()))
        .take_while(|&node| node != 0)
}

/// The wirelength of some edges, by painting unit steps.
fn painted(tree: &Tree, edges: impl Iterator<Item = usize>) -> i64 {
    let (mut steps, mut slanted) = (HashSet::new(), 0);
    for node in edges {
        let (a, b) = (tree.points()[node], tree.points()[tree.parents()[node].index()]);
        if a.x != b.x && a.y != b.y {
            slanted += a.distance(b);
        } else {
            steps.extend((a.x.min(b.x)..a.x.max(b.x)).map(|x| ('h', x, a.y)));
            steps.extend((a.y.min(b.y)..a.y.max(b.y)).map(|y| ('v', a.x, y)));
        }
    }
    slanted + steps.len() as i64
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn measures_follow_their_definitions(tree in trees(), percent in 1..=100_usize) {
        let (nodes, sinks) = (1..tree.points().len(), 1..tree.pin_count());
        let net = Net::new(tree.points()[..tree.pin_count()].to_vec()).unwrap();
        let mut evaluator = Evaluator::new();
        let mut measured = evaluator.evaluate(&net, tree.nodes()).unwrap();
        prop_assert_eq!(measured.edge_length(), tree.edge_length());
        prop_assert_eq!(measured.path_lengths(), tree.path_lengths());
        prop_assert_eq!(measured.wirelength(), painted(&tree, nodes.clone()));

        let load = |node| sinks.clone().filter(|&sink| flow(&tree, sink).any(|n| n == node)).count();
        prop_assert_eq!(&measured.loads()[1..], nodes.clone().map(load).collect::<Vec<_>>());
        if measured.wirelength() > 0 {
            let trunk = nodes.filter(|&node| 100 * load(node) >= percent * sinks.len());
            let expected = painted(&tree, trunk) as f64 / measured.wirelength() as f64;
            prop_assert_eq!(measured.trunk_fraction(percent as f64 / 100.0), expected);
        }
    }

    #[test]
    fn gamma_is_1_for_every_straight_wire(
        ends in any::<[(i32, i32); 2]>(),
        (r, c, driver) in (0.0..1.0, 0.0..1e-18, 0.0..1e4),
        loads in [0.0..1e-9, 0.0..1e-9],
    ) {
        let net = Net::new(ends).unwrap();
        let mut evaluator = Evaluator::new();
        let mut wire = evaluator.evaluate(&net, ends.into_iter().zip([None, Some(0)])).unwrap();
        let gamma = wire.gamma(&DelayModel::new(r, c, driver), &loads, wire.edge_length());
        prop_assert!((gamma - 1.0).abs() < 1e-12, "{gamma}");
    }

    #[test]
    fn any_parents_pass_just_when_all_lead_to_the_root(
        parents in prop::collection::vec(prop::option::weighted(0.95, 0..5_usize), 0..5),
    ) {
        let nodes = || [None].iter().chain(&parents).map(|&parent| (Point::default(), parent));
        let net = Net::new([(0, 0)]).unwrap();
        let passes = Evaluator::new().evaluate(&net, nodes()).is_ok();
        prop_assert_eq!(passes, Tree::from_nodes(1, nodes()).is_ok());
    }
}
