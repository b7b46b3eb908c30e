//! Cuts LEF and DEF into words, holding one buffer of the file at a time.

use std::io::{self, Read};

use fabo_text::internal::{Input, decode};

use crate::error::{Error, ErrorKind, Result, quote};

/// The most bytes in a word or a quoted string. Lines and comments may have any length.
const MAX_WORD: usize = 1 << 20;

/// Characters that text picks up from web pages and from joining files, and that count as blank:
/// the no-break space and the byte-order mark.
const WIDE_BLANKS: [&[u8]; 2] = ["\u{a0}".as_bytes(), "\u{feff}".as_bytes()];

/// The bytes that mean nothing special inside a word.
static PLAIN: [bool; 256] = {
    let mut plain = [false; 256];
    let mut byte = b' ' as usize + 1;
    while byte < 0x80 {
        plain[byte] = !matches!(byte as u8, b';' | b'(' | b')' | b'\\');
        byte += 1;
    }
    plain
};

pub(crate) struct Lexer<'a> {
    input: Input<'a>,
    file: String,
    buffer: Vec<u8>,
    /// The current word is `buffer[start..end]`, and `buffer[end..filled]` is still to be read.
    start: usize,
    end: usize,
    filled: usize,
    /// The line at `end`, and that of the last word.
    scan_line: u64,
    line: u64,
    /// Whether the next step stays on the current word.
    held: bool,
    /// What the file must still have, for the message if it ends.
    pub awaited: String,
}

impl<'a> Lexer<'a> {
    pub fn new(input: impl Read + Send + 'a, file: &str) -> Result<Self> {
        let input = decode(Box::new(input));
        Ok(Self {
            input: input.map_err(|error| Error::new(file, None, io_kind(error)))?,
            file: file.to_owned(),
            buffer: vec![0; 1 << 16],
            start: 0,
            end: 0,
            filled: 0,
            scan_line: 1,
            line: 1,
            held: false,
            awaited: String::new(),
        })
    }

    /// The current word. A string keeps its quotes, and so is never taken for a keyword.
    #[inline]
    pub fn word(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Whether the current word is `keyword`, in any case.
    #[inline]
    pub fn is(&self, keyword: &str) -> bool {
        self.word().eq_ignore_ascii_case(keyword.as_bytes())
    }

    /// Which of `keywords` the current word is, or "" if none.
    #[inline]
    pub fn which(&self, keywords: &[&'static str]) -> &'static str {
        keywords.iter().find(|keyword| self.is(keyword)).unwrap_or(&"")
    }

    /// Moves to the next word, if there is one.
    #[inline]
    pub fn advance(&mut self) -> Result<bool> {
        if std::mem::take(&mut self.held) || self.scan_common() { Ok(true) } else { self.scan() }
    }

    /// Takes the next word if it is of the commonest kind: one blank before it, and one after it.
    fn scan_common(&mut self) -> bool {
        let [b' ', rest @ ..] = &self.buffer[self.end..self.filled] else { return false };
        let length = match rest {
            [b'(' | b')' | b';', ..] => 1,
            [b'"' | b'#', ..] => 0,
            _ => rest.iter().take_while(|&&byte| PLAIN[usize::from(byte)]).count(),
        };
        let found = length > 0 && matches!(rest.get(length), Some(..=b' '));
        if found {
            (self.start, self.end, self.line) =
                (self.end + 1, self.end + 1 + length, self.scan_line);
        }
        found
    }

    fn scan(&mut self) -> Result<bool> {
        let Some(first) = self.skip_blanks()? else { return Ok(false) };
        self.line = self.scan_line;
        match first {
            b';' | b'(' | b')' => self.end += 1,
            b'"' => self.scan_string()?,
            _ => self.scan_word()?,
        }
        Ok(true)
    }

    /// Moves to the next word, which must exist.
    #[inline]
    pub fn step(&mut self) -> Result<()> {
        if self.advance()? { Ok(()) } else { Err(self.cut_short(&self.awaited)) }
    }

    /// Makes the next step return to the current word.
    pub fn hold(&mut self) {
        self.held = true;
    }

    /// Undoes [`hold`](Self::hold).
    pub fn release(&mut self) {
        self.held = false;
    }

    /// Drops the first byte of the current word.
    pub fn drop_first(&mut self) {
        self.start += 1;
    }

    /// Skips past the next `;`, through text in which `"` and `#` mean nothing.
    pub fn skip_text(&mut self) -> Result<()> {
        loop {
            self.start = self.end;
            match self.take()? {
                Some(b';') => return Ok(()),
                Some(_) => {}
                None => return Err(self.cut_short("`;`")),
            }
        }
    }

    pub fn line(&self) -> u64 {
        self.line
    }

    #[cold]
    pub fn error_at(&self, line: Option<u64>, kind: ErrorKind) -> Error {
        Error::new(&self.file, line, kind)
    }

    #[cold]
    pub fn error(&self, kind: ErrorKind) -> Error {
        self.error_at(Some(self.line), kind)
    }

    #[cold]
    pub fn invalid(&self, cause: impl Into<String>) -> Error {
        self.error(ErrorKind::Invalid(cause.into()))
    }

    /// The error for a current word that is not `what` belongs here.
    #[cold]
    pub fn expected(&self, what: &str) -> Error {
        self.invalid(format!("expected {what}, found {}", quote(self.word())))
    }

    #[cold]
    fn cut_short(&self, awaited: &str) -> Error {
        self.error(ErrorKind::CutShort(awaited.to_owned()))
    }

    /// Skips to the start of a word, and returns its first byte.
    #[inline]
    fn skip_blanks(&mut self) -> Result<Option<u8>> {
        let mut in_comment = false;
        loop {
            self.start = self.end;
            match self.peek(0)? {
                Some(b'\n' | b'\r') => {
                    in_comment = false;
                    self.take()?;
                }
                Some(0) => {
                    let cause = "this is not text: it has a NUL byte".into();
                    return Err(self.error_at(Some(self.scan_line), ErrorKind::Invalid(cause)));
                }
                Some(byte) if byte <= b' ' || in_comment => self.end += 1,
                Some(b'#') => in_comment = true,
                Some(0x80..) if let Some(length) = self.wide_blank()? => self.end += length,
                first => return Ok(first),
            }
        }
    }

    /// Writers leave out the blank before `;` and `)`, but a name may have `(0)` as its bus bit.
    #[inline]
    fn scan_word(&mut self) -> Result<()> {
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

    fn scan_string(&mut self) -> Result<()> {
        self.end += 1;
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
    fn take(&mut self) -> Result<Option<u8>> {
        let byte = self.peek(0)?;
        self.end += usize::from(byte.is_some());
        if byte == Some(b'\n') || (byte == Some(b'\r') && self.peek(0)? != Some(b'\n')) {
            self.scan_line += 1;
        }
        Ok(byte)
    }

    #[inline]
    fn peek(&mut self, ahead: usize) -> Result<Option<u8>> {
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
                Err(error) => return Err(self.error(io_kind(error))),
            }
        }
    }
}

fn io_kind(error: io::Error) -> ErrorKind {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => {
            ErrorKind::CutShort("the end of its compressed or wide-character data".into())
        }
        _ => ErrorKind::Io(error),
    }
}
