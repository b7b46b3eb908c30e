//! What a pin does for its net.

use crate::error::Result;
use crate::lexer::Lexer;

/// In the order of their claim to drive the net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Sink,
    /// It drives a net that nothing else does.
    Either,
    Driver,
}

/// Reads the value of a `DIRECTION`. The direction that `drives` is `OUTPUT` for a cell, and
/// `INPUT` for the design, whose pins are seen from inside.
pub(crate) fn read_role(lexer: &mut Lexer, drives: &str) -> Result<Role> {
    lexer.step()?;
    match lexer.which(&["INPUT", "OUTPUT", "INOUT", "FEEDTHRU"]) {
        "" => Err(lexer.expected("INPUT, OUTPUT, INOUT or FEEDTHRU")),
        "INOUT" | "FEEDTHRU" => Ok(Role::Either),
        direction if direction == drives => Ok(Role::Driver),
        _ => Ok(Role::Sink),
    }
}

/// Reads the value of a `USE`, and says whether it is power or ground.
pub(crate) fn read_is_supply(lexer: &mut Lexer) -> Result<bool> {
    lexer.name()?;
    Ok(lexer.is("POWER") || lexer.is("GROUND"))
}

/// The characters that a file puts round a bus bit.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BusBits([u8; 2]);

impl Default for BusBits {
    fn default() -> Self {
        Self(*b"[]")
    }
}

impl BusBits {
    /// Reads the rest of a `BUSBITCHARS` statement.
    pub fn read(lexer: &mut Lexer) -> Result<Self> {
        lexer.step()?;
        let bits = match *lexer.word() {
            [b'"', open, close, b'"'] | [open, close] => Self([open, close]),
            _ => return Err(lexer.expected("two characters in quotes")),
        };
        lexer.skip_statement()?;
        Ok(bits)
    }

    /// A pin's name without escapes and with `[]` for its bus bit, in which files can differ.
    pub fn plain_name(self, name: &[u8]) -> Box<[u8]> {
        let bracket =
            |byte: u8| self.0.iter().position(|&bit| bit == byte).map_or(byte, |i| b"[]"[i]);
        name.iter().filter(|&&byte| byte != b'\\').map(|&byte| bracket(byte)).collect()
    }
}
