//! Trees to start from. The search makes local moves, so it needs the right trunks to begin with.

use rsmt_engine::{Draft, Objective};
use rsmt_geom::{Length, Net, Tree};
use salt_rs::Salt;

use crate::Effort;

/// The detours that a start allows the sinks whose delay counts, in sixteenths of their distance.
const DETOURS: [Length; 5] = [4, 1, 8, 0, 16];
/// Up to this many pins the search finds its way from any start,
const FEW_PINS: usize = 7;
/// and beyond this many it hardly moves a trunk.
const MANY_PINS: usize = 48;

#[derive(Debug, Default)]
pub(crate) struct Starts {
    salt: Salt,
    rival: Draft,
}

impl Starts {
    /// Replaces `draft` by SALT's tree under tighter budgets, wherever that costs less.
    pub fn try_tighter(
        &mut self,
        net: &Net,
        light: &Tree,
        objective: &Objective,
        effort: Effort,
        draft: &mut Draft,
    ) {
        let starts = match (net.pins().len(), effort) {
            (..=FEW_PINS, _) => return,
            (_, Effort::Low) => 1,
            (..=MANY_PINS, _) => 2,
            _ => DETOURS.len(),
        };
        let counts = |pin: usize| net.delay_weight() > 0.0 || net.weights()[pin] > 0.0;
        let mut tight = net.clone();
        for detour in &DETOURS[..starts] {
            for pin in (1..net.pins().len()).filter(|&pin| counts(pin)) {
                let distance = net.driver().distance(net.pins()[pin]);
                let budget = net.budgets()[pin].min(distance + distance * detour / 16);
                tight.set_budget(pin, budget).expect("no budget is below the distance");
            }
            self.salt.construct(&tight, light, &mut self.rival);
            for (node, &budget) in self.rival.nodes.iter_mut().zip(net.budgets()) {
                node.budget = budget;
            }
            self.rival.settle();
            objective.accept(draft, &mut self.rival);
        }
    }
}
