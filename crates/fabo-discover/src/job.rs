//! One step of a round: a command that is tried until its output passes a check.
//!
//! All of a job's state is in its folder. Each try gets a new `attempt-N`, which ends up with a
//! `result` folder or a `failure.txt`. An attempt with neither was interrupted: it counts for
//! nothing, and whatever may still write there harms no other.

use std::path::{Path, PathBuf};
use std::sync::{Condvar, Mutex};

use anyhow::{Result, bail};

use crate::bundle::Bundle;
use crate::config::Config;
use crate::disk;
use crate::folder::Folder;
use crate::process::{self, Exit, Order};
use crate::text::{fill, one_line, say};

pub const RESULT: &str = "result";
const FAILURE: &str = "failure.txt";
/// Marks an attempt up to which failures no longer count.
const FORGIVEN: &str = "forgiven";

/// What a job does.
pub trait Step {
    /// Fills the work folder of a new attempt, and says what to run there.
    fn prepare(&self, attempt: &Attempt, earlier: &[Attempt]) -> Result<Order>;

    /// The files to keep from a command that succeeded. An error is the command's fault.
    fn collect(&self, attempt: &Attempt) -> Result<Bundle>;

    fn retries(&self) -> u32 {
        0
    }

    /// Whether it is the command's own fault if it cannot start, and not the configuration's.
    fn may_not_start(&self) -> bool {
        false
    }

    /// Whether the work folder is worth keeping once the attempt is settled.
    fn keeps_work(&self) -> bool {
        true
    }
}

#[derive(Clone)]
pub struct Attempt {
    pub dir: PathBuf,
    pub number: usize,
}

impl Attempt {
    fn new(job: &Path, number: usize) -> Self {
        Self { dir: job.join(format!("attempt-{number}")), number }
    }

    /// The attempts of a job so far.
    pub fn all(job: &Path) -> Vec<Self> {
        (1..).map(|number| Self::new(job, number)).take_while(|a| a.dir.is_dir()).collect()
    }

    pub fn work(&self) -> PathBuf {
        self.dir.join(process::WORK)
    }

    pub fn result(&self) -> PathBuf {
        self.dir.join(RESULT)
    }

    pub fn is_done(&self) -> bool {
        self.result().is_dir()
    }

    pub fn failure(&self) -> Option<String> {
        disk::read_text(&self.dir.join(FAILURE)).ok().map(|text| text.trim_end().to_owned())
    }

    /// Gives the job its retries anew.
    pub fn forgive(&self) -> Result<()> {
        disk::write(&self.dir.join(FORGIVEN), "")
    }
}

/// A job's last attempt, and why the job gave up if it did.
pub struct Outcome {
    pub attempt: Attempt,
    pub failure: Option<String>,
}

/// Runs the jobs of one search, a limited number at a time.
pub struct Runner {
    pub folder: Folder,
    pub config: Config,
    busy: Mutex<u32>,
    freed: Condvar,
}

impl Runner {
    pub fn new(folder: Folder, config: Config) -> Self {
        Self { folder, config, busy: Mutex::new(0), freed: Condvar::new() }
    }

    /// An order under the configured limits. A program such as `./agent` is in the search folder.
    pub fn order(&self, command: &[String], values: &[(&str, String)], seconds: u32) -> Order {
        let values = [values, &[("folder", self.folder.root().display().to_string())]].concat();
        let mut arguments: Vec<String> = command.iter().map(|word| fill(word, &values)).collect();
        if let Some(program) = arguments.first_mut().filter(|program| program.contains('/')) {
            *program = self.folder.join(&program).display().to_string();
        }
        Order {
            arguments,
            stdin: None,
            is_agent: false,
            timeout_seconds: seconds,
            log_bytes: self.config.limits.output_bytes(),
            work_bytes: self.config.limits.work_bytes(),
        }
    }

