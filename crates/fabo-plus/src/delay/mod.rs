//! Annealing over a [`Topology`], for objectives that price delay.
//!
//! A round prices a batch of regrafts or of slides, takes a little random luck off each price, and
//! makes the cheapest move if that is then a gain. The luck shrinks to nothing, and the last rounds
//! polish the best tree. Floats price the moves; the topology's integers decide on budgets.

mod balance;
mod circuit;
mod crossing;
mod floats;
mod grafts;
mod shifts;
mod starts;
#[cfg(test)]
mod tests;

use rsmt_engine::Random;
use rsmt_engine::vector::{LANES, accelerated};

use crate::topology::{CAPACITY, Id, NodeSet, Scion, Topology};
pub(crate) use balance::balance;
use circuit::{Circuit, NOTHING};
use floats::{Floats, each};
use grafts::Grafts;
use shifts::{Shift, Shifts};
pub(crate) use starts::Starts;

/// A unit of work buys this many rounds for each Steiner point,
const ROUNDS: i32 = 2;
/// but fewer in a tree that has fewer than these: one round then sees most of its moves.
const SMALL: i32 = 12;
/// Even the smallest tree needs a few tries at the best place for a fork.
const LEAST_ROUNDS: i32 = 4;
/// The first heat, as a share of the cost per pin. Anything from 0.08 to 0.2 does about as well.
const HEAT: f32 = 0.12;
/// The percentage of the rounds that have any heat.
const HOT: i32 = 85;
/// Of 16 rounds, so many slide. Slides seldom help until the topology has settled.
const SLIDES_WHILE_HOT: u32 = 1;
const SLIDES_WHILE_COLD: u32 = 10;
/// Of 16 scions, so many are re-rooted, and so many keep their top where it is.
const REROOTED: u32 = 3;
const RIGID: u32 = 2;
/// Costs that differ by less than this share may differ by rounding alone.
const NOISE: f32 = 1e-6;
/// Enough luck for every node in every lane, when neighbours share most of theirs.
const DRAWS: usize = CAPACITY + LANES;

/// How a round tells a move that is worth making.
#[derive(Clone, Copy, Debug)]
struct Judge<'a> {
    /// The cost before the move.
    cost: f32,
    heat: f32,
    draws: &'a [f32; DRAWS],
}

impl Judge<'_> {
    /// The costs less their luck. A move that leaves the cost as it is gets an infinite one: most
    /// such moves change nothing, and they would crowd out the others.
    #[inline(always)]
    fn lucky(&self, costs: Floats, node: Id) -> Floats {
        let luck = Floats(each!(|lane| self.draws[usize::from(node) + lane])) * self.heat.into();
        let is_idle = costs.apart(self.cost.into()).below((self.cost * NOISE).into());
        is_idle.select(f32::INFINITY.into(), costs - luck)
    }
}

#[derive(Debug)]
pub(crate) struct Annealer {
    /// The caller loads it.
    pub circuit: Circuit,
    best: Topology,
    /// What a move that turns out to be barred goes back to.
    saved: Topology,
    grafts: Grafts,
    shifts: Shifts,
    /// The nodes that take turns to be regrafted, and whose turn was last.
    nodes: Vec<Id>,
    turn: usize,
    /// Exponentially distributed, nearly.
    draws: Vec<f32>,
}

impl Default for Annealer {
    fn default() -> Self {
        let mut random = Random::new(0);
        // The bits of a float are nearly its logarithm, and unlike `ln` the same on every platform.
        let draw = |_| {
            let uniform = (1.0 - random.fraction()) as f32;
            (1.0_f32.to_bits() - uniform.to_bits()) as f32 / (1 << 23) as f32
        };
        let draws = (0..4 * DRAWS).map(draw).collect();
        let (circuit, best, saved, grafts, shifts, nodes, turn) = Default::default();
        Self { circuit, best, saved, grafts, shifts, nodes, turn, draws }
    }
}

