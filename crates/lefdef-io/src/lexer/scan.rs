//! The bytes of blanks, words and strings, and the buffer that holds them.

use std::io;

use super::{Lexer, PLAIN};
use crate::error::{ErrorKind, Result};

/// The most bytes in a word or a quoted string. Lines and comments may have any length.
const MAX_WORD: usize = 1 << 20;

/// Characters that text picks up from web pages and from joining files, and that count as blank:
/// the no-break space and the byte-order mark.
const WIDE_BLANKS: [&[u8]; 2] = ["\u{a0}".as_bytes(), "\u{feff}".as_bytes()];

impl Lexer<'_> {
    /// Skips to the start of a word, and returns its first byte.
    #[inline]
    pub(super) fn skip_blanks(&mut self) -> Result<Option<u8>> {
        let (mut in_comment, mut last) = (false, 0);
        loop {
            let (rest, mut lines) = (&self.buffer[self.end..self.filled], 0);
            let blanks = rest.iter().take_while(|&&byte| {
                let ends_line = matches!(byte, b'\n' | b'\r');
                lines += u64::from(ends_line && (last, byte) != (b'\r', b'\n'));
                (in_comment, last) = (!ends_line && (in_comment || byte == b'#'), byte);
                byte != 0 && (in_comment || byte <= b' ')
            });
            self.end += blanks.count();
            (self.start, self.scan_line) = (self.end, self.scan_line + lines);
            match self.peek(0)? {
                Some(0) => {
                    let cause = "this is not text: it has a NUL byte".into();
                    return Err(self.error_at(Some(self.scan_line), ErrorKind::Invalid(cause)));
                }
                Some(byte) if byte <= b' ' || byte == b'#' || in_comment => {}
                Some(0x80..) if let Some(length) = self.wide_blank()? => self.end += length,
                first => return Ok(first),
            }
        }
    }

    /// Passes over words that can be neither a sign nor `END`, without cutting them apart. Most of
    /// a routed DEF is such words.
    #[inline]
    pub fn skip_dull_words(&mut self) {
        static DULL: [bool; 256] = {
            let (mut dull, mut byte) = ([false; 256], 0);
            while byte < 0x80 {
                dull[byte as usize] = matches!(byte, b' ' | b'\t' | b'\n' | b'('..=b'*' | b'0'..=b'9' | b'A'..=b'C' | b'E'..=b'Z' | b'_' | b'a'..=b'z');
                byte += 1;
            }
            dull
        };
        if !self.held {
            let rest = &self.buffer[self.end..self.filled];
            let dull = rest.iter().position(|&byte| !DULL[usize::from(byte)]).unwrap_or(rest.len());
            let words = &rest[..rest[..dull].iter().rposition(|&byte| byte <= b' ').unwrap_or(0)];
            self.scan_line += words.iter().filter(|&&byte| byte == b'\n').count() as u64;
            self.end += words.len();
        }
    }

    /// Writers leave out the blank before `;` and `)`, but a name may have `(0)` as its bus bit.
    #[inline]
    pub(super) fn scan_word(&mut self) -> Result<()> {
        let mut depth = 0;
        loop {
            let rest = &self.buffer[self.end..self.filled];
            self.end +=
                rest.iter().position(|&byte| !PLAIN[usize::from(byte)]).unwrap_or(rest.len());
            match self.peek(0)? {
                None | Some(..=b' ' | b';') => return Ok(()),
                Some(b')') if depth == 0 => return Ok(()),
                Some(b')') => depth -= 1,
                Some(b'(') => depth += 1,
                Some(b'\\') if self.peek(1)? > Some(b' ') => self.end += 1,
                Some(0x80..) if self.wide_blank()?.is_some() => return Ok(()),
                Some(_) => {}
            }
            self.end += 1;
        }
    }

    pub(super) fn scan_string(&mut self) -> Result<()> {
        self.end += 1;
        // In `DIVIDERCHAR "\" ;` the backslash escapes nothing.
        self.peek(3)?;
        if let [b'\\', b'"', b';', ..] | [b'\\', b'"', b' ', b';', ..] =
            self.buffer[self.end..self.filled]
        {
            self.end += 1;
        }
        loop {
            match self.take()? {
                Some(b'"') => return Ok(()),
                Some(b'\\') => _ = self.take()?,
                Some(_) => {}
                None => return Err(self.cut_short("the `\"` that closes this line's string")),
            }
        }
    }

    #[cold]
    fn wide_blank(&mut self) -> Result<Option<usize>> {
        self.peek(2)?;
        let rest = &self.buffer[self.end..self.filled];
        Ok(WIDE_BLANKS.iter().find(|blank| rest.starts_with(blank)).map(|blank| blank.len()))
    }

    /// Takes one byte, and counts the line that it ends: LF, CR and CRLF each end one.
    #[inline]
    pub(super) fn take(&mut self) -> Result<Option<u8>> {
        let byte = self.peek(0)?;
        self.end += usize::from(byte.is_some());
        if byte == Some(b'\n') || (byte == Some(b'\r') && self.peek(0)? != Some(b'\n')) {
            self.scan_line += 1;
        }
        Ok(byte)
    }

    #[inline]
    pub(super) fn peek(&mut self, ahead: usize) -> Result<Option<u8>> {
        while self.end + ahead >= self.filled {
            if !self.refill()? {
                return Ok(None);
            }
        }
        Ok(Some(self.buffer[self.end + ahead]))
    }

    /// Reads more, keeping the current word. Returns false at the end of the file.
    #[cold]
    fn refill(&mut self) -> Result<bool> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.filled, 0);
            (self.start, self.end, self.filled) =
                (0, self.end - self.start, self.filled - self.start);
        }
        if self.filled >= MAX_WORD {
            let cause = format!("a word or a quoted string must be shorter than {MAX_WORD} bytes");
            return Err(self.error(ErrorKind::Limit(cause)));
        }
        if self.filled == self.buffer.len() {
            self.buffer.resize(2 * self.filled, 0);
        }
        loop {
            match self.input.read(&mut self.buffer[self.filled..]) {
                Ok(count) => {
                    self.filled += count;
                    return Ok(count > 0);
                }
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    self.input_failed = true;
                    return Err(self.error(io_kind(error)));
                }
            }
        }
    }
}

pub(super) fn io_kind(error: io::Error) -> ErrorKind {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => {
            ErrorKind::CutShort("the end of its compressed or wide-character data".into())
        }
        _ => ErrorKind::Io(error),
    }
}
