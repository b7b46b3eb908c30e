//! The linear programme that places the Steiner points of a [`Shape`].
//!
//! Each edge has four variables: how far it runs up and down each axis. Their sum is minimised.
//! Each sink has an equation for each axis, so that its path ends on it, and a limit on its detour.

use rsmt_geom::{Length, Point};

use super::problem::{MOST_PINS, NODES, Problem, Shape};
use super::relaxation::{Prices, round_prices};
use super::simplex::{Simplex, VARIABLES};

const BUDGET_SLACKS: usize = 4 * NODES;
const _: () = assert!(BUDGET_SLACKS + MOST_PINS < VARIABLES);

fn run(edge: usize, axis: usize, downwards: bool) -> usize {
    4 * edge + 2 * axis + usize::from(downwards)
}

/// The terms of `sign` times the offset of `node` from the driver.
#[inline(always)]
fn offset(
    shape: &Shape,
    node: usize,
    axis: usize,
    sign: f64,
) -> impl Iterator<Item = (usize, f64)> {
    shape.path(node).flat_map(move |e| [(run(e, axis, false), sign), (run(e, axis, true), -sign)])
}

#[derive(Clone, Debug, Default)]
pub(super) struct Placement(Simplex);

impl Placement {
    /// Becomes `source` with `sink` added, which is the last that was added to `shape`. The old
    /// optimum is a few pivots from the new one.
    #[inline(always)]
    pub fn extend(&mut self, source: &Self, problem: &Problem, shape: &Shape, sink: usize) {
        let simplex = &mut self.0;
        simplex.copy(&source.0, 8);
        for part in 0..4 {
            simplex.add_variable(4 * sink + part, 1.0);
            if shape.parent(sink) != 0 {
                simplex
                    .split_variable(4 * shape.sibling(sink) + part, 4 * shape.parent(sink) + part);
            }
        }
        let target = [0, 1].map(|axis| problem.offset(sink, axis));
        for (axis, &target) in target.iter().enumerate() {
            simplex.add_equation(target as f64, offset(shape, sink, axis, -1.0));
        }
        let against = |e| [(run(e, 0, target[0] >= 0), -1.0), (run(e, 1, target[1] >= 0), -1.0)];
        let detour = problem.detours[sink] as f64;
        simplex.add_inequality(BUDGET_SLACKS + sink, detour, shape.path(sink).flat_map(against));
    }

    /// Solves it, or stops once no tree seems to be shorter than `limit`.
    #[inline(always)]
    pub fn solve(&mut self, limit: Length) {
        self.0.solve(limit as f64 - 0.99);
    }

    /// The multipliers of the budgets.
    #[inline(always)]
    pub fn prices(&self, shape: &Shape) -> Prices {
        // A unit of detour is two of path.
        let sinks = shape.edges().filter(|&node| node < MOST_PINS);
        round_prices(sinks.map(|sink| (sink, self.0.price(BUDGET_SLACKS + sink) / 2.0)))
    }

    /// The whole place that is nearest to each node's.
    pub fn rounded(&self, problem: &Problem, shape: &Shape) -> [Point; NODES] {
        let driver = problem.points[0];
        let mut places = [driver; NODES];
        places[..problem.points.len()].copy_from_slice(&problem.points);
        for node in shape.edges().filter(|&node| node >= MOST_PINS) {
            places[node] = Point::from([(0, driver.x), (1, driver.y)].map(|(axis, origin)| {
                let terms = offset(shape, node, axis, 1.0);
                let offset: f64 = terms.map(|(variable, sign)| sign * self.0.value(variable)).sum();
                (offset.round() + f64::from(origin)) as i32
            }));
        }
        places
    }
}
