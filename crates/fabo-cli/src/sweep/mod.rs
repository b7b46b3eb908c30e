//! `fabo sweep`

mod checkpoint;
mod figures;
mod measure;
mod page;
mod tables;
mod totals;

use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use fabo::{Algorithm, Epsilon};
use iccad15_io::NetRecord;

use self::checkpoint::Checkpoint;
use self::measure::{InvalidTree, Measured, Measurer};
use self::totals::Totals;
use crate::console::{self, Progress};
use crate::input::InputArgs;
use crate::options::{self, RouterArgs, Threads};
use crate::output::Output;
use crate::{INVALID_TREE, paths, pipeline};

const EXAMPLES: &str = "\
Examples:
  fabo sweep superblue1.nets superblue3.nets --out paper
  fabo sweep design.nets.gz --algo fabo,fabo-plus --eps 0,0.05,0.1125,0.5 --out study

An interrupted sweep goes on where it stopped when the same command is given again.";

/// Run the paper's experiments: tables as CSV, figures as SVG, and a page with all of them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A net file for each design, or DEF designs with --lef
    #[arg(required = true)]
    nets: Vec<PathBuf>,
    /// The folder for the results
    #[arg(short, long, value_name = "DIR")]
    out: PathBuf,
    /// The algorithms, with commas between; salt is the baseline, and always runs
    #[arg(long, value_delimiter = ',', value_parser = options::algorithm())]
    #[arg(default_value = "salt,fabo")]
    algo: Vec<Algorithm>,
    /// The tolerances, with commas between [default: the paper's 20, which are 0 and 0.05 × 1.5^k]
    #[arg(long, value_name = "E", value_delimiter = ',', allow_hyphen_values = true)]
    eps: Vec<Epsilon>,
    /// Start afresh, and discard an interrupted sweep in the folder
    #[arg(long)]
    restart: bool,
    #[command(flatten)]
    router: RouterArgs,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    input: InputArgs,
}

/// What a sweep covers.
struct Plan {
    designs: Vec<String>,
    /// SALT comes first.
    algorithms: Vec<Algorithm>,
    /// Ascending.
    epsilons: Vec<Epsilon>,
}

impl Plan {
    fn new(args: &Args) -> Self {
        let mut algorithms = sorted(&args.algo);
        algorithms.retain(|&algorithm| algorithm != Algorithm::Salt);
        algorithms.insert(0, Algorithm::Salt);
        let epsilons = if args.eps.is_empty() { papers_tolerances() } else { sorted(&args.eps) };
        Self { designs: design_names(&args.nets), algorithms, epsilons }
    }
}

/// 0, and 0.05 × 1.5^k = 5 × 15^k / 10^(k+2) for k up to 18, exactly.
fn papers_tolerances() -> Vec<Epsilon> {
    let powers = (0..19).map(|k| format!("{}e-{}", 5 * 15_u128.pow(k), k + 2));
    let texts = ["0".to_owned()].into_iter().chain(powers);
    texts.map(|text| text.parse().expect("it is a decimal")).collect()
}

/// `values` in order, each once.
pub fn sorted<T: Clone + Ord>(values: &[T]) -> Vec<T> {
    let mut values = values.to_vec();
    values.sort();
    values.dedup();
    values
}

/// The files' bare names, or their paths where those would not tell them apart.
pub fn design_names(paths: &[PathBuf]) -> Vec<String> {
    let bare = |path: &PathBuf| {
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
        let endings = [".gz", ".nets", ".net", ".def"].into_iter();
        endings.fold(&*name, |name, end| name.strip_suffix(end).unwrap_or(name)).to_owned()
    };
    let names: Vec<String> = paths.iter().map(bare).collect();
    // Tables call their totals `all`.
    if sorted(&names).len() == names.len() && !names.iter().any(|name| name == "all") {
        return names;
    }
    paths.iter().map(|path| path.display().to_string()).collect()
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let plan = Plan::new(args);
    let names = tables::FILES.iter().chain(&figures::FILES).chain([&page::FILE]);
    let targets: Vec<PathBuf> = names.map(|name| args.out.join(name)).collect();
    let mut checkpoint = Checkpoint::new(&args.out, &plan, &args.router);
    let inputs = args.input.files().chain(args.nets.iter().map(PathBuf::as_path));
    paths::check_distinct(inputs, targets.iter().map(PathBuf::as_path).chain([checkpoint.path()]))?;

    let progress = Progress::new();
    let files = args.nets.iter().map(|path| args.input.open(path, &progress));
    let files = files.collect::<Result<Vec<_>>>()?.into_iter().enumerate();
    let mut nets = files.flat_map(|(design, nets)| nets.map(move |record| Ok((design, record?))));
    fs::create_dir_all(&args.out)
        .with_context(|| format!("cannot create {}", args.out.display()))?;
    let outputs = targets.iter().map(|path| Output::create(path)).collect::<Result<Vec<_>>>()?;

    let resumed = if args.restart { None } else { checkpoint.resume(&plan, &mut nets)? };
    if let Some(totals) = &resumed {
        progress.note(format_args!("resuming after {} nets", totals.nets));
    }
    let mut totals = resumed.unwrap_or_else(|| Totals::new(&plan));
    let outcome = measure_all(args, &plan, nets, |measured| {
        measured.nets()?.iter().for_each(|net| totals.add(net));
        progress.say(format_args!("{} nets", totals.nets));
        checkpoint.save_if_due(&totals)
    });
    progress.clear();
    match outcome.and_then(|()| publish(&plan, &totals, outputs)) {
        Ok(()) => finish(&plan, &totals, &args.out, checkpoint),
        Err(error) => {
            // The error that stopped the sweep matters more than one in saving it.
            let _ = checkpoint.save(&totals);
            console::note(format_args!("invalid: {}", error.downcast::<InvalidTree>()?));
            Ok(ExitCode::from(INVALID_TREE))
        }
    }
}

fn measure_all(
    args: &Args,
    plan: &Plan,
    nets: impl Iterator<Item = Result<(usize, NetRecord)>> + Send,
    take: impl FnMut(Measured) -> Result<()> + Send,
) -> Result<()> {
    let worker = || {
        let mut measurer = Measurer::new(plan, &args.router);
        move |batch| measurer.measure(batch)
    };
    let batches = pipeline::batches(nets, |(_, record)| record.net.pins().len());
    pipeline::run(args.threads.count(), batches, worker, take)
}

fn publish(plan: &Plan, totals: &Totals, mut outputs: Vec<Output>) -> Result<()> {
    ensure!(totals.ranges().next().is_some(), "no net has three pins or more");
    let figures = figures::draw(plan, totals);
    let page = page::write(plan, totals, &figures);
    let pictures = figures.into_iter().map(|figure| figure.svg.into_bytes());
    let contents = tables::write(plan, totals)?.into_iter().chain(pictures).chain([page.into()]);
    outputs.iter_mut().zip(contents).try_for_each(|(output, bytes)| output.write_all(&bytes))?;
    Output::commit_all(outputs)
}

fn finish(plan: &Plan, totals: &Totals, folder: &Path, checkpoint: Checkpoint) -> Result<ExitCode> {
    checkpoint.remove()?;
    let table = console::table(&tables::overview(plan, totals));
    console::print(&format!("{table}wrote {}\n", folder.join(page::FILE).display()))?;
    Ok(ExitCode::SUCCESS)
}
