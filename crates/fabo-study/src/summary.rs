//! Totals and means by pin-count range.

use std::time::Duration;

use iccad15_io::NetRecord;
use serde::Serialize;

use crate::text::{about_pin, figure, table};
use crate::verdict::{Measures, Verdict};

/// Each range's name and its largest pin count.
const RANGES: [(&str, usize); 5] =
    [("1-2", 2), ("3-9", 9), ("10-19", 19), ("20-29", 29), ("30+", usize::MAX)];

/// A report lists them all.
const FAULTS_SHOWN: usize = 20;

#[derive(Default)]
pub struct Summary {
    ranges: [Sums; RANGES.len()],
    /// The first few, each with its net.
    pub faults: Vec<String>,
    pub proved: u64,
    pub route_time: Duration,
}

#[derive(Clone, Copy, Default)]
struct Sums {
    nets: u64,
    invalid: u64,
    wirelength: i128,
    alpha: Mean,
    beta: Mean,
    gamma: Mean,
    worst_delay_ps: f64,
}

#[derive(Clone, Copy, Default)]
struct Mean {
    sum: f64,
    count: u64,
}

/// One line of the table. The wirelength, the means and the worst delay are over the valid trees.
#[derive(Serialize)]
pub struct Line {
    pub nets: u64,
    pub invalid: u64,
    pub wirelength: i128,
    pub alpha: Option<f64>,
    pub beta: Option<f64>,
    pub gamma: Option<f64>,
    pub worst_delay_ps: Option<f64>,
}

#[derive(Serialize)]
pub struct Range {
    pins: &'static str,
    #[serde(flatten)]
    line: Line,
}

impl Summary {
    /// Counts a tree. `place` opens the message about its fault, if it has one.
    pub fn add(&mut self, record: &NetRecord, verdict: &Verdict, place: impl FnOnce() -> String) {
        let range = RANGES.partition_point(|&(_, most)| most < record.net.pins().len());
        let measures = verdict.measures.filter(|_| verdict.fault.is_none());
        self.ranges[range].merge(&Sums::of(measures));
        if let Some(fault) = verdict.fault.as_ref().filter(|_| self.faults.len() < FAULTS_SHOWN) {
            let fault = about_pin(fault, record, fault.node());
            self.faults.push(format!("{}net {} {}: {fault}", place(), record.id, record.name));
        }
    }

    /// Adds the nets that follow these.
    pub fn merge(&mut self, later: Self) {
        self.ranges.iter_mut().zip(&later.ranges).for_each(|(own, other)| own.merge(other));
        self.faults.extend(later.faults);
        self.faults.truncate(FAULTS_SHOWN);
        self.proved += later.proved;
        self.route_time += later.route_time;
    }

    pub fn total(&self) -> Line {
        let mut total = Sums::default();
        self.ranges.iter().for_each(|range| total.merge(range));
        total.line()
    }

    /// The ranges that have nets.
    pub fn ranges(&self) -> Vec<Range> {
        let ranges = RANGES.iter().zip(&self.ranges).filter(|(_, sums)| sums.nets > 0);
        ranges.map(|(&(pins, _), sums)| Range { pins, line: sums.line() }).collect()
    }

    pub fn table(&self) -> String {
        let header =
            ["pins", "nets", "invalid", "wirelength", "alpha", "beta", "gamma", "worst_ps"];
        let mut rows = vec![header.map(String::from).to_vec()];
        let all = Range { pins: "all", line: self.total() };
        for Range { pins, line } in self.ranges().into_iter().chain([all]) {
            let mut row = vec![pins.into(), line.nets.to_string(), line.invalid.to_string()];
            row.push(line.wirelength.to_string());
            row.extend([line.alpha, line.beta, line.gamma].map(|mean| figure(mean, 5)));
            row.push(figure(line.worst_delay_ps, 3));
            rows.push(row);
        }
        table(&rows)
    }
}

impl Sums {
    /// Of one tree, which has measures if it is valid.
    fn of(measures: Option<Measures>) -> Self {
        let Some(measures) = measures else {
            return Self { nets: 1, invalid: 1, ..Self::default() };
        };
        let one = |sum| Mean { sum, count: 1 };
        Self {
            nets: 1,
            invalid: 0,
            wirelength: measures.wirelength.into(),
            alpha: one(measures.alpha),
            beta: one(measures.beta),
            gamma: measures.delay.map(|delay| one(delay.gamma)).unwrap_or_default(),
            worst_delay_ps: measures.delay.map_or(0.0, |delay| delay.worst_ps),
        }
    }

    fn merge(&mut self, other: &Self) {
        self.nets += other.nets;
        self.invalid += other.invalid;
        self.wirelength += other.wirelength;
        self.alpha.merge(other.alpha);
        self.beta.merge(other.beta);
        self.gamma.merge(other.gamma);
        self.worst_delay_ps = self.worst_delay_ps.max(other.worst_delay_ps);
    }

    fn line(&self) -> Line {
        let Self { nets, invalid, wirelength, .. } = *self;
        let [alpha, beta, gamma] = [self.alpha, self.beta, self.gamma].map(Mean::value);
        let worst_delay_ps = gamma.map(|_| self.worst_delay_ps);
        Line { nets, invalid, wirelength, alpha, beta, gamma, worst_delay_ps }
    }
}

impl Mean {
    fn merge(&mut self, other: Self) {
        self.sum += other.sum;
        self.count += other.count;
    }

    fn value(self) -> Option<f64> {
        (self.count > 0).then(|| self.sum / self.count as f64)
    }
}
