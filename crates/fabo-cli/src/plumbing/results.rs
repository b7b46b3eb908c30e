//! What `route` and `evaluate` have in common: trees are judged in parallel, written in order, and
//! summed up.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use anyhow::Result;
use fabo::Rect;
use fabo_evaluator::Blockages;
use fabo_study::summary::{Line, Range, Summary};
use iccad15_io::NetRecord;
use serde::Serialize;
use serde_json::{Map, Value};
use timing_io::Spef;

use super::console::{self, Progress};
use super::input::{InputArgs, Source};
use super::judge::{Brief, Files, Findings, Judge};
use super::options::{OUTPUT, Threads};
use super::output::Output;
use super::pipeline;
use super::report::Columns;
use crate::INVALID_TREE;

#[derive(clap::Args)]
#[command(next_help_heading = OUTPUT)]
pub struct ResultArgs {
    /// Write a row per net, with its lengths, alpha, beta, gamma and worst delay
    #[arg(long, value_name = "CSV")]
    report: Option<PathBuf>,
    /// Write the trees' parasitics for a timer; the pins need names, as a DEF design's have
    #[arg(long, value_name = "FILE")]
    spef: Option<PathBuf>,
    /// The netlist is flat: a divider in the name of a net or an instance is part of that name
    #[arg(long, requires = "spef")]
    spef_flat: bool,
    /// Print the summary as one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: Threads,
}

impl ResultArgs {
    pub fn files(&self) -> impl Iterator<Item = &PathBuf> {
        self.report.iter().chain(&self.spef)
    }
}

pub struct Results {
    brief: Brief,
    outputs: Files<Option<Output>>,
    pub threads: usize,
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
        let create = |path: Option<&Path>| path.map(Output::create).transpose();
        let mut outputs = Files {
            trees: create(trees)?,
            report: create(args.report.as_deref())?,
            spef: create(args.spef.as_deref())?,
        };
        if let Some(report) = &mut outputs.report {
            report.write_all(columns.header().as_bytes())?;
        }
        let on_terminal = outputs.each().into_iter().flatten().any(|output| output.is_terminal());
        let [trees, report, spef] = outputs.each().map(|file| file.as_ref().map(Output::packer));
        let packers = Files { trees, report, spef };
        Ok(Self {
            brief: Brief { check_budgets, blockages: None, columns, spef: None, packers },
            outputs,
            threads: args.threads.count(),
            json: args.json,
            progress: if on_terminal { Progress::hidden() } else { Progress::new() },
            summary: Summary::default(),
            facts: Map::new(),
            remarks: Vec::new(),
        })
    }

    /// Takes in what only the open input can tell. Outputs are made before that, to fail early.
    pub fn prepare(
        &mut self,
        args: &ResultArgs,
        input: &InputArgs,
        source: &Source,
        obstacles: Option<&[Rect]>,
    ) -> Result<()> {
        if let Some(rects) = obstacles {
            self.brief.blockages = Some(Blockages::new(rects.iter().copied()));
            self.facts.insert("obstacles".into(), rects.len().into());
        }
        let Some(output) = &mut self.outputs.spef else { return Ok(()) };
        let spef = match source {
            Source::Records(_) => Spef::new("design", '/', ['[', ']']),
            Source::Placed(placed) => {
                if !input.values.has_wire() {
                    self.progress.note(
                        "note: the SPEF is of a typical wire; give --unit-resistance and \
                         --unit-capacitance for yours",
                    );
                }
                let design = &placed.design;
                Spef::new(design.name().unwrap_or("design"), design.divider(), design.bus_bits())
            }
        };
        output.write_all(self.brief.spef.insert(spef.flat(args.spef_flat)).header().as_bytes())?;
        Ok(())
    }

    /// Streams `nets` through the threads. Each thread's `worker()` gets batches of them, and
    /// passes a tree for each to the judge. What comes with a net is the caller's choice: nothing,
    /// or a tree that was read or built beforehand.
    pub fn collect<T, W: FnMut(&mut [(NetRecord, T)], &mut Judge<'_>) -> Result<()>>(
        &mut self,
        nets: impl Iterator<Item = Result<(NetRecord, T)>> + Send,
        worker: impl Fn() -> W + Sync,
    ) -> Result<()> {
        let judging_worker = || {
            let (mut work, mut judge) = (worker(), Judge::new(&self.brief));
            move |mut batch: Vec<_>| work(&mut batch, &mut judge).and_then(|()| judge.findings())
        };
        let take = |mut findings: Findings| {
            for (output, block) in self.outputs.each().into_iter().zip(findings.blocks.each()) {
                output.iter_mut().try_for_each(|output| output.append(block))?;
            }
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
        let Files { trees, report, spef } = self.outputs;
        let stdout_is_taken = [&trees, &report, &spef].into_iter().flatten().any(Output::is_stdout);
        // Trees or parasitics with a hole in them must not pass for a result.
        let (publish, withheld) = match (invalid, &trees, &spef) {
            (0, ..) | (_, None, None) => ([trees, report, spef], None),
            (_, None, _) => ([None, report, None], Some("a tree is invalid, so no SPEF")),
            _ => (Default::default(), Some("the router built an invalid tree, so no file")),
        };
        Output::commit_all(publish.into_iter().flatten())?;
        let faults = &self.summary.faults;
        faults.iter().for_each(|fault| console::note(format_args!("invalid: {fault}")));
        if let more @ 1.. = invalid - faults.len() as u64 {
            console::note(format_args!("invalid: {more} more, which --report lists"));
        }
        if let Some(cause) = withheld {
            console::note(format_args!("error: {cause} was written"));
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
