use std::str::FromStr;

/// The unit of a timer's slacks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum TimeUnit {
    /// Femtoseconds.
    Fs,
    /// Picoseconds.
    #[default]
    Ps,
    /// Nanoseconds.
    Ns,
    /// Microseconds.
    Us,
    /// Seconds.
    S,
}

/// A text that is no [`TimeUnit`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a unit of time is one of fs, ps, ns, us and s")]
#[non_exhaustive]
pub struct TimeUnitError;

impl TimeUnit {
    pub(crate) fn picoseconds(self) -> f64 {
        match self {
            Self::Fs => 1e-3,
            Self::Ps => 1.0,
            Self::Ns => 1e3,
            Self::Us => 1e6,
            Self::S => 1e12,
        }
    }
}

impl FromStr for TimeUnit {
    type Err = TimeUnitError;

    fn from_str(text: &str) -> Result<Self, TimeUnitError> {
        match &*text.trim().to_lowercase() {
            "fs" => Ok(Self::Fs),
            "ps" => Ok(Self::Ps),
            "ns" => Ok(Self::Ns),
            "us" | "µs" | "μs" => Ok(Self::Us),
            "s" => Ok(Self::S),
            _ => Err(TimeUnitError),
        }
    }
}
