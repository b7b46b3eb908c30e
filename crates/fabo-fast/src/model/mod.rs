//! The predictor: a forest laid out for evaluation without branches.

mod file;

use std::sync::{Arc, LazyLock};

use serde::{Deserialize, Serialize};

pub use self::file::ModelError;
use crate::features::Features;

pub(crate) const DEPTH: usize = 4;
pub(crate) const SPLITS: usize = (1 << DEPTH) - 1;

/// Gradient-boosted trees that score a net by the gain to be expected from routing it again.
///
/// The default is the built-in model, which serves any ε and per-sink budgets. Clones are cheap.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    pub(crate) base: f32,
    pub(crate) trees: Arc<[Regressor]>,
}

/// A complete decision tree. Split k leads to 2k + 1 below its threshold, and else to 2k + 2.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Regressor {
    pub features: [u8; SPLITS],
    pub thresholds: [f32; SPLITS],
    pub leaves: [f32; SPLITS + 1],
}

impl Default for Model {
    fn default() -> Self {
        static BUILT_IN: LazyLock<Model> = LazyLock::new(|| {
            Model::from_json(include_bytes!("built-in.json")).expect("the built-in model is sound")
        });
        BUILT_IN.clone()
    }
}

impl Model {
    /// The log-odds of a large gain. It takes only comparisons and sums in a fixed order, so every
    /// platform gets the same bits.
    pub(crate) fn score(&self, features: &Features) -> f32 {
        let leaf = |tree: &Regressor| {
            let end = (0..DEPTH).fold(0, |split, _| {
                let value = features[usize::from(tree.features[split])];
                2 * split + 1 + usize::from(value >= tree.thresholds[split])
            });
            tree.leaves[end - SPLITS]
        };
        self.trees.iter().map(leaf).fold(self.base, |sum, leaf| sum + leaf)
    }
}
