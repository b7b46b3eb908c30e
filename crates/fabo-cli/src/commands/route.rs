//! `fabo route`

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use anyhow::{Result, ensure};
use fabo::{Algorithm, Obstacles, Tree, Worker};
use iccad15_io::NetRecord;

use super::fast::{self, Algo, FastArgs};
use crate::plumbing::console::{self, Progress};
use crate::plumbing::goals::{BudgetArgs, Goals, usual_epsilon};
use crate::plumbing::input::{Format, InputArgs};
use crate::plumbing::judge::{Judge, Routed};
use crate::plumbing::obstacles::{self, ObstacleArgs};
use crate::plumbing::options::{Idle, OUTPUT, ROUTER, RouterArgs};
use crate::plumbing::paths;
use crate::plumbing::report::Columns;
use crate::plumbing::results::{ResultArgs, Results};
use crate::plumbing::timing::TimingArgs;

const EXAMPLES: &str = "\
Examples:
  fabo route design.nets -o design.trees
  fabo route pins.csv --scale 1000 --eps 5% --effort low --report design.csv
  fabo route design.nets --eps 0.5 --budgets critical.csv --effort high -o design.trees.gz
  fabo route design.nets --delay-weight 1 -o design.trees
  fabo route placed.def --lef cells.lef --avoid-macros -o placed.trees
  fabo route placed.def --lef cells.lef --lib cells.lib --slacks slacks.csv --spef placed.spef";

/// Build a tree for every net, check it, and sum up by pin count
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A net file, a .csv pin list, or a DEF design with --lef
    nets: PathBuf,
    /// The algorithm; flute and pd ignore budgets
    #[arg(long, default_value_t, value_parser = Algo::parser(), help_heading = ROUTER)]
    algo: Algo,
    #[command(flatten)]
    router: RouterArgs,
    #[command(flatten)]
    limits: BudgetArgs,
    #[command(flatten)]
    timing: TimingArgs,
    #[command(flatten)]
    plane: ObstacleArgs,
    #[command(flatten)]
    input: InputArgs,
    /// Write the trees
    #[arg(short, long, value_name = "TREES", help_heading = OUTPUT)]
    output: Option<PathBuf>,
    #[command(flatten)]
    results: ResultArgs,
    #[command(flatten)]
    fast: FastArgs,
}

impl Args {
    fn outputs(&self) -> impl Iterator<Item = &PathBuf> {
        self.output.iter().chain(self.results.files())
    }

    pub fn has_two_outputs(&self) -> bool {
        self.outputs().count() > 1
    }

    fn prices_delay(&self) -> bool {
        matches!(self.algo, Algo::EachNet(algorithm) if algorithm.prices_delay())
    }

    fn check(&self, algorithm: Algorithm) -> Result<()> {
        let files = [&self.limits.budgets, &self.plane.obstacles, &self.fast.model];
        let files = files.into_iter().flatten().chain(&self.timing.slacks);
        self.input.check([&self.nets], files, self.outputs())?;
        ensure!(self.router.alpha.len() <= 1, "route takes one --alpha; bench compares several");
        let idle = self.router.idle(&[algorithm]).into_iter();
        let idle = idle.chain(self.fast.idle(self.algo));
        for idle in idle.chain(Idle::timing(self.timing.flag(), self.prices_delay())) {
            console::note(idle.judge(&self.algo.to_string())?);
        }
        if !algorithm.keeps_budgets() {
            console::note(format_args!("note: {algorithm} ignores budgets, so none is checked"));
        }
        Ok(())
    }

    fn goals(&self) -> Result<Goals> {
        let mut goals = Goals::read(&self.limits)?;
        goals.epsilon.get_or_insert_with(|| usual_epsilon(self.timing.is_timed()));
        goals.delay_weight = self.timing.delay_weight;
        if !self.prices_delay() {
            goals.refuse_weights(&self.algo.to_string())?.into_iter().for_each(console::note);
        }
        // Reading twice costs little, and finds a mistyped row before the routing and not after.
        let can_reread = !paths::is_standard(&self.nets) && self.nets.is_file();
        if goals.table.is_some() && can_reread && self.input.format(&self.nets) != Format::Def {
            let nets = self.input.open(&self.nets, &Progress::hidden())?.nets();
            goals.clone().apply(nets).try_for_each(|record| record.map(drop))?;
        }
        Ok(goals)
    }
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let algorithm = args.fast.algorithm(args.algo);
    args.check(algorithm)?;
    let proves = args.algo == Algo::EachNet(Algorithm::Exact);
    let columns = if proves { Columns::WithProof } else { Columns::Plain };
    let mut results =
        Results::create(&args.results, args.output.as_deref(), columns, algorithm.keeps_budgets())?;

    let goals = args.goals()?;
    results.facts.insert("eps".into(), goals.epsilon.as_ref().map(ToString::to_string).into());
    let source = args.input.open(&args.nets, &results.progress)?;
    let rects = args.plane.read(&source, &results.progress)?;
    results.prepare(&args.results, &args.input, &source, rects.as_deref())?;
    let names_pins = goals.table.is_some() || rects.is_some() || args.results.files().count() > 0;
    let source = source.names(names_pins);
    let obstacles = rects.map(Obstacles::new);
    let nets = match args.prices_delay() {
        true => args.timing.nets(source, &results.progress)?,
        false => source.nets(),
    };

    let (options, obstacles) = (args.router.options(algorithm), obstacles.as_ref());
    if args.algo == Algo::Fast {
        fast::route(&args.fast, &options, obstacles, nets, goals, &mut results)?;
    } else {
        results.collect(goals.apply(nets).map(|record| Ok((record?, ()))), || {
            let mut router = BatchRouter { worker: options.build(), obstacles, routed: Vec::new() };
            move |batch: &mut [_], judge: &mut Judge<'_>| router.route(batch, judge)
        })?;
    }

    let Results { summary, facts, remarks, .. } = &mut results;
    facts.insert("algo".into(), args.algo.to_string().into());
    facts.insert("route_seconds".into(), summary.route_time.as_secs_f64().into());
    facts.extend(args.timing.delay_weight.map(|weight| ("delay_weight".into(), weight.into())));
    if proves {
        let (proved, nets) = (summary.proved, summary.total().nets);
        facts.insert("proved".into(), proved.into());
        remarks.push(format!("proved optimal: {proved} of {nets} nets"));
    }
    results.finish()
}

/// Routes a whole batch before judging it, so that the clock is read twice per batch and not per net.
struct BatchRouter<'a> {
    worker: Worker,
    obstacles: Option<&'a Obstacles>,
    routed: Vec<Routed>,
}

impl BatchRouter<'_> {
    /// A larger tree gives its memory back, lest each slot end up holding that of a huge one.
    const MAX_KEPT_NODES: usize = 1024;

    fn route(&mut self, batch: &[(NetRecord, ())], judge: &mut Judge<'_>) -> Result<()> {
        let Self { worker, obstacles, routed } = self;
        routed.resize_with(batch.len().max(routed.len()), Routed::default);
        let start = Instant::now();
        for ((record, ()), routed) in batch.iter().zip(&mut *routed) {
            obstacles::route(worker, record, *obstacles, &mut routed.tree)?;
            (routed.flute_length, routed.proof) = (worker.found_flute_length(), worker.proof());
        }
        judge.summary.route_time += start.elapsed();
        for ((record, ()), routed) in batch.iter().zip(routed) {
            judge.routed(record, routed)?;
            if routed.tree.points().len() > Self::MAX_KEPT_NODES {
                routed.tree = Tree::default();
            }
        }
        Ok(())
    }
}
