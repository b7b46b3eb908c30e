//! The two kinds of number: LEF's decimal microns and DEF's whole database units.

use crate::error::{ErrorKind, Result, quote};
use crate::geometry::{Fine, TICKS};
use crate::lexer::Lexer;

/// Up to here a double holds a length to the tick.
const MAX_MICRONS: f64 = 1e7;

impl Lexer<'_> {
    /// Takes a length in microns, and returns it in ticks.
    pub fn microns(&mut self) -> Result<Fine> {
        self.step()?;
        let microns = self.decimal()?;
        if microns.abs() > MAX_MICRONS {
            let cause = format!("{} is beyond {MAX_MICRONS} microns", quote(self.word()));
            return Err(self.error(ErrorKind::Limit(cause)));
        }
        Ok(2 * Fine::from((microns * (TICKS / 2) as f64).round() as i64))
    }

    /// Takes a length in database units, and returns it in ticks.
    pub fn units(&mut self) -> Result<Fine> {
        Ok(Fine::from(self.whole()?) * TICKS)
    }

    /// Takes a whole number above 0.
    pub fn positive(&mut self) -> Result<i32> {
        let number = self.whole()?;
        if number > 0 { Ok(number) } else { Err(self.expected("a number above 0")) }
    }

    /// Takes a whole number, which may be spelt `120.0` or `1.2e2`.
    pub fn whole(&mut self) -> Result<i32> {
        self.step()?;
        if let Some(number) = self.parse() {
            return Ok(number);
        }
        let number = self.decimal()?;
        if !(f64::from(i32::MIN)..=f64::from(i32::MAX)).contains(&number) {
            return Err(
                self.error(ErrorKind::Limit(format!("{} is beyond 32 bits", quote(self.word()))))
            );
        }
        // A double can round a fraction away, but then its digits are not the word's.
        let digits = |text: &[u8]| {
            let mantissa = text.iter().take_while(|byte| !byte.eq_ignore_ascii_case(&b'e'));
            mantissa.filter(|byte| matches!(byte, b'1'..=b'9')).count()
        };
        if number.fract() != 0.0 || digits(self.word()) != digits(number.to_string().as_bytes()) {
            return Err(self.expected("a whole number"));
        }
        Ok(number as i32)
    }

    fn decimal(&self) -> Result<f64> {
        self.parse()
            .filter(|number: &f64| number.is_finite())
            .ok_or_else(|| self.expected("a number"))
    }

    fn parse<T: std::str::FromStr>(&self) -> Option<T> {
        str::from_utf8(self.word()).ok()?.parse().ok()
    }
}
