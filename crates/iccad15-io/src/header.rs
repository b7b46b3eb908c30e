//! The line `<keyword> <id> <name> <pins> [-cap]` that opens a net or a tree.

use std::fmt;

use fabo_text::internal::quote;
use rsmt_geom::{Net, NetError};

use crate::fields::{Fields, opens_with};

pub(crate) struct Header {
    pub id: i64,
    pub name: String,
    pub pins: usize,
    pub has_capacitances: bool,
}

impl Header {
    pub fn parse(line: &str, keyword: &str) -> Result<Self, String> {
        let layout = || format!("`{keyword} <id> <name> <pins> [-cap]`");
        if !opens_with(line, keyword) {
            if line.contains('\0') {
                return Err("this is not a text file: it has zero bytes".into());
            }
            return Err(format!("expected {}, found {}{}", layout(), quote(line), hint(line)));
        }
        let mut fields = Fields::new(line);
        fields.next();
        let header = Self::from_fields(fields);
        let header = header.map_err(|cause| format!("{cause} (a header is {})", layout()))?;
        match header.pins {
            0 => Err(NetError::NoPins.to_string()),
            1..=Net::MAX_PINS => Ok(header),
            _ => Err(format!("{}, but the header is {}", NetError::TooManyPins, quote(line))),
        }
    }

    fn from_fields(mut fields: Fields<'_>) -> Result<Self, String> {
        let id = fields.whole("the id")?;
        if id.unsigned_abs() >= i64::MAX.unsigned_abs() {
            return Err("the id is too large".into());
        }
        let name = fields.name()?.to_owned();
        let pins = fields.whole("the pin count")?;
        let pins = usize::try_from(pins.max(0)).unwrap_or(usize::MAX);
        let flag = fields.next();
        let is_cap = |word: &str| {
            word.strip_prefix(['-', '–', '−']).is_some_and(|word| word.eq_ignore_ascii_case("cap"))
        };
        match flag.filter(|word| !is_cap(word)).or_else(|| fields.next()) {
            Some(word) => Err(format!("unexpected {}", quote(word))),
            None => Ok(Self { id, name, pins, has_capacitances: flag.is_some() }),
        }
    }
}

impl fmt::Display for Header {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.id, quote(&self.name))
    }
}

/// Names the kind of file that `line` belongs in, for one that was given in the wrong place.
fn hint(line: &str) -> &'static str {
    if opens_with(line, "Tree") {
        ": this looks like a tree file"
    } else if ["Net", "PARAMETERS"].iter().any(|word| opens_with(line, word)) {
        ": this looks like a net file"
    } else if ["VERSION", "DESIGN", "DIVIDERCHAR"].iter().any(|word| opens_with(line, word)) {
        ": this looks like LEF or DEF, and a DEF design is read together with its LEF files"
    } else {
        ""
    }
}
