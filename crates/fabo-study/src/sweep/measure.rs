//! Routes a batch of nets with every algorithm at every tolerance, and measures the trees.

use std::time::Instant;

use anyhow::Result;
use fabo::{Algorithm, Length, Net, Router, Tree, Worker};
use fabo_core::{Fabo, Supports};
use fabo_evaluator::{Evaluator, Fault};
use flute_rs::Flute;
use iccad15_io::NetRecord;
use rsmt_rectilinear::Rectifier;
use salt_rs::Salt;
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

/// An algorithm's work on one net that does not depend on ε.
enum Prepared {
    Support(Tree),
    Supports(Supports),
    Result(Tree),
    Nothing,
}

/// One algorithm on one net, from tolerance to tolerance.
struct Track {
    prepared: Prepared,
    shared_seconds: f64,
    last: (Tree, Sample),
}

pub struct Measurer<'a> {
    plan: &'a Plan,
    workers: Vec<Worker>,
    flute: Flute,
    salt: Salt,
    fabo: Fabo,
    rectifier: Option<Rectifier>,
    evaluator: Evaluator,
    tree: Tree,
}

impl<'a> Measurer<'a> {
    pub fn new(plan: &'a Plan) -> Self {
        Self {
            plan,
            workers: plan.settings.iter().map(|setting| setting.options.build()).collect(),
            flute: Flute::new(),
            salt: Salt::new(),
            fabo: Fabo::new(),
            rectifier: (plan.settings[0].options.clone().rectilinear(true)
                == plan.settings[0].options)
                .then(Rectifier::new),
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
            let tracks: Vec<_> =
                (0..settings.len()).map(|k| self.prepare(k, &record.net)).collect();
            nets.push((self.flute.length(record.net.pins()), record, tracks, own));
        }
        // With the nets in the outer loop, the processor would learn each one and flatter the times.
        for epsilon in epsilons {
            nets.iter_mut().for_each(|(_, record, ..)| record.net.set_epsilon(epsilon));
            for (k, setting) in settings.iter().enumerate() {
                for (flute_length, record, tracks, own) in &mut nets {
                    let sample = self.sample(k, record, *flute_length, &mut tracks[k]);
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

    fn prepare(&mut self, algorithm: usize, net: &Net) -> Track {
        let start = Instant::now();
        let prepared = match self.plan.settings[algorithm].algorithm {
            Algorithm::Salt => Prepared::Support(self.flute.route(net)),
            Algorithm::Fabo => Prepared::Supports(self.fabo.supports(net)),
            Algorithm::Flute | Algorithm::Rsa => {
                Prepared::Result(self.workers[algorithm].route(net))
            }
            _ => Prepared::Nothing,
        };
        Track { prepared, shared_seconds: start.elapsed().as_secs_f64(), last: Default::default() }
    }

    fn route(&mut self, algorithm: usize, net: &Net, prepared: &Prepared) {
        let tree = &mut self.tree;
        let routed = match prepared {
            Prepared::Support(support) => self.salt.route_from(net, support, tree),
            Prepared::Supports(supports) => self.fabo.route_from(net, supports, tree),
            Prepared::Result(result) => return tree.clone_from(result),
            Prepared::Nothing => return self.workers[algorithm].route_into(net, tree),
        };
        routed.expect("the supports were made for this net");
        if let Some(rectifier) = &mut self.rectifier {
            rectifier.rectify(tree);
        }
    }

    fn sample(
        &mut self,
        algorithm: usize,
        record: &NetRecord,
        flute_length: Length,
        track: &mut Track,
    ) -> Result<Sample, Fault> {
        let start = Instant::now();
        self.route(algorithm, &record.net, &track.prepared);
        let seconds = track.shared_seconds + start.elapsed().as_secs_f64();
        // Budgets only grow, so the tree of the last tolerance is still valid.
        if self.tree == track.last.0 {
            return Ok(Sample { seconds, ..track.last.1 });
        }
        let mut tree = match self.plan.settings[algorithm].algorithm.keeps_budgets() {
            true => self.evaluator.evaluate(&record.net, self.tree.nodes())?,
            false => self.evaluator.measure(&record.net, self.tree.nodes())?,
        };
        let Measures { wirelength, alpha, beta, gamma, .. } =
            Measures::of(&mut tree, record, flute_length);
        let trunk = RHOS.map(|rho| tree.trunk_fraction(rho));
        let sample = Sample { wirelength, alpha, beta, gamma, trunk, seconds };
        track.last.0.clone_from(&self.tree);
        track.last.1 = sample;
        Ok(sample)
    }
}
