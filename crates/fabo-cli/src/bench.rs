//! `fabo bench`

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::Result;
use fabo::{Algorithm, Epsilon, Length, Router, Tree};
use fabo_evaluator::Evaluator;
use flute_rs::Flute;
use iccad15_io::NetRecord;
use serde::Serialize;

use crate::console::{self, Progress, figure};
use crate::input::InputArgs;
use crate::judge::verdict;
use crate::options::{self, RouterArgs};
use crate::peers::Peers;
use crate::summary::{Line, Summary};
use crate::{INVALID_TREE, paths};

const EXAMPLES: &str = "\
Examples:
  fabo bench design.nets
  fabo bench design.nets --algo salt,fabo-plus --eps 0,0.1125 --repeat 5
  fabo bench design.nets --yard 4.2 --peers design.csv.gz";

/// Time algorithms on one thread, and compare their trees
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A net file, or a DEF design with --lef; it is held in memory
    nets: PathBuf,
    /// The algorithms, with commas between [default: all but exact]
    #[arg(long, value_delimiter = ',', value_parser = options::algorithm())]
    algo: Vec<Algorithm>,
    /// The tolerances, with commas between
    #[arg(long, value_name = "E", value_delimiter = ',', allow_hyphen_values = true)]
    #[arg(default_values_t = [Epsilon::default()])]
    eps: Vec<Epsilon>,
    #[command(flatten)]
    router: RouterArgs,
    /// Route the nets this many times, and report the median time
    #[arg(long, value_name = "N", default_value_t = 3, value_parser = clap::value_parser!(u16).range(1..))]
    repeat: u16,
    /// Also give times in yards, a calibration workload that takes this long on this machine
    #[arg(long, value_name = "MICROSECONDS", value_parser = positive)]
    yard: Option<f64>,
    /// Compare with other programs' lengths: columns id, pins, flute, and NAME@E for each
    #[arg(long, value_name = "CSV")]
    peers: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    input: InputArgs,
}

fn positive(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|&value: &f64| value > 0.0 && value.is_finite());
    value.ok_or("expected a number above 0")
}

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

#[derive(Serialize)]
struct Json<'a> {
    version: u32,
    nets: usize,
    runs: &'a [Run],
}

struct Bench<'a> {
    args: &'a Args,
    nets: Vec<NetRecord>,
    flute_lengths: Vec<Length>,
    peers: Option<Peers>,
    progress: Progress,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    paths::check_distinct(
        args.input.files().chain([&*args.nets]).chain(args.peers.as_deref()),
        [],
    )?;
    let mut algorithms = args.algo.clone();
    if algorithms.is_empty() {
        algorithms
            .extend(Algorithm::ALL.iter().filter(|&&algorithm| algorithm != Algorithm::Exact));
    }
    let nets: Vec<NetRecord> =
        args.input.open(&args.nets, &Progress::new())?.collect::<Result<_>>()?;
    let mut flute = Flute::new();
    let mut bench = Bench {
        args,
        flute_lengths: nets.iter().map(|record| flute.length(record.net.pins())).collect(),
        peers: args.peers.as_deref().map(|path| Peers::read(path, &nets)).transpose()?,
        nets,
        progress: Progress::of((args.eps.len() * algorithms.len()) as u64 * u64::from(args.repeat)),
    };
    let mut runs = Vec::new();
    for epsilon in &args.eps {
        bench.nets.iter_mut().for_each(|record| record.net.set_epsilon(epsilon));
        runs.extend(algorithms.iter().map(|&algorithm| bench.measure(algorithm, epsilon)));
        runs.extend(bench.peers_at(epsilon));
    }
    bench.progress.clear();

    let json = Json { version: 1, nets: bench.nets.len(), runs: &runs };
    console::print(&if args.json { serde_json::to_string(&json)? + "\n" } else { table(&runs) })?;
    let all_valid = runs.iter().flat_map(|run| &run.quality).all(|line| line.invalid == 0);
    Ok(ExitCode::from(if all_valid { 0 } else { INVALID_TREE }))
}

impl Bench<'_> {
    fn measure(&self, algorithm: Algorithm, epsilon: &Epsilon) -> Run {
        self.progress.say(format_args!("{algorithm} at {epsilon}"));
        let mut worker = self.args.router.options(algorithm).build();
        let mut trees = vec![Tree::default(); self.nets.len()];
        let mut pass = || {
            let start = Instant::now();
            let pairs = self.nets.iter().zip(&mut trees);
            pairs.for_each(|(record, tree)| worker.route_into(&record.net, tree));
            let time = start.elapsed();
            self.progress.advance(1);
            time
        };
        let mut times: Vec<Duration> = (0..self.args.repeat).map(|_| pass()).collect();
        times.sort_unstable();
        let microseconds = times[times.len() / 2].as_secs_f64() * 1e6 / self.nets.len() as f64;

        let (mut evaluator, mut summary) = (Evaluator::new(), Summary::default());
        let budgeted = algorithm.keeps_budgets();
        for ((record, tree), &flute) in self.nets.iter().zip(&trees).zip(&self.flute_lengths) {
            let verdict = verdict(&mut evaluator, record, tree.nodes(), flute, budgeted);
            summary.add(record, &verdict, || format!("{algorithm} at {epsilon}: "));
        }
        summary
            .faults
            .iter()
            .for_each(|fault| self.progress.note(format_args!("invalid: {fault}")));

        let lengths: Vec<Length> = trees.iter().map(Tree::edge_length).collect();
        let peers = self.peers.as_ref().map(|peers| (peers, peers.beta(&lengths)));
        Run {
            algo: algorithm.to_string(),
            eps: epsilon.to_string(),
            microseconds_per_net: Some(microseconds),
            yards_per_net: self.args.yard.map(|yard| microseconds / yard),
            quality: Some(summary.total()),
            peer_beta: peers.map(|(_, beta)| beta),
            gap_closed: peers
                .filter(|_| budgeted)
                .and_then(|(p, beta)| p.gap_closed(epsilon, beta)),
        }
    }

    fn peers_at(&self, epsilon: &Epsilon) -> Vec<Run> {
        let Some(peers) = &self.peers else { return Vec::new() };
        let run = |(name, beta)| Run {
            algo: format!("peer {name}"),
            eps: epsilon.to_string(),
            peer_beta: Some(beta),
            gap_closed: peers.gap_closed(epsilon, beta),
            ..Run::default()
        };
        peers.at(epsilon).into_iter().map(run).collect()
    }
}

/// A column that no run has a figure for is left out.
fn table(runs: &[Run]) -> String {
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
    console::table(&rows)
}
