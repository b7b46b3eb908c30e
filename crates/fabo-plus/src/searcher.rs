//! One search of a draft that is small enough to be a topology.

use rsmt_engine::{Draft, Objective};

use crate::delay::Annealer;
use crate::search::Search;
use crate::topology::Frame;

/// Every objective edits the same topology by the same moves. They differ in how a move is priced,
/// and so in how moves are chosen.
#[derive(Debug, Default)]
pub(crate) struct Searcher {
    frame: Frame,
    search: Search,
    annealer: Option<Box<Annealer>>,
    result: Draft,
}

impl Searcher {
    /// Lowers the cost of `draft`, with work in proportion to `factor`. Returns false if `draft` is
    /// too large.
    pub fn run(
        &mut self,
        draft: &mut Draft,
        objective: &Objective,
        factor: i32,
        seed: usize,
    ) -> bool {
        let Self { frame, search, annealer, result } = self;
        if !frame.load(draft, matches!(objective, Objective::Delay(_)), &mut search.tree) {
            return false;
        }
        let better = match objective {
            Objective::Wire => search.run(factor, seed as u64),
            Objective::Delay(delay) => {
                let annealer = annealer.get_or_insert_default();
                annealer.circuit.load(delay, draft.length, frame.step(), &search.tree);
                Some(annealer.run(&mut search.tree, factor, seed as u64))
            }
        };
        if let Some(better) = better {
            result.copy_from(draft);
            frame.store(better, result);
            objective.accept(draft, result);
        }
        true
    }
}
