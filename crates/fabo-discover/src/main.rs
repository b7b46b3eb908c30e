//! The discovery loop of Section III of the FABO paper: external agents propose, implement and
//! verify routers, and a fixed evaluator judges them against a baseline.
//!
//! ```text
//! fabo-discover demo
//! fabo-discover init my-search && fabo-discover run my-search && fabo-discover status my-search
//! ```
//!
//! From the top down: `scheduler` runs rounds, `chain` takes one spec to a label, and `agent` and
//! `evaluate` make their steps. Each step is a `job`, whose outcome stays on disk, so resuming is
//! no more than running again. `process` runs a job's command, and `record` keeps the results.

#[cfg(not(unix))]
compile_error!("fabo-discover needs Unix process groups; build with `--exclude fabo-discover`");

mod agent;
mod bundle;
mod chain;
mod config;
mod demo;
mod disk;
mod evaluate;
mod evidence;
mod folder;
mod init;
mod job;
mod measure;
mod model;
mod process;
mod protocol;
mod record;
mod reply;
mod role;
mod scheduler;
mod status;
mod text;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};

use crate::folder::Folder;

/// Search for a router that beats a baseline, with agents of your choice.
///
/// Agents and the code that they write run with your rights: use a container.
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Write a configuration, prompts, the problem statement, nets and a starter candidate
    Init {
        /// The search folder; no file in it is overwritten
        #[arg(default_value = ".")]
        folder: PathBuf,
        /// The fabo source tree that candidates build on [default: the one that this program was
        /// built from, or else the one around the current folder]
        #[arg(long, value_name = "DIR")]
        source: Option<PathBuf>,
        #[command(flatten)]
        model: Option<model::Model>,
    },
    /// Run the search, or resume it
    Run {
        /// The search folder
        #[arg(default_value = ".")]
        folder: PathBuf,
        /// Stop when this many rounds are complete in all [default: `rounds` in discover.toml]
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..))]
        rounds: Option<u32>,
    },
    /// Show the record and the round in progress, and check the checksums
    Status {
        /// The search folder
        #[arg(default_value = ".")]
        folder: PathBuf,
    },
    /// Run two rounds with scripted agents, through a hang, rubbish, a kill and a resume
    Demo {
        /// Where to keep the search [default: a new temporary folder]
        folder: Option<PathBuf>,
    },
    #[command(hide = true)]
    Supervise { attempt: PathBuf },
    #[command(hide = true, subcommand)]
    Scripted(demo::Script),
}

fn run(command: Command) -> Result<()> {
    match command {
        Command::Init { folder, source, model } => init::init(&folder, source.as_deref(), model),
        Command::Run { folder, rounds } => scheduler::run(Folder::open(&folder)?, rounds),
        Command::Status { folder } => status::show(&Folder::open(&folder)?),
        Command::Demo { folder } => demo::run(folder),
        Command::Supervise { attempt } => process::supervise(&attempt),
        Command::Scripted(script) => script.run(),
    }
}

fn main() -> ExitCode {
    let Err(error) = run(Cli::parse().command) else { return ExitCode::SUCCESS };
    let _ = writeln!(std::io::stderr(), "error: {error:#}");
    ExitCode::from(if error.is::<scheduler::Stalled>() { 1 } else { 2 })
}
