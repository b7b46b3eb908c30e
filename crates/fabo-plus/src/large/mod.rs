//! The search for short trees on large nets.
//!
//! Windows get each small part of a tree right, but cannot move what none of them sees whole. So
//! rounds of annealing make rivals with other trunks, windows polish each, and the best parts stay.

mod anneal;
mod barrier;
mod moves;
mod splice;
#[cfg(test)]
mod tests;
mod tree;
mod vicinity;

use fabo_core::Fabo;
use flute_rs::EXACT_PINS;
use rsmt_engine::{Draft, Objective};
use rsmt_geom::{Length, Net, Rect, Tree};
use salt_rs::Arborescence;

use crate::Effort;
use crate::optimizer::{Optimizer, Work};
use anneal::Annealer;
use splice::Splicer;

/// From this many pins on a net is large.
pub(crate) const LARGE_PINS: usize = 100;
/// Up to here normal effort affords FABO's tree, which costs as much as two rounds.
const THOROUGH_PINS: usize = 5_000;
/// A move's work grows with the tree's depth. Beyond this, annealing no longer repays its time.
const ANNEALED_PINS: usize = 50_000;

/// The rounds of normal effort: on a net beyond [`THOROUGH_PINS`], on one within, and on one within
/// that has no budgets, where splicing gains most.
const ROUNDS: [usize; 3] = [1, 3, 6];
/// High effort goes on for so many more rounds, and anneals so many times as long in each.
const HIGH_ROUNDS: usize = 4;
const HIGH_PATIENCE: u64 = 3;

#[derive(Debug, Default)]
pub(crate) struct Large {
    fabo: Fabo,
    arborescence: Arborescence,
    annealer: Annealer,
    splicer: Splicer,
    rival: Draft,
}

impl Large {
    /// Shortens SALT's `draft` for `net`, whose FLUTE tree is `light`.
    pub fn improve(
        &mut self,
        (net, light): (&Net, &Tree),
        effort: Effort,
        optimizer: &mut Optimizer,
        draft: &mut Draft,
    ) {
        let (pins, bound) = (net.pins().len(), lower_bound(net, light));
        if draft.length == bound {
            return;
        }
        if effort == Effort::Low {
            return optimizer.run(draft, &Objective::Wire, Work::first(effort));
        }
        let is_thorough = pins <= THOROUGH_PINS;
        let (mut rounds, mut more) = (0, 0);
        if pins <= ANNEALED_PINS {
            rounds = ROUNDS[usize::from(is_thorough) + usize::from(is_thorough && is_free(net))];
            more = HIGH_ROUNDS;
            self.rival.reset(net);
            self.arborescence.replace_star(&mut self.rival);
            Objective::Wire.accept(draft, &mut self.rival);
        }
        if is_thorough {
            self.construct_fabo(net, light);
            Objective::Wire.accept(draft, &mut self.rival);
        }
        for round in 0..rounds {
            if draft.length == bound {
                return;
            }
            self.challenge(draft, optimizer, round, 1);
        }
        optimizer.polish(draft, Work::polish(sweeps(draft), 2 * rounds));
        if effort == Effort::High && draft.length > bound {
            self.construct_fabo(net, light);
            optimizer.polish(&mut self.rival, Work::NORMAL);
            self.splicer.splice(draft, &self.rival);
            for round in rounds..rounds + more {
                self.challenge(draft, optimizer, round, HIGH_PATIENCE);
            }
            optimizer.polish(draft, Work::HIGH);
        }
    }

    fn construct_fabo(&mut self, net: &Net, light: &Tree) {
        self.fabo.construct(net, light, None, &mut self.rival);
        self.rival.settle();
    }

    /// One round. The rival is in turn `draft` annealed, and a tree that is grown from nothing.
    fn challenge(
        &mut self,
        draft: &mut Draft,
        optimizer: &mut Optimizer,
        round: usize,
        patience: u64,
    ) {
        self.rival.copy_from(draft);
        if round.is_multiple_of(2) {
            self.annealer.reheat(&mut self.rival, patience, round as u64);
        } else {
            self.annealer.grow(&mut self.rival, patience, round as u64);
        }
        optimizer.polish(&mut self.rival, Work::polish(sweeps(draft), 2 * round));
        if round == 0 {
            // An unpolished tree has little to give.
            Objective::Wire.accept(draft, &mut self.rival);
        } else {
            self.splicer.splice(draft, &self.rival);
        }
    }
}

/// Whether no sink has a budget.
pub(crate) fn is_free(net: &Net) -> bool {
    net.budgets()[1..].iter().all(|&budget| budget == Net::UNBOUNDED)
}

/// How often windows sweep a tree after each round, and at the end.
fn sweeps(draft: &Draft) -> usize {
    if draft.terminals <= THOROUGH_PINS { 2 } else { 1 }
}

/// No tree for `net` is shorter. FLUTE's tree `light` is a shortest one if the pins share few points.
fn lower_bound(net: &Net, light: &Tree) -> Length {
    let mut points = Vec::new();
    for pin in net.pins() {
        if !points.contains(&pin) {
            if points.len() == EXACT_PINS {
                return Rect::around(net.pins().iter().copied()).map_or(0, Rect::half_perimeter);
            }
            points.push(pin);
        }
    }
    light.edge_length()
}
