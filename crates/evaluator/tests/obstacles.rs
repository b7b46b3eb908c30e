//! Crossings and distances against a walk over every unit of a small grid.

use std::collections::{HashMap, VecDeque};

use fabo_evaluator::{Blockages, Evaluator, Fault};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rsmt_geom::{Net, Point, Rect};

type Cell = (i32, i32);

const SIDE: i32 = 15;
/// West, east, south, north.
const STEPS: [Cell; 4] = [(-1, 0), (1, 0), (0, -1), (0, 1)];

#[derive(Debug)]
struct Grid(Vec<Rect>);

impl Grid {
    /// Whether the middle of `a` and `b` is inside an obstacle.
    fn blocks(&self, a: Cell, b: Cell) -> bool {
        let (x, y) = (a.0 + b.0, a.1 + b.1);
        let holds =
            |r: &Rect| 2 * r.low.x < x && x < 2 * r.high.x && 2 * r.low.y < y && y < 2 * r.high.y;
        self.0.iter().any(holds)
    }

    /// The cells from `pin` to the first free one.
    fn stub(&self, pin: Cell) -> Vec<Cell> {
        let walk = |(dx, dy): Cell| {
            let next = |&at: &Cell| self.blocks(at, at).then_some((at.0 + dx, at.1 + dy));
            std::iter::successors(Some(pin), next).collect::<Vec<_>>()
        };
        STEPS.map(walk).into_iter().min_by_key(Vec::len).unwrap()
    }

    fn distances(&self, driver: Cell) -> impl Fn(Cell) -> Option<i64> {
        let stub = self.stub(driver);
        let mut queue = VecDeque::from([(stub[stub.len() - 1], stub.len() - 1)]);
        let mut found = HashMap::new();
        while let Some((at, distance)) = queue.pop_front() {
            if (0..=SIDE).contains(&at.0) && (0..=SIDE).contains(&at.1) && !found.contains_key(&at)
            {
                found.insert(at, distance);
                let next = STEPS.map(|(dx, dy)| (at.0 + dx, at.1 + dy)).into_iter();
                queue.extend(next.filter(|&to| !self.blocks(at, to)).map(|to| (to, distance + 1)));
            }
        }
        move |pin| {
            let stub = self.stub(pin);
            Some((found.get(&stub[stub.len() - 1])? + stub.len() - 1) as i64)
        }
    }
}

fn cells() -> impl Strategy<Value = Cell> {
    (0..=SIDE, 0..=SIDE)
}

/// So crowded that obstacles overlap, abut, nest and wall pins in.
fn grids() -> impl Strategy<Value = Grid> {
    let rect = (cells(), 0..9, 0..9)
        .prop_map(|((x, y), w, h)| Rect::new((x, y), (SIDE.min(x + w), SIDE.min(y + h))));
    prop::collection::vec(rect, 0..16).prop_map(Grid)
}

/// The grid as it is, or stretched from one end of `i32` to the other.
fn scales() -> impl Strategy<Value = i64> {
    prop_oneof![Just(1), Just(i64::from(u32::MAX) / i64::from(SIDE))]
}

fn scaled(point: impl Into<Point>, scale: i64) -> Point {
    let point = point.into();
    [point.x, point.y].map(|v| (i64::from(v) * scale + i64::from(i32::MIN)) as i32).into()
}

fn blockages(grid: &Grid, scale: i64) -> Blockages {
    Blockages::new(grid.0.iter().map(|r| Rect::new(scaled(r.low, scale), scaled(r.high, scale))))
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        cases: 2000,
        ..Default::default()
    })]

    /// At ε = 0 the budget that a fault names is the distance.
    #[test]
    fn budgets_follow_the_shortest_walk(
        grid in grids(),
        pins in prop::collection::vec(cells(), 2..6),
        detour in cells(),
        scale in scales(),
    ) {
        let net = Net::new(pins.iter().map(|&pin| scaled(pin, scale))).unwrap();
        let net = net.with_epsilon(&"0".parse().unwrap());
        let parents = (0..pins.len()).map(|pin| (pin > 0).then_some(pins.len()));
        let nodes = net.pins().iter().copied().zip(parents).chain([(scaled(detour, scale), Some(0))]);
        let mut evaluator = Evaluator::new();
        let tree = evaluator.measure(&net, nodes).unwrap();
        let distance = grid.distances(pins[0]);
        let expected = (1..pins.len()).filter_map(|pin| {
            let (path, budget) = (tree.path_lengths()[pin], distance(pins[pin])? * scale);
            (path > budget).then_some(Fault::OverBudget { pin, path, budget })
        });
        let faults = tree.over_budget_around(&blockages(&grid, scale));
        prop_assert_eq!(faults, expected.collect::<Vec<_>>());
    }

    #[test]
    fn an_edge_may_enter_an_obstacle_only_on_a_stub(
        grid in grids(),
        pin in cells(),
        step in prop::sample::select(&STEPS[..]),
        length in 0..8,
        scale in scales(),
    ) {
        let along = |n: i32| ((pin.0 + n * step.0).clamp(0, SIDE), (pin.1 + n * step.1).clamp(0, SIDE));
        let stub = grid.stub(pin);
        let mut units = (0..length).map(|n| (along(n), along(n + 1)));
        let crosses = units.any(|(a, b)| grid.blocks(a, b) && !stub.contains(&b));
        let net = Net::new([scaled(pin, scale)]).unwrap();
        let nodes = [(net.driver(), None), (scaled(along(length), scale), Some(0))];
        let fault = Evaluator::new().evaluate_around(&net, nodes, &blockages(&grid, scale)).err();
        prop_assert_eq!(matches!(fault, Some(Fault::Crossing { node: 1, .. })), crosses);
        prop_assert_eq!(fault.is_some(), crosses);
    }
}

#[test]
fn a_slanted_edge_is_refused_even_in_the_open() {
    let net = Net::new([(0, 0), (1, 1)]).unwrap();
    let nodes = [((0, 0), None), ((1, 1), Some(0))];
    let fault = Evaluator::new().evaluate_around(&net, nodes, &Blockages::new([])).unwrap_err();
    assert_eq!(fault, Fault::Slanted { node: 1 });
}

#[test]
fn two_stubs_in_line_open_no_way_between_them() {
    let obstacle = Rect::new((0, -50), (10, 50));
    let blockages = Blockages::new([obstacle]);
    let check = |sink| {
        let net = Net::new([(4, 0), sink]).unwrap();
        let nodes = [((4, 0), None), (sink, Some(0))];
        Evaluator::new().evaluate_around(&net, nodes, &blockages).err()
    };
    assert_eq!(check((2, 0)), None);
    assert_eq!(check((6, 0)), Some(Fault::Crossing { node: 1, obstacle }));
}

#[test]
fn a_budget_that_is_a_length_does_not_grow() {
    let mut net = Net::new([(0, 0), (10, 0)]).unwrap();
    net.set_budget(1, 11).unwrap();
    let below = [((0, 0), None), ((10, 0), Some(3)), ((0, -1), Some(0)), ((10, -1), Some(2))];
    let blockages = Blockages::new([Rect::new((2, -1), (8, 5))]);
    let fault = Evaluator::new().evaluate_around(&net, below, &blockages).unwrap_err();
    assert_eq!(fault, Fault::OverBudget { pin: 1, path: 12, budget: 11 });
}
