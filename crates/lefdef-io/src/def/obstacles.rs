//! What wires may have to keep out of: block macros and the `BLOCKAGES` section.

use rsmt_geom::{Point, Rect};

use super::contents::Contents;
use super::polygon;
use super::syntax::{Section, read_path};
use crate::error::{ErrorKind, Fault, Result, quote};
use crate::geometry::Bounds;
use crate::lexer::Lexer;

#[derive(Default)]
pub(super) struct Blockages {
    /// The corners of each shape, one after another. A rectangle has two.
    corners: Vec<Point>,
    ends: Vec<usize>,
    fault: Option<Fault>,
}

impl Blockages {
    /// Reads the items of the section. Most runs never ask for them, so a fault is only kept.
    pub fn read(&mut self, lexer: &mut Lexer, mut section: Section) -> Result<()> {
        let items = |lexer: &mut Lexer| {
            while section.next_item(lexer)? {
                self.read_item(lexer)?;
            }
            Ok(())
        };
        if let Err(fault) = lexer.attempt(items)? {
            // The rest is skipped as any other section is.
            lexer.skip_in_block()?;
            self.fault.get_or_insert(fault);
        }
        Ok(())
    }

    fn read_item(&mut self, lexer: &mut Lexer) -> Result<()> {
        const WORDS: &[&str] =
            &[";", "RECT", "POLYGON", "COMPONENT", "SLOTS", "FILLS", "BEGINEXT", "-", "(", "END"];
        lexer.step()?;
        let mut blocks_wires = match lexer.which(&["LAYER", "PLACEMENT"]) {
            "" => return Err(lexer.expected("LAYER or PLACEMENT")),
            "LAYER" => lexer.name().map(|_| true)?,
            _ => false,
        };
        let before = (self.corners.len(), self.ends.len());
        loop {
            lexer.step()?;
            if let [b'+', _, ..] = lexer.word() {
                lexer.drop_first();
            }
            match lexer.which(WORDS) {
                ";" => break,
                "RECT" | "POLYGON" if blocks_wires => self.read_shape(lexer)?,
                "COMPONENT" => _ = lexer.name()?,
                // These keep out only the slots and the fill that come after routing.
                "SLOTS" | "FILLS" => blocks_wires = false,
                "BEGINEXT" => lexer.skip_extension()?,
                "(" if blocks_wires => return Err(lexer.expected("RECT or POLYGON")),
                "-" | "END" => return Err(lexer.expected("`;`")),
                _ => {}
            }
        }
        if !blocks_wires {
            self.corners.truncate(before.0);
            self.ends.truncate(before.1);
        }
        Ok(())
    }

    fn read_shape(&mut self, lexer: &mut Lexer) -> Result<()> {
        let (is_rect, start) = (lexer.is("RECT"), self.corners.len());
        read_path(lexer, |corner| self.corners.push(corner))?;
        match self.corners.len() - start {
            2 if is_rect => {}
            3..=polygon::MAX_CORNERS if !is_rect => {}
            _ if is_rect => return Err(lexer.invalid("a RECT must have two corners")),
            _ => {
                let cause = format!("a POLYGON must have 3 to {} corners", polygon::MAX_CORNERS);
                return Err(lexer.invalid(cause));
            }
        }
        self.ends.push(self.corners.len());
        Ok(())
    }
}

pub(super) fn gather(contents: &Contents) -> Result<Vec<Rect>> {
    let mut rects = Vec::new();
    for (name, component) in contents.components.all.iter() {
        let component = component.as_ref().map_err(Fault::error)?;
        let cell = &contents.library.macros[component.macro_number];
        let Some(placement) = component.placement.filter(|_| cell.is_block != Some(false)) else {
            continue;
        };
        Fault::check(&cell.fault)?;
        if cell.is_block.is_some() {
            let size = contents.size(component.macro_number, None)?;
            let outline = placement.place(Bounds::spanning([0, 0], size), size).covering();
            let cause = || format!("the outline of component {} is beyond 32 bits", quote(name));
            rects.push(outline.ok_or_else(|| contents.error(None, ErrorKind::Limit(cause())))?);
        }
    }
    let Blockages { corners, ends, fault } = &contents.blockages;
    Fault::check(fault)?;
    for (&start, &end) in [0].iter().chain(ends).zip(ends) {
        match corners[start..end] {
            [a, b] => rects.push(Rect::new(a, b)),
            ref corners => rects.extend(polygon::cover(corners)),
        }
    }
    rects.retain(|rect| rect.width() > 0 && rect.height() > 0);
    Ok(rects)
}
