//! The fixed evaluator: runs a verified candidate stage by stage, and labels it.

use std::path::{Path, PathBuf};

use anyhow::Result;
use fabo::Length;
use serde::Serialize;

use crate::bundle::{self, Bundle};
use crate::disk;
use crate::job::{Attempt, Outcome, Runner, Step};
use crate::measure::{Flaw, Nets};
use crate::process::{Order, WORK};
use crate::protocol::Protocol;
use crate::record::{Artifacts, Label};
use crate::text::one_line;

const NETS: &str = "input.nets";
const TREES: &str = "output.trees";
/// Room in a tree file for each pin: some six nodes with the longest coordinates.
const BYTES_PER_PIN: u64 = 256;

/// A code snapshot, and the program that was built from it.
pub struct Built {
    pub code: PathBuf,
    pub program: PathBuf,
}

pub struct Judgement {
    pub label: Label,
    pub evidence: String,
    pub gain_percent: Option<f64>,
}

/// `metrics.json`.
#[derive(Serialize)]
struct Metrics<'a> {
    version: u32,
    baseline: &'a str,
    /// For each stage and ε at which all trees were valid.
    measurements: Vec<Measurement>,
    /// Why the next one has none.
    failure: Option<&'a str>,
}

#[derive(Serialize)]
struct Measurement {
    stage: String,
    eps: String,
    nets: usize,
    wirelength: i128,
    baseline_wirelength: i128,
    shorter: usize,
    longer: usize,
}

impl Measurement {
    fn new(stage: &str, eps: &str, ours: &[Length], baseline: &[Length]) -> Self {
        let total = |lengths: &[Length]| lengths.iter().copied().map(i128::from).sum();
        Self {
            stage: stage.to_owned(),
            eps: eps.to_owned(),
            nets: ours.len(),
            wirelength: total(ours),
            baseline_wirelength: total(baseline),
            shorter: ours.iter().zip(baseline).filter(|(a, b)| a < b).count(),
            longer: ours.iter().zip(baseline).filter(|(a, b)| a > b).count(),
        }
    }
}

/// The gain in percent over one stage's measurements, and the same in words.
fn compare(stage: &[Measurement], baseline: &str) -> (f64, String) {
    let ours: i128 = stage.iter().map(|m| m.wirelength).sum();
    let theirs: i128 = stage.iter().map(|m| m.baseline_wirelength).sum();
    let count = |of: fn(&Measurement) -> usize| stage.iter().map(of).sum::<usize>();
    let (trees, shorter, longer) = (count(|m| m.nets), count(|m| m.shorter), count(|m| m.longer));
    let gain = 100.0 * (theirs - ours) as f64 / theirs as f64;
    let words = format!(
        "wirelength {ours} against {theirs} for {baseline}, a gain of {gain:.3}%; \
         of {trees} valid trees, {shorter} are shorter and {longer} longer"
    );
    (gain, words)
}

/// Evaluates `built` in the folder `dir`, and adds the trees and metrics to `artifacts`.
pub fn judge(
    runner: &Runner,
    protocol: &Protocol,
    built: &Built,
    dir: &Path,
    artifacts: &mut Artifacts,
) -> Result<Judgement> {
    let mut trial = Trial { runner, protocol, built, dir, artifacts, measurements: Vec::new() };
    let mut judgement = trial.stage(0)?;
    for stage in 1..protocol.evaluation.stages.len() {
        if judgement.label == Label::VerifiedImprovement {
            judgement = trial.stage(stage)?;
        }
    }
    // No run goes on record if the nets or the baseline were changed while it ran.
    protocol.verify(&runner.folder, &runner.config.evaluation)?;
    let metrics = Metrics {
        version: 1,
        baseline: &protocol.evaluation.baseline,
        measurements: trial.measurements,
        failure: judgement.gain_percent.is_none().then_some(&judgement.evidence),
    };
    let path = dir.join("metrics.json");
    disk::write_json(&path, &metrics)?;
    artifacts.metrics = Some(runner.folder.relative(&path));
    Ok(judgement)
}

