//! `fabo train`

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::{Result, ensure};
use fabo::{Algorithm, Epsilon, Options};
use fabo_study::text::{design_names, sorted};
use fabo_study::train::{Trainer, USUAL_ESCALATION, USUAL_TIME_BUDGETS, USUAL_TOLERANCES};

use super::fast;
use crate::plumbing::console::{self, Progress};
use crate::plumbing::input::InputArgs;
use crate::plumbing::options::Threads;
use crate::plumbing::output::Output;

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
    /// A net file or a .csv pin list for each design, or DEF designs with --lef
    #[arg(required = true, value_name = "DESIGN")]
    designs: Vec<PathBuf>,
    /// Where the model goes [default: fabo-model.json, or nowhere with --cross-validate]
    #[arg(short, long, value_name = "MODEL")]
    output: Option<PathBuf>,
    /// The tolerances that the one model learns from, with commas between
    #[arg(long, value_name = "E", value_delimiter = ',', allow_hyphen_values = true)]
    #[arg(default_value = USUAL_TOLERANCES)]
    eps: Vec<Epsilon>,
    /// The router whose gain over SALT is to be predicted
    #[arg(long, value_name = "ALGO", default_value_t = USUAL_ESCALATION, value_parser = fast::escalation())]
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
    #[arg(default_value = USUAL_TIME_BUDGETS, requires = "cross_validate")]
    time_budget: Vec<f64>,
    /// Where the recovery figure goes
    #[arg(long, value_name = "SVG", default_value = "recovery.svg", requires = "cross_validate")]
    figure: PathBuf,
    /// Write the recovery by design, tolerance, budget and gain interval
    #[arg(long, value_name = "CSV", requires = "cross_validate")]
    report: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let ValidationArgs { cross_validate, figure, report, .. } = &args.validation;
    ensure!(
        !cross_validate || args.designs.len() > 1,
        "--cross-validate needs two designs or more"
    );
    let usual = PathBuf::from(USUAL_MODEL);
    let model = args.output.as_ref().or((!cross_validate).then_some(&usual));
    let targets = [model, cross_validate.then_some(figure), report.as_ref()];
    args.input.check(&args.designs, [], targets.into_iter().flatten())?;
    let [model, figure, report] =
        targets.map(|path| path.map(|path| Output::create(path)).transpose());
    let mut outputs = [model?, figure?, report?];

    let pool = rayon::ThreadPoolBuilder::new().num_threads(args.threads.count()).build()?;
    let mut text = pool.install(|| fill(args, &mut outputs))?;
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

/// Does the work that the outputs ask for, and returns the text for the terminal.
fn fill(args: &Args, [model, figure, report]: &mut [Option<Output>; 3]) -> Result<String> {
    // All are opened first, so that a mistyped name is found before the work and not after.
    let open = |path: &PathBuf| Ok(args.input.open(path, &Progress::hidden())?.nets());
    let files = args.designs.iter().map(open).collect::<Result<Vec<_>>>()?;
    let (epsilons, validates) = (sorted(&args.eps), figure.is_some());
    let progress = Progress::of((files.len() * epsilons.len()) as u64 * (1 + u64::from(validates)));
    let begin = |step: String| {
        progress.say(step);
        progress.advance(1);
    };
    let mut trainer = Trainer::new(epsilons, Options::new().algorithm(args.escalate_to), &begin);
    for (name, file) in design_names(&args.designs).into_iter().zip(files) {
        trainer.add(name, file.map(|record| Ok(record?.net)).collect::<Result<_>>()?, validates);
    }
    if let Some(output) = model {
        progress.say("fitting");
        output.write_all(trainer.model()?.to_json().as_bytes())?;
    }
    let Some(figure) = figure else { return Ok(String::new()) };
    let recovery = trainer.cross_validate(&args.validation.time_budget)?;
    figure.write_all(recovery.figure().as_bytes())?;
    if let Some(report) = report {
        recovery.write_csv(report)?;
    }
    Ok(recovery.table())
}
