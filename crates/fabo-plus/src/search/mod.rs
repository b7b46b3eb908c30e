//! Iterated local search over a [`Topology`].
//!
//! Three loops nest. The *descent* makes moves that gain and keep all budgets. A *kick* is a move
//! that breaks a budget or adds a little wire; it stays if mending and a descent then give a
//! better tree. When no kick is left to try, a *shake* moves a few subtrees at random.

mod descent;
mod kicks;
mod tried;

use crate::topology::{Id, NodeSet, Offer, Run, Scion, Topology};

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
    /// The work that is left, in units of about one scan.
    work: i32,
    /// The wire per pin at the start: the scale of this tree.
    unit: i32,
    random: u64,
    run: Run,
    scions: Vec<Scion>,
}

impl Search {
    /// Improves `tree`, which keeps its budgets, with work in proportion to `factor`.
    pub fn run(&mut self, factor: i32, seed: u64) -> &Topology {
        let steiner = i32::from(self.tree.count - self.tree.fixed);
        let work = factor * steiner * (9 + 2 * steiner / 5).min(24);
        self.descend(0, None);
        self.saved.copy_from(&self.tree);
        self.best.copy_from(&self.tree);
        self.saved_cost = self.cost();
        self.best_cost = self.saved_cost;
        self.fresh = (1..self.tree.count).collect();
        self.tried.clear(work as usize);
        (self.work, self.random) = (work, seed);
        self.unit = self.tree.length / i32::from(self.tree.fixed);
        while self.work > 0 {
            let mut round = std::mem::take(&mut self.fresh).peekable();
            if round.peek().is_none() {
                self.shake();
            }
            while let Some(node) = round.next_if(|_| self.work > 0) {
                self.fresh.set(node, false);
                self.kick(node);
            }
        }
        &self.best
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
            self.work -= 4;
            let node = 1 + self.random_below(u32::from(self.tree.count) - 1) as Id;
            if !self.tree.is_movable(node) {
                continue;
            }
            let scion = self.tree.scion(node);
            let (mut offer, mut floor) = (None, Offer::LEAST);
            for _ in 0..=self.random_below(SHAKE_CHOICES) {
                self.work -= 1;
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

    /// A linear congruential generator, so that every platform and release draws alike.
    fn random_below(&mut self, bound: u32) -> u32 {
        self.random = self.random.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (((self.random >> 32) * u64::from(bound)) >> 32) as u32
    }
}
