mod timing;

use crate::electrical::GREATEST;
use crate::{Epsilon, Length, Point};

/// A driver, its sinks, and the longest path that each sink may have.
///
/// Pin 0 is the driver. Pins may coincide. No budget is below its sink's Manhattan distance, so
/// every net has a valid tree.
///
/// A net may also have [electrical values](Self::set_electrical), and then
/// [a weight for its worst delay](Self::set_delay_weight) or [one for each sink's](Self::set_weights).
#[derive(Clone, Debug)]
pub struct Net {
    pins: Vec<Point>,
    budgets: Vec<Length>,
    tolerances: Tolerances,
    timing: Option<Box<timing::Timing>>,
}

/// The ε that each budget came from, if any. Among obstacles it applies to another distance.
#[derive(Clone, Debug)]
enum Tolerances {
    All(Option<Epsilon>),
    Each(Vec<Option<Epsilon>>),
}

/// Budgets are compared as lengths, wherever they came from.
impl PartialEq for Net {
    fn eq(&self, other: &Self) -> bool {
        self.pins == other.pins && self.budgets == other.budgets && self.timing == other.timing
    }
}

// No value is NaN.
impl Eq for Net {}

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
    /// An electrical value or a weight is negative, too large or not a number.
    #[error(
        "the {what}{} must be a number from 0 to {GREATEST:e}",
        .pin.map(|pin| format!(" of pin {pin}")).unwrap_or_default()
    )]
    #[non_exhaustive]
    BadValue {
        /// Which quantity it is.
        what: &'static str,
        /// The pin that it belongs to, if it does to one.
        pin: Option<usize>,
    },
    /// A list of loads or weights is not as long as that of the pins.
    #[error("a net of {pins} pins needs one {what} each, not {given}")]
    #[non_exhaustive]
    NotOnePerPin {
        /// Which quantity it is.
        what: &'static str,
        /// How many values there are.
        given: usize,
        /// How many pins the net has.
        pins: usize,
    },
    /// Delay was given a weight before the net had [electrical values](Net::set_electrical).
    #[error("delay needs the unit resistance, the unit capacitance and the driver resistance")]
    NoElectrical,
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
        Ok(Self { pins, budgets, tolerances: Tolerances::All(None), timing: None })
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
        self.tolerances = Tolerances::All(Some(epsilon.clone()));
    }

    /// Gives sink `pin` alone the budget ⌊(1+ε)·d⌋.
    pub fn set_pin_epsilon(&mut self, pin: usize, epsilon: &Epsilon) -> Result<(), NetError> {
        self.set(pin, epsilon.budget(self.distance(pin)?), Some(epsilon));
        Ok(())
    }

    /// Sets the longest path that sink `pin` may have. The driver's budget stays 0.
    pub fn set_budget(&mut self, pin: usize, budget: Length) -> Result<(), NetError> {
        let distance = self.distance(pin)?;
        if budget < distance {
            return Err(NetError::BudgetTooSmall { pin, budget, distance });
        }
        self.set(pin, budget.min(Self::UNBOUNDED), None);
        Ok(())
    }

    fn distance(&self, pin: usize) -> Result<Length, NetError> {
        let at = self.pins.get(pin).ok_or(NetError::NoSuchPin { pin, pins: self.pins.len() })?;
        Ok(self.driver().distance(*at))
    }

    fn set(&mut self, pin: usize, budget: Length, epsilon: Option<&Epsilon>) {
        if pin == 0 {
            return;
        }
        self.budgets[pin] = budget;
        if let Tolerances::All(all) = &self.tolerances
            && all.as_ref() != epsilon
        {
            self.tolerances = Tolerances::Each(vec![all.clone(); self.pins.len()]);
        }
        if let Tolerances::Each(each) = &mut self.tolerances {
            each[pin] = epsilon.cloned();
        }
    }

    /// The budget of `pin` where its shortest path is `distance` long, as among obstacles. One that
    /// came from an ε grows with the distance, and one that was set as a length stays.
    ///
    /// # Panics
    /// If there is no such pin.
    #[inline]
    pub fn budget_at(&self, pin: usize, distance: Length) -> Length {
        let epsilon = match &self.tolerances {
            Tolerances::All(all) => all,
            Tolerances::Each(each) => &each[pin],
        };
        epsilon.as_ref().filter(|_| pin != 0).map_or(self.budgets[pin], |e| e.budget(distance))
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

    #[test]
    fn only_a_budget_from_an_epsilon_follows_the_distance() {
        let epsilon = |text: &str| text.parse::<Epsilon>().unwrap();
        let net = Net::new([(0, 0), (10, 0), (0, 10), (5, 5)]).unwrap();
        let mut net = net.with_epsilon(&epsilon("0.5"));
        net.set_budget(2, 12).unwrap();
        net.set_pin_epsilon(3, &epsilon("0.1")).unwrap();
        assert_eq!(net.budgets(), [0, 15, 12, 11]);
        assert_eq!([0, 1, 2, 3].map(|pin| net.budget_at(pin, 100)), [0, 150, 12, 110]);
        net.set_epsilon(&epsilon("0"));
        assert_eq!(net.budget_at(2, 100), 100);
    }
}
