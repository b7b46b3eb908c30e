//! A macro's size, origin and pins.

use super::open_block;
use super::shapes::{read_point, read_port};
use crate::error::{Fault, Result, quote};
use crate::geometry::Xy;
use crate::lexer::Lexer;
use crate::metal::Shape;
use crate::names::Names;
use crate::terminal::{Role, read_is_supply};

/// What a definition leaves open, another one may fill.
#[derive(Clone, Debug, Default)]
pub(crate) struct Macro {
    pub is_block: Option<bool>,
    pub size: Option<Xy>,
    pub origin: Option<Xy>,
    pub pins: Names<Pin>,
    /// The file and the line of the definition that has its shapes.
    pub place: (String, u64),
    /// Whether a later definition contradicts this one.
    pub disputed: bool,
    /// Why a definition could not be read.
    pub fault: Option<Fault>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Pin {
    pub role: Option<Role>,
    pub is_supply: Option<bool>,
    pub ports: Option<Vec<Vec<Shape>>>,
    /// Why its ports could not be read.
    pub fault: Option<Fault>,
}

impl Macro {
    /// Reads what follows the macro's name.
    pub(super) fn read(&mut self, lexer: &mut Lexer, name: &[u8]) -> Result<()> {
        const STATEMENTS: &[&str] =
            &["PIN", "SIZE", "ORIGIN", "CLASS", "OBS", "DENSITY", "TIMING", "MACRO"];
        while next_statement(lexer, name)? {
            match lexer.which(STATEMENTS) {
                "PIN" => {
                    let name = open_block(lexer)?;
                    // A pin that is written twice gains ports.
                    self.pins.entry(&name).read(lexer, &name)?;
                }
                "SIZE" => {
                    let width = lexer.microns()?;
                    lexer.expect("BY")?;
                    self.size = Some([width, lexer.microns()?]);
                    lexer.expect(";")?;
                }
                "ORIGIN" => {
                    self.origin = Some(read_point(lexer)?);
                    lexer.expect(";")?;
                }
                "CLASS" => {
                    self.is_block = Some(lexer.accept("BLOCK")?);
                    skip_before(lexer, STATEMENTS)?;
                }
                "OBS" | "DENSITY" => {
                    while !lexer.accept("END")? {
                        lexer.skip_in_block()?;
                    }
                }
                "TIMING" => lexer.skip_block(b"TIMING")?,
                "MACRO" => return Err(lexer.expected(&lexer.awaited())),
                _ => skip_before(lexer, &["SIZE", "ORIGIN", "CLASS"])?,
            }
            lexer.await_end(name);
        }
        if self.pins.iter().any(|(_, pin)| pin.ports.is_some()) {
            self.origin.get_or_insert_default();
        }
        Ok(())
    }

    /// Takes from a later definition what this one lacks.
    pub(super) fn merge(&mut self, other: Self) {
        if self.origin.is_none() {
            self.place = other.place;
        }
        self.fault = self.fault.take().or(other.fault);
        fill(&mut self.is_block, other.is_block, &mut self.disputed);
        fill(&mut self.size, other.size, &mut self.disputed);
        fill(&mut self.origin, other.origin, &mut self.disputed);
        // Files differ in their escapes and bus characters.
        let known = |name: &[u8]| {
            self.pins.find(name, false).filter(|&number| {
                let found = self.pins.bytes(number);
                found == name || other.pins.get(found).is_none()
            })
        };
        let numbers: Vec<_> = other.pins.iter().map(|(name, _)| known(name)).collect();
        for ((name, later), number) in other.pins.iter().zip(numbers) {
            let number = number.unwrap_or_else(|| self.pins.define(name, Pin::default));
            let pin = &mut self.pins[number];
            pin.fault = pin.fault.take().or(later.fault.clone());
            fill(&mut pin.role, later.role, &mut self.disputed);
            fill(&mut pin.is_supply, later.is_supply, &mut self.disputed);
            fill(&mut pin.ports, later.ports.clone(), &mut self.disputed);
        }
    }
}

/// Puts `value` in `slot` if that is empty, and notes a dispute if it holds another.
pub(super) fn fill<T: PartialEq>(slot: &mut Option<T>, value: Option<T>, disputed: &mut bool) {
    match slot {
        Some(first) => *disputed |= value.is_some_and(|value| value != *first),
        None => *slot = value,
    }
}

impl Pin {
    fn read(&mut self, lexer: &mut Lexer, name: &[u8]) -> Result<()> {
        while next_statement(lexer, name)? {
            match lexer.which(&["PORT", "DIRECTION", "USE", "PIN"]) {
                "PORT" => match read_port(lexer)? {
                    Ok(shapes) if shapes.is_empty() => {}
                    Ok(shapes) => self.ports.get_or_insert_default().push(shapes),
                    Err(fault) => _ = self.fault.get_or_insert(fault),
                },
                "DIRECTION" => {
                    self.role = Some(Role::read(lexer, "OUTPUT")?);
                    lexer.expect(";")?;
                }
                "USE" => {
                    self.is_supply = Some(read_is_supply(lexer)?);
                    lexer.expect(";")?;
                }
                "PIN" => return Err(lexer.expected(&lexer.awaited())),
                _ => skip_before(lexer, &["PORT", "DIRECTION", "USE"])?,
            }
        }
        Ok(())
    }
}

/// Moves to the first word of the block's next statement, or past `END name` if there is none.
/// Another name is a fault: here a lost `END` would give one pin the shapes of the next.
fn next_statement(lexer: &mut Lexer, name: &[u8]) -> Result<bool> {
    if lexer.next_in_block()? {
        return Ok(true);
    }
    lexer.step()?;
    let unescaped = |name: &[u8]| name.to_ascii_lowercase().into_iter().filter(|&b| b != b'\\');
    if unescaped(lexer.word()).eq(unescaped(name)) {
        Ok(false)
    } else {
        Err(lexer.expected(&format!("{} after END", quote(name))))
    }
}

/// Skips a statement, but does not let a missing `;` make it swallow one that is `needed`.
fn skip_before(lexer: &mut Lexer, needed: &[&'static str]) -> Result<()> {
    // These carry names of the user's choice, which may look like keywords.
    if !lexer.which(&["PROPERTY", "MUSTJOIN", "EEQ", "SUPPLYSENSITIVITY"]).is_empty() {
        return lexer.skip_statement();
    }
    lexer.release();
    let line = lexer.line();
    while !lexer.is(";") {
        lexer.step()?;
        if lexer.line() > line && !lexer.which(needed).is_empty() {
            return Err(lexer.expected("`;`"));
        }
    }
    Ok(())
}
