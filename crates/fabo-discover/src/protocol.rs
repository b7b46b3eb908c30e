//! What candidates are measured against: the stages, their nets and the baseline's figures.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use fabo::{Length, Options};
use serde::{Deserialize, Serialize};

use crate::config::{Evaluation, Stage};
use crate::disk;
use crate::folder::{CONFIG, Folder};
use crate::measure::Nets;
use crate::text::say;

const REMEDY: &str = "results would no longer compare, so restore it or start a new search folder";

#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Protocol {
    pub evaluation: Evaluation,
    /// For each stage.
    checksums: Vec<Checksums>,
}

#[derive(Clone, Debug, Deserialize, Serialize)]
struct Checksums {
    nets: String,
    baseline: String,
}

/// A stage's file in `baseline/`.
#[derive(Deserialize, Serialize)]
struct Figures {
    version: u32,
    /// For each ε, for each net.
    wirelengths: Vec<Vec<Length>>,
}

fn figures_path(folder: &Folder, stage: &Stage) -> PathBuf {
    folder.join(format!("baseline/{}.json", stage.name))
}

impl Protocol {
    /// Routes every stage with the baseline, and measures the trees as a candidate's will be.
    pub fn establish(folder: &Folder, evaluation: &Evaluation) -> Result<Self> {
        let options = Options::new().algorithm(evaluation.algorithm()?);
        let mut checksums = Vec::new();
        for stage in &evaluation.stages {
            let path = folder.join(&stage.nets);
            let bytes = disk::read(&path)?;
            let mut nets = Nets::parse(&stage.nets, &bytes)?;
            let (baseline, count) = (&evaluation.baseline, nets.count());
            say(format!("baseline: {baseline} on the {count} nets of stage {}", stage.name));
            let mut wirelengths = Vec::new();
            for eps in &stage.eps {
                nets.set_epsilon(&eps.parse()?);
                let lengths = nets.measure(baseline, &nets.tree_file(&options)?);
                let lengths = lengths.context("the baseline made an invalid tree")?;
                ensure!(
                    lengths.iter().any(|&l| l > 0),
                    "{}: no net needs any wire",
                    path.display()
                );
                wirelengths.push(lengths);
            }
            let figures = serde_json::to_vec(&Figures { version: 1, wirelengths })?;
            disk::write(&figures_path(folder, stage), &figures)?;
            checksums
                .push(Checksums { nets: disk::sha256(bytes), baseline: disk::sha256(figures) });
        }
        Ok(Self { evaluation: evaluation.clone(), checksums })
    }

    /// Checks that neither the configuration nor the files have changed.
    pub fn verify(&self, folder: &Folder, configured: &Evaluation) -> Result<()> {
        ensure!(
            *configured == self.evaluation,
            "{CONFIG}: [evaluation] differs from the first line of the record; {REMEDY}"
        );
        (0..self.checksums.len()).try_for_each(|stage| self.read(folder, stage).map(drop))
    }

    /// A stage's nets, and the baseline's wirelengths for each ε. They are parsed from the very
    /// bytes that were checked.
    pub fn load(&self, folder: &Folder, stage: usize) -> Result<(Nets, Vec<Vec<Length>>)> {
        let (nets, figures) = self.read(folder, stage)?;
        let nets = Nets::parse(&self.evaluation.stages[stage].nets, &nets)?;
        Ok((nets, serde_json::from_slice::<Figures>(&figures)?.wirelengths))
    }

    fn read(&self, folder: &Folder, index: usize) -> Result<(Vec<u8>, Vec<u8>)> {
        let (stage, sums) = (&self.evaluation.stages[index], &self.checksums[index]);
        let checked = |path: PathBuf, sum: &str| {
            let (bytes, name) = (disk::read(&path)?, folder.relative(&path));
            ensure!(disk::sha256(&bytes) == sum, "{name} no longer matches its checksum; {REMEDY}");
            Ok(bytes)
        };
        let nets = checked(folder.join(&stage.nets), &sums.nets)?;
        Ok((nets, checked(figures_path(folder, stage), &sums.baseline)?))
    }
}
