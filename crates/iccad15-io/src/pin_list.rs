//! Pin lists: a CSV table with a row for each pin.

use std::collections::HashMap;
use std::io::Read;
use std::path::Path;

use fabo_text::internal::{is_word, quote};
use rsmt_geom::internal::Decimal;
use rsmt_geom::{Net, NetError, Point};

use crate::lines::opens_with_cell_error;
use crate::marks::Marks;
use crate::record::driver_first;
use crate::table::{Columns, Table, unguarded};
use crate::{NetRecord, PinNames, ReadError, error, number};

const COLUMNS: Columns<6> = Columns([
    &["net", "netname"],
    &["x"],
    &["y"],
    &["pin", "pinname"],
    &["driver", "isdriver"],
    &["cap", "capacitance", "capf", "cappf", "capff", "capacitancepf", "capacitanceff"],
]);

/// The decimals that count, in a coordinate and in the scale. Their product still fits 128 bits.
const DECIMALS: [u32; 2] = [18, 9];

/// From this scale on, the file is in microns or the like. Where every coordinate looks like 1.250,
/// they then have three decimals: pins do not all lie on whole microns beyond a millimetre.
const MICRON_SCALE: i128 = 100 * 10_i128.pow(DECIMALS[1]);

/// Reads the pin list at `path`, as [`read_pin_list`] does.
pub fn open_pin_list(
    path: impl AsRef<Path>,
    scale: Option<f64>,
) -> Result<Vec<NetRecord>, ReadError> {
    let (name, file) = error::open(path.as_ref())?;
    read_pin_list(&name, file, scale)
}

/// Reads a table with the columns `net`, `x` and `y`, and perhaps `pin`, `driver` and `cap`.
/// Errors call it `name`.
///
/// `scale` is the database units per unit of the file. With it, coordinates are rounded to the
/// nearest database unit, and without it they must be whole. The nets come in the order of their
/// first rows.
///
/// ```
/// let table = "net,x,y,driver\nclk,0.5,2,\nclk,0,0,yes\n";
/// let nets = iccad15_io::read_pin_list("pins.csv", table.as_bytes(), Some(1000.0))?;
/// assert_eq!(nets[0].net.pins(), [(0, 0).into(), (500, 2000).into()]);
/// # Ok::<(), iccad15_io::ReadError>(())
/// ```
pub fn read_pin_list(
    name: &str,
    input: impl Read + Send,
    scale: Option<f64>,
) -> Result<Vec<NetRecord>, ReadError> {
    let scale = scale.map(fixed_scale).transpose().map_err(|e| ReadError::new(name, None, e))?;
    let is_header = |titles: &[String]| COLUMNS.places(titles)[..3].iter().all(Option::is_some);
    let mut table = Table::new(name, input, "`net`, `x` and `y`", is_header)?;
    let places @ [.., pin, driver, cap] = table.find(&COLUMNS)?;
    let farads = cap.map(|cap| farads(&table.header()[cap])).transpose();
    let farads = farads.map_err(|cause| table.error(cause))?;
    let mut units = Units { scale, farads, marks: Marks::default(), has_bare_number: false };

    let (mut nets, mut numbers) = (Vec::<Rows>::new(), HashMap::<String, usize>::new());
    while table.advance()? {
        let cells @ [net, ..] = table.cells(places);
        if cells == [""; 6] {
            continue;
        }
        let net = unguarded(net);
        let number = numbers.get(net).copied().unwrap_or_else(|| {
            numbers.insert(net.into(), nets.len());
            nets.push(Rows { name: net.into(), line: table.line(), ..Rows::default() });
            nets.len() - 1
        });
        nets[number].add(&table, cells, &mut units).map_err(|cause| table.error(cause))?;
        if pin.is_some() {
            nets[number].names.push(unguarded(cells[3]));
        }
    }
    let expected = match (scale, table.decimal_mark()) {
        // Only a scale says that there are decimals, so without one 1,000 is not taken for 1.
        (None, ',') => &[][..],
        (Some(scale), _) if scale >= MICRON_SCALE && !units.has_bare_number => &number::MARKS,
        (_, mark) => &[mark],
    };
    units.marks.check(&table, expected)?;
    if nets.is_empty() {
        return Err(table.error("the file has no nets"));
    }
    let finish = |(rows, id): (Rows, i64)| {
        let line = rows.line;
        rows.finish(id, driver.is_some()).map_err(|cause| table.error_at(line, cause))
    };
    nets.into_iter().zip(0..).map(finish).collect()
}

struct Units {
    scale: Option<i128>,
    /// How many units of the `cap` column make a farad, if there is one.
    farads: Option<f64>,
    marks: Marks,
    /// Whether some coordinate has neither mark.
    has_bare_number: bool,
}

fn fixed_scale(scale: f64) -> Result<i128, String> {
    let fixed = Decimal::parse(format!("{scale:e}").as_bytes()).map(|s| s.rounded(DECIMALS[1]));
    let fixed = fixed.filter(|_| (1e-9..=1e9).contains(&scale));
    fixed.ok_or_else(|| format!("the scale must be a number from 1e-9 to 1e9, not {scale}"))
}

