//! The form that DEF's sections share: `NAME count ; - item + OPTION values ; ... END NAME`.

use rsmt_geom::Point;

use crate::error::Result;
use crate::geometry::{Fine, TICKS, Xy};
use crate::lexer::Lexer;

/// The sections that are read.
pub(super) const SECTIONS: &[&str] =
    &["NETS", "COMPONENTS", "PINS", "SPECIALNETS", "VIAS", "BLOCKAGES"];

/// The options that give a position.
pub(super) const PLACED: &[&str] = &["PLACED", "FIXED", "COVER"];

pub(super) struct Section {
    name: &'static str,
    claimed: Option<i32>,
    found: i64,
}

impl Section {
    /// Reads what follows the section's name. The count is only compared, never trusted.
    pub fn open(lexer: &mut Lexer, name: &'static str) -> Result<Self> {
        lexer.await_end(name.as_bytes());
        let claimed = lexer.attempt(Lexer::rounded)?.ok();
        if claimed.is_none() && !matches!(lexer.word(), [b'-', ..]) && !lexer.is("END") {
            lexer.release();
        }
        Ok(Self { name, claimed, found: 0 })
    }

    /// Moves to the next item, whose name is then due, or past the section's end.
    pub fn next_item(&mut self, lexer: &mut Lexer) -> Result<bool> {
        lexer.step()?;
        while lexer.is(";") || lexer.skip_if_extension()? {
            lexer.step()?;
        }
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
        let (name, claimed, found) = (self.name, self.claimed?, self.found);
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
            b"+" => lexer.step()?,
            [b'+', letter, ..] if letter.is_ascii_alphabetic() => lexer.drop_first(),
            b"-" => return Err(lexer.expected("`;` before the next item")),
            b"END" => {
                lexer.step()?;
                if !lexer.which(SECTIONS).is_empty() {
                    return Err(lexer.invalid("the last item of this section lacks its `;`"));
                }
                lexer.hold();
                continue;
            }
            _ => {
                lexer.skip_dull_words();
                continue;
            }
        }
        if lexer.is(";") || !lexer.skip_if_extension()? {
            return Ok(!lexer.is(";"));
        }
    }
}

/// Reads the points of a shape, after its layer.
pub(super) fn read_points(lexer: &mut Lexer) -> Result<Vec<Xy>> {
    let mut points = Vec::new();
    read_path(lexer, |at| points.push([at.x, at.y].map(|units| Fine::from(units) * TICKS)))?;
    Ok(points)
}

/// Skips the `MASK`, `SPACING` and `DESIGNRULEWIDTH` of a shape, and passes on each of its points.
pub(super) fn read_path(lexer: &mut Lexer, mut take: impl FnMut(Point)) -> Result<()> {
    while !lexer.accept("(")? {
        lexer.accept("+")?;
        lexer.step()?;
        if lexer.which(&["MASK", "+MASK", "SPACING", "DESIGNRULEWIDTH"]).is_empty() {
            return Err(lexer.expected("`(`"));
        }
        lexer.name()?;
    }
    let mut point = [lexer.rounded()?, lexer.rounded()?];
    loop {
        lexer.expect(")")?;
        take(point.into());
        if !lexer.accept("(")? {
            return Ok(());
        }
        for coordinate in &mut point {
            if !lexer.accept("*")? {
                *coordinate = lexer.rounded()?;
            }
        }
    }
}
