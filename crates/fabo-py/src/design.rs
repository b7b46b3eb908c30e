//! The nets of a file, and what a timer needs of them.

use std::path::PathBuf;

use fabo::{Electrical, Net};
use iccad15_io::{NetReader, NetRecord, Parameters};
use lefdef_io::{ErrorKind, Library, SignalNet};
use numpy::{IntoPyArray, PyArray1};
use pyo3::prelude::*;
use timing_io::{Liberty, Missing, Netlist, Slacks, Spef, TimeUnit, Weights};

use crate::files::{file_error, read_error};
use crate::obstacles::sides;
use crate::points::{Array, frozen, value_error};
use crate::trees::TreeArrays;

/// A net's id, name, coordinates, capacitances, three electrical constants and pin names.
type Record<'a, 'py> = (
    i64,
    &'a str,
    Array<'py, i32>,
    Option<Array<'py, f64>>,
    Option<(f64, f64, f64)>,
    Option<Vec<&'a str>>,
);

/// The unit resistance and capacitance, the driver's resistance and each sink's capacitance, where
/// the caller has values in place of the file's.
#[derive(Clone, Copy, FromPyObject)]
pub struct Values(Option<f64>, Option<f64>, Option<f64>, Option<f64>);

impl Values {
    fn check(self) -> PyResult<()> {
        let [r, c, driver, load] = [self.0, self.1, self.2, self.3].map(Option::unwrap_or_default);
        Electrical::new(r, c, driver).map_err(value_error)?;
        let loaded = Net::new([(0, 0)]).and_then(|mut net| net.set_loads(&[load]));
        loaded.map_err(|_| value_error(format!("sink_capacitance is {load}, which is no load")))
    }

    fn overrule(self, mut record: NetRecord) -> NetRecord {
        let given = &mut record.parameters;
        given.unit_resistance = self.0.or(given.unit_resistance);
        given.unit_capacitance = self.1.or(given.unit_capacitance);
        given.driver_resistance = self.2.or(given.driver_resistance);
        if let Some(farads) = self.3 {
            record.capacitances.resize(record.net.pins().len(), 0.0);
            record.capacitances[1..].fill(farads);
        }
        record
    }
}

/// What only a DEF has.
struct Placed {
    design: lefdef_io::Design<'static>,
    signals: Vec<SignalNet>,
    liberty: Liberty,
}

/// The Python part's `Design`, which describes the methods.
#[pyclass(frozen, module = "fabo._core")]
pub struct Design {
    records: Vec<NetRecord>,
    placed: Option<Placed>,
    #[pyo3(get)]
    warnings: Vec<String>,
}

fn design_error(error: lefdef_io::Error) -> PyErr {
    match error.kind() {
        ErrorKind::Io(cause) => file_error(cause.raw_os_error().map(|_| cause.kind()), &error),
        _ => value_error(error),
    }
}

impl Design {
    fn place(path: PathBuf, lefs: &[PathBuf], libs: &[PathBuf], values: Values) -> PyResult<Self> {
        let (mut library, mut liberty) = (Library::new(), Liberty::new());
        lefs.iter().try_for_each(|lef| library.read_file(lef)).map_err(design_error)?;
        libs.iter().try_for_each(|lib| liberty.open(lib)).map_err(read_error)?;
        let mut design = lefdef_io::Design::open(path, library).map_err(design_error)?;
        let signals = design.by_ref().collect::<Result<Vec<_>, _>>().map_err(design_error)?;

        let (mut records, mut missing) = (Vec::new(), Missing::default());
        for signal in &signals {
            let mut record = values.overrule(design.record(signal).map_err(design_error)?);
            if !libs.is_empty() {
                liberty.annotate(signal, &mut record, &mut missing);
            }
            records.push(record);
        }
        let (left_out, chosen) = (design.left_out(), design.chosen_drivers());
        let counts = [
            (left_out.total() > 0).then(|| format!("nets left out: {left_out}")),
            (chosen > 0).then(|| format!("nets whose driver was chosen among several: {chosen}")),
            (!missing.is_empty()).then(|| missing.to_string()),
        ];
        let warnings = counts.into_iter().flatten().chain(design.warnings().map(Into::into));
        let warnings = warnings.collect();
        Ok(Self { records, placed: Some(Placed { design, signals, liberty }), warnings })
    }

    /// The divider and the bus characters of its names.
    fn notation(&self) -> (char, [char; 2]) {
        let design = self.placed.as_ref().map(|placed| &placed.design);
        design.map_or(('/', ['[', ']']), |design| (design.divider(), design.bus_bits()))
    }

