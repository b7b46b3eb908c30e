//! CSV as spreadsheets save it: any delimiter, a title above the header, empty rows.

use std::borrow::Cow;
use std::collections::VecDeque;
use std::io::Read;

use csv::{ReaderBuilder, StringRecord};
use fabo_text::internal::quote;

use crate::lines::Lines;
use crate::{MAX_LINE_BYTES, ReadError, number};

/// A title is a few lines, and a file with no header should be refused at once.
pub(crate) const MAX_LINES_ABOVE_HEADER: u64 = 1000;
/// Whoever reads a table keeps it in memory.
const MAX_TABLE_BYTES: usize = 1 << 28;
const DELIMITERS: [u8; 4] = *b",;\t|";

/// The titles that each column may have, in lower case and without spaces, `_` and `-`.
pub(crate) struct Columns<const N: usize>(pub [&'static [&'static str]; N]);

impl<const N: usize> Columns<N> {
    /// The column that has this title, whatever unit follows in brackets.
    fn of(&self, title: &str) -> Option<usize> {
        let name = title.split(['(', '[']).next()?.replace([' ', '_', '-'], "").to_lowercase();
        self.0.iter().position(|names| names.contains(&&*name))
    }

    /// Where each column first is among `titles`.
    pub fn places(&self, titles: &[impl AsRef<str>]) -> [Option<usize>; N] {
        let mut places = [None; N];
        for (place, title) in titles.iter().enumerate() {
            if let Some(column) = self.of(title.as_ref()) {
                places[column].get_or_insert(place);
            }
        }
        places
    }
}

/// A cursor over the rows of a table.
#[derive(Debug)]
pub struct Table<'a> {
    lines: Lines<'a>,
    splitter: Splitter,
    header: Vec<String>,
    text: String,
    line: u64,
    bytes: usize,
}

impl<'a> Table<'a> {
    /// Finds the header, and with it the delimiter: the first line whose cells, in lower case,
    /// `is_header` accepts. An error says that `columns` were expected.
    pub fn new(
        name: &str,
        input: impl Read + Send + 'a,
        columns: &str,
        is_header: impl Fn(&[String]) -> bool,
    ) -> Result<Self, ReadError> {
        let mut lines = Lines::new(name, input)?;
        while lines.number() < MAX_LINES_ABOVE_HEADER && lines.advance()? {
            for delimiter in
                DELIMITERS.into_iter().filter(|&d| lines.line().contains(char::from(d)))
            {
                // This line may leave a quotation open, so its splitter serves no other.
                let mut trial = Splitter::new(delimiter);
                trial.split(lines.line().trim_start_matches('#')).map_err(|e| lines.error(e))?;
                let header: Vec<String> = trial.cells().map(str::to_lowercase).collect();
                if is_header(&header) {
                    let (splitter, line) = (Splitter::new(delimiter), lines.number());
                    return Ok(Self {
                        lines,
                        splitter,
                        header,
                        text: String::new(),
                        line,
                        bytes: 0,
                    });
                }
            }
        }
        Err(lines.error_at(1, format!("found no header with the columns {columns}")))
    }

    /// The columns' titles, in lower case.
    pub fn header(&self) -> &[String] {
        &self.header
    }

    /// Where each of `columns` is. None may be there twice.
    pub(crate) fn find<const N: usize>(
        &self,
        columns: &Columns<N>,
    ) -> Result<[Option<usize>; N], ReadError> {
        let places = columns.places(&self.header);
        let again = self.other_titles(&places).find(|title| columns.of(title).is_some());
        again.map_or(Ok(places), |title| {
            Err(self.error(format!("the column {} appears twice", quote(title))))
        })
    }

    /// The titles that are not at `places`.
    pub(crate) fn other_titles(&self, places: &[Option<usize>]) -> impl Iterator<Item = &str> {
        let titles = self.header.iter().enumerate();
        let others = titles.filter(|(place, _)| !places.contains(&Some(*place)));
        others.map(|(_, title)| title.as_str()).filter(|title| !title.is_empty())
    }

    /// The cells of the current row at `places`. A column that is not there is blank.
    pub(crate) fn cells<const N: usize>(&self, places: [Option<usize>; N]) -> [&str; N] {
        places.map(|place| place.map_or("", |place| self.cell(place)))
    }

    /// The line on which the current row, or at first the header, begins.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// An error in the current row.
    pub fn error(&self, cause: impl Into<String>) -> ReadError {
        self.error_at(self.line, cause)
    }

    pub(crate) fn error_at(&self, line: u64, cause: impl Into<String>) -> ReadError {
        self.lines.error_at(line, cause)
    }

    /// A cell of the current row, trimmed. A short row ends in blanks.
    pub fn cell(&self, column: usize) -> &str {
        self.splitter.cells.get(column).map_or("", unquoted)
    }

