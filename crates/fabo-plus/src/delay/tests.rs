//! Each price against making the move and measuring the tree in double precision.

use rsmt_engine::{Draft, Objective};
use rsmt_geom::{Electrical, Net, Router};
use salt_rs::Salt;

use super::*;
use crate::topology::Frame;

#[test]
fn the_best_regraft_is_found_and_costs_what_it_is_priced_at() {
    let mut random = Random::new(7);
    let mut moves = 0;
    for case in 0..300 {
        let pins = 3 + random.below(12) as usize;
        let mut draw = |bound| random.below(bound) as i32;
        let mut net = Net::new((0..pins).map(|_| (draw(900), draw(900)))).unwrap();
        net.set_electrical(Electrical::new(0.5, 1e-16, draw(200).into()).unwrap());
        let loads: Vec<_> = (0..pins).map(|_| 1e-15 * f64::from(draw(30))).collect();
        net.set_loads(&loads).unwrap();
        (1..pins).for_each(|pin| net.set_weight(pin, (1 + draw(20)).into()).unwrap());
        // The price of the worst delay is a lower bound where a move makes another sink the latest.
        net.set_delay_weight(f64::from(case % 2)).unwrap();
        let (mut draft, mut frame, mut tree) = <(Draft, Frame, Topology)>::default();
        draft.load(&net, &Salt::new().route(&net));
        let objective = Objective::of(&net, draft.length);
        let Objective::Delay(delay) = &objective else { panic!("the net has weights") };
        assert!(frame.load(&draft, true, &mut tree));
        let Annealer { mut circuit, mut grafts, .. } = Annealer::default();
        circuit.load(delay, draft.length, 1, &tree);
        let mut exact = |tree: &Topology| {
            frame.store(tree, &mut draft);
            objective.cost(&draft).value()
        };
        let scale = exact(&tree) / f64::from(circuit.measure::<true>(&tree));

        let (nodes, mut turn) = (Vec::from_iter(1..tree.count), case as usize % 3);
        for _ in 0..8 {
            let cost = circuit.measure::<true>(&tree);
            assert!((f64::from(cost) * scale / exact(&tree) - 1.0).abs() < 1e-5);
            let scion = next_scion(&tree, &nodes, &mut turn, &mut random);
            let after = |target: Id| {
                let mut after = tree.clone();
                after.regraft(&scion, target);
                after
            };
            let is_open = |&target: &Id| {
                !tree.is_under(target, scion.cut) && target != tree.sibling(scion.cut)
            };
            let costs = (1..tree.count).filter(is_open).map(|target| exact(&after(target)));
            let least = costs.fold(f64::INFINITY, f64::min) / scale;
            let scions = [(scion, circuit.halves::<true>(&tree, &scion)); LANES];
            let mut best_below = |cost: f64| {
                let judge = Judge { cost: cost as f32, heat: 0.0, draws: &[0.0; DRAWS] };
                grafts.best::<true>(&tree, &circuit, &scions, judge)
            };
            let slack = if case % 2 == 0 { 1e-5 } else { 2e-2 };
            assert!(best_below(least * (1.0 - slack)).is_none());
            let (_, target) = best_below(least * (1.0 + 1e-5)).expect("the best move is that good");
            let next = after(target);
            assert!(exact(&next) / scale < least * (1.0 + 2.0 * slack));
            moves += usize::from(next.length != tree.length);
            tree = next;
        }
    }
    assert!(moves > 100, "{moves}");
}