impl Annealer {
    /// The best tree that it finds from `tree`, which keeps its budgets.
    pub fn run(&mut self, tree: &mut Topology, factor: i32, seed: u64) -> &Topology {
        tree.touched = NodeSet::default();
        self.best.copy_from(tree);
        self.saved.copy_from(tree);
        let steiner = i32::from(tree.count - tree.fixed);
        if steiner > 0 {
            let rounds = factor.max(1) * ROUNDS * steiner * steiner.min(SMALL) / SMALL;
            let (rounds, random) = (rounds.max(factor + LEAST_ROUNDS), &mut Random::new(seed));
            accelerated(
                #[inline(always)]
                || match self.circuit.is_weighed {
                    true => self.anneal::<true>(tree, rounds, random),
                    false => self.anneal::<false>(tree, rounds, random),
                },
            );
        }
        &self.best
    }

    #[inline(always)]
    fn anneal<const WEIGHED: bool>(
        &mut self,
        tree: &mut Topology,
        rounds: i32,
        random: &mut Random,
    ) {
        let mut cost = self.circuit.measure::<WEIGHED>(tree);
        let mut least = cost;
        self.nodes.clear();
        self.nodes.extend((1..tree.count).filter(|&node| !tree.is_frozen(node)));
        self.turn = 0;
        let hot = rounds * HOT / 100;
        let cooling = HEAT * cost / f32::from(tree.fixed) / hot as f32;
        for round in 0..rounds {
            if round == hot && least < cost {
                tree.restore(&self.best);
                self.saved.restore(tree);
                cost = self.circuit.measure::<WEIGHED>(tree);
            }
            let draws = &self.draws[random.below(3 * DRAWS as u32) as usize..];
            let draws = draws.first_chunk().expect("a quarter of the draws is left");
            let judge = Judge { cost, heat: cooling * (hot - round).max(0) as f32, draws };
            if random.below(16) < if round < hot { SLIDES_WHILE_HOT } else { SLIDES_WHILE_COLD } {
                let shifts = each!(|_lane| Shift::draw(tree, random));
                let Some(lane) = self.shifts.best::<WEIGHED>(tree, &self.circuit, &shifts, judge)
                else {
                    continue;
                };
                let Shift { top, nodes, axis, by } = shifts[lane];
                tree.move_nodes(top, &nodes, axis, by);
            } else {
                let mut scions = [(Scion::default(), [NOTHING; 2]); LANES];
                for slot in &mut scions {
                    let scion = next_scion(tree, &self.nodes, &mut self.turn, random);
                    *slot = (scion, self.circuit.halves::<WEIGHED>(tree, &scion));
                }
                let Some((lane, target)) =
                    self.grafts.best::<WEIGHED>(tree, &self.circuit, &scions, judge)
                else {
                    continue;
                };
                tree.regraft(&scions[lane].0, target);
            }
            if tree.slack(0) < 0 || self.circuit.is_planar && crossing::has_crossing(tree) {
                tree.restore(&self.saved);
                continue;
            }
            tree.touched = NodeSet::default();
            self.saved.restore(tree);
            cost = self.circuit.measure::<WEIGHED>(tree);
            if cost < least {
                least = cost;
                self.best.restore(tree);
            }
        }
    }
}

/// The subtree of the next movable one of `nodes`, or a larger one that is re-rooted there.
#[inline(always)]
fn next_scion(tree: &Topology, nodes: &[Id], turn: &mut usize, random: &mut Random) -> Scion {
    // A tree that gets rounds has a Steiner point, whose children are movable.
    let node = loop {
        *turn = if *turn + 1 < nodes.len() { *turn + 1 } else { 0 };
        if tree.is_movable(nodes[*turn]) {
            break nodes[*turn];
        }
    };
    match random.below(16) {
        draw if draw < RIGID => tree.rigid_scion(node),
        draw if draw < RIGID + REROOTED => {
            tree.rerooted_scions(node).next().unwrap_or_else(|| tree.scion(node))
        }
        _ => tree.scion(node),
    }
}
