//! Dreyfus and Wagner's exact solver, on the grid of all lines through pins and corners. That grid
//! holds the escape graph, and so a shortest tree.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fabo_plus::Effort;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use rsmt_geom::{Length, Point, Rect};
use rsmt_obstacles::ObstacleError;

use crate::scenes::{Scene, scene, seeded};

const FAR: Length = Length::MAX / 4;

pub fn is_blocked(rects: &[Rect], wire: Rect) -> bool {
    let overlap = |(a, b): (i32, i32), (low, high): (i32, i32)| low < high && a < high && low < b;
    rects.iter().any(|rect| {
        overlap((wire.low.x, wire.high.x), (rect.low.x, rect.high.x))
            && overlap((wire.low.y, wire.high.y), (rect.low.y, rect.high.y))
    })
}

pub struct Grid {
    points: Vec<Point>,
    links: Vec<Vec<usize>>,
    /// The vertex at the free end of each pin's stub, and the stub's length.
    exits: Vec<(usize, Length)>,
}

impl Grid {
    pub fn new(Scene { net, rects }: &Scene) -> Self {
        let marks = || rects.iter().flat_map(|r| [r.low, r.high]).chain(net.pins().iter().copied());
        let [xs, ys] = [|p: Point| p.x, |p: Point| p.y]
            .map(|axis| marks().map(axis).collect::<std::collections::BTreeSet<_>>());
        let points: Vec<_> =
            xs.iter().flat_map(|&x| ys.iter().map(move |&y| Point::new(x, y))).collect();
        let mut links = vec![Vec::new(); points.len()];
        for a in 0..points.len() {
            for b in [a + ys.len(), a + 1].into_iter().filter(|&b| b < points.len()) {
                let wire = Rect::new(points[a], points[b]);
                if wire.width().min(wire.height()) == 0 && !is_blocked(rects, wire) {
                    links[a].push(b);
                    links[b].push(a);
                }
            }
        }
        let exit = |&pin: &Point| {
            let ways = points.iter().zip(0..).filter(|&(&p, _)| {
                (p.x == pin.x || p.y == pin.y) && !is_blocked(rects, Rect::new(p, p))
            });
            let (at, vertex) =
                ways.min_by_key(|&(&p, _)| (pin.distance(p), p.y != pin.y, p)).unwrap();
            (vertex, pin.distance(*at))
        };
        Self { exits: net.pins().iter().map(exit).collect(), points, links }
    }

    fn relax(&self, costs: &mut [Length]) {
        let mut heap: BinaryHeap<_> = costs.iter().copied().zip(0..).map(Reverse).collect();
        while let Some(Reverse((cost, vertex))) = heap.pop() {
            for &next in &self.links[vertex] {
                let through = cost + self.points[vertex].distance(self.points[next]);
                if through < costs[next] {
                    costs[next] = through;
                    heap.push(Reverse((through, next)));
                }
            }
        }
    }

    fn distances_from(&self, pin: usize) -> Vec<Length> {
        let mut costs = vec![FAR; self.points.len()];
        costs[self.exits[pin].0] = 0;
        self.relax(&mut costs);
        costs
    }

    /// From the driver to each pin, if there is a way, stubs included.
    pub fn distances(&self) -> Vec<Option<Length>> {
        let costs = self.distances_from(0);
        let total = |&(end, stub): &(usize, Length)| {
            (costs[end] < FAR).then(|| self.exits[0].1 + costs[end] + stub)
        };
        self.exits.iter().map(total).collect()
    }

    /// The length of a shortest tree over the exits.
    fn optimum(&self) -> Length {
        let mut costs: Vec<Vec<Length>> = vec![Vec::new()];
        for set in 1..1_usize << (self.exits.len() - 1) {
            if set.is_power_of_two() {
                costs.push(self.distances_from(set.ilog2() as usize + 1));
                continue;
            }
            let mut best = vec![FAR; self.points.len()];
            for part in (1..set).filter(|&part| part & set == part && part < set ^ part) {
                for (vertex, best) in best.iter_mut().enumerate() {
                    *best = (costs[part][vertex] + costs[set ^ part][vertex]).min(*best);
                }
            }
            self.relax(&mut best);
            costs.push(best);
        }
        costs[costs.len() - 1][self.exits[0].0]
    }
}

#[test]
fn small_trees_are_nearly_always_shortest() {
    let (mut runner, scenes) = (TestRunner::new(seeded(0)), scene(3..8, 2..14, 40, 20));
    let (mut solved, mut misses, mut excess) = (0, [0; 2], [0.0; 2]);
    while solved < 400 {
        let mut scene = scenes.new_tree(&mut runner).unwrap().current();
        scene.net.set_epsilon(&"inf".parse().unwrap());
        let grid = Grid::new(&scene);
        // Stubs may share wire, which the solver does not know.
        if grid.exits.iter().any(|exit| exit.1 > 0) || grid.distances().contains(&None) {
            continue;
        }
        let optimum = grid.optimum();
        solved += 1;
        for (i, effort) in [Effort::Normal, Effort::High].into_iter().enumerate() {
            let length = scene.route(effort).unwrap().edge_length();
            assert!(length >= optimum, "{scene:?}");
            misses[i] += usize::from(length > optimum);
            excess[i] += (length - optimum) as f64 / optimum.max(1) as f64 / 400.0;
        }
    }
    assert!(misses[0] <= 20 && misses[1] <= 4 && excess[0] < 0.002, "{misses:?} {excess:?}");
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn errors_are_those_of_the_true_distances(mut scene in scene(2..6, 1..30, 16, 8)) {
        let distances = Grid::new(&scene).distances();
        let (result, pin) = (scene.route(Effort::Normal), distances.len() - 1);
        let is_one_point = scene.net.pins().iter().all(|&at| at == scene.net.driver());
        if distances.contains(&None) {
            let error = result.unwrap_err();
            assert!(matches!(error, ObstacleError::WalledIn { .. }));
            assert!(error.pin() == 0 || distances[error.pin()].is_none());
        } else if let Some(distance) = distances[pin].filter(|_| !is_one_point) {
            scene.net.set_budget(pin, distance).unwrap();
            assert!(scene.route(Effort::Normal).unwrap().path_lengths()[pin] <= distance);
            if scene.net.set_budget(pin, distance - 1).is_ok() {
                let error = scene.route(Effort::Normal).unwrap_err();
                assert!(matches!(error, ObstacleError::BudgetTooSmall { distance: d, .. } if d == distance));
                assert_eq!(error.pin(), pin);
            }
        }
    }
}
