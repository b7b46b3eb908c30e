//! A macro's size, origin and pins.

use super::shapes::{Shapes, read_point};
use super::{await_end, next_statement, open_block};
use crate::NameMap;
use crate::error::Result;
use crate::geometry::Xy;
use crate::lexer::Lexer;
use crate::terminal::{BusBits, Role, read_is_supply, read_role};

#[derive(Clone, Debug, Default)]
pub(crate) struct Macro {
    pub name: Box<[u8]>,
    pub size: Option<Xy>,
    pub origin: Xy,
    pub pins: Vec<Pin>,
    /// Whether a later definition differs from this one.
    pub disputed: bool,
    /// Each pin under its name as written and under its plain name.
    pin_numbers: NameMap<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Pin {
    pub role: Role,
    pub is_supply: bool,
    pub shapes: Shapes,
}

impl Macro {
    /// Reads what follows `MACRO`.
    pub(super) fn read(lexer: &mut Lexer, bus_bits: BusBits) -> Result<Self> {
        let mut new = Self { name: open_block(lexer)?, ..Self::default() };
        let mut aliases = Vec::new();
        while next_statement(lexer, &new.name)? {
            match lexer.which(&["PIN", "SIZE", "ORIGIN", "OBS", "DENSITY", "TIMING", "MACRO"]) {
                "PIN" => {
                    let name = open_block(lexer)?;
                    // A pin that is written twice gains ports.
                    let number = *new.pin_numbers.entry(name.clone()).or_insert(new.pins.len());
                    if number == new.pins.len() {
                        new.pins.push(Pin {
                            role: Role::Sink,
                            is_supply: false,
                            shapes: Shapes::default(),
                        });
                    }
                    new.pins[number].read(lexer, &name)?;
                    aliases.push((bus_bits.plain_name(&name), number));
                    await_end(lexer, &new.name);
                }
                "SIZE" => {
                    let width = lexer.microns()?;
                    lexer.expect("BY")?;
                    new.size = Some([width, lexer.microns()?]);
                    lexer.expect(";")?;
                }
                "ORIGIN" => {
                    new.origin = read_point(lexer)?;
                    lexer.expect(";")?;
                }
                "OBS" | "DENSITY" => {
                    while !lexer.accept("END")? {
                        lexer.skip_statement()?;
                    }
                }
                "TIMING" => lexer.skip_block(b"TIMING")?,
                "MACRO" => return Err(lexer.expected(&lexer.awaited)),
                _ => skip_before(lexer, &["SIZE", "ORIGIN"])?,
            }
        }
        for (alias, number) in aliases {
            new.pin_numbers.entry(alias).or_insert(number);
        }
        Ok(new)
    }

    /// The number of the pin that a DEF with these bus bits calls `name`.
    pub fn find_pin(&self, name: &[u8], bus_bits: BusBits) -> Option<usize> {
        self.pin_numbers
            .get(name)
            .or_else(|| self.pin_numbers.get(&bus_bits.plain_name(name)))
            .copied()
    }

    pub(super) fn note_redefinition(&mut self, other: &Self) {
        self.disputed |=
            (self.size, self.origin, &self.pins) != (other.size, other.origin, &other.pins);
    }
}

impl Pin {
    fn read(&mut self, lexer: &mut Lexer, name: &[u8]) -> Result<()> {
        while next_statement(lexer, name)? {
            match lexer.which(&["PORT", "DIRECTION", "USE", "PIN"]) {
                "PORT" => self.shapes.read_port(lexer)?,
                "DIRECTION" => {
                    self.role = read_role(lexer, "OUTPUT")?;
                    lexer.accept("TRISTATE")?;
                    lexer.expect(";")?;
                }
                "USE" => {
                    self.is_supply = read_is_supply(lexer)?;
                    lexer.expect(";")?;
                }
                "PIN" => return Err(lexer.expected(&lexer.awaited)),
                _ => skip_before(lexer, &["PORT", "DIRECTION", "USE"])?,
            }
        }
        Ok(())
    }
}

/// Skips a statement, but does not let a missing `;` make it swallow one that is `needed`.
fn skip_before(lexer: &mut Lexer, needed: &[&'static str]) -> Result<()> {
    // These carry names of the user's choice, which may look like keywords.
    if !lexer.which(&["PROPERTY", "MUSTJOIN", "EEQ", "SUPPLYSENSITIVITY"]).is_empty() {
        return lexer.skip_statement();
    }
    let line = lexer.line();
    while !lexer.is(";") {
        lexer.step()?;
        if lexer.line() > line && !lexer.which(needed).is_empty() {
            return Err(lexer.expected("`;`"));
        }
    }
    Ok(())
}
