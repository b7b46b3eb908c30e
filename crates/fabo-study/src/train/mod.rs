//! Trains FABO-FAST's predictor, and tests it on designs that it has not seen.

mod recovery;

use anyhow::{Context, Result};
use fabo::{Algorithm, Epsilon, Net, Options};
use fabo_fast::{FaboFast, Limit, Model, TrainingSet};
use ordered_float::OrderedFloat;

pub use self::recovery::Recovery;

// The paper's set-up of FABO-FAST, with its lists as flags take them.
pub const USUAL_ESCALATION: Algorithm = Algorithm::Fabo;
pub const USUAL_TOLERANCES: &str = "0,0.1125,0.253125,0.56953125";
pub const USUAL_TIME_BUDGETS: &str = "1.1,1.3,1.5,2";

struct Design {
    name: String,
    examples: TrainingSet,
    /// Kept for cross-validation only: the nets, and at each tolerance their gains.
    nets: Vec<Net>,
    gains: Vec<Vec<f64>>,
}

/// It works on the current rayon pool.
pub struct Trainer<'a> {
    epsilons: Vec<Epsilon>,
    slower: Options,
    designs: Vec<Design>,
    /// Is told of each pass over a design at one tolerance.
    begin: &'a dyn Fn(String),
}

impl<'a> Trainer<'a> {
    pub fn new(epsilons: Vec<Epsilon>, slower: Options, begin: &'a dyn Fn(String)) -> Self {
        Self { epsilons, slower, designs: Vec::new(), begin }
    }

    /// Routes a design for examples. Only one that is kept can be cross-validated on.
    pub fn add(&mut self, name: String, mut nets: Vec<Net>, keep: bool) {
        let (mut examples, mut gains) = (TrainingSet::new(), Vec::new());
        for epsilon in &self.epsilons {
            (self.begin)(format!("routing {name} at {epsilon}"));
            nets.iter_mut().for_each(|net| net.set_epsilon(epsilon));
            gains.push(examples.add(&nets, || self.slower.build()));
        }
        let (nets, gains) = if keep { (nets, gains) } else { Default::default() };
        self.designs.push(Design { name, examples, nets, gains });
    }

    pub fn model(&self) -> Result<Model> {
        Ok(merged(&self.designs).train()?)
    }

    /// Each figure comes from a real run against the clock, with the held-out design's own budget.
    pub fn cross_validate(self, budgets: &[f64]) -> Result<Recovery> {
        let Self { epsilons, slower, mut designs, begin } = self;
        let mut budgets = budgets.to_vec();
        budgets.sort_by_key(|&budget| OrderedFloat(budget));
        budgets.dedup();
        let mut recovery = Recovery::new(&epsilons, &budgets);
        for held_out in 0..designs.len() {
            let others = merged(designs[..held_out].iter().chain(&designs[held_out + 1..]));
            let Design { name, nets, gains, .. } = &mut designs[held_out];
            let model = others.train().with_context(|| format!("without {name}"))?;
            let (fast, mut runs) = (FaboFast::new().model(model), Vec::new());
            for (epsilon, gains) in epsilons.iter().zip(gains) {
                begin(format!("testing on {name} at {epsilon}"));
                nets.iter_mut().for_each(|net| net.set_epsilon(epsilon));
                for &budget in &budgets {
                    let fast = fast.clone().limit(Limit::time(budget)?);
                    runs.push(recovery::Run::new(
                        gains,
                        &fast.route_batch(nets, || slower.build()),
                    ));
                }
            }
            recovery.add(name, runs);
        }
        Ok(recovery)
    }
}

fn merged<'a>(designs: impl IntoIterator<Item = &'a Design>) -> TrainingSet {
    let mut all = TrainingSet::new();
    designs.into_iter().for_each(|design| all.merge(&design.examples));
    all
}
