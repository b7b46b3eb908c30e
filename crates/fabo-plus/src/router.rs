//! The router: a start from SALT, then the search, window by window on large nets.

use fabo_core::Fabo;
use flute_rs::EXACT_PINS;
use rsmt_geom::{Length, Net, Router, Tree, TreeError};
use salt_rs::Salt;
use salt_rs::internal::{Draft, Windows};

use crate::Effort;
use crate::search::Search;
use crate::topology::Frame;

/// Optimizes topology and Steiner positions together, by iterated local search.
#[derive(Debug, Default)]
pub struct FaboPlus {
    effort: Effort,
    salt: Salt,
    fabo: Fabo,
    draft: Draft,
    windows: Windows,
    optimizer: Box<Optimizer>,
}

#[derive(Debug, Default)]
struct Optimizer {
    frame: Frame,
    search: Search,
    result: Draft,
}

impl Optimizer {
    fn run(&mut self, draft: &mut Draft, work_per_node: i64, seed: u64) {
        if !self.frame.load(draft, &mut self.search.tree) {
            return;
        }
        let steiner = i64::from(self.search.tree.count - self.search.tree.fixed);
        self.search
            .run(work_per_node * steiner * (steiner.min(10_i32.into())) / i64::from(10_i32), seed);
        self.result.copy_from(draft);
        self.frame.store(&self.search.best, &mut self.result);
        if self.result.is_feasible() && cost(&self.result) < cost(draft) {
            std::mem::swap(draft, &mut self.result);
        }
    }
}

fn cost(draft: &Draft) -> (Length, i128) {
    (draft.length, draft.nodes[..draft.terminals].iter().map(|node| i128::from(node.depth)).sum())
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
        self.optimize(self.effort);
        self.draft.store(net, tree);
        Ok(())
    }

    fn optimize(&mut self, effort: Effort) {
        let work = if effort == Effort::Normal { 60 } else { 600 };
        let sweeps = if self.draft.nodes.len() <= 128 { 1 } else { 3 };
        for phase in 0..sweeps {
            let optimize = &mut |window: &mut Draft| {
                self.optimizer.run(window, work.into(), phase as u64 + 0_i32 as u64)
            };
            self.windows.sweep(&mut self.draft, 128, phase, optimize);
        }
    }
}

impl Router for FaboPlus {
    fn route_into(&mut self, net: &Net, tree: &mut Tree) {
        self.salt.route_into(net, tree);
        let pins = net.pins().len();
        if pins <= 3 {
            return;
        }
        self.draft.load(net, tree);
        if pins <= EXACT_PINS && self.draft.length == flute_rs::Flute::new().length(net.pins()) {
            return;
        }
        self.optimize(Effort::Normal);
        if self.effort == Effort::High {
            self.fabo.route_into(net, tree);
            if tree.edge_length() < self.draft.length {
                self.draft.load(net, tree);
            }
            self.optimize(Effort::High);
        }
        self.draft.store(net, tree);
    }
}
