//! The paper's recovery: the share of the nets in an interval of gain that FABO-FAST selects.

use std::io::Write;

use anyhow::Result;
use fabo::Epsilon;
use fabo_fast::{Outcome, Usage};
use fabo_plot::internal::{Chart, Series, figure};

use crate::text::{self, as_text};

/// Each interval's name and its bounds in percent, of which the upper is left out, and so is 0.
/// The last is the sum of the two before it.
const INTERVALS: [(&str, f64, f64); 7] = [
    ("0-5%", f64::MIN_POSITIVE, 5.0),
    ("5-10%", 5.0, 10.0),
    ("10-15%", 10.0, 15.0),
    ("15-20%", 15.0, 20.0),
    ("20-25%", 20.0, 25.0),
    ("25%+", 25.0, f64::INFINITY),
    ("20%+", 20.0, f64::INFINITY),
];
const DISJOINT: usize = INTERVALS.len() - 1;

/// A run of FABO-FAST at one tolerance and budget, or a sum of such.
#[derive(Clone, Copy, Default)]
pub struct Run {
    usage: Usage,
    nets: [usize; INTERVALS.len()],
    recovered: [usize; INTERVALS.len()],
}

impl Run {
    pub fn new(gains: &[f64], outcome: &Outcome) -> Self {
        let nets = count(gains.iter().copied());
        let recovered = count(outcome.selected.iter().map(|&net| gains[net]));
        Self { usage: outcome.usage, nets, recovered }
    }

    fn percent(&self, interval: usize) -> Option<f64> {
        let nets = self.nets[interval];
        (nets > 0).then(|| 100.0 * self.recovered[interval] as f64 / nets as f64)
    }
}

fn count(gains: impl Iterator<Item = f64> + Clone) -> [usize; INTERVALS.len()] {
    INTERVALS.map(|(_, low, high)| {
        gains.clone().filter(|gain| (low / 100.0..high / 100.0).contains(gain)).count()
    })
}

/// Lists of runs have one for each budget at the first tolerance, then at the second, and so on.
pub struct Recovery {
    epsilons: Vec<Epsilon>,
    budgets: Vec<f64>,
    designs: Vec<(String, Vec<Run>)>,
    total: Vec<Run>,
}

impl Recovery {
    pub fn new(epsilons: &[Epsilon], budgets: &[f64]) -> Self {
        let total = vec![Run::default(); epsilons.len() * budgets.len()];
        Self { epsilons: epsilons.to_vec(), budgets: budgets.to_vec(), designs: Vec::new(), total }
    }

    pub fn add(&mut self, design: &str, runs: Vec<Run>) {
        for (total, run) in self.total.iter_mut().zip(&runs) {
            total.usage += run.usage;
            for interval in 0..INTERVALS.len() {
                total.nets[interval] += run.nets[interval];
                total.recovered[interval] += run.recovered[interval];
            }
        }
        self.designs.push((design.to_owned(), runs));
    }

    fn by_epsilon<'a>(&'a self, runs: &'a [Run]) -> impl Iterator<Item = (&'a Epsilon, &'a [Run])> {
        self.epsilons.iter().zip(runs.chunks(self.budgets.len()))
    }

    pub fn table(&self) -> String {
        let mut text = String::from("Percent of the nets with each gain that were selected\n\n");
        for (epsilon, runs) in self.by_epsilon(&self.total) {
            let mut rows = vec![vec![format!("eps {epsilon}"), "used".into(), "selected".into()]];
            rows[0].extend(INTERVALS.map(|(name, ..)| name.to_owned()));
            rows.push(vec!["nets".into(), String::new(), runs[0].usage.nets.to_string()]);
            rows[1].extend(runs[0].nets.map(|nets| nets.to_string()));
            for (budget, run) in self.budgets.iter().zip(runs) {
                let used = format!("{:.3}", run.usage.multiple());
                let mut row =
                    vec![format!("budget {budget}"), used, run.usage.selected.to_string()];
                row.extend((0..INTERVALS.len()).map(|k| text::figure(run.percent(k), 1)));
                rows.push(row);
            }
            text += &(text::table(&rows) + "\n");
        }
        text
    }

    pub fn write_csv(&self, output: impl Write) -> Result<()> {
        let mut csv = csv::Writer::from_writer(output);
        let header = "design,eps,time_budget,time_multiple,gain,nets,recovered,recovery_percent";
        csv.write_record(header.split(','))?;
        let designs = self.designs.iter().map(|(name, runs)| (as_text(name), runs));
        for (design, runs) in designs.chain([("all".into(), &self.total)]) {
            for (epsilon, runs) in self.by_epsilon(runs) {
                for (budget, run) in self.budgets.iter().zip(runs) {
                    let key = (&design, epsilon.to_string(), budget, run.usage.multiple());
                    for (k, (gain, ..)) in INTERVALS.iter().enumerate().take(DISJOINT) {
                        csv.serialize((&key, gain, run.nets[k], run.recovered[k], run.percent(k)))?;
                    }
                }
            }
        }
        Ok(csv.flush()?)
    }

    pub fn figure(&self) -> String {
        let series = |(style, (budget, run)): (usize, (&f64, &Run))| {
            let points = (0..DISJOINT).filter_map(|k| Some((k as f64, run.percent(k)?)));
            let name = format!("{budget} × SALT's time");
            Series { name, style, is_bars: false, points: points.collect() }
        };
        let chart = |(epsilon, runs): (&Epsilon, &[Run])| Chart {
            title: format!("ε = {epsilon}"),
            x_label: "gain over SALT if routed again".into(),
            y_label: "nets selected (%)".into(),
            categories: INTERVALS[..DISJOINT].iter().map(|(name, ..)| name.to_string()).collect(),
            y_includes: vec![0.0, 100.0],
            series: self.budgets.iter().zip(runs).enumerate().map(series).collect(),
        };
        let charts: Vec<Chart> = self.by_epsilon(&self.total).map(chart).collect();
        figure("FABO-FAST's recovery, leaving one design out", &charts, 2)
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn an_interval_includes_its_lower_bound_but_not_zero() {
        let gains = [0.0, 1e-9, 1.0 / 20.0, 3.0 / 20.0, 0.199, 1.0 / 5.0, 0.25, 0.9];
        assert_eq!(super::count(gains.into_iter()), [1, 1, 0, 2, 1, 2, 3]);
    }
}
