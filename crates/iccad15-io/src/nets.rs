use std::io::Read;
use std::path::Path;

use rsmt_geom::{Net, Point};

use crate::fields::{Fields, LastCapacitance, missing, opens_with};
use crate::header::Header;
use crate::lines::Lines;
use crate::openroad::OpenRoad;
use crate::{NetRecord, Parameters, PinNames, ReadError, error, number};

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
        let room = if header.flags[0] { header.pins.min(1024) } else { 0 };
        let mut columns = Columns { capacitances: Vec::with_capacity(room), ..Columns::default() };
        for index in 0..header.pins {
            if !lines.advance_to_statement()? {
                return Err(disagreement(
                    lines,
                    format!("but the file is cut short after {index}"),
                ));
            }
            match columns.parse_pin(lines.line(), index, header.flags, capacitance) {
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
        let Columns { capacitances, slacks, pin_names } = columns;
        let record = NetRecord::new(header.id, header.name, net);
        Ok(NetRecord { capacitances, slacks, pin_names, ..record })
    }
}

/// What the lines of a net say besides where its pins are.
#[derive(Default)]
struct Columns {
    capacitances: Vec<f64>,
    slacks: Vec<f64>,
    pin_names: PinNames,
}

impl Columns {
    #[inline]
    fn parse_pin(
        &mut self,
        line: &str,
        index: usize,
        [has_capacitance, has_slack, has_name]: [bool; 3],
        last: &mut LastCapacitance,
    ) -> Result<Point, String> {
        let mut fields = Fields::new(line);
        fields.index(index)?;
        let point = fields.point()?;
        if has_capacitance {
            let absent = || missing("the capacitance, which `-cap` announces,");
            self.capacitances.push(fields.capacitance(last)?.ok_or_else(absent)?);
        }
        if has_slack {
            let slack = fields.required("the slack, which `-slack` announces,")?;
            self.slacks.push(number::signed("the slack", slack)?);
        }
        if has_name {
            self.pin_names.push(fields.pin_name()?);
        }
        fields
            .end(if has_capacitance { "<index> <x> <y> <cap>" } else { "<index> <x> <y>" })
            .map_err(|cause| {
                format!(
                    "{cause}: further columns need `-cap`, `-slack` or `-names` in the net's header"
                )
            })?;
        Ok(point)
    }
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
