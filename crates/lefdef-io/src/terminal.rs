//! What a pin does for its net.

use crate::error::Result;
use crate::lexer::Lexer;

/// A pin's `DIRECTION`, as its file declares it: an input of the design drives its net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Direction {
    /// `INPUT`, or a macro's pin with no direction.
    Input,
    /// `OUTPUT`, tri-state or not.
    Output,
    /// `INOUT` or `FEEDTHRU`, or a top-level pin with no direction.
    Inout,
}

/// In the order of their claim to drive the net.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Role {
    Sink,
    Either,
    Tristate,
    Driver,
}

impl Role {
    /// Reads the value of a `DIRECTION`. The direction that `drives` is `OUTPUT` for a cell, and
    /// `INPUT` for the design, whose pins are seen from inside.
    pub fn read(lexer: &mut Lexer, drives: &str) -> Result<Self> {
        lexer.step()?;
        let role = match lexer.which(&["INPUT", "OUTPUT", "INOUT", "FEEDTHRU"]) {
            "" => return Err(lexer.expected("INPUT, OUTPUT, INOUT or FEEDTHRU")),
            "INOUT" | "FEEDTHRU" => Self::Either,
            direction if direction == drives => Self::Driver,
            _ => Self::Sink,
        };
        Ok(if lexer.accept("TRISTATE")? { role.min(Self::Tristate) } else { role })
    }

    pub fn direction(self, is_top_level: bool) -> Direction {
        match self {
            Self::Either => Direction::Inout,
            _ if (self == Self::Sink) == is_top_level => Direction::Output,
            _ => Direction::Input,
        }
    }
}

/// Reads the value of a `USE`, and says whether it is power or ground.
pub(crate) fn read_is_supply(lexer: &mut Lexer) -> Result<bool> {
    lexer.name()?;
    Ok(lexer.is("POWER") || lexer.is("GROUND"))
}
