//! Running a command within limits, so that nothing of it outlives the scheduler.
//!
//! Each command runs under a supervisor, a second process of this program. The supervisor's
//! standard input is a pipe from the scheduler: when that closes, for whatever reason, it ends the
//! command's whole family. Its standard output is a locked file in `running/`, so the next
//! scheduler can wait until it is done, and can find the command if the supervisor was killed too.

mod family;
mod supervisor;

use std::fs::{self, File};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Result, ensure};
use serde::{Deserialize, Serialize};

use crate::disk::{self, At};
pub use supervisor::supervise;

// What an attempt's folder holds.
pub const WORK: &str = "work";
pub const STDOUT: &str = "stdout.log";
pub const STDERR: &str = "stderr.log";
const ORDER: &str = "command.json";
const EXIT: &str = "exit.json";

/// The variable that holds a hosted model's key. Code that a model wrote might print it to a log.
pub const MODEL_KEY: &str = "FABO_MODEL_KEY";

/// A command to run in an attempt's `work` folder.
#[derive(Deserialize, Serialize)]
pub struct Order {
    pub arguments: Vec<String>,
    /// A file in the work folder to give as standard input.
    pub stdin: Option<String>,
    /// Only an agent gets [`MODEL_KEY`], and only an agent can refuse its task.
    #[serde(default)]
    pub is_agent: bool,
    pub timeout_seconds: u32,
    /// The limit on each of standard output and standard error.
    pub log_bytes: u64,
    /// The limit on the work folder.
    pub work_bytes: u64,
}

/// How a command ended.
#[derive(Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Exit {
    Success,
    Failure(String),
    /// The fault lies with the set-up: the command is not there, or it refused its task.
    NotStarted(String),
}

/// How the command of `attempt` ended, unless it was interrupted or still runs.
pub fn exit(attempt: &Path) -> Result<Option<Exit>> {
    let path = attempt.join(EXIT);
    path.exists().then(|| disk::read_json(&path)).transpose()
}

/// Runs `order` to its end, after which [`exit`] knows the outcome.
pub fn run(order: &Order, attempt: &Path, running: &Path) -> Result<()> {
    disk::write_json(&attempt.join(ORDER), order)?;
    disk::make_dir(running)?;
    let (ticket, path) = tempfile::NamedTempFile::with_prefix_in("job-", running)?.keep()?;
    ticket.lock().at(&path)?;
    // The link still leads to this very program after a rebuild has replaced its file.
    let link = Path::new("/proc/self/exe");
    let program = if link.exists() { link.to_owned() } else { std::env::current_exe()? };
    let mut supervisor = Command::new(&program)
        .arg0("fabo-discover")
        .arg("supervise")
        .arg(attempt)
        .stdin(Stdio::piped())
        .stdout(ticket)
        .spawn()
        .at(&program)?;
    // `wait` would close the pipe.
    let lifeline = supervisor.stdin.take();
    let status = supervisor.wait()?;
    drop(lifeline);
    release(&path)?;
    ensure!(
        exit(attempt)?.is_some(),
        "{}: the command was interrupted (its supervisor ended with {status}); run again to resume",
        attempt.display()
    );
    Ok(())
}

/// Sees to it that the commands of an earlier scheduler are gone.
pub fn end_strays(running: &Path) -> Result<()> {
    disk::list(running)?.iter().try_for_each(|ticket| release(ticket))
}

fn release(path: &Path) -> Result<()> {
    let ticket = File::options().read(true).write(true).open(path).at(path)?;
    ticket.lock().at(path)?;
    family::end_stray(&String::from_utf8_lossy(&disk::read(path)?), &ticket);
    fs::remove_file(path).at(path)
}
