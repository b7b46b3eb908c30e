//! `fabo evaluate`

use std::iter;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use fabo::Epsilon;
use iccad15_io::{NetRecord, TreeReader, TreeRecord};

use crate::plumbing::input::{InputArgs, Nets, open_bytes};
use crate::plumbing::judge::Judge;
use crate::plumbing::report::Columns;
use crate::plumbing::results::{ResultArgs, Results};
use crate::plumbing::{budgets, paths};

const EXAMPLES: &str = "\
Examples:
  fabo evaluate design.nets design.trees --eps 0.1125
  fabo evaluate design.nets design.trees --budgets critical.csv --report verdicts.csv
  fabo route design.nets -o - | fabo evaluate design.nets - --json";

/// Check and measure the trees of any router; exit with 1 if one is invalid
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A net file, or a DEF design with --lef
    nets: PathBuf,
    /// A tree for each net, in the nets' order
    trees: PathBuf,
    /// Check each sink's path against 1 + E times its Manhattan distance [default: no limit]
    #[arg(long, value_name = "E", allow_hyphen_values = true)]
    eps: Option<Epsilon>,
    /// Budgets that override --eps: columns net, pin (blank for all), and eps or max_length
    #[arg(long, value_name = "CSV")]
    budgets: Option<PathBuf>,
    #[command(flatten)]
    results: ResultArgs,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let inputs =
        args.input.files().chain([&*args.nets, &args.trees]).chain(args.budgets.as_deref());
    paths::check_distinct(inputs, args.results.report.as_deref())?;
    let mut results = Results::create(&args.results, None, Columns::WithFault, true)?;

    let table = budgets::read_table(args.budgets.as_deref())?;
    if args.eps.is_none() && table.is_none() {
        results.remarks.push("no budget was checked: give --eps or --budgets".into());
    }
    let nets = args.input.open(&args.nets, &results.progress)?;
    let nets = budgets::apply(nets, args.eps.clone(), table);
    let (file, bytes) = open_bytes(&args.trees, &results.progress)?;
    results.collect(paired(nets, TreeReader::new(&file, bytes)?), || {
        |batch: &[(NetRecord, TreeRecord)], judge: &mut Judge<'_>| {
            batch.iter().try_for_each(|(record, tree)| judge.read(record, tree, &file))
        }
    })?;
    results.facts.insert("eps".into(), args.eps.as_ref().map(Epsilon::to_string).into());
    results.finish()
}

/// Each net with its tree. A tree too few, too many or for another net is an error.
pub fn paired(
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
