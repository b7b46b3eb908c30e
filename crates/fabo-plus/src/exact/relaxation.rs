//! Lower bounds in exact integers, from any prices on the budgets.
//!
//! Charge each sink a price for every unit by which its path is over its budget, and refund as
//! much for every unit under. That adds nothing to a valid tree, so the cheapest placement with
//! no budgets at all is a lower bound. Each edge now simply has a weight: 1, plus the prices of
//! the sinks below it. The cost is a sum over the gaps between the pins' coordinates, and for each
//! gap a pass up the tree finds on which side each Steiner point is best. A gap takes one lane.

use std::array::from_fn;

use rsmt_geom::Length;

use super::problem::{MOST_PINS, NODES, Problem, Shape};

/// The weight 1. Prices are fractions with small denominators, and this is a multiple of 1 to 16.
pub(super) const ONE: i32 = 720_720;

/// The price of each sink's budget, in units of 1/[`ONE`].
pub(super) type Prices = [i32; MOST_PINS];

/// Valid prices, whatever is suggested for each sink. Their sum is limited, so that a lane's costs
/// stay below 2^31 and a total below 2^64.
#[inline(always)]
pub(super) fn round_prices(suggestions: impl Iterator<Item = (usize, f64)>) -> Prices {
    let (mut prices, mut left) = ([0; MOST_PINS], 256 * ONE);
    for (sink, price) in suggestions {
        prices[sink] = ((price * f64::from(ONE) + 0.5) as i32).clamp(0, left);
        left -= prices[sink];
    }
    prices
}

/// For each gap, a cost if some point lies on its low side, and a cost if on its high side.
type Costs<const LANES: usize> = [[i32; LANES]; 2];

#[inline(always)]
fn sum<const LANES: usize>(a: &Costs<LANES>, b: &Costs<LANES>) -> Costs<LANES> {
    let mut sum = *a;
    for lane in 0..LANES {
        sum[0][lane] += b[0][lane];
        sum[1][lane] += b[1][lane];
    }
    sum
}

/// The costs as seen from the other end of an edge of this weight.
#[inline(always)]
fn across<const LANES: usize>(mut costs: Costs<LANES>, weight: i32) -> Costs<LANES> {
    let [low, high] = &mut costs;
    for (low, high) in low.iter_mut().zip(high) {
        let crossing = (*low).min(*high) + weight;
        (*low, *high) = ((*low).min(crossing), (*high).min(crossing));
    }
    costs
}

pub(super) struct Relaxation<const LANES: usize> {
    gaps: [u32; LANES],
    /// All ones where a pin is on the high side of a gap.
    sides: Vec<[i32; LANES]>,
    budgets: [Length; MOST_PINS],
    weights: [i32; NODES],
    /// The cost of each edge and all below it, by the side of its upper end.
    below: Vec<Costs<LANES>>,
    /// The cost of each edge and all that is not below it, by the side of its lower end.
    above: Vec<Costs<LANES>>,
    refund: i128,
}

impl<const LANES: usize> Relaxation<LANES> {
    /// `LANES` is at least twice the number of sinks.
    pub fn new(problem: &Problem) -> Self {
        let pins = problem.points.len();
        let mut new = Self {
            gaps: [0; LANES],
            sides: vec![[0; LANES]; pins],
            budgets: from_fn(|pin| if pin < pins { problem.budget(pin) } else { 0 }),
            weights: [0; NODES],
            below: vec![[[0; LANES]; 2]; MOST_PINS + pins],
            above: vec![[[0; LANES]; 2]; MOST_PINS + pins],
            refund: 0,
        };
        for axis in 0..2 {
            let mut lines: Vec<_> = (0..pins).map(|pin| problem.offset(pin, axis)).collect();
            lines.sort_unstable();
            for (pair, lane) in lines.windows(2).zip(axis * (pins - 1)..) {
                new.gaps[lane] = (pair[1] - pair[0]) as u32;
                for (pin, sides) in new.sides.iter_mut().enumerate() {
                    sides[lane] = -i32::from(problem.offset(pin, axis) > pair[0]);
                }
            }
        }
        new
    }

    /// The cost of an edge of this weight to `pin`, by the side of its other end.
    #[inline(always)]
    fn edge_to(&self, pin: usize, weight: i32) -> Costs<LANES> {
        let mut costs = [[0; LANES]; 2];
        for (lane, side) in self.sides[pin].iter().enumerate() {
            (costs[0][lane], costs[1][lane]) = (side & weight, !side & weight);
        }
        costs
    }

    /// The sum over the gaps of their width times the cost on the better side.
    #[inline(always)]
    fn total(&self, [low, high]: &Costs<LANES>) -> i128 {
        let mut total = 0;
        for lane in 0..LANES {
            total += u64::from(low[lane].min(high[lane]) as u32) * u64::from(self.gaps[lane]);
        }
        total.into()
    }

    /// [`ONE`] times a length that no valid placement of `shape` is below.
    #[inline(always)]
    pub fn bound(&mut self, shape: &Shape, prices: &Prices) -> i128 {
        self.refund = 0;
        let mut children = [0; NODES];
        let mut top = 0;
        for node in shape.edges().rev() {
            if node < MOST_PINS {
                self.weights[node] = ONE + prices[node];
                self.refund += i128::from(prices[node]) * i128::from(self.budgets[node]);
                self.below[node] = self.edge_to(node, self.weights[node]);
            } else {
                let (a, b) = (children[node], shape.sibling(children[node]));
                self.weights[node] = self.weights[a] + self.weights[b] - ONE;
                let costs = sum(&self.below[a], &self.below[b]);
                self.below[node] = across(costs, self.weights[node]);
            }
            (children[shape.parent(node)], top) = (node, node);
        }
        self.total(&sum(&self.below[top], &self.edge_to(0, self.weights[top]))) - self.refund
    }

    /// After [`bound`](Self::bound), prepares the `wanted` edges, which include
    /// their parents, for a new sink with this `price`. That weighs on the edges above it.
    #[inline(always)]
    pub fn open(&mut self, shape: &Shape, wanted: u128, price: i32) {
        for node in shape.edges().filter(|node| wanted >> node & 1 == 1) {
            let weight = self.weights[node] + price;
            self.above[node] = match shape.parent(node) {
                0 => self.edge_to(0, weight),
                parent => {
                    across(sum(&self.above[parent], &self.below[shape.sibling(node)]), weight)
                }
            };
        }
    }

    /// After [`open`](Self::open) with the same `price`, the bound with `sink` hung from `edge`.
    #[inline(always)]
    pub fn bound_with(&self, sink: usize, edge: usize, price: i32) -> i128 {
        let costs =
            sum(&sum(&self.above[edge], &self.below[edge]), &self.edge_to(sink, ONE + price));
        self.total(&costs) - self.refund - i128::from(price) * i128::from(self.budgets[sink])
    }
}
