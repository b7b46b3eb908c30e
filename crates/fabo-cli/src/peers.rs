//! A table of the lengths that other programs found: `id,pins,flute`, then `NAME@ε` columns.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use anyhow::{Context, Result, ensure};
use csv::StringRecord;
use fabo::{Epsilon, Length};
use flate2::bufread::MultiGzDecoder;
use iccad15_io::NetRecord;

use crate::console::Progress;
use crate::input::open_bytes;

pub struct Peers {
    /// The peers' FLUTE length of each net.
    flute: Vec<Length>,
    /// Each `NAME@ε` column that has a length for every net.
    columns: Vec<(String, Epsilon, Vec<Length>)>,
}

impl Peers {
    /// Reads the rows of `nets`, which it finds by their ids.
    pub fn read(path: &Path, nets: &[NetRecord]) -> Result<Self> {
        let (name, bytes) = open_bytes(path, &Progress::hidden())?;
        Self::parse(bytes, nets).context(name)
    }

    fn parse(bytes: impl Read, nets: &[NetRecord]) -> Result<Self> {
        let mut bytes = BufReader::new(bytes);
        let gzip = bytes.fill_buf()?.starts_with(b"\x1f\x8b");
        let text: Box<dyn Read> =
            if gzip { Box::new(MultiGzDecoder::new(bytes)) } else { Box::new(bytes) };
        let mut reader = csv::ReaderBuilder::new().trim(csv::Trim::All).from_reader(text);
        let header = reader.headers()?.clone();
        let find = |name: &str| {
            let column = header.iter().position(|cell| cell.eq_ignore_ascii_case(name));
            column.with_context(|| {
                format!("there is no column `{name}` among commas in the first line")
            })
        };
        let (id, pins, flute) = (find("id")?, find("pins")?, find("flute")?);

        let mut by_id = HashMap::new();
        for row in reader.records() {
            let row = row?;
            let id = number(&row, id)?;
            ensure!(by_id.insert(id, row).is_none(), "the id {id} has two rows");
        }
        let row_of = |net: &NetRecord| {
            let row = by_id.get(&net.id).with_context(|| format!("net {} has no row", net.id))?;
            let same = number(row, pins)? == net.net.pins().len() as i64;
            ensure!(same, "net {} has another pin count: the table is for other nets", net.id);
            Ok(row)
        };
        let rows: Vec<&StringRecord> = nets.iter().map(row_of).collect::<Result<_>>()?;
        let lengths = |column| rows.iter().map(|row| number(row, column)).collect::<Result<_>>();

        let mut columns = Vec::new();
        for (column, title) in header.iter().enumerate() {
            if let Some((name, epsilon)) = title.split_once('@')
                && rows.iter().all(|row| !row[column].is_empty())
            {
                let epsilon = epsilon.parse().with_context(|| format!("column `{title}`"))?;
                columns.push((name.to_owned(), epsilon, lengths(column)?));
            }
        }
        Ok(Self { flute: lengths(flute)?, columns })
    }

    /// The mean β of trees with these edge lengths, as the peers count it.
    pub fn beta(&self, lengths: &[Length]) -> f64 {
        let beta = |(&length, &flute): (&Length, &Length)| match flute {
            0 => 1.0,
            _ => length as f64 / flute as f64,
        };
        lengths.iter().zip(&self.flute).map(beta).sum::<f64>() / self.flute.len() as f64
    }

    /// Each peer that has figures at `epsilon`, with its mean β.
    pub fn at(&self, epsilon: &Epsilon) -> Vec<(&str, f64)> {
        let columns = self.columns.iter().filter(|column| column.1 == *epsilon);
        columns.map(|(name, _, lengths)| (name.as_str(), self.beta(lengths))).collect()
    }

    /// How much of the way from the peer `fabo` to the peer `best` a mean β has come.
    pub fn gap_closed(&self, epsilon: &Epsilon, beta: f64) -> Option<f64> {
        let peers: HashMap<&str, f64> = self.at(epsilon).into_iter().collect();
        let (fabo, best) = (peers.get("fabo")?, peers.get("best")?);
        (fabo > best).then(|| (fabo - beta) / (fabo - best))
    }
}

fn number(row: &StringRecord, column: usize) -> Result<i64> {
    let (cell, line) = (&row[column], row.position().map_or(0, csv::Position::line));
    cell.parse().with_context(|| format!("line {line}: {cell:?} is not a whole number"))
}
