//! The results as tidy CSV, and as the rows of the tables that people read.

use anyhow::Result;
use csv::Writer;

use super::Plan;
use super::measure::RHOS;
use super::totals::{ALL, SIZES, TERCILES, Tercile, Totals};
use crate::text::{as_text, figure, short};

pub const FILES: [&str; 5] =
    ["means.csv", "reduction.csv", "trunk.csv", "terciles.csv", "pin_counts.csv"];

const HEADERS: [&str; FILES.len()] = [
    "algo,eps,pins,nets,alpha,beta,gamma,seconds,microseconds_per_net",
    "algo,eps,pins,nets,reduction_percent,shorter,longer",
    "algo,eps,pins,nets,rho,trunk_fraction",
    "algo,eps,tercile,salt_trunk_fraction,trunk_fraction,reduction_percent",
    "design,pins,nets",
];

/// The contents of the [`FILES`].
pub fn write(plan: &Plan, totals: &Totals) -> Result<Vec<Vec<u8>>> {
    let mut files = HEADERS.map(|header| Writer::from_writer(format!("{header}\n").into_bytes()));
    let [means, reduction, trunk, terciles, pin_counts] = &mut files;
    for (a, algorithm) in plan.settings.iter().enumerate() {
        for (e, epsilon) in plan.epsilons.iter().enumerate() {
            let (cell, run) = (totals.cell(a, e), (algorithm.to_string(), epsilon.to_string()));
            for (range, pins) in totals.ranges() {
                let sums = &cell.ranges[range];
                let key = (&run, pins, sums.nets);
                let time =
                    (format!("{:.9}", sums.seconds), format!("{:.3}", sums.microseconds_per_net()));
                means.serialize((key, sums.alpha(), sums.beta(), sums.gamma(), time))?;
                reduction.serialize((key, sums.reduction(), sums.shorter, sums.longer))?;
                RHOS.iter()
                    .zip(sums.trunk())
                    .try_for_each(|share| trunk.serialize((key, share)))?;
            }
            for (name, Tercile { salt_trunk, trunk, reduction }) in
                TERCILES.iter().zip(cell.terciles())
            {
                terciles.serialize((&run, name, salt_trunk, trunk, reduction))?;
            }
        }
    }
    for (design, counts) in sizes(plan, totals) {
        for ((pins, _), nets) in SIZES.iter().zip(counts) {
            pin_counts.serialize((as_text(design), pins, nets))?;
        }
    }
    files.into_iter().map(|file| Ok(file.into_inner()?)).collect()
}

/// Each design's nets by pin count, and then those of all designs.
fn sizes<'a>(
    plan: &'a Plan,
    totals: &'a Totals,
) -> impl Iterator<Item = (&'a str, [u64; SIZES.len()])> {
    let all = std::array::from_fn(|size| totals.sizes.iter().map(|counts| counts[size]).sum());
    let designs = plan.designs.iter().map(String::as_str);
    designs.zip(totals.sizes.iter().copied()).chain([("all", all)])
}

/// The paper's table of the benchmark.
pub fn pin_counts(plan: &Plan, totals: &Totals) -> Vec<Vec<String>> {
    let header = ["design"].into_iter().chain(SIZES.map(|(name, _)| name)).chain(["3+"]);
    let row = |(design, counts): (&str, [u64; SIZES.len()])| {
        let counts = counts.into_iter().chain([counts[1..].iter().sum()]);
        [design.to_owned()].into_iter().chain(counts.map(|nets| nets.to_string())).collect()
    };
    [header.map(String::from).collect()].into_iter().chain(sizes(plan, totals).map(row)).collect()
}

/// For each tolerance, the mean β of each algorithm, what it saves against SALT, and its time.
pub fn overview(plan: &Plan, totals: &Totals) -> Vec<Vec<String>> {
    let mut rows = vec![vec!["eps".to_owned()]];
    rows.extend(plan.epsilons.iter().map(|epsilon| vec![short(epsilon)]));
    for (a, algorithm) in plan.plain() {
        rows[0].push(format!("{algorithm} beta"));
        rows[0].extend((a > 0).then(|| "saved %".to_owned()));
        rows[0].push("us/net".into());
        for (e, row) in rows[1..].iter_mut().enumerate() {
            let sums = &totals.cell(a, e).ranges[ALL];
            row.push(figure(Some(sums.beta()), 5));
            row.extend((a > 0).then(|| figure(Some(sums.reduction()), 3)));
            row.push(figure(Some(sums.microseconds_per_net()), 1));
        }
    }
    rows
}

/// The means of the settings that no tolerance changes, or no row at all if there are none.
pub fn knobs(plan: &Plan, totals: &Totals) -> Vec<Vec<String>> {
    let mut rows = Vec::new();
    for (a, setting) in plan.settings.iter().enumerate().filter(|(_, s)| s.knob.is_some()) {
        if rows.is_empty() {
            rows.push(["algo", "alpha", "beta", "gamma", "us/net"].map(String::from).to_vec());
        }
        let sums = &totals.cell(a, 0).ranges[ALL];
        let means = [Some(sums.alpha()), Some(sums.beta()), sums.gamma()];
        let [alpha, beta, gamma] = means.map(|mean| figure(mean, 5));
        let time = figure(Some(sums.microseconds_per_net()), 1);
        rows.push(vec![setting.to_string(), alpha, beta, gamma, time]);
    }
    rows
}
