//! `fabo sweep`

use std::fs;
use std::io::{ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use fabo::{Algorithm, Epsilon};
use fabo_study::sweep::{self, InvalidTree, Measurer, Plan, Totals, checkpoint};
use fabo_study::text::{design_names, sorted, table};

use crate::INVALID_TREE;
use crate::plumbing::console::{self, Progress};
use crate::plumbing::input::InputArgs;
use crate::plumbing::options::{
    self, BUDGETS, OUTPUT, ROUTER, RouterArgs, TIMING, Threads, commas,
};
use crate::plumbing::output::Output;
use crate::plumbing::pipeline;
use crate::plumbing::timing::electrify;

const LEAST_SAVE_INTERVAL: Duration = Duration::from_secs(1);
/// On a slow disk, saving still takes only one part in this many of the time.
const WORK_PER_SAVE: u32 = 50;

const EXAMPLES: &str = "\
Examples:
  fabo sweep superblue1.nets superblue3.nets --out paper
  fabo sweep design.nets.gz --algo fabo,fabo-plus --eps 0,0.05,0.1125,0.5 --out study
  fabo sweep design.nets --algo fabo,pd --alpha 0.1,0.3,0.6,1 --delay-weight 0.5,1,4 --out study

An interrupted sweep goes on where it stopped when the same command is given again.";

/// Run the paper's experiments: tables as CSV, figures as SVG, and a page with all of them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A net file or a .csv pin list for each design, or DEF designs with --lef
    #[arg(required = true)]
    nets: Vec<PathBuf>,
    /// The algorithms, with commas between; salt is the baseline, and always runs
    #[arg(long, value_delimiter = ',', value_parser = options::algorithm(), help_heading = ROUTER)]
    #[arg(default_value = sweep::PAPERS_ALGORITHMS)]
    algo: Vec<Algorithm>,
    #[command(flatten)]
    router: RouterArgs,
    /// The tolerances, with commas between [default: the paper's 20, which are 0 and 0.05 × 1.5^k]
    #[arg(long, value_name = "E", value_delimiter = ',', allow_hyphen_values = true)]
    #[arg(help_heading = BUDGETS)]
    eps: Vec<Epsilon>,
    /// Also run fabo-plus for beta + L × gamma, with no budgets, at each of these
    #[arg(long, value_name = "L", value_delimiter = ',', value_parser = options::quantity)]
    #[arg(allow_hyphen_values = true, help_heading = TIMING)]
    delay_weight: Vec<f64>,
    #[command(flatten)]
    input: InputArgs,
    /// The folder for the results
    #[arg(short, long, value_name = "DIR", help_heading = OUTPUT)]
    out: PathBuf,
    /// Start afresh, and discard an interrupted sweep in the folder
    #[arg(long, help_heading = OUTPUT)]
    restart: bool,
    #[command(flatten)]
    threads: Threads,
}

/// The plan, and the flags that ask for it.
fn plan(args: &Args) -> Result<(Plan, String)> {
    let mut algorithms = sorted(&args.algo);
    algorithms.retain(|&algorithm| algorithm != Algorithm::Salt);
    algorithms.insert(0, Algorithm::Salt);
    let mut settings = args.router.settings(&algorithms);
    let timed = &args.router.settings(&[Algorithm::FaboPlus])[0];
    settings.extend(
        options::ascending(&args.delay_weight).map(|weight| timed.with_delay_weight(weight)),
    );
    let running: Vec<_> = settings.iter().map(|setting| setting.algorithm).collect();
    args.router.check(&sorted(&running), None)?.iter().for_each(console::note);

    let plan = Plan::new(design_names(&args.nets), settings, &args.eps);
    let (algorithms, epsilons) = (commas(&algorithms), commas(&plan.epsilons));
    let mut flags = format!("--algo {algorithms} --eps {epsilons}{}", args.router.canonical());
    if !args.delay_weight.is_empty() {
        flags += &format!(" --delay-weight {}", commas(&args.delay_weight));
    }
    Ok((plan, flags))
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let (plan, flags) = plan(args)?;
    let targets: Vec<PathBuf> = sweep::files().map(|name| args.out.join(name)).collect();
    let saved = args.out.join(checkpoint::FILE);
    args.input.check(&args.nets, [], targets.iter().chain([&saved]))?;

    let progress = Progress::new();
    let files = args.nets.iter().map(|path| args.input.open(path, &progress));
    let files = files.collect::<Result<Vec<_>>>()?.into_iter().enumerate();
    let mut nets = files.flat_map(|(design, source)| {
        source.nets().map(move |record| {
            let mut record = record?;
            if !args.delay_weight.is_empty() {
                electrify(&mut record, "--delay-weight")?;
            }
            Ok((design, record))
        })
    });
    fs::create_dir_all(&args.out)
        .with_context(|| format!("cannot create {}", args.out.display()))?;
    let mut outputs =
        targets.iter().map(|path| Output::create(path)).collect::<Result<Vec<_>>>()?;

    let mut totals = Totals::new(&plan);
    if !args.restart && saved.exists() {
        let name = saved.display().to_string();
        let bytes = fs::read(&saved).with_context(|| format!("{name}: cannot be read"))?;
        totals = checkpoint::resume(&name, &bytes, &flags, &plan, &mut nets)?;
        progress.note(format_args!("resuming after {} nets", totals.nets));
    }
    let worker = || {
        let mut measurer = Measurer::new(&plan);
        move |batch| measurer.measure(batch)
    };
    let mut due = Instant::now() + LEAST_SAVE_INTERVAL;
    let batches = pipeline::batches(nets, |(_, record)| record.net.pins().len());
    let outcome = pipeline::run(args.threads.count(), batches, worker, |samples: Vec<u8>| {
        totals.add_batch(&samples)?;
        progress.say(format_args!("{} nets", totals.nets));
        let start = Instant::now();
        if start >= due {
            save(&saved, &flags, &totals)?;
            due = Instant::now() + LEAST_SAVE_INTERVAL.max(WORK_PER_SAVE * start.elapsed());
        }
        Ok(())
    });
    progress.clear();
    let published = outcome.and_then(|()| {
        let mut files = outputs.iter_mut().zip(sweep::contents(&plan, &totals)?);
        files.try_for_each(|(output, bytes)| output.write_all(&bytes))?;
        Output::commit_all(outputs)
    });
    if let Err(error) = published {
        // The error that stopped the sweep matters more than one in saving it.
        let _ = save(&saved, &flags, &totals);
        console::note(format_args!("invalid: {}", error.downcast::<InvalidTree>()?));
        return Ok(ExitCode::from(INVALID_TREE));
    }
    match fs::remove_file(&saved) {
        Err(error) if error.kind() == ErrorKind::NotFound => {}
        removed => removed.with_context(|| format!("cannot remove {}", saved.display()))?,
    }
    let tables = [sweep::overview, sweep::knobs].map(|rows| table(&rows(&plan, &totals))).concat();
    console::print(&format!("{tables}wrote {}\n", args.out.join(sweep::PAGE).display()))?;
    Ok(ExitCode::SUCCESS)
}

/// Saves nothing until there is work to lose.
fn save(path: &Path, flags: &str, totals: &Totals) -> Result<()> {
    if totals.is_empty() {
        return Ok(());
    }
    let mut output = Output::create(path)?;
    output.write_all(checkpoint::encode(flags, totals)?.as_bytes())?;
    output.commit()
}
