//! The library has a net's driver first. The caller may have it anywhere.

/// The driver's place among the caller's pins. The other nodes keep their order.
#[derive(Clone, Copy)]
pub struct Driver(pub usize);

impl Driver {
    /// That of net `index`.
    pub fn of(drivers: Option<&[i64]>, index: usize) -> Self {
        Self(drivers.map_or(0, |drivers| drivers[index] as usize))
    }

    /// The caller's number for the library's `node`.
    pub fn callers(self, node: usize) -> usize {
        if node == 0 { self.0 } else { node - usize::from(node <= self.0) }
    }

    /// The library's number for the caller's `node`.
    pub fn own(self, node: usize) -> usize {
        if node == self.0 { 0 } else { node + usize::from(node < self.0) }
    }

    /// Puts `values` from the caller's order into the library's.
    pub fn to_front<T>(self, values: &mut [T]) {
        if let Some(values) = values.get_mut(..=self.0) {
            values.rotate_right(1);
        }
    }

    /// The library's `values`, in the caller's order.
    pub fn restored<T: Copy>(self, values: &[T]) -> impl Iterator<Item = T> {
        (0..values.len()).map(move |node| values[self.own(node)])
    }

    /// The message of any of the library's errors, with the caller's numbers for pins and nodes.
    pub fn renumbered(self, error: impl ToString) -> String {
        let (message, mut before) = (error.to_string(), "");
        let words = message.split_inclusive([' ', ',', ':']).map(|word| {
            let numbered =
                matches!(std::mem::replace(&mut before, word), "pin " | "node " | "parent ");
            let (number, end) = word.split_at(word.trim_end_matches([' ', ',', ':']).len());
            match number.parse() {
                Ok(node) if numbered => format!("{}{end}", self.callers(node)),
                _ => word.to_owned(),
            }
        });
        words.collect()
    }
}
