//! The rows of a budget table.

use std::io::Read;

use fabo_text::internal::quote;
use rsmt_geom::{Epsilon, Length};

use crate::marks::Marks;
use crate::table::{Columns, Table, unguarded};
use crate::{ReadError, number};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Epsilon(Epsilon),
    Length(Length),
}

/// The sinks that a row is for.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sinks {
    All,
    Index(usize),
    Name(String),
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub line: u64,
    pub sinks: Sinks,
    pub limit: Option<Limit>,
    pub weight: Option<f64>,
}

const COLUMNS: Columns<5> = Columns([
    &["net", "netname"],
    &["pin", "pinindex", "pinname"],
    &["eps", "epsilon", "ε"],
    &["maxlength"],
    &["weight"],
]);

/// Passes each row, with the name of its net, to `take`.
pub(crate) fn read_rows(
    name: &str,
    input: impl Read + Send,
    mut take: impl FnMut(&str, Row),
) -> Result<(), ReadError> {
    let is_header = |titles: &[String]| {
        let [net, _, values @ ..] = COLUMNS.places(titles);
        net.is_some() && values.iter().any(Option::is_some)
    };
    let expected = "`net`, `pin`, and `eps`, `max_length` or `weight`";
    let mut table = Table::new(name, input, expected, is_header)?;
    let places @ [_, pin, ..] = table.find(&COLUMNS)?;
    // Were this the pin column misspelt, each sink's budget would go to its whole net.
    if let (None, Some(title)) = (pin, table.other_titles(&places).next()) {
        let cause = format!("there is a column {}, but none called `pin`", quote(title));
        return Err(table.error(cause));
    }
    let mut marks = Marks::default();
    while table.advance()? {
        let cells @ [net, ..] = table.cells(places);
        if cells != [""; 5] {
            take(net, parse_row(&table, cells, &mut marks).map_err(|cause| table.error(cause))?);
        }
    }
    marks.check(&table, &[table.decimal_mark()])
}

fn parse_row(table: &Table<'_>, cells: [&str; 5], marks: &mut Marks) -> Result<Row, String> {
    let limit = match cells {
        ["", ..] => return Err("the row names no net".into()),
        [net, _, "", "", ""] => {
            let net = quote(net);
            return Err(format!("the row for {net} has no `eps` or `max_length`, and no `weight`"));
        }
        [_, _, "", "", _] => None,
        [_, _, eps, "", _] => Some(Limit::Epsilon(parse_epsilon(eps)?)),
        [_, _, "", length, _] => Some(Limit::Length(parse_length(table, length)?)),
        _ => return Err("the row has both `eps` and `max_length`: leave one blank".into()),
    };
    let [_, pin, _, _, weight] = cells;
    let weight = match weight {
        "" => None,
        _ => Some(number::quantity("the weight", &marks.respell(table, "the weight", weight))?),
    };
    Ok(Row { line: table.line(), sinks: parse_sinks(pin)?, limit, weight })
}

/// Paths are whole numbers, so rounding a limit down allows just the same paths.
fn parse_length(table: &Table<'_>, cell: &str) -> Result<Length, String> {
    if cell.eq_ignore_ascii_case("inf") {
        return Ok(Length::MAX);
    }
    match number::truncated("max_length", &table.number("max_length", cell)?)? {
        (0, false) if cell.starts_with(['-', '−']) => Ok(-1),
        (length, _) => Ok(length),
    }
}

fn parse_sinks(cell: &str) -> Result<Sinks, String> {
    if cell.is_empty() {
        return Ok(Sinks::All);
    }
    if !number::is_number(cell) {
        return Ok(Sinks::Name(unguarded(cell).into()));
    }
    let index = usize::try_from(number::whole("the pin", cell)?);
    index.map(Sinks::Index).map_err(|_| format!("there is no pin {}", quote(cell)))
}

/// No ε is in the thousands, so a comma is a decimal comma.
fn parse_epsilon(cell: &str) -> Result<Epsilon, String> {
    number::respell(cell).parse().map_err(|error| format!("{error}, but eps is {}", quote(cell)))
}
