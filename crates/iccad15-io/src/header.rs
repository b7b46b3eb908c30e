//! The line `<keyword> <id> <name> <pins> [flags]` that opens a net or a tree.

use std::fmt;

use fabo_text::internal::quote;
use rsmt_geom::{Net, NetError};

use crate::fields::{Fields, opens_with};

pub(crate) struct Header {
    pub id: i64,
    pub name: String,
    pub pins: usize,
    /// Whether it has each of [`FLAGS`].
    pub flags: [bool; 3],
}

/// Each flag announces a column after a pin's coordinates. The columns come in this order.
pub(crate) const FLAGS: [&str; 3] = ["-cap", "-slack", "-names"];

/// What stands in the column of names for a pin that has none.
pub(crate) const NO_NAME: &str = "-";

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
        let mut flags = [false; 3];
        for word in fields {
            let letters = word.strip_prefix(['-', '–', '−']).unwrap_or_default();
            let flag = FLAGS.iter().position(|flag| flag[1..].eq_ignore_ascii_case(letters));
            flags[flag.ok_or_else(|| format!("unexpected {}", quote(word)))?] = true;
        }
        Ok(Self { id, name, pins, flags })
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
    } else if line.contains([',', ';']) {
        ": this looks like a table, and a pin list needs a name that ends in .csv"
    } else {
        ""
    }
}
