use std::convert::Infallible;

use rayon::prelude::*;
use rsmt_geom::{Net, Router, Tree};

use crate::challenge::Challenger;
use crate::clock::Clock;
use crate::queue::Queue;
use crate::screen::{Screener, Screening};
use crate::{Limit, Model, Usage};

/// The nets that are screened at a time: few enough that their trees stay in cache.
const CHUNK: usize = 256;

/// How to choose the nets that get the slower router.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct FaboFast {
    model: Model,
    limit: Limit,
    clock: Clock,
}

/// The result of [`FaboFast::route_batch`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// A tree for each net, within its budgets and no longer than SALT's.
    pub trees: Vec<Tree>,
    /// The places, ascending, of the nets that the slower router was given.
    pub selected: Vec<usize>,
    /// What the run cost.
    pub usage: Usage,
}

impl FaboFast {
    /// The built-in model, and 1.3 times SALT's time.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the predictor.
    pub fn model(self, model: Model) -> Self {
        Self { model, ..self }
    }

    /// Sets the time budget or the share of nets.
    pub fn limit(self, limit: Limit) -> Self {
        Self { limit, ..self }
    }

    /// Measures elapsed time instead of the threads' processor time. That suits a router which
    /// waits for other threads or programs, but lets a busy machine disturb the selection.
    pub fn wall_clock(self, wall_clock: bool) -> Self {
        Self { clock: if wall_clock { Clock::Wall } else { Clock::Processor }, ..self }
    }

    /// Routes `nets` on the current rayon pool. `router` makes the slower router for each thread.
    ///
    /// Nets whose SALT tree is known to be optimal are never selected, so a generous limit may not
    /// be used up. A tree of the slower router that breaks a budget is dropped.
    pub fn route_batch<R: Router>(&self, nets: &[Net], router: impl Fn() -> R + Sync) -> Outcome {
        let mut trees = vec![Tree::default(); nets.len()];
        let queue = Queue::new(self.screen(nets, &mut trees), self.limit, self.clock);
        let escalate = |_| {
            let (mut challenger, mut results) = (Challenger::new(router()), Vec::new());
            let Ok(()) = queue.drain::<Infallible>(|net| {
                let better = challenger.challenge(&nets[net], &trees[net]);
                results.push((net, better.map(|(tree, _)| tree.clone())));
                Ok(better.is_some())
            });
            results
        };
        let threads = (0..rayon::current_num_threads()).into_par_iter();
        let results: Vec<_> = threads.flat_map_iter(escalate).collect();

        let mut selected = Vec::with_capacity(results.len());
        for (net, better) in results {
            selected.push(net);
            if let Some(better) = better {
                trees[net] = better;
            }
        }
        selected.sort_unstable();
        Outcome { trees, selected, usage: queue.usage() }
    }

    fn screen(&self, nets: &[Net], trees: &mut [Tree]) -> Screening {
        let chunks = nets.par_chunks(CHUNK).zip(trees.par_chunks_mut(CHUNK));
        let screener = || Screener::new(&self.model, self.clock);
        let parts = chunks.map_init(screener, |own, (nets, trees)| {
            let (routed, screening) = own.screen(nets.iter());
            trees.clone_from_slice(routed);
            screening
        });
        let mut all = Screening::default();
        parts.collect::<Vec<_>>().into_iter().for_each(|part| all.append(part));
        all
    }
}
