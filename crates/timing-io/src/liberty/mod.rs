//! Pins' capacitances and drivers' resistances, from Liberty files.

mod cell;
mod lexer;
mod syntax;
mod table;

use std::collections::BTreeSet;
use std::fmt;
use std::io::Read;
use std::path::Path;

use fabo_text::internal::quote;
use foldhash::HashMap;
use iccad15_io::internal::open;
use iccad15_io::{NetRecord, ReadError};
use lefdef_io::SignalNet;

use self::cell::{Cell, DIRECTIONS, Pin, capacitance};
use self::syntax::Parser;
use self::table::{Axes, Templates};
use crate::TimeUnit;
use crate::names::{Notation, first_few};

type Result<T> = std::result::Result<T, ReadError>;

/// The cells of any number of Liberty files.
///
/// Files are streamed, and a few numbers are kept for each pin. A driver's resistance is the slope
/// of its delay over its load, at the middle of its tables and as the mean of them all.
#[derive(Clone, Debug, Default)]
pub struct Liberty {
    cells: HashMap<String, (Cell, Units)>,
}

/// What a library says for all its cells.
#[derive(Clone, Copy, Debug)]
struct Units {
    seconds: f64,
    farads: f64,
    /// For each of the [`DIRECTIONS`].
    default_capacitances: [Option<f64>; 3],
}

/// A pin of a design, as its library describes it.
pub(crate) struct Found<'a> {
    pub cell: &'a Cell,
    pub pin: &'a Pin,
    /// Its plain name in the cell.
    pub name: String,
    units: Units,
}

impl Found<'_> {
    fn farads(&self) -> Option<f64> {
        let default = || self.units.default_capacitances[self.pin.direction?];
        let capacitance = self.pin.capacitance.or(self.pin.edge_capacitance.get()).or_else(default);
        Some(capacitance? * self.units.farads)
    }

    fn ohms(&self) -> Option<f64> {
        Some(self.pin.delay_per_load.get()? * self.units.seconds / self.units.farads)
    }
}

impl Liberty {
    /// No cells yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// [Reads](Self::read) the file at `path`.
    pub fn open(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let (name, file) = open(path.as_ref())?;
        self.read(&name, file)
    }

    /// Adds the cells of a file, which may be compressed. Errors call it `name`. Of two cells with
    /// one name, the first stays.
    pub fn read(&mut self, name: &str, input: impl Read + Send) -> Result<()> {
        let mut parser = Parser::new(name, input)?;
        let mut is_empty = true;
        parser.file(|parser| {
            if parser.name() != "library" || !parser.opens_group() {
                let found = quote(parser.name());
                return Err(parser.error(format!("expected `library (…) {{`, found {found}")));
            }
            is_empty = false;
            self.read_library(parser)
        })?;
        if is_empty { Err(parser.error("there is no `library` in the file")) } else { Ok(()) }
    }

    fn read_library(&mut self, parser: &mut Parser) -> Result<()> {
        let line = parser.line();
        // Liberty's default unit of time is the nanosecond. It has none for capacitance.
        let (mut seconds, mut farads, mut default_capacitances) = (1e-9, None, [None; 3]);
        let (mut templates, mut cells) = (Templates::default(), Vec::new());
        parser.group(|parser| {
            match parser.name() {
                "time_unit" => seconds = unit(parser, "1ns", time_unit)?,
                "capacitive_load_unit" => farads = Some(unit(parser, "1, pf", load_unit)?),
                "lu_table_template" => {
                    let (name, mut axes) = (parser.value().into(), Axes::default());
                    axes.read(parser)?;
                    templates.insert(name, axes);
                }
                "cell" => {
                    let name = Notation::default().plain(parser.value());
                    cells.push((name, Cell::read(parser, &templates)?));
                }
                "include_file" => {
                    return Err(parser.error("`include_file` is not followed: put its text here"));
                }
                name => {
                    let of = name.strip_prefix("default_").and_then(|n| n.strip_suffix("_pin_cap"));
                    if let Some(direction) = DIRECTIONS.iter().position(|&d| Some(d) == of) {
                        default_capacitances[direction] = Some(capacitance(parser)?);
                    }
                }
            }
            Ok(())
        })?;
        for (name, cell) in cells {
            let cause = "the library has no `capacitive_load_unit`, such as `(1, pf)`";
            let farads = farads.ok_or_else(|| parser.error_at(line, cause))?;
            self.cells
                .entry(name)
                .or_insert((cell, Units { seconds, farads, default_capacitances }));
        }
        Ok(())
    }

