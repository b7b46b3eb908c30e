//! `fabo extract`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use iccad15_io::{NetRecord, NetWriter, write_obstacles};

use crate::plumbing::console::Progress;
use crate::plumbing::input::InputArgs;
use crate::plumbing::obstacles;
use crate::plumbing::options::OUTPUT;
use crate::plumbing::output::Output;

const EXAMPLES: &str = "\
Examples:
  fabo extract placed.def --lef tech.lef --lef cells.lef -o design.nets
  fabo extract placed.def --lef all.lef --lib cells.lib --names -o design.nets.gz
  fabo extract placed.def --lef all.lef -o design.nets --obstacles-out design.obstacles";

/// Write the signal nets of a placed LEF/DEF design as a net file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A placed DEF design; or a .csv pin list or a net file, to rewrite it in the standard layout
    design: PathBuf,
    #[command(flatten)]
    input: InputArgs,
    /// Where to write the nets
    #[arg(short, long, value_name = "NETS", default_value = "-", help_heading = OUTPUT)]
    output: PathBuf,
    /// Write the pins' names too, for --spef, --slacks and --budgets; other programs cannot read them
    #[arg(long, help_heading = OUTPUT)]
    names: bool,
    /// Write the rectangles that --avoid-macros avoids, as a file for --obstacles
    #[arg(long, value_name = "FILE", help_heading = OUTPUT)]
    pub obstacles_out: Option<PathBuf>,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    args.input.check([&args.design], [], args.obstacles_out.iter().chain([&args.output]))?;
    let output = Output::create(&args.output)?;
    let mut rects = args.obstacles_out.as_deref().map(Output::create).transpose()?;
    let progress = if output.is_terminal() { Progress::hidden() } else { Progress::new() };
    let source = args.input.open(&args.design, &progress)?.names(args.names);
    if let Some(file) = &mut rects {
        write_obstacles(file, &obstacles::of_design(&source, "--obstacles-out", &progress)?)?;
    }
    let writer = NetWriter::new(output);
    let writer = if args.names { writer.with_pin_names() } else { writer };
    Output::commit_all(rects.into_iter().chain([write_nets(source.nets(), writer)?]))?;
    Ok(ExitCode::SUCCESS)
}

pub fn write_nets(
    nets: impl Iterator<Item = Result<NetRecord>>,
    mut writer: NetWriter<Output>,
) -> Result<Output> {
    for record in nets {
        writer.write(&record?)?;
    }
    Ok(writer.finish()?)
}
