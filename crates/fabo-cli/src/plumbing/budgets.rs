//! Nets with the budgets that `--eps` and `--budgets` give them.

use std::iter;
use std::path::Path;

use anyhow::Result;
use fabo::Epsilon;
use iccad15_io::Budgets;

use super::console::Progress;
use super::input::{Nets, open_bytes};

pub fn read_table(path: Option<&Path>) -> Result<Option<Budgets>> {
    let Some(path) = path else { return Ok(None) };
    let (name, bytes) = open_bytes(path, &Progress::hidden())?;
    Ok(Some(Budgets::new(&name, bytes)?))
}

/// Sets each net's budgets. A row of `table` that met no net is an error at the end.
pub fn apply(mut nets: Nets, epsilon: Option<Epsilon>, mut table: Option<Budgets>) -> Nets {
    Box::new(iter::from_fn(move || {
        let Some(record) = nets.next() else {
            return table.take()?.check_all_used().err().map(|error| Err(error.into()));
        };
        Some(record.and_then(|mut record| {
            if let Some(epsilon) = &epsilon {
                record.net.set_epsilon(epsilon);
            }
            if let Some(table) = &mut table {
                table.apply(&record.name, &mut record.net)?;
            }
            Ok(record)
        }))
    }))
}
