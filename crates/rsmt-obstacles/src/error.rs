use rsmt_geom::Length;

/// Why a net has no tree among the obstacles.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ObstacleError {
    /// No wire leads from this pin to the rest of its net.
    #[error("pin {pin} is walled in by obstacles")]
    #[non_exhaustive]
    WalledIn {
        /// The pin, which may be the driver.
        pin: usize,
    },
    /// A budget that was set as a length is too short for the way around.
    #[error(
        "the budget {budget} of pin {pin} is below its distance {distance} around the obstacles"
    )]
    #[non_exhaustive]
    BudgetTooSmall {
        /// The sink.
        pin: usize,
        /// The budget that was asked for.
        budget: Length,
        /// The sink's shortest way from the driver, stubs included.
        distance: Length,
    },
}

impl ObstacleError {
    /// The pin that cannot be served.
    pub fn pin(&self) -> usize {
        match *self {
            Self::WalledIn { pin } | Self::BudgetTooSmall { pin, .. } => pin,
        }
    }
}
