//! The router: Algorithm 1 on one or two support trees, then the last pass.

use flute_rs::{EXACT_PINS, Flute};
use rsmt_geom::{Net, NodeId, Router, Tree, TreeError};
use salt_rs::internal::{Draft, Passes};

use crate::acceptance::accept;
use crate::clusters::Clusters;
use crate::search::Search;

const SECOND_SUPPORT_PINS: usize = 31;
const SECOND_SUPPORT_ACCURACY: u32 = 9;

/// Flow-aware breakpoint optimization, with the constants of its authors' program.
#[derive(Debug)]
pub struct Fabo {
    flute: Flute,
    accurate_flute: Flute,
    passes: Passes,
    supports: Supports,
    support: Draft,
    search: Search,
    clusters: Clusters,
    best: Draft,
    candidate: Draft,
}

/// A net's light support trees: all of FABO's work that does not depend on budgets.
#[derive(Clone, Debug, Default)]
pub struct Supports {
    first: Tree,
    /// Used from [`SECOND_SUPPORT_PINS`] on.
    second: Tree,
}

/// FABO's steps on the support tree that led to its result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// The support tree, with every boundary inserted as a node.
    pub support: Tree,
    /// Each pin's boundary. Its interval is the support path from there to the pin.
    pub boundaries: Vec<NodeId>,
    /// The root and the minimum cover of the intervals.
    pub cover: Vec<NodeId>,
    /// The cover and the breakpoints that refinement added.
    pub breakpoints: Vec<NodeId>,
    /// The result.
    pub tree: Tree,
}

impl Default for Fabo {
    fn default() -> Self {
        Self {
            flute: Flute::new(),
            accurate_flute: Flute::with_accuracy(SECOND_SUPPORT_ACCURACY),
            passes: Passes::default(),
            supports: Supports::default(),
            support: Draft::default(),
            search: Search::default(),
            clusters: Clusters::default(),
            best: Draft::default(),
            candidate: Draft::default(),
        }
    }
}

impl Fabo {
    /// A router with empty scratch space.
    pub fn new() -> Self {
        Self::default()
    }

    /// The support trees of `net`, for [`route_from`](Self::route_from).
    pub fn supports(&mut self, net: &Net) -> Supports {
        let mut supports = Supports::default();
        self.build_supports(net, &mut supports);
        supports
    }

    /// Gives the same tree as [`route_into`](Router::route_into), in less time when one net is
    /// routed under many budgets.
    ///
    /// It fails if `supports` were made for other pins.
    pub fn route_from(
        &mut self,
        net: &Net,
        supports: &Supports,
        tree: &mut Tree,
    ) -> Result<(), TreeError> {
        supports.first.check_pins(net)?;
        self.build(net, supports, tree);
        Ok(())
    }

    /// Routes `net`, and tells how.
    pub fn explain(&mut self, net: &Net) -> Explanation {
        let (supports, mut tree) = (self.supports(net), Tree::default());
        let winner = self.build(net, &supports, &mut tree);
        self.load_support(net, &supports, winner);
        self.search.run(&self.support, &mut self.candidate);

        let Search { intervals, breakpoints, cover, .. } = &self.search;
        let mut support = Tree::default();
        self.support.nodes.clone_from(&intervals.nodes);
        self.support.store(net, &mut support);
        let ids = |nodes: &[u32]| nodes.iter().copied().map(NodeId::new).collect();
        Explanation {
            support,
            boundaries: ids(&intervals.boundaries),
            cover: ids(&breakpoints.members()[..*cover]),
            breakpoints: ids(breakpoints.members()),
            tree,
        }
    }

    fn build_supports(&mut self, net: &Net, supports: &mut Supports) {
        self.flute.route_into(net, &mut supports.first);
        if net.pins().len() >= SECOND_SUPPORT_PINS {
            self.accurate_flute.route_into(net, &mut supports.second);
        }
    }

    fn load_support(&mut self, net: &Net, supports: &Supports, which: Which) {
        match which {
            Which::First => {
                self.support.load(net, &supports.first);
                self.passes.prepare_support(&mut self.support);
            }
            Which::Second => self.support.load(net, &supports.second),
        }
    }

    /// Returns the support that gave the shorter tree.
    fn build(&mut self, net: &Net, supports: &Supports, tree: &mut Tree) -> Which {
        let mut winner = Which::First;
        self.load_support(net, supports, winner);
        if net.pins().len() <= EXACT_PINS && self.support.is_feasible() {
            self.support.store(net, tree);
            return winner;
        }
        self.search.run(&self.support, &mut self.best);
        if net.pins().len() >= SECOND_SUPPORT_PINS {
            self.load_support(net, supports, Which::Second);
            self.search.run(&self.support, &mut self.candidate);
            if self.candidate.length < self.best.length {
                winner = Which::Second;
            }
            accept(&mut self.best, &mut self.candidate);
        }
        self.clusters.run(&mut self.best);
        self.best.store(net, tree);
        winner
    }
}

#[derive(Clone, Copy)]
enum Which {
    First,
    Second,
}

impl Router for Fabo {
    fn route_into(&mut self, net: &Net, tree: &mut Tree) {
        let mut supports = std::mem::take(&mut self.supports);
        self.build_supports(net, &mut supports);
        self.build(net, &supports, tree);
        self.supports = supports;
    }
}
