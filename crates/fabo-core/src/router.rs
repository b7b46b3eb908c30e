//! The router: Algorithm 1 on one or two support trees, then the last pass.

use flute_rs::Flute;
use rsmt_engine::Draft;
use rsmt_geom::{Net, NodeId, Router, Tree, TreeError};
use salt_rs::{Passes, is_final};

use crate::acceptance::accept;
use crate::clusters::Clusters;
use crate::search::Search;

/// From this many pins on, the authors' program also tries a second support tree,
const SECOND_SUPPORT_PINS: usize = 31;
/// which is FLUTE's at this accuracy.
const SECOND_SUPPORT_ACCURACY: u32 = 9;

/// Flow-aware breakpoint optimization, with the constants of its authors' program.
#[derive(Debug)]
pub struct Fabo {
    flute: Flute,
    accurate_flute: Flute,
    passes: Passes,
    second: Tree,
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
            second: Tree::default(),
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
        let mut supports = Supports { first: self.flute.route(net), second: Tree::default() };
        if net.pins().len() >= SECOND_SUPPORT_PINS {
            self.accurate_flute.route_into(net, &mut supports.second);
        }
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
        self.build(net, &supports.first, Some(&supports.second));
        self.best.store(net, tree);
        Ok(())
    }

    /// Routes `net`, and tells how.
    pub fn explain(&mut self, net: &Net) -> Explanation {
        let (supports, mut tree) = (self.supports(net), Tree::default());
        let second_won = self.build(net, &supports.first, Some(&supports.second));
        self.best.store(net, &mut tree);
        if !second_won {
            self.load_first(net, &supports.first);
        }
        self.search.run(&self.support, &mut self.candidate);

        let Search { intervals, breakpoints, cover, .. } = &self.search;
        let mut support = Tree::default();
        self.support.nodes.clone_from(&intervals.nodes);
        self.support.store(net, &mut support);
        Explanation {
            support,
            boundaries: intervals.boundaries.clone(),
            cover: breakpoints.members()[..*cover].to_vec(),
            breakpoints: breakpoints.members().to_vec(),
            tree,
        }
    }

    /// The algorithm as a stage of the pipeline, from FLUTE's tree `light`. `supports` save time
    /// only. It is not part of the stable interface.
    #[doc(hidden)]
    pub fn construct(
        &mut self,
        net: &Net,
        light: &Tree,
        supports: Option<&Supports>,
        draft: &mut Draft,
    ) {
        self.build(net, light, supports.map(|supports| &supports.second));
        std::mem::swap(draft, &mut self.best);
    }

    fn load_first(&mut self, net: &Net, first: &Tree) {
        self.support.load_unsettled(net, first);
        self.passes.prepare_support(&mut self.support);
    }

    /// Leaves the result in `best`. Returns whether the second support gave the shorter tree.
    fn build(&mut self, net: &Net, first: &Tree, second: Option<&Tree>) -> bool {
        self.load_first(net, first);
        if is_final(&self.support) {
            std::mem::swap(&mut self.best, &mut self.support);
            return false;
        }
        self.search.run(&self.support, &mut self.best);
        let mut second_won = false;
        if net.pins().len() >= SECOND_SUPPORT_PINS {
            if second.is_none() {
                self.accurate_flute.route_into(net, &mut self.second);
            }
            self.support.load(net, second.unwrap_or(&self.second));
            self.search.run(&self.support, &mut self.candidate);
            second_won = self.candidate.length < self.best.length;
            accept(&mut self.best, &mut self.candidate);
        }
        self.clusters.run(&mut self.best);
        second_won
    }
}

impl Supports {
    /// FLUTE's tree. It is not part of the stable interface.
    #[doc(hidden)]
    pub fn light(&self) -> &Tree {
        &self.first
    }
}

impl Router for Fabo {
    fn route_into(&mut self, net: &Net, tree: &mut Tree) {
        self.flute.route_into(net, tree);
        self.build(net, tree, None);
        self.best.store(net, tree);
    }
}
