use fabo::{Algorithm, Effort, Net, Options, Router, Tree, TreeError};
use fabo_core::Fabo;
use flute_rs::Flute;
use proptest::prelude::*;
use salt_rs::{Pass, Refiner, Salt};

use crate::nets::{net, net_and_tree, seeded};

fn check_passes(net: &Net, tree: &Tree) {
    for pass in [Pass::CancelIntersections, Pass::FlipL, Pass::ShiftU, Pass::SubstituteEdges] {
        let mut refined = tree.clone();
        Refiner::new().refine(net, &mut refined, &[pass]).unwrap();
        assert_eq!(refined.check(net), Ok(()), "{pass:?}");
        assert!(refined.edge_length() <= tree.edge_length(), "{pass:?}");
        let paths = refined.path_lengths().into_iter().zip(tree.path_lengths());
        let is_longer = paths.take(tree.pin_count()).any(|(after, before)| after > before);
        assert!(!is_longer || pass == Pass::SubstituteEdges, "{pass:?}");
    }
    let mut improved = tree.clone();
    fabo::improve(net, &mut improved, Effort::Normal).unwrap();
    assert_eq!(improved.check(net), Ok(()));
    assert!(improved.edge_length() <= tree.edge_length());
}

#[test]
fn a_tree_that_does_not_serve_the_net_is_left_alone() {
    let net = Net::new([(0, 0), (4, 0)]).unwrap().with_epsilon(&"0".parse().unwrap());
    let tree = Tree::from_nodes(2, [((0, 0), None), ((4, 0), Some(2)), ((2, 1), Some(0))]).unwrap();
    let mut given = tree.clone();
    let over = TreeError::OverBudget { pin: 1, path: 6, budget: 4 };
    assert_eq!(fabo::improve(&net, &mut given, Effort::Normal), Err(over));

    let other = Net::new([(0, 0), (5, 0)]).unwrap();
    let moved = Err(TreeError::Pin(1));
    assert_eq!(Refiner::new().refine(&other, &mut given, &[Pass::FlipL]), moved);
    assert_eq!(Salt::new().route_from(&other, &tree, &mut given), moved);
    assert_eq!(Fabo::new().route_from(&other, &Fabo::new().supports(&net), &mut given), moved);
    assert_eq!(given, tree);
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn refining_keeps_budgets_and_adds_no_wire((net, tree) in net_and_tree(1..30)) {
        check_passes(&net, &tree);
    }

    #[test]
    fn salt_mends_any_support((net, support) in net_and_tree(1..30)) {
        let (net, mut tree) = (net.with_epsilon(&Default::default()), Tree::default());
        Salt::new().route_from(&net, &support, &mut tree).unwrap();
        prop_assert_eq!(tree.check(&net), Ok(()));
    }

    #[test]
    fn a_prepared_support_gives_the_same_tree(net in net(1..45)) {
        let (mut salt, mut fabo, mut tree) = (Salt::new(), Fabo::new(), Tree::default());
        salt.route_from(&net, &Flute::new().route(&net), &mut tree).unwrap();
        prop_assert_eq!(&tree, &salt.route(&net));

        let supports = fabo.supports(&Net::new(net.pins().iter().copied()).unwrap());
        fabo.route_from(&net, &supports, &mut tree).unwrap();
        prop_assert_eq!(&tree, &fabo.route(&net));
        prop_assert_eq!(&tree, &fabo.explain(&net).tree);
    }

    #[test]
    fn the_pipeline_agrees_with_itself_and_with_each_crate(net in net(1..35)) {
        let (bare, mut tree) = (Net::new(net.pins().iter().copied()).unwrap(), Tree::default());
        for &algorithm in Algorithm::ALL.iter().filter(|&&algorithm| algorithm != Algorithm::Exact) {
            let mut worker = Options::new().algorithm(algorithm).build();
            let prepared = worker.prepare(&bare);
            worker.route_prepared(&net, &prepared, &mut tree);
            prop_assert_eq!(&tree, &worker.route(&net));
            prop_assert_eq!(worker.flute_length(&net), fabo::flute_length(net.pins()));
            let mut alone: Box<dyn Router> = match algorithm {
                Algorithm::Salt => Box::new(Salt::new()),
                Algorithm::Fabo => Box::new(Fabo::new()),
                Algorithm::FaboPlus => Box::new(fabo_plus::FaboPlus::default()),
                _ => continue,
            };
            prop_assert_eq!(&tree, &alone.route(&net));
        }
    }
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn refining_in_windows_keeps_budgets_and_adds_no_wire((net, tree) in net_and_tree(500..900)) {
        check_passes(&net, &tree);
    }
}
