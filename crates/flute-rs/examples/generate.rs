//! Writes the lookup table to the file that the argument names.
//!
//!     cargo run --release -p flute-rs --example generate -- crates/flute-rs/src/table/table.bin

use std::process::ExitCode;

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [path] = &arguments[..] else {
        eprintln!("usage: generate TABLE");
        return ExitCode::from(2);
    };
    if let Err(error) = std::fs::write(path, flute_rs::internal::generate(flute_rs::EXACT_PINS)) {
        eprintln!("cannot write {}: {error}", path.display());
        return ExitCode::from(2);
    }
    ExitCode::SUCCESS
}
