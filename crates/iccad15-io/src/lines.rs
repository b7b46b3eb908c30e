//! The one place where saved text becomes clean, numbered lines.

use std::io::{ErrorKind, Read};
use std::ops::Range;
use std::{fmt, mem};

use fabo_text::internal::{Input, decode, is_invisible};
use memchr::{memchr, memrchr2};

use crate::ReadError;

/// The longest line that any reader takes, in bytes.
pub const MAX_LINE_BYTES: usize = 1 << 20;

const BLOCK_BYTES: usize = 1 << 16;

/// A cursor over the lines of a file.
pub struct Lines<'a> {
    file: String,
    input: Input<'a>,
    /// Its first `unfinished` bytes are the start of a line whose end has not been read.
    raw: Vec<u8>,
    unfinished: usize,
    /// Whole lines, each closed by a line feed.
    text: String,
    line: Range<usize>,
    next: usize,
    number: u64,
    after_carriage_return: bool,
    ended: bool,
}

impl<'a> Lines<'a> {
    /// Starts before the first line. Errors call the input `file`.
    pub fn new(file: &str, input: impl Read + Send + 'a) -> Result<Self, ReadError> {
        Ok(Self {
            file: file.into(),
            input: decode(Box::new(input)).map_err(|error| ReadError::io(file, Some(1), &error))?,
            raw: Vec::new(),
            unfinished: 0,
            text: String::new(),
            line: 0..0,
            next: 0,
            number: 0,
            after_carriage_return: false,
            ended: false,
        })
    }

    /// The current line, without its ending.
    pub fn line(&self) -> &str {
        &self.text[self.line.clone()]
    }

    /// The number of the current line, from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    /// An error on the current line.
    pub fn error(&self, cause: impl Into<String>) -> ReadError {
        self.error_at(self.number.max(1), cause)
    }

    /// An error on another line.
    pub fn error_at(&self, line: u64, cause: impl Into<String>) -> ReadError {
        ReadError::new(&self.file, Some(line), cause)
    }

    /// Moves to the next line, if there is one.
    #[inline]
    pub fn advance(&mut self) -> Result<bool, ReadError> {
        loop {
            if let Some(length) = memchr(b'\n', &self.text.as_bytes()[self.next..]) {
                if length > MAX_LINE_BYTES {
                    return Err(self.next_line_too_long());
                }
                self.line = self.next..self.next + length;
                self.next += length + 1;
                self.number += 1;
                return Ok(true);
            }
            if self.ended {
                return Ok(false);
            }
            self.refill()?;
        }
    }

    /// Moves to the next line that is neither blank nor a comment, if there is one.
    #[inline]
    pub fn advance_to_statement(&mut self) -> Result<bool, ReadError> {
        while self.advance()? {
            let line = self.line().as_bytes().trim_ascii_start();
            if !line.is_empty() && !opens_comment(line) {
                return Ok(true);
            }
            self.skip_idle_lines();
        }
        Ok(false)
    }

    /// Skips the blank lines and comments that come next in this block, without a search for the
    /// end of each: they may be as short as a byte.
    #[inline]
    fn skip_idle_lines(&mut self) {
        let text = self.text.as_bytes();
        let (mut start, mut at, mut number) = (self.next, self.next, self.number);
        loop {
            match text[at..] {
                [b'\n', ..] if at - start <= MAX_LINE_BYTES => {
                    (start, at, number) = (at + 1, at + 1, number + 1);
                }
                [b' ' | b'\t', ..] => at += 1,
                ref rest if opens_comment(rest) => {
                    at += text[at..].iter().take_while(|&&byte| byte != b'\n').count();
                }
                _ => break,
            }
        }
        (self.next, self.number) = (start, number);
    }

    /// Steps back, so that the line just reached is reached again.
    pub fn put_back(&mut self) {
        self.next = self.line.start;
        self.number -= 1;
    }

    fn next_line_too_long(&self) -> ReadError {
        self.error_at(self.number + 1, format!("a line may have at most {MAX_LINE_BYTES} bytes"))
    }

    fn refill(&mut self) -> Result<(), ReadError> {
        self.text.clear();
        (self.line, self.next) = (0..0, 0);
        if self.unfinished > MAX_LINE_BYTES {
            return Err(self.next_line_too_long());
        }
        let mut raw = mem::take(&mut self.raw);
        let start = self.unfinished;
        raw.resize(raw.len().max(start + BLOCK_BYTES / 2).max(BLOCK_BYTES), 0);
        let mut end = loop {
            match self.input.read(&mut raw[start..]) {
                Ok(count) => break start + count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(ReadError::io(&self.file, Some(self.number + 1), &error)),
            }
        };
        self.ended = end == start;
        if self.ended && start > 0 {
            raw[end] = b'\n';
            end += 1;
        }
        let whole = memrchr2(b'\n', b'\r', &raw[start..end]).map_or(0, |last| start + last + 1);
        let length = self.unify_endings(&mut raw[..whole]);
        self.clean(&raw[..length]);
        if whole > 0 {
            raw.copy_within(whole..end, 0);
        }
        (self.raw, self.unfinished) = (raw, end - whole);
        Ok(())
    }

    /// Turns CR and CRLF into LF, and returns the new length.
    fn unify_endings(&mut self, lines: &mut [u8]) -> usize {
        if !self.after_carriage_return && memchr(b'\r', lines).is_none() {
            return lines.len();
        }
        let (mut length, mut after_return) = (0, self.after_carriage_return);
        for at in 0..lines.len() {
            let byte = lines[at];
            lines[length] = if byte == b'\r' { b'\n' } else { byte };
            length += usize::from(!(after_return & (byte == b'\n')));
            after_return = byte == b'\r';
        }
        self.after_carriage_return = after_return;
        length
    }

    fn clean(&mut self, lines: &[u8]) {
        let plain = |&byte: &u8| matches!(byte, b' '..=b'~' | b'\n' | b'\t');
        // Without an early exit this loop is vectorized.
        if lines.iter().fold(true, |all, byte| all & plain(byte))
            && let Ok(lines) = str::from_utf8(lines)
        {
            return self.text.push_str(lines);
        }
        // Bytes that are no UTF-8 are read as Latin-1.
        for chunk in lines.utf8_chunks() {
            let latin_1 = chunk.invalid().iter().map(|&byte| char::from(byte));
            for character in chunk.valid().chars().chain(latin_1) {
                match character {
                    '\n' | '\t' | ' '..='~' => self.text.push(character),
                    _ if is_invisible(character) => {}
                    _ if character.is_whitespace() => self.text.push(' '),
                    _ => self.text.push(character),
                }
            }
        }
    }
}

#[inline]
fn opens_comment(text: &[u8]) -> bool {
    match text {
        [b'#', b'A'..=b'Z', ..] => !opens_with_cell_error(text),
        _ => matches!(text, [b'#', ..] | [b'/', b'/', ..]),
    }
}

/// Whether `text` begins with what a spreadsheet shows for a formula that failed. Taking that for
/// a comment would lose a row in silence.
pub(crate) fn opens_with_cell_error(text: &[u8]) -> bool {
    const ERRORS: &[&str] = &["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    ERRORS.iter().any(|error| text.starts_with(error.as_bytes()))
}

impl fmt::Debug for Lines<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}", self.file, self.number)
    }
}
