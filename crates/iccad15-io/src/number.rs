//! Numbers as people and their programs spell them. An error is a cause, still without a place.

use std::borrow::Cow;

use fabo_text::internal::quote;
use rsmt_geom::internal::Decimal;

/// No electrical value comes near this, and below it no delay overflows.
const LARGEST_QUANTITY: f64 = 1e50;

/// The decimal marks.
pub(crate) const MARKS: [char; 2] = ['.', ','];

/// Whether `mark` could be the thousands separator in `word`, as in 1,250.
pub(crate) fn may_group_thousands(word: &str, mark: char) -> bool {
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    word.trim_start_matches(['+', '-', '−']).split_once(mark).is_some_and(|(high, low)| {
        let leads = (1..=3).contains(&high.len()) && !high.starts_with('0');
        leads && digits(high) && low.len() == 3 && digits(low)
    })
}

/// What separates the thousands of `word`, if it can be nothing else: 1 250, 1,250.5 or 1.250.000.
pub(crate) fn thousands_separator(word: &str) -> Option<char> {
    // Nearly every number has one sign at most among its digits, and that is a mark.
    let mut signs = word.bytes().filter(|byte| !byte.is_ascii_digit() && *byte != b'-');
    if matches!((signs.next(), signs.next()), (None | Some(b'.' | b','), None)) {
        return None;
    }
    let word = word.trim_start_matches(['+', '-', '−']);
    let first = word.chars().find(|sign| !sign.is_ascii_digit());
    let separator = first.filter(|sign| ".,' ’".contains(*sign))?;
    let whole = word.split(|sign| sign != separator && MARKS.contains(&sign)).next()?;
    let mut groups = whole.split(separator);
    let is_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let is_grouped = (1..=3).contains(&groups.next()?.len())
        && !word.starts_with('0')
        && groups.all(|group| group.len() == 3 && is_digits(group))
        && !word[whole.len()..].contains(separator);
    let may_be_decimal = MARKS.contains(&separator) && may_group_thousands(word, separator);
    (is_grouped && !may_be_decimal).then_some(separator)
}

pub(crate) fn ambiguous(what: &str, word: &str) -> String {
    format!(
        "{what} {} is ambiguous: write it with no thousands separator, and not with just three \
         decimals",
        quote(word)
    )
}

/// Respells a decimal comma and a typographic minus.
pub(crate) fn respell(word: &str) -> Cow<'_, str> {
    if word.contains([',', '−']) {
        word.replace(',', ".").replace('−', "-").into()
    } else {
        word.into()
    }
}

fn unambiguous<'a>(what: &str, word: &'a str) -> Result<Cow<'a, str>, String> {
    if may_group_thousands(word, ',') { Err(ambiguous(what, word)) } else { Ok(respell(word)) }
}

pub(crate) fn not_a_number(what: &str, word: &str) -> String {
    format!("{what} {} is not a number", quote(word))
}

pub(crate) fn is_number(word: &str) -> bool {
    Decimal::parse(respell(word).as_bytes()).is_some()
}

/// The whole part of a decimal, held at the ends of `i64`, and whether that is all of it.
pub(crate) fn truncated(what: &str, word: &str) -> Result<(i64, bool), String> {
    let text = unambiguous(what, word)?;
    let decimal = Decimal::parse(text.as_bytes()).ok_or_else(|| not_a_number(what, word))?;
    let (value, exact) = decimal.truncated(0);
    Ok((value.clamp((-i64::MAX).into(), i64::MAX.into()) as i64, exact))
}

/// A whole number in any decimal spelling, held at the ends of `i64`.
pub(crate) fn whole(what: &str, word: &str) -> Result<i64, String> {
    match truncated(what, word)? {
        (value, true) => Ok(value),
        (_, false) => {
            Err(format!("{what} {} is fractional: it must be a whole number", quote(word)))
        }
    }
}

/// Any number, or an infinity.
pub(crate) fn signed(what: &str, word: &str) -> Result<f64, String> {
    let value: Option<f64> = match word.parse() {
        Ok(value) => Some(value),
        Err(_) => unambiguous(what, word)?.parse().ok(),
    };
    value.filter(|value| !value.is_nan()).ok_or_else(|| not_a_number(what, word))
}

/// A physical quantity: finite, and not negative.
pub(crate) fn quantity(what: &str, word: &str) -> Result<f64, String> {
    let value = signed(what, word)?;
    if (0.0..=LARGEST_QUANTITY).contains(&value) {
        Ok(value.abs())
    } else if value < 0.0 {
        Err(format!("{what} {} must not be negative", quote(word)))
    } else {
        Err(format!("{what} {} must be a number up to {LARGEST_QUANTITY:e}", quote(word)))
    }
}
