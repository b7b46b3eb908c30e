//! Each kind of damage is refused, and the node is named.

use fabo_evaluator::{Evaluator, Fault};
use rsmt_geom::{Net, Point};

type Nodes = Vec<((i32, i32), Option<usize>)>;

/// Damages a sound tree in which pin 2 has a path of 120, its whole budget.
#[track_caller]
fn check(damage: impl FnOnce(&mut Nodes), expected: Fault, node: usize) {
    let mut net = Net::new([(0, 0), (60, 40), (40, -40)]).unwrap();
    net.set_budget(2, 120).unwrap();
    let mut nodes =
        vec![((0, 0), None), ((60, 40), Some(3)), ((40, -40), Some(3)), ((60, 0), Some(0))];
    let mut evaluator = Evaluator::new();
    assert_eq!(evaluator.evaluate(&net, nodes.clone()).unwrap().path_lengths(), [0, 100, 120, 60]);
    damage(&mut nodes);
    let fault = evaluator.evaluate(&net, nodes).unwrap_err();
    assert_eq!((fault.node(), fault), (node, expected));
}

#[test]
fn a_cycle() {
    check(|nodes| nodes[3].1 = Some(1), Fault::Cycle { node: 3, parent: 1 }, 3);
    check(|nodes| nodes[2].1 = Some(2), Fault::Cycle { node: 2, parent: 2 }, 2);
    let loose_ring = [((1, 1), Some(5)), ((2, 2), Some(4))];
    check(|nodes| nodes.extend(loose_ring), Fault::Cycle { node: 5, parent: 4 }, 5);
}

#[test]
fn a_wrong_root() {
    check(|nodes| nodes[3].1 = None, Fault::SecondRoot { node: 3 }, 3);
    check(|nodes| nodes[0].1 = Some(3), Fault::DriverHasParent { parent: 3 }, 0);
}

#[test]
fn a_parent_that_does_not_exist() {
    for parent in [4, usize::MAX] {
        check(|nodes| nodes[1].1 = Some(parent), Fault::NoSuchParent { node: 1, parent }, 1);
    }
}

#[test]
fn a_moved_or_missing_pin() {
    let (expected, found) = (Point::new(60, 40), Point::new(60, 41));
    check(|nodes| nodes[1].0.1 += 1, Fault::MovedPin { pin: 1, expected, found }, 1);
    check(|nodes| nodes.truncate(2), Fault::MissingPin { pin: 2 }, 2);
    check(Vec::clear, Fault::MissingPin { pin: 0 }, 0);
}

#[test]
fn the_least_detour_over_budget() {
    let fault = Fault::OverBudget { pin: 2, path: 122, budget: 120 };
    check(|nodes| nodes[3].0.0 += 1, fault, 2);
}

#[test]
fn one_unit_over_budget() {
    let mut net = Net::new([(0, 0), (10, 0), (5, 0), (4, 0)]).unwrap();
    let chain = [((0, 0), None), ((10, 0), Some(0)), ((5, 0), Some(1)), ((4, 0), Some(2))];
    net.set_budget(2, 15).unwrap();
    net.set_budget(3, 15).unwrap();
    let faults: Vec<Fault> = Evaluator::new().measure(&net, chain).unwrap().over_budget().collect();
    assert_eq!(faults, [Fault::OverBudget { pin: 3, path: 16, budget: 15 }]);
}
