//! Algorithm 1: FABO on one light support tree.

use std::mem::swap;

use rsmt_engine::{Draft, ROOT};
use rsmt_geom::NodeId;

use crate::acceptance::accept;
use crate::cover::Breakpoints;
use crate::intervals::Intervals;
use crate::realization::Realizer;
use crate::release::Release;

// These are the constants of the authors' program.
/// The size of the pool Q,
const POOL: usize = 7;
/// and how many of its best are realized in each round.
const REALIZED_PER_ROUND: usize = 5;
/// Each round adds one breakpoint.
const ROUNDS: usize = 2;
/// A further round needs a gain of one part in this many,
const WORTHWHILE_GAIN: i64 = 200;
/// or at most this many sinks that met their budget from the start.
const FEW_FEASIBLE_SINKS: usize = 32;

#[derive(Debug, Default)]
pub(crate) struct Search {
    pub intervals: Intervals,
    /// A.
    pub breakpoints: Breakpoints,
    /// How many of the breakpoints belong to the minimum cover.
    pub cover: usize,
    release: Release,
    realizer: Realizer,
    /// Q.
    pool: Vec<NodeId>,
    /// T_scan.
    scan: Draft,
    candidate: Draft,
}

impl Search {
    /// Leaves T★ in `best`.
    pub fn run(&mut self, support: &Draft, best: &mut Draft) {
        let Self { intervals, breakpoints, cover, release, realizer, pool, scan, candidate } = self;
        intervals.compute(support);
        breakpoints.minimum_cover(intervals);
        *cover = breakpoints.members().len();
        realizer.fast(intervals, breakpoints, scan);
        realizer.full(intervals, breakpoints, scan, best);

        release.compute(intervals, breakpoints);
        release.form_pool(POOL, pool);
        let feasible_sinks = intervals.boundaries[1..].iter().filter(|&&f| f == ROOT).count();
        for _ in 0..ROUNDS {
            release.rank(intervals, breakpoints, pool);
            let (before, mut winner) = (scan.length, None);
            for &proposal in pool.iter().take(REALIZED_PER_ROUND) {
                breakpoints.push(proposal);
                realizer.fast(intervals, breakpoints, candidate);
                breakpoints.pop();
                if candidate.length < scan.length && candidate.is_feasible() {
                    swap(scan, candidate);
                    winner = Some(proposal);
                }
            }
            let Some(winner) = winner else { break };
            breakpoints.push(winner);
            let is_worthwhile = (before - scan.length) * WORTHWHILE_GAIN >= before;
            if !is_worthwhile && feasible_sinks > FEW_FEASIBLE_SINKS {
                break;
            }
            release.compute(intervals, breakpoints);
        }

        if breakpoints.members().len() > *cover {
            realizer.full(intervals, breakpoints, scan, candidate);
            accept(best, candidate);
        }
    }
}
