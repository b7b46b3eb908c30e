//! `fabo train`

mod recovery;

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use fabo::{Algorithm, Epsilon, Net, Options};
use fabo_fast::{FaboFast, Limit, TrainingSet};

use self::recovery::Recovery;
use crate::console::{self, Progress};
use crate::input::InputArgs;
use crate::options::Threads;
use crate::output::Output;
use crate::sweep::{design_names, sorted};
use crate::{fast, paths};

const EXAMPLES: &str = "\
Examples:
  fabo train cpu.nets gpu.nets.gz -o model.json
  fabo train cpu.nets gpu.nets dsp.nets --cross-validate --eps 0.1125 --figure recovery.svg
  fabo route soc.nets --algo fabo-fast --model model.json -o soc.trees";

const USUAL_MODEL: &str = "fabo-model.json";

/// Train FABO-FAST's predictor, or test it on designs that it has not seen
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A net file for each design, or DEF designs with --lef
    #[arg(required = true, value_name = "DESIGN")]
    designs: Vec<PathBuf>,
    /// Where the model goes [default: fabo-model.json, or nowhere with --cross-validate]
    #[arg(short, long, value_name = "MODEL")]
    output: Option<PathBuf>,
    /// The tolerances that the one model learns from, with commas between
    #[arg(long, value_name = "E", value_delimiter = ',', allow_hyphen_values = true)]
    #[arg(default_value = "0,0.1125,0.253125,0.56953125")]
    eps: Vec<Epsilon>,
    /// The router whose gain over SALT is to be predicted
    #[arg(long, value_name = "ALGO", default_value = "fabo", value_parser = fast::escalation())]
    escalate_to: Algorithm,
    #[command(flatten)]
    threads: Threads,
    #[command(flatten)]
    validation: ValidationArgs,
    #[command(flatten)]
    input: InputArgs,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Cross-validation")]
struct ValidationArgs {
    /// Run FABO-FAST on each design with a model trained on the others, and print its recovery
    #[arg(long)]
    cross_validate: bool,
    /// The time budgets to try, with commas between
    #[arg(long, value_name = "B", value_delimiter = ',', value_parser = fast::multiple)]
    #[arg(default_value = "1.1,1.3,1.5,2", requires = "cross_validate")]
    time_budget: Vec<f64>,
    /// Where the recovery figure goes
    #[arg(long, value_name = "SVG", default_value = "recovery.svg", requires = "cross_validate")]
    figure: PathBuf,
    /// Write the recovery by design, tolerance, budget and gain interval
    #[arg(long, value_name = "CSV", requires = "cross_validate")]
    report: Option<PathBuf>,
}

struct Design {
    name: String,
    examples: TrainingSet,
    /// Kept for cross-validation only: the nets, and at each tolerance their gains.
    nets: Vec<Net>,
    gains: Vec<Vec<f64>>,
}

struct Trainer<'a> {
    args: &'a Args,
    epsilons: Vec<Epsilon>,
    slower: Options,
    progress: Progress,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let ValidationArgs { cross_validate, figure, report, .. } = &args.validation;
    ensure!(
        !cross_validate || args.designs.len() > 1,
        "--cross-validate needs two designs or more"
    );
    let model = args.output.as_deref().or((!cross_validate).then_some(Path::new(USUAL_MODEL)));
    let targets = [model, cross_validate.then_some(figure.as_path()), report.as_deref()];
    let inputs = args.input.files().chain(args.designs.iter().map(PathBuf::as_path));
    paths::check_distinct(inputs, targets.into_iter().flatten())?;
    let [model, figure, report] = targets.map(|path| path.map(Output::create).transpose());
    let mut outputs = [model?, figure?, report?];

    let epsilons = sorted(&args.eps);
    let steps = args.designs.len() * epsilons.len() * (1 + usize::from(*cross_validate));
    let slower = Options::new().algorithm(args.escalate_to);
    let trainer = Trainer { args, epsilons, slower, progress: Progress::of(steps as u64) };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(args.threads.count()).build()?;
    let mut text = pool.install(|| trainer.fill(&mut outputs))?;
    trainer.progress.clear();

    for (what, path) in ["model", "figure", "report"].into_iter().zip(targets) {
        text.extend(path.map(|path| format!("wrote the {what} to {}\n", path.display())));
    }
    let stdout_is_taken = outputs.iter().flatten().any(Output::is_stdout);
    Output::commit_all(outputs.into_iter().flatten())?;
    if stdout_is_taken {
        console::note(text.trim_end())
    } else {
        console::print(&text)?
    }
    Ok(ExitCode::SUCCESS)
}

