//! The pipeline's second stage: decides which searches a net gets.

use fabo_core::Fabo;
use flute_rs::EXACT_PINS;
use rsmt_engine::{Draft, Objective};
use rsmt_geom::{Net, Tree};
use salt_rs::Passes;

use crate::Effort;
use crate::optimizer::{Optimizer, Work};

/// Up to here a shortest tree has only shortest paths, and SALT finds it.
const TRIVIAL_PINS: usize = 3;

/// Improves drafts. It is not part of the stable interface.
#[derive(Debug, Default)]
pub struct Improver {
    effort: Effort,
    fabo: Fabo,
    passes: Passes,
    rival: Draft,
    optimizer: Optimizer,
}

impl Improver {
    /// An improver with empty scratch space.
    pub fn new(effort: Effort) -> Self {
        Self { effort, ..Self::default() }
    }

    /// Improves SALT's `draft` for `net`, whose FLUTE tree is `light`.
    pub fn improve(&mut self, net: &Net, light: &Tree, objective: &Objective, draft: &mut Draft) {
        let pins = net.pins().len();
        if pins <= TRIVIAL_PINS {
            return;
        }
        draft.settle();
        if pins <= EXACT_PINS && draft.length == light.edge_length() {
            // No tree is shorter, but one may have shorter paths.
            if draft.nodes[..pins].iter().any(|sink| sink.depth > net.driver().distance(sink.point))
            {
                self.optimizer.run(draft, objective, Work::TIES);
            }
            return;
        }
        self.optimizer.run(draft, objective, Work::first(self.effort));
        if self.effort == Effort::High {
            self.fabo.construct(net, light, None, &mut self.rival);
            self.rival.settle();
            self.optimizer.run(&mut self.rival, objective, Work::NORMAL);
            objective.accept(draft, &mut self.rival);
            self.optimizer.run(draft, objective, Work::HIGH);
        }
    }

    /// Improves any `draft` that keeps its budgets.
    pub fn improve_any(&mut self, objective: &Objective, draft: &mut Draft) {
        // SALT's passes mend a poor tree faster than the search, and see farther.
        self.rival.copy_from(draft);
        self.passes.refine(&mut self.rival);
        objective.accept(draft, &mut self.rival);
        self.optimizer.run(draft, objective, Work::first(self.effort));
        if self.effort == Effort::High {
            self.optimizer.run(draft, objective, Work::HIGH);
        }
    }
}
