//! Tables for a terminal, cells for a spreadsheet, and the names in them.

use std::borrow::Cow;
use std::fmt::Display;
use std::path::PathBuf;

use fabo::Epsilon;
use iccad15_io::NetRecord;

/// Lays out rows with the first column to the left and the others to the right.
pub fn table(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let cell = |(column, cell): (usize, &String)| match column {
        0 => format!("{cell:<0$}", width(0)),
        _ => format!("  {cell:>0$}", width(column)),
    };
    rows.iter().map(|row| row.iter().enumerate().map(cell).collect::<String>() + "\n").collect()
}

/// A table's cell for a figure that may be missing.
pub fn figure(value: Option<f64>, decimals: usize) -> String {
    value.map_or("-".into(), |value| format!("{value:.decimals$}"))
}

/// ε to four digits, which is all that an axis or a reader has room for.
pub fn short(epsilon: &Epsilon) -> String {
    let rounded: f64 = format!("{:.3e}", epsilon.to_f64()).parse().unwrap_or(f64::INFINITY);
    if rounded == 0.0 || (1e-4..1e6).contains(&rounded) {
        format!("{rounded}")
    } else {
        format!("{rounded:e}")
    }
}

/// A user's text for a CSV cell, with an apostrophe if a spreadsheet would run it as a formula.
pub fn as_text(text: &str) -> Cow<'_, str> {
    if text.starts_with(['=', '+', '-', '@', '\t', '\r']) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

/// A message that speaks of a pin by its number, and then the name of that pin if it has one.
pub fn about_pin(message: &dyn Display, record: &NetRecord, pin: usize) -> String {
    match record.pin_names.get(pin) {
        Some(name) => format!("{message} (pin {pin} is {name})"),
        None => message.to_string(),
    }
}

/// `values` in order, each once.
pub fn sorted<T: Clone + Ord>(values: &[T]) -> Vec<T> {
    let mut values = values.to_vec();
    values.sort();
    values.dedup();
    values
}

/// The files' bare names, or their paths where those would not tell them apart.
pub fn design_names(paths: &[PathBuf]) -> Vec<String> {
    let bare = |path: &PathBuf| {
        let name = path.file_name().unwrap_or(path.as_os_str()).to_string_lossy();
        let endings = [".gz", ".nets", ".net", ".def", ".csv"].into_iter();
        endings.fold(&*name, |name, end| name.strip_suffix(end).unwrap_or(name)).to_owned()
    };
    let names: Vec<String> = paths.iter().map(bare).collect();
    // Tables call their totals `all`.
    if sorted(&names).len() == names.len() && !names.iter().any(|name| name == "all") {
        return names;
    }
    paths.iter().map(|path| path.display().to_string()).collect()
}
