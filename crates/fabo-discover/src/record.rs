//! The record, the paper's single source of truth: a JSON object per line, only ever appended to.
//!
//! Each line's checksum covers its entry and the checksum before it, so an edit is noticed.

use std::fmt;
use std::fs::File;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use ordered_float::OrderedFloat;
use serde::{Deserialize, Serialize};
use serde_json::value::RawValue;

use crate::config::Counts;
use crate::disk::{self, At};
use crate::protocol::Protocol;

const VERSION: u32 = 1;

#[derive(Clone, Copy, Debug, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Label {
    /// The code does not do what its spec says, so the run says nothing about the idea.
    ImplementationFailure,
    /// The code matches its spec, and makes an invalid tree.
    ConstructionFailure,
    /// The trees are valid, and not short enough.
    VerifiedNegative,
    /// The trees are valid, and beat the baseline in every stage.
    VerifiedImprovement,
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ImplementationFailure => "implementation failure",
            Self::ConstructionFailure => "construction failure",
            Self::VerifiedNegative => "verified negative result",
            Self::VerifiedImprovement => "verified improvement",
        })
    }
}

/// Paths from the search folder. A run that ended early lacks the later ones.
#[derive(Clone, Debug, Default, Deserialize, Serialize)]
pub struct Artifacts {
    pub spec: String,
    pub code: Option<String>,
    pub build_log: Option<String>,
    pub report: Option<String>,
    pub trees: Vec<String>,
    pub metrics: Option<String>,
}

/// What became of one spec.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub struct Run {
    pub round: u32,
    pub chain: u32,
    pub title: String,
    pub label: Label,
    pub evidence: String,
    /// In the last stage that was measured.
    pub gain_percent: Option<f64>,
    pub artifacts: Artifacts,
}

impl fmt::Display for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { round, chain, title, label, evidence, .. } = self;
        write!(f, "round {round}, chain {chain}: {label}: {title}\n    {evidence}")
    }
}

#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Entry {
    /// The first entry: what candidates are measured against.
    Protocol(Protocol),
    /// A round has begun, and keeps these counts whatever the configuration says later.
    Round {
        round: u32,
        counts: Counts,
    },
    Run(Run),
}

#[derive(Deserialize, Serialize)]
struct Line<'a> {
    version: u32,
    #[serde(borrow)]
    entry: &'a RawValue,
    sha256: String,
}

pub struct Record {
    path: PathBuf,
    entries: Vec<Entry>,
    checksum: String,
    /// How many bytes the entries take, and what follows them.
    length: u64,
    torn: Vec<u8>,
    lacks_newline: bool,
}

impl Record {
    /// Reads and checks the record, and changes nothing. A last line that was cut short is no
    /// entry: the result that it was to hold is still on disk, and will be appended again.
    pub fn read(path: &Path) -> Result<Self> {
        let bytes = if path.exists() { disk::read(path)? } else { Vec::new() };
        let mut record = Self {
            path: path.to_owned(),
            entries: Vec::new(),
            checksum: String::new(),
            length: 0,
            torn: Vec::new(),
            lacks_newline: false,
        };
        for (number, line) in (1..).zip(bytes.split_inclusive(|&byte| byte == b'\n')) {
            let lacks_newline = !line.ends_with(b"\n");
            if lacks_newline && serde_json::from_slice::<&RawValue>(line).is_err() {
                record.torn = line.to_owned();
            } else {
                record.take(line).with_context(|| format!("{}:{number}", path.display()))?;
                record.lacks_newline = lacks_newline;
            }
        }
        Ok(record)
    }

    fn take(&mut self, bytes: &[u8]) -> Result<()> {
        let value: serde_json::Value = serde_json::from_slice(bytes).context("damaged line")?;
        let version = &value["version"];
        ensure!(*version == VERSION, "this program reads version {VERSION}, not {version}");
        let line: Line = serde_json::from_slice(bytes)?;
        ensure!(
            line.sha256 == self.next_checksum(line.entry),
            "wrong checksum: this line was changed, or one before it was removed"
        );
        self.entries.push(serde_json::from_str(line.entry.get())?);
        self.checksum = line.sha256;
        self.length += bytes.len() as u64;
        Ok(())
    }

