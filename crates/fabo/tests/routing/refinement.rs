use fabo::{Effort, Net, Router, Tree, TreeError};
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
}

proptest! {
    #![proptest_config(seeded(10))]

    #[test]
    fn refining_in_windows_keeps_budgets_and_adds_no_wire((net, tree) in net_and_tree(500..900)) {
        check_passes(&net, &tree);
    }
}
