//! The rows of a budget table.

use std::io::Read;

use fabo_text::internal::quote;
use rsmt_geom::{Epsilon, Length};

use crate::table::Table;
use crate::{ReadError, number};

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
    name: &str,
    input: impl Read + Send,
    mut take: impl FnMut(&str, Row),
) -> Result<(), ReadError> {
    let is_header = |titles: &[String]| {
        let has = |column| titles.iter().any(|title| Column::of(title) == Some(column));
        has(Column::Net) && (has(Column::Eps) || has(Column::MaxLength))
    };
    let mut table = Table::new(name, input, "`net`, `pin`, and `eps` or `max_length`", is_header)?;
    let columns = Columns::of(table.header()).map_err(|cause| table.error(cause))?;
    while table.advance()? {
        if let Some((net, row)) = columns.row(&table).map_err(|cause| table.error(cause))? {
            take(net, row);
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum Column {
    Net,
    Pin,
    Eps,
    MaxLength,
}

impl Column {
    fn of(title: &str) -> Option<Self> {
        match &*title.replace([' ', '_', '-'], "") {
            "net" | "netname" => Some(Self::Net),
            "pin" | "pinindex" => Some(Self::Pin),
            "eps" | "epsilon" | "ε" => Some(Self::Eps),
            "maxlength" => Some(Self::MaxLength),
            _ => None,
        }
    }
}

/// Where each [`Column`] is.
struct Columns([Option<usize>; 4]);

impl Columns {
    fn of(titles: &[String]) -> Result<Self, String> {
        let mut places = [None; 4];
        for (place, title) in titles.iter().enumerate() {
            if Column::of(title).and_then(|column| places[column as usize].replace(place)).is_some()
            {
                return Err(format!("the column {} appears twice", quote(title)));
            }
        }
        // Were this the pin column misspelt, each sink's budget would go to its whole net.
        let unknown = titles.iter().find(|title| !title.is_empty() && Column::of(title).is_none());
        if let (None, Some(title)) = (places[Column::Pin as usize], unknown) {
            return Err(format!("there is a column {}, but none called `pin`", quote(title)));
        }
        Ok(Self(places))
    }

    fn row<'a>(&self, table: &'a Table<'_>) -> Result<Option<(&'a str, Row)>, String> {
        let cells = self.0.map(|place| place.map_or("", |place| table.cell(place)));
        let limit = match cells {
            ["", "", "", ""] => return Ok(None),
            ["", ..] => return Err("the row names no net".into()),
            [net, _, "", ""] => {
                return Err(format!("the row for {} has no `eps` or `max_length`", quote(net)));
            }
            [_, _, eps, ""] => Limit::Epsilon(parse_epsilon(eps)?),
            [_, _, "", length] => Limit::Length(parse_length(table, length)?),
            _ => return Err("the row has both `eps` and `max_length`: leave one blank".into()),
        };
        let [net, pin, ..] = cells;
        Ok(Some((net, Row { line: table.line(), pin: parse_pin(pin)?, limit })))
    }
}

/// Paths are whole numbers, so rounding a limit down allows just the same paths.
fn parse_length(table: &Table<'_>, cell: &str) -> Result<Length, String> {
    if cell.eq_ignore_ascii_case("inf") {
        return Ok(Length::MAX);
    }
    match number::truncated("max_length", table.unambiguous("max_length", cell)?)? {
        (0, false) if cell.starts_with(['-', '−']) => Ok(-1),
        (length, _) => Ok(length),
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
