//! Evaluates trees and formats what is written about them, on a worker's thread.

use std::mem;

use anyhow::{Error, Result, anyhow};
use fabo::{Algorithm, Length, Options, Point, Proof, Tree, Worker};
use fabo_evaluator::{Blockages, Evaluator};
use fabo_study::summary::Summary;
use fabo_study::verdict::{Checks, Verdict};
use iccad15_io::{NetRecord, TreeRecord, TreeWriter};
use timing_io::{Spef, SpefError};

use super::gzip::{Block, Packer};
use super::pipeline::Parcel;
use super::report::{Columns, Rows};

/// Something for each of a run's files.
#[derive(Default)]
pub struct Files<T> {
    pub trees: T,
    pub report: T,
    pub spef: T,
}

impl<T> Files<T> {
    pub fn each(&mut self) -> [&mut T; 3] {
        [&mut self.trees, &mut self.report, &mut self.spef]
    }
}

/// What a run checks and writes. All its judges share it.
pub struct Brief {
    pub check_budgets: bool,
    pub blockages: Option<Blockages>,
    pub columns: Columns,
    pub spef: Option<Spef>,
    pub packers: Files<Option<Packer>>,
}

/// What comes of one batch of nets.
pub struct Findings {
    pub summary: Summary,
    pub blocks: Files<Block>,
}

impl Parcel for Findings {
    fn buffers(&mut self) -> Vec<&mut Vec<u8>> {
        self.blocks.each().map(|block| &mut block.bytes).into()
    }
}

/// A router's tree, and what it found out on the way.
#[derive(Default, PartialEq)]
pub struct Routed {
    pub tree: Tree,
    pub flute_length: Option<Length>,
    pub proof: Option<Proof>,
}

pub struct Judge<'a> {
    brief: &'a Brief,
    evaluator: Evaluator,
    /// It routes nothing, and finds the FLUTE lengths that no router has.
    flute: Worker,
    trees: TreeWriter<Vec<u8>>,
    rows: Rows,
    spef: Vec<u8>,
    /// Of the batch in hand.
    pub summary: Summary,
}

impl<'a> Judge<'a> {
    pub fn new(brief: &'a Brief) -> Self {
        Self {
            brief,
            evaluator: Evaluator::new(),
            flute: Options::new().algorithm(Algorithm::Flute).build(),
            trees: TreeWriter::new(Vec::new()),
            rows: Rows::new(brief.columns),
            spef: Vec::new(),
            summary: Summary::default(),
        }
    }

    /// Judges a router's tree, and writes it if it is valid.
    pub fn routed(&mut self, record: &NetRecord, routed: &Routed) -> Result<()> {
        let Routed { tree, flute_length, proof } = routed;
        let valid = self.judge(record, || tree.nodes(), *flute_length, *proof, String::new)?;
        if valid && self.brief.packers.trees.is_some() {
            self.trees.write(record, tree)?;
        }
        Ok(())
    }

    /// Judges a tree that was read from `file`.
    pub fn read(&mut self, record: &NetRecord, tree: &TreeRecord, file: &str) -> Result<()> {
        let place = || format!("{file}:{}: ", tree.line);
        self.judge(record, || tree.nodes(), None, None, place).map(drop)
    }

    fn judge<N: Iterator<Item = (Point, Option<usize>)>>(
        &mut self,
        record: &NetRecord,
        nodes: impl Fn() -> N,
        flute_length: Option<Length>,
        proof: Option<Proof>,
        place: impl FnOnce() -> String,
    ) -> Result<bool> {
        let Brief { check_budgets, blockages, spef, packers, .. } = self.brief;
        let flute_length = flute_length.unwrap_or_else(|| self.flute.flute_length(&record.net));
        let checks = Checks { budgets: *check_budgets, blockages: blockages.as_ref() };
        let verdict = Verdict::of(&mut self.evaluator, record, nodes(), flute_length, checks);
        self.summary.add(record, &verdict, place);
        self.summary.proved += u64::from(proof.is_some_and(|proof| proof.proved));
        if packers.report.is_some() {
            self.rows.add(record, &verdict, proof)?;
        }
        if let (Some(spef), None) = (spef, &verdict.fault) {
            spef.write_net(&mut self.spef, record, nodes()).map_err(|e| advise(&e, record))?;
        }
        Ok(verdict.fault.is_none())
    }

    /// Hands over the batch in hand, and begins the next.
    pub fn findings(&mut self) -> Result<Findings> {
        let trees = mem::replace(&mut self.trees, TreeWriter::new(Vec::new())).finish()?;
        let rows = mem::replace(&mut self.rows, Rows::new(self.brief.columns)).finish()?;
        let pack = |packer: &Option<Packer>, text| match packer {
            Some(packer) => packer.pack(text),
            None => Ok(Block::default()),
        };
        let packers = &self.brief.packers;
        let blocks = Files {
            trees: pack(&packers.trees, trees)?,
            report: pack(&packers.report, rows)?,
            spef: pack(&packers.spef, mem::take(&mut self.spef))?,
        };
        Ok(Findings { summary: mem::take(&mut self.summary), blocks })
    }
}

/// Adds the flags that supply what a net lacks for SPEF.
fn advise(error: &SpefError, record: &NetRecord) -> Error {
    let advice = match record.parameters.unit_resistance.and(record.parameters.unit_capacitance) {
        None => "; give --unit-resistance and --unit-capacitance",
        _ if record.pin_names.is_empty() => "; `fabo extract --names` keeps them in a net file",
        _ => "",
    };
    anyhow!("{error}{advice}")
}
