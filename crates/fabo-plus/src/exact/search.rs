//! Branch and bound over topologies, a sink at a time.
//!
//! Taking a sink out of a valid tree leaves a valid tree that is no longer. So a bound for a shape
//! holds for all that grow from it, and an edge that is too dear for a sink stays so.

use ordered_float::OrderedFloat;
use rsmt_engine::vector::accelerated;
use rsmt_geom::{Length, Point};

use super::placement::Placement;
use super::problem::{MOST_PINS, NODES, Problem, Shape};
use super::relaxation::{ONE, Prices, Relaxation};

/// The prices at which the budget of a missing sink is tried.
const TRIAL_PRICES: [i32; 2] = [ONE, 0];

/// For each sink that is not in the shape, the set of the edges from which it may yet hang.
type Options = [u128; MOST_PINS];

fn members(mut set: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (set != 0).then_some(set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        lowest
    })
}

/// A shape, and what is known of the ways to complete it.
#[derive(Clone, Copy)]
struct Node {
    shape: Shape,
    /// The sink that came last, and the set of those that are missing.
    newest: usize,
    missing: u128,
    options: Options,
    prices: Prices,
}

/// A way to hang a sink: by how much its bound is within the limit, and at what price.
#[derive(Clone, Copy, Default)]
struct Margin {
    room: i64,
    price: i32,
}

pub(super) struct Search<'a, const LANES: usize> {
    problem: &'a Problem,
    relaxation: Relaxation<LANES>,
    /// The programme of each depth.
    placements: Vec<Placement>,
    /// The margins of each sink's options, in the node that was examined last.
    margins: Vec<[Margin; NODES]>,
    /// Only trees shorter than this are sought. It falls to the length of each that is found.
    pub limit: Length,
    pub best: Option<(Shape, [Point; NODES])>,
    /// How many more nodes may be visited.
    pub work: u64,
    /// The least bound of the nodes that were left.
    least_left: Length,
}

