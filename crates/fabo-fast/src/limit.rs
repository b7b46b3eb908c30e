/// How far down the ranking the slower router gets. The default is a time of 1.3.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limit(pub(crate) Kind);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Time(f64),
    Share(f64),
}

/// Why a number is no [`Limit`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum LimitError {
    /// The multiple is below 1, or not a finite number.
    #[error("a time budget is a multiple of SALT's time, at least 1, such as 1.3")]
    Time,
    /// The fraction is not from 0 to 1.
    #[error("a share of the nets is a fraction from 0 to 1, such as 0.01")]
    Share,
}

impl Limit {
    /// The paper's time budget.
    pub const DEFAULT_MULTIPLE: f64 = 1.3;

    /// Until the whole run, features and prediction included, has taken `multiple` times as long as
    /// SALT alone. The trees then vary a little from run to run.
    pub fn time(multiple: f64) -> Result<Self, LimitError> {
        let is_valid = (1.0..f64::INFINITY).contains(&multiple);
        is_valid.then_some(Self(Kind::Time(multiple))).ok_or(LimitError::Time)
    }

    /// The top `fraction` of all nets, to the nearest whole net. The trees are then the same in
    /// every run, at any thread count.
    pub fn share(fraction: f64) -> Result<Self, LimitError> {
        let is_valid = (0.0..=1.0).contains(&fraction);
        is_valid.then_some(Self(Kind::Share(fraction))).ok_or(LimitError::Share)
    }
}

impl Default for Limit {
    fn default() -> Self {
        Self(Kind::Time(Self::DEFAULT_MULTIPLE))
    }
}
