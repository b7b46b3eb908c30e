//! Routes a batch of nets with every algorithm at every tolerance, and measures the trees.

use std::time::Instant;

use anyhow::Result;
use fabo::{Length, Net, NetError, Prepared, Router, Tree, Worker};
use fabo_evaluator::{Evaluator, Fault};
use iccad15_io::NetRecord;
use serde::{Deserialize, Serialize};

use super::Plan;
use super::checkpoint::fingerprint;
use crate::verdict::Measures;

/// The shares of the paths that define a trunk.
pub const RHOS: [f64; 3] = [0.25, 0.5, 0.75];
/// The paper leaves out smaller nets, whose trees are all alike.
pub const LEAST_PINS: usize = 3;

/// The measures of one tree.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Sample {
    pub wirelength: Length,
    pub alpha: f64,
    pub beta: f64,
    pub gamma: Option<f64>,
    pub trunk: [f64; RHOS.len()],
    /// What this tree alone would have taken: the shared work counts at every tolerance.
    pub seconds: f64,
}

#[derive(Serialize, Deserialize)]
pub struct NetSamples {
    pub design: usize,
    pub pins: usize,
    pub fingerprint: u32,
    /// Each algorithm's at the first tolerance, then at the second, and so on.
    pub samples: Vec<Sample>,
}

#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct InvalidTree(String);

/// One algorithm on one net, from tolerance to tolerance.
struct Track {
    prepared: Prepared,
    shared_seconds: f64,
    last: (Tree, Sample),
}

pub struct Measurer<'a> {
    plan: &'a Plan,
    workers: Vec<Worker>,
    evaluator: Evaluator,
    tree: Tree,
}

impl<'a> Measurer<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        Self {
            plan,
            workers: plan.settings.iter().map(|setting| setting.options.build()).collect(),
            evaluator: Evaluator::new(),
            tree: Tree::default(),
        }
    }

    /// The samples of a batch, as bytes so that they can wait on disk behind a huge net.
    pub fn measure(&mut self, mut batch: Vec<(usize, NetRecord)>) -> Result<Vec<u8>> {
        let Plan { settings, epsilons, designs } = self.plan;
        let blank = |&(design, ref record): &(usize, NetRecord)| {
            let (pins, fingerprint) = (record.net.pins().len(), fingerprint(design, record));
            NetSamples { design, pins, fingerprint, samples: Vec::new() }
        };
        let mut all: Vec<NetSamples> = batch.iter().map(blank).collect();
        let mut nets = Vec::new();
        for ((_, record), own) in
            batch.iter_mut().zip(&mut all).filter(|(_, own)| own.pins >= LEAST_PINS)
        {
            let tracks = (0..settings.len()).map(|k| self.prepare(k, &record.net));
            nets.push((None, tracks.collect::<Result<Vec<_>, _>>()?, record, own));
        }
        // With the nets in the outer loop, the processor would learn each one and flatter the times.
        for epsilon in epsilons {
            nets.iter_mut().for_each(|(_, _, record, _)| record.net.set_epsilon(epsilon));
            for (k, setting) in settings.iter().enumerate() {
                for (flute_length, tracks, record, own) in &mut nets {
                    let sample = self.sample(k, record, flute_length, &mut tracks[k]);
                    own.samples.push(sample.map_err(|fault| {
                        let net =
                            format!("{}: net {} {}", designs[own.design], record.id, record.name);
                        InvalidTree(format!("{net}: {setting} at {epsilon}: {fault}"))
                    })?);
                }
            }
        }
        Ok(postcard::to_stdvec(&all)?)
    }

    /// `net` has no budgets yet, and a setting with a knob never gets any.
    fn prepare(&mut self, setting: usize, net: &Net) -> Result<Track, NetError> {
        let (worker, setting) = (&mut self.workers[setting], &self.plan.settings[setting]);
        let mut own = setting.knob.map(|_| net.clone());
        own.iter_mut().try_for_each(|net| setting.weigh(net))?;
        let start = Instant::now();
        let prepared = match own {
            Some(net) => Prepared::Finished(worker.route(&net)),
            None => worker.prepare(net),
        };
        let shared_seconds = start.elapsed().as_secs_f64();
        Ok(Track { prepared, shared_seconds, last: Default::default() })
    }

    fn sample(
        &mut self,
        setting: usize,
        record: &NetRecord,
        flute_length: &mut Option<Length>,
        track: &mut Track,
    ) -> Result<Sample, Fault> {
        let (worker, setting) = (&mut self.workers[setting], &self.plan.settings[setting]);
        let start = Instant::now();
        worker.route_prepared(&record.net, &track.prepared, &mut self.tree);
        let seconds = track.shared_seconds + start.elapsed().as_secs_f64();
        // Budgets only grow, so the tree of the last tolerance is still valid.
        if self.tree == track.last.0 {
            return Ok(Sample { seconds, ..track.last.1 });
        }
        let mut tree = match setting.algorithm.keeps_budgets() && setting.knob.is_none() {
            true => self.evaluator.evaluate(&record.net, self.tree.nodes())?,
            false => self.evaluator.measure(&record.net, self.tree.nodes())?,
        };
        // SALT comes first, and has found it on its way.
        let flute_length = *flute_length.get_or_insert_with(|| worker.flute_length(&record.net));
        let Measures { wirelength, alpha, beta, delay, .. } =
            Measures::of(&mut tree, record, flute_length);
        let trunk = RHOS.map(|rho| tree.trunk_fraction(rho));
        let gamma = delay.map(|delay| delay.gamma);
        let sample = Sample { wirelength, alpha, beta, gamma, trunk, seconds };
        track.last.0.clone_from(&self.tree);
        track.last.1 = sample;
        Ok(sample)
    }
}
