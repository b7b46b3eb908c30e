//! What `route` and `evaluate` have in common: trees are judged in parallel, written in order, and
//! summed up.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use fabo_study::summary::{Line, Range, Summary};
use iccad15_io::NetRecord;
use serde::Serialize;
use serde_json::{Map, Value};

use super::console::{self, Progress};
use super::judge::{Brief, Findings, Judge};
use super::options::Threads;
use super::output::Output;
use super::pipeline;
use super::report::Columns;
use crate::INVALID_TREE;

#[derive(clap::Args)]
pub struct ResultArgs {
    /// Write a row per net, with its lengths, alpha, beta and gamma
    #[arg(long, value_name = "CSV")]
    pub report: Option<PathBuf>,
    /// Print the summary as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    pub threads: Threads,
}

pub struct Results {
    brief: Brief,
    trees: Option<Output>,
    report: Option<Output>,
    threads: usize,
    json: bool,
    pub progress: Progress,
    pub summary: Summary,
    /// Further members of the JSON summary.
    pub facts: Map<String, Value>,
    /// Further lines below the table.
    pub remarks: Vec<String>,
}

#[derive(Serialize)]
struct Json<'a> {
    version: u32,
    #[serde(flatten)]
    facts: &'a Map<String, Value>,
    #[serde(flatten)]
    total: Line,
    ranges: Vec<Range>,
    faults: &'a [String],
}

impl Results {
    pub fn create(
        args: &ResultArgs,
        trees: Option<&Path>,
        columns: Columns,
        check_budgets: bool,
    ) -> Result<Self> {
        let trees = trees.map(Output::create).transpose()?;
        let mut report = args.report.as_deref().map(Output::create).transpose()?;
        if let Some(report) = &mut report {
            report.write_all(columns.header().as_bytes())?;
        }
        let on_terminal = trees.iter().chain(&report).any(Output::is_terminal);
        let packer = |output: &Option<Output>| output.as_ref().map(Output::packer);
        Ok(Self {
            brief: Brief { check_budgets, columns, trees: packer(&trees), report: packer(&report) },
            trees,
            report,
            threads: args.threads.count(),
            json: args.json,
            progress: if on_terminal { Progress::hidden() } else { Progress::new() },
            summary: Summary::default(),
            facts: Map::new(),
            remarks: Vec::new(),
        })
    }

    /// Streams `nets` through the threads. Each thread's `worker()` gets batches of them, and
    /// passes a tree for each to the judge. What comes with a net is the caller's choice: nothing,
    /// or a tree that was read or built beforehand.
    pub fn collect<T, W: FnMut(&[(NetRecord, T)], &mut Judge<'_>) -> Result<()>>(
        &mut self,
        nets: impl Iterator<Item = Result<(NetRecord, T)>> + Send,
        worker: impl Fn() -> W + Sync,
    ) -> Result<()> {
        let judging_worker = || {
            let (mut work, mut judge) = (worker(), Judge::new(&self.brief));
            move |batch: Vec<_>| work(&batch, &mut judge).and_then(|()| judge.findings())
        };
        let take = |findings: Findings| {
            self.trees.iter_mut().try_for_each(|trees| trees.append(&findings.trees))?;
            self.report.iter_mut().try_for_each(|report| report.append(&findings.report))?;
            self.summary.merge(findings.summary);
            self.progress.say(format_args!("{} nets", self.summary.total().nets));
            Ok(())
        };
        let batches = pipeline::batches(nets, |(record, _)| record.net.pins().len());
        pipeline::run(self.threads, batches, judging_worker, take)
    }

    /// Publishes the outputs and prints the summary.
    pub fn finish(self) -> Result<ExitCode> {
        self.progress.clear();
        let invalid = self.summary.total().invalid;
        let summary = self.summary_text()?;
        // A tree file with a hole in it must not pass for a result.
        let publish = invalid == 0 || self.trees.is_none();
        let outputs: Vec<Output> = self.trees.into_iter().chain(self.report).collect();
        let stdout_is_taken = outputs.iter().any(Output::is_stdout);
        if publish {
            Output::commit_all(outputs)?;
        }
        let faults = &self.summary.faults;
        faults.iter().for_each(|fault| console::note(format_args!("invalid: {fault}")));
        if let more @ 1.. = invalid - faults.len() as u64 {
            console::note(format_args!("invalid: {more} more, which --report lists"));
        }
        if !publish {
            console::note("error: the router built an invalid tree, so no file was written");
        }
        if stdout_is_taken {
            console::note(summary.trim_end());
        } else {
            console::print(&summary)?;
        }
        Ok(ExitCode::from(if invalid == 0 { 0 } else { INVALID_TREE }))
    }

    fn summary_text(&self) -> Result<String> {
        let Self { summary, facts, .. } = self;
        if !self.json {
            return Ok(self.remarks.iter().fold(summary.table(), |text, line| text + line + "\n"));
        }
        let (total, ranges) = (summary.total(), summary.ranges());
        let json = Json { version: 1, facts, total, ranges, faults: &summary.faults };
        Ok(serde_json::to_string(&json)? + "\n")
    }
}