    /// A cell as a whole number.
    pub fn whole(&self, column: usize) -> Result<i64, ReadError> {
        let what = self.title(column);
        let cell = self.number(what, self.cell(column));
        cell.and_then(|cell| number::whole(what, &cell)).map_err(|cause| self.error(cause))
    }

    /// A cell as a measured number, which may be infinite. Those often have three decimals, so
    /// only a comma is in doubt, and not among semicolons.
    pub fn real(&self, column: usize) -> Result<f64, ReadError> {
        let (what, cell) = (self.title(column), self.cell(column));
        let cell = if self.decimal_mark() == ',' { number::respell(cell) } else { cell.into() };
        number::signed(what, &cell).map_err(|cause| self.error(cause))
    }

    fn title(&self, column: usize) -> &str {
        self.header.get(column).map_or("the cell", String::as_str)
    }

    /// Where lists have semicolons, decimals have commas and thousands have points.
    pub(crate) fn decimal_mark(&self) -> char {
        if self.splitter.delimiter == b';' { ',' } else { '.' }
    }

    /// A number with a decimal point, unless its mark may separate thousands.
    pub(crate) fn number<'c>(&self, what: &str, cell: &'c str) -> Result<Cow<'c, str>, String> {
        if number::may_group_thousands(cell, ',')
            || (self.decimal_mark() == ',' && number::may_group_thousands(cell, '.'))
        {
            return Err(number::ambiguous(what, cell));
        }
        Ok(number::respell(cell))
    }

    /// Moves to the next row that is not empty, a comment or the header again, if there is one.
    pub fn advance(&mut self) -> Result<bool, ReadError> {
        while self.gather()? {
            self.bytes += self.text.len();
            if self.bytes > MAX_TABLE_BYTES {
                return Err(self.error(format!("a table may have at most {MAX_TABLE_BYTES} bytes")));
            }
            if self.text.bytes().all(|byte| byte == self.splitter.delimiter || byte <= b' ') {
                continue;
            }
            self.splitter.split(&self.text).map_err(|cause| self.error(cause))?;
            if self.splitter.cells().skip(self.header.len()).any(|cell| !cell.is_empty()) {
                return Err(
                    self.error("the row has more cells than the header: is a comma unquoted?")
                );
            }
            let mut titles = self.header.iter().enumerate();
            let is_header =
                titles.all(|(column, title)| self.cell(column).eq_ignore_ascii_case(title));
            if !is_header && self.splitter.cells().any(|cell| !cell.is_empty()) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Gathers the lines of a row, which has several if a quoted cell does. A CSV reader alone
    /// would let a stray quotation mark swallow the rest of the file in silence.
    fn gather(&mut self) -> Result<bool, ReadError> {
        self.text.clear();
        if !self.lines.advance_to_statement()? {
            return Ok(false);
        }
        self.line = self.lines.number();
        let (mut quoted, mut may_open) = (false, true);
        loop {
            for byte in self.lines.line().bytes() {
                let toggles = byte == b'"' && (quoted || may_open);
                quoted ^= toggles;
                may_open = !quoted && (toggles || byte == self.splitter.delimiter);
            }
            self.text.push_str(self.lines.line());
            self.text.push('\n');
            if !quoted {
                return Ok(true);
            }
            if self.text.len() > MAX_LINE_BYTES || !self.lines.advance()? {
                return Err(self.error("a quotation mark is never closed"));
            }
        }
    }
}

/// Setting up a CSV reader is slow, so one is fed row after row.
#[derive(Debug)]
struct Splitter {
    delimiter: u8,
    reader: csv::Reader<VecDeque<u8>>,
    cells: StringRecord,
}

impl Splitter {
    fn new(delimiter: u8) -> Self {
        let mut builder = ReaderBuilder::new();
        builder.delimiter(delimiter).has_headers(false).flexible(true);
        Self { delimiter, reader: builder.from_reader(VecDeque::new()), cells: StringRecord::new() }
    }

    fn split(&mut self, row: &str) -> Result<(), String> {
        self.reader.get_mut().extend(row.as_bytes());
        self.reader.read_record(&mut self.cells).map(drop).map_err(|error| error.to_string())
    }

    fn cells(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(unquoted)
    }
}

/// A report puts an apostrophe before a name that a spreadsheet would take for a formula, and
/// users copy names from reports.
pub(crate) fn unguarded(name: &str) -> &str {
    name.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@'])).unwrap_or(name)
}

/// Trims a cell, and takes off quotation marks that a space before them has hidden from the CSV reader.
fn unquoted(cell: &str) -> &str {
    let cell = cell.trim_ascii();
    cell.strip_prefix('"').and_then(|cell| cell.strip_suffix('"')).unwrap_or(cell)
}
