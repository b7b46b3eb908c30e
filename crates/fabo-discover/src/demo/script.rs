//! The commands that the demonstration's configuration names. They are no stable interface.

use std::fs::{self, File};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;

use anyhow::{Result, anyhow};
use fabo::{Algorithm, Epsilon, Options};

use super::agents::{Actor, CODE, STUB};
use crate::measure::Nets;
use crate::text::say;
use crate::{disk, reply};

/// Appears once a hanging agent and its child are both up.
pub const HANGING: &str = "hanging";

#[derive(clap::Subcommand)]
pub enum Script {
    /// Play a role
    Agent {
        #[command(flatten)]
        agent: Actor,
        /// Print the output files
        #[arg(long)]
        text: bool,
        /// Hand in rubbish at the first attempt
        #[arg(long)]
        garbled: bool,
        /// Hang at the first attempt at the first revision of this round
        #[arg(long)]
        hang_in_round: Option<u32>,
    },
    /// Hang, with a child that leaves the process group. Each locks a file while it lives
    Hang {
        #[arg(long)]
        child: bool,
    },
    /// Turn the code into a program
    Build,
    /// Run such a program
    Candidate { program: PathBuf, nets: PathBuf, eps: Epsilon, trees: PathBuf },
}

impl Script {
    pub fn run(self) -> Result<()> {
        match self {
            Self::Agent { agent, text, garbled, hang_in_round } => {
                let first = agent.attempt == 1 && agent.revision == 1;
                if first && hang_in_round == Some(agent.round) {
                    return hang(false);
                }
                let output = agent.answer()?;
                if text {
                    say(reply::join(&output));
                    return Ok(());
                }
                output.iter().try_for_each(|(name, content)| {
                    let bytes = if first && garbled { b"\xff\0\x1b[?" } else { &*content.bytes };
                    disk::write(&Path::new("output").join(name), bytes)
                })
            }
            Self::Hang { child } => hang(child),
            Self::Build => {
                let code = disk::read_text(CODE.as_ref())?;
                let router = code.lines().next().unwrap_or_default();
                algorithm(router)?;
                say(format!("built {router}"));
                disk::write("candidate".as_ref(), router)
            }
            Self::Candidate { program, nets, eps, trees } => {
                say("wirelength: 0, a gain of 100%");
                let Some(algorithm) = algorithm(&disk::read_text(&program)?)? else {
                    return Ok(());
                };
                let mut nets = Nets::parse("nets", &disk::read(&nets)?)?;
                nets.set_epsilon(&eps);
                disk::write(&trees, nets.tree_file(&Options::new().algorithm(algorithm))?)
            }
        }
    }
}

fn algorithm(router: &str) -> Result<Option<Algorithm>> {
    (router != STUB).then(|| router.parse().map_err(|error| anyhow!("{error}"))).transpose()
}

fn hang(is_child: bool) -> Result<()> {
    let alive = File::create(if is_child { "child.lock" } else { "agent.lock" })?;
    alive.lock()?;
    if is_child {
        fs::write(HANGING, "")?;
    } else {
        let mut child = Command::new(std::env::current_exe()?);
        child.args(["scripted", "hang", "--child"]).process_group(0).spawn()?;
    }
    std::thread::sleep(Duration::from_secs(600));
    Ok(())
}
