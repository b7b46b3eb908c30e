//! The exact solver against plain enumeration of topologies, and against itself.
//!
//! Most searches here start from the driver's star. The solver's own first tree is nearly always
//! optimal, and would hide a search that misses trees.

use fabo_plus::{Effort, Exact, FaboPlus, Net, Proof, Router, Tree, TreeError};
use microlp::{ComparisonOp, OptimizationDirection, Problem};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rsmt_geom::{Length, Point};

/// Every full topology over the pins, as the parent of each node. Steiner points follow the pins.
fn topologies(pins: usize) -> Vec<Vec<usize>> {
    let mut all = vec![vec![0; pins]];
    for sink in 2..pins {
        let grow = |parents: &Vec<usize>, edge: usize| {
            let mut grown = parents.clone();
            grown.push(parents[edge]);
            (grown[edge], grown[sink]) = (parents.len(), parents.len());
            grown
        };
        let edges = || (1..sink).chain(pins..pins + sink - 2);
        all = all.iter().flat_map(|parents| edges().map(move |edge| grow(parents, edge))).collect();
    }
    all
}

/// The least length of one topology within the budgets, with whole coordinates or with any.
fn placed(net: &Net, parents: &[usize], whole: bool) -> f64 {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let mut paths = vec![Vec::new(); parents.len()];
    for coordinate in [|pin: &Point| pin.x, |pin: &Point| pin.y] {
        let values: Vec<_> = net.pins().iter().map(coordinate).collect();
        let around = (values.iter().min().unwrap() - 2, values.iter().max().unwrap() + 2);
        let ranges = (0..parents.len()).map(|node| values.get(node).map_or(around, |&v| (v, v)));
        let places: Vec<_> = ranges
            .map(|(low, high)| match whole {
                true => problem.add_integer_var(0.0, (low, high)),
                false => problem.add_var(0.0, (low.into(), high.into())),
            })
            .collect();
        for (node, &parent) in parents.iter().enumerate().skip(1) {
            let run = problem.add_var(1.0, (0.0, f64::INFINITY));
            for sign in [1.0, -1.0] {
                let terms = [(run, 1.0), (places[node], sign), (places[parent], -sign)];
                problem.add_constraint(terms, ComparisonOp::Ge, 0.0);
            }
            paths[node].push((run, 1.0));
        }
    }
    for (sink, &budget) in net.budgets().iter().enumerate().skip(1) {
        let edges =
            std::iter::successors(Some(sink), |&node| Some(parents[node]).filter(|&p| p > 0));
        let terms: Vec<_> = edges.flat_map(|edge| paths[edge].clone()).collect();
        problem.add_constraint(terms, ComparisonOp::Le, budget.min(1 << 24) as f64);
    }
    problem.solve().unwrap().into_solution().unwrap().objective()
}

/// The optimum with whole coordinates. That with any spares most topologies the harder programme.
fn enumerated(net: &Net) -> Length {
    let all = topologies(net.pins().len());
    let mut all: Vec<_> =
        all.iter().map(|parents| (placed(net, parents, false), parents)).collect();
    all.sort_by_key(|entry| ordered_float::OrderedFloat(entry.0));
    let mut best = Length::MAX;
    for &(relaxed, parents) in &all {
        if relaxed < best as f64 - 0.999 {
            best = best.min(placed(net, parents, true).round() as Length);
        }
    }
    best
}

fn star(net: &Net) -> Tree {
    let nodes = net.pins().iter().enumerate().map(|(pin, &at)| (at, (pin > 0).then_some(0)));
    Tree::from_nodes(net.pins().len(), nodes).unwrap()
}

fn checked(exact: &Exact, net: &Net, tree: &Tree) -> (Length, Proof) {
    tree.check(net).unwrap();
    let (length, proof) = (tree.edge_length(), exact.proof());
    assert!(proof.lower_bound <= length);
    assert_eq!(proof.proved, proof.lower_bound == length);
    (length, proof)
}

fn from_star(net: &Net, work_limit: u64) -> (Length, Proof) {
    let (mut exact, mut tree) = (Exact::with_work_limit(work_limit), star(net));
    exact.improve(net, &mut tree).unwrap();
    checked(&exact, net, &tree)
}

fn proved_optimum(net: &Net) -> Length {
    let (length, proof) = from_star(net, Exact::DEFAULT_WORK_LIMIT);
    assert!(proof.proved, "{length} with {proof:?}");
    length
}

/// A net whose sinks may each be so many units longer than their distance.
fn net_with_slacks(pins: impl IntoIterator<Item = (Point, Length)>) -> Net {
    let (pins, slacks): (Vec<_>, Vec<_>) = pins.into_iter().unzip();
    let mut net = Net::new(pins.iter().copied()).unwrap();
    for (pin, slack) in slacks.into_iter().enumerate() {
        net.set_budget(pin, pins[pin].distance(pins[0]).saturating_add(slack)).unwrap();
    }
    net
}

