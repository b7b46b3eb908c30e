//! `fabo plot`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::{Context, Result};
use fabo::{Algorithm, Obstacles, Tree};
use fabo_plot::Details;
use iccad15_io::{NetRecord, TreeReader, TreeRecord};

use crate::INVALID_TREE;
use crate::plumbing::console::{self, Progress};
use crate::plumbing::goals::{BudgetArgs, Goals, usual_epsilon};
use crate::plumbing::input::{InputArgs, Nets, open_bytes};
use crate::plumbing::obstacles::{self, ObstacleArgs};
use crate::plumbing::options::{self, OUTPUT, ROUTER, RouterArgs};
use crate::plumbing::output::Output;
use crate::plumbing::timing::{TimingArgs, electrify};

const EXAMPLES: &str = "\
Examples:
  fabo plot design.nets --net clk_7 -o clk_7.svg
  fabo plot design.nets --net 42 --algo salt,fabo-plus --trees other.trees --eps 0.05 -o 42.svg
  fabo plot design.nets --net clk_7 --delay-weight 1 --colour delay -o delay.svg
  fabo plot placed.def --lef cells.lef --net clk_7 --avoid-macros -o around.svg
  fabo plot design.nets --net clk_7 --explain -o steps.svg";

const USUAL_ALGORITHMS: [Algorithm; 4] =
    [Algorithm::Flute, Algorithm::Salt, Algorithm::Fabo, Algorithm::FaboPlus];

/// Draw one net's trees side by side, or FABO's steps, as SVG
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A net file, a .csv pin list, or a DEF design with --lef
    nets: PathBuf,
    /// The net's name, or else its id [default: the first net]
    #[arg(long, value_name = "NAME")]
    net: Option<String>,
    /// The net's place in the file, from 0, for when names and ids repeat
    #[arg(long, value_name = "N", conflicts_with = "net")]
    index: Option<usize>,
    /// A tree file to draw the net's tree from; repeat it for each
    #[arg(long, value_name = "TREES")]
    trees: Vec<PathBuf>,
    /// Draw FABO's steps: the support tree, the intervals, the breakpoints and the result
    #[arg(long, conflicts_with_all = ["algo", "trees", "rectilinear", "ObstacleArgs", "colour"])]
    explain: bool,
    /// The algorithms, with commas between [default: flute,salt,fabo,fabo-plus, or none with --trees]
    #[arg(long, value_delimiter = ',', value_parser = options::algorithm(), help_heading = ROUTER)]
    algo: Vec<Algorithm>,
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
    /// Where the picture goes
    #[arg(short, long, value_name = "SVG", default_value = "-", help_heading = OUTPUT)]
    output: PathBuf,
    /// Colour the wires by how many paths share them, or the sinks by their delay
    #[arg(long, visible_alias = "color", value_name = "BY", help_heading = OUTPUT)]
    #[arg(value_enum, default_value_t = Colour::Sharing)]
    colour: Colour,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Colour {
    Sharing,
    Delay,
}

impl Args {
    fn algorithms(&self) -> &[Algorithm] {
        match (self.explain, self.algo.is_empty() && self.trees.is_empty()) {
            (true, _) => &[Algorithm::Fabo],
            (_, true) => &USUAL_ALGORITHMS,
            _ => &self.algo,
        }
    }
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let files = [&args.limits.budgets, &args.plane.obstacles].into_iter().flatten();
    let files = files.chain(&args.trees).chain(&args.timing.slacks);
    args.input.check([&args.nets], files, [&args.output])?;
    let (algorithms, progress) = (args.algorithms(), Progress::hidden());
    let notes = args.router.check(algorithms, args.timing.flag())?;
    notes.iter().for_each(console::note);
    let mut output = Output::create(&args.output)?;

    let mut goals = Goals::read(&args.limits)?;
    let epsilon = goals.epsilon.get_or_insert(usual_epsilon(args.timing.is_timed())).clone();
    goals.delay_weight = args.timing.delay_weight;
    let source = args.input.open(&args.nets, &progress)?;
    let obstacles = args.plane.read(&source, &progress)?.map(Obstacles::new);
    let nets = if algorithms.iter().any(|algorithm| algorithm.prices_delay()) {
        args.timing.nets(source, &progress)?
    } else {
        goals.drop_weights();
        source.nets()
    };
    let (place, mut record) = choose(args, goals.apply(nets))?;
    if args.colour == Colour::Delay {
        electrify(&mut record, "--colour delay")?;
    }