impl Trainer<'_> {
    /// Does the work that the outputs ask for, and returns the text for the terminal.
    fn fill(&self, [model, figure, report]: &mut [Option<Output>; 3]) -> Result<String> {
        let mut designs = self.read_designs()?;
        if let Some(output) = model {
            self.progress.say("fitting");
            output.write_all(merged(&designs).train()?.to_json().as_bytes())?;
        }
        let Some(figure) = figure else { return Ok(String::new()) };
        let recovery = self.cross_validate(&mut designs)?;
        figure.write_all(recovery.figure().as_bytes())?;
        if let Some(report) = report {
            recovery.write_csv(report)?;
        }
        Ok(recovery.table())
    }

    fn read_designs(&self) -> Result<Vec<Design>> {
        // All are opened first, so that a mistyped name is found before the work and not after.
        let open = |path: &PathBuf| self.args.input.open(path, &Progress::hidden());
        let files = self.args.designs.iter().map(open).collect::<Result<Vec<_>>>()?;
        let mut designs = Vec::new();
        for (name, file) in design_names(&self.args.designs).into_iter().zip(files) {
            let mut nets = file.map(|record| Ok(record?.net)).collect::<Result<Vec<_>>>()?;
            let (mut examples, mut gains) = (TrainingSet::new(), Vec::new());
            for epsilon in &self.epsilons {
                self.progress.say(format_args!("routing {name} at {epsilon}"));
                nets.iter_mut().for_each(|net| net.set_epsilon(epsilon));
                gains.push(examples.add(&nets, || self.slower.build()));
                self.progress.advance(1);
            }
            if !self.args.validation.cross_validate {
                (nets, gains) = Default::default();
            }
            designs.push(Design { name, examples, nets, gains });
        }
        Ok(designs)
    }

    /// Each figure comes from a real run against the clock, with the held-out design's own budget.
    fn cross_validate(&self, designs: &mut [Design]) -> Result<Recovery> {
        let mut budgets = self.args.validation.time_budget.clone();
        budgets.sort_by(f64::total_cmp);
        budgets.dedup();
        let mut recovery = Recovery::new(&self.epsilons, &budgets);
        for held_out in 0..designs.len() {
            let others = merged(designs[..held_out].iter().chain(&designs[held_out + 1..]));
            let Design { name, nets, gains, .. } = &mut designs[held_out];
            self.progress.say(format_args!("testing on {name}"));
            let fast =
                FaboFast::new().model(others.train().with_context(|| format!("without {name}"))?);
            let mut runs = Vec::new();
            for (epsilon, gains) in self.epsilons.iter().zip(gains) {
                nets.iter_mut().for_each(|net| net.set_epsilon(epsilon));
                for &budget in &budgets {
                    let fast = fast.clone().limit(Limit::time(budget)?);
                    runs.push(recovery::Run::new(
                        gains,
                        &fast.route_batch(nets, || self.slower.build()),
                    ));
                }
                self.progress.advance(1);
            }
            recovery.add(name, runs);
        }
        Ok(recovery)
    }
}

fn merged<'a>(designs: impl IntoIterator<Item = &'a Design>) -> TrainingSet {
    let mut all = TrainingSet::new();
    designs.into_iter().for_each(|design| all.merge(&design.examples));
    all
}