fn nets(
    pins: std::ops::RangeInclusive<usize>,
    reaches: &[i32],
) -> impl Strategy<Value = Net> + use<> {
    prop::sample::select(reaches.to_vec()).prop_flat_map(move |reach| {
        let coordinate = || prop_oneof![9 => -reach..=reach, 1 => Just(-reach), 1 => Just(reach)];
        let tight = 0..=Length::from(reach) / 2 + 1;
        let slack = prop_oneof![1 => Just(0), 6 => tight, 1 => Just(Length::MAX)];
        let pin = ((coordinate(), coordinate()).prop_map(Point::from), slack);
        prop::collection::vec(pin, pins.clone()).prop_map(net_with_slacks)
    })
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(config(150))]

    #[test]
    fn it_agrees_with_enumeration(net in nets(2..=6, &[2, 12, 1000])) {
        prop_assert_eq!(proved_optimum(&net), enumerated(&net));
    }

    #[test]
    fn without_budgets_it_agrees_with_the_flute_table(net in nets(2..=9, &[3, 1000, i32::MAX])) {
        let free = Net::new(net.pins().iter().copied()).unwrap();
        prop_assert_eq!(proved_optimum(&free), flute_rs::Flute::new().length(net.pins()));
    }

    /// Turning and renumbering a net sends the search another way.
    #[test]
    fn the_optimum_does_not_depend_on_the_way_there(net in nets(7..=14, &[4, 40, 100_000, i32::MAX])) {
        let optimum = proved_optimum(&net);
        let turned = [0].into_iter().chain((1..net.pins().len()).rev()).map(|pin| {
            let at = net.pins()[pin];
            (Point::new(-at.y, at.x), net.budgets()[pin] - at.distance(net.driver()))
        });
        let (turned, mut exact) = (net_with_slacks(turned), Exact::new());
        prop_assert_eq!(exact.route(&turned).edge_length(), optimum);
        prop_assert!(exact.proof().proved);
    }

    #[test]
    fn a_search_that_is_cut_short_keeps_a_true_bound(net in nets(5..=13, &[9, 5000]), work in 0..120_u64) {
        let (optimum, (length, proof)) = (proved_optimum(&net), from_star(&net, work));
        prop_assert!((proof.lower_bound..=length).contains(&optimum));
    }
}

proptest! {
    #![proptest_config(config(30))]

    #[test]
    fn any_net_gets_a_tree_as_short_as_that_of_fabo_plus(net in nets(1..=80, &[0, 1, 3, 999, i32::MAX])) {
        let mut exact = Exact::with_work_limit(200);
        let tree = exact.route(&net);
        let (length, proof) = checked(&exact, &net, &tree);
        prop_assert!(length <= FaboPlus::new(Effort::Normal).route(&net).edge_length());
        prop_assert_eq!(exact.route(&net), tree);
        prop_assert_eq!(exact.proof(), proof);
        prop_assert!(from_star(&net, 200).1.lower_bound <= length);
    }
}

proptest! {
    #![proptest_config(config(4))]

    #[test]
    fn it_agrees_with_enumeration_at_seven_pins(net in nets(7..=7, &[15, 1000])) {
        prop_assert_eq!(proved_optimum(&net), enumerated(&net));
    }
}

#[test]
fn a_large_net_gets_a_bound_without_a_search() {
    let mut exact = Exact::with_work_limit(u64::MAX);
    let row = Net::new((0..3000).map(|i| (7 * i, 5))).unwrap();
    let tree = exact.route(&row);
    assert_eq!(checked(&exact, &row, &tree).1.lower_bound, 7 * 2999);
    assert!(exact.proof().proved);

    // Two thirds of the spanning tree, which has 99 edges of 30.
    let grid = Net::new((0..100).map(|i| (i % 10 * 30, i / 10 * 30))).unwrap();
    let tree = exact.route(&grid);
    assert_eq!(checked(&exact, &grid, &tree).1.lower_bound, 99 * 20);
}

#[test]
fn a_tree_of_another_net_is_refused() {
    let mut tree = star(&Net::new([(0, 0), (1, 2)]).unwrap());
    let refused = Exact::new().improve(&Net::new([(0, 0), (2, 1)]).unwrap(), &mut tree);
    assert_eq!(refused, Err(TreeError::Pin(1)));
}

#[test]
fn a_stray_wire_between_coincident_pins_is_removed() {
    let net = Net::new([(3, 3), (3, 3)]).unwrap();
    let mut tree =
        Tree::from_nodes(2, [((3, 3), None), ((3, 3), Some(2)), ((9, 9), Some(0))]).unwrap();
    let mut exact = Exact::new();
    exact.improve(&net, &mut tree).unwrap();
    assert_eq!(checked(&exact, &net, &tree).0, 0);
}