struct Trial<'a> {
    runner: &'a Runner,
    protocol: &'a Protocol,
    built: &'a Built,
    dir: &'a Path,
    artifacts: &'a mut Artifacts,
    measurements: Vec<Measurement>,
}

impl Trial<'_> {
    /// The judgement if this stage were the last.
    fn stage(&mut self, index: usize) -> Result<Judgement> {
        let evaluation = &self.protocol.evaluation;
        let (stage, first) = (&evaluation.stages[index], self.measurements.len());
        let name = &stage.name;
        let (mut nets, baseline) = self.protocol.load(&self.runner.folder, index)?;
        for (eps, baseline) in stage.eps.iter().zip(&baseline) {
            nets.set_epsilon(&eps.parse()?);
            let job = format!("{:02}-{name}", self.measurements.len() + 1);
            let (label, why) = match self.lengths(&job, &nets, eps)? {
                Ok(lengths) => {
                    self.measurements.push(Measurement::new(name, eps, &lengths, baseline));
                    continue;
                }
                Err(Flaw::NoTrees(why)) => (Label::ImplementationFailure, why),
                Err(Flaw::InvalidTree(why)) => (Label::ConstructionFailure, why),
            };
            let evidence = format!("Stage {name}, ε = {eps}: {}", one_line(&why));
            return Ok(Judgement { label, evidence, gain_percent: None });
        }
        let (gain, words) = compare(&self.measurements[first..], &evaluation.baseline);
        let wanted = stage.min_gain_percent;
        let (label, evidence) = if gain > wanted {
            (Label::VerifiedImprovement, format!("Stage {name}: {words}."))
        } else {
            let evidence = format!("Stage {name}: {words}. The gain had to exceed {wanted}%.");
            (Label::VerifiedNegative, evidence)
        };
        Ok(Judgement { label, evidence, gain_percent: Some(gain) })
    }

    /// Runs the candidate once, and measures its trees.
    fn lengths(&mut self, job: &str, nets: &Nets, eps: &str) -> Result<Result<Vec<Length>, Flaw>> {
        let routing = Routing { runner: self.runner, built: self.built, nets, eps };
        let Outcome { attempt, failure } = self.runner.run(&self.dir.join(job), &routing)?;
        if let Some(why) = failure {
            return Ok(Err(Flaw::NoTrees(format!("the candidate failed: {why}"))));
        }
        let trees = attempt.result().join(TREES);
        self.artifacts.trees.push(self.runner.folder.relative(&trees));
        Ok(nets.measure(TREES, &disk::read(&trees)?))
    }
}

/// One run of a candidate, on a copy of the nets.
struct Routing<'a> {
    runner: &'a Runner,
    built: &'a Built,
    nets: &'a Nets,
    eps: &'a str,
}

impl Routing<'_> {
    fn file_limit(&self) -> u64 {
        self.runner.config.limits.output_bytes() + BYTES_PER_PIN * self.nets.pins()
    }
}

impl Step for Routing<'_> {
    fn prepare(&self, attempt: &Attempt, _: &[Attempt]) -> Result<Order> {
        let work = attempt.work();
        disk::write(&work.join(NETS), self.nets.net_file()?)?;
        let values = [
            ("program", self.built.program.display().to_string()),
            ("code", self.built.code.display().to_string()),
            ("nets", work.join(NETS).display().to_string()),
            ("eps", self.eps.to_owned()),
            ("trees", work.join(TREES).display().to_string()),
        ];
        let candidate = &self.runner.config.candidate;
        let order = self.runner.order(&candidate.run, &values, candidate.run_timeout_seconds);
        Ok(Order { work_bytes: 2 * self.file_limit(), ..order })
    }

    fn collect(&self, attempt: &Attempt) -> Result<Bundle> {
        let trees = bundle::read_file(&attempt.dir, &format!("{WORK}/{TREES}"), self.file_limit())?;
        let mut files = Bundle::default();
        files.add(TREES, trees);
        Ok(files)
    }

    fn may_not_start(&self) -> bool {
        let program = &self.runner.config.candidate.run[0];
        program.contains("{program}") || program.contains("{code}")
    }

    fn keeps_work(&self) -> bool {
        false
    }
}
