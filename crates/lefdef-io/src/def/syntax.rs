//! The form that DEF's sections share: `NAME count ; - item + OPTION values ; ... END NAME`.

use crate::error::Result;
use crate::geometry::{Rect, Xy};
use crate::lexer::Lexer;

pub(super) struct Section {
    name: &'static str,
    claimed: i32,
    found: i64,
}

impl Section {
    /// Reads what follows the section's name. The count is only compared, never trusted.
    pub fn open(lexer: &mut Lexer, name: &'static str) -> Result<Self> {
        lexer.awaited = format!("`END {name}`");
        let claimed = lexer.whole()?;
        lexer.expect(";")?;
        Ok(Self { name, claimed, found: 0 })
    }

    /// Moves to the next item, whose name is then due, or past the section's end.
    pub fn next_item(&mut self, lexer: &mut Lexer) -> Result<bool> {
        while lexer.accept(";")? {}
        lexer.step()?;
        match lexer.word() {
            b"-" => {}
            [b'-', ..] => {
                lexer.drop_first();
                lexer.hold();
            }
            _ if lexer.is("END") => return lexer.expect(self.name).map(|()| false),
            _ => return Err(lexer.expected(&format!("`-` or `END {}`", self.name))),
        }
        self.found += 1;
        Ok(true)
    }

    /// What to tell the user about a section that has been read to its end.
    pub fn warning(&self) -> Option<String> {
        let Self { name, claimed, found } = *self;
        (i64::from(claimed) != found)
            .then(|| format!("{name} announces {claimed} items but has {found}"))
    }
}

/// Skips to the keyword of the item's next option, or to the item's `;` if there is none.
pub(super) fn next_option(lexer: &mut Lexer) -> Result<bool> {
    loop {
        lexer.step()?;
        match lexer.word() {
            b";" => return Ok(false),
            b"+" => return lexer.name().map(|_| true),
            [b'+', letter, ..] if letter.is_ascii_alphabetic() => {
                lexer.drop_first();
                return Ok(true);
            }
            b"-" => return Err(lexer.expected("`;` before the next item")),
            _ => {}
        }
    }
}

/// Skips the `MASK`, `SPACING` and `DESIGNRULEWIDTH` of a shape, and returns its points' bounds.
pub(super) fn read_points(lexer: &mut Lexer) -> Result<Rect> {
    while !lexer.accept("(")? {
        lexer.accept("+")?;
        lexer.step()?;
        if lexer.which(&["MASK", "+MASK", "SPACING", "DESIGNRULEWIDTH"]).is_empty() {
            return Err(lexer.expected("`(`"));
        }
        lexer.name()?;
    }
    let mut point: Xy = [lexer.units()?, lexer.units()?];
    lexer.expect(")")?;
    let mut bounds = Rect::point(point);
    while lexer.accept("(")? {
        for coordinate in &mut point {
            if !lexer.accept("*")? {
                *coordinate = lexer.units()?;
            }
        }
        lexer.expect(")")?;
        bounds = bounds.union(Rect::point(point));
    }
    Ok(bounds)
}
