//! The process that watches one command.

use std::fs::File;
use std::io::{self, Read};
use std::os::fd::AsFd;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use rustix::process::Pid;
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

use super::family::{self, Family};
use super::{EXIT, Exit, MODEL_KEY, ORDER, Order, STDERR, STDOUT, WORK};
use crate::disk::{self, At};
use crate::text::{one_line, say};

const LONGEST_NAP: Duration = Duration::from_millis(50);
const WEIGHING_INTERVAL: Duration = Duration::from_millis(500);
/// How long to wait for a pipe that a process beyond our reach holds open.
const LOG_GRACE: Duration = Duration::from_secs(10);
/// `EX_CONFIG` of sysexits.h, with which an agent refuses its task.
const REFUSED: i32 = 78;

/// Runs the order in `attempt`, and writes down how it ended unless it was interrupted.
pub fn supervise(attempt: &Path) -> Result<()> {
    family::become_supervisor()?;
    let stop = stop_flag()?;
    let order: Order = disk::read_json(&attempt.join(ORDER))?;
    let exit = match start(&order, &attempt.join(WORK)) {
        Ok(child) => watch(Family::new(child), &order, attempt, &stop)?,
        Err(error) => Exit::NotStarted(format!("{error:#}")),
    };
    // A failure during a shutdown is not the command's fault, and must not use up a retry.
    if stop.load(SeqCst) && exit != Exit::Success {
        return Ok(());
    }
    disk::write_json(&attempt.join(EXIT), &exit)
}

/// A flag that is raised when the scheduler is gone, or when we are asked to end.
fn stop_flag() -> Result<Arc<AtomicBool>> {
    let stop = Arc::new(AtomicBool::new(false));
    for signal in [SIGHUP, SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, stop.clone())?;
    }
    let flag = stop.clone();
    thread::spawn(move || {
        let _ = io::copy(&mut io::stdin(), &mut io::sink());
        flag.store(true, SeqCst);
    });
    Ok(stop)
}

fn start(order: &Order, work: &Path) -> Result<Child> {
    let (program, arguments) = order.arguments.split_first().context("the command is empty")?;
    let mut command = Command::new(program);
    command.args(arguments).current_dir(work).env("PWD", work).process_group(0);
    command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped());
    if !order.is_agent {
        command.env_remove(MODEL_KEY);
    }
    if let Some(name) = &order.stdin {
        command.stdin(File::open(work.join(name))?);
    }
    // A program that was just written is busy until every fork of the scheduler has let go of it.
    let mut child = command.spawn();
    for _ in 0..100 {
        if !matches!(&child, Err(error) if error.kind() == io::ErrorKind::ExecutableFileBusy) {
            break;
        }
        thread::sleep(LONGEST_NAP);
        child = command.spawn();
    }
    child.with_context(|| format!("cannot start {program:?}"))
}

fn watch(mut family: Family, order: &Order, attempt: &Path, stop: &AtomicBool) -> Result<Exit> {
    let ticket = File::from(io::stdout().as_fd().try_clone_to_owned()?);
    family::identity(Pid::from_child(&family.head), &ticket).into_iter().for_each(say);
    let logs = Logs::keep(&mut family.head, attempt, order.log_bytes)?;
    let work = attempt.join(WORK);
    let too_big = || {
        let over = disk::size(&work) > order.work_bytes;
        over.then(|| format!("its folder grew beyond {} MiB", order.work_bytes >> 20))
    };
    let too_loud = || {
        let over = logs.overflowed.load(SeqCst);
        over.then(|| format!("it printed more than {} MiB", order.log_bytes >> 20))
    };

    let (started, mut weighed) = (Instant::now(), Instant::now());
    let mut breach = None;
    while breach.is_none() && !stop.load(SeqCst) && !family.has_ended()? {
        breach = too_loud();
        if started.elapsed().as_secs() >= order.timeout_seconds.into() {
            breach = Some(format!("it ran over its time limit of {} s", order.timeout_seconds));
        } else if weighed.elapsed() >= WEIGHING_INTERVAL {
            (breach, weighed) = (breach.or_else(too_big), Instant::now());
        }
        thread::sleep((started.elapsed() / 4).clamp(Duration::from_millis(1), LONGEST_NAP));
    }
    let status = family.end()?;
    logs.finish().at(attempt)?;
    if order.is_agent && status.code() == Some(REFUSED) {
        let log = disk::read(&attempt.join(STDERR))?;
        let log = String::from_utf8_lossy(&log);
        if let Some(why) = log.lines().find(|line| line.starts_with("refused: ")) {
            return Ok(Exit::NotStarted(one_line(why)));
        }
    }
    let crash = || (!status.success()).then(|| format!("it ended with {status}"));
    Ok(breach
        .or_else(too_loud)
        .or_else(too_big)
        .or_else(crash)
        .map_or(Exit::Success, Exit::Failure))
}

/// Copies a command's two output streams to files, up to a limit.
struct Logs {
    overflowed: Arc<AtomicBool>,
    done: mpsc::Receiver<io::Result<()>>,
}

impl Logs {
    fn keep(child: &mut Child, attempt: &Path, limit: u64) -> Result<Self> {
        let overflowed = Arc::new(AtomicBool::new(false));
        let (report, done) = mpsc::channel();
        let stdout: Box<dyn Read + Send> = Box::new(child.stdout.take().context("no pipe")?);
        let stderr: Box<dyn Read + Send> = Box::new(child.stderr.take().context("no pipe")?);
        for (mut pipe, name) in [(stdout, STDOUT), (stderr, STDERR)] {
            let path = attempt.join(name);
            let mut log = File::create(&path).at(&path)?;
            let (overflowed, report) = (overflowed.clone(), report.clone());
            thread::spawn(move || {
                let copied = io::copy(&mut pipe.by_ref().take(limit), &mut log);
                if copied.is_ok() && pipe.read_exact(&mut [0]).is_ok() {
                    overflowed.store(true, SeqCst);
                }
                let _ = report.send(copied.map(drop));
            });
        }
        Ok(Self { overflowed, done })
    }

    fn finish(&self) -> io::Result<()> {
        std::iter::from_fn(|| self.done.recv_timeout(LOG_GRACE).ok()).collect()
    }
}
