//! `fabo bench`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use fabo::{Algorithm, Epsilon};
use fabo_study::bench::Bench;
use fabo_study::peers::Peers;

use crate::INVALID_TREE;
use crate::plumbing::console::{self, Progress};
use crate::plumbing::input::{InputArgs, open_bytes};
use crate::plumbing::options::{self, RouterArgs};
use crate::plumbing::paths;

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

pub fn run(args: &Args) -> Result<ExitCode> {
    let inputs = args.input.files().chain([&*args.nets]).chain(args.peers.as_deref());
    paths::check_distinct(inputs, [])?;
    let mut algorithms = args.algo.clone();
    if algorithms.is_empty() {
        algorithms.extend(Algorithm::ALL.iter().filter(|&&algo| algo != Algorithm::Exact));
    }
    let settings = args.router.settings(&algorithms);
    let nets = args.input.open(&args.nets, &Progress::new())?.collect::<Result<Vec<_>>>()?;
    let peers = args.peers.as_deref().map(|path| open_bytes(path, &Progress::hidden()));
    let peers = peers.transpose()?.map(|(name, bytes)| Peers::read(&name, bytes, &nets));
    let mut bench = Bench::new(nets, peers.transpose()?, args.repeat, args.yard);

    let (progress, mut status) = (Progress::of((args.eps.len() * settings.len()) as u64), 0);
    for epsilon in &args.eps {
        for setting in &settings {
            progress.say(format_args!("{setting} at {epsilon}"));
            for fault in bench.measure(setting, epsilon) {
                progress.note(format_args!("invalid: {fault}"));
                status = INVALID_TREE;
            }
            progress.advance(1);
        }
        bench.add_peers(epsilon);
    }
    progress.clear();
    console::print(&if args.json { bench.json()? } else { bench.table() })?;
    Ok(ExitCode::from(status))
}
