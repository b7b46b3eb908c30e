//! What the user sees: notes and the progress bar. Unlike `println!`, none of it panics
//! when a stream is closed.

use std::fmt::Display;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::time::Duration;

use anyhow::{Context, Result};
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// Writes a line to standard error.
pub fn note(line: impl Display) {
    // There is nowhere left to report that this failed.
    let _ = writeln!(io::stderr(), "{line}");
}

/// Writes a command's last words to standard output. Its reader need not wait for them.
pub fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write standard output"),
    }
}

/// A progress bar on standard error, if that is a terminal. It is wiped when its last clone goes.
#[derive(Clone)]
pub struct Progress(ProgressBar);

impl Progress {
    /// A bar that follows the files given to [`watch`](Self::watch).
    pub fn new() -> Self {
        if !io::stderr().is_terminal() {
            return Self::hidden();
        }
        let progress = Self(ProgressBar::no_length().with_finish(ProgressFinish::AndClear));
        progress.style("{spinner} {msg} [{elapsed}]");
        progress.0.enable_steady_tick(Duration::from_millis(200));
        progress
    }

    /// A bar that is full after so many steps.
    pub fn of(steps: u64) -> Self {
        let progress = Self::new();
        progress.extend(steps);
        progress
    }

    pub fn hidden() -> Self {
        Self(ProgressBar::hidden())
    }

    fn style(&self, template: &str) {
        self.0.set_style(ProgressStyle::with_template(template).expect("the template is valid"));
    }

    fn extend(&self, steps: u64) {
        self.0.set_length(self.0.length().unwrap_or(0).saturating_add(steps));
        self.style("{wide_bar} {percent:>3}%  {msg} [{elapsed}, {eta} left]");
    }

    /// Counts each byte that is read from `file` as a step.
    pub fn watch(&self, file: File) -> impl Read + Send + use<> {
        if let Some(metadata) = file.metadata().ok().filter(|metadata| metadata.is_file()) {
            self.extend(metadata.len());
        }
        self.0.wrap_read(file)
    }

    pub fn advance(&self, steps: u64) {
        self.0.inc(steps);
    }

    /// Sets the text beside the bar.
    pub fn say(&self, message: impl Display) {
        if !self.0.is_hidden() {
            self.0.set_message(message.to_string());
        }
    }

    /// As [`note`], above the bar.
    pub fn note(&self, line: impl Display) {
        self.0.suspend(|| note(line));
    }

    /// Wipes the bar for good.
    pub fn clear(&self) {
        self.0.finish_and_clear();
    }
}
