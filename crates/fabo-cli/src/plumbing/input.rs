//! Nets from any input: a net file, a pin list, or a DEF design with its libraries.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use iccad15_io::{NetReader, NetRecord, read_pin_list};

use super::console::Progress;
use super::design::Placed;
use super::options::{INPUT, TIMING, positive, quantity};
use super::paths;

/// The flags of every command that reads nets.
#[derive(Clone, clap::Args)]
#[command(next_help_heading = INPUT)]
pub struct InputArgs {
    /// The LEF files of a DEF design; repeat the flag, or give *.lef
    #[arg(long, value_name = "LEF")]
    pub lef: Vec<PathBuf>,
    /// Database units per unit of a pin list, whose coordinates may then be fractions
    #[arg(long, value_name = "N", value_parser = positive, allow_hyphen_values = true)]
    scale: Option<f64>,
    /// Liberty files with a DEF design's loads and drivers; repeat the flag, or give *.lib
    #[arg(long, value_name = "FILE", help_heading = TIMING)]
    pub lib: Vec<PathBuf>,
    #[command(flatten)]
    pub values: Values,
}

/// Electrical values, which overrule the input's.
#[derive(Clone, Copy, clap::Args)]
#[command(next_help_heading = TIMING)]
pub struct Values {
    /// Wire resistance per database unit [default: the net file's; for DEF, 2.535 per micron]
    #[arg(long, value_name = "OHMS", value_parser = quantity, allow_hyphen_values = true)]
    unit_resistance: Option<f64>,
    /// Wire capacitance per database unit [default: the net file's; for DEF, 1.6e-16 per micron]
    #[arg(long, value_name = "FARADS", value_parser = quantity, allow_hyphen_values = true)]
    unit_capacitance: Option<f64>,
    /// Resistance of each driver that no --lib has [default: the net file's; for DEF, 25.35]
    #[arg(long, value_name = "OHMS", value_parser = quantity, allow_hyphen_values = true)]
    pub driver_resistance: Option<f64>,
    /// Capacitance of each sink that no --lib has [default: the net file's; for DEF, 1e-15]
    #[arg(long, value_name = "FARADS", value_parser = quantity, allow_hyphen_values = true)]
    sink_capacitance: Option<f64>,
}

impl Values {
    pub fn has_wire(&self) -> bool {
        self.unit_resistance.is_some() && self.unit_capacitance.is_some()
    }

    pub fn overrule(&self, mut record: NetRecord) -> NetRecord {
        let parameters = &mut record.parameters;
        parameters.unit_resistance = self.unit_resistance.or(parameters.unit_resistance);
        parameters.unit_capacitance = self.unit_capacitance.or(parameters.unit_capacitance);
        parameters.driver_resistance = self.driver_resistance.or(parameters.driver_resistance);
        if let Some(farads) = self.sink_capacitance {
            record.capacitances.resize(record.net.pins().len(), 0.0);
            record.capacitances[1..].fill(farads);
        }
        record
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    NetFile,
    PinList,
    Def,
}

/// A stream of nets. It has at least one, or an error.
pub type Nets = Box<dyn Iterator<Item = Result<NetRecord>> + Send>;

/// An open input. A design has more to tell than its nets.
pub enum Source {
    Records(Nets),
    Placed(Box<Placed>),
}

impl Source {
    pub fn nets(self) -> Nets {
        match self {
            Self::Records(nets) => nets,
            Self::Placed(placed) => placed,
        }
    }

    /// Lets a design leave out its pins' names, unless they are `needed`.
    pub fn names(mut self, needed: bool) -> Self {
        if let Self::Placed(placed) = &mut self {
            placed.has_names = needed;
        }
        self
    }
}

impl InputArgs {
    /// Refuses a flag that none of `nets` has a use for, and [paths that meet](paths::check_distinct).
    pub fn check<'a>(
        &'a self,
        nets: impl IntoIterator<Item = &'a PathBuf> + Clone,
        other_inputs: impl IntoIterator<Item = &'a PathBuf>,
        outputs: impl IntoIterator<Item = &'a PathBuf>,
    ) -> Result<()> {
        let has = |format| nets.clone().into_iter().any(|path| self.format(path) == format);
        ensure!(
            self.scale.is_none() || has(Format::PinList),
            "--scale is for a pin list; other inputs are in database units already"
        );
        ensure!(
            self.lib.is_empty() || has(Format::Def),
            "--lib needs a DEF design, which alone names each pin's cell"
        );
        let inputs = self.lef.iter().chain(&self.lib).chain(nets).chain(other_inputs);
        paths::check_distinct(inputs.map(|path| &**path), outputs.into_iter().map(|path| &**path))
    }

    /// Opens `path`. `progress` follows how much of it has been read.
    pub fn open(&self, path: &Path, progress: &Progress) -> Result<Source> {
        let ((name, bytes), values) = (open_bytes(path, progress)?, self.values);
        Ok(match self.format(path) {
            Format::NetFile => Source::Records(Box::new(
                NetReader::new(&name, bytes)?.map(move |record| Ok(values.overrule(record?))),
            )),
            Format::PinList => {
                let records = read_pin_list(&name, bytes, self.scale)?.into_iter();
                Source::Records(Box::new(records.map(move |record| Ok(values.overrule(record)))))
            }
            Format::Def => Source::Placed(Placed::read(name, bytes, self, progress)?.into()),
        })
    }

    /// The name decides. Where it says nothing, as with `-`, `--lef` or `--scale` does.
    pub fn format(&self, path: &Path) -> Format {
        match &*paths::ending(path) {
            "def" => Format::Def,
            "net" | "nets" => Format::NetFile,
            "csv" | "tsv" => Format::PinList,
            _ if !self.lef.is_empty() => Format::Def,
            _ if self.scale.is_some() => Format::PinList,
            _ => Format::NetFile,
        }
    }
}

/// Opens a file or standard input, and gives the name by which errors call it.
pub fn open_bytes(path: &Path, progress: &Progress) -> Result<(String, Box<dyn Read + Send>)> {
    if paths::is_standard(path) {
        return Ok(("<stdin>".into(), Box::new(io::stdin())));
    }
    let name = path.display().to_string();
    let file = File::open(path).with_context(|| format!("{name}: cannot be read"))?;
    Ok((name, Box::new(progress.watch(file))))
}

/// Hands the name and the bytes of a file that no progress bar follows to `read`.
pub fn read_file<T, E: Into<anyhow::Error>>(
    path: &Path,
    read: impl FnOnce(&str, Box<dyn Read + Send>) -> Result<T, E>,
) -> Result<T> {
    let (name, bytes) = open_bytes(path, &Progress::hidden())?;
    read(&name, bytes).map_err(Into::into)
}
