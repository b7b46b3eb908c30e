use std::fmt;
use std::str::FromStr;

/// A way to build a tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// A short tree that ignores budgets.
    Flute,
    /// An arborescence: every path is a shortest one.
    Rsa,
    /// SALT with all its refinement passes.
    Salt,
    /// FABO as its paper defines it.
    Fabo,
    /// A local search that gives near-optimal trees.
    #[default]
    FaboPlus,
    /// Branch and bound: a shortest tree and its [`Proof`](crate::Proof), up to a work limit.
    Exact,
    /// Prim–Dijkstra, which trades length for path length by [`alpha`](crate::Options::alpha) and
    /// ignores budgets.
    Pd,
}

/// The text names no [`Algorithm`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the algorithm must be one of {}", names().join(", "))]
#[non_exhaustive]
pub struct UnknownAlgorithm;

fn names() -> Vec<&'static str> {
    Algorithm::ALL.iter().map(|algorithm| algorithm.name()).collect()
}

impl Algorithm {
    /// Every algorithm.
    pub const ALL: &[Self] =
        &[Self::Flute, Self::Rsa, Self::Salt, Self::Fabo, Self::FaboPlus, Self::Exact, Self::Pd];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Flute => "flute",
            Self::Rsa => "rsa",
            Self::Salt => "salt",
            Self::Fabo => "fabo",
            Self::FaboPlus => "fabo-plus",
            Self::Exact => "exact",
            Self::Pd => "pd",
        }
    }

    /// Whether its trees keep every budget.
    pub fn keeps_budgets(self) -> bool {
        !matches!(self, Self::Flute | Self::Pd)
    }

    /// Whether it heeds a net's [weights](crate::Net::set_weights) and
    /// [delay weight](crate::Net::set_delay_weight). The others minimize length alone.
    pub fn prices_delay(self) -> bool {
        self == Self::FaboPlus
    }
}

impl FromStr for Algorithm {
    type Err = UnknownAlgorithm;

    fn from_str(name: &str) -> Result<Self, UnknownAlgorithm> {
        let name = name.replace('_', "-");
        let is_named = |algorithm: &Self| algorithm.name().eq_ignore_ascii_case(&name);
        Self::ALL.iter().copied().find(is_named).ok_or(UnknownAlgorithm)
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