    /// Takes the job in the folder `job` from wherever it stands to its end.
    pub fn run(&self, job: &Path, step: &impl Step) -> Result<Outcome> {
        loop {
            let attempts = Attempt::all(job);
            if let Some(last) = attempts.last() {
                self.settle(last, step)?;
                let counted = attempts.iter().rev().take_while(|a| !a.dir.join(FORGIVEN).exists());
                let failures: Vec<String> = counted.filter_map(Attempt::failure).collect();
                if last.is_done() || failures.len() > step.retries() as usize {
                    let failure = failures.into_iter().next().filter(|_| !last.is_done());
                    return Ok(Outcome { attempt: last.clone(), failure });
                }
            }
            let attempt = Attempt::new(job, attempts.len() + 1);
            self.in_turn(|| {
                disk::make_dir(&attempt.work())?;
                let order = step.prepare(&attempt, &attempts)?;
                process::run(&order, &attempt.dir, &self.folder.running())
            })?;
            if let Some(Exit::NotStarted(why)) = process::exit(&attempt.dir)?
                && !step.may_not_start()
            {
                bail!("{}: {why}; check the configuration", self.folder.relative(job));
            }
        }
    }

    /// Turns a command that has ended into a result or a failure.
    fn settle(&self, attempt: &Attempt, step: &impl Step) -> Result<()> {
        if attempt.is_done() || attempt.failure().is_some() {
            return Ok(());
        }
        let collected = match process::exit(&attempt.dir)? {
            Some(Exit::Success) => step.collect(attempt).map_err(|error| format!("{error:#}")),
            Some(Exit::Failure(why)) => {
                let log = disk::read(&attempt.dir.join(process::STDERR))?;
                Err(match telling_line(&String::from_utf8_lossy(&log)) {
                    Some(line) => format!("{why}, saying: {line}"),
                    None => why,
                })
            }
            Some(Exit::NotStarted(why)) if step.may_not_start() => Err(why),
            Some(Exit::NotStarted(_)) | None => return Ok(()),
        };
        let name = self.folder.relative(&attempt.dir);
        match collected {
            Ok(files) => {
                disk::write_dir(&attempt.result(), |draft| files.write(draft))?;
                say(format!("{name}: done"));
            }
            Err(why) => {
                let why = one_line(&why);
                disk::write(&attempt.dir.join(FAILURE), format!("{why}\n"))?;
                say(format!("{name}: failed: {why}"));
            }
        }
        if !step.keeps_work() {
            // Only disk space depends on this.
            let _ = std::fs::remove_dir_all(attempt.work());
        }
        Ok(())
    }

    fn in_turn<T>(&self, work: impl FnOnce() -> T) -> T {
        let lock = || self.busy.lock().expect("no holder panics");
        let full = |busy: &mut u32| *busy >= self.config.limits.parallel;
        *self.freed.wait_while(lock(), full).expect("no holder panics") += 1;
        let result = work();
        *lock() -= 1;
        self.freed.notify_one();
        result
    }
}

/// The line of a failed command's standard error that most likely says what went wrong: a
/// compiler's first error, or else the last line that is no part of a backtrace.
fn telling_line(log: &str) -> Option<&str> {
    let lines = || log.lines().take_while(|line| !line.eq_ignore_ascii_case("stack backtrace:"));
    let last = || lines().filter(|l| !l.trim().is_empty() && !l.starts_with("note:")).last();
    lines().find(|line| line.starts_with("error")).or_else(last)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cause_is_picked_from_a_log() {
        for (log, line) in [
            ("warning: a\nerror[E1]: b\nerror: could not compile", Some("error[E1]: b")),
            ("panicked at a.rs:1:\nboom\nnote: run with", Some("boom")),
            ("panicked at a.rs:1:\nboom\nstack backtrace:\n   0: main", Some("boom")),
            ("Traceback:\n  File\nKeyError: 1\n\n", Some("KeyError: 1")),
            ("\n", None),
        ] {
            assert_eq!(telling_line(log), line);
        }
    }
}
