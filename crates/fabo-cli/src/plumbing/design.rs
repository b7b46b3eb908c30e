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
    /// Whether its records get their pins' names, which cost time.
    pub has_names: bool,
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
            has_names: true,
            file,
            nets: 0,
            progress: Some(progress.clone()),
        })
    }

    /// Whether every driver has the typical resistance, which is far below a gate's.
    pub fn guesses_drivers(&self) -> bool {
        self.missing.is_none() && self.values.driver_resistance.is_none()
    }

    /// The next net as the design has it. Its [`record`](Self::record) is yet to be made.
    pub fn next_signal(&mut self) -> Result<Option<SignalNet>> {
        let signal = self.design.next().transpose()?;
        self.nets += u64::from(signal.is_some());
        if let Some(progress) = self.progress.take_if(|_| signal.is_none()) {
            self.sum_up(&progress);
        }
        Ok(signal)
    }

    pub fn record(&mut self, signal: &SignalNet) -> Result<NetRecord> {
        let mut record = self.values.overrule(self.design.record(signal)?);
        if let Some(missing) = &mut self.missing {
            self.liberty.annotate(signal, &mut record, missing);
        }
        Ok(record)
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
    type Item = Result<NetRecord>;

    fn next(&mut self) -> Option<Self::Item> {
        Some(self.next_signal().transpose()?.and_then(|signal| {
            if self.has_names || self.missing.is_some() {
                return self.record(&signal);
            }
            Ok(self.values.overrule(self.design.nameless_record(signal)?))
        }))
    }
}
