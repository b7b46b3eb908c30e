//! Cuts LEF and DEF into words, holding one buffer of the file at a time.

mod free_text;
mod grammar;
mod numbers;
mod scan;

use std::io::Read;

use fabo_text::internal::{Input, decode};

use self::scan::io_kind;
use crate::error::{Error, ErrorKind, Result, quote};
use crate::names::Names;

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

/// How many bytes open `text` that are ASCII above `)`, but not `;` or `\`. It tests eight at once:
/// a subtraction sets the top bit of the first byte that is too small.
#[inline]
fn letters(text: &[u8]) -> usize {
    const ONES: u64 = u64::MAX / 0xff;
    let below = |bytes: u64, limit: u8| bytes.wrapping_sub(ONES * u64::from(limit));
    let mut count = 0;
    for &chunk in text.as_chunks().0 {
        let bytes = u64::from_le_bytes(chunk);
        let equal = |sign: u8| below(bytes ^ (ONES * u64::from(sign)), 1);
        let stops = (bytes | below(bytes, b'*') | equal(b';') | equal(b'\\')) & (ONES << 7);
        if stops != 0 {
            return count + stops.trailing_zeros() as usize / 8;
        }
        count += 8;
    }
    count
}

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
    /// The name of the open block, if there is one, for the message if the file ends.
    block: Vec<u8>,
    /// The text that each `&name` stands for, and whether one is being defined.
    aliases: Names<Vec<u8>>,
    defining: bool,
    /// Whether the text could not be cut into words, after which there is no going on.
    broken: bool,
    input_failed: bool,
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
            block: Vec::new(),
            aliases: Names::default(),
            defining: false,
            broken: false,
            input_failed: false,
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
    #[inline(always)]
    fn scan_common(&mut self) -> bool {
        let Some([b' ', rest @ ..]) = self.buffer.get(self.end..self.filled) else { return false };
        let length = match rest {
            [b'('..=b'[', b' ', ..] => 1,
            _ => letters(rest),
        };
        let found = length > 0 && matches!(rest.get(length), Some(..=b' '));
        if found {
            (self.start, self.end, self.line) =
                (self.end + 1, self.end + 1 + length, self.scan_line);
        }
        found
    }

    #[inline(never)]
    fn scan(&mut self) -> Result<bool> {
        // Most other words open an indented line.
        if let [b'\n', indent @ ..] = &self.buffer[self.end..self.filled] {
            let blanks = indent.iter().take_while(|&&byte| byte == b' ').count();
            if blanks > 0 {
                (self.end, self.scan_line) = (self.end + blanks, self.scan_line + 1);
                if self.scan_common() {
                    return Ok(true);
                }
            }
        }
        self.scan_any().inspect_err(|_| self.broken = true)
    }

    fn scan_any(&mut self) -> Result<bool> {
        while let Some(first) = self.skip_blanks()? {
            self.line = self.scan_line;
            match first {
                b';' | b'(' | b')' => self.end += 1,
                b'"' => self.scan_string()?,
                _ => self.scan_word()?,
            }
            if first != b'&' || !self.expand()? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Moves to the next word, which must exist.
    pub fn step(&mut self) -> Result<()> {
        if self.advance()? { Ok(()) } else { Err(self.cut_short(&self.awaited())) }
    }

    /// Notes that `END name` is due, or with no name, a `;`.
    pub fn await_end(&mut self, name: &[u8]) {
        name.clone_into(&mut self.block);
    }

    /// What the file must still have.
    #[cold]
    pub fn awaited(&self) -> String {
        if self.block.is_empty() {
            "`;`".into()
        } else {
            quote(&[b"END ", &self.block[..]].concat())
        }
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

    /// Whether the last error came from reading or unpacking the file, not from its text.
    pub fn input_failed(&self) -> bool {
        self.input_failed
    }

    pub fn file(&self) -> &str {
        &self.file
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
}
