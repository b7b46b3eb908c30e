//! Text that does not follow the rules of words: notes, extensions, and aliases.

use super::Lexer;
use crate::error::{ErrorKind, Result};

/// How far to look for the end of a quotation in an extension, which may have a lone `"`.
const MAX_QUOTATION: usize = 1000;

/// An alias may be made of others, so without a limit a few lines could fill the memory.
const MAX_ALIAS: usize = 1 << 16;

impl Lexer<'_> {
    /// Skips what follows `HISTORY`.
    pub fn skip_history(&mut self) -> Result<()> {
        while self.next_in_text()? {
            if self.is(";") {
                return Ok(());
            }
        }
        Err(self.cut_short("`;`"))
    }

    /// Skips what follows `BEGINEXT`.
    pub fn skip_extension(&mut self) -> Result<()> {
        while self.next_in_text()? {
            if self.is("ENDEXT") {
                return Ok(());
            }
            for ahead in 0..if self.is("\"") { MAX_QUOTATION } else { 0 } {
                match self.peek(ahead)? {
                    Some(b'"') => self.end += ahead + 1,
                    Some(b'\n' | b'\r') | None => {}
                    Some(_) => continue,
                }
                break;
            }
        }
        Err(self.cut_short("`ENDEXT`"))
    }

    /// Skips the text after the last word of a file. Files get joined, so it stops before a line
    /// that opens with one of `keywords`, and says whether it did.
    pub fn skip_trailer(&mut self, keywords: &[&'static str]) -> Result<bool> {
        self.release();
        let mut line = 0;
        while self.next_in_text()? {
            if self.line > line && !self.which(keywords).is_empty() {
                self.hold();
                return Ok(true);
            }
            line = self.line;
        }
        Ok(false)
    }

    /// Skips free text on the current line, and says whether it is one word and a `;`.
    pub fn skip_short_statement(&mut self) -> Result<bool> {
        let (mut words, mut after_blank) = (0, true);
        loop {
            match self.take()? {
                Some(b';') => return Ok(words <= 1),
                Some(b'\n' | b'\r') | None => return Ok(false),
                Some(byte) => {
                    words += usize::from(after_blank && byte > b' ');
                    after_blank = byte <= b' ';
                }
            }
        }
    }

    /// Moves to the next run of letters and digits, or to the next other sign, if there is one.
    fn next_in_text(&mut self) -> Result<bool> {
        let is_letter = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
        loop {
            (self.start, self.line) = (self.end, self.scan_line);
            match self.take()? {
                None => return Ok(false),
                Some(byte) if is_letter(byte) => break,
                Some(byte) if byte.is_ascii_graphic() => return Ok(true),
                Some(_) => {}
            }
        }
        while self.peek(0)?.is_some_and(is_letter) {
            self.end += 1;
        }
        Ok(true)
    }

    /// Acts on a word that begins with `&`, and says whether it is used up: it opens a definition,
    /// or it is an alias, whose text is then read in its place. An expression is not worked out.
    #[cold]
    pub(super) fn expand(&mut self) -> Result<bool> {
        if let Some(text) = self.aliases.get(self.word()) {
            self.filled = self.filled + text.len() - self.word().len();
            self.buffer.splice(self.start..self.end, text.iter().copied());
            self.end = self.start;
            return Ok(true);
        }
        let last = match self.which(&["&ALIAS", "&DEFINE", "&DEFINES", "&DEFINEB"]) {
            "" => return Ok(false),
            _ if self.defining => return Err(self.expected("the end of the definition before")),
            "&ALIAS" => "&ENDALIAS",
            _ => ";",
        };
        self.defining = true;
        self.skip_blanks()?;
        self.scan_word()?;
        let name = self.word().split(|&byte| byte == b'=').next().unwrap_or_default().to_vec();
        let mut text =
            self.word().splitn(2, |&byte| byte == b'=').nth(1).unwrap_or_default().to_vec();
        self.accept("=")?;
        while !self.accept(last)? {
            self.step()?;
            text.push(b' ');
            text.extend(self.word());
            if text.len() > MAX_ALIAS {
                let cause = format!("an alias may have at most {MAX_ALIAS} bytes");
                return Err(self.error(ErrorKind::Limit(cause)));
            }
        }
        self.defining = false;
        // Aliases in the text are replaced by now. Any other `&` could make it stand for itself.
        text.iter_mut().filter(|byte| matches!(byte, b'&')).for_each(|byte| *byte = b'?');
        text.push(b' ');
        *self.aliases.entry(&name) = text;
        Ok(true)
    }
}
