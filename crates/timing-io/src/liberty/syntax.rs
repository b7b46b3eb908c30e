//! Liberty's grammar: groups of statements, read one statement at a time.

use std::io::Read;
use std::mem;

use fabo_text::internal::quote;
use iccad15_io::ReadError;

use super::Result;
use super::lexer::{Lexer, MAX_STATEMENT_BYTES, Token};

/// No value in a library comes near this, and below it no product of a few overflows.
const LARGEST_NUMBER: f64 = 1e15;

/// A cursor over statements: `name : value ;`, `name ( values ) ;` or `name ( values ) { … }`.
pub(super) struct Parser<'a> {
    /// It is at the token after the current statement.
    lexer: Lexer<'a>,
    /// Of the current statement.
    name: String,
    values: String,
    line: u64,
    /// Whether it opens a group that has not been entered.
    at_group: bool,
}

impl<'a> Parser<'a> {
    pub fn new(name: &str, input: impl Read + Send + 'a) -> Result<Self> {
        let lexer = Lexer::new(name, input)?;
        Ok(Self { lexer, name: String::new(), values: String::new(), line: 1, at_group: false })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn opens_group(&self) -> bool {
        self.at_group
    }

    /// The statement's values, and those within its quotations.
    pub fn values(&self) -> impl Iterator<Item = &str> {
        self.values.split([',', ' ', '\t']).filter(|value| !value.is_empty())
    }

    pub fn value(&self) -> &str {
        self.values.trim()
    }

    pub fn numbers(&self) -> Result<Vec<f64>> {
        self.values().map(|word| self.parse(word)).collect()
    }

    pub fn parse(&self, word: &str) -> Result<f64> {
        let number = word.parse().ok().filter(|number: &f64| number.abs() <= LARGEST_NUMBER);
        let cause = || format!("expected a number in `{}`, found {}", self.name, quote(word));
        number.ok_or_else(|| self.error(cause()))
    }

    /// An error in the current statement.
    pub fn error(&self, cause: impl Into<String>) -> ReadError {
        self.lexer.lines.error_at(self.line, cause)
    }

    pub fn line(&self) -> u64 {
        self.line
    }

    pub fn error_at(&self, line: u64, cause: impl Into<String>) -> ReadError {
        self.lexer.lines.error_at(line, cause)
    }

    /// Calls `read` at each statement of the file.
    pub fn file(&mut self, mut read: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        while self.lexer.token != Token::End {
            self.statement()?;
            read(self)?;
        }
        Ok(())
    }

    /// Calls `read` at each statement of the group that the current one opens, if it opens one.
    /// Groups that `read` does not enter are skipped, without recursion.
    pub fn group(&mut self, mut read: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        let (mut depth, line) = (u64::from(mem::take(&mut self.at_group)), self.line);
        while depth > 0 {
            if self.lexer.accept(b'}')? {
                self.lexer.accept(b';')?;
                depth -= 1;
            } else if self.lexer.token == Token::End {
                let cause = format!("the file is cut short: the group of line {line} is open");
                return Err(self.lexer.lines.error(cause));
            } else {
                self.statement()?;
                if depth == 1 {
                    read(self)?;
                }
                depth += u64::from(mem::take(&mut self.at_group));
            }
        }
        Ok(())
    }

    fn statement(&mut self) -> Result<()> {
        if self.lexer.token != Token::Text {
            return Err(self.lexer.expected("a name"));
        }
        self.line = self.lexer.lines.number();
        mem::swap(&mut self.name, &mut self.lexer.text);
        self.values.clear();
        self.lexer.step()?;
        if self.lexer.accept(b':')? {
            // Real libraries leave out semicolons, so the line's end serves as one.
            if self.lexer.token != Token::Text && self.lexer.token != Token::Mark(b'(') {
                return Err(self.lexer.expected("a value"));
            }
            self.take_value()?;
            while !self.lexer.opens_line
                && !matches!(self.lexer.token, Token::Mark(b';' | b'}' | b'{' | b':'))
            {
                self.take_value()?;
            }
        } else if self.lexer.accept(b'(')? {
            while !self.lexer.accept(b')')? {
                if !matches!(self.lexer.token, Token::Text | Token::Mark(b',' | b':')) {
                    return Err(self.lexer.expected("`)`"));
                }
                self.take_value()?;
            }
            self.at_group = self.lexer.accept(b'{')?;
        } else {
            let cause = format!("expected `:` or `(` after {}", quote(&self.name));
            return Err(self.error(cause));
        }
        while self.lexer.accept(b';')? {}
        Ok(())
    }

    fn take_value(&mut self) -> Result<()> {
        if self.values.len() > MAX_STATEMENT_BYTES {
            return Err(
                self.error(format!("a statement may have at most {MAX_STATEMENT_BYTES} bytes"))
            );
        }
        match self.lexer.token {
            Token::Mark(mark) => self.values.push(mark.into()),
            _ if self.values.ends_with(':') => self.values.push_str(&self.lexer.text),
            _ => self.values.extend([" ", &self.lexer.text]),
        }
        self.lexer.step()
    }
}
