//! The LEF reader: macros, and the vias and layer widths that their pins' shapes refer to.

mod macros;
mod shapes;

use std::io::Read;
use std::path::Path;

pub(crate) use self::macros::Macro;
pub(crate) use self::shapes::Brush;
use crate::NameMap;
use crate::error::{Error, Result, open, quote};
use crate::geometry::{Fine, Rect, Via};
use crate::lexer::Lexer;
use crate::terminal::BusBits;

/// What the LEF files of a design define. They may be read in any order. Where two define the same
/// name, the first holds.
#[derive(Clone, Debug, Default)]
pub struct Library {
    pub(crate) macros: Vec<Macro>,
    pub(crate) macro_numbers: NameMap<usize>,
    vias: NameMap<Rect>,
    widths: NameMap<Fine>,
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
    pub fn read(&mut self, input: impl Read + Send, name: &str) -> Result<(), Error> {
        let lexer = &mut Lexer::new(input, name)?;
        let mut bus_bits = BusBits::default();
        if !lexer.advance()? {
            return Err(lexer.invalid("the file has no LEF statement"));
        }
        lexer.hold();
        while lexer.advance()? {
            lexer.awaited = "`;`".into();
            match lexer.which(STATEMENTS) {
                "MACRO" => self.add_macro(Macro::read(lexer, bus_bits)?),
                "LAYER" => self.read_layer(lexer)?,
                "VIA" => self.read_via(lexer)?,
                "NONDEFAULTRULE" => self.read_rule(lexer)?,
                "BUSBITCHARS" => bus_bits = BusBits::read(lexer)?,
                "SITE" | "VIARULE" | "ARRAY" => {
                    let name = lexer.name()?.to_vec();
                    lexer.skip_block(&name)?;
                }
                "BEGINEXT" => lexer.skip_extension()?,
                // Files get joined, so more may follow.
                "END" => {
                    lexer.awaited = "`END LIBRARY`".into();
                    lexer.expect("LIBRARY")?;
                }
                "DESIGN" => return Err(lexer.invalid("this is a DEF file, not a LEF file")),
                "" => lexer.skip_unknown("a LEF statement")?,
                block => lexer.skip_block(block.as_bytes())?,
            }
        }
        Ok(())
    }

    /// The bounds of `brush` about its point, in ticks of a micron, if it is defined.
    pub(crate) fn brush(&self, brush: &Brush) -> Option<Rect> {
        match brush {
            Brush::Via(name) => self.vias.get(name).copied(),
            Brush::Layer(name) => self.widths.get(name).map(|&width| Rect::centred([width; 2])),
        }
    }

    fn add_macro(&mut self, new: Macro) {
        if let Some(&number) = self.macro_numbers.get(&new.name) {
            self.macros[number].note_redefinition(&new);
        } else {
            self.macro_numbers.insert(new.name.clone(), self.macros.len());
            self.macros.push(new);
        }
    }

    fn read_layer(&mut self, lexer: &mut Lexer) -> Result<()> {
        let name = open_block(lexer)?;
        // A current-density table has a WIDTH statement of its own, between these two.
        let mut in_table = false;
        while next_statement(lexer, &name)? {
            match lexer.which(&["WIDTH", "ACCURRENTDENSITY", "TABLEENTRIES"]) {
                "WIDTH" if !in_table => {
                    _ = self.widths.entry(name.clone()).or_insert(lexer.microns()?)
                }
                "ACCURRENTDENSITY" => {
                    lexer.name()?;
                    in_table = lexer.accept("FREQUENCY")?;
                }
                "TABLEENTRIES" => in_table = false,
                _ => {}
            }
            lexer.skip_statement()?;
        }
        Ok(())
    }

    fn read_via(&mut self, lexer: &mut Lexer) -> Result<()> {
        let name = open_block(lexer)?;
        let mut via = Via::default();
        while next_statement(lexer, &name)? {
            match lexer.which(&["DEFAULT", "GENERATED", "TOPOFSTACKONLY", "RECT", "POLYGON"]) {
                "RECT" | "POLYGON" => shapes::read_outline(lexer)?.join(&mut via.drawn),
                "" => via.read_parameter(lexer, Lexer::microns)?,
                _ => continue,
            }
            lexer.skip_statement()?;
        }
        self.vias.entry(name).or_insert(via.bounds());
        Ok(())
    }

    /// A non-default rule has blocks of its own, and its vias may be used anywhere.
    fn read_rule(&mut self, lexer: &mut Lexer) -> Result<()> {
        let name = open_block(lexer)?;
        while next_statement(lexer, &name)? {
            match lexer.which(&["VIA", "LAYER", "SPACING"]) {
                "VIA" => self.read_via(lexer)?,
                "LAYER" => {
                    let layer = lexer.name()?.to_vec();
                    lexer.skip_block(&layer)?;
                }
                "SPACING" => lexer.skip_block(b"SPACING")?,
                _ => lexer.skip_statement()?,
            }
            await_end(lexer, &name);
        }
        Ok(())
    }
}

/// The statements that are read, or that do not end at the first `;`.
#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "MACRO", "LAYER", "VIA", "NONDEFAULTRULE", "BUSBITCHARS", "SITE", "VIARULE", "ARRAY", "BEGINEXT",
    "END", "DESIGN", "UNITS", "PROPERTYDEFINITIONS", "SPACING", "IRDROP", "NOISETABLE", "CORRECTIONTABLE",
];

/// Takes the name of a block that `END name` closes.
fn open_block(lexer: &mut Lexer) -> Result<Box<[u8]>> {
    let name: Box<[u8]> = lexer.name()?.into();
    await_end(lexer, &name);
    Ok(name)
}

fn await_end(lexer: &mut Lexer, name: &[u8]) {
    lexer.awaited = quote(&[b"END ", name].concat());
}

/// Moves to the first word of the block's next statement, or past `END name` if there is none.
fn next_statement(lexer: &mut Lexer, name: &[u8]) -> Result<bool> {
    lexer.step()?;
    if !lexer.is("END") {
        return Ok(true);
    }
    lexer.step()?;
    if lexer.word().eq_ignore_ascii_case(name) {
        Ok(false)
    } else {
        Err(lexer.expected(&format!("{} after END", quote(name))))
    }
}
