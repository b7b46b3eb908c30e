use std::io::Read;
use std::path::Path;

use rsmt_geom::{Net, Point};

use crate::fields::{Fields, LastCapacitance, missing, opens_with};
use crate::header::Header;
use crate::lines::Lines;
use crate::openroad::OpenRoad;
use crate::{Parameters, ReadError, error};

/// A net with all that its file says about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NetRecord {
    /// Its id, which need not be unique. OpenROAD's nets are numbered from 0.
    pub id: i64,
    /// Its name: one word, which need not be unique.
    pub name: String,
    /// Its pins, the driver first. A reader sets no budgets.
    pub net: Net,
    /// Each pin's capacitance in farads, or nothing if the file gives none.
    pub capacitances: Vec<f64>,
    /// The last `PARAMETERS` block before it.
    pub parameters: Parameters,
}

impl NetRecord {
    /// A record with no capacitances and no parameters.
    pub fn new(id: i64, name: impl Into<String>, net: Net) -> Self {
        let (name, parameters) = (name.into(), Parameters::default());
        Self { id, name, net, capacitances: Vec::new(), parameters }
    }
}

/// Reads nets one at a time, in the ICCAD15 layout or OpenROAD's, plain, gzip or bzip2.
///
/// A file with no nets is an error. Nothing follows an error.
#[derive(Debug)]
pub struct NetReader<'a> {
    lines: Lines<'a>,
    parameters: Parameters,
    /// Known from the first header on.
    layout: Option<Layout>,
    pins: Vec<Point>,
    capacitance: LastCapacitance,
    failed: bool,
}

#[derive(Debug)]
enum Layout {
    Iccad15,
    OpenRoad(OpenRoad),
}

impl NetReader<'static> {
    /// Reads the file at `path`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let (name, file) = error::open(path.as_ref())?;
        Self::new(&name, file)
    }
}

impl<'a> NetReader<'a> {
    /// Reads `input`, which needs no buffering. Errors call it `name`.
    pub fn new(name: &str, input: impl Read + Send + 'a) -> Result<Self, ReadError> {
        let (lines, parameters) = (Lines::new(name, input)?, Parameters::default());
        Ok(Self {
            lines,
            parameters,
            layout: None,
            pins: Vec::new(),
            capacitance: LastCapacitance::default(),
            failed: false,
        })
    }

    fn read(&mut self) -> Result<Option<NetRecord>, ReadError> {
        if !self.advance_to_header()? {
            return match self.layout {
                Some(_) => Ok(None),
                None => Err(self.lines.error("the file has no nets")),
            };
        }
        let recognise =
            || OpenRoad::of(self.lines.line()).map_or(Layout::Iccad15, Layout::OpenRoad);
        self.pins.clear();
        let mut record = match self.layout.get_or_insert_with(recognise) {
            Layout::Iccad15 => self.read_iccad15()?,
            Layout::OpenRoad(layout) => layout.read(&mut self.lines, &mut self.pins)?,
        };
        record.parameters = self.parameters;
        Ok(Some(record))
    }

    fn advance_to_header(&mut self) -> Result<bool, ReadError> {
        while self.lines.advance_to_statement()? {
            if opens_with(self.lines.line(), "PARAMETERS") {
                self.parameters = Parameters::read(&mut self.lines)?;
            } else if !opens_with(self.lines.line(), "NETS") {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn read_iccad15(&mut self) -> Result<NetRecord, ReadError> {
        let Self { lines, pins, capacitance, .. } = self;
        let header = Header::parse(lines.line(), "Net").map_err(|cause| lines.error(cause))?;
        let header_line = lines.number();
        let disagreement = |lines: &Lines<'_>, found: String| {
            let pins = header.pins;
            lines.error(format!("net {header} on line {header_line} declares {pins} pins, {found}"))
        };
        // The count is only a claim so far, and must not decide how much is allocated.
        let room = if header.has_capacitances { header.pins.min(1024) } else { 0 };
        let mut capacitances = Vec::with_capacity(room);
        for index in 0..header.pins {
            if !lines.advance_to_statement()? {
                return Err(disagreement(
                    lines,
                    format!("but the file is cut short after {index}"),
                ));
            }
            let capacitances =
                header.has_capacitances.then_some((&mut capacitances, &mut *capacitance));
            match parse_pin(lines.line(), index, capacitances) {
                Ok(pin) => pins.push(pin),
                Err(_) if opens_with(lines.line(), "Net") => {
                    return Err(disagreement(
                        lines,
                        format!("but the next net begins after {index}"),
                    ));
                }
                Err(cause) => return Err(lines.error(cause)),
            }
        }
        if lines.advance_to_statement()? {
            if lines.line().trim_ascii_start().starts_with(|first: char| first.is_ascii_digit()) {
                return Err(disagreement(lines, "but more follow".into()));
            }
            lines.put_back();
        }
        let net = Net::new(pins.iter().copied()).map_err(|cause| lines.error(cause.to_string()))?;
        Ok(NetRecord { capacitances, ..NetRecord::new(header.id, header.name, net) })
    }
}

#[inline]
fn parse_pin(
    line: &str,
    index: usize,
    capacitances: Option<(&mut Vec<f64>, &mut LastCapacitance)>,
) -> Result<Point, String> {
    let mut fields = Fields::new(line);
    fields.index(index)?;
    let point = fields.point()?;
    if let Some((capacitances, last)) = capacitances {
        let absent = || missing("the capacitance, which `-cap` announces,");
        capacitances.push(fields.capacitance(last)?.ok_or_else(absent)?);
        fields.end("<index> <x> <y> <cap>")?;
    } else {
        let advice = |cause| format!("{cause}: capacitances need `-cap` in the net's header");
        fields.end("<index> <x> <y>").map_err(advice)?;
    }
    Ok(point)
}

impl Iterator for NetReader<'_> {
    type Item = Result<NetRecord, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        self.read().inspect_err(|_| self.failed = true).transpose()
    }
}