    let NetRecord { id, name, net, .. } = &record;
    let overruled = if *net == net.clone().with_epsilon(&epsilon) { "" } else { " or as given" };
    let mut title =
        format!("{name} (net {id}, {} pins), ε = {epsilon}{overruled}", net.pins().len());
    title.extend(args.timing.delay_weight.map(|weight| format!(", delay weight {weight}")));
    let picture = if args.explain {
        fabo_plot::steps(&title, net)
    } else {
        let mut trees = Vec::new();
        for setting in args.router.settings(algorithms) {
            let (mut worker, mut tree) = (setting.options.build(), Tree::default());
            obstacles::route(&mut worker, &record, obstacles.as_ref(), &mut tree)?;
            trees.push((setting.to_string(), tree));
        }
        for path in &args.trees {
            let (file, found) = find_tree(path, place, &record)?;
            let tree = Tree::from_nodes(found.pins, found.nodes());
            match tree.and_then(|tree| tree.check_pins(net).map(|()| tree)) {
                Ok(tree) => trees.push((file, tree)),
                Err(fault) => {
                    let line = found.line;
                    console::note(format_args!("invalid: {file}:{line}: net {id} {name}: {fault}"));
                    return Ok(ExitCode::from(INVALID_TREE));
                }
            }
        }
        let trees: Vec<_> = trees.iter().map(|(name, tree)| (name.as_str(), tree)).collect();
        let details = Details::new()
            .pin_names(record.pin_names.iter())
            .obstacles(obstacles.as_ref().map_or(&[], Obstacles::rects))
            .by_delay(args.colour == Colour::Delay);
        fabo_plot::trees_with(&title, net, &trees, &details)?
    };
    output.write_all(picture.as_bytes())?;
    output.commit()?;
    Ok(ExitCode::SUCCESS)
}

/// The net that was asked for, and its place in the file.
fn choose(args: &Args, nets: Nets) -> Result<(usize, NetRecord)> {
    let id = args.net.as_ref().and_then(|text| text.parse::<i64>().ok());
    // The first net, and the number of nets, that match by name or place, and by id.
    let mut matches: [(Option<_>, usize); 2] = Default::default();
    let mut count = 0;
    for record in nets {
        let record = record?;
        let is_asked_for = match &args.net {
            Some(name) => record.name == *name,
            None => args.index.is_none_or(|index| index == count),
        };
        if is_asked_for || id == Some(record.id) {
            let (first, number) = &mut matches[usize::from(!is_asked_for)];
            first.get_or_insert((count, record));
            *number += 1;
        }
        count += 1;
    }
    let found = matches.into_iter().find_map(|(first, number)| Some((first?, number)));
    let (first, number) = found.with_context(|| match &args.net {
        Some(name) => format!("{}: no net has the name or id {name:?}", args.nets.display()),
        None => {
            format!("{}: --index must be below {count}, the number of nets", args.nets.display())
        }
    })?;
    if number > 1 {
        let flag = if args.net.is_some() { "--index" } else { "--net" };
        console::note(format_args!("note: this is the first of {number} nets; choose with {flag}"));
    }
    Ok(first)
}

/// The tree with the net's id and name. Among several, the one at the net's place wins.
fn find_tree(path: &Path, place: usize, net: &NetRecord) -> Result<(String, TreeRecord)> {
    let (file, bytes) = open_bytes(path, &Progress::hidden())?;
    let mut found = None;
    for (number, tree) in TreeReader::new(&file, bytes)?.enumerate() {
        let tree = tree?;
        if tree.id == net.id && tree.name == net.name && (found.is_none() || number == place) {
            found = Some(tree);
        }
        if found.is_some() && number >= place {
            break;
        }
    }
    let missing = || format!("{file}: there is no tree for net {} {}", net.id, net.name);
    let tree = found.with_context(missing)?;
    Ok((file, tree))
}
