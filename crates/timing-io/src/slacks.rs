//! A timer's table of slacks.

use std::io::Read;
use std::path::Path;

use fabo_text::internal::quote;
use iccad15_io::internal::{Table, open};
use iccad15_io::{PinNames, ReadError};

use crate::TimeUnit;

/// What timers print as the slack of a pin that no constraint reaches, besides infinity.
const UNCONSTRAINED: [&str; 5] = ["", "-", "n/a", "na", "unconstrained"];

/// The setup slack of each pin, after one round of routing.
#[derive(Clone, Debug)]
pub struct Slacks {
    pub(crate) file: String,
    pub(crate) names: PinNames,
    pub(crate) picoseconds: Vec<f64>,
}

impl Slacks {
    /// [Reads](Self::read) the file at `path`.
    pub fn open(path: impl AsRef<Path>, unit: TimeUnit) -> Result<Self, ReadError> {
        let (name, file) = open(path.as_ref())?;
        Self::read(&name, file, unit)
    }

    /// Reads a CSV with the columns `pin` and `slack`. Errors call it `name`.
    ///
    /// Slacks are in `unit`, unless their column's title has its own, as `slack (ns)` does. Names
    /// may be written with or without escapes. A pin that is listed twice has its worse slack.
    pub fn read(name: &str, input: impl Read + Send, unit: TimeUnit) -> Result<Self, ReadError> {
        let is_header = |titles: &[String]| {
            titles.iter().any(|t| is_pin(t)) && titles.iter().any(|t| slack_unit(t, unit).is_some())
        };
        let mut table = Table::new(name, input, "`pin` and `slack`", is_header)?;
        let titles = table.header().iter().enumerate();
        let pins: Vec<_> = titles.clone().filter(|(_, title)| is_pin(title)).collect();
        let slacks: Vec<_> =
            titles.filter_map(|(at, t)| Some((at, slack_unit(t, unit)?))).collect();
        let (&[(pin, _)], &[(slack, unit)]) = (&pins[..], &slacks[..]) else {
            return Err(table.error("there must be one column of pins and one of slacks"));
        };

        let mut all = Self { file: name.into(), names: PinNames::default(), picoseconds: vec![] };
        while table.advance()? {
            let (name, cell) = (unbraced(table.cell(pin)), table.cell(slack));
            let value = if UNCONSTRAINED.iter().any(|word| word.eq_ignore_ascii_case(cell)) {
                f64::INFINITY
            } else {
                table.real(slack)? * unit.picoseconds()
            };
            if name.is_empty() && !cell.is_empty() {
                return Err(table.error("the row names no pin"));
            } else if value < -TimeUnit::S.picoseconds() {
                return Err(table.error(format!("the slack {} is below −1 second", quote(cell))));
            } else if !name.is_empty() {
                all.names.push(name);
                all.picoseconds.push(value);
            }
        }
        Ok(all)
    }
}

fn words(title: &str) -> Vec<&str> {
    title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect()
}

fn is_pin(title: &str) -> bool {
    matches!(words(title)[..], ["pin" | "pinname"] | ["pin", "name"])
}

/// The unit of the column, if it is that of the slacks.
fn slack_unit(title: &str, usual: TimeUnit) -> Option<TimeUnit> {
    match words(title)[..] {
        ["slack"] => Some(usual),
        ["slack", unit] => unit.parse().ok(),
        _ => None,
    }
}

/// Tcl puts braces round a name that has brackets.
fn unbraced(name: &str) -> &str {
    name.strip_prefix('{').and_then(|name| name.strip_suffix('}')).unwrap_or(name)
}
