//! Sums over the nets so far. Their size does not grow with the number of nets, and nets are added
//! one by one in order, so neither threads nor interruptions change a digit.

use std::collections::BTreeMap;

use anyhow::Result;
use serde::{Deserialize, Serialize};

use super::Plan;
use super::checkpoint::chain;
use super::measure::{NetSamples, RHOS, Sample};

/// The names and the largest pin counts of the ranges of the means, of which the last is the whole,
pub const RANGES: [(&str, usize); 5] =
    [("3-9", 9), ("10-19", 19), ("20-29", 29), ("30+", usize::MAX), ("all", usize::MAX)];
pub const ALL: usize = RANGES.len() - 1;
/// and of those of the benchmark's table.
pub const SIZES: [(&str, usize); 6] =
    [("1-2", 2), ("3-9", 9), ("10-19", 19), ("20-29", 29), ("30-39", 39), ("40+", usize::MAX)];
pub const TERCILES: [&str; 3] = ["low", "middle", "high"];

/// The place of 50% in [`RHOS`].
const HALF: usize = 1;
/// Terciles are cut from a histogram of SALT's trunk fraction with this many steps.
const STEPS: f64 = 1000.0;

#[derive(Serialize, Deserialize)]
pub struct Totals {
    pub nets: u64,
    pub fingerprint: u32,
    /// Each design's nets by [`SIZES`].
    pub sizes: Vec<[u64; SIZES.len()]>,
    /// In the order of [`NetSamples::samples`].
    cells: Vec<Cell>,
    algorithms: usize,
}

/// One algorithm at one tolerance.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Cell {
    pub ranges: [Sums; RANGES.len()],
    histogram: BTreeMap<u16, Bin>,
}

#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub struct Sums {
    pub nets: u64,
    /// How many trees are shorter than SALT's, and longer.
    pub shorter: u64,
    pub longer: u64,
    pub seconds: f64,
    alpha: f64,
    beta: f64,
    salt_beta: f64,
    gamma: f64,
    nets_with_gamma: u64,
    trunk: [f64; RHOS.len()],
}

/// Sums of 1, SALT's β, this β, SALT's trunk fraction at 50%, and this one.
type Bin = [f64; 5];

/// Means over a third of the nets, taken by SALT's trunk fraction at 50%.
pub struct Tercile {
    pub salt_trunk: f64,
    pub trunk: f64,
    pub reduction: f64,
}

impl Totals {
    pub fn new(plan: &Plan) -> Self {
        let algorithms = plan.settings.len();
        let cells = vec![Cell::default(); plan.epsilons.len() * algorithms];
        let sizes = vec![Default::default(); plan.designs.len()];
        Self { nets: 0, fingerprint: 0, sizes, cells, algorithms }
    }

    pub fn has_shape_of(&self, other: &Self) -> bool {
        let shape = |totals: &Self| (totals.sizes.len(), totals.cells.len(), totals.algorithms);
        shape(self) == shape(other)
    }

    /// Whether no net has been measured, since those of one or two pins are only counted.
    pub fn is_empty(&self) -> bool {
        self.ranges().next().is_none()
    }

    /// Adds what a [`Measurer`](super::Measurer) returned.
    pub fn add_batch(&mut self, samples: &[u8]) -> Result<()> {
        postcard::from_bytes::<Vec<NetSamples>>(samples)?.iter().for_each(|net| self.add(net));
        Ok(())
    }

    fn add(&mut self, net: &NetSamples) {
        let class =
            |classes: &[(&str, usize)]| classes.partition_point(|&(_, most)| most < net.pins);
        self.nets += 1;
        self.fingerprint = chain(self.fingerprint, net.fingerprint);
        self.sizes[net.design][class(&SIZES)] += 1;
        for (place, (cell, sample)) in self.cells.iter_mut().zip(&net.samples).enumerate() {
            let salt = &net.samples[place - place % self.algorithms];
            cell.ranges[class(&RANGES)].add(sample, salt);
            cell.ranges[ALL].add(sample, salt);
            let bin = cell.histogram.entry((salt.trunk[HALF] * STEPS) as u16).or_default();
            add(bin, [1.0, salt.beta, sample.beta, salt.trunk[HALF], sample.trunk[HALF]]);
        }
    }

