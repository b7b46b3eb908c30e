//! The vias and layer widths that pins' shapes refer to, among all else that a technology defines.

use super::macros::fill;
use super::shapes::read_points;
use super::{STATEMENTS, open_block};
use crate::error::{Fault, Result};
use crate::geometry::{Bounds, Via};
use crate::lexer::Lexer;
use crate::names::Names;

/// The bounds of a via or of a layer's square about its point, in ticks of a micron.
#[derive(Clone, Debug, Default)]
pub(crate) struct Extent {
    pub bounds: Option<Result<Bounds, Fault>>,
    /// Whether a later definition contradicts this one.
    pub disputed: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Technology {
    pub vias: Names<Extent>,
    pub layers: Names<Extent>,
}

impl Technology {
    pub(super) fn read_layer(&mut self, lexer: &mut Lexer) -> Result<()> {
        let name = open_block(lexer)?;
        // A current-density table has a WIDTH statement of its own, between these two.
        let (mut in_table, mut square) = (false, None);
        while next_statement(lexer, &name)? {
            match lexer.which(&["WIDTH", "ACCURRENTDENSITY", "TABLEENTRIES"]) {
                "WIDTH" if !in_table && square.is_none() => {
                    let width = lexer.attempt(Lexer::microns)?;
                    square = Some(width.map(|width| Bounds::centred([width; 2])));
                }
                "ACCURRENTDENSITY" => {
                    lexer.step()?;
                    in_table = lexer.accept("FREQUENCY")?;
                }
                "TABLEENTRIES" => in_table = false,
                _ => {}
            }
            lexer.skip_in_block()?;
        }
        define(&mut self.layers, &name, square);
        Ok(())
    }

    pub(super) fn read_via(&mut self, lexer: &mut Lexer) -> Result<()> {
        let name = open_block(lexer)?;
        let (mut via, mut sound) = (Via::default(), Ok(()));
        while next_statement(lexer, &name)? {
            if !lexer.which(&["DEFAULT", "GENERATED", "TOPOFSTACKONLY"]).is_empty() {
                continue;
            }
            sound = sound.and(lexer.attempt(|lexer| match lexer.which(&["RECT", "POLYGON"]) {
                "" => via.read_parameter(lexer, Lexer::microns),
                _ => read_points(lexer).and_then(|corners| {
                    via.draw(&corners);
                    lexer.expect(";")
                }),
            })?);
            lexer.skip_in_block()?;
        }
        define(&mut self.vias, &name, Some(sound.map(|()| via.bounds())));
        Ok(())
    }

    /// A non-default rule has blocks of its own, and its vias may be used anywhere.
    pub(super) fn read_rule(&mut self, lexer: &mut Lexer) -> Result<()> {
        let name = open_block(lexer)?;
        while next_statement(lexer, &name)? {
            match lexer.which(&["VIA", "LAYER", "SPACING"]) {
                "VIA" => self.read_via(lexer)?,
                "LAYER" => skip_named_block(lexer)?,
                "SPACING" => lexer.skip_block(b"SPACING")?,
                _ => lexer.skip_in_block()?,
            }
            lexer.await_end(&name);
        }
        Ok(())
    }
}

fn define(all: &mut Names<Extent>, name: &[u8], bounds: Option<Result<Bounds, Fault>>) {
    let extent = all.entry(name);
    fill(&mut extent.bounds, bounds, &mut extent.disputed);
}

/// Skips a name, and a block of plain statements.
pub(super) fn skip_named_block(lexer: &mut Lexer) -> Result<()> {
    let name = open_block(lexer)?;
    while next_statement(lexer, &name)? {
        lexer.skip_in_block()?;
    }
    Ok(())
}

/// Moves to the first word of the block's next statement, or past its end if there is none.
/// Writers leave out the name after this `END`, or get it wrong.
fn next_statement(lexer: &mut Lexer, name: &[u8]) -> Result<bool> {
    if lexer.next_in_block()? {
        return Ok(true);
    }
    let line = lexer.line();
    if lexer.advance()? && !lexer.word().eq_ignore_ascii_case(name) {
        let begins_statement = lexer.line() > line || !lexer.which(STATEMENTS).is_empty();
        if begins_statement {
            lexer.hold();
        }
    }
    Ok(false)
}
