//! The steps of reading and skipping that LEF and DEF share.

use crate::error::{Result, quote};
use crate::lexer::Lexer;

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

    /// Skips to the `;` that ends the statement, which may be the current word.
    pub fn skip_statement(&mut self) -> Result<()> {
        self.release();
        while !self.is(";") {
            self.step()?;
        }
        Ok(())
    }

    /// Skips a statement of another version or vendor, if it at least begins like `what` is due.
    pub fn skip_unknown(&mut self, what: &str) -> Result<()> {
        let is_keyword = self.word()[0].is_ascii_alphabetic()
            && self.word().iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
        if is_keyword || self.is(";") { self.skip_statement() } else { Err(self.expected(what)) }
    }

    /// Skips past `END name`.
    pub fn skip_block(&mut self, name: &[u8]) -> Result<()> {
        self.awaited = quote(&[b"END ", name].concat());
        loop {
            let after_end = self.is("END");
            self.step()?;
            if after_end && self.word().eq_ignore_ascii_case(name) {
                return Ok(());
            }
        }
    }

    /// Skips what follows `BEGINEXT`.
    pub fn skip_extension(&mut self) -> Result<()> {
        self.awaited = "`ENDEXT`".into();
        while !self.is("ENDEXT") {
            self.step()?;
        }
        Ok(())
    }
}
