//! The exact solver.

mod placement;
mod problem;
mod relaxation;
mod search;
mod simplex;

use flute_rs::{EXACT_PINS, Flute};
use rsmt_engine::Objective;
use rsmt_geom::{Length, Net, Point, Rect, Router, Tree, TreeError};

use crate::{Effort, FaboPlus};
use problem::Problem;
use search::Search;

/// Above this many pins the first tree comes from normal effort, so that the answer is prompt.
const MOST_PINS_AT_HIGH_EFFORT: usize = 1000;

/// What [`Exact`] has shown about a net.
///
/// It speaks of all trees that keep the budgets and whose Steiner points have whole coordinates,
/// on the Hanan grid or off it, and of their [`edge_length`](Tree::edge_length).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Proof {
    /// No such tree is shorter than this.
    pub lower_bound: Length,
    /// The routed tree is exactly that long, so it is a shortest one.
    pub proved: bool,
}

/// Finds a shortest tree within the budgets by branch and bound, and proves it.
///
/// At its work limit, and on nets of more than 64 different points, it gives the best tree that
/// it has and a lower bound.
///
/// ```
/// use fabo_plus::{Exact, Net, Router};
///
/// let net = Net::new([(0, 0), (90, 10), (80, 70), (10, 80)])?.with_epsilon(&"0.1".parse()?);
/// let mut exact = Exact::new();
/// let tree = exact.route(&net);
/// assert!(exact.proof().proved);
/// assert_eq!(exact.proof().lower_bound, tree.edge_length());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct Exact {
    work_limit: u64,
    proof: Proof,
    flute: Flute,
    normal: FaboPlus,
    high: FaboPlus,
}

impl Default for Exact {
    fn default() -> Self {
        Self::new()
    }
}

impl Exact {
    /// The work limit of [`new`](Self::new).
    pub const DEFAULT_WORK_LIMIT: u64 = 100_000;

    /// A solver with the default work limit.
    pub fn new() -> Self {
        Self::with_work_limit(Self::DEFAULT_WORK_LIMIT)
    }

    /// A solver that visits at most `work_limit` nodes of the search for each net.
    pub fn with_work_limit(work_limit: u64) -> Self {
        let [normal, high] = [Effort::Normal, Effort::High].map(FaboPlus::new);
        Self { work_limit, proof: Proof::default(), flute: Flute::new(), normal, high }
    }

    /// What was shown about the net that was routed last.
    pub fn proof(&self) -> Proof {
        self.proof
    }

    /// Searches from `tree`, which may come from anywhere, instead of from this solver's own first
    /// tree. It is replaced only by a shorter one.
    ///
    /// It fails, and leaves `tree` and the proof as they were, unless `tree` has the pins of `net`
    /// and keeps its budgets.
    pub fn improve(&mut self, net: &Net, tree: &mut Tree) -> Result<(), TreeError> {
        tree.check(net)?;
        self.prove(net, tree);
        Ok(())
    }

    fn prove(&mut self, net: &Net, tree: &mut Tree) {
        let problem = Problem::new(net, tree.edge_length());
        let mut bound = self.plain_bound(problem.as_ref().map_or(net.pins(), |p| &p.points));
        if bound == 0 && tree.edge_length() > 0 {
            // All pins are on the driver.
            tree.reset(net.pins());
        } else if let Some(problem) = problem.filter(|_| bound < tree.edge_length()) {
            bound = match problem.points.len() {
                ..=13 => self.search::<24>(&problem, net, tree, bound),
                14..=21 => self.search::<40>(&problem, net, tree, bound),
                22..=33 => self.search::<64>(&problem, net, tree, bound),
                34..=41 => self.search::<80>(&problem, net, tree, bound),
                _ => self.search::<128>(&problem, net, tree, bound),
            };
        }
        self.proof = Proof { lower_bound: bound, proved: bound == tree.edge_length() };
    }

    /// A bound that ignores the budgets. It is the optimum without them up to 9 points.
    fn plain_bound(&mut self, points: &[Point]) -> Length {
        if points.len() <= EXACT_PINS {
            return self.flute.length(points);
        }
        // Hwang: a Steiner tree is at least two thirds of the minimum spanning tree.
        let hwang = (2 * flute_rs::internal::spanning_length(points) + 2) / 3;
        hwang.max(Rect::around(points.iter().copied()).map_or(0, Rect::half_perimeter))
    }

    /// Shortens `tree` if it can, and gives a bound that is at least `bound`.
    fn search<const LANES: usize>(
        &mut self,
        problem: &Problem,
        net: &Net,
        tree: &mut Tree,
        mut bound: Length,
    ) -> Length {
        let mut search = Search::<LANES>::new(problem);
        let reserve = self.work_limit / 8;
        (search.limit, search.work) = (tree.edge_length(), self.work_limit - reserve);
        bound = bound.max(search.run());

        // A search that is cut short leaves nodes near the top, whose bounds are weak. The
        // reserve goes to complete searches under lower limits, each of which raises the bound.
        search.work += reserve;
        let mut shortest = search.limit;
        let step = (shortest - bound) / 16 + 1;
        while bound < shortest && search.work > 0 {
            let target = shortest.min(bound + step);
            search.limit = target;
            let reached = search.run();
            if search.limit < target {
                shortest = search.limit;
            }
            bound = bound.max(reached);
            if reached < target {
                break;
            }
        }
        if let Some((shape, places)) = &search.best {
            problem.write(net, shape, places, tree);
        }
        bound
    }
}

impl Router for Exact {
    fn route_into(&mut self, net: &Net, tree: &mut Tree) {
        let is_small = net.pins().len() <= MOST_PINS_AT_HIGH_EFFORT;
        let first = if is_small { &mut self.high } else { &mut self.normal };
        first.route_for(net, tree, |_| Objective::Wire);
        self.prove(net, tree);
    }
}
