//! The shapes of a macro's pin, kept as bounds.

use crate::error::Result;
use crate::geometry::{Bounds, Fine, Xy};
use crate::lexer::Lexer;
use crate::metal::{Brush, Shape};

/// Reads the shapes between `PORT` and `END`.
pub(super) fn read_port(lexer: &mut Lexer) -> Result<Vec<Shape>> {
    const STATEMENTS: &[&str] =
        &["RECT", "LAYER", "POLYGON", "PATH", "WIDTH", "VIA", "CLASS", "PROPERTY", ";"];
    let (mut shapes, mut layer, mut width) = (Vec::new(), Vec::new(), None);
    while lexer.next_in_block()? {
        match lexer.which(STATEMENTS) {
            "RECT" | "POLYGON" => shapes.push((read_outline(lexer)?, None)),
            "LAYER" => {
                lexer.name()?.clone_into(&mut layer);
                width = None;
                read_layer_options(lexer)?;
            }
            "WIDTH" => {
                width = Some(lexer.microns()?);
                lexer.expect(";")?;
            }
            "PATH" => shapes.push(match (read_outline(lexer)?, width) {
                (line, Some(width)) => (line + Bounds::centred([width; 2]), None),
                (line, None) => (line, Some(Brush::Layer(layer[..].into()))),
            }),
            "VIA" => {
                skip_options(lexer)?;
                let at = Bounds::point(read_point(lexer)?);
                let via = Brush::Via(lexer.name()?.into());
                shapes.push((at + read_repeats(lexer)?, Some(via)));
            }
            "" => return Err(lexer.expected("a shape or the END of the port")),
            _ => lexer.skip_statement()?,
        }
    }
    Ok(shapes)
}

/// Reads the rest of a `RECT`, `POLYGON` or `PATH` statement, and returns the bounds of its points.
pub(super) fn read_outline(lexer: &mut Lexer) -> Result<Bounds> {
    let is_rect = lexer.is("RECT");
    skip_options(lexer)?;
    let mut bounds = Bounds::point(read_point(lexer)?);
    if is_rect {
        bounds = bounds.union(Bounds::point(read_point(lexer)?));
    } else {
        while !(lexer.accept(";")? || lexer.accept("DO")?) {
            bounds = bounds.union(Bounds::point(read_point(lexer)?));
        }
        lexer.hold();
    }
    Ok(bounds + read_repeats(lexer)?)
}

pub(super) fn read_point(lexer: &mut Lexer) -> Result<Xy> {
    let bracketed = lexer.accept("(")?;
    let point = [lexer.microns()?, lexer.microns()?];
    if bracketed {
        lexer.expect(")")?;
    }
    Ok(point)
}

/// Reads these strictly, since skipping to a missing `;` would swallow a shape.
fn read_layer_options(lexer: &mut Lexer) -> Result<()> {
    loop {
        if lexer.accept("SPACING")? || lexer.accept("DESIGNRULEWIDTH")? {
            lexer.microns()?;
        } else if !lexer.accept("EXCEPTPGNET")? {
            return lexer.expect(";");
        }
    }
}

fn skip_options(lexer: &mut Lexer) -> Result<()> {
    loop {
        if lexer.accept("MASK")? {
            lexer.name()?;
        } else if !lexer.accept("ITERATE")? {
            return Ok(());
        }
    }
}

/// Reads `[DO nx BY ny STEP dx dy] ;`, and returns the bounds of the copies' offsets.
fn read_repeats(lexer: &mut Lexer) -> Result<Bounds> {
    let mut last = [0, 0];
    if lexer.accept("DO")? {
        let columns = lexer.positive()?;
        lexer.expect("BY")?;
        let rows = lexer.positive()?;
        lexer.expect("STEP")?;
        last =
            [Fine::from(columns - 1) * lexer.microns()?, Fine::from(rows - 1) * lexer.microns()?];
    }
    lexer.expect(";")?;
    Ok(Bounds::spanning([0, 0], last))
}
