//! A stage's nets, and the measuring of trees for them. Every figure comes from here.

use anyhow::{Context, Result};
use fabo::{Epsilon, Length, Net, Options};
use fabo_evaluator::Evaluator;
use iccad15_io::{NetReader, NetRecord, NetWriter, ReadError, TreeReader, TreeWriter};

/// Why a tree file has no measure.
#[derive(Debug, thiserror::Error)]
pub enum Flaw {
    /// It does not hold one tree for each net.
    #[error("{0}")]
    NoTrees(String),
    #[error("{0}")]
    InvalidTree(String),
}

impl From<ReadError> for Flaw {
    fn from(error: ReadError) -> Self {
        Self::NoTrees(error.to_string())
    }
}

pub struct Nets(Vec<NetRecord>);

impl Nets {
    /// Reads any net file, and drops its electrical figures: candidates get one simple format.
    pub fn parse(name: &str, bytes: &[u8]) -> Result<Self> {
        let bare = |record: NetRecord| NetRecord::new(record.id, record.name, record.net);
        Ok(Self(NetReader::new(name, bytes)?.map(|r| r.map(bare)).collect::<Result<_, _>>()?))
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn pins(&self) -> u64 {
        self.0.iter().map(|record| record.net.pins().len() as u64).sum()
    }

    pub fn set_epsilon(&mut self, eps: &Epsilon) {
        self.0.iter_mut().for_each(|record| record.net.set_epsilon(eps));
    }

    pub fn net_file(&self) -> Result<Vec<u8>> {
        let mut writer = NetWriter::new(Vec::new());
        self.0.iter().try_for_each(|record| writer.write(record))?;
        Ok(writer.finish()?)
    }

    /// The trees that one of our own routers makes.
    pub fn tree_file(&self, options: &Options) -> Result<Vec<u8>> {
        let nets: Vec<Net> = self.0.iter().map(|record| record.net.clone()).collect();
        let mut writer = TreeWriter::new(Vec::new());
        for (record, tree) in self.0.iter().zip(fabo::route_batch(&nets, options)) {
            writer.write(record, &tree).with_context(|| format!("net {}", record.name))?;
        }
        Ok(writer.finish()?)
    }

    /// The wirelength of each tree in a tree file, if all are valid and keep their budgets.
    pub fn measure(&self, name: &str, trees: &[u8]) -> Result<Vec<Length>, Flaw> {
        // The reader would unpack gzip, and no size limit would hold for what comes out.
        if str::from_utf8(trees).is_err() {
            return Err(Flaw::NoTrees(format!("{name} is not plain text")));
        }
        let (mut reader, mut evaluator) = (TreeReader::new(name, trees)?, Evaluator::new());
        let mut lengths = Vec::new();
        for record in &self.0 {
            let tree = reader.next_for(record)?;
            let evaluation = evaluator.evaluate(&record.net, tree.nodes()).map_err(|fault| {
                Flaw::InvalidTree(format!("{name}:{}: net {}: {fault}", tree.line, record.name))
            })?;
            lengths.push(evaluation.wirelength());
        }
        reader.finish()?;
        Ok(lengths)
    }
}
