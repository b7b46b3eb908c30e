use fabo::{Algorithm, Effort, Options};

use crate::status::{FaboStatus, Failure};
use crate::versioned::Versioned;

/// The `version` of the `FaboOptions` in this header.
pub const FABO_OPTIONS_VERSION: u32 = 1;

/// A local search that gives near-optimal trees. The default.
pub const FABO_ALGORITHM_FABO_PLUS: u32 = 0;
/// A short tree that ignores epsilon and budgets.
pub const FABO_ALGORITHM_FLUTE: u32 = 1;
/// An arborescence: every path is a shortest one.
pub const FABO_ALGORITHM_RSA: u32 = 2;
/// SALT with all its refinement passes.
pub const FABO_ALGORITHM_SALT: u32 = 3;
/// FABO as its paper defines it.
pub const FABO_ALGORITHM_FABO: u32 = 4;
/// The optimum, or the best tree found within the work limit.
pub const FABO_ALGORITHM_EXACT: u32 = 5;
/// Prim-Dijkstra, which ignores epsilon and budgets. `FaboExtras` has its alpha.
pub const FABO_ALGORITHM_PD: u32 = 6;

/// Never longer than SALT. The default.
pub const FABO_EFFORT_NORMAL: u32 = 0;
/// Slower, and never longer than FABO or normal effort.
pub const FABO_EFFORT_HIGH: u32 = 1;
/// The fastest, for a placer's inner loop.
pub const FABO_EFFORT_LOW: u32 = 2;

/// How to route. Set `version`; in every other field 0 is the default.
// Rust callers build it as a literal, so new options go in `FaboExtras`.
#[repr(C)]
#[derive(Clone, Copy, Debug)]
pub struct FaboOptions {
    /// `FABO_OPTIONS_VERSION`. It tells a later library which fields the caller has.
    pub version: u32,
    /// One of `FABO_ALGORITHM_*`.
    pub algorithm: u32,
    /// One of `FABO_EFFORT_*`, for `FABO_ALGORITHM_FABO_PLUS`.
    pub effort: u32,
    /// FLUTE's accuracy, for `FABO_ALGORITHM_FLUTE`. The default is 3.
    pub accuracy: u32,
    /// If not 0, `fabo_route` gives horizontal and vertical wires that meet at shared nodes only.
    pub rectilinear: u32,
    /// The steps that `FABO_ALGORITHM_EXACT` may spend on a net.
    pub work_limit: u64,
}

impl Default for FaboOptions {
    fn default() -> Self {
        let version = FABO_OPTIONS_VERSION;
        Self { version, algorithm: 0, effort: 0, accuracy: 0, rectilinear: 0, work_limit: 0 }
    }
}

// SAFETY: it is all integers.
unsafe impl Versioned for FaboOptions {
    const NAME: &str = "options";
    const SIZES: &[usize] = &[size_of::<Self>()];
}

impl FaboOptions {
    pub(crate) fn check(&self) -> Result<(Algorithm, Options), Failure> {
        let unknown = |field, value| {
            Err(FaboStatus::BadOption.because(format!("{field} {value} is unknown")))
        };
        let algorithm = match self.algorithm {
            FABO_ALGORITHM_FABO_PLUS => Algorithm::FaboPlus,
            FABO_ALGORITHM_FLUTE => Algorithm::Flute,
            FABO_ALGORITHM_RSA => Algorithm::Rsa,
            FABO_ALGORITHM_SALT => Algorithm::Salt,
            FABO_ALGORITHM_FABO => Algorithm::Fabo,
            FABO_ALGORITHM_EXACT => Algorithm::Exact,
            FABO_ALGORITHM_PD => Algorithm::Pd,
            other => return unknown("algorithm", other),
        };
        let effort = match self.effort {
            FABO_EFFORT_NORMAL => Effort::Normal,
            FABO_EFFORT_HIGH => Effort::High,
            FABO_EFFORT_LOW => Effort::Low,
            other => return unknown("effort", other),
        };
        let mut options =
            Options::new().algorithm(algorithm).effort(effort).rectilinear(self.rectilinear != 0);
        if self.accuracy != 0 {
            options = options.accuracy(self.accuracy);
        }
        if self.work_limit != 0 {
            options = options.work_limit(self.work_limit);
        }
        Ok((algorithm, options))
    }
}
