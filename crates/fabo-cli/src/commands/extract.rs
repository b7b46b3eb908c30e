//! `fabo extract`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use iccad15_io::{NetRecord, NetWriter};

use crate::plumbing::console::Progress;
use crate::plumbing::input::InputArgs;
use crate::plumbing::output::Output;
use crate::plumbing::paths;

const EXAMPLES: &str = "\
Examples:
  fabo extract placed.def --lef tech.lef --lef cells.lef -o design.nets
  fabo extract placed.def.gz --lef all.lef --driver-resistance 100 -o design.nets.gz";

/// Write the signal nets of a placed LEF/DEF design as a net file
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A placed DEF design; or a net file, to rewrite it in the standard layout
    design: PathBuf,
    /// Where to write the nets
    #[arg(short, long, value_name = "NETS", default_value = "-")]
    output: PathBuf,
    #[command(flatten)]
    input: InputArgs,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    paths::check_distinct(args.input.files().chain([&*args.design]), [&*args.output])?;
    let output = Output::create(&args.output)?;
    let progress = if output.is_terminal() { Progress::hidden() } else { Progress::new() };
    write_nets(args.input.open(&args.design, &progress)?, output)
}

pub fn write_nets(
    nets: impl Iterator<Item = Result<NetRecord>>,
    output: Output,
) -> Result<ExitCode> {
    let mut writer = NetWriter::new(output);
    for record in nets {
        writer.write(&record?)?;
    }
    writer.finish()?.commit()?;
    Ok(ExitCode::SUCCESS)
}
