//! The second stage: hands out the nets in the order of their scores, up to the limit.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;
use std::vec;

use ordered_float::OrderedFloat;

use crate::clock::Clock;
use crate::limit::Kind;
use crate::screen::{Candidate, Screening};
use crate::{Limit, Usage};

/// Under a time budget a net ranks by its odds of a large gain over this power of its pin count.
/// The power of its cost, about 2, would let many small nets crowd out the large gains of a few.
const COST_EXPONENT: f32 = 0.7;
/// How much slower than SALT the router is taken to be until it has been timed.
const FIRST_GUESS: f64 = 8.0;

/// About how the time to route a net grows with its pins.
pub(crate) fn work(pins: u32) -> f64 {
    f64::from(pins) * f64::from(pins.min(100))
}

/// The ranked nets, shared by all threads.
#[derive(Debug)]
pub struct Queue {
    clock: Clock,
    state: Mutex<State>,
}

#[derive(Debug)]
struct State {
    waiting: vec::IntoIter<Candidate>,
    usage: Usage,
    /// The seconds that the slower router may take.
    allowance: f64,
    first_guess: f64,
    work_done: f64,
    work_under_way: f64,
}

impl Queue {
    /// Ranks the nets of `screening`.
    pub fn new(screening: Screening, limit: Limit, clock: Clock) -> Self {
        let Screening { mut candidates, mut usage, work } = screening;
        let mut last = clock.now();
        if let Kind::Time(_) = limit.0 {
            let discount = |pins: u32| COST_EXPONENT * (pins as f32).ln();
            candidates.iter_mut().for_each(|net| net.score -= discount(net.pins));
        }
        candidates.sort_unstable_by_key(|net| (OrderedFloat(-net.score), net.net));
        usage.prediction_time += clock.lap(&mut last);

        let salt = usage.salt_time.as_secs_f64();
        let allowance = match limit.0 {
            Kind::Time(multiple) => (multiple - 1.0) * salt - usage.prediction_time.as_secs_f64(),
            Kind::Share(fraction) => {
                candidates.truncate((fraction * usage.nets as f64).round() as usize);
                f64::INFINITY
            }
        };
        let state = State {
            waiting: candidates.into_iter(),
            usage,
            allowance,
            first_guess: FIRST_GUESS * salt / work.max(1.0),
            work_done: 0.0,
            work_under_way: 0.0,
        };
        Self { clock, state: Mutex::new(state) }
    }

    /// Calls `escalate` with the number of one net after another, until the limit is reached. It
    /// answers whether the net's tree got shorter. Its error empties the queue for all threads.
    pub fn drain<E>(&self, mut escalate: impl FnMut(usize) -> Result<bool, E>) -> Result<(), E> {
        let mut last = self.clock.now();
        let mut next = self.state().start_next();
        while let Some(candidate) = next {
            let improved = escalate(candidate.net);
            let time = self.clock.lap(&mut last);
            let mut state = self.state();
            let improved = improved.inspect_err(|_| state.waiting = Vec::new().into_iter())?;
            state.finish(candidate, time, improved);
            next = state.start_next();
        }
        Ok(())
    }

    /// The whole run so far.
    pub fn usage(&self) -> Usage {
        self.state().usage
    }

    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    /// A router cannot be interrupted, so this passes over the nets that would overrun the budget.
    fn start_next(&mut self) -> Option<Candidate> {
        let spent = self.usage.escalation_time.as_secs_f64();
        let rate = if self.work_done > 0.0 { spent / self.work_done } else { self.first_guess };
        let left = self.allowance - spent - rate * self.work_under_way;
        let next = self.waiting.find(|candidate| rate * work(candidate.pins) < left)?;
        self.work_under_way += work(next.pins);
        Some(next)
    }

    fn finish(&mut self, candidate: Candidate, time: Duration, improved: bool) {
        self.work_under_way -= work(candidate.pins);
        self.work_done += work(candidate.pins);
        self.usage.escalation_time += time;
        self.usage.selected += 1;
        self.usage.improved += usize::from(improved);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// SALT took 100 s and prediction 5 s on 100 nets, of which these can gain.
    fn queue(limit: Limit, nets: &[(u32, f32)]) -> Queue {
        let candidates = nets.iter().enumerate();
        let candidates = candidates.map(|(net, &(pins, score))| Candidate { net, pins, score });
        let [salt_time, prediction_time] = [100, 5].map(Duration::from_secs);
        let usage = Usage { nets: 100, salt_time, prediction_time, ..Usage::default() };
        let screening = Screening { candidates: candidates.collect(), usage, work: 80_000.0 };
        Queue::new(screening, limit, Clock::Wall)
    }

    /// Runs the queue with a router that takes a second for every 50 units of work.
    fn simulate(queue: &Queue) -> Vec<usize> {
        let mut state = queue.state();
        let run = || {
            let next = state.start_next()?;
            state.finish(next, Duration::from_secs_f64(work(next.pins) / 50.0), true);
            Some(next.net)
        };
        std::iter::from_fn(run).collect()
    }

    #[test]
    fn a_time_budget_is_filled_but_not_overrun() {
        // These take 200, 18, 18, 2, 2, 2 and 2 s, and 25 s are left.
        let nets =
            [(100, 90.0), (30, 80.0), (30, 70.0), (10, 1.0), (10, 4.0), (10, 3.0), (10, 2.0)];
        let queue = queue(Limit::default(), &nets);
        assert_eq!(simulate(&queue), [1, 4, 5, 6]);
        assert!((queue.usage().multiple() - 1.29).abs() < 0.005);
    }

    #[test]
    fn nets_under_way_on_other_threads_count() {
        let queue = queue(Limit::default(), &[(30, 0.0); 9]);
        // Each is guessed at 9 s.
        assert_eq!(std::iter::from_fn(|| queue.state().start_next()).count(), 2);
    }

    #[test]
    fn a_share_goes_by_score_alone_and_ties_by_number() {
        let queue = queue(Limit::share(0.03).unwrap(), &[(5, 1.0), (900, 2.0), (5, 1.0), (5, 1.0)]);
        assert_eq!(simulate(&queue), [1, 0, 2]);
    }

    #[test]
    fn an_error_stops_every_thread() {
        let queue = queue(Limit::share(1.0).unwrap(), &[(5, 0.0); 3]);
        assert_eq!(queue.drain(Err), Err(0));
        assert_eq!(queue.drain(Err), Ok(()));
    }
}
