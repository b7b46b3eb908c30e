use ordered_float::NotNan;

use crate::{Algorithm, Effort, Worker};

/// How to route. Budgets belong to the [`Net`](crate::Net).
///
/// ```
/// use fabo::{Algorithm, Net, Options, Router};
///
/// let mut worker = Options::new().algorithm(Algorithm::Salt).rectilinear(true).build();
/// let tree = worker.route(&Net::new([(0, 0), (30, 40)])?);
/// assert_eq!(tree.points().len(), 3);
/// # Ok::<(), fabo::NetError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
#[must_use]
pub struct Options {
    pub(crate) algorithm: Algorithm,
    pub(crate) effort: Effort,
    pub(crate) rectilinear: bool,
    pub(crate) accuracy: Option<u32>,
    pub(crate) work_limit: Option<u64>,
    pub(crate) alpha: Option<NotNan<f64>>,
}

impl Options {
    /// The [`alpha`](Self::alpha) that OpenROAD uses too.
    pub const DEFAULT_ALPHA: f64 = 0.3;

    /// [`Algorithm::FaboPlus`] at normal effort.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the algorithm.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Sets the effort of [`Algorithm::FaboPlus`].
    pub fn effort(self, effort: Effort) -> Self {
        Self { effort, ..self }
    }

    /// Asks for horizontal and vertical wires that meet at shared nodes only. No path and no tree
    /// gets longer by it, unless the net puts a price on delay: the search then looks for a tree
    /// whose wires need not cross, and keeps them apart within the budgets.
    pub fn rectilinear(self, rectilinear: bool) -> Self {
        Self { rectilinear, ..self }
    }

    /// Sets how many cuts [`Algorithm::Flute`] tries on a net of over 9 pins. The default is 3.
    pub fn accuracy(self, accuracy: u32) -> Self {
        Self { accuracy: Some(accuracy), ..self }
    }

    /// Sets how many nodes of its search [`Algorithm::Exact`] may visit for each net, before it
    /// settles for the best tree so far. The default is 100,000.
    pub fn work_limit(self, work_limit: u64) -> Self {
        Self { work_limit: Some(work_limit), ..self }
    }

    /// Sets how much [`Algorithm::Pd`] cares for short paths: 0 gives the least wire, and 1 a
    /// shortest path to every sink. A value beyond these counts as the nearer one, and NaN as
    /// [`DEFAULT_ALPHA`](Self::DEFAULT_ALPHA).
    pub fn alpha(self, alpha: f64) -> Self {
        Self { alpha: NotNan::new(alpha.clamp(0.0, 1.0)).ok(), ..self }
    }

    /// Makes a router with these options.
    pub fn build(&self) -> Worker {
        Worker::new(self)
    }
}
