//! A table of the lengths that other programs found: `id,pins,flute`, then `NAME@ε` columns.

use std::collections::HashMap;
use std::io::Read;

use anyhow::{Context, Result, bail};
use fabo::{Epsilon, Length};
use iccad15_io::NetRecord;
use iccad15_io::internal::Table;

pub struct Peers {
    /// The peers' FLUTE length of each net.
    flute: Vec<Length>,
    /// Each `NAME@ε` column that has a length for every net.
    columns: Vec<(String, Epsilon, Vec<Length>)>,
}

struct Row {
    pins: i64,
    flute: Length,
    lengths: Vec<Option<Length>>,
}

/// The length in a cell, if it holds one. A fraction is some other figure, such as a cost.
fn length(table: &Table<'_>, column: usize) -> Result<Option<Length>> {
    match table.whole(column) {
        Ok(length) => Ok(Some(length)),
        Err(_) if table.cell(column).is_empty() => Ok(None),
        Err(_) if table.real(column).is_ok_and(|value| value.fract() != 0.0) => Ok(None),
        Err(error) => Err(error.into()),
    }
}

impl Peers {
    /// Reads the rows of `nets`, which it finds by their ids.
    pub fn read(name: &str, bytes: impl Read + Send, nets: &[NetRecord]) -> Result<Self> {
        let keys = |header: &[String]| {
            let find = |key| header.iter().position(|title| title == key);
            Some([find("id")?, find("pins")?, find("flute")?])
        };
        let mut table = Table::new(name, bytes, "`id`, `pins` and `flute`", |h| keys(h).is_some())?;
        let [id, pins, flute] = keys(table.header()).expect("the header was chosen for its keys");
        let mut peers = Vec::new();
        for (column, title) in table.header().iter().enumerate() {
            if let Some((peer, epsilon)) = title.split_once('@') {
                let epsilon =
                    epsilon.parse().map_err(|e| table.error(format!("{title:?}: {e}")))?;
                peers.push((peer.to_owned(), epsilon, column));
            }
        }

        let mut by_id = HashMap::new();
        while table.advance()? {
            let lengths = peers.iter().map(|peer| length(&table, peer.2));
            let lengths = lengths.collect::<Result<_>>()?;
            let row = Row { pins: table.whole(pins)?, flute: table.whole(flute)?, lengths };
            if by_id.insert(table.whole(id)?, row).is_some() {
                bail!(table.error("an earlier row has the same id"));
            }
        }
        let row_of = |net: &NetRecord| {
            let (id, pins) = (net.id, net.net.pins().len() as i64);
            let row = by_id.get(&id).filter(|row| row.pins == pins);
            row.with_context(|| format!("{name}: there is no row for net {id} of {pins} pins"))
        };
        let rows: Vec<&Row> = nets.iter().map(row_of).collect::<Result<_>>()?;
        let complete = peers.into_iter().enumerate().filter_map(|(place, (peer, epsilon, _))| {
            Some((peer, epsilon, rows.iter().map(|row| row.lengths[place]).collect::<Option<_>>()?))
        });
        Ok(Self { flute: rows.iter().map(|row| row.flute).collect(), columns: complete.collect() })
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
