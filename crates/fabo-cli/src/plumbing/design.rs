//! A placed design: its DEF, its LEF files and its Liberty files.

use std::io::Read;

use anyhow::{Result, ensure};
use iccad15_io::NetRecord;
use lefdef_io::{Design, Library, SignalNet};
use timing_io::{Liberty, Missing};

use super::console::Progress;
use super::input::{InputArgs, Values, read_file};

/// Yields the signal nets, and says at their end what was left out or assumed.
pub struct Placed {
    pub design: Design<'static>,
    pub liberty: Liberty,
    /// `None` without `--lib`, which would miss everything.
    missing: Option<Missing>,
    values: Values,
    file: String,
    nets: u64,
    /// `None` after the last net.
    progress: Option<Progress>,
}

impl Placed {
    pub fn read(
        file: String,
        def: Box<dyn Read + Send>,
        args: &InputArgs,
        progress: &Progress,
    ) -> Result<Self> {
        ensure!(!args.lef.is_empty(), "{file}: a DEF design needs its LEF files: give --lef");
        let (mut library, mut liberty) = (Library::new(), Liberty::new());
        for path in &args.lef {
            read_file(path, |name, bytes| library.read(bytes, name))?;
        }
        for path in &args.lib {
            read_file(path, |name, bytes| liberty.read(name, bytes))?;
        }
        Ok(Self {
            design: Design::read(def, &file, library)?,
            liberty,
            missing: (!args.lib.is_empty()).then(Missing::default),
            values: args.values,
            file,
            nets: 0,
            progress: Some(progress.clone()),
        })
    }

    /// Whether every driver has the typical resistance, which is far below a gate's.
    pub fn guesses_drivers(&self) -> bool {
        self.missing.is_none() && self.values.driver_resistance.is_none()
    }

    fn record(&mut self, signal: SignalNet) -> Result<(SignalNet, NetRecord)> {
        let mut record = self.values.overrule(self.design.record(&signal)?);
        if let Some(missing) = &mut self.missing {
            self.liberty.annotate(&signal, &mut record, missing);
        }
        self.nets += 1;
        Ok((signal, record))
    }

    fn sum_up(&self, progress: &Progress) {
        let Self { design, file, nets, .. } = self;
        design.warnings().for_each(|warning| progress.note(format_args!("warning: {warning}")));
        if let Some(missing) = self.missing.as_ref().filter(|missing| !missing.is_empty()) {
            progress.note(format_args!("warning: {missing}"));
        }
        let chosen = match design.chosen_drivers() {
            0 => String::new(),
            count => format!(", {count} with a driver chosen among several"),
        };
        let left_out = design.left_out();
        progress.note(format_args!("{file}: {nets} signal nets{chosen}; left out: {left_out}"));
    }
}

impl Iterator for Placed {
    type Item = Result<(SignalNet, NetRecord)>;

    fn next(&mut self) -> Option<Self::Item> {
        let Some(signal) = self.design.next() else {
            let progress = self.progress.take()?;
            self.sum_up(&progress);
            return None;
        };
        Some(signal.map_err(Into::into).and_then(|signal| self.record(signal)))
    }
}
