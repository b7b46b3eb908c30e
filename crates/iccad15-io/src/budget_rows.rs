//! The rows of a budget table, from a CSV as spreadsheets save it.

use csv::{ReaderBuilder, StringRecord, Trim};
use rsmt_geom::{Epsilon, Length};

use crate::error::quote;
use crate::lines::Lines;
use crate::{ReadError, number};

const MAX_LINES_ABOVE_HEADER: u64 = 1000;
const MAX_TABLE_BYTES: usize = 1 << 30;
const DELIMITERS: [u8; 4] = *b",;\t|";

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Epsilon(Epsilon),
    Length(Length),
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub line: u64,
    /// A sink, or none for the whole net.
    pub pin: Option<usize>,
    pub limit: Limit,
}

/// Passes each row, with the name of its net, to `take`.
pub(crate) fn read_rows(
    mut lines: Lines<'_>,
    mut take: impl FnMut(&str, Row),
) -> Result<(), ReadError> {
    let columns = Columns::find(&mut lines)?;
    let mut cells = StringRecord::new();
    let mut text = String::new();
    let mut bytes = 0;
    let mut reader = csv_reader(columns.delimiter);
    while let Some(line) = next_record(&mut lines, columns.delimiter, &mut text)? {
        bytes += text.len();
        if bytes > MAX_TABLE_BYTES {
            return Err(lines.error(format!("a table may have at most {MAX_TABLE_BYTES} bytes")));
        }
        let row = split(&mut reader, &text, &mut cells).and_then(|()| columns.row(&cells, line));
        if let Some((net, row)) = row.map_err(|cause| lines.error_at(line, cause))? {
            take(net, row);
        }
    }
    Ok(())
}

/// Gathers the lines of one record, which has several if a quoted cell does, and gives the first
/// one's number. A CSV reader alone would let a stray quote swallow the rest of the file.
fn next_record(
    lines: &mut Lines<'_>,
    delimiter: u8,
    text: &mut String,
) -> Result<Option<u64>, ReadError> {
    text.clear();
    if !lines.advance_to_statement()? {
        return Ok(None);
    }
    let first = lines.number();
    let (mut quoted, mut may_open) = (false, true);
    loop {
        for byte in lines.line().bytes() {
            let toggles = byte == b'"' && (quoted || may_open);
            quoted ^= toggles;
            may_open = !quoted && (toggles || byte == delimiter);
        }
        text.push_str(lines.line());
        text.push('\n');
        if !quoted {
            return Ok(Some(first));
        }
        if text.len() > crate::MAX_LINE_BYTES || !lines.advance()? {
            return Err(lines.error_at(first, "a quotation mark is never closed"));
        }
    }
}

/// Setting up a CSV reader is slow, so one is fed record after record.
type CsvReader = csv::Reader<std::collections::VecDeque<u8>>;

fn csv_reader(delimiter: u8) -> CsvReader {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(delimiter).has_headers(false).flexible(true).trim(Trim::All);
    builder.from_reader(Default::default())
}

fn split(reader: &mut CsvReader, record: &str, cells: &mut StringRecord) -> Result<(), String> {
    reader.get_mut().extend(record.as_bytes());
    reader.read_record(cells).map(drop).map_err(|error| error.to_string())
}

/// Takes off quotes that a space before them has hidden from the CSV reader.
fn unquoted(cell: &str) -> &str {
    cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell)
}

#[derive(Default)]
struct Columns {
    delimiter: u8,
    count: usize,
    net: Option<usize>,
    pin: Option<usize>,
    eps: Option<usize>,
    max_length: Option<usize>,
}

impl Columns {
    /// The header is the first line that names `net` and a budget; it also shows the delimiter.
    fn find(lines: &mut Lines<'_>) -> Result<Self, ReadError> {
        let mut cells = StringRecord::new();
        while lines.number() < MAX_LINES_ABOVE_HEADER && lines.advance()? {
            if !lines.line().to_ascii_lowercase().contains("net") {
                continue;
            }
            for delimiter in DELIMITERS {
                let line = lines.line().trim_start_matches('#');
                let columns = split(&mut csv_reader(delimiter), line, &mut cells)
                    .and_then(|()| Self::named(&cells, delimiter));
                if let Some(columns) = columns.map_err(|cause| lines.error(cause))? {
                    return Ok(columns);
                }
            }
        }
        let cause = "found no header with the columns `net`, `pin`, and `eps` or `max_length`";
        Err(lines.error_at(1, cause))
    }

