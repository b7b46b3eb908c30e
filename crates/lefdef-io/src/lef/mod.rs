//! The LEF reader: macros, and the vias and layer widths that their pins' shapes refer to.

mod macros;
mod shapes;
mod technology;

use std::collections::BTreeSet;
use std::io::Read;
use std::path::Path;

pub(crate) use self::macros::Macro;
use self::technology::{Technology, skip_named_block};
use crate::error::{Error, Result, open};
use crate::lexer::Lexer;
use crate::names::Names;

/// What the LEF files of a design define. They may be read in any order. Definitions of one name
/// add to each other, and where they contradict each other the first holds.
#[derive(Clone, Debug, Default)]
pub struct Library {
    pub(crate) macros: Names<Macro>,
    pub(crate) technology: Technology,
    /// Whether a file says `NAMESCASESENSITIVE OFF`.
    pub(crate) any_case: bool,
    pub(crate) warnings: BTreeSet<String>,
}

impl Library {
    /// An empty library.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the LEF file at `path`.
    pub fn read_file(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        let (file, name) = open(path.as_ref())?;
        self.read(file, &name)
    }

    /// Adds the LEF in `input`, which needs no buffering. Errors call it `name`.
    ///
    /// A fault within a macro, a via or a layer is an error only for a design that needs it.
    pub fn read(&mut self, input: impl Read + Send, name: &str) -> Result<(), Error> {
        let lexer = &mut Lexer::new(input, name)?;
        if !lexer.advance()? {
            return Err(lexer.invalid("the file has no LEF statement"));
        }
        lexer.hold();
        self.read_to_end(lexer)?;
        // What follows is another library, where files were joined, or else a note.
        let mut unread = None;
        while lexer.skip_trailer(&["VERSION", "MACRO", "LAYER", "VIA", "NAMESCASESENSITIVE"])? {
            let line = lexer.line();
            match self.read_to_end(lexer) {
                Err(error) if lexer.input_failed() => return Err(error),
                outcome => unread = unread.or(outcome.err().map(|_| line)),
            }
        }
        let warning =
            |line| format!("{name}:{line}: text after END LIBRARY is no LEF, and is skipped");
        self.warnings.extend(unread.map(warning));
        Ok(())
    }

    /// Reads past `END LIBRARY`, or to the end of the file.
    fn read_to_end(&mut self, lexer: &mut Lexer) -> Result<()> {
        while lexer.advance()? {
            lexer.await_end(b"");
            match lexer.which(STATEMENTS) {
                "MACRO" => self.read_macro(lexer)?,
                "LAYER" => self.technology.read_layer(lexer)?,
                "VIA" => self.technology.read_via(lexer)?,
                "NONDEFAULTRULE" => self.technology.read_rule(lexer)?,
                "SITE" | "VIARULE" => skip_named_block(lexer)?,
                "ARRAY" => {
                    let name = open_block(lexer)?;
                    lexer.skip_block(&name)?;
                }
                "NAMESCASESENSITIVE" => {
                    self.any_case |= lexer.accept("OFF")?;
                    lexer.skip_statement()?;
                }
                "BEGINEXT" => lexer.skip_extension()?,
                "HISTORY" => lexer.skip_history()?,
                "END" if !lexer.advance()? || lexer.is("LIBRARY") => break,
                // This closed a block of another version or vendor, whose statements were skipped.
                "END" if lexer.which(STATEMENTS).is_empty() => {}
                "END" => lexer.hold(),
                "DESIGN" => return Err(lexer.invalid("this is a DEF file, not a LEF file")),
                "" | "VERSION" => lexer.skip_unknown("a LEF statement", &["MACRO"])?,
                block => lexer.skip_block(block.as_bytes())?,
            }
        }
        Ok(())
    }

    fn read_macro(&mut self, lexer: &mut Lexer) -> Result<()> {
        let name = open_block(lexer)?;
        let mut new = Macro { place: (lexer.file().into(), lexer.line()), ..Macro::default() };
        if let Err(fault) = lexer.attempt(|lexer| new.read(lexer, &name))? {
            skip_rest_of_macro(lexer, &name)?;
            new.fault = Some(fault);
        }
        match self.macros.number(&name) {
            Some(number) => self.macros[number].merge(new),
            None => _ = self.macros.define(&name, || new),
        }
        Ok(())
    }
}

/// Skips past `END name`, or to the next macro, since the fault may be that this end is missing.
fn skip_rest_of_macro(lexer: &mut Lexer, name: &[u8]) -> Result<()> {
    let mut after_end = false;
    while lexer.advance()? && !(after_end && lexer.word().eq_ignore_ascii_case(name)) {
        if lexer.is("MACRO") {
            lexer.hold();
            break;
        }
        after_end = lexer.is("END");
    }
    Ok(())
}

/// The statements that are read, that open a file, or that do not end at the first `;`.
#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "MACRO", "LAYER", "VIA", "NONDEFAULTRULE", "SITE", "VIARULE", "ARRAY", "NAMESCASESENSITIVE",
    "BEGINEXT", "HISTORY", "END", "DESIGN", "VERSION", "UNITS", "PROPERTYDEFINITIONS", "SPACING",
    "IRDROP", "NOISETABLE", "CORRECTIONTABLE",
];

/// Takes the name of a block that `END name` closes.
fn open_block(lexer: &mut Lexer) -> Result<Box<[u8]>> {
    let name: Box<[u8]> = lexer.name()?.into();
    lexer.await_end(&name);
    Ok(name)
}
