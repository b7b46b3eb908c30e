//! The model file: JSON, with a version and a checksum.

use serde::Deserialize;
use serde_json::to_string;

use super::{Model, Regressor};
use crate::features::{COUNT, NAMES};

const FORMAT: &str = "fabo-fast model";
const VERSION: u64 = 1;

/// Why a file is no [`Model`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ModelError {
    /// It is some other kind of file.
    #[error("this is not a FABO-FAST model, such as `fabo train` writes")]
    NotAModel,
    /// It has a version that this release cannot read.
    #[error("the model has version {0}, and this release reads version {VERSION}")]
    Version(u64),
    /// It was cut short or altered.
    #[error("the model is damaged: {0}")]
    Damaged(String),
}

/// What every version begins with.
#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

#[derive(Deserialize)]
struct Body {
    features: Vec<String>,
    checksum: u32,
    base: f32,
    trees: Vec<Regressor>,
}

impl Model {
    /// Reads what [`to_json`](Self::to_json) wrote.
    pub fn from_json(json: &[u8]) -> Result<Self, ModelError> {
        let damaged = |cause: &dyn ToString| ModelError::Damaged(cause.to_string());
        if !json.trim_ascii_start().starts_with(b"{") {
            return Err(ModelError::NotAModel);
        }
        let header: Header = serde_json::from_slice(json).map_err(|error| damaged(&error))?;
        match (header.format.as_deref(), header.version) {
            (Some(FORMAT), Some(VERSION)) => {}
            (Some(FORMAT), Some(version)) => return Err(ModelError::Version(version)),
            (Some(FORMAT), None) => return Err(damaged(&"it has no version")),
            _ => return Err(ModelError::NotAModel),
        }
        let body: Body = serde_json::from_slice(json).map_err(|error| damaged(&error))?;
        if body.features != NAMES {
            return Err(damaged(&"it lists other features than those of its version"));
        }
        if let Some(tree) = body.trees.iter().position(|tree| !tree.is_sound()) {
            return Err(damaged(&format!("tree {tree} has a feature or a number out of range")));
        }
        let model = Self { base: body.base, trees: body.trees.into() };
        if model.checksum() != body.checksum || !model.base.is_finite() {
            return Err(damaged(&"its numbers do not match its checksum"));
        }
        Ok(model)
    }

    /// The text of a model file.
    pub fn to_json(&self) -> String {
        let text = || {
            let trees = self.trees.iter().map(to_string).collect::<Result<Vec<_>, _>>()?;
            let members = [
                format!("\"format\": \"{FORMAT}\""),
                format!("\"version\": {VERSION}"),
                format!("\"features\": {}", to_string(&NAMES)?),
                format!("\"checksum\": {}", self.checksum()),
                format!("\"base\": {}", to_string(&self.base)?),
                format!("\"trees\": [\n{}\n]", trees.join(",\n")),
            ];
            serde_json::Result::Ok(format!("{{\n{}\n}}\n", members.join(",\n")))
        };
        text().expect("numbers and names are valid JSON")
    }

    /// It covers the values and not the text, which may be laid out anew.
    fn checksum(&self) -> u32 {
        let mut hasher = crc32fast::Hasher::new();
        hasher.update(&self.base.to_le_bytes());
        for tree in self.trees.iter() {
            hasher.update(&tree.features);
            tree.numbers().for_each(|number| hasher.update(&number.to_le_bytes()));
        }
        hasher.finalize()
    }
}

impl Regressor {
    fn numbers(&self) -> impl Iterator<Item = f32> {
        self.thresholds.into_iter().chain(self.leaves)
    }

    fn is_sound(&self) -> bool {
        self.features.iter().all(|&feature| usize::from(feature) < COUNT)
            && self.numbers().all(f32::is_finite)
    }
}
