//! The demonstration: a search with scripted agents, whose scheduler is killed once on the way.

mod agents;
mod script;

use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

use anyhow::{Context, Result, bail};

use crate::folder::{CONFIG, Folder};
use crate::text::{fill, say, toml_string};
use crate::{init, scheduler, status};
pub use script::Script;

/// The agent that waits for the kill.
const WAITING: &str = "rounds/2/chain-1/revision-1/programmer/attempt-1/work";

pub fn run(dir: Option<PathBuf>) -> Result<()> {
    let dir = match dir {
        Some(dir) => dir,
        None => tempfile::TempDir::with_prefix("fabo-discover-demo-")?.keep(),
    };
    let program = std::env::current_exe()?;
    let name = toml_string(program.to_str().context("this program's path must be UTF-8")?);
    let mut files = init::common_files([20, 30, 40]);
    files.add(CONFIG, fill(include_str!("../../templates/demo.toml"), &[("self", name)]));
    files.add("starter/router.txt", "none\n");
    init::write_new(&dir, &files)?;
    let folder = Folder::open(&dir)?;

    say("== Two scripted rounds. Hypothesis agent 7 writes rubbish at first, and 8 hangs.");
    let mut first = Command::new(&program).arg("run").arg(folder.root()).spawn()?;
    while !folder.join(WAITING).join(script::HANGING).exists() {
        if let Some(status) = first.try_wait()? {
            bail!("the scheduler ended early, with {status}");
        }
        std::thread::sleep(Duration::from_millis(20));
    }
    first.kill()?;
    first.wait()?;
    say("\n== The scheduler got kill -9 in the middle of round 2. `fabo-discover status` says:");
    status::show(&folder)?;

    say("\n== `fabo-discover run` resumes:");
    scheduler::run(Folder::open(&dir)?, None)?;

    say("\n== `fabo-discover status` at the end:");
    status::show(&folder)?;
    say(format!("\n== The prompts, the outputs and the record are in {}", folder.root().display()));
    Ok(())
}
