//! One name has many spellings among DEF, Verilog, Liberty, SPEF and a timer's reports.

use fabo_text::internal::quote;

/// How many names a message shows of a longer list.
const NAMES_SHOWN: usize = 3;

/// The characters to which a DEF gives a meaning in names, unless they are escaped.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Notation {
    pub divider: char,
    pub bus_bits: [char; 2],
}

impl Default for Notation {
    fn default() -> Self {
        Self { divider: '/', bus_bits: ['[', ']'] }
    }
}

impl Notation {
    /// What all spellings of `name` have in common: no escapes, not the space that ends an escaped
    /// name in Verilog, and the usual divider and bus characters.
    pub fn plain(self, name: &str) -> String {
        let usual = |character| match character {
            _ if character == self.divider => '/',
            _ if character == self.bus_bits[0] => '[',
            _ if character == self.bus_bits[1] => ']',
            _ => character,
        };
        let mut plain = String::with_capacity(name.len());
        plain.extend(name.chars().filter(|&c| c != '\\' && c != ' ').map(usual));
        plain
    }

    /// Parts a pin's name at its last divider. A port has no instance.
    pub fn split(self, name: &str) -> (Option<&str>, &str) {
        let Some((instance, pin)) = rsplit_bare(name, self.divider) else { return (None, name) };
        (Some(instance), pin)
    }

    /// Parts `bus[bit]` into the two.
    pub fn bus_bit(self, name: &str) -> Option<(&str, &str)> {
        let (bus, bit) = rsplit_bare(name.strip_suffix(self.bus_bits[1])?, self.bus_bits[0])?;
        let is_number = !bit.is_empty() && bit.bytes().all(|byte| byte.is_ascii_digit());
        (is_number && !bus.is_empty()).then_some((bus, bit))
    }
}

/// Parts `name` at the last `mark` that is not escaped.
fn rsplit_bare(name: &str, mark: char) -> Option<(&str, &str)> {
    let escapes = |at: usize| name[..at].bytes().rev().take_while(|&byte| byte == b'\\').count();
    let (at, _) = name.rmatch_indices(mark).find(|&(at, _)| escapes(at) % 2 == 0)?;
    Some((&name[..at], &name[at + mark.len_utf8()..]))
}

/// Whether a pin has a name that libraries give to clocks, as `CK`, `CPN`, `clk0` and `R0_CLK` are.
pub(crate) fn sounds_like_clock(pin: &str) -> bool {
    let pin = pin.to_ascii_uppercase();
    let stem = pin.trim_end_matches(|c: char| c.is_ascii_digit() || "_NB".contains(c));
    matches!(stem, "CK" | "CP") || pin.contains("CLK") || pin.contains("CLOCK")
}

/// The first few of `names`, for a message.
pub(crate) fn first_few<'a>(mut names: impl Iterator<Item = &'a str>) -> String {
    let shown: Vec<String> = names.by_ref().take(NAMES_SHOWN).map(quote).collect();
    shown.join(", ") + if names.next().is_some() { ", …" } else { "" }
}
