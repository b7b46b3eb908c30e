//! The DEF reader. A net may be given in several items and sections, in any order, so the whole
//! file is read first. Each net is then put together when it is asked for.

mod assemble;
mod components;
mod connect;
mod contents;
mod netlist;
mod obstacles;
mod polygon;
mod position;
mod signal;
mod syntax;
mod top_pins;

use std::fmt;
use std::io::Read;
use std::marker::PhantomData;
use std::path::Path;
use std::sync::Arc;

use fabo_text::internal::{is_word, quote};
use iccad15_io::{NetRecord, Parameters};
use rsmt_geom::{Electrical, Net, Rect};

use self::assemble::Assembler;
use self::contents::Contents;
pub use self::signal::{Pin, SignalNet};
use crate::error::{self, Error, ErrorKind};
use crate::lexer::Lexer;
use crate::{LeftOut, Library};

/// An iterator over the signal nets of a DEF file, in their order. It ends after an error.
///
/// Some faults show only at the end, such as a design with no net to route. Trust the nets once
/// the iterator has ended without an error.
pub struct Design<'a> {
    contents: Arc<Contents>,
    assembler: Assembler,
    parameters: Parameters,
    /// A fault in or after `NETS`, which is the iterator's to report.
    failure: Option<Error>,
    ended: bool,
    input: PhantomData<&'a ()>,
}

impl Design<'static> {
    /// Reads the DEF file at `path`.
    pub fn open(path: impl AsRef<Path>, library: Library) -> Result<Self, Error> {
        let (file, name) = error::open(path.as_ref())?;
        Self::read(file, &name, library)
    }
}

impl<'a> Design<'a> {
    /// Reads the DEF in `input`, which needs no buffering. Errors call it `name`.
    pub fn read(input: impl Read + Send + 'a, name: &str, library: Library) -> Result<Self, Error> {
        let mut contents = Contents::new(name, library);
        let failure = match contents.read(&mut Lexer::new(input, name)?) {
            Ok(()) => contents.complete().map(|()| None)?,
            Err(error) if contents.netlist.has_section && contents.dbu_per_micron > 0 => {
                Some(error)
            }
            Err(error) => return Err(error),
        };
        Ok(Self {
            assembler: Assembler::new(&mut contents),
            parameters: Parameters::typical(contents.dbu_per_micron),
            contents: Arc::new(contents),
            failure,
            ended: false,
            input: PhantomData,
        })
    }

    /// The name after `DESIGN`, if there is one.
    pub fn name(&self) -> Option<&str> {
        self.contents.name.as_deref()
    }

    /// The DEF's database units per micron.
    pub fn dbu_per_micron(&self) -> u32 {
        self.contents.dbu_per_micron
    }

    /// The DEF's `DIVIDERCHAR`, which separates the levels of a name.
    pub fn divider(&self) -> char {
        self.contents.spelling.divider.into()
    }

    /// The DEF's `BUSBITCHARS`, which stand round the number of a bus bit.
    pub fn bus_bits(&self) -> [char; 2] {
        self.contents.spelling.bus_bits.map(char::from)
    }

    /// The nets that were left out so far. The counts are complete when the iterator has ended.
    pub fn left_out(&self) -> &LeftOut {
        &self.assembler.left_out
    }

    /// How many of the nets so far have several pins that may drive them, of which one was chosen.
    pub fn chosen_drivers(&self) -> u64 {
        self.assembler.chosen_drivers
    }

    /// What looked wrong so far but could be read all the same, as lines to show to the user.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.assembler.warnings.iter().map(String::as_str)
    }

    /// The outlines of the placed `CLASS BLOCK` macros, and then the routing blockages.
    ///
    /// A polygon becomes rectangles that overlap, so that no wire passes between them. Faults in
    /// what only the obstacles need are errors here alone.
    pub fn obstacles(&self) -> Result<Vec<Rect>, Error> {
        match &self.failure {
            Some(error) => Err(error.again()),
            None => obstacles::gather(&self.contents),
        }
    }

    /// A net of this design as a record: numbered from 0, with typical electrical values, and with
    /// its pins named `instance/pin` by the DEF's divider, or as the top-level pins that they are.
    /// A divider within a pin's own name is escaped.
    ///
    /// DEF allows names that a net or tree file could not hold, and those are errors.
    pub fn record(&self, signal: &SignalNet) -> Result<NetRecord, Error> {
        let mut record =
            self.new_record(signal.id, signal.line, signal.name.clone(), signal.net.clone())?;
        record.pin_names = signal.full_names(self.divider());
        Ok(record)
    }

    /// As [`record`](Self::record), but quicker for having no pin names.
    pub fn nameless_record(&self, signal: SignalNet) -> Result<NetRecord, Error> {
        self.new_record(signal.id, signal.line, signal.name, signal.net)
    }

    fn new_record(&self, id: i64, line: u64, name: String, net: Net) -> Result<NetRecord, Error> {
        if !is_word(&name) {
            let cause = format!("the net name {} has a space or a hidden character", quote(&name));
            return Err(self.contents.error(Some(line), ErrorKind::Invalid(cause)));
        }
        let mut record = NetRecord::new(id, name, net);
        record.parameters = self.parameters;
        record.capacitances = vec![Electrical::TYPICAL_LOAD; record.net.pins().len()];
        record.capacitances[0] = 0.0;
        Ok(record)
    }
}

impl Iterator for Design<'_> {
    type Item = Result<SignalNet, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.ended {
            return None;
        }
        let item = match &self.failure {
            Some(error) => Some(Err(error.again())),
            None => self.assembler.next(&self.contents).transpose(),
        };
        self.ended = !matches!(item, Some(Ok(_)));
        item
    }
}

impl fmt::Debug for Design<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Design").field("file", &self.contents.file).finish_non_exhaustive()
    }
}
