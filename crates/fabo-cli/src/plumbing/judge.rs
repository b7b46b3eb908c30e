//! Evaluates trees and formats what is written about them, on a worker's thread.

use std::mem;

use anyhow::Result;
use fabo::{Point, Proof, Tree};
use fabo_evaluator::Evaluator;
use fabo_study::summary::Summary;
use fabo_study::verdict::verdict;
use iccad15_io::{NetRecord, TreeRecord, TreeWriter};

use super::gzip::{Block, Packer};
use super::pipeline::Parcel;
use super::report::{Columns, Rows};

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
        let flute_length = fabo::flute_length(record.net.pins());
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
