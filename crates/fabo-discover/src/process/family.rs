//! Ending a command and its descendants, and never any other process.
//!
//! A process id is safe to signal only while it cannot have been reused: while it is a child that
//! we have not yet waited for, or just after its start time has been seen to match. The parts that
//! read `/proc` do nothing where there is none.

use std::fs::{self, File};
use std::io;
use std::os::unix::fs::MetadataExt;
use std::process::{Child, ExitStatus};

use rustix::process::{self as sys, Pid, Signal, WaitId, WaitIdOptions, WaitOptions};

/// Fields of `/proc/PID/stat`, numbered as in proc(5).
const PARENT: usize = 4;
const START_TIME: usize = 22;

/// Leaves the terminal, whose signals are for the scheduler, and adopts orphaned descendants.
pub fn become_supervisor() -> io::Result<()> {
    sys::setsid()?;
    #[cfg(target_os = "linux")]
    sys::set_child_subreaper(Some(sys::getpid()))?;
    Ok(())
}

/// A child that leads a process group, and all its descendants. Dropping it ends them.
pub struct Family {
    pub head: Child,
    ended: bool,
}

impl Family {
    pub fn new(head: Child) -> Self {
        Self { head, ended: false }
    }

    /// Whether the head has ended. It is not waited for, so its id and its group's stay ours.
    pub fn has_ended(&self) -> io::Result<bool> {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        Ok(sys::waitid(WaitId::Pid(Pid::from_child(&self.head)), options)?.is_some())
    }

    /// Ends the head, its group, and the descendants that have left that group.
    pub fn end(&mut self) -> io::Result<ExitStatus> {
        if !std::mem::replace(&mut self.ended, true) {
            let _ = sys::kill_process_group(Pid::from_child(&self.head), Signal::KILL);
            let _ = self.head.kill();
            self.head.wait()?;
            end_orphans();
        }
        self.head.wait()
    }
}

impl Drop for Family {
    fn drop(&mut self) {
        let _ = self.end();
    }
}

/// Each orphan that dies hands its own children to us, so this goes on until there are none.
fn end_orphans() {
    loop {
        let mut orphans = children();
        orphans.retain(|&pid| sys::kill_process(pid, Signal::KILL).is_ok());
        if orphans.is_empty() {
            return;
        }
        for pid in orphans {
            let _ = sys::waitpid(Some(pid), WaitOptions::empty());
        }
    }
}

fn children() -> Vec<Pid> {
    let me = std::process::id().to_string();
    let entries = fs::read_dir("/proc").into_iter().flatten().flatten();
    entries
        .filter_map(|entry| parse_pid(entry.file_name().to_str()?))
        .filter(|&pid| stat(pid, PARENT).is_some_and(|parent| parent == me))
        .collect()
}

fn parse_pid(text: &str) -> Option<Pid> {
    // Signalling the group 1 would mean every process.
    text.parse().ok().filter(|&pid| pid > 1).and_then(Pid::from_raw)
}

fn stat(pid: Pid, field: usize) -> Option<String> {
    let line = fs::read(format!("/proc/{}/stat", pid.as_raw_nonzero())).ok()?;
    // The second field is a name in brackets, which may hold any byte.
    let line = String::from_utf8_lossy(&line);
    line.rsplit_once(')')?.1.split_whitespace().nth(field - 3).map(str::to_owned)
}

/// A line for `ticket` that fits no other process, before or after a reboot. It names the ticket
/// too, so that a copy of a search folder has no claim on the original's agents.
pub fn identity(pid: Pid, ticket: &File) -> Option<String> {
    let boot = fs::read_to_string("/proc/sys/kernel/random/boot_id").ok()?;
    let (start, file) = (stat(pid, START_TIME)?, ticket.metadata().ok()?);
    Some(format!("{} {start} {} {} {}", pid.as_raw_nonzero(), boot.trim(), file.dev(), file.ino()))
}

/// Ends the process group of the command that `line` identifies, if that very command still runs.
pub fn end_stray(line: &str, ticket: &File) {
    let Some(pid) = line.split(' ').next().and_then(parse_pid) else { return };
    if identity(pid, ticket).is_some_and(|now| now == line.trim()) {
        let _ = sys::kill_process_group(pid, Signal::KILL);
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::os::unix::process::{CommandExt, ExitStatusExt};
    use std::process::{Command, Stdio};

    use super::*;

    /// The signal that ends a process after `end_stray` has been told about it by `tell`.
    fn fate(tell: impl Fn(String, &File)) -> Option<i32> {
        let mut child = Command::new("cat").stdin(Stdio::piped()).process_group(0).spawn().unwrap();
        let ticket = tempfile::tempfile().unwrap();
        tell(identity(Pid::from_child(&child), &ticket).unwrap(), &ticket);
        // This closes its input, on which it ends in peace.
        child.wait().unwrap().signal()
    }

    #[test]
    fn only_the_very_process_that_was_started_is_ended() {
        assert_eq!(fate(|line, ticket| end_stray(&line, ticket)), Some(9));
        // The same id with another start time, or from another boot.
        for field in [1, 2] {
            let reused = |line: String, ticket: &File| {
                let mut fields: Vec<&str> = line.split(' ').collect();
                fields[field] = "7";
                end_stray(&fields.join(" "), ticket);
            };
            assert_eq!(fate(reused), None);
        }
        assert_eq!(fate(|line, _| end_stray(&line, &tempfile::tempfile().unwrap())), None);
    }

    #[test]
    fn ids_that_mean_many_processes_are_refused() {
        assert_eq!(["-1", "0", "1", ""].map(parse_pid), [None; 4]);
    }
}
