use std::collections::HashMap;
use std::fmt::Display;
use std::io::Read;
use std::path::Path;

use fabo_text::internal::quote;
use rsmt_geom::Net;

use crate::budget_rows::{Limit, Row, read_rows};
use crate::sink_finder::SinkFinder;
use crate::table::unguarded;
use crate::{NetRecord, PinNames, ReadError, error};

/// Path budgets and weights for chosen nets and sinks, from a CSV table.
///
/// The columns are `net` (its name), `pin` (an index or a name, or blank for the whole net), `eps`
/// or `max_length`, and `weight`. What a sink's own row gives overrides what its net's row gives,
/// and a row serves every net of that name.
///
/// ```
/// use iccad15_io::Budgets;
/// use rsmt_geom::Net;
///
/// let table = "net,pin,eps,max_length\nclk,,0.5,\nclk,2,,210\n";
/// let mut budgets = Budgets::new("budgets.csv", table.as_bytes())?;
/// let mut net = Net::new([(0, 0), (100, 0), (0, 200)])?;
/// budgets.apply("clk", &mut net)?;
/// assert_eq!(net.budgets(), [0, 150, 210]);
/// budgets.check_all_used()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Budgets {
    file: String,
    nets: HashMap<String, Rows>,
}

#[derive(Clone, Debug, Default)]
struct Rows {
    rows: Vec<Row>,
    used: bool,
}

impl Budgets {
    /// Reads the table at `path`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let (name, file) = error::open(path.as_ref())?;
        Self::new(&name, file)
    }

    /// Reads the table in `input`. Errors call it `name`.
    pub fn new(name: &str, input: impl Read + Send) -> Result<Self, ReadError> {
        let mut nets = HashMap::<String, Rows>::new();
        read_rows(name, input, |net, row| {
            nets.entry(unguarded(net).into()).or_default().rows.push(row);
        })?;
        nets.values_mut().for_each(|net| net.rows.sort_by(|a, b| a.sinks.cmp(&b.sinks)));
        let groups = nets.values().flat_map(|net| net.rows.chunk_by(|a, b| a.sinks == b.sinks));
        let clashes = groups.filter_map(|rows| {
            let mut choice = Choice::default();
            rows.iter().find_map(|row| Some((row.line, choice.add(row).err()?)))
        });
        match clashes.min() {
            Some((line, cause)) => Err(ReadError::new(name, Some(line), cause)),
            None => Ok(Self { file: name.into(), nets }),
        }
    }

    /// Whether any row has an `eps` or a `max_length`.
    pub fn has_budgets(&self) -> bool {
        self.nets.values().flat_map(|net| &net.rows).any(|row| row.limit.is_some())
    }

    /// Whether any row has a `weight`.
    pub fn has_weights(&self) -> bool {
        self.nets.values().flat_map(|net| &net.rows).any(|row| row.weight.is_some())
    }

    /// Forgets the weights, for a use that has no need of delays.
    pub fn drop_weights(&mut self) {
        self.nets.values_mut().flat_map(|net| &mut net.rows).for_each(|row| row.weight = None);
    }

    /// Sets the budgets and the weights that the table has for this net, and leaves the others.
    ///
    /// A pin that the net lacks, a budget below a sink's Manhattan distance, or a weight in a net
    /// that has had no [electrical values](NetRecord::electrify), is an error.
    pub fn apply_to(&mut self, record: &mut NetRecord) -> Result<(), ReadError> {
        self.set(&record.name, &mut record.net, &record.pin_names, true)
    }

    /// As [`apply_to`](Self::apply_to), for a net whose pins have no names. It sets no weights.
    pub fn apply(&mut self, name: &str, net: &mut Net) -> Result<(), ReadError> {
        self.set(name, net, &PinNames::default(), false)
    }

    fn set(
        &mut self,
        name: &str,
        net: &mut Net,
        names: &PinNames,
        weighs: bool,
    ) -> Result<(), ReadError> {
        let Some(Rows { rows, used }) = self.nets.get_mut(unguarded(name)) else { return Ok(()) };
        *used = true;
        let refuse = |line: u64, cause: &dyn Display| {
            ReadError::new(&self.file, Some(line), format!("net {}: {cause}", quote(name)))
        };
        // The driver takes nothing, so its place holds the rows for the whole net.
        let mut choices = vec![Choice::default(); net.pins().len()];
        let finder = SinkFinder::new(names, choices.len());
        for row in &*rows {
            for pin in finder.find(&row.sinks).map_err(|cause| refuse(row.line, &cause))? {
                choices[pin].add(row).map_err(|cause| refuse(row.line, &cause))?;
            }
        }
        for (pin, choice) in choices.iter().enumerate().skip(1) {
            if let Some((limit, line)) = choice.limit.or(choices[0].limit) {
                let outcome = match limit {
                    Limit::Epsilon(epsilon) => net.set_pin_epsilon(pin, epsilon),
                    Limit::Length(length) => net.set_budget(pin, *length),
                };
                outcome.map_err(|cause| refuse(line, &cause))?;
            }
            if let Some((weight, line)) = choice.weight.or(choices[0].weight).filter(|_| weighs) {
                net.set_weight(pin, weight).map_err(|cause| refuse(line, &cause))?;
            }
        }
        Ok(())
    }

    /// Checks, once all nets have had their rows, that no row names another.
    pub fn check_all_used(&self) -> Result<(), ReadError> {
        let unused = self.nets.iter().filter(|(_, net)| !net.used);
        let rows = unused.flat_map(|(name, net)| net.rows.iter().map(move |row| (row.line, name)));
        let Some((line, name)) = rows.min() else { return Ok(()) };
        let cause = format!("unknown net {}: no net has this name", quote(name));
        Err(ReadError::new(&self.file, Some(line), cause))
    }
}

/// What the rows give one sink, and on which lines.
#[derive(Clone, Copy, Default)]
struct Choice<'a> {
    limit: Option<(&'a Limit, u64)>,
    weight: Option<(f64, u64)>,
}

impl<'a> Choice<'a> {
    fn add(&mut self, row: &'a Row) -> Result<(), String> {
        agree(&mut self.limit, row.limit.as_ref(), row.line, "budget")?;
        agree(&mut self.weight, row.weight, row.line, "weight")
    }
}

/// Fills `slot`, unless another line has put another value there.
fn agree<T: Copy + PartialEq>(
    slot: &mut Option<(T, u64)>,
    value: Option<T>,
    line: u64,
    what: &str,
) -> Result<(), String> {
    let Some(value) = value else { return Ok(()) };
    match *slot.get_or_insert((value, line)) {
        (first, _) if first == value => Ok(()),
        (_, line) => Err(format!("line {line} gives the same net and pin another {what}")),
    }
}
