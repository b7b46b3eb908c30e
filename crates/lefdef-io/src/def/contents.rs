//! All that a DEF file says about pins, nets and obstacles.

use std::collections::BTreeSet;

use super::components::Components;
use super::netlist::{Netlist, Spelling};
use super::obstacles::Blockages;
use super::syntax::{SECTIONS, Section, next_option, read_points};
use super::top_pins::TopPins;
use crate::Library;
use crate::error::{Error, ErrorKind, Fault, Result, text};
use crate::geometry::{Bounds, Via};
use crate::lexer::Lexer;
use crate::names::Names;

#[derive(Default)]
pub(super) struct Contents {
    pub file: String,
    /// It also knows whether the DEF's names may come in any case.
    pub library: Library,
    pub name: Option<String>,
    /// 0 until `UNITS` is read.
    pub dbu_per_micron: u32,
    pub spelling: Spelling,
    pub vias: Names<Result<Bounds, Fault>>,
    pub components: Components,
    pub top_pins: TopPins,
    pub netlist: Netlist,
    pub blockages: Blockages,
    pub warnings: BTreeSet<String>,
}

impl Contents {
    pub fn new(file: &str, library: Library) -> Self {
        let warnings = library.warnings.clone();
        Self { file: file.into(), library, warnings, ..Self::default() }
    }

    #[cold]
    pub fn error(&self, line: Option<u64>, kind: ErrorKind) -> Error {
        Error::new(&self.file, line, kind)
    }

    pub fn read(&mut self, lexer: &mut Lexer) -> Result<()> {
        if !lexer.advance()? {
            return Err(lexer.invalid("the file has no DEF statement"));
        }
        if [SECTIONS, STATEMENTS, OPENINGS].iter().all(|words| lexer.which(words).is_empty()) {
            return Err(lexer.expected("the start of a DEF file, such as VERSION or DESIGN"));
        }
        lexer.hold();
        while self.read_statement(lexer)? {}
        // Reading to the very end also checks the checksum of a compressed file.
        while lexer.skip_trailer(&["DESIGN", "COMPONENTS", "NETS"])? {
            if lexer.skip_short_statement()? {
                return Err(lexer.invalid("a second design follows END DESIGN"));
            }
        }
        Ok(())
    }

    /// Refuses a design that has no nets to give, where that shows without putting them together.
    pub fn complete(&mut self) -> Result<()> {
        self.netlist.complete();
        self.netlist.add_nets_of_top_pins(
            &self.top_pins,
            self.library.any_case,
            &mut self.warnings,
        );
        let kind = if self.dbu_per_micron == 0 {
            ErrorKind::Invalid("the DEF has no `UNITS DISTANCE MICRONS` statement".into())
        } else if !self.netlist.has_section && self.netlist.nets.len() == 0 {
            ErrorKind::NoNets(Default::default())
        } else if let Some(cause) = self.components.not_placed() {
            ErrorKind::NotPlaced(cause)
        } else {
            return Ok(());
        };
        Err(self.error(None, kind))
    }

    /// Reads a statement or a section, and says whether more are due.
    fn read_statement(&mut self, lexer: &mut Lexer) -> Result<bool> {
        lexer.await_end(b"DESIGN");
        lexer.step()?;
        match lexer.which(STATEMENTS) {
            "UNITS" => self.read_units(lexer)?,
            "DESIGN" => {
                lexer.step()?;
                self.name = (!lexer.is(";")).then(|| text(unquoted(lexer.word())).into());
                lexer.skip_statement_before(NEEDED)?;
            }
            keyword @ ("DIVIDERCHAR" | "BUSBITCHARS" | "NAMESCASESENSITIVE") => {
                lexer.step()?;
                match (keyword, unquoted(lexer.word())) {
                    ("DIVIDERCHAR", &[.., divider]) if divider != b';' => {
                        self.spelling.divider = divider
                    }
                    ("BUSBITCHARS", &[open, close, ..]) => self.spelling.bus_bits = [open, close],
                    _ => self.spelling.any_case |= lexer.is("OFF"),
                }
                self.library.any_case |= self.spelling.any_case;
                lexer.skip_statement_before(NEEDED)?;
            }
            "PROPERTYDEFINITIONS" => lexer.skip_block(b"PROPERTYDEFINITIONS")?,
            "HISTORY" => lexer.skip_history()?,
            "BEGINEXT" => lexer.skip_extension()?,
            // Before it had `ROW`, DEF had a `SITE` of its own.
            "SITE" if self.name.is_some() => lexer.skip_statement()?,
            "MACRO" | "LAYER" | "SITE" => {
                return Err(lexer.invalid("this is a LEF file, not a DEF file"));
            }
            "END" if lexer.accept("DESIGN")? => return Ok(false),
            // Other sections need no more than this: their heads and items each end in `;`.
            "END" => {
                lexer.name()?;
                if !lexer.which(&["COMPONENTS", "PINS", "NETS", "SPECIALNETS"]).is_empty() {
                    return Err(lexer.invalid("this section has an end but no head"));
                }
            }
            _ => match lexer.which(SECTIONS) {
                "" if lexer.word()[0] == b'-' => lexer.skip_statement()?,
                "" => lexer.skip_unknown("a DEF statement", NEEDED)?,
                name => self.read_section(lexer, name)?,
            },
        }
        Ok(true)
    }

