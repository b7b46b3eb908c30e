//! From flat arrays to checked nets. The Python part has checked their shapes and indices.

use std::ops::Range;

use fabo::{Electrical, Epsilon, Length, Net, NetError, Point};
use pyo3::prelude::*;

use crate::order::Driver;
use crate::points::{Optional, PointArray, Points, slice, value_error};

/// Rounding two pins onto the grid may move them so many steps apart.
const ROUNDING: Length = 2;

pub fn epsilon(text: &str) -> PyResult<Epsilon> {
    text.parse().map_err(|error| value_error(format!("eps is {text}, but {error}")))
}

/// The entries of net or tree `index`.
pub fn span(offsets: &[i64], index: usize) -> Range<usize> {
    offsets[index] as usize..offsets[index + 1] as usize
}

/// The Python part's `Nets`, which describes the fields.
#[derive(FromPyObject)]
pub struct NetArrays<'py> {
    xy: PointArray<'py>,
    offsets: Optional<'py, i64>,
    pins: Optional<'py, i64>,
    drivers: Optional<'py, i64>,
    pub scale: Option<f64>,
    epsilons: Optional<'py, f64>,
    budgets: Optional<'py, f64>,
    models: Optional<'py, f64>,
    loads: Optional<'py, f64>,
    weights: Optional<'py, f64>,
    delay_weight: Option<f64>,
}

/// The same without its tie to the GIL.
pub struct Nets<'a> {
    xy: Points<'a>,
    offsets: Option<&'a [i64]>,
    pins: Option<&'a [i64]>,
    drivers: Option<&'a [i64]>,
    epsilons: Option<&'a [f64]>,
    budgets: Option<&'a [f64]>,
    models: &'a [[f64; 3]],
    loads: Option<&'a [f64]>,
    weights: Option<&'a [f64]>,
    delay_weight: Option<f64>,
}

impl NetArrays<'_> {
    pub fn nets(&self) -> PyResult<Nets<'_>> {
        Ok(Nets {
            xy: self.xy.points(self.scale)?,
            offsets: slice(&self.offsets)?,
            pins: slice(&self.pins)?,
            drivers: slice(&self.drivers)?,
            epsilons: slice(&self.epsilons)?,
            budgets: slice(&self.budgets)?,
            models: slice(&self.models)?.unwrap_or_default().as_chunks().0,
            loads: slice(&self.loads)?,
            weights: slice(&self.weights)?,
            delay_weight: self.delay_weight,
        })
    }
}

impl Nets<'_> {
    /// How many nets there are, or nothing for the one net of a call that is no batch.
    pub fn count(&self) -> Option<usize> {
        self.offsets.map(|offsets| offsets.len() - 1)
    }

    pub fn has_models(&self) -> bool {
        !self.models.is_empty()
    }

    pub fn driver(&self, index: usize) -> Driver {
        Driver::of(self.drivers, index)
    }

    /// The rows of `xy` that net `index` has, in the caller's order.
    fn rows(&self, index: usize) -> impl ExactSizeIterator<Item = usize> {
        let entries = self.offsets.map_or(0..self.xy.count, |offsets| span(offsets, index));
        entries.map(|entry| self.pins.map_or(entry, |pins| pins[entry] as usize))
    }

    /// Replaces `points` by the pins of net `index`, the driver first.
    pub fn read_pins(&self, index: usize, points: &mut Vec<Point>) -> Result<(), String> {
        if self.rows(index).len() > Net::MAX_PINS {
            return Err(NetError::TooManyPins.to_string());
        }
        self.xy.read(self.rows(index), "pin", points)?;
        self.driver(index).to_front(points);
        Ok(())
    }

    /// Net `index`, or nothing if it is a batch's and has no pins.
    pub fn net(
        &self,
        index: usize,
        epsilon: &Epsilon,
        scratch: &mut Vec<Point>,
    ) -> Result<Option<Net>, String> {
        self.read_pins(index, scratch)?;
        if scratch.is_empty() && self.offsets.is_some() {
            return Ok(None);
        }
        let mut net = Net::new(scratch.iter().copied()).map_err(|error| error.to_string())?;
        match self.epsilons.map(|epsilons| epsilons[index]) {
            None => net.set_epsilon(epsilon),
            Some(own) => net.set_epsilon(
                &own.try_into().map_err(|error| format!("eps is {own}, but {error}"))?,
            ),
        }
        let outcome = self.limit(index, &mut net).and_then(|()| self.electrify(index, &mut net));
        outcome.map_err(|error| match (&error, self.xy.scale) {
            (NetError::NoElectrical, _) => format!("{error}: give them as delay_model="),
            (NetError::BudgetTooSmall { .. }, Some(_)) => {
                self.driver(index).renumbered(error) + ", both times scale"
            }
            _ => self.driver(index).renumbered(error),
        })?;
        Ok(Some(net))
    }

    /// The values of the pins of net `index` times `factor`, the driver's first.
    fn gather(&self, index: usize, values: &[f64], factor: f64) -> Vec<f64> {
        let mut own: Vec<f64> = self.rows(index).map(|row| values[row] * factor).collect();
        self.driver(index).to_front(&mut own);
        own
    }

    fn limit(&self, index: usize, net: &mut Net) -> Result<(), NetError> {
        let Some(budgets) = self.budgets else { return Ok(()) };
        // A hair more than the scale, since 0.29 times 100 is a hair less than 29.
        let factor = self.xy.scale.map_or(1.0, |scale| scale * (1.0 + 4.0 * f64::EPSILON));
        let budgets = self.gather(index, budgets, factor).into_iter().enumerate();
        for (pin, budget) in budgets.skip(1).filter(|(_, budget)| !budget.is_nan()) {
            let (budget, distance) =
                (budget.floor() as Length, net.driver().distance(net.pins()[pin]));
            let lost = self.xy.scale.is_some() && (distance - ROUNDING..distance).contains(&budget);
            net.set_budget(pin, if lost { distance } else { budget })?;
        }
        Ok(())
    }

    fn electrify(&self, index: usize, net: &mut Net) -> Result<(), NetError> {
        let scale = self.xy.scale.unwrap_or(1.0);
        let model = self.models.get(index).or(self.models.first());
        if let Some(&[r, c, driver]) = model.filter(|model| !model.iter().all(|v| v.is_nan())) {
            net.set_electrical(Electrical::new(r / scale, c / scale, driver)?);
        }
        if let Some(loads) = self.loads {
            net.set_loads(&self.gather(index, loads, 1.0))?;
        }
        if let Some(weights) = self.weights {
            net.set_weights(&self.gather(index, weights, scale))?;
        }
        self.delay_weight.map_or(Ok(()), |weight| net.set_delay_weight(weight))
    }
}