    /// Sets the capacitances and the driver's resistance in `record`, which was made from `signal`.
    ///
    /// Ports keep the values that they have. So does a pin about which the libraries are silent,
    /// and it is noted in `missing`.
    pub fn annotate(&self, signal: &SignalNet, record: &mut NetRecord, missing: &mut Missing) {
        record.capacitances.resize(signal.pins().len(), 0.0);
        for (number, pin) in signal.pins().enumerate() {
            let Some(cell) = pin.cell else { continue };
            let found = self.find(pin);
            let farads = found.as_ref().and_then(Found::farads);
            record.capacitances[number] = farads.unwrap_or(record.capacitances[number]);
            let is_known = if number == 0 {
                let ohms = found.as_ref().and_then(Found::ohms);
                record.parameters.driver_resistance = ohms.or(record.parameters.driver_resistance);
                // A tie cell has no delay, since it never switches.
                ohms.is_some() || found.is_some_and(|found| !found.pin.has_timing)
            } else {
                farads.is_some()
            };
            if !is_known {
                missing.pins += 1;
                match self.cell(cell) {
                    Some(_) => missing.names.insert(format!("{cell}/{}", pin.name)),
                    None => missing.names.insert(cell.into()),
                };
            }
        }
    }

    fn cell(&self, name: &str) -> Option<&(Cell, Units)> {
        self.cells.get(name).or_else(|| self.cells.get(&Notation::default().plain(name)))
    }

    pub(crate) fn find(&self, pin: lefdef_io::Pin) -> Option<Found<'_>> {
        let (cell, units) = self.cell(pin.cell?)?;
        let name = cell::plain_name(pin.name);
        Some(Found { cell, pin: cell.pin(&name)?, name, units: *units })
    }
}

/// A unit such as `10ps`, in the base unit that `scale` knows the names of.
fn unit(parser: &Parser, example: &str, scale: fn(&str) -> Option<f64>) -> Result<f64> {
    let text: String = parser.values().collect();
    let number = text.trim_end_matches(char::is_alphabetic);
    let count = number.parse::<f64>().ok().filter(|count| (1e-9..=1e9).contains(count));
    let unit = count.zip(scale(&text[number.len()..].to_lowercase()));
    unit.map(|(count, scale)| count * scale).ok_or_else(|| {
        parser
            .error(format!("expected a unit such as `{example}`, found {}", quote(parser.value())))
    })
}

fn time_unit(name: &str) -> Option<f64> {
    Some(name.parse::<TimeUnit>().ok()?.picoseconds() / TimeUnit::S.picoseconds())
}

fn load_unit(name: &str) -> Option<f64> {
    [("ff", 1e-15), ("pf", 1e-12), ("nf", 1e-9)]
        .into_iter()
        .find(|unit| unit.0 == name)
        .map(|unit| unit.1)
}

/// The cells and pins that a design uses and the libraries lack. It prints as a warning.
#[derive(Clone, Debug, Default)]
pub struct Missing {
    pins: u64,
    names: BTreeSet<String>,
}

impl Missing {
    /// Whether the libraries had everything.
    pub fn is_empty(&self) -> bool {
        self.pins == 0
    }
}

impl fmt::Display for Missing {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (count, names) = (self.names.len(), first_few(self.names.iter().map(String::as_str)));
        write!(
            f,
            "no library has values for {count} of the design's cells or their pins ({names}): \
             the defaults stand for {} of its pins",
            self.pins
        )
    }
}
