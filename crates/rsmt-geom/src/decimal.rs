//! Decimal numbers, read from their digits: a float would take 1.00000000000000001 for 1.

/// A number such as `-12.5` or `1.25E+1`, as it is written.
#[derive(Clone, Copy, Debug)]
pub struct Decimal<'a> {
    /// Whether it has a minus sign, which zero may have too.
    pub negative: bool,
    /// The power of ten that it is multiplied by.
    pub exponent: i64,
    before: &'a [u8],
    after: &'a [u8],
}

impl<'a> Decimal<'a> {
    /// The number that is all of `text`, if it is one.
    #[inline]
    pub fn parse(text: &'a [u8]) -> Option<Self> {
        let digits = |text: &'a [u8]| {
            text.split_at(text.iter().take_while(|byte| byte.is_ascii_digit()).count())
        };
        let negative = text.starts_with(b"-");
        let (before, rest) = digits(&text[usize::from(negative || text.starts_with(b"+"))..]);
        let (after, rest) = rest.strip_prefix(b".").map_or((&[][..], rest), digits);
        let exponent = match rest {
            [] => 0,
            [b'e' | b'E', exponent @ ..] => str::from_utf8(exponent).ok()?.parse().ok()?,
            _ => return None,
        };
        (before.len() + after.len() > 0).then_some(Self { negative, exponent, before, after })
    }

    /// How many of the digits stand before the point, once it has moved `shift` to the right.
    fn point(self, shift: u32) -> i64 {
        self.exponent.saturating_add(self.before.len() as i64 + i64::from(shift))
    }

    #[inline]
    fn digits(self) -> impl Iterator<Item = u8> {
        self.before.iter().chain(self.after).map(|byte| byte - b'0')
    }

    /// The digits of the number times 10^`shift` that follow its point.
    pub fn decimals(self, shift: u32) -> impl Iterator<Item = u8> {
        let count = |count: i64| usize::try_from(count.max(0)).unwrap_or(usize::MAX);
        let point = self.point(shift);
        std::iter::repeat_n(0, count(point.saturating_neg()))
            .chain(self.digits().skip(count(point)))
    }

    /// The whole part of the number times 10^`shift`, held within ±`i128::MAX`, and whether that
    /// is all of it.
    pub fn truncated(self, shift: u32) -> (i128, bool) {
        // So many zeros carry any digit beyond `i128`.
        const PADDING: [u8; 40] = [0; 40];
        let point = usize::try_from(self.point(shift).max(0)).unwrap_or(usize::MAX);
        let push = |value: u128, digit: u8| value.saturating_mul(10).saturating_add(digit.into());
        let value = self.digits().chain(PADDING).take(point).fold(0, push);
        let value = i128::try_from(value).unwrap_or(i128::MAX);
        let exact = self.digits().skip(point).all(|digit| digit == 0);
        (if self.negative { -value } else { value }, exact)
    }

    /// The nearest whole number to the number times 10^`shift`. A half goes away from zero.
    #[inline]
    pub fn rounded(self, shift: u32) -> i128 {
        // Nearly every number needs no rounding, and has fewer digits than 64 bits hold.
        if let Some(zeros) = shift.checked_sub(self.after.len().try_into().unwrap_or(u32::MAX))
            && self.exponent == 0
            && self.before.len() + shift as usize <= 18
        {
            let value = self.digits().fold(0, |value, digit| 10 * value + i64::from(digit));
            return ((if self.negative { -value } else { value }) * 10_i64.pow(zeros)).into();
        }
        let step = i128::from(self.decimals(shift).next() >= Some(5));
        self.truncated(shift).0.saturating_add(if self.negative { -step } else { step })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_is_cut_and_rounded_on_its_digits() {
        let cases = [
            ("+120", (1200, true), 1200),
            ("-7.5", (-75, true), -75),
            ("-.25", (-2, false), -3),
            ("1249e-3", (12, false), 12),
            ("0.005E1", (0, false), 1),
            ("1.00000000000000000001", (10, false), 10),
            ("5e-9223372036854775808", (0, false), 0),
            ("1e9223372036854775807", (i128::MAX, true), i128::MAX),
        ];
        for (text, truncated, rounded) in cases {
            let decimal = Decimal::parse(text.as_bytes()).unwrap();
            assert_eq!((decimal.truncated(1), decimal.rounded(1)), (truncated, rounded), "{text}");
        }
        for text in ["", "-", ".", "e1", "1e", "1.2.3", "--1", "1,5", "inf", "1 "] {
            assert!(Decimal::parse(text.as_bytes()).is_none(), "{text}");
        }
    }
}
