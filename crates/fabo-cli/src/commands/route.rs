//! `fabo route`

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use anyhow::Result;
use fabo::{Net, Options, Proof, Router, Tree, Worker};
use iccad15_io::NetRecord;

use super::fast::{self, Algo, FastArgs};
use crate::plumbing::console::{self, Progress};
use crate::plumbing::input::{InputArgs, Nets};
use crate::plumbing::judge::Judge;
use crate::plumbing::options::{BudgetArgs, RouterArgs};
use crate::plumbing::report::Columns;
use crate::plumbing::results::{ResultArgs, Results};
use crate::plumbing::{budgets, paths};

const EXAMPLES: &str = "\
Examples:
  fabo route design.nets -o design.trees
  fabo route design.nets.gz --algo salt --eps 0.05 --report salt.csv
  fabo route design.nets --eps 0.5 --budgets critical.csv --effort high -o design.trees.gz
  fabo route design.nets --algo fabo-fast --time-budget 1.5 -o design.trees
  fabo route placed.def --lef tech.lef --lef cells.lef --rectilinear -o placed.trees";

/// Build a tree for every net, check it, and sum up by pin count
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A net file, or a DEF design with --lef
    nets: PathBuf,
    /// The algorithm; flute ignores budgets
    #[arg(long, default_value_t, value_parser = Algo::parser())]
    algo: Algo,
    #[command(flatten)]
    limits: BudgetArgs,
    #[command(flatten)]
    router: RouterArgs,
    /// Write the trees
    #[arg(short, long, value_name = "TREES")]
    output: Option<PathBuf>,
    #[command(flatten)]
    results: ResultArgs,
    #[command(flatten)]
    fast: FastArgs,
    #[command(flatten)]
    input: InputArgs,
}

impl Args {
    pub fn has_two_outputs(&self) -> bool {
        self.output.is_some() && self.results.report.is_some()
    }

    fn check_paths(&self) -> Result<()> {
        let inputs = self.input.files().chain([&*self.nets]).chain(self.limits.budgets.as_deref());
        let inputs = inputs.chain(self.fast.model.as_deref());
        let outputs = [&self.output, &self.results.report].map(Option::as_deref);
        paths::check_distinct(inputs, outputs.into_iter().flatten())
    }

    /// The nets, with their budgets.
    fn nets(&self, progress: &Progress) -> Result<Nets> {
        let table = budgets::read_table(self.limits.budgets.as_deref())?;
        // Reading twice costs little, and finds a mistyped row before the routing and not after.
        let can_reread = !paths::is_standard(&self.nets) && self.nets.is_file();
        if table.is_some() && can_reread && !self.input.is_def(&self.nets) {
            let nets = self.input.open(&self.nets, &Progress::hidden())?;
            budgets::apply(nets, None, table.clone()).try_for_each(|record| record.map(drop))?;
        }
        Ok(budgets::apply(
            self.input.open(&self.nets, progress)?,
            Some(self.limits.eps.clone()),
            table,
        ))
    }
}

pub fn run(args: &Args) -> Result<ExitCode> {
    args.check_paths()?;
    let algorithm = args.fast.algorithm(args.algo);
    args.router
        .idle_flags(algorithm)
        .chain(args.fast.idle_flags(args.algo))
        .for_each(console::note);
    if !algorithm.keeps_budgets() {
        console::note(format_args!("note: {} ignores budgets, so none is checked", args.algo));
    }
    let options = args.router.options(algorithm);
    let proves = args.algo != Algo::Fast && gives_proofs(&options)?;
    let columns = if proves { Columns::WithProof } else { Columns::Plain };
    let mut results =
        Results::create(&args.results, args.output.as_deref(), columns, algorithm.keeps_budgets())?;

    let nets = args.nets(&results.progress)?;
    if args.algo == Algo::Fast {
        fast::route(&args.fast, &args.router, args.results.threads.count(), nets, &mut results)?;
    } else {
        results.collect(nets.map(|record| Ok((record?, ()))), || {
            let mut router = BatchRouter { worker: options.build(), routed: Vec::new() };
            move |batch: &[_], judge: &mut Judge<'_>| router.route(batch, judge)
        })?;
    }

    let Results { summary, facts, remarks, .. } = &mut results;
    facts.insert("algo".into(), args.algo.to_string().into());
    facts.insert("eps".into(), args.limits.eps.to_string().into());
    facts.insert("route_seconds".into(), summary.route_time.as_secs_f64().into());
    if proves {
        facts.insert("proved".into(), summary.proved.into());
        remarks.push(format!(
            "proved optimal: {} of {} nets",
            summary.proved,
            summary.total().nets
        ));
    }
    results.finish()
}

/// The report's header must know this before the first net is routed.
fn gives_proofs(options: &Options) -> Result<bool> {
    let mut worker = options.build();
    worker.route(&Net::new([(0, 0)])?);
    Ok(worker.proof().is_some())
}

/// Routes a whole batch before judging it, so that the clock is read twice per batch and not per net.
struct BatchRouter {
    worker: Worker,
    routed: Vec<(Tree, Option<Proof>)>,
}

impl BatchRouter {
    /// A larger tree gives its memory back, lest each slot end up holding that of a huge one.
    const MAX_KEPT_NODES: usize = 1024;

    fn route(&mut self, batch: &[(NetRecord, ())], judge: &mut Judge<'_>) -> Result<()> {
        self.routed.resize_with(batch.len().max(self.routed.len()), Default::default);
        let start = Instant::now();
        for ((record, ()), (tree, proof)) in batch.iter().zip(&mut self.routed) {
            self.worker.route_into(&record.net, tree);
            *proof = self.worker.proof();
        }
        judge.summary.route_time += start.elapsed();
        for ((record, ()), (tree, proof)) in batch.iter().zip(&mut self.routed) {
            judge.routed(record, tree, proof.take())?;
            if tree.points().len() > Self::MAX_KEPT_NODES {
                *tree = Tree::default();
            }
        }
        Ok(())
    }
}
