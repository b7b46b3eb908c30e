//! The flags that put a price on delay, and the way from slacks to weights.

use std::path::PathBuf;
use std::{iter, mem};

use anyhow::{Context, Result, ensure};
use iccad15_io::NetRecord;
use timing_io::{Netlist, Slacks, TimeUnit, Weights};

use super::console::Progress;
use super::input::{Nets, Source, read_file};
use super::options::{TIMING, quantity};

#[derive(Clone, clap::Args)]
#[command(next_help_heading = TIMING)]
pub struct TimingArgs {
    /// Minimize beta + L × gamma: each net's wire, plus L times its worst sink's delay
    #[arg(long, value_name = "L", value_parser = quantity, allow_hyphen_values = true)]
    pub delay_weight: Option<f64>,
    /// A timer's slacks, in the columns pin and slack; repeat it for each earlier round, in order
    #[arg(long, value_name = "CSV")]
    pub slacks: Vec<PathBuf>,
    #[arg(long, value_name = "W", value_parser = quantity, allow_hyphen_values = true, help = format!(
        "What timing is worth, against wire: more gives faster and longer trees [default: {}]",
        Weights::DEFAULT_WORTH
    ))]
    slack_weight: Option<f64>,
    /// The unit of slacks whose column names none: fs, ps, ns, us or s [default: ps]
    #[arg(long, value_name = "UNIT")]
    slack_unit: Option<TimeUnit>,
}

/// Gives a net its electrical values, which `purpose` needs.
pub fn electrify(record: &mut NetRecord, purpose: &str) -> Result<()> {
    let net = |record: &NetRecord| format!("net {} {}", record.id, record.name);
    let has_values = record.electrify().with_context(|| net(record))?;
    ensure!(
        has_values,
        "{}: {purpose} needs electrical values that the input lacks: give --unit-resistance, \
         --unit-capacitance and --driver-resistance, and for the loads --sink-capacitance",
        net(record)
    );
    Ok(())
}

impl TimingArgs {
    /// Whether delay is the aim of the run.
    pub fn is_timed(&self) -> bool {
        self.delay_weight.is_some() || !self.slacks.is_empty()
    }

    fn slack_flag(&self) -> Option<&'static str> {
        let slacks = (!self.slacks.is_empty()).then_some("--slacks");
        slacks
            .or(self.slack_weight.map(|_| "--slack-weight"))
            .or(self.slack_unit.map(|_| "--slack-unit"))
    }

    /// One of these flags that was given.
    pub fn flag(&self) -> Option<&'static str> {
        self.delay_weight.map(|_| "--delay-weight").or(self.slack_flag())
    }

    /// The nets, with weights from their own slacks and those of `--slacks`. A weight depends on
    /// the whole design, so the nets are then all in memory.
    pub fn nets(&self, source: Source, progress: &Progress) -> Result<Nets> {
        if self.slack_flag().is_some() {
            return self.weigh(source, progress);
        }
        let (flags, progress) = (self.clone(), progress.clone());
        let (mut nets, mut has_met_slacks) = (source.nets(), false);
        Ok(Box::new(iter::from_fn(move || match nets.next()? {
            Ok(mut record) if !record.slacks.is_empty() && !has_met_slacks => {
                has_met_slacks = true;
                if record.electrify() != Ok(true) {
                    progress
                        .note("note: the nets' slacks are ignored, for lack of electrical values");
                    return Some(Ok(record));
                }
                progress.note("note: the nets' slacks weigh their sinks; see --slack-weight");
                let rest = mem::replace(&mut nets, Box::new(iter::empty()));
                let rest = Source::Records(Box::new(iter::once(Ok(record)).chain(rest)));
                nets =
                    flags.weigh(rest, &progress).unwrap_or_else(|e| Box::new(iter::once(Err(e))));
                nets.next()
            }
            record => Some(record),
        })))
    }

    fn weigh(&self, source: Source, progress: &Progress) -> Result<Nets> {
        let unit = self.slack_unit.unwrap_or_default();
        let read = |path: &PathBuf| read_file(path, |name, bytes| Slacks::read(name, bytes, unit));
        let rounds = self.slacks.iter().map(read).collect::<Result<Vec<_>>>()?;
        let (mut netlist, mut records) = (Netlist::new().with_slack_unit(unit), Vec::new());
        match source {
            Source::Records(nets) => {
                records = nets.collect::<Result<_>>()?;
                records.iter().for_each(|record| netlist.add(record));
            }
            Source::Placed(mut placed) => {
                if placed.guesses_drivers() {
                    progress.note("warning: without --lib every driver is taken to be very strong");
                }
                netlist = netlist.with_notation(placed.design.divider(), placed.design.bus_bits());
                while let Some(signal) = placed.next_signal()? {
                    let record = placed.record(&signal)?;
                    netlist.add_cells(&record, &signal, &placed.liberty);
                    records.push(record);
                }
            }
        }
        ensure!(
            !rounds.is_empty() || netlist.has_slacks(),
            "{} needs --slacks, or nets that carry their own",
            self.slack_flag().unwrap_or_default()
        );
        let weights =
            netlist.weigh(&rounds, self.slack_weight.unwrap_or(Weights::DEFAULT_WORTH))?;
        weights.warnings().iter().for_each(|line| progress.note(format_args!("warning: {line}")));
        Ok(Box::new(records.into_iter().enumerate().map(move |(index, mut record)| {
            electrify(&mut record, "routing by slacks")?;
            weights.apply(index, &mut record.net)?;
            Ok(record)
        })))
    }
}
