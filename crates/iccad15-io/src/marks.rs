//! Whether `1,250` has a decimal comma or a thousands separator, as the rest of its table tells.

use std::borrow::Cow;

use crate::ReadError;
use crate::number::{self, MARKS};
use crate::table::Table;

/// What a table has shown of the point and of the comma.
#[derive(Default)]
pub(crate) struct Marks([Mark; 2]);

#[derive(Default)]
struct Mark {
    /// Whether some number has it where no thousands separator could be, as in 0,25.
    is_decimal: bool,
    /// Whether some number has it where no decimal mark could be, as in 1,250.5.
    groups: bool,
    /// The line of the first number that leaves it open, and what to say of that number.
    doubt: Option<(u64, String)>,
}

impl Marks {
    /// The cell with a lone mark as a decimal point, which is right unless a [doubt](Self::check) stays.
    pub fn respell<'c>(&mut self, table: &Table<'_>, what: &str, cell: &'c str) -> Cow<'c, str> {
        if let Some(separator) = number::thousands_separator(cell) {
            for (mark, sign) in self.0.iter_mut().zip(MARKS) {
                mark.groups |= sign == separator;
                mark.is_decimal |= sign != separator && cell.contains(sign);
            }
            return number::respell(&cell.replace(separator, "")).into_owned().into();
        }
        if let Some(which) = MARKS.into_iter().position(|mark| cell.contains(mark)) {
            let mark = &mut self.0[which];
            if !number::may_group_thousands(cell, MARKS[which]) {
                mark.is_decimal = true;
            } else if mark.doubt.is_none() {
                mark.doubt = Some((table.line(), number::ambiguous(what, cell)));
            }
        }
        number::respell(cell)
    }

    /// Refuses the first doubt that the whole table leaves. An `expected` decimal mark
    /// is in doubt only if the table shows otherwise.
    pub fn check(self, table: &Table<'_>, expected: &[char]) -> Result<(), ReadError> {
        let doubt = |which: usize| {
            let (mark, other) = (&self.0[which], &self.0[1 - which]);
            let is_decimal =
                mark.is_decimal || (expected.contains(&MARKS[which]) && !other.is_decimal);
            mark.doubt.clone().filter(|_| mark.groups || !is_decimal)
        };
        doubt(0)
            .or_else(|| doubt(1))
            .map_or(Ok(()), |(line, cause)| Err(table.error_at(line, cause)))
    }
}
