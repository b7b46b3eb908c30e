//! Checks redrawn trees by comparing every edge with every other.

use std::collections::HashSet;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rsmt_geom::{Length, Point, Tree};
use rsmt_rectilinear::Rectifier;

fn edges(tree: &Tree) -> Vec<[Point; 2]> {
    tree.nodes().filter_map(|(at, parent)| Some([at, tree.points()[parent?]])).collect()
}

fn is_straight([a, b]: [Point; 2]) -> bool {
    a.x == b.x || a.y == b.y
}

/// The lowest and highest points that two straight edges share.
fn meeting(a: [Point; 2], b: [Point; 2]) -> Option<[Point; 2]> {
    let [(a0, a1), (b0, b1)] = [a, b].map(|[p, q]| (p.min(q), p.max(q)));
    let low = Point::new(a0.x.max(b0.x), a0.y.max(b0.y));
    let high = Point::new(a1.x.min(b1.x), a1.y.min(b1.y));
    (low.x <= high.x && low.y <= high.y).then_some([low, high])
}

/// The tree's length when wire that straight edges share counts once.
fn wirelength(tree: &Tree) -> Length {
    let (straight, diagonal): (Vec<_>, Vec<_>) =
        edges(tree).into_iter().partition(|&e| is_straight(e));
    let mut pieces = HashSet::new();
    for edge in straight {
        let stops = tree.points().iter().filter(|&&at| meeting(edge, [at, at]).is_some());
        let mut stops: Vec<Point> = stops.copied().collect();
        stops.sort();
        pieces.extend(stops.windows(2).map(|pair| [pair[0], pair[1]]));
    }
    pieces.into_iter().chain(diagonal).map(|[a, b]| a.distance(b)).sum()
}

fn check(rectifier: &mut Rectifier, before: &Tree) -> Tree {
    let mut tree = before.clone();
    rectifier.rectify(&mut tree);
    let (pins, points) = (before.pin_count(), tree.points());
    assert_eq!(Tree::from_nodes(pins, tree.nodes()).as_ref(), Ok(&tree));
    assert_eq!(points[..pins], before.points()[..pins]);
    assert!(tree.edge_length() <= wirelength(before));
    for (new, old) in tree.path_lengths().into_iter().zip(before.path_lengths()).take(pins) {
        assert!(new <= old);
    }

    for (node, (at, parent)) in tree.nodes().enumerate() {
        let first = points.iter().position(|&other| other == at).unwrap();
        if first != node {
            assert!(node < pins && parent == Some(first), "node {node} lies on node {first}");
        }
        let children = tree.nodes().filter(|&(_, parent)| parent == Some(node));
        match children.map(|(at, _)| at).collect::<Vec<_>>()[..] {
            [] => assert!(node < pins, "node {node} is a loose end"),
            _ if first != node => panic!("node {node} is not the first pin at its place"),
            [child] if node >= pins => assert!(!is_straight([child, points[parent.unwrap()]])),
            _ => {}
        }
    }
    // Wires end only at nodes of distinct places now, so a shared end is a shared node.
    let edges = edges(&tree);
    for (i, &a) in edges.iter().enumerate() {
        assert!(is_straight(a));
        for &b in &edges[..i] {
            if let Some([low, high]) = meeting(a, b) {
                assert!(low == high && a.contains(&low) && b.contains(&low), "{a:?} meets {b:?}");
            }
        }
    }

    let mut again = tree.clone();
    rectifier.rectify(&mut again);
    assert_eq!(again, tree);
    tree
}

/// Any tree: the nodes join in a random order, each under any node that has joined.
fn trees(
    coordinate: impl Strategy<Value = i32> + Clone,
    most: usize,
) -> impl Strategy<Value = Tree> {
    let node = (coordinate.clone(), coordinate, any::<u32>(), any::<prop::sample::Index>());
    (prop::collection::vec(node, 1..=most), any::<prop::sample::Index>()).prop_map(
        |(nodes, pins)| {
            let mut order: Vec<usize> = (0..nodes.len()).collect();
            order[1..].sort_by_key(|&node| nodes[node].2);
            let mut linked: Vec<_> = nodes.iter().map(|&(x, y, ..)| ((x, y), None)).collect();
            for (rank, &node) in order.iter().enumerate().skip(1) {
                linked[node].1 = Some(order[nodes[node].3.index(rank)]);
            }
            Tree::from_nodes(1 + pins.index(nodes.len()), linked).unwrap()
        },
    )
}

fn config(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(config(1000))]

    #[test]
    fn crowded_trees_come_out_clean(first in trees(-3..4, 25), second in trees(-20..20, 25)) {
        let mut rectifier = Rectifier::new();
        check(&mut rectifier, &first);
        assert_eq!(check(&mut rectifier, &second), check(&mut Rectifier::new(), &second));
    }

    #[test]
    fn any_coordinates_will_do(
        tree in trees(prop_oneof![any::<i32>(), Just(i32::MIN), Just(i32::MAX), -1..2], 16)
    ) {
        check(&mut Rectifier::new(), &tree);
    }
}

proptest! {
    #![proptest_config(config(60))]

    #[test]
    fn tangles_are_drawn_in_rounds(sparse in trees(0..10_000, 300), dense in trees(0..60, 300)) {
        let mut rectifier = Rectifier::new();
        check(&mut rectifier, &sparse);
        check(&mut rectifier, &dense);
    }
}

#[test]
fn an_l_follows_the_wire_that_is_there() {
    for trunk in [(9, 0), (0, 9)] {
        let tree = Tree::from_nodes(3, [((0, 0), None), ((5, 5), Some(0)), (trunk, Some(0))]);
        assert_eq!(check(&mut Rectifier::new(), &tree.unwrap()).edge_length(), 14);
    }
}

#[test]
fn two_ls_find_each_other() {
    for [a, b] in [[(4, 7), (-3, 7)], [(7, 4), (7, -3)]] {
        let tree = Tree::from_nodes(3, [((0, 0), None), (a, Some(0)), (b, Some(0))]);
        assert_eq!(check(&mut Rectifier::new(), &tree.unwrap()).edge_length(), 14);
    }
}

#[test]
fn a_loop_is_cut_and_its_spare_wire_dropped() {
    let path = [
        ((0, 0), None),
        ((2, -1), Some(4)),
        ((4, 0), Some(0)),
        ((4, 3), Some(2)),
        ((2, 3), Some(3)),
    ];
    let tree = check(&mut Rectifier::new(), &Tree::from_nodes(2, path).unwrap());
    let short = [((0, 0), None), ((2, -1), Some(2)), ((2, 0), Some(0))];
    assert_eq!(Ok(tree), Tree::from_nodes(2, short));
}

#[test]
fn the_empty_tree_stays_empty() {
    let mut tree = Tree::default();
    Rectifier::new().rectify(&mut tree);
    assert_eq!(tree, Tree::default());
}
