//! The shapes of a macro's pin, kept as bounds.

use std::collections::BTreeMap;

use crate::error::Result;
use crate::geometry::{Fine, Rect, Xy};
use crate::lexer::Lexer;

/// A shape that is known by name, perhaps only from a LEF that is read later.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Brush {
    Via(Box<[u8]>),
    /// A square of the layer's default width, which a path drags along.
    Layer(Box<[u8]>),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Shapes {
    pub bounds: Option<Rect>,
    /// The bounds of the points at which each brush is set down.
    pub strokes: BTreeMap<Brush, Rect>,
}

impl Shapes {
    /// Adds the shapes between `PORT` and `END`.
    pub fn read_port(&mut self, lexer: &mut Lexer) -> Result<()> {
        let (mut layer, mut width) = (Vec::new(), None);
        while !lexer.accept("END")? {
            lexer.step()?;
            match lexer.which(&["RECT", "LAYER", "POLYGON", "PATH", "WIDTH", "VIA", "CLASS", ";"]) {
                "RECT" | "POLYGON" => read_outline(lexer)?.join(&mut self.bounds),
                "LAYER" => {
                    lexer.name()?.clone_into(&mut layer);
                    width = None;
                    read_layer_options(lexer)?;
                }
                "WIDTH" => {
                    width = Some(lexer.microns()?);
                    lexer.expect(";")?;
                }
                "PATH" => match (read_outline(lexer)?, width) {
                    (line, Some(width)) => {
                        (line + Rect::centred([width; 2])).join(&mut self.bounds)
                    }
                    (line, None) => self.stroke(Brush::Layer(layer[..].into()), line),
                },
                "VIA" => {
                    skip_options(lexer)?;
                    let at = Rect::point(read_point(lexer)?);
                    let via = Brush::Via(lexer.name()?.into());
                    self.stroke(via, at + read_repeats(lexer)?);
                }
                "" => return Err(lexer.expected("a shape or the END of the port")),
                _ => lexer.skip_statement()?,
            }
        }
        Ok(())
    }

    fn stroke(&mut self, brush: Brush, points: Rect) {
        self.strokes.entry(brush).and_modify(|all| *all = all.union(points)).or_insert(points);
    }
}

/// Reads the rest of a `RECT`, `POLYGON` or `PATH` statement, and returns the bounds of its points.
pub(super) fn read_outline(lexer: &mut Lexer) -> Result<Rect> {
    let is_rect = lexer.is("RECT");
    skip_options(lexer)?;
    let mut bounds = Rect::point(read_point(lexer)?);
    if is_rect {
        bounds = bounds.union(Rect::point(read_point(lexer)?));
    } else {
        while !(lexer.accept(";")? || lexer.accept("DO")?) {
            bounds = bounds.union(Rect::point(read_point(lexer)?));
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
fn read_repeats(lexer: &mut Lexer) -> Result<Rect> {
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
    Ok(Rect::spanning([0, 0], last))
}
