//! Nets and their trees, in a temporary file once they outgrow a little memory.

use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};

use anyhow::{Context, Result};
use fabo::{Length, Net, Tree};
use iccad15_io::NetRecord;
use serde::{Deserialize, Serialize};
use tempfile::SpooledTempFile;

use crate::plumbing::judge::Routed;

const MAX_BYTES_IN_MEMORY: usize = 16 << 20;
const FAILURE: &str = "cannot use the temporary folder, where fabo-fast keeps the nets; set TMPDIR";

/// A net with its tree, whose first nodes are the pins.
#[derive(Serialize, Deserialize)]
struct Entry<'a> {
    id: i64,
    name: &'a str,
    pin_names: Vec<&'a str>,
    budgets: Vec<Length>,
    capacitances: Vec<f64>,
    delay: [Option<f64>; 3],
    flute_length: Option<Length>,
    nodes: Vec<([i32; 2], Option<usize>)>,
}

/// Encoded entries, which any thread can prepare.
#[derive(Default)]
pub struct Entries {
    pub bytes: Vec<u8>,
    lengths: Vec<u32>,
}

impl Entries {
    pub fn push(
        &mut self,
        record: &NetRecord,
        tree: &Tree,
        flute_length: Option<Length>,
    ) -> Result<()> {
        let NetRecord { parameters: given, .. } = record;
        let entry = Entry {
            id: record.id,
            name: &record.name,
            pin_names: record.pin_names.iter().collect(),
            budgets: record.net.budgets().to_vec(),
            capacitances: record.capacitances.clone(),
            delay: [given.unit_resistance, given.unit_capacitance, given.driver_resistance],
            flute_length,
            nodes: tree.nodes().map(|(point, parent)| ([point.x, point.y], parent)).collect(),
        };
        let start = self.bytes.len();
        postcard::to_io(&entry, &mut self.bytes)?;
        self.lengths.push((self.bytes.len() - start).try_into()?);
        Ok(())
    }
}

fn decode(bytes: &[u8]) -> Result<(NetRecord, Routed)> {
    let Entry { id, name, pin_names, budgets, capacitances, delay, flute_length, nodes } =
        postcard::from_bytes(bytes)?;
    let mut net = Net::new(nodes.iter().take(budgets.len()).map(|&(point, _)| point))?;
    budgets.iter().enumerate().try_for_each(|(pin, &budget)| net.set_budget(pin, budget))?;
    let mut record = NetRecord::new(id, name, net);
    (record.pin_names, record.capacitances) = (pin_names.into_iter().collect(), capacitances);
    let given = &mut record.parameters;
    [given.unit_resistance, given.unit_capacitance, given.driver_resistance] = delay;
    Ok((
        record,
        Routed { tree: Tree::from_nodes(budgets.len(), nodes)?, flute_length, proof: None },
    ))
}

pub struct Spool {
    file: BufReader<SpooledTempFile>,
    /// Where the next read would begin.
    position: u64,
    /// Where each net's latest entry begins, and its length.
    starts: Vec<u64>,
    lengths: Vec<u32>,
    buffer: Vec<u8>,
}

impl Spool {
    pub fn new() -> Self {
        let file = BufReader::new(SpooledTempFile::new(MAX_BYTES_IN_MEMORY));
        Self { file, position: 0, starts: Vec::new(), lengths: Vec::new(), buffer: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.starts.len()
    }

    pub fn append(&mut self, entries: &Entries) -> Result<()> {
        let mut start = self.write(&entries.bytes).context(FAILURE)?;
        for &length in &entries.lengths {
            self.starts.push(start);
            self.lengths.push(length);
            start += u64::from(length);
        }
        Ok(())
    }

    pub fn replace(&mut self, number: usize, record: &NetRecord, routed: &Routed) -> Result<()> {
        let mut entry = Entries::default();
        entry.push(record, &routed.tree, routed.flute_length)?;
        self.starts[number] = self.write(&entry.bytes).context(FAILURE)?;
        self.lengths[number] = entry.lengths[0];
        Ok(())
    }

    pub fn get(&mut self, number: usize) -> Result<(NetRecord, Routed)> {
        let (start, length) = (self.starts[number], self.lengths[number]);
        self.buffer.resize(length as usize, 0);
        // A relative seek keeps what has been buffered.
        self.file.seek_relative(start as i64 - self.position as i64).context(FAILURE)?;
        self.file.read_exact(&mut self.buffer).context(FAILURE)?;
        self.position = start + u64::from(length);
        decode(&self.buffer)
    }

    pub fn into_entries(mut self) -> impl Iterator<Item = Result<(NetRecord, Routed)>> {
        (0..self.len()).map(move |number| self.get(number))
    }

    /// Writes at the end, and returns where that was.
    fn write(&mut self, bytes: &[u8]) -> io::Result<u64> {
        let start = self.file.seek(SeekFrom::End(0))?;
        self.file.get_mut().write_all(bytes)?;
        self.position = start + bytes.len() as u64;
        Ok(start)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn entries_come_back_from_disk_with_their_latest_trees() {
        let entry = |id: i64, corner: i32| {
            let net =
                Net::new([(0, 0), (id as i32, -7)]).unwrap().with_epsilon(&Default::default());
            let mut record = NetRecord::new(id, "n".repeat(MAX_BYTES_IN_MEMORY / 3), net);
            (record.capacitances, record.parameters.driver_resistance) =
                (vec![0.0, 1e-15], Some(2.5));
            record.pin_names = ["u1/Y", ""].into_iter().collect();
            let nodes = [((0, 0), None), ((id as i32, -7), Some(2)), ((0, corner), Some(0))];
            let tree = Tree::from_nodes(2, nodes).unwrap();
            (record, Routed { tree, flute_length: Some(id + 7), proof: None })
        };
        let (mut spool, mut expected) = (Spool::new(), [0, 1, 2, 3].map(|id| entry(id, -7)));
        for pair in expected.chunks(2) {
            let mut entries = Entries::default();
            for (record, routed) in pair {
                entries.push(record, &routed.tree, routed.flute_length).unwrap();
            }
            spool.append(&entries).unwrap();
        }
        assert!(spool.file.get_ref().is_rolled() && spool.get(2).unwrap() == expected[2]);
        expected[1] = entry(1, 1 << 20);
        spool.replace(1, &expected[1].0, &expected[1].1).unwrap();
        assert!(spool.into_entries().map(Result::unwrap).eq(expected));
    }
}