impl<'a, const LANES: usize> Search<'a, LANES> {
    /// A search over a problem of two points or more.
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            relaxation: Relaxation::new(problem),
            placements: vec![Placement::default(); problem.points.len()],
            margins: vec![[Margin::default(); NODES]; problem.points.len()],
            limit: 0,
            best: None,
            work: 0,
            least_left: 0,
        }
    }

    /// Looks for the shortest tree under `limit`. Gives a length that no valid tree is below,
    /// which is the final `limit` if the search was complete.
    pub fn run(&mut self) -> Length {
        let points = &self.problem.points;
        let first =
            (1..points.len()).max_by_key(|&sink| points[sink].distance(points[0])).unwrap_or(1);
        let missing = (1 << points.len()) - 2 - (1 << first);
        let (shape, options) = (Shape::new(first), [1 << first; MOST_PINS]);
        self.least_left = Length::MAX;
        self.visit(
            &mut Node { shape, newest: first, missing, options, prices: [0; MOST_PINS] },
            1,
            0,
        );
        self.limit.min(self.least_left)
    }

    /// The highest scaled bound that leaves room for a tree under the limit.
    fn ceiling(&self) -> i128 {
        i128::from(self.limit - 1) * i128::from(ONE)
    }

    /// Notes the bound of a node that is explored no further.
    fn leave(&mut self, bound: i128) {
        let whole = (bound + i128::from(ONE) - 1).div_euclid(ONE.into());
        self.least_left = self.least_left.min(whole as Length);
    }

    fn visit(&mut self, node: &mut Node, depth: usize, bound: i128) {
        if bound > self.ceiling() || self.work == 0 {
            return self.leave(bound);
        }
        self.work -= 1;
        let Some(own) = accelerated(
            #[inline(always)]
            || self.examine(node, depth),
        ) else {
            return;
        };
        let bound = bound.max(own);
        if node.missing == 0 {
            return self.accept(&node.shape, depth, bound);
        }

        // The sink with the least room in all has the fewest descendants, by a rough estimate.
        let burden = |sink: usize| -> f64 {
            let rooms =
                members(node.options[sink]).map(|edge| self.margins[sink][edge].room as f64);
            rooms.map(|room| room * room).sum()
        };
        let burdens = members(node.missing).map(|sink| (OrderedFloat(burden(sink)), sink));
        let (_, sink) = burdens.min().expect("a sink is missing");
        let options = members(node.options[sink]);
        let mut children: Vec<_> = options.map(|edge| (self.margins[sink][edge], edge)).collect();
        children.sort_unstable_by_key(|&(margin, edge)| (-margin.room, edge));

        let ceiling = self.ceiling();
        for (margin, edge) in children {
            let mut child = Node { shape: node.shape.with(sink, edge), newest: sink, ..*node };
            child.missing ^= 1 << sink;
            child.prices[sink] = margin.price;
            // Without the new sink, its three edges are the old one.
            for options in &mut child.options[..self.problem.points.len()] {
                *options |= (*options >> edge & 1) * (1 << sink | 1 << (MOST_PINS + sink));
            }
            self.visit(&mut child, depth + 1, bound.max(ceiling - i128::from(margin.room)));
        }
    }

    /// Solves the node's programme and narrows its options. Gives its bound unless it is hopeless.
    #[inline(always)]
    fn examine(&mut self, node: &mut Node, depth: usize) -> Option<i128> {
        // The parent's prices often do, and then the programme is spared.
        if node.missing != 0 {
            self.relaxation.bound(&node.shape, &node.prices);
            self.narrow(node)?;
        }
        let (earlier, own) = self.placements.split_at_mut(depth);
        own[0].extend(&earlier[depth - 1], self.problem, &node.shape, node.newest);
        own[0].solve(self.limit);
        let old = node.prices;
        node.prices = own[0].prices(&node.shape);
        let bound = self.relaxation.bound(&node.shape, &node.prices);
        if bound > self.ceiling() {
            return None;
        }
        if old != node.prices {
            self.narrow(node)?;
        }
        Some(bound)
    }

    /// Strikes the options that are too dear, and notes the margins of the others. Fails if a
    /// sink has none left.
    #[inline(always)]
    fn narrow(&mut self, node: &mut Node) -> Option<()> {
        let ceiling = self.ceiling();
        for (round, price) in TRIAL_PRICES.into_iter().enumerate() {
            let mut wanted = members(node.missing).fold(0, |all, sink| all | node.options[sink]);
            for edge in node.shape.edges().rev() {
                wanted |= (wanted >> edge & 1) << node.shape.parent(edge);
            }
            self.relaxation.open(&node.shape, wanted, price);
            for sink in members(node.missing) {
                for edge in members(node.options[sink]) {
                    let room = ceiling - self.relaxation.bound_with(sink, edge, price);
                    node.options[sink] &= !(u128::from(room < 0) << edge);
                    let (room, margin) =
                        (room.min(i64::MAX.into()) as i64, &mut self.margins[sink][edge]);
                    let tighter = (round == 0) | (room < margin.room);
                    *margin =
                        std::hint::select_unpredictable(tighter, Margin { room, price }, *margin);
                }
                if node.options[sink] == 0 {
                    return None;
                }
            }
        }
        Some(())
    }

    /// Takes the tree of a complete shape whose programme is solved.
    ///
    /// No programme is known whose solution has a fraction, but that is not relied on: if the
    /// rounded tree breaks a budget or misses `bound`, the bound stays open.
    fn accept(&mut self, shape: &Shape, depth: usize, bound: i128) {
        let places = self.placements[depth].rounded(self.problem, shape);
        if let Some(length) = self.problem.measure(shape, &places).filter(|&l| l < self.limit) {
            (self.limit, self.best) = (length, Some((*shape, places)));
        }
        self.leave(bound);
    }
}