    fn next_checksum(&self, entry: &RawValue) -> String {
        disk::sha256(format!("{}{}", self.checksum, entry.get()))
    }

    /// Adds an entry, which is on disk when this returns. The caller holds the folder's lock.
    pub fn append(&mut self, entry: &Entry) -> Result<()> {
        let entry = &serde_json::value::to_raw_value(entry)?;
        let line = Line { version: VERSION, entry, sha256: self.next_checksum(entry) };
        let start = if self.lacks_newline { "\n" } else { "" };
        let line = format!("{start}{}\n", serde_json::to_string(&line)?);

        let path = &self.path;
        let mut file = File::options().append(true).create(true).open(path).at(path)?;
        ensure!(
            file.metadata().at(path)?.len() == self.length + self.torn.len() as u64,
            "{}: the record was changed while the scheduler ran",
            path.display()
        );
        if !self.torn.is_empty() {
            disk::write(&path.with_extension(format!("torn-{}", self.length)), &self.torn)?;
            file.set_len(self.length).at(path)?;
            self.torn.clear();
        }
        file.write_all(line.as_bytes()).and_then(|()| file.sync_all()).at(path)?;
        self.lacks_newline = false;
        self.take(line.as_bytes())
    }

    pub fn protocol(&self) -> Option<&Protocol> {
        let Entry::Protocol(protocol) = self.entries.first()? else { return None };
        Some(protocol)
    }

    /// The rounds that have begun.
    pub fn rounds(&self) -> impl Iterator<Item = (u32, Counts)> {
        self.entries.iter().filter_map(|entry| match *entry {
            Entry::Round { round, counts } => Some((round, counts)),
            _ => None,
        })
    }

    /// The runs by round and chain, whatever the order in which they finished.
    pub fn runs(&self) -> Vec<Run> {
        let run =
            |entry: &Entry| if let Entry::Run(run) = entry { Some(run.clone()) } else { None };
        let mut runs: Vec<Run> = self.entries.iter().filter_map(run).collect();
        runs.sort_by_key(|run| (run.round, run.chain));
        runs
    }

    /// The chains of a round that have no entry yet.
    pub fn open_chains(&self, round: u32, counts: Counts) -> Vec<u32> {
        let runs = self.runs();
        let recorded = |chain| runs.iter().any(|run| (run.round, run.chain) == (round, chain));
        (1..=counts.chains).filter(|&chain| !recorded(chain)).collect()
    }
}

/// The improvement with the greatest gain; of equals, the first.
pub fn best(runs: &[Run]) -> Option<&Run> {
    let improvements = runs.iter().filter(|run| run.label == Label::VerifiedImprovement);
    improvements.rev().max_by_key(|run| run.gain_percent.map(OrderedFloat))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn complete(path: &Path) {
        let mut record = Record::read(path).unwrap();
        for round in record.rounds().count() as u32 + 1..=3 {
            record.append(&Entry::Round { round, counts: Counts::default() }).unwrap();
        }
    }

    #[test]
    fn a_record_that_was_cut_short_is_completed() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("record.jsonl");
        complete(&path);
        let whole = disk::read_text(&path).unwrap();
        let ends = whole.match_indices('\n').flat_map(|(end, _)| [end - 1, end, end + 1]);
        for cut in (0..whole.len()).step_by(23).chain(ends) {
            std::fs::write(&path, &whole[..cut]).unwrap();
            complete(&path);
            assert_eq!(
                disk::read_text(&path).unwrap().trim_end(),
                whole.trim_end(),
                "cut at {cut}"
            );
        }
    }

    #[test]
    fn changes_are_noticed_and_placed() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("record.jsonl");
        complete(&path);
        let whole = disk::read_text(&path).unwrap();
        for (text, message) in [
            (whole.replace("\"round\":3", "\"round\":4"), ":3: wrong checksum"),
            (whole.split_once('\n').unwrap().1.to_owned(), ":1: wrong checksum"),
            (whole.replacen('\n', "\n{\n", 1), ":2: damaged line"),
            (whole.clone() + "{\"version\":2}", ":4: this program reads version 1, not 2"),
        ] {
            std::fs::write(&path, text).unwrap();
            let error = format!("{:#}", Record::read(&path).err().unwrap());
            assert!(error.contains(message), "{error}");
        }
    }
}