    fn weigh(&self, slacks: &[PathBuf], unit: TimeUnit, worth: f64) -> PyResult<Weighed> {
        let rounds = slacks.iter().map(|path| Slacks::open(path, unit));
        let rounds = rounds.collect::<Result<Vec<_>, _>>().map_err(read_error)?;
        let (divider, bus_bits) = self.notation();
        let mut netlist = Netlist::new().with_notation(divider, bus_bits).with_slack_unit(unit);
        let mut nets = Vec::new();
        for (index, mut record) in self.records.iter().cloned().enumerate() {
            if !record.electrify().map_err(value_error)? {
                return Err(value_error(format!(
                    "net {index} lacks one of unit_resistance=, unit_capacitance= and driver_resistance="
                )));
            }
            match &self.placed {
                Some(placed) => netlist.add_cells(&record, &placed.signals[index], &placed.liberty),
                None => netlist.add(&record),
            }
            nets.push(record.net);
        }
        if rounds.is_empty() && !netlist.has_slacks() {
            return Err(value_error("the nets have no slacks of their own: give a file of them"));
        }
        let (weights, mut all) = (netlist.weigh(&rounds, worth).map_err(value_error)?, Vec::new());
        for (index, mut net) in nets.into_iter().enumerate() {
            weights.apply(index, &mut net).map_err(value_error)?;
            let end = all.len() + net.pins().len();
            all.extend(net.weights());
            all.resize(end, 0.0);
        }
        Ok((all, weights.warnings().to_vec()))
    }
}

/// The weight of each pin of each net in turn, and what to warn about.
type Weighed = (Vec<f64>, Vec<String>);

#[pymethods]
impl Design {
    #[new]
    fn new(
        py: Python<'_>,
        path: PathBuf,
        lefs: Vec<PathBuf>,
        libs: Vec<PathBuf>,
        is_pin_list: bool,
        scale: Option<f64>,
        values: Values,
    ) -> PyResult<Self> {
        values.check()?;
        py.detach(|| {
            let records = match (lefs.is_empty(), is_pin_list) {
                (false, _) => return Self::place(path, &lefs, &libs, values),
                (true, true) => iccad15_io::open_pin_list(path, scale),
                (true, false) => NetReader::open(path).and_then(Iterator::collect),
            };
            let records = records.map_err(read_error)?.into_iter();
            let records = records.map(|record| values.overrule(record)).collect();
            Ok(Self { records, placed: None, warnings: Vec::new() })
        })
    }

    fn records<'a, 'py>(&'a self, py: Python<'py>) -> Vec<Record<'a, 'py>> {
        let convert = |record: &'a NetRecord| {
            let NetRecord { id, name, net, capacitances, parameters, pin_names, .. } = record;
            let Parameters { unit_resistance: r, unit_capacitance: c, .. } = *parameters;
            (
                *id,
                name.as_str(),
                PyArray1::from_iter(py, net.pins().iter().flat_map(|pin| [pin.x, pin.y])),
                (!capacitances.is_empty()).then(|| capacitances.clone().into_pyarray(py)),
                r.zip(c).zip(parameters.driver_resistance).map(|((r, c), driver)| (r, c, driver)),
                (!pin_names.is_empty()).then(|| pin_names.iter().collect()),
            )
        };
        self.records.iter().map(convert).collect()
    }

    fn obstacles<'py>(&self, py: Python<'py>) -> PyResult<Array<'py, i32>> {
        let placed = self.placed.as_ref().ok_or_else(|| value_error("only a DEF has obstacles"))?;
        Ok(frozen(py, sides(&placed.design.obstacles().map_err(design_error)?)))
    }

    fn weights<'py>(
        &self,
        py: Python<'py>,
        slacks: Vec<PathBuf>,
        unit: &str,
        worth: Option<f64>,
    ) -> PyResult<(Array<'py, f64>, Vec<String>)> {
        let (unit, worth) =
            (unit.parse().map_err(value_error)?, worth.unwrap_or(Weights::DEFAULT_WORTH));
        let (weights, warnings) = py.detach(|| self.weigh(&slacks, unit, worth))?;
        Ok((weights.into_pyarray(py), warnings))
    }

    /// The content of a SPEF file.
    fn spef(&self, py: Python<'_>, trees: TreeArrays<'_>, flat: bool) -> PyResult<Vec<u8>> {
        let (trees, nets) = (trees.trees()?, self.records.len());
        if trees.pin_counts.len() != nets {
            let count = trees.pin_counts.len();
            return Err(value_error(format!("there are {nets} nets but {count} trees")));
        }
        let name = self.placed.as_ref().and_then(|placed| placed.design.name());
        let (divider, bus_bits) = self.notation();
        let spef = Spef::new(name.unwrap_or_default(), divider, bus_bits).flat(flat);
        py.detach(|| {
            let mut text = spef.header().into_bytes();
            for (index, record) in self.records.iter().enumerate() {
                let fault = |cause: String| value_error(format!("net {index}: {cause}"));
                let own = trees.tree(index).map_err(fault)?;
                let own = own.filter(|(net, _)| net.pins() == record.net.pins());
                let (_, tree) = own.ok_or_else(|| fault("its tree has other pins".into()))?;
                spef.write_net(&mut text, record, tree.nodes()).map_err(value_error)?;
            }
            Ok(text)
        })
    }
}
