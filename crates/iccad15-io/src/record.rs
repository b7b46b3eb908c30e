use rsmt_geom::{Electrical, Net, NetError};

use crate::Parameters;

/// A net with all that its file says about it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct NetRecord {
    /// Its id, which need not be unique. Where a file has none, its nets are numbered from 0.
    pub id: i64,
    /// Its name: one word, which need not be unique.
    pub name: String,
    /// Its pins, the driver first. A reader sets no budgets and no electrical values.
    pub net: Net,
    /// Each pin's capacitance in farads, or nothing if the file gives none.
    pub capacitances: Vec<f64>,
    /// The last `PARAMETERS` block before it.
    pub parameters: Parameters,
    /// Each pin's name, or nothing if the file gives none.
    pub pin_names: PinNames,
    /// Each pin's slack in the file's own unit, or nothing if it gives none. It may be infinite.
    pub slacks: Vec<f64>,
}

impl NetRecord {
    /// A record of the net alone.
    pub fn new(id: i64, name: impl Into<String>, net: Net) -> Self {
        Self {
            id,
            name: name.into(),
            net,
            capacitances: Vec::new(),
            parameters: Parameters::default(),
            pin_names: PinNames::default(),
            slacks: Vec::new(),
        }
    }

    /// The same record with [typical parameters](Parameters::typical), and the typical load on
    /// each sink: the values of a design that states none.
    #[must_use]
    pub fn with_typical_values(mut self, dbu_per_micron: u32) -> Self {
        self.parameters = Parameters::typical(dbu_per_micron);
        self.capacitances = vec![Electrical::TYPICAL_LOAD; self.net.pins().len()];
        self.capacitances[0] = 0.0;
        self
    }

    /// Copies the parameters and the capacitances into [`net`](Self::net), so that it has delays.
    ///
    /// Returns false, and changes nothing, if one of the three electrical parameters is missing.
    pub fn electrify(&mut self) -> Result<bool, NetError> {
        let Parameters {
            unit_resistance: Some(resistance),
            unit_capacitance: Some(capacitance),
            driver_resistance: Some(driver),
            ..
        } = self.parameters
        else {
            return Ok(false);
        };
        let electrical = Electrical::new(resistance, capacitance, driver)?;
        if !self.capacitances.is_empty() {
            self.net.set_loads(&self.capacitances)?;
        }
        self.net.set_electrical(electrical);
        Ok(true)
    }
}

/// The names of a net's pins, in their order and in one buffer. A pin with no name has "".
///
/// ```
/// let names: iccad15_io::PinNames = ["u1/Y", "", "out"].into_iter().collect();
/// assert_eq!([names.get(0), names.get(1), names.get(3)], [Some("u1/Y"), None, None]);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PinNames {
    text: String,
    ends: Vec<usize>,
}

impl PinNames {
    /// Room for the names of `pins` pins, of `bytes` bytes in all.
    pub fn with_capacity(pins: usize, bytes: usize) -> Self {
        Self { text: String::with_capacity(bytes), ends: Vec::with_capacity(pins) }
    }

    /// Names the next pin.
    pub fn push(&mut self, name: &str) {
        self.push_joined([name]);
    }

    /// Names the next pin, with its name in pieces.
    #[doc(hidden)]
    #[inline]
    pub fn push_joined<const N: usize>(&mut self, pieces: [&str; N]) {
        self.text.extend(pieces);
        self.ends.push(self.text.len());
    }

    /// The name of `pin`, if it has one.
    pub fn get(&self, pin: usize) -> Option<&str> {
        let end = *self.ends.get(pin)?;
        let start = pin.checked_sub(1).map_or(0, |before| self.ends[before]);
        (start < end).then(|| &self.text[start..end])
    }

    /// Every pin's name.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        (0..self.len()).map(|pin| self.get(pin).unwrap_or_default())
    }

    /// How many pins there are: 0 if the net has no names.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether the net has no names.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }
}

impl<S: AsRef<str>> FromIterator<S> for PinNames {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut all = Self::default();
        names.into_iter().for_each(|name| all.push(name.as_ref()));
        all
    }
}

/// The order of `pins` pins once `driver` has moved to the front.
pub(crate) fn driver_first(driver: usize, pins: usize) -> impl Iterator<Item = usize> + Clone {
    [driver].into_iter().chain(0..driver).chain(driver + 1..pins)
}
