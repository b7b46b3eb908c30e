//! Net files and placed designs.

use std::io;
use std::path::PathBuf;

use iccad15_io::{NetReader, NetRecord, Parameters};
use lefdef_io::{Design, ErrorKind, Library};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;

use crate::input::value_error;
use crate::routing::Array;

/// A net's id, name, coordinates and capacitances, and its file's three electrical constants.
type Record<'py> = (i64, String, Array<'py, i32>, Option<Array<'py, f64>>, Option<(f64, f64, f64)>);

fn convert(py: Python<'_>, record: NetRecord) -> Record<'_> {
    let NetRecord { id, name, net, capacitances, parameters, .. } = record;
    let Parameters { unit_resistance: r, unit_capacitance: c, driver_resistance: driver, .. } =
        parameters;
    let xy = PyArray1::from_iter(py, net.pins().iter().flat_map(|pin| [pin.x, pin.y]));
    let capacitances = (!capacitances.is_empty()).then(|| capacitances.into_pyarray(py));
    (id, name, xy, capacitances, r.zip(c).zip(driver).map(|((r, c), driver)| (r, c, driver)))
}

/// The `OSError` of that kind if the system failed, and a `ValueError` if the content is at fault.
fn file_error(kind: Option<io::ErrorKind>, message: String) -> PyErr {
    match kind {
        Some(kind) => io::Error::new(kind, message).into(),
        None => value_error(message),
    }
}

/// The nets of a net file.
#[pyfunction]
pub fn read_nets(py: Python<'_>, path: PathBuf) -> PyResult<Vec<Record<'_>>> {
    let records = py.detach(|| NetReader::open(path)?.collect::<Result<Vec<_>, _>>());
    let records = records.map_err(|error| file_error(error.io_kind(), error.to_string()))?;
    Ok(records.into_iter().map(|record| convert(py, record)).collect())
}

/// The signal nets of a placed design, and what to warn about.
#[pyfunction]
pub fn read_design(
    py: Python<'_>,
    path: PathBuf,
    lefs: Vec<PathBuf>,
) -> PyResult<(Vec<Record<'_>>, Vec<String>)> {
    let outcome = py.detach(|| {
        let mut library = Library::new();
        lefs.iter().try_for_each(|lef| library.read_file(lef))?;
        let mut design = Design::open(path, library)?;
        let nets = design.by_ref().collect::<Result<Vec<_>, _>>()?;
        let left_out = (design.left_out().total() > 0)
            .then(|| format!("nets left out: {}", design.left_out()));
        Ok((nets, left_out.into_iter().chain(design.warnings().map(String::from)).collect()))
    });
    let (nets, warnings) = outcome.map_err(|error: lefdef_io::Error| match error.kind() {
        ErrorKind::Io(cause) => {
            file_error(cause.raw_os_error().map(|_| cause.kind()), error.to_string())
        }
        _ => value_error(error),
    })?;
    let records =
        nets.into_iter().zip(0..).map(|(signal, id)| NetRecord::new(id, signal.name, signal.net));
    Ok((records.map(|record| convert(py, record)).collect(), warnings))
}
