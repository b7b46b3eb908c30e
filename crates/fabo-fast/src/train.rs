//! Fits a model with `forust-ml`, and flattens its trees.

use forust_ml::objective::ObjectiveType;
use forust_ml::tree::Tree as Fitted;
use forust_ml::{GradientBooster, Matrix};
use rayon::prelude::*;
use rsmt_geom::{Net, Router, Tree};

use crate::Model;
use crate::challenge::Challenger;
use crate::features::{COUNT, Features};
use crate::model::{DEPTH, Regressor, SPLITS};
use crate::screen::{Baseline, Prospect};

const TREES: usize = 96;
const LEARNING_RATE: f32 = 0.12;
const BINS: u16 = 128;
/// A smaller set is weighted up to this much worth, or the leaves' least weight would forbid all
/// splits.
const LEAST_TOTAL_WORTH: f64 = 200.0;

/// What the model learns to expect of a net: from 0 to 1, and mostly a soft step at a gain of 15%.
/// Under the plain gain, the many nets that gain a little would outweigh the few that gain much.
fn worth(gain: f64) -> f64 {
    let odds = [gain / 0.15; 6].iter().product::<f64>();
    0.9 * odds / (1.0 + odds) + 0.1 * (gain / 0.25).min(1.0)
}

/// Nets' features, each with the gain that a slower router achieved over SALT.
#[derive(Clone, Debug, Default)]
pub struct TrainingSet {
    examples: Vec<(Features, f32)>,
}

/// Why no model could be trained.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TrainError {
    /// There is nothing to learn from.
    #[error(
        "no net gains much over SALT, so there is nothing to learn: give more nets or larger ones"
    )]
    NoGain,
    /// The boosting library refused the examples.
    #[error("the training failed: {0}")]
    Boosting(String),
}

impl TrainingSet {
    /// A set with no examples.
    pub fn new() -> Self {
        Self::default()
    }

    /// Routes `nets` with SALT and with the slower router, on the current rayon pool, and adds
    /// those that could gain much. For a model that serves many tolerances, add the nets under each.
    ///
    /// Returns each net's gain: the share of SALT's wirelength that the slower router saves.
    pub fn add<R: Router>(&mut self, nets: &[Net], router: impl Fn() -> R + Sync) -> Vec<f64> {
        let tools = || (Baseline::default(), Challenger::new(router()), <[Tree; 2]>::default());
        let nets = nets.par_iter().with_max_len(1024);
        let examples = nets.map_init(tools, |(baseline, challenger, [support, tree]), net| {
            baseline.route(net, support, tree);
            let features = match baseline.prospect(net, support, tree) {
                Prospect::Nothing => return (None, 0.0),
                Prospect::Small(_) => None,
                Prospect::Open(features) => Some(Box::new(features)),
            };
            (features, challenger.challenge(net, tree).map_or(0.0, |(_, gain)| gain))
        });
        let keep = |(features, gain): (Option<Box<Features>>, f64)| {
            self.examples.extend(features.map(|features| (*features, worth(gain) as f32)));
            gain
        };
        examples.collect::<Vec<_>>().into_iter().map(keep).collect()
    }

    /// Adds the examples of `other`.
    pub fn merge(&mut self, other: &Self) {
        self.examples.extend_from_slice(&other.examples);
    }

    /// Fits 96 trees of depth 4. The same examples in the same order give the same model.
    pub fn train(&self) -> Result<Model, TrainError> {
        self.boost().map(|booster| flatten(&booster))
    }

    fn columns(&self) -> Vec<f64> {
        let column = |k: usize| self.examples.iter().map(move |(row, _)| f64::from(row[k]));
        (0..COUNT).flat_map(column).collect()
    }

    fn boost(&self) -> Result<GradientBooster, TrainError> {
        let targets: Vec<f64> = self.examples.iter().map(|&(_, worth)| worth.into()).collect();
        let total: f64 = targets.iter().sum();
        if total == 0.0 {
            return Err(TrainError::NoGain);
        }
        let mut booster = GradientBooster::default()
            .set_objective_type(ObjectiveType::LogLoss)
            .set_iterations(TREES)
            .set_max_depth(DEPTH)
            .set_learning_rate(LEARNING_RATE)
            .set_nbins(BINS)
            .set_allow_missing_splits(false)
            .set_parallel(false);
        let columns = self.columns();
        let weights = vec![(LEAST_TOTAL_WORTH / total).max(1.0); targets.len()];
        let matrix = Matrix::new(&columns, targets.len(), COUNT);
        let fitted = booster.fit(&matrix, &targets, &weights, None);
        fitted.map_err(|error| TrainError::Boosting(error.to_string()))?;
        Ok(booster)
    }
}

fn flatten(booster: &GradientBooster) -> Model {
    let trees = booster.trees.iter().map(|tree| {
        let mut flat = Regressor::default();
        fill(&mut flat, 0, tree, 0);
        flat
    });
    Model { base: booster.base_score as f32, trees: trees.collect() }
}

/// Copies node `index` to `place`. An early leaf is repeated on both sides down to the full depth.
fn fill(flat: &mut Regressor, place: usize, tree: &Fitted, index: usize) {
    let node = &tree.nodes[index];
    if place >= SPLITS {
        flat.leaves[place - SPLITS] = node.weight_value;
        return;
    }
    if !node.is_leaf {
        flat.features[place] = node.split_feature as u8;
        // The library splits at values that it has seen, so nothing is rounded here.
        flat.thresholds[place] = (node.split_value as f32).clamp(f32::MIN, f32::MAX);
    }
    let [below, above] =
        if node.is_leaf { [index; 2] } else { [node.left_child, node.right_child] };
    fill(flat, 2 * place + 1, tree, below);
    fill(flat, 2 * place + 2, tree, above);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_flat_forest_predicts_as_the_library_does() {
        let example = |row: usize| {
            let features: Features =
                std::array::from_fn(|k| (row * (2 * k + 3) % 97) as f32 / 97.0);
            (features, features[2] * features[21])
        };
        let set = TrainingSet { examples: (0..400).map(example).collect() };
        let booster = set.boost().unwrap();
        let (model, columns) = (flatten(&booster), set.columns());
        let expected = booster.predict(&Matrix::new(&columns, 400, COUNT), false);
        assert_eq!(model.trees.len(), TREES);
        for ((features, worth), expected) in set.examples.iter().zip(expected) {
            let score = model.score(features);
            assert!((f64::from(score) - expected).abs() < 1e-4);
            assert!((1.0 / (1.0 + (-score).exp()) - worth).abs() < 0.1);
        }
    }
}
