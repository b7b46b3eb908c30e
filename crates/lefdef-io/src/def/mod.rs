//! The DEF reader. It keeps the components and pins, and hands the nets on as it meets them.

mod layout;
mod nets;
mod syntax;

use std::fmt;
use std::io::Read;
use std::path::Path;

use rsmt_geom::Net;

use self::layout::Layout;
use self::nets::Nets;
use self::syntax::Section;
use crate::error::{self, Error, ErrorKind, Result};
use crate::lexer::Lexer;
use crate::terminal::BusBits;
use crate::{LeftOut, Library, Reason};

/// A net with one driver and at least one sink.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SignalNet {
    /// Its name as the DEF spells it, escapes included.
    pub name: String,
    /// The driver, then the sinks in DEF order, in the DEF's database units and with no budgets.
    pub net: Net,
}

/// An iterator over the signal nets of a DEF file, in their order. It ends after an error.
///
/// Some faults show only at the end, such as a file that is cut short. Trust the nets once the
/// iterator has ended without an error.
pub struct Design<'a> {
    lexer: Lexer<'a>,
    layout: Layout,
    nets: Nets,
    /// The `NETS` section that is being read, until the iterator ends.
    section: Option<Section>,
}

impl Design<'static> {
    /// Reads the DEF file at `path` up to its first net.
    pub fn open(path: impl AsRef<Path>, library: Library) -> Result<Self, Error> {
        let (file, name) = error::open(path.as_ref())?;
        Self::read(file, &name, library)
    }
}

impl<'a> Design<'a> {
    /// Reads the DEF in `input`, which needs no buffering, up to its first net. Errors call it `name`.
    pub fn read(input: impl Read + Send + 'a, name: &str, library: Library) -> Result<Self, Error> {
        let mut lexer = Lexer::new(input, name)?;
        if !lexer.advance()? {
            return Err(lexer.invalid("the file has no DEF statement"));
        }
        if lexer.which(STATEMENTS).is_empty() && lexer.which(OPENINGS).is_empty() {
            return Err(lexer.expected("the start of a DEF file, such as VERSION or DESIGN"));
        }
        lexer.hold();
        let mut design =
            Self { lexer, layout: Layout::new(library), nets: Nets::default(), section: None };
        design.section = design.find_nets()?;
        Ok(design)
    }

    /// The DEF's database units per micron.
    pub fn dbu_per_micron(&self) -> u32 {
        self.layout.dbu_per_micron
    }

    /// The nets that were left out so far. The counts are complete when the iterator has ended.
    pub fn left_out(&self) -> &LeftOut {
        &self.nets.left_out
    }

    /// What looked wrong so far but could be read all the same, as lines to show to the user.
    pub fn warnings(&self) -> impl Iterator<Item = &str> {
        self.layout.warnings.iter().map(String::as_str)
    }

    /// Reads on to a `NETS` section, or to the end of the file.
    fn find_nets(&mut self) -> Result<Option<Section>> {
        loop {
            let (lexer, layout) = (&mut self.lexer, &mut self.layout);
            lexer.awaited = "`END DESIGN`".into();
            lexer.step()?;
            match lexer.which(STATEMENTS) {
                "UNITS" => layout.read_units(lexer)?,
                "BUSBITCHARS" => layout.bus_bits = BusBits::read(lexer)?,
                "VIAS" => self.read_section("VIAS", |d| d.layout.read_via(&mut d.lexer))?,
                "PINS" => self.read_section("PINS", |d| d.layout.read_pin(&mut d.lexer))?,
                "COMPONENTS" => {
                    self.read_section("COMPONENTS", |d| d.layout.read_component(&mut d.lexer))?
                }
                "SPECIALNETS" => {
                    self.read_section("SPECIALNETS", |d| d.nets.read_special(&mut d.lexer))?
                }
                "NETS" => {
                    layout.scale(lexer)?;
                    return match layout.not_placed() {
                        Some(cause) => Err(lexer.error_at(None, ErrorKind::NotPlaced(cause))),
                        None => Section::open(lexer, "NETS").map(Some),
                    };
                }
                "PROPERTYDEFINITIONS" => lexer.skip_block(b"PROPERTYDEFINITIONS")?,
                "HISTORY" => lexer.skip_text()?,
                "BEGINEXT" => lexer.skip_extension()?,
                "MACRO" | "LAYER" | "SITE" => {
                    return Err(lexer.invalid("this is a LEF file, not a DEF file"));
                }
                "END" if lexer.accept("DESIGN")? => return self.finish().map(|()| None),
                // Other sections need no more than this: their heads and items each end in `;`.
                "END" => _ = lexer.name()?,
                _ if lexer.word()[0] == b'-' => lexer.skip_statement()?,
                _ => lexer.skip_unknown("a DEF statement")?,
            }
        }
    }

    fn read_section(
        &mut self,
        name: &'static str,
        read_item: fn(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let mut section = Section::open(&mut self.lexer, name)?;
        while section.next_item(&mut self.lexer)? {
            read_item(self)?;
        }
        self.layout.warnings.extend(section.warning());
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        // Reading to the very end also checks the checksum of a compressed file.
        while self.lexer.advance()? {
            if self.lexer.is("VERSION") || self.lexer.is("DESIGN") {
                return Err(self.lexer.invalid("a second design follows END DESIGN"));
            }
        }
        self.nets.count_special();
        let (kept, unplaced) = (self.nets.kept, self.left_out().count(Reason::UnplacedPin));
        // A floorplan has fixed cells and pins, and so may have a few whole nets.
        let cause = if unplaced > kept && (kept == 0 || self.layout.placed == 0) {
            ErrorKind::NotPlaced(format!(
                "{unplaced} of its {} nets have an unplaced pin",
                unplaced + kept
            ))
        } else if kept == 0 {
            ErrorKind::NoNets(self.left_out().clone())
        } else {
            return Ok(());
        };
        Err(self.lexer.error_at(None, cause))
    }

    fn next_net(&mut self) -> Result<Option<SignalNet>> {
        while let Some(section) = &mut self.section {
            if !section.next_item(&mut self.lexer)? {
                self.layout.warnings.extend(section.warning());
                self.section = self.find_nets()?;
            } else if let Some(net) = self.nets.read(&mut self.lexer, &mut self.layout)? {
                return Ok(Some(net));
            }
        }
        Ok(None)
    }
}

impl Iterator for Design<'_> {
    type Item = Result<SignalNet, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_net().inspect_err(|_| self.section = None).transpose()
    }
}

impl fmt::Debug for Design<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Design").field("line", &self.lexer.line()).finish_non_exhaustive()
    }
}

/// The statements that are read, or that do not end at the first `;`.
#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "UNITS", "BUSBITCHARS", "VIAS", "PINS", "COMPONENTS", "SPECIALNETS", "NETS", "PROPERTYDEFINITIONS",
    "HISTORY", "BEGINEXT", "MACRO", "LAYER", "SITE", "END",
];

/// The other statements that a DEF file may begin with.
const OPENINGS: &[&str] =
    &["VERSION", "NAMESCASESENSITIVE", "DIVIDERCHAR", "DESIGN", "TECHNOLOGY", "DIEAREA"];
