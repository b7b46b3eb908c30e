/// Whether `character` is one that readers drop: a byte-order mark (joined files have several), a
/// zero-width space, a direction mark, or the end-of-file mark of DOS.
pub fn is_invisible(character: char) -> bool {
    matches!(character, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{1a}')
}

/// Whether `name` can be written between spaces, and then reads back as it is.
#[inline]
pub fn is_word(name: &str) -> bool {
    // Having no early exit, the test that nearly all names pass is vectorized.
    let plain = name.bytes().fold(true, |all, byte| all & byte.is_ascii_graphic());
    let spoils = |c: char| c.is_whitespace() || c.is_control() || is_invisible(c);
    !name.is_empty() && (plain || !name.contains(spoils))
}
