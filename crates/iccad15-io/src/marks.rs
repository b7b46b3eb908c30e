//! Whether `1,250` has a decimal comma or a thousands separator, as the rest of its table tells.

use std::borrow::Cow;

use crate::number;
use crate::table::Table;

/// What a table has shown of the point and of the comma.
#[derive(Default)]
pub(crate) struct Marks([Mark; 2]);

#[derive(Default)]
struct Mark {
    /// Whether some number has it where no thousands separator could be, as in 0,25.
    is_decimal: bool,
    /// The line of the first number that leaves it open, and what to say of that number.
    doubt: Option<(u64, String)>,
}

impl Marks {
    /// The cell with its mark as a decimal point, which is right unless a [doubt](Self::doubt) stays.
    pub fn respell<'c>(&mut self, table: &Table<'_>, what: &str, cell: &'c str) -> Cow<'c, str> {
        if let Some(which) = ['.', ','].into_iter().position(|mark| cell.contains(mark)) {
            let mark = &mut self.0[which];
            if !mark.is_decimal {
                match table.number(what, cell) {
                    Ok(_) => *mark = Mark { is_decimal: true, doubt: None },
                    Err(cause) => _ = mark.doubt.get_or_insert((table.line(), cause)),
                }
            }
        }
        number::respell(cell)
    }

    /// The first doubt that the whole table leaves. Where `commas_are_expected` as decimal marks,
    /// it takes a decimal point to cast doubt on them.
    pub fn doubt(self, commas_are_expected: bool) -> Option<(u64, String)> {
        let [point, comma] = self.0;
        point.doubt.or(comma.doubt.filter(|_| point.is_decimal || !commas_are_expected))
    }
}
