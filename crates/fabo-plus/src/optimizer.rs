//! Runs the search on drafts of any size.

use rsmt_engine::{Draft, Objective, Windows};

use crate::Effort;
use crate::searcher::Searcher;

/// The nodes in a window of a large tree. As a topology they grow at most 2.5-fold, and fit.
const WINDOW: usize = 96;
/// Most windows of this many fit too, and give shorter trees for the same work.
const WIDE_WINDOW: usize = 160;

/// How long to search.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Work {
    /// The work of one search is in proportion to this.
    factor: i32,
    /// How often a tree that is too large for one search is swept.
    sweeps: usize,
    /// Searches with different seeds shake differently, and sweep along different cuts.
    seed: usize,
}

impl Work {
    pub const TIES: Self = Self { factor: 1, sweeps: 0, seed: 0 };
    pub const NORMAL: Self = Self { factor: 3, sweeps: 3, seed: 0 };
    pub const HIGH: Self = Self { factor: 13, sweeps: 8, seed: 4 };
    /// For a small net with sink weights. Four times as much gains a design only 1% more.
    pub const CRITICAL: Self = Self { factor: 30, sweeps: 0, seed: 12 };

    /// A few `sweeps` at normal effort, from the cuts of `seed` on.
    pub fn polish(sweeps: usize, seed: usize) -> Self {
        Self { sweeps, seed, ..Self::NORMAL }
    }

    /// The first search at `effort`.
    pub fn first(effort: Effort) -> Self {
        if effort == Effort::Low { Self { factor: 0, sweeps: 1, seed: 0 } } else { Self::NORMAL }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Optimizer {
    windows: Windows,
    wide_windows: Windows,
    /// Large, so made when it is first needed.
    searcher: Option<Box<Searcher>>,
}

impl Optimizer {
    /// Lowers the cost of `draft`, which keeps its budgets, or leaves it as it is.
    pub fn run(&mut self, draft: &mut Draft, objective: &Objective, work: Work) {
        let searcher = self.searcher.get_or_insert_default();
        if searcher.run(draft, objective, work.factor, work.seed) {
            return;
        }
        for phase in work.seed..work.seed + work.sweeps {
            self.windows.sweep_for(draft, objective, WINDOW, phase, &mut |window, objective| {
                searcher.run(window, objective, work.factor * 2 / 3, phase);
            });
        }
    }

    /// As [`run`](Self::run), for wire alone, in wider windows.
    pub fn polish(&mut self, draft: &mut Draft, work: Work) {
        let mut windows = std::mem::take(&mut self.wide_windows);
        for seed in work.seed..work.seed + work.sweeps {
            let once = Work { factor: work.factor * 2 / 3, sweeps: 1, seed };
            windows.sweep(draft, WIDE_WINDOW, seed, &mut |window| {
                self.run(window, &Objective::Wire, once);
            });
        }
        self.wide_windows = windows;
    }
}
