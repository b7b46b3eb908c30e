//! Branch and bound over topologies, a sink at a time.
//!
//! Taking a sink out of a valid tree leaves a valid tree that is no longer. So a bound for a shape
//! holds for all that grow from it, and an edge that is too dear for a sink stays so.

use flute_rs::internal::accelerated;
use rsmt_geom::{Length, Point};

use super::placement::Placement;
use super::problem::{MOST_PINS, NODES, Problem, Shape};
use super::relaxation::{Fence, MOST_FENCES, ONE, Prices, Relaxation};

/// The prices at which the budget of a missing sink is tried.
const TRIAL_PRICES: [i32; 2] = [0, ONE];

/// For each sink that is not in the shape, the set of the edges from which it may yet hang.
type Options = [u64; MOST_PINS];

fn members(mut set: u64) -> impl Iterator<Item = usize> {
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
    missing: u64,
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
    margins: [[Margin; NODES]; MOST_PINS],
    fences: Vec<Fence>,
    /// Only trees shorter than this are sought. It falls to the length of each that is found.
    pub limit: Length,
    pub best: Option<(Shape, [Point; NODES])>,
    /// How many more nodes may be visited.
    pub work: u64,
    /// The least bound of the nodes that were left unexplored.
    unexplored: Length,
}

impl<'a, const LANES: usize> Search<'a, LANES> {
    /// A search over a problem of three points or more.
    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            relaxation: Relaxation::new(problem),
            placements: vec![Placement::default(); problem.points.len() + MOST_FENCES],
            margins: [[Margin::default(); NODES]; MOST_PINS],
            fences: Vec::new(),
            limit: 0,
            best: None,
            work: 0,
            unexplored: 0,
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
        self.unexplored = Length::MAX;
        self.visit(
            Node { shape, newest: first, missing, options, prices: Prices::default() },
            1,
            0,
        );
        self.limit.min(self.unexplored)
    }

    /// The highest scaled bound that leaves room for a tree under the limit.
    fn ceiling(&self) -> i128 {
        i128::from(self.limit - 1) * i128::from(ONE)
    }

    fn give_up(&mut self, bound: i128) {
        let whole = (bound + i128::from(ONE) - 1).div_euclid(ONE.into());
        self.unexplored = self.unexplored.min(whole as Length);
    }

    /// Counts a node against the work limit, and says whether it is to be explored.
    fn admit(&mut self, bound: i128) -> bool {
        if bound > self.ceiling() {
            return false;
        }
        if self.work == 0 {
            self.give_up(bound);
            return false;
        }
        self.work -= 1;
        true
    }

    fn visit(&mut self, mut node: Node, depth: usize, bound: i128) {
        if !self.admit(bound) {
            return;
        }
        let Some(own) = accelerated(
            #[inline(always)]
            || self.examine(&mut node, depth),
        ) else {
            return;
        };
        let bound = bound.max(own);
        if node.missing == 0 {
            return self.make_whole(&node.shape, depth, bound);
        }

        // The sink with the least room in all has the fewest descendants, by a rough estimate.
        let burden = |sink: usize| -> f64 {
            let rooms =
                members(node.options[sink]).map(|edge| self.margins[sink][edge].room as f64);
            rooms.map(|room| room * room).sum()
        };
        let burdens = members(node.missing).map(|sink| (burden(sink).to_bits(), sink));
        let (_, sink) = burdens.min().expect("a sink is missing");
        let (mut children, mut count) = ([(Margin::default(), 0); NODES], 0);
        for edge in members(node.options[sink]) {
            children[count] = (self.margins[sink][edge], edge);
            count += 1;
        }
        children[..count].sort_unstable_by_key(|&(margin, edge)| (-margin.room, edge));

        let ceiling = self.ceiling();
        for &(margin, edge) in &children[..count] {
            let mut child = Node { shape: node.shape.with(sink, edge), newest: sink, ..node };
            child.missing ^= 1 << sink;
            child.prices.sinks[sink] = margin.price;
            for options in &mut child.options {
                *options |= (*options >> edge & 1) * (1 << sink | 1 << (MOST_PINS + sink));
            }
            self.visit(child, depth + 1, bound.max(ceiling - i128::from(margin.room)));
        }
    }

    /// Solves the node's programme and narrows its options. Gives its bound unless it is hopeless.
    #[inline(always)]
    fn examine(&mut self, node: &mut Node, depth: usize) -> Option<i128> {
        // The parent's prices often do, and then the programme is spared.
        if node.missing != 0 {
            self.relaxation.bound(&node.shape, &node.prices, &[]);
            self.narrow(node)?;
        }
        let (earlier, own) = self.placements.split_at_mut(depth);
        own[0].extend(&earlier[depth - 1], self.problem, &node.shape, node.newest);
        own[0].solve(self.limit);
        let old = node.prices.sinks;
        node.prices = own[0].prices(&node.shape, 0);
        let bound = self.relaxation.bound(&node.shape, &node.prices, &[]);
        if bound > self.ceiling() {
            return None;
        }
        if old != node.prices.sinks {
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
                    node.options[sink] &= !(u64::from(room < 0) << edge);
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

    /// Seeks the best whole coordinates for a complete shape whose programme is solved, by
    /// fencing a Steiner point to either side of a fraction.
    fn make_whole(&mut self, shape: &Shape, depth: usize, bound: i128) {
        let (places, fence) = self.placements[depth].rounded(self.problem, shape);
        if let Some(length) = self.problem.measure(shape, &places).filter(|&l| l < self.limit) {
            (self.limit, self.best) = (length, Some((*shape, places)));
        }
        let Some(fence) = fence.filter(|_| self.fences.len() < MOST_FENCES) else {
            return self.give_up(bound);
        };
        for fence in [fence, Fence { at: fence.at + 1, below: false, ..fence }] {
            if self.admit(bound) {
                self.fences.push(fence);
                let (earlier, own) = self.placements.split_at_mut(depth + 1);
                own[0].restrict(&earlier[depth], shape, &self.fences);
                own[0].solve(self.limit);
                let prices = own[0].prices(shape, self.fences.len());
                let bound = bound.max(self.relaxation.bound(shape, &prices, &self.fences));
                self.make_whole(shape, depth + 1, bound);
                self.fences.pop();
            }
        }
    }
}
