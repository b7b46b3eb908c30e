//! Small cases whose best result can be worked out on paper.

use fabo::{Algorithm, Effort, Net, Options, Tree};
use salt_rs::{Pass, Refiner};

/// The length and the paths, after `pass`, of the tree in which node i + 1 hangs from `parents[i]`.
fn refined(pins: &[(i32, i32)], parents: &[usize], pass: Pass) -> (i64, Vec<i64>) {
    let net = Net::new(pins.iter().copied()).unwrap();
    let parents = [None].into_iter().chain(parents.iter().copied().map(Some));
    let mut tree = Tree::from_nodes(pins.len(), pins.iter().copied().zip(parents)).unwrap();
    Refiner::new().refine(&net, &mut tree, &[pass]).unwrap();
    (tree.edge_length(), tree.path_lengths()[..pins.len()].to_vec())
}

#[test]
fn cancelling_feeds_both_edges_from_the_shallower() {
    // The edge from (5, 5) to (5, -5) crosses the one from the root to (10, 0).
    let pins = [(0, 0), (10, 0), (10, 5), (5, 5), (5, -5)];
    let (length, paths) = refined(&pins, &[0, 1, 2, 3], Pass::CancelIntersections);
    assert_eq!((length, paths[4]), (25, 10));
}

#[test]
fn flipping_shares_the_overlap_of_two_ls() {
    assert_eq!(refined(&[(0, 0), (10, 5), (8, -5)], &[0, 0], Pass::FlipL), (20, vec![0, 15, 13]));
}

#[test]
fn shifting_slides_the_bottom_of_a_u() {
    let (length, paths) = refined(&[(0, 0), (0, 10), (30, 10), (30, 4)], &[0, 1, 2], Pass::ShiftU);
    assert_eq!((length, paths[3]), (46, 34));
}

#[test]
fn substitution_spends_slack() {
    let refined = refined(&[(0, 0), (10, 1), (9, 2)], &[0, 0], Pass::SubstituteEdges);
    assert_eq!(refined.0, 12);
}

/// Sink 1 is tight, and the other five share a trunk that wants to be far from its column.
fn comb() -> Net {
    let pins = [(0, 0), (0, 1000), (100, 200), (100, 400), (100, 600), (100, 800), (100, 1000)];
    Net::new(pins).unwrap().with_epsilon(&"0.1".parse().unwrap())
}

#[test]
fn a_trunk_moves_off_the_hanan_grid_as_far_as_the_budget_allows() {
    // With the trunk at x = 50, sink 1 spends all its 100 units: 1000 + 50 + 50 + 5 × 50.
    let length =
        |algorithm| fabo::route(&comb(), &Options::new().algorithm(algorithm)).edge_length();
    assert_eq!(length(Algorithm::Salt), 1500);
    for algorithm in [Algorithm::Fabo, Algorithm::FaboPlus, Algorithm::Exact] {
        assert_eq!(length(algorithm), 1350, "{algorithm}");
    }

    let mut tree = fabo::route(&comb(), &Options::new().algorithm(Algorithm::Rsa));
    fabo::improve(&comb(), &mut tree, Effort::Normal).unwrap();
    assert_eq!(tree.edge_length(), 1350);
}

#[test]
fn a_net_too_large_for_32_bit_sums_gains_as_much() {
    let scale = 2_000_000;
    let pins = comb().pins().iter().map(|pin| (pin.x * scale, pin.y * scale)).collect::<Vec<_>>();
    let net = Net::new(pins).unwrap().with_epsilon(&"0.1".parse().unwrap());
    assert_eq!(fabo::route(&net, &Options::new()).edge_length() / i64::from(scale), 1350);
}

#[test]
fn of_equally_short_trees_the_one_with_shorter_paths_wins() {
    // Any three sides of the square will do, but only one choice makes no detour.
    let corners = [(0, 0), (0, 10), (10, 10), (10, 0)];
    let net = Net::new(corners).unwrap();
    let mut around =
        Tree::from_nodes(4, corners.into_iter().zip([None, Some(0), Some(1), Some(2)])).unwrap();
    fabo::improve(&net, &mut around, Effort::Normal).unwrap();
    for tree in [around, fabo::route(&net, &Options::new())] {
        assert_eq!((tree.edge_length(), &tree.path_lengths()[..4]), (30, &[0, 10, 20, 10][..]));
    }
}

#[test]
fn many_pins_on_one_point_or_one_line_get_the_least_wire() {
    for step in [0, 3] {
        let net = Net::new((0..20_000).map(|pin| (7, step * (pin * 7 % 20_000)))).unwrap();
        let net = net.with_epsilon(&"0".parse().unwrap());
        for &algorithm in Algorithm::ALL {
            let tree = fabo::route(&net, &Options::new().algorithm(algorithm).effort(Effort::High));
            assert_eq!(tree.check(&net), Ok(()), "{algorithm}");
            assert_eq!(tree.edge_length(), i64::from(step) * 19_999, "{algorithm}");
        }
    }
}
