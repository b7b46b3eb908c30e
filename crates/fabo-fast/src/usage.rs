use std::ops::AddAssign;
use std::time::Duration;

/// What a run did, and what it cost. Times are summed over threads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Usage {
    /// All nets.
    pub nets: usize,
    /// The nets that the slower router was given.
    pub selected: usize,
    /// The nets for which it built a shorter tree.
    pub improved: usize,
    /// SALT on every net.
    pub salt_time: Duration,
    /// Features, prediction and ranking.
    pub prediction_time: Duration,
    /// The slower router, and the comparison of its trees with SALT's.
    pub escalation_time: Duration,
}

impl Usage {
    /// The whole run's time over SALT's: the paper's b. It is 1 for a run that took no time.
    pub fn multiple(&self) -> f64 {
        let extra = self.prediction_time + self.escalation_time;
        1.0 + if self.salt_time.is_zero() { 0.0 } else { extra.div_duration_f64(self.salt_time) }
    }
}

impl AddAssign for Usage {
    fn add_assign(&mut self, other: Self) {
        self.nets += other.nets;
        self.selected += other.selected;
        self.improved += other.improved;
        self.salt_time += other.salt_time;
        self.prediction_time += other.prediction_time;
        self.escalation_time += other.escalation_time;
    }
}
