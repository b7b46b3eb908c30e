//! Nets from any input: a net file, or a DEF design with its LEF files.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use fabo_text::internal::{is_word, quote};
use iccad15_io::{NetReader, NetRecord};
use lefdef_io::{Design, Library, SignalNet};

use super::console::Progress;
use super::paths;

/// The flags of every command that reads nets.
#[derive(Clone, Default, clap::Args)]
#[command(next_help_heading = "Design")]
pub struct InputArgs {
    /// A LEF file of a DEF input; repeat it for each
    #[arg(long, value_name = "LEF")]
    pub lef: Vec<PathBuf>,
    /// Wire resistance per database unit [default: the net file's; for DEF, 2.535 per micron]
    #[arg(long, value_name = "OHMS", value_parser = quantity, allow_hyphen_values = true)]
    unit_resistance: Option<f64>,
    /// Wire capacitance per database unit [default: the net file's; for DEF, 1.6e-16 per micron]
    #[arg(long, value_name = "FARADS", value_parser = quantity, allow_hyphen_values = true)]
    unit_capacitance: Option<f64>,
    /// Driver resistance [default: the net file's; for DEF, 25.35]
    #[arg(long, value_name = "OHMS", value_parser = quantity, allow_hyphen_values = true)]
    driver_resistance: Option<f64>,
    /// Capacitance of every sink [default: the net file's; for DEF, 1e-15]
    #[arg(long, value_name = "FARADS", value_parser = quantity, allow_hyphen_values = true)]
    sink_capacitance: Option<f64>,
}

fn quantity(text: &str) -> Result<f64, &'static str> {
    let value = text.parse().ok().filter(|value| (0.0..=1e50).contains(value));
    value.ok_or("expected a number that is not negative, such as 25.35 or 1e-15")
}

/// A stream of nets. It has at least one, or an error.
pub type Nets = Box<dyn Iterator<Item = Result<NetRecord>> + Send>;

impl InputArgs {
    /// The files that these flags name, for [`paths::check_distinct`].
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.lef.iter().map(PathBuf::as_path)
    }

    /// Opens `path`. `progress` follows how much of it has been read.
    pub fn open(&self, path: &Path, progress: &Progress) -> Result<Nets> {
        let (name, bytes) = open_bytes(path, progress)?;
        let nets: Nets = if self.is_def(path) {
            ensure!(!self.lef.is_empty(), "{name}: a DEF design needs its LEF files: give --lef");
            let design = Design::read(bytes, &name, self.library()?)?;
            Box::new(design_nets(design, name, progress.clone()))
        } else {
            Box::new(NetReader::new(&name, bytes)?.map(|record| Ok(record?)))
        };
        let flags = self.clone();
        Ok(Box::new(nets.map(move |record| record.map(|record| flags.overrule(record)))))
    }

    /// The name decides. Where it says nothing, as with `-`, `--lef` does.
    pub fn is_def(&self, path: &Path) -> bool {
        let name = path.to_string_lossy().to_ascii_lowercase();
        match name.trim_end_matches(".gz").trim_end_matches(".bz2").rsplit_once('.') {
            Some((_, "def")) => true,
            Some((_, "net" | "nets")) => false,
            _ => !self.lef.is_empty(),
        }
    }

    fn library(&self) -> Result<Library> {
        let mut library = Library::new();
        for path in self.files() {
            let (name, bytes) = open_bytes(path, &Progress::hidden())?;
            library.read(bytes, &name)?;
        }
        Ok(library)
    }

    fn overrule(&self, mut record: NetRecord) -> NetRecord {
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

/// Opens a file or standard input, and gives the name by which errors call it.
pub fn open_bytes(path: &Path, progress: &Progress) -> Result<(String, Box<dyn Read + Send>)> {
    if paths::is_standard(path) {
        return Ok(("<stdin>".into(), Box::new(io::stdin())));
    }
    let name = path.display().to_string();
    let file = File::open(path).with_context(|| format!("{name}: cannot be read"))?;
    Ok((name, Box::new(progress.watch(file))))
}

/// Numbers a design's nets from 0, and says at their end which were left out.
fn design_nets(
    mut design: Design<'static>,
    name: String,
    progress: Progress,
) -> impl Iterator<Item = Result<NetRecord>> {
    let dbu = design.dbu_per_micron();
    (0..)
        .map_while(move |id| {
            let Some(signal) = design.next() else {
                design
                    .warnings()
                    .for_each(|warning| progress.note(format_args!("warning: {warning}")));
                progress.note(format_args!(
                    "{name}: {id} signal nets; left out: {}",
                    design.left_out()
                ));
                return None;
            };
            Some(
                as_record(id, signal, &name)
                    .map(|record| fabo_study::generate::with_typical_values(record, dbu)),
            )
        })
        .fuse()
}

/// DEF allows names that a net or tree file could not hold.
fn as_record(
    id: i64,
    signal: Result<SignalNet, lefdef_io::Error>,
    file: &str,
) -> Result<NetRecord> {
    let SignalNet { name, net, .. } = signal?;
    ensure!(
        is_word(&name),
        "{file}: the net name {} has a space or a hidden character",
        quote(&name)
    );
    Ok(NetRecord::new(id, name, net))
}
