//! Liberty's words, quotations and marks.

use std::io::Read;

use fabo_text::internal::quote;
use iccad15_io::ReadError;
use iccad15_io::internal::Lines;

use super::Result;

/// The largest tables have some kilobytes, so a statement this long has lost its end.
pub(super) const MAX_STATEMENT_BYTES: usize = 1 << 22;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token {
    /// A word, or the inside of a quotation.
    Text,
    Mark(u8),
    End,
}

pub(super) struct Lexer<'a> {
    pub lines: Lines<'a>,
    /// How much of the current line has been read.
    column: usize,
    pub token: Token,
    pub text: String,
    /// Whether a line has ended before the token, and without a `\`.
    pub opens_line: bool,
}

fn is_mark(byte: u8) -> bool {
    matches!(byte, b'(' | b')' | b'{' | b'}' | b':' | b';' | b',')
}

/// Whether nothing is left of a line but the `\` that joins it to the next.
fn is_continuation(rest: &[u8]) -> bool {
    matches!(rest, [b'\\', after @ ..] if after.trim_ascii_start().is_empty())
}

fn ends_word(rest: &[u8]) -> bool {
    matches!(rest, [b' ' | b'\t' | b'"', ..] | [b'/', b'*', ..])
        || is_mark(rest[0])
        || is_continuation(rest)
}

impl<'a> Lexer<'a> {
    pub fn new(name: &str, input: impl Read + Send + 'a) -> Result<Self> {
        let (lines, text) = (Lines::new(name, input)?, String::new());
        let mut lexer = Self { lines, column: 0, token: Token::End, text, opens_line: true };
        lexer.step()?;
        Ok(lexer)
    }

    /// Moves past the token if it is `mark`.
    pub fn accept(&mut self, mark: u8) -> Result<bool> {
        let is_there = self.token == Token::Mark(mark);
        if is_there {
            self.step()?;
        }
        Ok(is_there)
    }

    pub fn expected(&self, what: &str) -> ReadError {
        self.lines.error(match self.token {
            Token::Text => format!("expected {what}, found {}", quote(&self.text)),
            Token::Mark(mark) => format!("expected {what}, found `{}`", char::from(mark)),
            Token::End => format!("the file is cut short: expected {what}"),
        })
    }

    /// Moves to the next token.
    pub fn step(&mut self) -> Result<()> {
        self.text.clear();
        self.opens_line = false;
        self.token = loop {
            let line = self.lines.line();
            let rest = line.get(self.column..).unwrap_or_default().trim_ascii_start();
            let bytes = rest.as_bytes();
            self.column = line.len() - rest.len();
            match *bytes {
                [] | [b'/', b'/', ..] => self.opens_line = true,
                [b'\\', ..] if is_continuation(bytes) => {}
                [b'/', b'*', ..] => {
                    self.skip_comment()?;
                    continue;
                }
                [b'"', ..] => break self.quotation()?,
                [mark, ..] if is_mark(mark) => {
                    self.column += 1;
                    break Token::Mark(mark);
                }
                _ => {
                    let end = (1..rest.len()).find(|&at| ends_word(&bytes[at..]));
                    self.text.push_str(&rest[..end.unwrap_or(rest.len())]);
                    self.column += self.text.len();
                    break Token::Text;
                }
            }
            if !self.next_line()? {
                self.opens_line = true;
                break Token::End;
            }
        };
        Ok(())
    }

    fn next_line(&mut self) -> Result<bool> {
        let is_there = self.lines.advance()?;
        self.column = if is_there { 0 } else { self.lines.line().len() };
        Ok(is_there)
    }

    fn skip_comment(&mut self) -> Result<()> {
        let first = self.lines.number();
        self.column += "/*".len();
        loop {
            if let Some(length) = self.lines.line()[self.column..].find("*/") {
                self.column += length + "*/".len();
                return Ok(());
            }
            if !self.next_line()? {
                return Err(self.lines.error_at(first, "a comment is never closed"));
            }
            self.opens_line = true;
        }
    }

    fn quotation(&mut self) -> Result<Token> {
        let first = self.lines.number();
        self.column += 1;
        while self.text.len() <= MAX_STATEMENT_BYTES {
            let rest = &self.lines.line()[self.column..];
            if let Some(length) = rest.find('"') {
                self.text.push_str(&rest[..length]);
                self.column += length + 1;
                if rest[..length].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 0 {
                    return Ok(Token::Text);
                }
                self.text.push('"');
            } else {
                let joined = rest.trim_ascii_end().strip_suffix('\\');
                self.text.extend(joined.map_or([rest, " "], |rest| [rest, ""]));
                if !self.next_line()? {
                    break;
                }
            }
        }
        Err(self.lines.error_at(first, "a quotation mark is never closed"))
    }
}