/// Reads the unit in a title such as `cap (fF)` or `cap_ff`.
fn farads(title: &str) -> Result<f64, String> {
    let unit = title.trim_start_matches("capacitance").trim_start_matches("cap");
    match unit.trim_matches(['(', '[', ')', ']', ' ', '_', '-']) {
        "" | "f" | "farad" | "farads" => Ok(1.0),
        "pf" => Ok(1e12),
        "ff" => Ok(1e15),
        _ => Err(format!("the unit of {} must be F, pF or fF", quote(title))),
    }
}

/// The rows of one net so far.
#[derive(Default)]
struct Rows {
    name: String,
    line: u64,
    pins: Vec<Point>,
    names: PinNames,
    capacitances: Vec<f64>,
    /// The pin that is marked as the driver, and its line.
    driver: Option<(usize, u64)>,
}

impl Rows {
    fn add(
        &mut self,
        table: &Table<'_>,
        cells: [&str; 6],
        units: &mut Units,
    ) -> Result<(), String> {
        let [net, x, y, pin, driver, cap] = cells;
        if net.is_empty() || opens_with_cell_error(net.as_bytes()) {
            return Err("the row names no net".into());
        } else if !is_word(net) {
            return Err(format!("the net's name {} must be one word", quote(net)));
        } else if pin.contains(char::is_control) {
            return Err(format!("the pin's name {} has a control character", quote(pin)));
        } else if self.pins.len() == Net::MAX_PINS {
            return Err(NetError::TooManyPins.to_string());
        }
        if is_marked(driver)?
            && let Some((_, line)) = self.driver.replace((self.pins.len(), table.line()))
        {
            return Err(format!("net {} has a driver already, on line {line}", quote(net)));
        }
        let mut coordinate = |what, cell| coordinate(table, what, cell, units);
        self.pins.push(Point::new(coordinate("x", x)?, coordinate("y", y)?));
        if let Some(per_farad) = units.farads {
            let cap = units.marks.respell(table, "cap", if cap.is_empty() { "0" } else { cap });
            self.capacitances.push(number::quantity("cap", &cap)? / per_farad);
        }
        Ok(())
    }

    fn finish(self, id: i64, needs_mark: bool) -> Result<NetRecord, String> {
        let driver = match self.driver {
            None if needs_mark => {
                let net = quote(&self.name);
                return Err(format!("net {net} has no driver: mark one row with 1, true or yes"));
            }
            marked => marked.map_or(0, |(pin, _)| pin),
        };
        let order = driver_first(driver, self.pins.len());
        let net = Net::new(order.clone().map(|pin| self.pins[pin])).map_err(|e| e.to_string())?;
        let mut record = NetRecord::new(id, self.name, net);
        record.capacitances =
            order.clone().filter_map(|i| self.capacitances.get(i)).copied().collect();
        if !self.names.is_empty() {
            record.pin_names = order.map(|pin| self.names.get(pin).unwrap_or_default()).collect();
        }
        Ok(record)
    }
}

/// Spreadsheets save truth values in their own language, and pandas may save 1 as `1.0`.
fn is_marked(cell: &str) -> Result<bool, String> {
    let any_of = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    if any_of(&["", "0", "false", "no", "n", "f", "falsch", "faux", "falso", "onwaar"]) {
        return Ok(false);
    } else if any_of(&[
        "1",
        "true",
        "yes",
        "y",
        "t",
        "x",
        "wahr",
        "vrai",
        "verdadero",
        "vero",
        "waar",
    ]) {
        return Ok(true);
    }
    match number::whole("", cell) {
        Ok(value @ (0 | 1)) => Ok(value == 1),
        _ => Err(format!("driver must be 1, true or yes, or 0, false or no, not {}", quote(cell))),
    }
}

fn coordinate(table: &Table<'_>, what: &str, cell: &str, units: &mut Units) -> Result<i32, String> {
    if cell.is_empty() {
        return Err(format!("the row has no {what}"));
    }
    units.has_bare_number = units.has_bare_number || !cell.contains(number::MARKS);
    let text = units.marks.respell(table, what, cell);
    let decimal =
        Decimal::parse(text.as_bytes()).ok_or_else(|| number::not_a_number(what, cell))?;
    let value = match (units.scale, decimal.truncated(0)) {
        (None, (value, true)) => value,
        (None, (_, false)) => {
            let or = if table.number(what, cell).is_err() {
                ", or drop the thousands separator"
            } else {
                ""
            };
            return Err(format!(
                "{what} {} is fractional: give a scale (--scale N), the database units per unit \
                 of the file, such as 1000 for microns{or}",
                quote(cell)
            ));
        }
        (Some(scale), _) => {
            let one = 10_i128.pow(DECIMALS[0] + DECIMALS[1]);
            let product = decimal.rounded(DECIMALS[0]).saturating_mul(scale);
            product.saturating_add(product.signum() * one / 2) / one
        }
    };
    let beyond = |_| format!("{what} {} is beyond 32 bits of database units", quote(cell));
    value.try_into().map_err(beyond)
}
