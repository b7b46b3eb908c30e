//! `fabo evaluate`

use std::iter;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use fabo::Epsilon;
use iccad15_io::{NetRecord, TreeReader, TreeRecord};

use crate::plumbing::goals::{BudgetArgs, Goals};
use crate::plumbing::input::{InputArgs, Nets, open_bytes};
use crate::plumbing::judge::Judge;
use crate::plumbing::obstacles::ObstacleArgs;
use crate::plumbing::report::Columns;
use crate::plumbing::results::{ResultArgs, Results};

const EXAMPLES: &str = "\
Examples:
  fabo evaluate design.nets design.trees --eps 0.1125
  fabo evaluate design.nets design.trees --budgets critical.csv --report verdicts.csv
  fabo evaluate placed.def other.trees --lef cells.lef --lib cells.lib --spef other.spef
  fabo route design.nets -o - | fabo evaluate design.nets - --json";

/// Check and measure the trees of any router; exit with 1 if one is invalid
#[derive(clap::Args)]
#[command(after_help = EXAMPLES, mut_arg("eps", |eps| eps.help(
    "Check each sink's path against 1 + E times its distance [default: no limit]"
)))]
pub struct Args {
    /// A net file, a .csv pin list, or a DEF design with --lef
    nets: PathBuf,
    /// A tree for each net, in the nets' order
    trees: PathBuf,
    #[command(flatten)]
    limits: BudgetArgs,
    #[command(flatten)]
    plane: ObstacleArgs,
    #[command(flatten)]
    input: InputArgs,
    #[command(flatten)]
    results: ResultArgs,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let files = [&args.limits.budgets, &args.plane.obstacles].into_iter().flatten();
    args.input.check([&args.nets], files.chain([&args.trees]), args.results.files())?;
    let mut results = Results::create(&args.results, None, Columns::WithFault, true)?;

    let mut goals = Goals::read(&args.limits)?;
    goals.drop_weights();
    if goals.epsilon.is_none() && !goals.has_budgets_table() {
        results.remarks.push("no budget was checked: give --eps or --budgets".into());
    }
    let source = args.input.open(&args.nets, &results.progress)?;
    let rects = args.plane.read(&source, &results.progress)?;
    results.prepare(&args.results, &args.input, &source, rects.as_deref())?;
    let (file, bytes) = open_bytes(&args.trees, &results.progress)?;
    results.collect(paired(goals.apply(source.nets()), TreeReader::new(&file, bytes)?), || {
        |batch: &mut [(NetRecord, TreeRecord)], judge: &mut Judge<'_>| {
            batch.iter().try_for_each(|(record, tree)| judge.read(record, tree, &file))
        }
    })?;
    results.facts.insert("eps".into(), args.limits.eps.as_ref().map(Epsilon::to_string).into());
    results.finish()
}

/// Each net with its tree. A tree too few, too many or for another net is an error.
fn paired(
    mut nets: Nets,
    mut trees: TreeReader<'_>,
) -> impl Iterator<Item = Result<(NetRecord, TreeRecord)>> + Send {
    iter::from_fn(move || match nets.next() {
        Some(record) => Some(record.and_then(|record| {
            let tree = trees.next_for(&record)?;
            Ok((record, tree))
        })),
        None => trees.finish().err().map(|error| Err(error.into())),
    })
}
