//! What holds for every tree.

use fabo_evaluator::{Blockages, Evaluator};
use fabo_plus::{Effort, FaboPlus};
use proptest::prelude::*;
use proptest::sample::select;
use rsmt_geom::{Electrical, Rect, Router};
use rsmt_obstacles::ObstacleError;
use rsmt_rectilinear::Rectifier;

use crate::exact::{Grid, is_blocked};
use crate::scenes::{Scene, scene, seeded};

pub fn check(scene: &Scene, effort: Effort) {
    let tree = match scene.route(effort) {
        Err(ObstacleError::WalledIn { .. }) => {
            return assert!(Grid::new(scene).distances().contains(&None));
        }
        result => result.unwrap(),
    };
    let (mut evaluator, blockages) = (Evaluator::new(), Blockages::new(scene.rects.clone()));
    let evaluation = evaluator.evaluate_around(&scene.net, tree.nodes(), &blockages).unwrap();
    assert_eq!(evaluation.wirelength(), tree.edge_length(), "no wires overlap");

    let mut plain = FaboPlus::new(Effort::Normal).route(&scene.net);
    Rectifier::new().rectify(&mut plain);
    let wire =
        |(at, parent): (_, Option<usize>)| Rect::new(at, plain.points()[parent.unwrap_or(0)]);
    if !plain.nodes().map(wire).any(|wire| is_blocked(&scene.rects, wire)) {
        assert_eq!(tree, plain);
    }
}

fn effort() -> impl Strategy<Value = Effort> {
    select(vec![Effort::Low, Effort::Normal, Effort::Normal, Effort::High])
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn crowded_scenes(scene in scene(1..10, 0..16, 12, 6), effort in effort()) {
        check(&scene, effort);
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn scenes_with_delay(mut scene in scene(2..24, 1..30, 60, 30), weight in 0.0..1e3, effort in effort()) {
        scene.net.set_electrical(Electrical::typical(10));
        scene.net.set_delay_weight(weight / 100.0).unwrap();
        scene.net.set_weight(1, weight).unwrap();
        check(&scene, effort);
    }
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn large_scenes_with_delay(mut scene in scene(40..90, 200..300, 2000, 150)) {
        scene.net.set_electrical(Electrical::typical(10));
        scene.net.set_delay_weight(1.0).unwrap();
        check(&scene, Effort::Normal);
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn scenes_too_large_for_one_window_or_the_whole_graph(scene in scene(2..200, 60..120, 300, 60)) {
        check(&scene, Effort::Normal);
    }
}