    fn read_section(&mut self, lexer: &mut Lexer, name: &'static str) -> Result<()> {
        let mut section = Section::open(lexer, name)?;
        if name == "BLOCKAGES" {
            return self.blockages.read(lexer, section);
        }
        self.netlist.has_section |= name == "NETS";
        while section.next_item(lexer)? {
            match name {
                "NETS" => self.netlist.read_net(lexer, self.spelling, &self.components)?,
                "COMPONENTS" => self.components.read(lexer, &self.library, &mut self.warnings)?,
                "PINS" => self.top_pins.read(lexer, self.spelling)?,
                "SPECIALNETS" => {
                    self.netlist.read_special(lexer, self.spelling, &self.components)?
                }
                _ => self.read_via(lexer)?,
            }
        }
        self.warnings.extend(section.warning());
        Ok(())
    }

    fn read_units(&mut self, lexer: &mut Lexer) -> Result<()> {
        if lexer.accept("DATABASE")? || lexer.accept("TIME")? {
            return Err(lexer.invalid("this is a LEF file, not a DEF file"));
        }
        lexer.expect("DISTANCE")?;
        lexer.expect("MICRONS")?;
        let units = lexer.positive()?.cast_unsigned();
        if ![0, units].contains(&self.dbu_per_micron) {
            return Err(lexer.invalid("UNITS is given twice, with different values"));
        }
        self.dbu_per_micron = units;
        lexer.expect(";")
    }

    fn read_via(&mut self, lexer: &mut Lexer) -> Result<()> {
        let name = lexer.name()?.to_vec();
        let (mut via, mut sound) = (Via::default(), Ok(()));
        while next_option(lexer)? {
            sound = sound.and(lexer.attempt(|lexer| {
                if !(lexer.is("RECT") || lexer.is("POLYGON")) {
                    return via.read_parameter(lexer, Lexer::units);
                }
                lexer.name()?;
                read_points(lexer).map(|corners| via.draw(&corners))
            })?);
        }
        self.vias.define(&name, || sound.map(|()| via.bounds()));
        Ok(())
    }
}

fn unquoted(word: &[u8]) -> &[u8] {
    word.strip_prefix(b"\"").and_then(|word| word.strip_suffix(b"\"")).unwrap_or(word)
}

/// The statements that are read, or that do not end at the first `;`.
#[rustfmt::skip]
const STATEMENTS: &[&str] = &[
    "UNITS", "DESIGN", "DIVIDERCHAR", "BUSBITCHARS", "NAMESCASESENSITIVE", "PROPERTYDEFINITIONS",
    "HISTORY", "BEGINEXT", "MACRO", "LAYER", "SITE", "END",
];

/// The other statements that a DEF file may begin with.
const OPENINGS: &[&str] = &["VERSION", "TECHNOLOGY", "DIEAREA", "ROW", "TRACKS"];

/// What a statement that lacks its `;` must not swallow.
#[rustfmt::skip]
const NEEDED: &[&str] = &[
    "UNITS", "DIVIDERCHAR", "BUSBITCHARS", "NETS", "COMPONENTS", "PINS", "SPECIALNETS", "VIAS", "BLOCKAGES",
];
