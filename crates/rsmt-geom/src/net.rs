use crate::{Epsilon, Length, Point};

/// A driver, its sinks, and the longest path that each sink may have.
///
/// Pin 0 is the driver. Pins may coincide. No budget is below its sink's Manhattan distance, so
/// every net has a valid tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Net {
    pins: Vec<Point>,
    budgets: Vec<Length>,
}

/// Why pins or budgets do not make a [`Net`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NetError {
    /// There is not even a driver.
    #[error("a net needs at least one pin")]
    NoPins,
    /// There are more than [`Net::MAX_PINS`] pins.
    #[error("a net may have at most {} pins", Net::MAX_PINS)]
    TooManyPins,
    /// A budget names a pin that the net lacks.
    #[error("there is no pin {pin} in a net of {pins} pins")]
    NoSuchPin {
        /// The pin that was named.
        pin: usize,
        /// How many pins the net has.
        pins: usize,
    },
    /// No path can meet this budget.
    #[error("the budget {budget} of pin {pin} is below its Manhattan distance {distance}")]
    BudgetTooSmall {
        /// The sink.
        pin: usize,
        /// The budget that was asked for.
        budget: Length,
        /// The sink's distance from the driver.
        distance: Length,
    },
}

impl Net {
    /// The most pins that a net may have.
    pub const MAX_PINS: usize = 1_000_000;

    /// The budget of a sink that has none. No path in any tree is this long.
    pub const UNBOUNDED: Length = 1 << 58;

    /// A net of these pins, the driver first, with no budgets yet.
    pub fn new<P: Into<Point>>(pins: impl IntoIterator<Item = P>) -> Result<Self, NetError> {
        let pins: Vec<Point> = pins.into_iter().take(Self::MAX_PINS + 1).map(Into::into).collect();
        if pins.is_empty() {
            return Err(NetError::NoPins);
        }
        if pins.len() > Self::MAX_PINS {
            return Err(NetError::TooManyPins);
        }
        let mut budgets = vec![Self::UNBOUNDED; pins.len()];
        budgets[0] = 0;
        Ok(Self { pins, budgets })
    }

    /// The same net with every sink's budget set from `epsilon`.
    #[must_use]
    pub fn with_epsilon(mut self, epsilon: &Epsilon) -> Self {
        self.set_epsilon(epsilon);
        self
    }

    /// Gives each sink at distance d the budget ⌊(1+ε)·d⌋.
    pub fn set_epsilon(&mut self, epsilon: &Epsilon) {
        let driver = self.driver();
        for (budget, pin) in self.budgets.iter_mut().zip(&self.pins).skip(1) {
            *budget = epsilon.budget(driver.distance(*pin));
        }
    }

    /// Sets the longest path that sink `pin` may have. The driver's budget stays 0.
    pub fn set_budget(&mut self, pin: usize, budget: Length) -> Result<(), NetError> {
        let pins = self.pins.len();
        let at = self.pins.get(pin).ok_or(NetError::NoSuchPin { pin, pins })?;
        let distance = self.driver().distance(*at);
        if budget < distance {
            return Err(NetError::BudgetTooSmall { pin, budget, distance });
        }
        if pin != 0 {
            self.budgets[pin] = budget.min(Self::UNBOUNDED);
        }
        Ok(())
    }

    /// All pins, the driver first.
    #[inline]
    pub fn pins(&self) -> &[Point] {
        &self.pins
    }

    /// Pin 0.
    #[inline]
    pub fn driver(&self) -> Point {
        self.pins[0]
    }

    /// The budget of each pin, in the order of [`pins`](Self::pins).
    #[inline]
    pub fn budgets(&self) -> &[Length] {
        &self.budgets
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pin_counts_are_limited() {
        assert_eq!(Net::new::<Point>([]), Err(NetError::NoPins));
        assert_eq!(Net::new(std::iter::repeat((0, 0))), Err(NetError::TooManyPins));
    }

    #[test]
    fn budgets_are_checked_on_entry() {
        let mut net = Net::new([(0, 0), (3, -4)]).unwrap();
        let too_small = NetError::BudgetTooSmall { pin: 1, budget: 6, distance: 7 };
        assert_eq!(net.set_budget(1, 6), Err(too_small));
        assert_eq!(net.set_budget(2, 9), Err(NetError::NoSuchPin { pin: 2, pins: 2 }));
        net.set_budget(1, 7).unwrap();
        assert_eq!(net.budgets(), [0, 7]);
        net.set_budget(1, Length::MAX).unwrap();
        assert_eq!(net.budgets(), [0, Net::UNBOUNDED]);
    }
}
