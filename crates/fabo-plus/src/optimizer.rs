//! Runs the search on drafts of any size.

use rsmt_geom::Length;
use salt_rs::internal::{Draft, Passes, Windows};

use crate::search::Search;
use crate::topology::Frame;

/// The nodes in a window of a large tree. As a topology they grow at most 2.5-fold, and fit.
const WINDOW: usize = 96;

/// How long to search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Work {
    /// A search over s Steiner points gets this many times s · (9 + 2s/5) units, where the second
    /// factor stops growing at 24.
    factor: i32,
    /// How often a tree that is too large for one search is swept.
    sweeps: usize,
    /// Searches with different seeds shake differently, and sweep along different cuts.
    seed: usize,
}

impl Work {
    pub const TIES: Self = Self { factor: 1, sweeps: 0, seed: 0 };
    pub const NORMAL: Self = Self { factor: 3, sweeps: 3, seed: 0 };
    pub const HIGH: Self = Self { factor: 18, sweeps: 8, seed: 4 };
}

#[derive(Debug, Default)]
pub(crate) struct Optimizer {
    passes: Passes,
    windows: Windows,
    /// Large, so made when it is first needed.
    searcher: Option<Box<Searcher>>,
}

#[derive(Debug, Default)]
struct Searcher {
    frame: Frame,
    search: Search,
    result: Draft,
}

impl Optimizer {
    /// Runs SALT's passes, which mend a poor tree faster than the search, and see farther.
    pub fn refine(&mut self, draft: &mut Draft) {
        self.passes.refine(draft);
    }

    /// Lowers the [`cost`] of `draft`, which keeps its budgets, or leaves it as it is.
    pub fn run(&mut self, draft: &mut Draft, work: Work) {
        let searcher = self.searcher.get_or_insert_default();
        if searcher.run(draft, work.factor, work.seed) {
            return;
        }
        for phase in work.seed..work.seed + work.sweeps {
            self.windows.sweep(draft, WINDOW, phase, &mut |window| {
                searcher.run(window, work.factor * 2 / 3, phase);
            });
        }
    }
}

impl Searcher {
    /// Returns false if `draft` is too large for one search.
    fn run(&mut self, draft: &mut Draft, factor: i32, seed: usize) -> bool {
        let tree = &mut self.search.tree;
        if !self.frame.load(draft, tree) {
            return false;
        }
        let steiner = i32::from(tree.count - tree.fixed);
        self.search.run(factor * steiner * (9 + 2 * steiner / 5).min(24), seed as u64);
        self.result.copy_from(draft);
        self.frame.store(&self.search.best, &mut self.result);
        if self.result.is_feasible() && cost(&self.result) < cost(draft) {
            std::mem::swap(draft, &mut self.result);
        }
        true
    }
}

/// The wire, then the sum of the terminals' paths.
pub(crate) fn cost(draft: &Draft) -> (Length, i128) {
    (draft.length, draft.nodes[..draft.terminals].iter().map(|node| i128::from(node.depth)).sum())
}
