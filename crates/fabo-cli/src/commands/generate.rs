//! `fabo generate`

use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::value_parser;
use fabo::Net;
use fabo_study::generate::{self, Shape};
use iccad15_io::NetWriter;

use super::extract::write_nets;
use crate::plumbing::console::Progress;
use crate::plumbing::output::Output;

const EXAMPLES: &str = "\
Examples:
  fabo generate --nets 100000 --seed 7 -o random.nets.gz
  fabo generate --nets 1 --pins 20000 --shape clustered | fabo route - --json";

/// Write seeded random nets with the pin counts of the ICCAD15 benchmark
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// How many nets
    #[arg(short, long, alias = "count", value_name = "N", default_value_t = 1000)]
    #[arg(value_parser = value_parser!(u32).range(1..))]
    nets: u32,
    /// The same seed gives the same nets
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Give every net this many pins
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..=Net::MAX_PINS as i64))]
    pins: Option<u32>,
    /// How a net's pins lie
    #[arg(long, value_enum, default_value_t = Shape::Uniform)]
    shape: Shape,
    /// Where to write the nets
    #[arg(short, long, value_name = "NETS", default_value = "-")]
    output: PathBuf,
}

pub fn run(args: &Args) -> Result<ExitCode> {
    let output = Output::create(&args.output)?;
    let progress =
        if output.is_terminal() { Progress::hidden() } else { Progress::of(args.nets.into()) };
    let nets = generate::nets(args.seed, args.pins, args.shape).take(args.nets as usize);
    write_nets(nets.inspect(|_| progress.advance(1)), NetWriter::new(output))?.commit()?;
    Ok(ExitCode::SUCCESS)
}
