//! The pipeline's second stage: decides which searches a net gets.

use fabo_core::Fabo;
use flute_rs::EXACT_PINS;
use rsmt_engine::{Draft, Node, Objective};
use rsmt_geom::{Net, Tree};
use salt_rs::{Passes, TRIVIAL_PINS};

use crate::Effort;
use crate::delay::{Starts, balance};
use crate::large::{LARGE_PINS, Large, is_free};
use crate::optimizer::{Optimizer, Work};

/// Improves drafts. It is not part of the stable interface.
#[derive(Debug, Default)]
pub struct Improver {
    effort: Effort,
    fabo: Fabo,
    passes: Passes,
    rival: Draft,
    starts: Starts,
    optimizer: Optimizer,
    /// Made when it is first needed.
    large: Option<Box<Large>>,
}

impl Improver {
    /// An improver with empty scratch space.
    pub fn new(effort: Effort) -> Self {
        Self { effort, ..Self::default() }
    }

    /// Improves SALT's `draft` for `net`, whose FLUTE tree is `light`.
    pub fn improve(&mut self, net: &Net, light: &Tree, objective: &Objective, draft: &mut Draft) {
        let pins = net.pins().len();
        if let Objective::Delay(_) = objective {
            return self.improve_delay(net, light, objective, draft);
        }
        if pins <= TRIVIAL_PINS {
            return;
        }
        if pins <= EXACT_PINS && draft.length == light.edge_length() || draft.meets_lower_bound() {
            // No tree is shorter, but one may have shorter paths.
            let detours = |sink: &Node| sink.depth > net.driver().distance(sink.point);
            if self.effort != Effort::Low && draft.nodes[..pins].iter().any(detours) {
                self.optimizer.run(draft, objective, Work::TIES);
            }
            return;
        }
        if pins >= LARGE_PINS {
            let large = self.large.get_or_insert_default();
            return large.improve((net, light), self.effort, &mut self.optimizer, draft);
        }
        self.optimizer.run(draft, objective, Work::first(self.effort));
        if self.effort == Effort::High {
            self.fabo.construct(net, light, None, &mut self.rival);
            self.optimizer.run(&mut self.rival, objective, Work::NORMAL);
            objective.accept(draft, &mut self.rival);
            self.optimizer.run(draft, objective, Work::HIGH);
        }
    }

    /// Whether a [`sketch`](Self::sketch) will do for `net`, should its tree be rebuilt in many
    /// places. It will on a large net, unless budgets or delay shape the trunks.
    pub fn may_sketch(&self, net: &Net, objective: &Objective) -> bool {
        net.pins().len() >= LARGE_PINS
            && self.effort == Effort::Normal
            && matches!(objective, Objective::Wire)
            && is_free(net)
    }

    /// One sweep in place of [`improve`](Self::improve), where more would be lost.
    pub fn sketch(&mut self, draft: &mut Draft) {
        self.optimizer.polish(draft, Work::polish(1, 0));
    }

    /// Improves any `draft` that keeps its budgets.
    pub fn improve_any(&mut self, objective: &Objective, draft: &mut Draft) {
        // SALT's passes mend a poor tree faster than the search, and see farther.
        self.rival.copy_from(draft);
        self.passes.refine(&mut self.rival);
        objective.accept(draft, &mut self.rival);
        self.search(objective, draft, false);
    }

    fn improve_delay(&mut self, net: &Net, light: &Tree, objective: &Objective, draft: &mut Draft) {
        if net.pins().len() < TRIVIAL_PINS || draft.length == 0 {
            return;
        }
        // Few nets have critical sinks, and a design's timing hangs on those.
        let is_critical = self.effort != Effort::Low && net.weights().iter().any(|&w| w > 0.0);
        let is_large = net.pins().len() >= LARGE_PINS;
        // The search for wire is the better one at getting round budgets, on large nets, and behind
        // a weak driver, where the shortest tree is the fastest.
        if draft.length > light.edge_length() || is_large || is_critical {
            let (rival, optimizer) = (&mut self.rival, &mut self.optimizer);
            rival.copy_from(draft);
            if is_critical && is_large {
                let large = self.large.get_or_insert_default();
                large.improve((net, light), Effort::Normal, optimizer, rival);
            } else {
                optimizer.run(rival, &Objective::Wire, Work::first(self.effort));
                if is_critical && net.pins().len() > EXACT_PINS {
                    optimizer.run(rival, &Objective::Wire, Work::HIGH);
                }
            }
            objective.accept(draft, rival);
        }
        self.starts.try_tighter(net, light, objective, self.effort, draft);
        self.search(objective, draft, is_critical && !is_large);
    }

    fn search(&mut self, objective: &Objective, draft: &mut Draft, is_critical: bool) {
        let first = if self.effort == Effort::Low { Effort::Low } else { Effort::Normal };
        let critical = is_critical.then_some((first, Work::CRITICAL));
        let high = (self.effort == Effort::High).then_some((Effort::High, Work::HIGH));
        for (effort, work) in [(first, Work::first(first))].into_iter().chain(critical).chain(high)
        {
            if let Objective::Delay(delay) = objective
                && draft.terminals >= LARGE_PINS
            {
                balance(draft, delay, effort, &mut self.optimizer);
            }
            // In a window the worst delay is an estimate, so a sweep may lose.
            self.rival.copy_from(draft);
            self.optimizer.run(&mut self.rival, objective, work);
            objective.accept(draft, &mut self.rival);
        }
    }
}