    fn named(cells: &StringRecord, delimiter: u8) -> Result<Option<Self>, String> {
        let mut columns = Self { delimiter, count: cells.len(), ..Self::default() };
        let (mut repeated, mut unknown) = (None, None);
        for (column, cell) in cells.iter().enumerate() {
            let slot = match &*unquoted(cell).to_lowercase().replace([' ', '_', '-'], "") {
                "net" | "netname" => &mut columns.net,
                "pin" | "pinindex" => &mut columns.pin,
                "eps" | "epsilon" | "ε" => &mut columns.eps,
                "maxlength" => &mut columns.max_length,
                "" => continue,
                _ => {
                    unknown = Some(cell);
                    continue;
                }
            };
            repeated = repeated.or(slot.replace(column).map(|_| cell));
        }
        if columns.net.is_none() || columns.eps.or(columns.max_length).is_none() {
            return Ok(None);
        }
        if let Some(name) = repeated {
            return Err(format!("the column {} appears twice", quote(name)));
        }
        // Were this the pin column misspelt, each sink's budget would go to its whole net.
        if let (None, Some(name)) = (columns.pin, unknown) {
            return Err(format!("there is a column {}, but none called `pin`", quote(name)));
        }
        Ok(Some(columns))
    }

    fn row<'a>(
        &self,
        cells: &'a StringRecord,
        line: u64,
    ) -> Result<Option<(&'a str, Row)>, String> {
        let cell =
            |column: Option<usize>| unquoted(column.and_then(|c| cells.get(c)).unwrap_or(""));
        let (net, pin) = (cell(self.net), cell(self.pin));
        let (eps, max_length) = (cell(self.eps), cell(self.max_length));
        if cells.iter().skip(self.count).any(|cell| !cell.is_empty()) {
            return Err(
                "the row has more cells than the header: is a decimal comma unquoted?".into()
            );
        }
        let is_header = |cells| matches!(Self::named(cells, self.delimiter), Ok(Some(_)));
        if [net, pin, eps, max_length] == [""; 4]
            || net.eq_ignore_ascii_case("net") && is_header(cells)
        {
            return Ok(None);
        }
        if net.is_empty() {
            return Err("the row names no net".into());
        }
        let limit = match (eps, max_length) {
            ("", "") => {
                return Err(format!("the row for {} has no `eps` or `max_length`", quote(net)));
            }
            (eps, "") => Limit::Epsilon(parse_epsilon(eps)?),
            ("", length) => Limit::Length(self.parse_length(length)?),
            _ => return Err("the row has both `eps` and `max_length`: leave one blank".into()),
        };
        Ok(Some((net, Row { line, pin: parse_pin(pin)?, limit })))
    }

    /// Paths are whole numbers, so rounding a limit down allows just the same paths.
    fn parse_length(&self, cell: &str) -> Result<Length, String> {
        if cell.eq_ignore_ascii_case("inf") {
            return Ok(Length::MAX);
        }
        // Where lists have semicolons, thousands have points.
        if self.delimiter == b';' && number::may_group_thousands(cell, '.') {
            return Err(number::ambiguous("max_length", cell));
        }
        match number::truncated("max_length", cell)? {
            (0, false) if cell.starts_with(['-', '−']) => Ok(-1),
            (length, _) => Ok(length),
        }
    }
}

fn parse_pin(cell: &str) -> Result<Option<usize>, String> {
    if cell.is_empty() {
        return Ok(None);
    }
    match usize::try_from(number::whole("the pin", cell)?) {
        Ok(0) => Err("pin 0 is the driver, which has no budget: sinks count from 1".into()),
        Ok(pin) => Ok(Some(pin)),
        Err(_) => Err(format!("there is no pin {}", quote(cell))),
    }
}

/// No ε is in the thousands, so a comma is a decimal comma.
fn parse_epsilon(cell: &str) -> Result<Epsilon, String> {
    let text = number::respell(cell);
    let parsed = match text.strip_suffix('%') {
        Some(percent) => format!("{}e-2", percent.trim_end()).parse(),
        None => text.parse(),
    };
    parsed.map_err(|error| format!("{error}, but eps is {}", quote(cell)))
}
