//! Prints coordinates and indices, which is most of the work of writing a file.

/// Appends `value` and a space.
#[inline]
pub(crate) fn push_number(text: &mut Vec<u8>, value: i32) {
    let Ok(value @ ..100_000_000) = u32::try_from(value) else {
        text.extend_from_slice(itoa::Buffer::new().format(value).as_bytes());
        return text.push(b' ');
    };
    let digits = eight_digits(value);
    let leading_zeros = (digits.trailing_zeros() / 8).min(7);
    // A copy of fixed size that is then cut back is far quicker than one of the right size.
    let padded = u128::from(digits | 0x3030_3030_3030_3030) | u128::from(b' ') << 64;
    let end = text.len() + 9 - leading_zeros as usize;
    text.extend_from_slice(&(padded >> (8 * leading_zeros)).to_le_bytes());
    text.truncate(end);
}

/// A decimal digit in each byte, the most significant lowest. All lanes divide at once, by
/// multiplying with 2²⁰/100 and 2¹⁰/10.
#[inline]
fn eight_digits(value: u32) -> u64 {
    let fours = u64::from(value / 10_000) | u64::from(value % 10_000) << 32;
    let hundreds = ((fours * 10_486) >> 20) & 0x7f_0000_007f;
    let twos = hundreds | (fours - 100 * hundreds) << 16;
    let tens = ((twos * 103) >> 10) & 0x000f_000f_000f_000f;
    tens | (twos - 10 * tens) << 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_print_as_the_standard_library_prints_them() {
        let both_halves = (0..10_000).flat_map(|half| [half, half * 10_000, half * 10_001]);
        for value in both_halves.chain([-1, 100_000_000, i32::MIN, i32::MAX]) {
            let mut text = b"x".to_vec();
            push_number(&mut text, value);
            assert_eq!(text, format!("x{value} ").as_bytes());
        }
    }
}
