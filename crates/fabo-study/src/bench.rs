//! Times routers on one thread, and compares their trees with each other and with the peers'.

use std::time::{Duration, Instant};

use anyhow::Result;
use fabo::{Epsilon, Length, Options, Router, Tree};
use fabo_evaluator::Evaluator;
use iccad15_io::NetRecord;
use serde::Serialize;

use crate::peers::Peers;
use crate::setting::Setting;
use crate::summary::{Line, Summary};
use crate::text::{figure, table};
use crate::verdict::{Checks, Verdict};

/// The fewest passes whose median is safe from one disturbed pass.
pub const USUAL_REPEAT: u16 = 3;

/// One algorithm, or one peer, at one tolerance.
#[derive(Default, Serialize)]
struct Run {
    algo: String,
    eps: String,
    microseconds_per_net: Option<f64>,
    yards_per_net: Option<f64>,
    #[serde(flatten)]
    quality: Option<Line>,
    peer_beta: Option<f64>,
    gap_closed: Option<f64>,
}

/// It serializes as the JSON summary.
#[derive(Serialize)]
pub struct Bench {
    version: u32,
    nets: usize,
    runs: Vec<Run>,
    #[serde(skip)]
    records: Vec<NetRecord>,
    #[serde(skip)]
    flute_lengths: Vec<Length>,
    #[serde(skip)]
    peers: Option<Peers>,
    #[serde(skip)]
    repeat: u16,
    #[serde(skip)]
    yard: Option<f64>,
}

impl Bench {
    /// A time is the median of `repeat` passes. A `yard` is so many microseconds.
    pub fn new(
        records: Vec<NetRecord>,
        peers: Option<Peers>,
        repeat: u16,
        yard: Option<f64>,
    ) -> Self {
        let mut worker = Options::new().build();
        let flute_lengths = records.iter().map(|record| worker.flute_length(&record.net)).collect();
        let nets = records.len();
        Self { version: 1, nets, runs: Vec::new(), records, flute_lengths, peers, repeat, yard }
    }

    /// Adds a run, and returns the first faults of its trees.
    pub fn measure(&mut self, setting: &Setting, epsilon: &Epsilon) -> Result<Vec<String>> {
        for NetRecord { net, .. } in &mut self.records {
            net.set_epsilon(epsilon);
            setting.weigh(net)?;
        }
        let mut worker = setting.options.build();
        let mut trees = vec![Tree::default(); self.nets];
        let mut pass = || {
            let start = Instant::now();
            let pairs = self.records.iter().zip(&mut trees);
            pairs.for_each(|(record, tree)| worker.route_into(&record.net, tree));
            start.elapsed()
        };
        let mut times: Vec<Duration> = (0..self.repeat).map(|_| pass()).collect();
        times.sort_unstable();
        let microseconds = times[times.len() / 2].as_secs_f64() * 1e6 / self.nets as f64;

        let (mut evaluator, mut summary) = (Evaluator::new(), Summary::default());
        let budgeted = setting.algorithm.keeps_budgets();
        let checks = Checks { budgets: budgeted, blockages: None };
        for ((record, tree), &flute) in self.records.iter().zip(&trees).zip(&self.flute_lengths) {
            let verdict = Verdict::of(&mut evaluator, record, tree.nodes(), flute, checks);
            summary.add(record, &verdict, || format!("{setting} at {epsilon}: "));
        }
        let lengths: Vec<Length> = trees.iter().map(Tree::edge_length).collect();
        let peers = self.peers.as_ref().map(|peers| (peers, peers.beta(&lengths)));
        self.runs.push(Run {
            algo: setting.to_string(),
            eps: epsilon.to_string(),
            microseconds_per_net: Some(microseconds),
            yards_per_net: self.yard.map(|yard| microseconds / yard),
            quality: Some(summary.total()),
            peer_beta: peers.map(|(_, beta)| beta),
            gap_closed: peers
                .filter(|_| budgeted && setting.knob.is_none())
                .and_then(|(p, beta)| p.gap_closed(epsilon, beta)),
        });
        Ok(summary.faults)
    }

    /// Adds a run for each peer that has lengths at `epsilon`.
    pub fn add_peers(&mut self, epsilon: &Epsilon) {
        let Some(peers) = &self.peers else { return };
        self.runs.extend(peers.at(epsilon).into_iter().map(|(name, beta)| Run {
            algo: format!("peer {name}"),
            eps: epsilon.to_string(),
            peer_beta: Some(beta),
            gap_closed: peers.gap_closed(epsilon, beta),
            ..Run::default()
        }));
    }

    pub fn json(&self) -> Result<String> {
        Ok(serde_json::to_string(self)? + "\n")
    }

    /// A column that no run has a figure for is left out.
    pub fn table(&self) -> String {
        let runs = &self.runs;
        type Column = (&'static str, usize, fn(&Run) -> Option<f64>);
        let columns: [Column; 8] = [
            ("us/net", 2, |run| run.microseconds_per_net),
            ("yards/net", 2, |run| run.yards_per_net),
            ("invalid", 0, |run| Some(run.quality.as_ref()?.invalid as f64)),
            ("alpha", 5, |run| run.quality.as_ref()?.alpha),
            ("beta", 5, |run| run.quality.as_ref()?.beta),
            ("gamma", 5, |run| run.quality.as_ref()?.gamma),
            ("peer beta", 5, |run| run.peer_beta),
            ("gap closed %", 1, |run| Some(100.0 * run.gap_closed?)),
        ];
        let mut rows = vec![vec!["algo".to_owned(), "eps".to_owned()]];
        rows.extend(runs.iter().map(|run| vec![run.algo.clone(), run.eps.clone()]));
        for (title, decimals, value) in columns {
            if runs.iter().any(|run| value(run).is_some()) {
                let cells = runs.iter().map(|run| figure(value(run), decimals));
                let cells = [title.to_owned()].into_iter().chain(cells);
                rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell));
            }
        }
        table(&rows)
    }
}
