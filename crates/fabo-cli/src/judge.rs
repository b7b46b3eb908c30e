//! Evaluates trees and formats what is written about them, on a worker's thread.

use std::mem;

use anyhow::Result;
use fabo::{Length, Point, Proof, Tree};
use fabo_evaluator::{DelayModel, Evaluator, Fault};
use flute_rs::Flute;
use iccad15_io::{NetRecord, Parameters, TreeRecord, TreeWriter};

use crate::gzip::{Block, Packer};
use crate::pipeline::Parcel;
use crate::report::{Columns, Rows};
use crate::summary::Summary;

/// The measures of a tree whose structure and pins are sound.
#[derive(Clone, Copy)]
pub struct Measures {
    pub wirelength: Length,
    pub edge_length: Length,
    pub alpha: f64,
    pub beta: f64,
    pub gamma: Option<f64>,
}

pub struct Verdict {
    pub flute_length: Length,
    pub measures: Option<Measures>,
    pub fault: Option<Fault>,
}

/// The delay model, if `parameters` has all of it.
pub fn delay_model(parameters: &Parameters) -> Option<DelayModel> {
    let Parameters { unit_resistance, unit_capacitance, driver_resistance, .. } = *parameters;
    Some(DelayModel::new(unit_resistance?, unit_capacitance?, driver_resistance?))
}

/// Evaluates a tree against `flute_length`.
pub fn verdict(
    evaluator: &mut Evaluator,
    record: &NetRecord,
    nodes: impl Iterator<Item = (Point, Option<usize>)>,
    flute_length: Length,
    check_budgets: bool,
) -> Verdict {
    let mut tree = match evaluator.measure(&record.net, nodes) {
        Ok(tree) => tree,
        Err(fault) => return Verdict { flute_length, measures: None, fault: Some(fault) },
    };
    let model = delay_model(&record.parameters);
    let measures = Measures {
        wirelength: tree.wirelength(),
        edge_length: tree.edge_length(),
        alpha: tree.alpha(),
        beta: tree.beta(flute_length),
        gamma: model.map(|model| tree.gamma(&model, &record.capacitances, flute_length)),
    };
    let fault = if check_budgets { tree.over_budget().next() } else { None };
    Verdict { flute_length, measures: Some(measures), fault }
}

/// What a run checks and writes. All its judges share it.
pub struct Brief {
    pub check_budgets: bool,
    pub columns: Columns,
    pub trees: Option<Packer>,
    pub report: Option<Packer>,
}

/// What comes of one batch of nets.
pub struct Findings {
    pub summary: Summary,
    pub trees: Block,
    pub report: Block,
}

impl Parcel for Findings {
    fn buffers(&mut self) -> Vec<&mut Vec<u8>> {
        vec![&mut self.trees.bytes, &mut self.report.bytes]
    }
}

pub struct Judge<'a> {
    brief: &'a Brief,
    evaluator: Evaluator,
    flute: Flute,
    trees: TreeWriter<Vec<u8>>,
    rows: Rows,
    /// Of the batch in hand.
    pub summary: Summary,
}

impl<'a> Judge<'a> {
    pub fn new(brief: &'a Brief) -> Self {
        Self {
            brief,
            evaluator: Evaluator::new(),
            flute: Flute::new(),
            trees: TreeWriter::new(Vec::new()),
            rows: Rows::new(brief.columns),
            summary: Summary::default(),
        }
    }

    /// Judges a router's tree, and writes it if it is valid.
    pub fn routed(&mut self, record: &NetRecord, tree: &Tree, proof: Option<Proof>) -> Result<()> {
        let valid = self.judge(record, tree.nodes(), proof, String::new)?;
        if valid && self.brief.trees.is_some() {
            self.trees.write(record, tree)?;
        }
        Ok(())
    }

    /// Judges a tree that was read from `file`.
    pub fn read(&mut self, record: &NetRecord, tree: &TreeRecord, file: &str) -> Result<()> {
        self.judge(record, tree.nodes(), None, || format!("{file}:{}: ", tree.line)).map(drop)
    }

    fn judge(
        &mut self,
        record: &NetRecord,
        nodes: impl Iterator<Item = (Point, Option<usize>)>,
        proof: Option<Proof>,
        place: impl FnOnce() -> String,
    ) -> Result<bool> {
        let flute_length = self.flute.length(record.net.pins());
        let verdict =
            verdict(&mut self.evaluator, record, nodes, flute_length, self.brief.check_budgets);
        self.summary.add(record, &verdict, place);
        self.summary.proved += u64::from(proof.is_some_and(|proof| proof.proved));
        if self.brief.report.is_some() {
            self.rows.add(record, &verdict, proof)?;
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
        Ok(Findings {
            summary: mem::take(&mut self.summary),
            trees: pack(&self.brief.trees, trees)?,
            report: pack(&self.brief.report, rows)?,
        })
    }
}
