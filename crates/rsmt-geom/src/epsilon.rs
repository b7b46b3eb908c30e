use std::fmt;
use std::str::FromStr;

use smallvec::{SmallVec, smallvec};

use crate::decimal::Decimal;
use crate::{Length, Net};

const LIMB_DIGITS: usize = 9;
const LIMB: u64 = 10_u64.pow(LIMB_DIGITS as u32);
const MAX_EXPONENT: u32 = 400;
const MAX_CHARACTERS: usize = 1000;

/// The stretch tolerance ε, held as the exact decimal that was typed.
///
/// A float would move budgets: ⌊1.15 × 100⌋ is 114 in `f64`. `"15%"` is 0.15, and `"inf"`
/// lifts every budget.
///
/// ```
/// let epsilon: rsmt_geom::Epsilon = "0.15".parse()?;
/// assert_eq!(epsilon.budget(100), 115);
/// # Ok::<(), rsmt_geom::EpsilonError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Epsilon {
    /// `u64::MAX` stands for infinity.
    whole: u64,
    /// The decimals in groups of nine, most significant first, with no zero group at the end.
    /// Every net keeps its ε, so copying the usual ones must not allocate.
    limbs: SmallVec<[u32; 4]>,
}

/// Why a text or a float is no [`Epsilon`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EpsilonError {
    /// It is not a decimal number.
    #[error("ε must be a decimal number such as 0.1125, or 11.25%")]
    NotANumber,
    /// It is below zero.
    #[error("ε must not be negative: no path is shorter than the Manhattan distance")]
    Negative,
    /// It has too many digits, or too large an exponent.
    #[error(
        "ε may have at most {MAX_CHARACTERS} characters and an exponent within ±{MAX_EXPONENT}"
    )]
    TooLong,
}

impl Epsilon {
    const INFINITE: Self = Self { whole: u64::MAX, limbs: SmallVec::new_const() };

    /// The budget ⌊(1+ε)·`distance`⌋, or [`Net::UNBOUNDED`] if that is less.
    #[inline]
    pub fn budget(&self, distance: Length) -> Length {
        if self.whole == u64::MAX {
            return Net::UNBOUNDED;
        }
        let distance = distance.clamp(0, Net::UNBOUNDED) as u64;
        // Long multiplication, with the distance in two digits so that all of it fits 64 bits.
        let (high, low) = (distance / LIMB, distance % LIMB);
        let fraction = self.limbs.iter().rev().fold(0, |carry, &limb| {
            u64::from(limb) * high + (u64::from(limb) * low + carry) / LIMB
        });
        let budget = (self.whole + 1).saturating_mul(distance).saturating_add(fraction);
        budget.min(Net::UNBOUNDED as u64) as Length
    }

    /// The nearest float, for plots and reports.
    pub fn to_f64(&self) -> f64 {
        self.to_string().parse().unwrap_or(f64::INFINITY)
    }
}

/// 0.1125, where the FABO paper reports its largest gain.
impl Default for Epsilon {
    fn default() -> Self {
        Self { whole: 0, limbs: smallvec![112_500_000] }
    }
}

impl FromStr for Epsilon {
    type Err = EpsilonError;

    fn from_str(text: &str) -> Result<Self, EpsilonError> {
        let text = text.trim();
        if text.len() > MAX_CHARACTERS {
            return Err(EpsilonError::TooLong);
        }
        let epsilon = parse_magnitude(text)?;
        if text.starts_with('-') && (epsilon.whole > 0 || !epsilon.limbs.is_empty()) {
            return Err(EpsilonError::Negative);
        }
        Ok(epsilon)
    }
}

fn parse_magnitude(text: &str) -> Result<Epsilon, EpsilonError> {
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    if unsigned.eq_ignore_ascii_case("inf") || unsigned.eq_ignore_ascii_case("infinity") {
        return Ok(Epsilon::INFINITE);
    }
    let percent = text.strip_suffix('%').map(str::trim_end);
    let decimal = Decimal::parse(percent.unwrap_or(text).as_bytes());
    let mut decimal = decimal.ok_or(EpsilonError::NotANumber)?;
    if decimal.exponent.unsigned_abs() > u64::from(MAX_EXPONENT) {
        return Err(EpsilonError::TooLong);
    }
    decimal.exponent -= if percent.is_some() { 2 } else { 0 };

    let whole = decimal.truncated(0).0.unsigned_abs().try_into().unwrap_or(u64::MAX);
    if whole == u64::MAX {
        return Ok(Epsilon::INFINITE);
    }
    let decimals: Vec<u8> = decimal.decimals(0).collect();
    let limb = |digits: &[u8]| {
        let padded = digits.iter().chain(&[0; LIMB_DIGITS]).take(LIMB_DIGITS);
        padded.fold(0, |limb, &digit| 10 * limb + u32::from(digit))
    };
    let mut limbs: SmallVec<_> = decimals.chunks(LIMB_DIGITS).map(limb).collect();
    limbs.truncate(limbs.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1));
    Ok(Epsilon { whole, limbs })
}

/// Takes the shortest decimal that reads back as the float, which is what its author typed.
impl TryFrom<f64> for Epsilon {
    type Error = EpsilonError;

    fn try_from(value: f64) -> Result<Self, EpsilonError> {
        format!("{value:e}").parse()
    }
}

impl fmt::Display for Epsilon {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.whole == u64::MAX {
            return f.pad("inf");
        }
        let decimals: String = self.limbs.iter().map(|l| format!("{l:0LIMB_DIGITS$}")).collect();
        let text = format!("{}.{}", self.whole, decimals.trim_end_matches('0'));
        f.pad(text.trim_end_matches('.'))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn epsilon(text: &str) -> Epsilon {
        text.parse().unwrap()
    }

    #[test]
    fn spellings_of_one_value_are_equal() {
        for text in
            ["0.1125", ".11250", "+1.125e-1", "1125E-4", " 0.001125e2 ", "11.25%", "1125e-2 %"]
        {
            assert_eq!(epsilon(text), Epsilon::default(), "{text}");
        }
        assert_eq!(Epsilon::try_from(0.1125), Ok(Epsilon::default()));
        for text in ["0", "10", "73.89459400177001953125", "0.0000000001", "inf"] {
            assert_eq!(epsilon(text).to_string(), text);
        }
        assert_eq!(epsilon("-0.0"), epsilon("0"));
    }

    #[test]
    fn bad_values_are_refused() {
        for text in ["", ".", "abc", "NaN", "0,1", "1e", "1.2.3", "--1", "0x1", "%", "1%%"] {
            assert_eq!(text.parse::<Epsilon>(), Err(EpsilonError::NotANumber), "{text}");
        }
        assert_eq!("-1e-30".parse::<Epsilon>(), Err(EpsilonError::Negative));
        assert_eq!("1e-999999".parse::<Epsilon>(), Err(EpsilonError::TooLong));
    }

    #[test]
    fn the_last_digit_counts() {
        let third = format!("0.{}", "3".repeat(60));
        assert_eq!(epsilon(&third).budget(3), 3);
        assert_eq!(epsilon(&format!("{third}4")).budget(3), 4);
        assert_eq!(epsilon("1e18").budget(1 << 33), Net::UNBOUNDED);
        assert_eq!(epsilon("1e18").budget(0), 0);
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn budgets_equal_wide_arithmetic(digits in 0..10_u128.pow(24), distance in 0..1_i64 << 34) {
            let scale = 10_u128.pow(22);
            let expected = (scale + digits) * distance as u128 / scale;
            prop_assert_eq!(epsilon(&format!("{digits}e-22")).budget(distance) as u128, expected);
        }
    }
}
