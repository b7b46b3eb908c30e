//! The worst delay of a tree that is searched in windows.
//!
//! No window can lower it while a sink elsewhere is as late, and each spends what slack it has on
//! wire. A weighted sum of delays has neither fault. So the price of the worst delay is shared out
//! among the sinks, and each sweep moves more of it to the latest: they are Lagrange multipliers.

use rsmt_engine::{Delay, Draft, Objective};

use crate::Effort;
use crate::optimizer::{Optimizer, Work};

/// The part of the price that stays evenly spread, so that a sink which was early can catch up.
const FLOOR: f64 = 0.05;
/// Beyond this many pins a sweep takes seconds, and a net gets a third as many.
const GIANT_PINS: usize = 20_000;

/// Improves `draft` for `delay`, as one stage of the search at `effort`.
pub(crate) fn balance(draft: &mut Draft, delay: &Delay, effort: Effort, optimizer: &mut Optimizer) {
    let sweeps: usize = match effort {
        Effort::Low => 2,
        Effort::Normal => 6,
        Effort::High => 24,
    };
    let objective = Objective::Delay(delay.clone());
    let (mut tree, mut copy) = (Draft::default(), Draft::default());
    tree.copy_from(draft);
    let mut shares = vec![1.0; draft.terminals];
    for sweep in 0..sweeps.div_ceil(if draft.terminals > GIANT_PINS { 3 } else { 1 }) {
        let delays = delay.delays(&tree);
        let worst = delays.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        for (share, delay) in shares.iter_mut().zip(delays) {
            // Squares and fourth powers do about as well.
            *share *= (delay / worst) * (delay / worst) * (delay / worst);
        }
        let total = shares.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        let mut shared = Delay { worst: 0.0, ..delay.clone() };
        for (load, share) in shared.loads.iter_mut().zip(&mut shares) {
            *share = *share / total * (1.0 - FLOOR) + FLOOR / draft.terminals as f64;
            load.weight += delay.worst * *share;
        }
        optimizer.run(&mut tree, &Objective::Delay(shared), Work::polish(1, sweep));
        copy.copy_from(&tree);
        objective.accept(draft, &mut copy);
    }
}
