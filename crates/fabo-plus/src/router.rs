//! The search as a router of its own, for those who use this crate alone.

use flute_rs::Flute;
use rsmt_engine::{Draft, Objective};
use rsmt_geom::{Net, Router, Tree, TreeError};
use salt_rs::Salt;

use crate::{Effort, Improver};

/// Optimizes topology and Steiner positions together, by local search from SALT's tree.
///
/// It minimizes the length, plus the price that the net puts on delay, if any.
#[derive(Debug, Default)]
pub struct FaboPlus {
    flute: Flute,
    salt: Salt,
    draft: Draft,
    improver: Improver,
}

impl FaboPlus {
    /// A router with empty scratch space.
    pub fn new(effort: Effort) -> Self {
        Self { improver: Improver::new(effort), ..Self::default() }
    }

    /// Improves `tree`, which may come from anywhere. The result never costs more.
    ///
    /// It fails, and leaves `tree` as it was, unless that has the pins of `net` and keeps its
    /// budgets.
    pub fn improve(&mut self, net: &Net, tree: &mut Tree) -> Result<(), TreeError> {
        tree.check(net)?;
        self.draft.load(net, tree);
        let flute_length = if net.delay_weight() > 0.0 { self.flute.length(net.pins()) } else { 0 };
        self.improver.improve_any(&Objective::of(net, flute_length), &mut self.draft);
        self.draft.store(net, tree);
        Ok(())
    }

    /// Routes `net` for the objective that `choose` makes of its FLUTE tree.
    pub(crate) fn route_for(
        &mut self,
        net: &Net,
        tree: &mut Tree,
        choose: impl Fn(&Tree) -> Objective,
    ) {
        self.flute.route_into(net, tree);
        self.salt.construct(net, tree, &mut self.draft);
        self.improver.improve(net, tree, &choose(tree), &mut self.draft);
        self.draft.store(net, tree);
    }
}

impl Router for FaboPlus {
    fn route_into(&mut self, net: &Net, tree: &mut Tree) {
        self.route_for(net, tree, |light| Objective::of(net, light.edge_length()));
    }
}
