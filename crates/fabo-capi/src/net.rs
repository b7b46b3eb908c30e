use std::slice;

use fabo::{Epsilon, Net, NetError, ObstacleError, Point};

use crate::status::{FaboStatus, Failure, null};

/// The entry of `FaboNet.budgets` for a sink whose budget comes from epsilon. It is far from any
/// length, so that a budget which a caller's sums made negative is still an error.
pub const FABO_BUDGET_FROM_EPSILON: i64 = i64::MIN;

/// A net, in arrays that stay the caller's. Pins may coincide. This struct never grows.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct FaboNet {
    /// How many pins there are, from 1 to 1,000,000.
    pub pins: usize,
    /// Each pin's x.
    pub x: *const i32,
    /// Each pin's y.
    pub y: *const i32,
    /// The index of the pin that drives.
    pub driver: usize,
    /// A sink's path may be (1 + epsilon) times its Manhattan distance, rounded down. Epsilon
    /// counts as the shortest decimal that reads as this double. `INFINITY` sets no bound.
    pub epsilon: f64,
    /// Null, or for each pin its longest path or `FABO_BUDGET_FROM_EPSILON`. The driver's entry
    /// is ignored.
    pub budgets: *const i64,
}

impl FaboNet {
    /// The net with its driver first. The arrays must be null or have `pins` entries.
    pub(crate) unsafe fn read(&self) -> Result<Net, Failure> {
        let Self { pins, driver, .. } = *self;
        // SAFETY: the caller's promise.
        let mut points = unsafe { read_points(pins, self.x, self.y) }?;
        let through_driver = points.get_mut(..=driver).ok_or_else(|| {
            FaboStatus::BadNet
                .because(format!("the driver is pin {driver}, but the net has {pins} pins"))
        })?;
        through_driver.rotate_right(1);
        let epsilon = Epsilon::try_from(self.epsilon)
            .map_err(|error| FaboStatus::BadBudget.because(error))?;
        let mut net = Net::new(points).map_err(|error| FaboStatus::BadNet.because(error))?;
        net.set_epsilon(&epsilon);
        if self.budgets.is_null() {
            return Ok(net);
        }
        // SAFETY: the caller's promise.
        let budgets = unsafe { slice::from_raw_parts(self.budgets, pins) };
        for sink in 1..pins {
            let pin = self.callers_index(sink);
            if budgets[pin] != FABO_BUDGET_FROM_EPSILON {
                net.set_budget(sink, budgets[pin])
                    .map_err(|error| FaboStatus::BadBudget.because(self.renumbered(error)))?;
            }
        }
        Ok(net)
    }

    /// `error` with the caller's number for its pin.
    pub(crate) fn renumbered(&self, mut error: NetError) -> NetError {
        if let NetError::BudgetTooSmall { pin, .. } | NetError::BadValue { pin: Some(pin), .. } =
            &mut error
        {
            *pin = self.callers_index(*pin);
        }
        error
    }

    /// The failure for `error`, with the caller's number for its pin.
    pub(crate) fn blocked(&self, error: ObstacleError) -> Failure {
        let [own, callers] =
            [error.pin(), self.callers_index(error.pin())].map(|n| format!("pin {n}"));
        FaboStatus::Blocked.because(error.to_string().replacen(&own, &callers, 1))
    }

    /// The caller's number for a node of a tree, in which the driver is node 0.
    pub(crate) fn callers_index(&self, node: usize) -> usize {
        match node {
            0 => self.driver,
            _ if node <= self.driver => node - 1,
            _ => node,
        }
    }
}

/// The arrays must be null or have `pins` entries.
pub(crate) unsafe fn read_points(
    pins: usize,
    x: *const i32,
    y: *const i32,
) -> Result<Vec<Point>, Failure> {
    if pins == 0 {
        return Err(FaboStatus::BadNet.because(NetError::NoPins));
    }
    if pins > Net::MAX_PINS {
        return Err(FaboStatus::BadNet.because(NetError::TooManyPins));
    }
    if x.is_null() || y.is_null() {
        return Err(null(if x.is_null() { "x" } else { "y" }));
    }
    // SAFETY: the caller's promise.
    let (x, y) = unsafe { (slice::from_raw_parts(x, pins), slice::from_raw_parts(y, pins)) };
    Ok(x.iter().zip(y).map(|(&x, &y)| Point::new(x, y)).collect())
}
