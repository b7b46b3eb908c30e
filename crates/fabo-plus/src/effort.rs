use std::fmt;
use std::str::FromStr;

/// How much work the local search does. It is counted, not timed, so results repeat.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Effort {
    /// Never longer than SALT.
    #[default]
    Normal,
    /// Several times the work. Never longer than FABO or normal effort.
    High,
    /// A short descent, for a placer's inner loop. Never longer than SALT.
    Low,
}

/// The text names no [`Effort`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownEffort;

impl FromStr for Effort {
    type Err = UnknownEffort;

    fn from_str(name: &str) -> Result<Self, UnknownEffort> {
        let is_named = |effort: &Self| effort.to_string().eq_ignore_ascii_case(name);
        [Self::Low, Self::Normal, Self::High].into_iter().find(is_named).ok_or(UnknownEffort)
    }
}

impl fmt::Display for Effort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Low => "low",
            Self::Normal => "normal",
            Self::High => "high",
        })
    }
}

impl fmt::Display for UnknownEffort {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the effort must be low, normal or high")
    }
}

impl std::error::Error for UnknownEffort {}
