//! The router: a start from SALT, then the search, window by window on large nets.

use fabo_core::Fabo;
use flute_rs::{EXACT_PINS, Flute};
use rsmt_geom::{Net, Router, Tree, TreeError};
use salt_rs::Salt;
use salt_rs::internal::Draft;

use crate::Effort;
use crate::optimizer::{Optimizer, Work, cost};

/// Optimizes topology and Steiner positions together, by iterated local search.
#[derive(Debug, Default)]
pub struct FaboPlus {
    effort: Effort,
    flute: Flute,
    salt: Salt,
    fabo: Fabo,
    draft: Draft,
    rival: Draft,
    optimizer: Optimizer,
}

impl FaboPlus {
    /// A router with empty scratch space.
    pub fn new(effort: Effort) -> Self {
        Self { effort, ..Self::default() }
    }

    /// Shortens `tree`, which may come from anywhere. The result is never longer.
    ///
    /// It fails, and leaves `tree` as it was, unless that has the pins of `net` and keeps its
    /// budgets.
    pub fn improve(&mut self, net: &Net, tree: &mut Tree) -> Result<(), TreeError> {
        tree.check(net)?;
        self.draft.load(net, tree);
        self.optimizer.refine(&mut self.draft);
        self.optimizer.run(&mut self.draft, Work::NORMAL);
        if self.effort == Effort::High {
            self.optimizer.run(&mut self.draft, Work::HIGH);
        }
        self.draft.store(net, tree);
        Ok(())
    }
}

impl Router for FaboPlus {
    fn route_into(&mut self, net: &Net, tree: &mut Tree) {
        self.salt.route_into(net, tree);
        let pins = net.pins();
        if pins.len() <= 3 {
            return;
        }
        self.draft.load(net, tree);
        if pins.len() <= EXACT_PINS && self.draft.length == self.flute.length(pins) {
            // No tree is shorter, but one may have shorter paths.
            let sinks = &self.draft.nodes[..pins.len()];
            if sinks.iter().any(|sink| sink.depth > net.driver().distance(sink.point)) {
                self.optimizer.run(&mut self.draft, Work::TIES);
            }
        } else {
            self.optimizer.run(&mut self.draft, Work::NORMAL);
            if self.effort == Effort::High {
                self.fabo.route_into(net, tree);
                self.rival.load(net, tree);
                self.optimizer.run(&mut self.rival, Work::NORMAL);
                if cost(&self.rival) < cost(&self.draft) {
                    std::mem::swap(&mut self.draft, &mut self.rival);
                }
                self.optimizer.run(&mut self.draft, Work::HIGH);
            }
        }
        self.draft.store(net, tree);
    }
}
