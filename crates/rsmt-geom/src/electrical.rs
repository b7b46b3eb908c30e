//! The Elmore delay model: ohms, farads and database units go in, and picoseconds come out.

use crate::{Length, NetError};

/// No product of a few values this large, and of lengths, overflows a float.
pub(crate) const GREATEST: f64 = 1e50;

const PICOSECONDS: f64 = 1e12;

/// What a net's wire and driver are made of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Electrical {
    unit_resistance: f64,
    unit_capacitance: f64,
    driver_resistance: f64,
}

// No value is NaN.
impl Eq for Electrical {}

pub(crate) fn checked(what: &'static str, pin: Option<usize>, value: f64) -> Result<f64, NetError> {
    // Adding 0 turns −0 into 0.
    (0.0..=GREATEST).contains(&value).then_some(value + 0.0).ok_or(NetError::BadValue { what, pin })
}

impl Electrical {
    /// The farads of a sink about which nothing is known, as in SALT's ICCAD15 files.
    pub const TYPICAL_LOAD: f64 = 1e-15;

    /// Wire with these ohms and farads per database unit, behind a driver of so many ohms.
    pub fn new(
        unit_resistance: f64,
        unit_capacitance: f64,
        driver_resistance: f64,
    ) -> Result<Self, NetError> {
        Ok(Self {
            unit_resistance: checked("unit resistance", None, unit_resistance)?,
            unit_capacitance: checked("unit capacitance", None, unit_capacitance)?,
            driver_resistance: checked("driver resistance", None, driver_resistance)?,
        })
    }

    /// For a design that says nothing electrical, the values of SALT's ICCAD15 files: 2.535 Ω and
    /// 0.16 fF per micron, and a driver of 25.35 Ω.
    pub fn typical(dbu_per_micron: u32) -> Self {
        // Rounding keeps 1.6e-19 from being written as 1.6000000000000002e-19.
        let per_unit = |per_micron: f64| {
            let value = per_micron / f64::from(dbu_per_micron.max(1));
            format!("{value:.9e}").parse().unwrap_or(value)
        };
        Self {
            unit_resistance: per_unit(2.535),
            unit_capacitance: per_unit(1.6e-16),
            driver_resistance: 25.35,
        }
    }

    /// The wire's ohms per database unit.
    #[inline]
    pub fn unit_resistance(self) -> f64 {
        self.unit_resistance
    }

    /// The wire's farads per database unit.
    #[inline]
    pub fn unit_capacitance(self) -> f64 {
        self.unit_capacitance
    }

    /// The driver's ohms.
    #[inline]
    pub fn driver_resistance(self) -> f64 {
        self.driver_resistance
    }
}

/// For the routers of this workspace. It is not part of the stable interface.
#[doc(hidden)]
impl Electrical {
    /// The picoseconds in which the driver charges `load`.
    #[inline]
    pub fn driver_delay(self, load: f64) -> f64 {
        PICOSECONDS * self.driver_resistance * load
    }

    /// The picoseconds along a wire that has `load` at its far end.
    #[inline]
    pub fn wire_delay(self, length: Length, load: f64) -> f64 {
        let length = length as f64;
        PICOSECONDS * self.unit_resistance * length * (self.unit_capacitance * length / 2.0 + load)
    }

    /// Turns each node's own load in `values` into its delay. `downward` gives every node but the
    /// root, node 0, with its parent and its edge's length, parents first.
    #[inline]
    pub fn elmore(
        self,
        downward: impl DoubleEndedIterator<Item = (usize, usize, Length)> + Clone,
        values: &mut [f64],
    ) {
        for (node, parent, length) in downward.clone().rev() {
            values[parent] += values[node] + self.unit_capacitance * length as f64;
        }
        values[0] = self.driver_delay(values[0]);
        for (node, parent, length) in downward {
            values[node] = values[parent] + self.wire_delay(length, values[node]);
        }
    }
}
