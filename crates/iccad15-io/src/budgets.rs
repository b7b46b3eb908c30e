use std::collections::HashMap;
use std::io::Read;
use std::path::Path;

use fabo_text::internal::quote;
use rsmt_geom::{Net, NetError};

use crate::budget_rows::{Limit, Row, read_rows};
use crate::{ReadError, error};

/// Path budgets for chosen nets and sinks, from a CSV table.
///
/// The columns are `net` (its name), `pin` (blank for the whole net), and `eps` or `max_length`.
/// A sink's own row overrides its net's, and a row serves every net of that name.
///
/// ```
/// use iccad15_io::Budgets;
/// use rsmt_geom::Net;
///
/// let table = "net,pin,eps,max_length\nclk,,0.5,\nclk,2,,210\n";
/// let mut budgets = Budgets::new("budgets.csv", table.as_bytes())?;
/// let mut net = Net::new([(0, 0), (100, 0), (0, 200)])?;
/// budgets.apply("clk", &mut net)?;
/// assert_eq!(net.budgets(), [0, 150, 210]);
/// budgets.check_all_used()?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Budgets {
    file: String,
    nets: HashMap<String, Rows>,
}

#[derive(Clone, Debug, Default)]
struct Rows {
    /// By pin, after any row for the whole net.
    rows: Vec<Row>,
    used: bool,
}

impl Budgets {
    /// Reads the table at `path`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, ReadError> {
        let (name, file) = error::open(path.as_ref())?;
        Self::new(&name, file)
    }

    /// Reads the table in `input`. Errors call it `name`.
    pub fn new(name: &str, input: impl Read + Send) -> Result<Self, ReadError> {
        let mut nets = HashMap::<String, Rows>::new();
        read_rows(name, input, |net, row| {
            nets.entry(unguarded(net).into()).or_default().rows.push(row);
        })?;
        nets.values_mut().for_each(|net| net.rows.sort_by_key(|row| row.pin));
        let pairs = nets.values().flat_map(|net| net.rows.array_windows());
        let clashes = pairs.filter(|[a, b]| a.pin == b.pin && a.limit != b.limit);
        if let Some([first, second]) = clashes.min_by_key(|[_, second]| second.line) {
            let cause = format!("line {} gives the same net and pin another budget", first.line);
            return Err(ReadError::new(name, Some(second.line), cause));
        }
        Ok(Self { file: name.into(), nets })
    }

    /// Sets the budgets that the table has for the net called `name`, and leaves the others.
    ///
    /// A pin that the net lacks, or a budget below a sink's Manhattan distance, is an error.
    pub fn apply(&mut self, name: &str, net: &mut Net) -> Result<(), ReadError> {
        let Some(Rows { rows, used }) = self.nets.get_mut(unguarded(name)) else { return Ok(()) };
        *used = true;
        let sinks = 1..net.pins().len();
        let mut set = |pin: usize, row: &Row| {
            set_budget(net, pin, &row.limit).map_err(|cause| {
                ReadError::new(&self.file, Some(row.line), format!("net {}: {cause}", quote(name)))
            })
        };
        if let Some(whole_net) = rows.first().filter(|row| row.pin.is_none()) {
            let has_no_row =
                |&pin: &usize| rows.binary_search_by_key(&Some(pin), |r| r.pin).is_err();
            sinks.filter(has_no_row).try_for_each(|pin| set(pin, whole_net))?;
        }
        rows.iter().try_for_each(|row| row.pin.map_or(Ok(()), |pin| set(pin, row)))
    }

    /// Checks, once all nets have passed [`apply`](Self::apply), that no row names another.
    pub fn check_all_used(&self) -> Result<(), ReadError> {
        let unused = self.nets.iter().filter(|(_, net)| !net.used);
        let rows = unused.flat_map(|(name, net)| net.rows.iter().map(move |row| (row.line, name)));
        let Some((line, name)) = rows.min() else { return Ok(()) };
        let cause = format!("unknown net {}: no net has this name", quote(name));
        Err(ReadError::new(&self.file, Some(line), cause))
    }
}

fn set_budget(net: &mut Net, pin: usize, limit: &Limit) -> Result<(), NetError> {
    let at = net.pins().get(pin).ok_or(NetError::NoSuchPin { pin, pins: net.pins().len() })?;
    let budget = match limit {
        Limit::Epsilon(epsilon) => epsilon.budget(net.driver().distance(*at)),
        Limit::Length(length) => *length,
    };
    net.set_budget(pin, budget)
}

/// A report puts an apostrophe before a name that a spreadsheet would take for a formula, and
/// users copy names from reports.
fn unguarded(name: &str) -> &str {
    name.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@'])).unwrap_or(name)
}
