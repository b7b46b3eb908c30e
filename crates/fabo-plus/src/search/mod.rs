//! Iterated local search over a [`Topology`].
//!
//! Three loops nest. The *descent* makes moves that gain and keep all budgets. A *kick* is a move
//! that breaks a budget or adds a little wire; it stays if mending and a descent then give a
//! better tree. When no kick is left to try, a long search goes on with a *shake*, which moves a few
//! subtrees at random.

mod descent;
mod kicks;
mod plan;
mod tried;

use rsmt_engine::Random;

use crate::topology::{Id, NodeSet, Offer, Run, Scion, Topology};
use plan::{Plan, work};

/// A shake regrafts this many subtrees,
const SHAKEN_SUBTREES: usize = 3;
/// each onto one of this many nearest edges.
const SHAKE_CHOICES: u32 = 12;

/// Less wire wins, and shorter paths break a tie.
type Cost = (i32, i64);

#[derive(Debug, Default)]
pub(crate) struct Search {
    /// The tree being edited. The caller loads it.
    pub tree: Topology,
    /// The best tree so far.
    best: Topology,
    best_cost: Cost,
    /// What `tree` goes back to when a kick fails.
    saved: Topology,
    saved_cost: Cost,
    /// The nodes near which something has changed since their kicks were tried.
    fresh: NodeSet,
    tried: tried::Tried,
    plan: Plan,
    /// The [`work`] that is left.
    work: i32,
    random: Random,
    run: Run,
    scions: Vec<Scion>,
}

impl Search {
    /// Improves `tree`, which keeps its budgets, by the [`Plan`] for `factor`. Returns the best tree,
    /// unless that is the one it began with.
    pub fn run(&mut self, factor: i32, seed: u64) -> Option<&Topology> {
        let first_cost = self.cost();
        self.plan = Plan::new(factor, &self.tree);
        // The kicks will look at every node anyway.
        self.tree.touched = NodeSet::default();
        self.descend(0, None);
        self.saved.copy_from(&self.tree);
        self.best.copy_from(&self.tree);
        self.saved_cost = self.cost();
        self.best_cost = self.saved_cost;
        self.fresh = (1..self.tree.count).collect();
        self.tried.clear(self.plan.work as usize);
        (self.work, self.random) = (self.plan.work, Random::new(seed));
        while self.work > 0 {
            let mut round = std::mem::take(&mut self.fresh).peekable();
            match round.peek() {
                None if self.plan.shakes => self.shake(),
                None => break,
                Some(_) => {}
            }
            while let Some(node) = round.next_if(|_| self.work > 0) {
                self.fresh.set(node, false);
                self.kick(node);
            }
        }
        (self.best_cost < first_cost).then_some(&self.best)
    }

    fn cost(&self) -> Cost {
        (self.tree.length, self.tree.path_sum())
    }

    /// Goes on from `tree`.
    fn keep(&mut self) {
        for node in 1..self.tree.count {
            if self.tree.edge[node] != self.saved.edge[node]
                || self.tree.place(node) != self.saved.place(node)
            {
                self.fresh.insert(node);
            }
        }
        self.saved.restore(&self.tree);
        self.saved_cost = self.cost();
        if self.saved_cost < self.best_cost {
            self.best.restore(&self.tree);
            self.best_cost = self.saved_cost;
        }
    }

    fn shake(&mut self) {
        self.tree.restore(&self.best);
        for _ in 0..SHAKEN_SUBTREES {
            self.work -= work::TRIAL;
            let node = 1 + self.random.below(u32::from(self.tree.count) - 1) as Id;
            if !self.tree.is_movable(node) {
                continue;
            }
            let scion = self.tree.scion(node);
            let (mut offer, mut floor) = (None, Offer::LEAST);
            for _ in 0..=self.random.below(SHAKE_CHOICES) {
                self.work -= work::SCAN;
                let Some(next) = self.tree.cheapest_edge(&scion, floor) else { break };
                (offer, floor) = (Some(next), next.next());
            }
            if let Some(offer) = offer {
                self.tree.regraft(&scion, offer.node());
            }
        }
        if self.mend(0) {
            self.descend(0, None);
        } else {
            self.tree.restore(&self.best);
        }
        self.keep();
    }
}
