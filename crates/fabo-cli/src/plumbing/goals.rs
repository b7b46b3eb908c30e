//! What is asked of each net's tree: budgets, and a price for delay.

use std::iter;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use fabo::Epsilon;
use iccad15_io::{Budgets, NetRecord};

use super::input::{Nets, read_file};
use super::options::BUDGETS;
use super::timing::electrify;

#[derive(clap::Args)]
#[command(next_help_heading = BUDGETS)]
pub struct BudgetArgs {
    #[arg(long, value_name = "E", allow_hyphen_values = true, help = format!(
        "Keep each sink's path within 1 + E times its distance, as in 0.05 or 5%; `inf` sets no \
         limit [default: {}, or inf with --delay-weight or --slacks]",
        Epsilon::default()
    ))]
    pub eps: Option<Epsilon>,
    /// Chosen nets and sinks: columns net, pin (a name, an index, or blank for all), eps or
    /// max_length, and weight
    #[arg(long, value_name = "CSV")]
    pub budgets: Option<PathBuf>,
}

/// The ε for a run that was given none. Where delay has a price, budgets would only add wire.
pub fn usual_epsilon(is_timed: bool) -> Epsilon {
    if is_timed { "inf".parse().expect("it is an ε") } else { Epsilon::default() }
}

#[derive(Clone)]
pub struct Goals {
    pub epsilon: Option<Epsilon>,
    pub table: Option<Budgets>,
    pub delay_weight: Option<f64>,
    has_weights: bool,
}

impl Goals {
    pub fn read(args: &BudgetArgs) -> Result<Self> {
        let table = args.budgets.as_ref().map(|path| read_file(path, Budgets::new)).transpose()?;
        let has_weights = table.as_ref().is_some_and(Budgets::has_weights);
        Ok(Self { epsilon: args.eps.clone(), table, delay_weight: None, has_weights })
    }

    /// For a run in which nothing prices delay. Returns whether the table had weights.
    pub fn drop_weights(&mut self) -> bool {
        self.table.iter_mut().for_each(Budgets::drop_weights);
        std::mem::take(&mut self.has_weights)
    }

    /// As [`drop_weights`](Self::drop_weights), for a router. A table of nothing else is refused.
    pub fn refuse_weights(&mut self, router: &str) -> Result<Option<String>> {
        let idle = format!("the weights in --budgets are for fabo-plus; {router} ignores them");
        let had_weights = self.drop_weights();
        ensure!(!had_weights || self.has_budgets_table(), idle);
        Ok(had_weights.then(|| format!("note: {idle}")))
    }

    pub fn has_budgets_table(&self) -> bool {
        self.table.as_ref().is_some_and(Budgets::has_budgets)
    }

    pub fn set(&mut self, record: &mut NetRecord) -> Result<()> {
        if let Some(epsilon) = &self.epsilon {
            record.net.set_epsilon(epsilon);
        }
        if let Some(weight) = self.delay_weight {
            electrify(record, "--delay-weight")?;
            record.net.set_delay_weight(weight)?;
        } else if self.has_weights {
            electrify(record, "a weight in --budgets")?;
        }
        if let Some(table) = &mut self.table {
            table.apply_to(record)?;
        }
        Ok(())
    }

    /// Sets each net's goals. A row of the table that met no net is an error at the end.
    pub fn apply(mut self, mut nets: Nets) -> Nets {
        Box::new(iter::from_fn(move || match nets.next() {
            Some(Ok(mut record)) => Some(self.set(&mut record).map(|()| record)),
            None => self.table.take()?.check_all_used().err().map(|error| Err(error.into())),
            error => error,
        }))
    }
}
