//! Among obstacles, each algorithm keeps what it promises.

use fabo::{Algorithm, Net, ObstacleError, Obstacles, Options, Rect, Router, Tree};
use fabo_evaluator::{Blockages, Evaluator};
use proptest::prelude::*;

use crate::nets::seeded;

fn rects() -> [Rect; 3] {
    [Rect::new((20, -30), (40, 50)), Rect::new((35, 40), (80, 60)), Rect::new((-50, 5), (-9, 20))]
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_algorithm_goes_around(pins in prop::collection::vec((-60..100, -60..100), 1..8)) {
        let (obstacles, blockages) = (Obstacles::new(rects()), Blockages::new(rects()));
        let with = |epsilon: &str| Net::new(pins.clone()).unwrap().with_epsilon(&epsilon.parse().unwrap());
        for &algorithm in Algorithm::ALL {
            let options = Options::new().algorithm(algorithm).alpha(1.0);
            let tree = fabo::route_around(&with("0.2"), &obstacles, &options).unwrap();
            let promised = with(match algorithm {
                Algorithm::Flute => "inf",
                Algorithm::Rsa | Algorithm::Pd => "0",
                _ => "0.2",
            });
            Evaluator::new().evaluate_around(&promised, tree.nodes(), &blockages).unwrap();
        }
    }
}

#[test]
fn a_budget_below_the_way_around_fails_its_net_alone() {
    let mut nets = vec![Net::new([(0, 0), (50, 0)]).unwrap(); 2];
    nets[0].set_budget(1, 109).unwrap();
    nets[1].set_budget(1, 110).unwrap();
    let route = |options| fabo::route_batch_around(&nets, &Obstacles::new(rects()), &options);
    let trees = route(Options::new());
    assert!(matches!(trees[0], Err(ObstacleError::BudgetTooSmall { pin: 1, distance: 110, .. })));
    assert_eq!(trees[1].as_ref().map(Tree::edge_length), Ok(110));
    let trees = route(Options::new().algorithm(Algorithm::Flute));
    assert_eq!(trees[0].as_ref().map(Tree::edge_length), Ok(110));
}

#[test]
fn a_large_tree_is_hurried_only_if_it_is_blocked() {
    // Pins lie on multiples of 1,000, so wires do too, and only walls across those lines are met.
    let pins = (0..150).map(|pin| (pin * 37 % 101 * 1000, pin * pin % 103 * 1000));
    let (net, options) = (Net::new(pins).unwrap(), Options::new().rectilinear(true));
    let grid = |[low, high]: [i32; 2]| {
        let corners = (0..400).map(|cell| (cell % 20 * 5000, cell / 20 * 5000));
        corners.map(move |(x, y)| Rect::new((x + 100, y + low), (x + 900, y + high)))
    };
    let beside = fabo::route_around(&net, &Obstacles::new(grid([100, 900])), &options).unwrap();
    assert_eq!(beside, fabo::route(&net, &options));
    let walls = grid([100, 4500]);
    let tree = fabo::route_around(&net, &Obstacles::new(walls.clone()), &options).unwrap();
    Evaluator::new().evaluate_around(&net, tree.nodes(), &Blockages::new(walls)).unwrap();
    assert!(tree.edge_length() > beside.edge_length());
}

#[test]
fn a_proof_claims_nothing_about_detours() {
    let (obstacles, mut tree) = (Obstacles::new(rects()), Tree::default());
    let mut worker = Options::new().algorithm(Algorithm::Exact).rectilinear(true).build();
    worker.route_around(&Net::new([(0, 0), (50, 0)]).unwrap(), &obstacles, &mut tree).unwrap();
    assert_eq!(worker.proof().map(|proof| (proof.lower_bound, proof.proved)), Some((50, false)));
    let clear = Net::new([(0, 0), (15, 9), (3, 40)]).unwrap();
    worker.route_around(&clear, &obstacles, &mut tree).unwrap();
    assert!(worker.proof().unwrap().proved);
    assert_eq!(tree, worker.route(&clear));
}