    /// By their places in the plan.
    pub fn cell(&self, algorithm: usize, epsilon: usize) -> &Cell {
        &self.cells[epsilon * self.algorithms + algorithm]
    }

    /// The places and the names of the [`RANGES`] that have nets.
    pub fn ranges(&self) -> impl Iterator<Item = (usize, &'static str)> + '_ {
        let ranges = RANGES.iter().map(|&(name, _)| name).enumerate();
        ranges.filter(|&(range, _)| self.cells[0].ranges[range].nets > 0)
    }
}

fn add<const N: usize>(sums: &mut [f64; N], values: [f64; N]) {
    sums.iter_mut().zip(values).for_each(|(sum, value)| *sum += value);
}

/// The paper's reduction: that of the mean β, in percent.
fn reduction(salt_beta: f64, beta: f64) -> f64 {
    100.0 * (1.0 - beta / salt_beta)
}

impl Cell {
    /// A step of the histogram that straddles two terciles is shared between them in proportion, so
    /// the many nets that tie favour neither.
    pub fn terciles(&self) -> [Tercile; 3] {
        let third = self.ranges[ALL].nets as f64 / 3.0;
        [0.0, third, 2.0 * third].map(|first| {
            let (mut sums, mut below) = (Bin::default(), 0.0);
            for bin in self.histogram.values() {
                let inside = (first + third).min(below + bin[0]) - first.max(below);
                add(&mut sums, bin.map(|sum| sum * inside.max(0.0) / bin[0]));
                below += bin[0];
            }
            let [nets, salt_beta, beta, salt_trunk, trunk] = sums;
            let reduction = reduction(salt_beta, beta);
            Tercile { salt_trunk: salt_trunk / nets, trunk: trunk / nets, reduction }
        })
    }
}

impl Sums {
    fn add(&mut self, sample: &Sample, salt: &Sample) {
        self.nets += 1;
        self.shorter += u64::from(sample.wirelength < salt.wirelength);
        self.longer += u64::from(sample.wirelength > salt.wirelength);
        self.seconds += sample.seconds;
        self.alpha += sample.alpha;
        self.beta += sample.beta;
        self.salt_beta += salt.beta;
        if let Some(gamma) = sample.gamma.filter(|gamma| gamma.is_finite()) {
            self.gamma += gamma;
            self.nets_with_gamma += 1;
        }
        add(&mut self.trunk, sample.trunk);
    }

    pub fn alpha(&self) -> f64 {
        self.alpha / self.nets as f64
    }

    pub fn beta(&self) -> f64 {
        self.beta / self.nets as f64
    }

    /// Over the nets that have delay parameters.
    pub fn gamma(&self) -> Option<f64> {
        (self.nets_with_gamma > 0).then(|| self.gamma / self.nets_with_gamma as f64)
    }

    pub fn microseconds_per_net(&self) -> f64 {
        1e6 * self.seconds / self.nets as f64
    }

    pub fn trunk(&self) -> [f64; RHOS.len()] {
        self.trunk.map(|sum| sum / self.nets as f64)
    }

    pub fn reduction(&self) -> f64 {
        reduction(self.salt_beta, self.beta)
    }
}

#[cfg(test)]
mod tests {
    use fabo::Algorithm;

    use super::*;
    use crate::setting::Setting;

    #[test]
    fn nets_that_tie_are_shared_between_terciles() {
        let setting = |algorithm| Setting::new(algorithm, Default::default());
        let settings = [Algorithm::Salt, Algorithm::Fabo].map(setting).into();
        let plan = Plan::new(vec!["d".into()], settings, &[Default::default()]);
        let mut totals = Totals::new(&plan);
        let sample = |trunk, beta| Sample { trunk: [trunk; 3], beta, ..Sample::default() };
        for (trunk, beta) in
            [(1.0, 2.0), (0.25, 1.0), (1.0, 1.5), (0.5, 1.5), (0.0, 1.0), (1.0, 1.0)]
        {
            let samples = vec![sample(trunk, 2.0), sample(1.0, beta)];
            totals.add(&NetSamples { design: 0, pins: 5, fingerprint: 0, samples });
        }
        let found = totals.cell(1, 0).terciles().map(|third| (third.salt_trunk, third.reduction));
        assert_eq!(found, [(0.125, 50.0), (0.75, 25.0), (1.0, 25.0)]);
    }
}
