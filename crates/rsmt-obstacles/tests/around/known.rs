//! Scenes whose right answer is known, and what must hold in the mean.

use fabo_plus::Effort;
use rsmt_engine::Random;
use rsmt_geom::{Electrical, Net, Point, Rect, Tree};
use rsmt_obstacles::ObstacleError;

use crate::scenes::Scene;
use crate::valid::check;

fn scene(pins: &[(i32, i32)], rects: &[[i32; 4]]) -> Scene {
    let rects = rects.iter().map(|&[a, b, c, d]| Rect::new((a, b), (c, d))).collect();
    Scene { net: Net::new(pins.iter().copied()).unwrap(), rects }
}

fn length(pins: &[(i32, i32)], rects: &[[i32; 4]]) -> Result<i64, ObstacleError> {
    scene(pins, rects).route(Effort::Normal).map(|tree| tree.edge_length())
}

/// Pins and rectangles of up to `side`, strewn over a square.
fn strewn(seed: u64, pins: usize, rects: usize, side: u32) -> Scene {
    let mut random = Random::new(seed);
    let mut draw = |bound| random.below(bound) as i32;
    let pins: Vec<_> = (0..pins).map(|_| (draw(100_000), draw(100_000))).collect();
    let mut rect = |_| {
        let (x, y) = (draw(100_000), draw(100_000));
        [x, y, x + 1 + draw(side), y + 1 + draw(side)]
    };
    scene(&pins, &(0..rects).map(&mut rect).collect::<Vec<_>>())
}

#[test]
fn only_the_interior_is_closed() {
    let pins = [(-5, 0), (15, 0)];
    assert_eq!(length(&pins, &[[0, -9, 10, 0], [0, 0, 10, 9]]), Ok(20));
    assert_eq!(length(&pins, &[[0, -9, 10, 1], [0, 0, 10, 7]]), Ok(34));
    assert_eq!(length(&pins, &[[5, -9, 5, 9]]), Ok(20));
}

#[test]
fn of_equal_stubs_the_first_is_taken() {
    for (rect, exit) in [
        ([-5, -5, 5, 5], (-5, 0)),
        ([-6, -5, 5, 5], (5, 0)),
        ([-6, -5, 6, 5], (0, -5)),
        ([-6, -6, 6, 5], (0, 5)),
    ] {
        let tree = scene(&[(40, 30), (0, 0)], &[rect]).route(Effort::Normal).unwrap();
        let above = tree.points()[tree.parents()[1]];
        assert_eq!(Point::from(exit).median(above, Point::new(0, 0)), exit.into());
    }
}

#[test]
fn the_pin_that_is_walled_in_is_named() {
    let ring = [[0, 0, 30, 10], [0, 20, 30, 30], [0, 0, 10, 30], [20, 0, 30, 30]];
    let pin = |pins: &[(i32, i32)]| length(pins, &ring).unwrap_err().pin();
    assert_eq!(pin(&[(50, 50), (-9, 0), (15, 15)]), 2);
    assert_eq!(pin(&[(15, 15), (-9, 0), (50, 50)]), 0);
    assert_eq!(length(&[(12, 12), (18, 15)], &ring), Ok(9));
}

#[test]
fn the_way_may_lead_far_from_the_pins() {
    // A wall of 400 overlapping bricks, whose nearer end is 1,502 away.
    let wall: Vec<_> = (-250..150).map(|i| [0, 10 * i, 4, 10 * i + 12]).collect();
    assert_eq!(length(&[(-1, 0), (5, 0)], &wall), Ok(6 + 2 * 1502));
}

#[test]
fn a_clock_among_a_few_macros_keeps_its_budgets() {
    let mut scene = strewn(1, 3500, 12, 6000);
    scene.net.set_epsilon(&"0.1125".parse().unwrap());
    check(&scene, Effort::Low);
}

/// The share of some nets' delay, by `measure`, that is left when it has a `price`.
fn gain(price: impl Fn(&mut Net), measure: impl Fn(&[f64]) -> f64) -> f64 {
    let mut sums = [0.0; 2];
    for seed in 0..12 {
        let mut scene = strewn(seed, 8 + 3 * seed as usize, 25, 20_000);
        scene.net.set_electrical(Electrical::typical(100));
        let Ok(short) = scene.route(Effort::Normal) else { continue };
        price(&mut scene.net);
        let delay = |tree: Tree| measure(&tree.delays_ps(&scene.net).unwrap());
        sums[0] += delay(short);
        sums[1] += delay(scene.route(Effort::Normal).unwrap());
    }
    sums[1] / sums[0]
}

#[test]
fn weights_buy_delay() {
    let worst = |delays: &[f64]| delays.iter().copied().fold(0.0, f64::max);
    let ratios = [
        gain(|net| net.set_delay_weight(2.0).unwrap(), worst),
        gain(|net| net.set_weight(3, 3000.0).unwrap(), |delays| delays[3]),
    ];
    assert!(ratios[0] < 0.7 && ratios[1] < 0.5, "{ratios:?}");
}
