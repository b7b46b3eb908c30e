use std::io::Read;
use std::path::Path;

use fabo_text::internal::quote;
use rsmt_geom::{Point, Tree, TreeError};

use crate::fields::{Fields, LastCapacitance, opens_with};
use crate::header::Header;
use crate::lines::Lines;
use crate::{NetRecord, ReadError, error};

/// A tree as its file has it: well formed, but not yet known to be a tree.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TreeRecord {
    /// Its net's id.
    pub id: i64,
    /// Its net's name.
    pub name: String,
    /// How many of the nodes are pins.
    pub pins: usize,
    /// The line of its header.
    pub line: u64,
    nodes: Vec<(Point, i32)>,
}

impl TreeRecord {
    /// Each node's place and parent, for an evaluator or for [`Tree::from_nodes`].
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = (Point, Option<usize>)> + '_ {
        self.nodes.iter().map(|&(point, parent)| (point, usize::try_from(parent).ok()))
    }
}

/// Reads trees one at a time, plain, gzip or bzip2.
///
/// A file with no trees is an error. Nothing follows an error.
#[derive(Debug)]
pub struct TreeReader<'a> {
    lines: Lines<'a>,
    capacitance: LastCapacitance,
    count: u64,
    failed: bool,
}

impl TreeReader<'static> {
    /// Reads the file at `path`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let (name, file) = error::open(path.as_ref())?;
        Self::new(&name, file)
    }
}

impl<'a> TreeReader<'a> {
    /// Reads `input`, which needs no buffering. Errors call it `name`.
    pub fn new(name: &str, input: impl Read + Send + 'a) -> Result<Self, ReadError> {
        Ok(Self {
            lines: Lines::new(name, input)?,
            capacitance: LastCapacitance::default(),
            count: 0,
            failed: false,
        })
    }

    /// Reads the next tree, which must have the id, the name and the pin count of `net`.
    pub fn next_for(&mut self, net: &NetRecord) -> Result<TreeRecord, ReadError> {
        let pins = net.net.pins().len();
        let wanted = || describe(net.id, &net.name, pins);
        let Some(tree) = self.next().transpose()? else {
            let cause = format!("the file is cut short: it has no tree for {}", wanted());
            return Err(self.lines.error(cause));
        };
        if (tree.id, &tree.name, tree.pins) != (net.id, &net.name, pins) {
            let found = describe(tree.id, &tree.name, tree.pins);
            let cause =
                format!("this tree is for another net: expected {}, found {found}", wanted());
            return Err(self.lines.error_at(tree.line, cause));
        }
        Ok(tree)
    }

    /// Checks, once every net has had its tree, that no tree is left.
    pub fn finish(&mut self) -> Result<(), ReadError> {
        let Some(tree) = self.next().transpose()? else { return Ok(()) };
        let found = describe(tree.id, &tree.name, tree.pins);
        let cause = format!("there are more trees than nets: this one is for {found}");
        Err(self.lines.error_at(tree.line, cause))
    }

    fn read(&mut self) -> Result<Option<TreeRecord>, ReadError> {
        let lines = &mut self.lines;
        if !lines.advance_to_statement()? {
            return if self.count == 0 {
                Err(lines.error("the file has no trees"))
            } else {
                Ok(None)
            };
        }
        let header = Header::parse(lines.line(), "Tree").map_err(|cause| lines.error(cause))?;
        let line = lines.number();
        let mut nodes = Vec::with_capacity(2 * header.pins.min(1024));
        let mut last_in_file = true;
        while lines.advance_to_statement()? {
            if opens_with(lines.line(), "Tree") {
                lines.put_back();
                last_in_file = false;
                break;
            }
            if nodes.len() == Tree::MAX_NODES {
                return Err(lines.error(TreeError::TooManyNodes.to_string()));
            }
            nodes.push(
                parse_node(lines.line(), nodes.len(), &mut self.capacitance)
                    .map_err(|cause| lines.error(cause))?,
            );
        }
        let (pins, count) = (header.pins, nodes.len());
        // Nothing counts the Steiner points, so only their children show that some were cut off.
        // A parent far beyond the end is plain damage, which is the evaluator's to report.
        let lost = |&(_, parent): &(Point, i32)| {
            usize::try_from(parent).is_ok_and(|parent| (count..count + 2 * pins).contains(&parent))
        };
        if last_in_file && (count < pins || nodes.iter().any(lost)) {
            let cause = format!("the file is cut short: tree {header} lacks its node {count}");
            return Err(lines.error(cause));
        }
        if count < pins {
            let cause = format!("tree {header} declares {pins} pins, but has only {count} nodes");
            return Err(lines.error_at(line, cause));
        }
        self.count += 1;
        Ok(Some(TreeRecord { id: header.id, name: header.name, pins, line, nodes }))
    }
}

fn describe(id: i64, name: &str, pins: usize) -> String {
    format!("net {id} {} of {pins} pins", quote(name))
}

#[inline]
fn parse_node(
    line: &str,
    index: usize,
    last: &mut LastCapacitance,
) -> Result<(Point, i32), String> {
    let mut fields = Fields::new(line);
    fields.index(index)?;
    let (point, parent) = (fields.point()?, fields.whole_32("the parent")?);
    if parent < -1 {
        return Err(format!("the parent {parent} is no node: the root's parent is -1"));
    }
    // The net file's capacitances are the ones that count.
    fields.capacitance(last)?;
    fields.end("<index> <x> <y> <parent> [cap]")?;
    Ok((point, parent))
}

impl Iterator for TreeReader<'_> {
    type Item = Result<TreeRecord, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        self.read().inspect_err(|_| self.failed = true).transpose()
    }
}
