//! Elmore delay, and the lower bound that γ compares it with.

use rsmt_geom::{Electrical, Length, Point};

use crate::shape::{Shape, manhattan};

/// The electrical constants of the Elmore delay model.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DelayModel {
    unit_resistance: f64,
    unit_capacitance: f64,
    driver_resistance: f64,
}

impl From<Electrical> for DelayModel {
    fn from(values: Electrical) -> Self {
        Self::new(values.unit_resistance(), values.unit_capacitance(), values.driver_resistance())
    }
}

impl DelayModel {
    /// Wire with these ohms and farads per database unit, behind a driver of so many ohms.
    pub fn new(unit_resistance: f64, unit_capacitance: f64, driver_resistance: f64) -> Self {
        Self { unit_resistance, unit_capacitance, driver_resistance }
    }

    /// The delay of a wire that has the capacitance `load` at its far end.
    fn wire(&self, length: Length, load: f64) -> f64 {
        let length = length as f64;
        self.unit_resistance * length * (self.unit_capacitance * length / 2.0 + load)
    }

    /// Each pin's delay in seconds. `scratch` holds each node's downstream capacitance on the way
    /// up, and its delay on the way down.
    pub(crate) fn delays<'a>(
        &self,
        shape: &Shape,
        pins: usize,
        capacitances: &[f64],
        scratch: &'a mut Vec<f64>,
    ) -> &'a mut [f64] {
        scratch.clear();
        scratch.extend(capacitances.iter().take(pins));
        scratch.resize(shape.points.len(), 0.0);
        for &node in &shape.upwards {
            let wire = self.unit_capacitance * shape.edges[node] as f64;
            scratch[shape.parents[node]] += scratch[node] + wire;
        }
        scratch[0] *= self.driver_resistance;
        for &node in shape.upwards.iter().rev() {
            let edge = self.wire(shape.edges[node], scratch[node]);
            scratch[node] = scratch[shape.parents[node]] + edge;
        }
        &mut scratch[..pins]
    }

    /// The largest of the sinks' lower bounds: a straight private wire to the sink, and the least
    /// possible load on the driver.
    pub(crate) fn worst_bound(&self, pins: &[Point], capacitances: &[f64], flute: Length) -> f64 {
        let of_pins: f64 = capacitances.iter().take(pins.len()).sum();
        let driver = self.driver_resistance * (self.unit_capacitance * flute as f64 + of_pins);
        let bound = |sink: usize| {
            let load = capacitances.get(sink).copied().unwrap_or(0.0);
            driver + self.wire(manhattan(pins[0], pins[sink]), load)
        };
        (1..pins.len()).map(bound).fold(0.0, f64::max)
    }
}
