//! `fabo bench`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use fabo::{Algorithm, Epsilon};
use fabo_study::bench::{Bench, USUAL_REPEAT};
use fabo_study::peers::Peers;

use crate::INVALID_TREE;
use crate::plumbing::console::{self, Progress};
use crate::plumbing::goals::usual_epsilon;
use crate::plumbing::input::{InputArgs, read_file};
use crate::plumbing::options::{self, BUDGETS, OUTPUT, ROUTER, RouterArgs, TIMING, positive};
use crate::plumbing::timing::electrify;

const EXAMPLES: &str = "\
Examples:
  fabo bench design.nets
  fabo bench design.nets --algo salt,fabo-plus --eps 0,0.1125 --repeat 5
  fabo bench design.nets --algo pd,fabo-plus --alpha 0.1,0.3,1 --effort low
  fabo bench design.nets --delay-weight 1,4
  fabo bench design.nets --yard 4.2 --peers design.csv.gz";

/// Time algorithms on one thread, and compare their trees
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A net file, a .csv pin list, or a DEF design with --lef; it is held in memory
    nets: PathBuf,
    /// Route the nets this many times, and report the median time
    #[arg(long, value_name = "N", default_value_t = USUAL_REPEAT)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..))]
    repeat: u16,
    /// The algorithms, with commas between [default: all but exact; fabo-plus with --delay-weight]
    #[arg(long, value_delimiter = ',', value_parser = options::algorithm(), help_heading = ROUTER)]
    algo: Vec<Algorithm>,
    #[command(flatten)]
    router: RouterArgs,
    #[arg(long, value_name = "E", value_delimiter = ',', allow_hyphen_values = true)]
    #[arg(help_heading = BUDGETS, help = format!(
        "The tolerances, with commas between [default: {}, or inf with --delay-weight]",
        Epsilon::default()
    ))]
    eps: Vec<Epsilon>,
    /// Run fabo-plus for beta + L × gamma at each of these, with commas between
    #[arg(long, value_name = "L", value_delimiter = ',', value_parser = options::quantity)]
    #[arg(allow_hyphen_values = true, help_heading = TIMING)]
    delay_weight: Vec<f64>,
    #[command(flatten)]
    input: InputArgs,
    /// Also give times in yards, a calibration workload that takes this long on this machine
    #[arg(long, value_name = "MICROSECONDS", value_parser = positive, help_heading = OUTPUT)]
    yard: Option<f64>,
    /// Compare with other programs' lengths: columns id, pins, flute, and NAME@E for each
    #[arg(long, value_name = "CSV", help_heading = OUTPUT)]
    peers: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long, help_heading = OUTPUT)]
    json: bool,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    args.input.check([&args.nets], &args.peers, [])?;
    let is_timed = !args.delay_weight.is_empty();
    let mut algorithms = args.algo.clone();
    if algorithms.is_empty() {
        let is_usual = |algo: &&Algorithm| match is_timed {
            true => algo.prices_delay(),
            false => **algo != Algorithm::Exact,
        };
        algorithms.extend(Algorithm::ALL.iter().filter(is_usual));
    }
    let timing = is_timed.then_some("--delay-weight");
    args.router.check(&algorithms, timing)?.iter().for_each(console::note);
    let mut settings = Vec::new();
    for setting in args.router.settings(&algorithms) {
        match is_timed && setting.algorithm.prices_delay() {
            true => {
                settings.extend(args.delay_weight.iter().map(|&l| setting.with_delay_weight(l)))
            }
            false => settings.push(setting),
        }
    }
    let epsilons = if args.eps.is_empty() { &vec![usual_epsilon(is_timed)] } else { &args.eps };

    let nets = args.input.open(&args.nets, &Progress::new())?.nets();
    let mut nets = nets.collect::<Result<Vec<_>>>()?;
    if let Some(flag) = timing {
        nets.iter_mut().try_for_each(|record| electrify(record, flag))?;
    }
    let read_peers = |path| read_file(path, |name, bytes| Peers::read(name, bytes, &nets));
    let peers = args.peers.as_deref().map(read_peers).transpose()?;
    let mut bench = Bench::new(nets, peers, args.repeat, args.yard);

    let (progress, mut status) = (Progress::of((epsilons.len() * settings.len()) as u64), 0);
    for epsilon in epsilons {
        for setting in &settings {
            progress.say(format_args!("{setting} at {epsilon}"));
            for fault in bench.measure(setting, epsilon)? {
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
