//! The words of one line. An error is a cause, still without a place.

use fabo_text::internal::{is_word, quote};
use rsmt_geom::Point;

use crate::header::NO_NAME;
use crate::number;

#[derive(Clone)]
pub(crate) struct Fields<'a> {
    rest: &'a str,
}

#[derive(Debug, Default)]
pub(crate) struct LastCapacitance {
    word: String,
    value: f64,
}

impl<'a> Fields<'a> {
    pub fn new(line: &'a str) -> Self {
        Self { rest: line }
    }

    /// The next word, even if it looks like the start of a comment.
    #[inline]
    fn any_word(&mut self) -> Option<&'a str> {
        let rest = self.rest.trim_ascii_start();
        let end = rest.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(rest.len());
        let word;
        (word, self.rest) = rest.split_at(end);
        (end > 0).then_some(word)
    }

    pub fn required(&mut self, what: &str) -> Result<&'a str, String> {
        self.next().ok_or_else(|| missing(what))
    }

    pub fn name(&mut self) -> Result<&'a str, String> {
        let name = self.any_word().ok_or_else(|| missing("the name"))?;
        if !is_word(name) {
            return Err(format!("the name {} has a control character", quote(name)));
        }
        Ok(name)
    }

    /// A pin's name, or "" if it has none.
    pub fn pin_name(&mut self) -> Result<&'a str, String> {
        self.name().map(|name| if name == NO_NAME { "" } else { name })
    }

    /// A whole number, held at the ends of `i64`.
    #[inline(always)]
    pub fn whole(&mut self, what: &str) -> Result<i64, String> {
        match self.plain_number() {
            Some(value) => Ok(value),
            None => number::whole(what, self.required(what)?),
        }
    }

    /// Nearly every number is a few digits: those are read in the pass that finds their end.
    #[inline(always)]
    fn plain_number(&mut self) -> Option<i64> {
        let rest = self.rest.trim_ascii_start();
        let (bytes, negative) = (rest.as_bytes(), rest.as_bytes().first() == Some(&b'-'));
        let first = usize::from(negative);
        let (mut value, mut end) = (0_i64, first);
        while let Some(digit @ 0..10) = bytes.get(end).map(|byte| byte.wrapping_sub(b'0')) {
            value = value.wrapping_mul(10).wrapping_add(digit.into());
            end += 1;
        }
        if !(1..=18).contains(&(end - first))
            || !matches!(bytes.get(end), None | Some(b' ' | b'\t'))
        {
            return None;
        }
        self.rest = &rest[end..];
        Some(if negative { -value } else { value })
    }

    #[inline(always)]
    pub fn whole_32(&mut self, what: &str) -> Result<i32, String> {
        let mut before = self.clone();
        i32::try_from(self.whole(what)?).map_err(|_| {
            let word = quote(before.next().unwrap_or_default());
            format!("{what} {word} is beyond 32 bits ({} to {})", i32::MIN, i32::MAX)
        })
    }

    #[inline]
    pub fn point(&mut self) -> Result<Point, String> {
        Ok(Point::new(self.whole_32("the x coordinate")?, self.whole_32("the y coordinate")?))
    }

    /// Takes the index that opens the line of a pin or a node.
    #[inline]
    pub fn index(&mut self, expected: usize) -> Result<(), String> {
        match self.whole("the index")? {
            index if index == expected as i64 => Ok(()),
            index => Err(format!(
                "expected the index {expected}, found {index}: indices count up from 0, the driver"
            )),
        }
    }

    /// Most pins have the capacitance of the one before, and comparing is quicker than parsing.
    #[inline]
    pub fn capacitance(&mut self, last: &mut LastCapacitance) -> Result<Option<f64>, String> {
        let value = match self.rest.trim_ascii_start() {
            "" => return Ok(None),
            "0" => 0.0,
            rest if rest == last.word => last.value,
            _ => {
                let Some(word) = self.next() else { return Ok(None) };
                last.value = number::quantity("the capacitance", word)?;
                word.clone_into(&mut last.word);
                return Ok(Some(last.value));
            }
        };
        self.rest = "";
        Ok(Some(value))
    }

    /// Checks that nothing but a comment is left.
    #[inline]
    pub fn end(mut self, layout: &str) -> Result<(), String> {
        match self.next() {
            None => Ok(()),
            Some(word) => Err(format!("unexpected {} after `{layout}`", quote(word))),
        }
    }
}

impl<'a> Iterator for Fields<'a> {
    type Item = &'a str;

    /// The next word before any comment.
    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        let word = self.any_word()?;
        if word.starts_with('#') || word.starts_with("//") {
            self.rest = "";
            return None;
        }
        Some(word)
    }
}

pub(crate) fn missing(what: &str) -> String {
    format!("the line is cut short: {what} is missing")
}

/// Whether the first word of `line` is `keyword`, in any case, with or without a colon.
#[inline]
pub(crate) fn opens_with(line: &str, keyword: &str) -> bool {
    let split = line.as_bytes().trim_ascii_start().split_at_checked(keyword.len());
    split.is_some_and(|(word, rest)| {
        word.eq_ignore_ascii_case(keyword.as_bytes())
            && matches!(rest, [] | [b' ' | b'\t' | b':', ..])
    })
}
