//! The steps of reading and skipping that LEF and DEF share.

use super::Lexer;
use crate::error::{ErrorKind, Fault, Result};

impl Lexer<'_> {
    /// Takes the next word if it is `keyword`.
    #[inline]
    pub fn accept(&mut self, keyword: &str) -> Result<bool> {
        self.step()?;
        let found = self.is(keyword);
        if !found {
            self.hold();
        }
        Ok(found)
    }

    #[inline]
    pub fn expect(&mut self, keyword: &str) -> Result<()> {
        self.step()?;
        if self.is(keyword) { Ok(()) } else { Err(self.expected(&format!("`{keyword}`"))) }
    }

    /// Takes the next word, which must be a name.
    pub fn name(&mut self) -> Result<&[u8]> {
        self.step()?;
        match self.word() {
            b";" | b"(" | b")" | b"+" | [b'"', ..] => Err(self.expected("a name")),
            name => Ok(name),
        }
    }

    /// Runs `read`. After a fault in the text, the next step returns to the word that caused it.
    #[inline]
    pub fn attempt<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Result<T, Fault>> {
        match read(self) {
            Err(error)
                if !self.broken
                    && matches!(error.kind(), ErrorKind::Invalid(_) | ErrorKind::Limit(_)) =>
            {
                self.hold();
                Ok(Err(Fault::new(&error)))
            }
            outcome => outcome.map(Ok),
        }
    }

    /// Skips to the `;` that ends the statement, which may be the current word.
    pub fn skip_statement(&mut self) -> Result<()> {
        self.skip_statement_before(&[])
    }

    /// As [`skip_statement`](Self::skip_statement), but should the `;` be missing, it stops before
    /// a line that opens with one of `keywords`.
    pub fn skip_statement_before(&mut self, keywords: &[&'static str]) -> Result<()> {
        self.release();
        while !self.is(";") {
            let (line, after_plus) = (self.line, self.is("+"));
            self.step()?;
            if self.line > line && !self.which(keywords).is_empty() {
                self.hold();
                break;
            } else if (after_plus && self.is("BEGINEXT")) || self.is("+BEGINEXT") {
                self.skip_extension()?;
            }
        }
        Ok(())
    }

    /// Skips a statement, but not the `END` of its block.
    pub fn skip_in_block(&mut self) -> Result<()> {
        if self.is("END") {
            self.hold();
            return Ok(());
        }
        self.skip_statement_before(&["END"])
    }

    /// Skips a statement of another version or vendor, if it at least begins like `what` is due.
    /// It does not swallow one that is `needed`.
    pub fn skip_unknown(&mut self, what: &str, needed: &[&'static str]) -> Result<()> {
        let is_keyword = self.word()[0].is_ascii_alphabetic()
            && self.word().iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if is_keyword || self.is(";") {
            self.skip_statement_before(needed)
        } else {
            Err(self.expected(what))
        }
    }

    /// Moves to the first word of a LEF block's next statement, and says whether it is not `END`.
    pub fn next_in_block(&mut self) -> Result<bool> {
        self.step()?;
        while self.skip_if_extension()? {
            self.step()?;
        }
        Ok(!self.is("END"))
    }

    /// Skips the extension that the current word opens, if it does.
    #[inline]
    pub fn skip_if_extension(&mut self) -> Result<bool> {
        if self.is("BEGINEXT") { self.skip_extension().map(|()| true) } else { Ok(false) }
    }

    /// Skips past `END name`.
    pub fn skip_block(&mut self, name: &[u8]) -> Result<()> {
        self.await_end(name);
        loop {
            let after_end = self.is("END");
            self.step()?;
            if after_end && self.word().eq_ignore_ascii_case(name) {
                return Ok(());
            }
        }
    }
}
