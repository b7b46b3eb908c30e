//! Prints the nets of a design, and how fast it was read.
//!
//! `cargo run --release -p lefdef-io --example nets -- DESIGN.def A.lef B.lef`

use std::io::{BufWriter, Write};
use std::process::ExitCode;
use std::time::Instant;

use lefdef_io::{Design, Library};

fn run() -> Result<(), Box<dyn std::error::Error>> {
    let paths: Vec<_> = std::env::args_os().skip(1).collect();
    let (def, lefs) = paths.split_first().ok_or("usage: nets DESIGN.def A.lef B.lef ...")?;

    let start = Instant::now();
    let mut library = Library::new();
    lefs.iter().try_for_each(|lef| library.read_file(lef))?;
    let mut design = Design::open(def, library)?;
    let nets = design.by_ref().collect::<Result<Vec<_>, _>>()?;
    let seconds = start.elapsed().as_secs_f64();

    let mut out = BufWriter::new(std::io::stdout().lock());
    for signal in nets {
        write!(out, "{}", signal.name)?;
        signal.net.pins().iter().try_for_each(|pin| write!(out, " {} {}", pin.x, pin.y))?;
        writeln!(out)?;
    }
    out.flush()?;
    eprintln!("left out: {}", design.left_out());
    design.warnings().for_each(|warning| eprintln!("warning: {warning}"));
    let bytes: u64 = paths.iter().flat_map(std::fs::metadata).map(|file| file.len()).sum();
    eprintln!("{:.0} MB/s of the files as stored", bytes as f64 / seconds / 1e6);
    Ok(())
}

fn main() -> ExitCode {
    run()
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::from(2), |()| ExitCode::SUCCESS)
}
