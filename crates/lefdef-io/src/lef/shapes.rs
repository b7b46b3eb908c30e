//! The shapes of a macro's pin, kept as bounds.

use crate::error::{Fault, Result};
use crate::geometry::{Bounds, Fine, Xy};
use crate::lexer::Lexer;
use crate::metal::{self, Brush, Shape};

/// Reads the shapes between `PORT` and `END`, or their first fault.
pub(super) fn read_port(lexer: &mut Lexer) -> Result<Result<Vec<Shape>, Fault>> {
    let (mut port, mut sound) = (Port::default(), Ok(()));
    while lexer.next_in_block()? {
        if let Err(fault) = lexer.attempt(|lexer| port.read_statement(lexer))? {
            lexer.skip_in_block()?;
            sound = sound.and(Err(fault));
        }
    }
    Ok(sound.map(|()| port.shapes))
}

#[derive(Default)]
struct Port {
    shapes: Vec<Shape>,
    layer: Vec<u8>,
    width: Option<Fine>,
}

impl Port {
    fn read_statement(&mut self, lexer: &mut Lexer) -> Result<()> {
        const STATEMENTS: &[&str] =
            &["RECT", "LAYER", "POLYGON", "PATH", "WIDTH", "VIA", "CLASS", "PROPERTY", ";"];
        let (pieces, brush) = match lexer.which(STATEMENTS) {
            "RECT" => {
                skip_options(lexer)?;
                let rect = Bounds::spanning(read_point(lexer)?, read_point(lexer)?);
                return self.add(lexer, &[rect], None);
            }
            "POLYGON" => (metal::outline(&read_points(lexer)?), None),
            "PATH" => {
                let square = Bounds::centred([self.width.unwrap_or(0); 2]);
                let lines = metal::path(&read_points(lexer)?).into_iter();
                let brush = self.width.is_none().then(|| Brush::Layer(self.layer[..].into()));
                (lines.map(|line| line + square).collect(), brush)
            }
            "VIA" => {
                skip_options(lexer)?;
                (vec![Bounds::point(read_point(lexer)?)], Some(Brush::Via(lexer.name()?.into())))
            }
            "LAYER" => {
                lexer.name()?.clone_into(&mut self.layer);
                self.width = None;
                return read_layer_options(lexer);
            }
            "WIDTH" => {
                self.width = Some(lexer.microns()?);
                return lexer.expect(";");
            }
            "" => return Err(lexer.expected("a shape or the END of the port")),
            _ => return lexer.skip_statement(),
        };
        self.add(lexer, &pieces, brush)
    }

    /// Adds the pieces of a shape, whose statement may go on to repeat it.
    fn add(&mut self, lexer: &mut Lexer, pieces: &[Bounds], brush: Option<Brush>) -> Result<()> {
        let copies = read_repeats(lexer)?;
        for offset in [[0, 0]].into_iter().chain(copies.into_iter().flatten()) {
            let moved = pieces.iter().map(|&piece| (piece + Bounds::point(offset), brush.clone()));
            self.shapes.extend(moved);
        }
        Ok(())
    }
}

/// Reads the points of a `RECT`, `POLYGON` or `PATH` statement.
pub(super) fn read_points(lexer: &mut Lexer) -> Result<Vec<Xy>> {
    let is_rect = lexer.is("RECT");
    skip_options(lexer)?;
    if is_rect {
        return Ok(vec![read_point(lexer)?, read_point(lexer)?]);
    }
    let mut points = vec![read_point(lexer)?];
    while !(lexer.accept(";")? || lexer.accept("DO")?) {
        points.push(read_point(lexer)?);
    }
    lexer.hold();
    Ok(points)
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

/// Reads `[DO nx BY ny STEP dx dy] ;`, and returns the offsets of the middle copy and of the last:
/// with the first, those are all that bear on the centre.
fn read_repeats(lexer: &mut Lexer) -> Result<Option<[Xy; 2]>> {
    let mut copies = None;
    if lexer.accept("DO")? {
        let columns = Fine::from(lexer.positive()? - 1);
        lexer.expect("BY")?;
        let rows = Fine::from(lexer.positive()? - 1);
        lexer.expect("STEP")?;
        let [x, y] = read_point(lexer)?;
        copies = Some([[columns / 2 * x, rows / 2 * y], [columns * x, rows * y]]);
    }
    lexer.expect(";").map(|()| copies)
}
