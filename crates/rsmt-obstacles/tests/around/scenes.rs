//! Nets and obstacles to test with.

use std::ops::Range;

use fabo_plus::{Effort, FaboPlus};
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use rsmt_geom::{Net, Point, Rect, Router, Tree};
use rsmt_obstacles::{Avoider, ObstacleError, Obstacles};

pub fn seeded(cases: u32) -> ProptestConfig {
    let rng_seed = RngSeed::Fixed(1);
    ProptestConfig { cases, rng_seed, failure_persistence: None, ..Default::default() }
}

#[derive(Clone, Debug)]
pub struct Scene {
    pub net: Net,
    pub rects: Vec<Rect>,
}

impl Scene {
    pub fn route(&self, effort: Effort) -> Result<Tree, ObstacleError> {
        let mut tree = FaboPlus::new(Effort::Normal).route(&self.net);
        Avoider::new(effort).avoid(&self.net, &Obstacles::new(self.rects.clone()), &mut tree)?;
        Ok(tree)
    }
}

/// Pins and rectangles on a grid of so many `lines`. On a small one rectangles overlap, abut and
/// nest, and pins lie on their sides and corners. No side is over `longest`.
/// The grid may stretch to the ends of `i32`.
pub fn scene(
    pins: Range<usize>,
    rects: Range<usize>,
    lines: i32,
    longest: i32,
) -> impl Strategy<Value = Scene> {
    let spread: Vec<fn(i32, i32) -> i32> = vec![
        |line, _| line,
        |line, _| 1000 * line + line * line % 997,
        |line, lines| {
            if 2 * line < lines { i32::MIN + line } else { i32::MAX - (lines - 1 - line) }
        },
        |line, lines| i32::MIN.wrapping_add_unsigned(u32::MAX / (lines as u32 - 1) * line as u32),
    ];
    let place = move || (0..lines, 0..lines);
    let side = move || prop_oneof![6 => 1..longest / 4 + 3, 1 => 0..longest];
    let pins = prop::collection::vec(place(), pins);
    let rects = prop::collection::vec((place(), side(), side()), rects);
    let epsilon = select(vec!["0", "0.1125", "0.5", "inf"]);
    (pins, rects, select(spread), epsilon).prop_map(move |(pins, rects, spread, epsilon)| {
        let at = |(x, y): (i32, i32)| Point::from([x, y].map(|v| spread(v.min(lines - 1), lines)));
        let rect = |((x, y), width, height)| Rect::new(at((x, y)), at((x + width, y + height)));
        let net = Net::new(pins.into_iter().map(at)).unwrap();
        let rects = rects.into_iter().map(rect).collect();
        Scene { net: net.with_epsilon(&epsilon.parse().unwrap()), rects }
    })
}
