//! A net's electrical values, and what its delays are worth.

use super::{Net, NetError};
use crate::Electrical;
use crate::electrical::checked;

/// Boxed in a [`Net`], so that one without it stays small.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Timing {
    electrical: Option<Electrical>,
    /// Empty, or one per pin.
    loads: Vec<f64>,
    /// Empty, or one per pin.
    weights: Vec<f64>,
    delay_weight: f64,
}

impl Net {
    /// Sets the values of the wire and the driver, which delay needs.
    pub fn set_electrical(&mut self, electrical: Electrical) {
        self.timing.get_or_insert_default().electrical = Some(electrical);
    }

    /// Sets each pin's capacitance in farads. The driver's loads the driver too.
    pub fn set_loads(&mut self, loads: &[f64]) -> Result<(), NetError> {
        self.timing.get_or_insert_default().loads = self.per_pin("load", loads)?;
        Ok(())
    }

    /// Sets L. A router that prices delay then minimizes β + L·γ: the length over FLUTE's, plus L
    /// times the worst sink's delay over its lower bound. Budgets stay hard limits.
    ///
    /// It fails unless the net has [electrical values](Self::set_electrical).
    pub fn set_delay_weight(&mut self, weight: f64) -> Result<(), NetError> {
        self.electrified()?.delay_weight = checked("delay weight", None, weight)?;
        Ok(())
    }

    /// Sets how many database units of wire a picosecond of each pin's delay is worth. A router
    /// that prices delay then minimizes the length plus the weighted sum. The driver's weight stays 0.
    ///
    /// It fails unless the net has [electrical values](Self::set_electrical).
    pub fn set_weights(&mut self, weights: &[f64]) -> Result<(), NetError> {
        let mut weights = self.per_pin("weight", weights)?;
        weights[0] = 0.0;
        self.electrified()?.weights = weights;
        Ok(())
    }

    /// Sets one of the [weights](Self::set_weights).
    pub fn set_weight(&mut self, pin: usize, weight: f64) -> Result<(), NetError> {
        self.distance(pin)?;
        let (pins, weight) = (self.pins.len(), checked("weight", Some(pin), weight)?);
        let weights = &mut self.electrified()?.weights;
        weights.resize(pins, 0.0);
        weights[pin] = if pin == 0 { 0.0 } else { weight };
        Ok(())
    }

    /// The values of the wire and the driver, if they were set.
    #[inline]
    pub fn electrical(&self) -> Option<Electrical> {
        self.timing.as_ref()?.electrical
    }

    /// Each pin's capacitance, or nothing if none was set. They count as 0 then.
    #[inline]
    pub fn loads(&self) -> &[f64] {
        self.timing.as_ref().map_or(&[], |timing| &timing.loads)
    }

    /// Each pin's weight, or nothing if none was set.
    #[inline]
    pub fn weights(&self) -> &[f64] {
        self.timing.as_ref().map_or(&[], |timing| &timing.weights)
    }

    /// L, which is 0 unless it was set.
    #[inline]
    pub fn delay_weight(&self) -> f64 {
        self.timing.as_ref().map_or(0.0, |timing| timing.delay_weight)
    }

    fn electrified(&mut self) -> Result<&mut Timing, NetError> {
        let timing = self.timing.as_deref_mut();
        timing.filter(|timing| timing.electrical.is_some()).ok_or(NetError::NoElectrical)
    }

    fn per_pin(&self, what: &'static str, values: &[f64]) -> Result<Vec<f64>, NetError> {
        if values.len() != self.pins.len() {
            return Err(NetError::NotOnePerPin {
                what,
                given: values.len(),
                pins: self.pins.len(),
            });
        }
        values.iter().enumerate().map(|(pin, &value)| checked(what, Some(pin), value)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Tree;

    #[test]
    fn values_are_checked_on_entry() {
        let mut net = Net::new([(0, 0), (3, 4)]).unwrap();
        let bare = net.clone();
        assert_eq!(net.set_delay_weight(1.0), Err(NetError::NoElectrical));
        assert_eq!(net.set_weight(1, 1.0), Err(NetError::NoElectrical));
        let message = |result: Result<(), NetError>| result.unwrap_err().to_string();
        assert_eq!(message(net.set_loads(&[0.0])), "a net of 2 pins needs one load each, not 1");
        for bad in [-1e-15, f64::NAN, f64::INFINITY] {
            let expected = "the load of pin 1 must be a number from 0 to 1e50";
            assert_eq!(message(net.set_loads(&[0.0, bad])), expected);
            assert!(Electrical::new(1.0, bad, 1.0).is_err());
        }
        assert_eq!(net, bare);
        net.set_electrical(Electrical::typical(1000));
        assert_eq!(net.electrical(), Electrical::new(0.002535, 1.6e-19, 25.35).ok());
        assert_eq!(net.set_weight(2, 1.0), Err(NetError::NoSuchPin { pin: 2, pins: 2 }));
        net.set_weights(&[5.0, 7.0]).unwrap();
        assert_eq!(net.weights(), [0.0, 7.0]);
    }

    #[test]
    fn delays_are_as_worked_out() {
        let mut net = Net::new([(0, 0), (10, 4), (12, 0)]).unwrap();
        let nodes = [((0, 0), None), ((10, 4), Some(3)), ((12, 0), Some(3)), ((10, 0), Some(0))];
        let tree = Tree::from_nodes(3, nodes).unwrap();
        assert_eq!(tree.delays_ps(&net), None);
        net.set_electrical(Electrical::new(2.0, 1e-12, 3.0).unwrap());
        net.set_loads(&[1e-12, 2e-12, 5e-12]).unwrap();
        // The driver sees 24 pF, and the trunk adds 20 × (5 + 13).
        let expected = [72.0, 432.0 + 8.0 * 4.0, 432.0 + 4.0 * 6.0];
        let delays = tree.delays_ps(&net).unwrap();
        assert!(delays.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-9), "{delays:?}");
    }
}
