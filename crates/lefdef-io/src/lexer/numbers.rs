//! The two kinds of number: LEF's decimal microns and DEF's whole database units.

use rsmt_geom::internal::Decimal;

use super::Lexer;
use crate::error::{ErrorKind, Result, quote};
use crate::geometry::{DECIMALS, Fine, TICKS};

/// Ten metres: beyond any chip, and small enough that no product of lengths overflows.
const MAX_MICRONS: Fine = 10_000_000;

impl Lexer<'_> {
    /// Takes a length in microns, and returns it in ticks.
    pub fn microns(&mut self) -> Result<Fine> {
        self.step()?;
        let ticks = self.decimal()?.rounded(DECIMALS).saturating_mul(2);
        if !(-MAX_MICRONS * TICKS..=MAX_MICRONS * TICKS).contains(&ticks) {
            let cause = format!("{} is beyond {MAX_MICRONS} microns", quote(self.word()));
            return Err(self.error(ErrorKind::Limit(cause)));
        }
        Ok(ticks)
    }

    /// Takes a length in database units, and returns it in ticks.
    pub fn units(&mut self) -> Result<Fine> {
        Ok(Fine::from(self.rounded()?) * TICKS)
    }

    /// Takes a whole number above 0, which may be spelt `120.0` or `1.2e2`.
    pub fn positive(&mut self) -> Result<i32> {
        match (self.rounded()?, self.decimal()?.truncated(0)) {
            (_, (_, false)) => Err(self.expected("a whole number")),
            (..=0, _) => Err(self.expected("a number above 0")),
            (number, _) => Ok(number),
        }
    }

    /// Takes a coordinate. A fraction is rounded, and a half away from zero, as other tools do.
    pub fn rounded(&mut self) -> Result<i32> {
        self.step()?;
        self.decimal()?.rounded(0).try_into().map_err(|_| {
            self.error(ErrorKind::Limit(format!("{} is beyond 32 bits", quote(self.word()))))
        })
    }

    fn decimal(&self) -> Result<Decimal<'_>> {
        Decimal::parse(self.word()).ok_or_else(|| self.expected("a number"))
    }
}
