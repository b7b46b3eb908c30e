//! The paper's figures.

use fabo::Epsilon;
use fabo_plot::internal::{Chart, Series, figure};
use ordered_float::OrderedFloat;

use super::Plan;
use super::measure::RHOS;
use super::totals::{ALL, Sums, TERCILES, Totals};
use crate::setting::Setting;
use crate::text::{short, sorted};

pub const FILES: [&str; 7] = [
    "alpha-beta.svg",
    "gamma-beta.svg",
    "reduction-eps.svg",
    "reduction-pins.svg",
    "alpha-beta-by-pins.svg",
    "trunk.svg",
    "terciles.svg",
];

/// The first two figures in one, for a paper or a README. The page has them apart.
pub const TRADE_OFFS: &str = "tradeoff.svg";

const REDUCTION: &str = "reduction of mean β against SALT (%)";
/// The figure by pin count shows the tolerances nearest to these.
const SHOWN: [f64; 3] = [0.0, 0.1125, 0.57];

pub struct Figure {
    pub caption: &'static str,
    pub svg: String,
}

/// The pictures for the [`FILES`].
pub fn draw(plan: &Plan, totals: &Totals) -> [Figure; FILES.len()] {
    let data = Data { plan, totals };
    let by_range =
        data.ranges().map(|(range, pins)| data.alpha_beta(range, &format!("{pins} pins")));
    let figures = [
        (
            "Stretch against wirelength. Each point is one tolerance, alpha or delay weight.",
            vec![data.alpha_beta(ALL, "All nets")],
        ),
        (
            "Delay against wirelength. Each point is one tolerance, alpha or delay weight.",
            vec![data.gamma_beta("All nets")],
        ),
        ("The wire saved against SALT at each tolerance.", vec![data.reduction_by_epsilon()]),
        (
            "The wire saved against SALT in each range of pin counts.",
            data.each_rival(Data::reduction_by_pins),
        ),
        ("Stretch against wirelength in each range of pin counts.", by_range.collect()),
        (
            "The share of a tree's wire that lies on its trunk: the edges that at least ρ of its paths use.",
            (0..RHOS.len()).map(|rho| data.trunk(rho)).collect(),
        ),
        (
            "The nets in thirds, by how much of SALT's tree is trunk at ρ = 50%.",
            data.each_rival(Data::terciles),
        ),
    ];
    figures.map(|(caption, mut charts)| {
        if charts.iter().flat_map(|chart| &chart.series).any(|series| series.is_bars) {
            share_y_scale(&mut charts);
        }
        let columns = if charts.len() == 3 { 3 } else { 2 };
        Figure { caption, svg: figure(caption, &charts, columns) }
    })
}

/// The picture for [`TRADE_OFFS`].
pub fn trade_offs(plan: &Plan, totals: &Totals) -> String {
    let data = Data { plan, totals };
    let charts =
        [data.alpha_beta(ALL, "Wire against stretch"), data.gamma_beta("Wire against delay")];
    figure("Mean wirelength against mean stretch and mean delay", &charts, charts.len())
}

/// Bars that stand side by side are compared by their heights.
fn share_y_scale(charts: &mut [Chart]) {
    let points = charts.iter().flat_map(|chart| &chart.series).flat_map(|series| &series.points);
    let values: Vec<f64> = points.map(|point| point.1).filter(|y| y.is_finite()).collect();
    charts.iter_mut().for_each(|chart| chart.y_includes.clone_from(&values));
}

fn chart(title: &str, x_label: &str, y_label: &str, series: Vec<Series>) -> Chart {
    let [title, x_label, y_label] = [title, x_label, y_label].map(String::from);
    Chart { title, x_label, y_label, series, ..Chart::default() }
}

fn numbered(values: impl IntoIterator<Item = f64>) -> Vec<(f64, f64)> {
    values.into_iter().enumerate().map(|(place, value)| (place as f64, value)).collect()
}

struct Data<'a> {
    plan: &'a Plan,
    totals: &'a Totals,
}

impl Data<'_> {
    fn ranges(&self) -> impl Iterator<Item = (usize, &'static str)> {
        self.totals.ranges().filter(|&(range, _)| range != ALL)
    }

    /// A chart for each algorithm but SALT, or for SALT if it ran alone.
    fn each_rival(&self, chart: impl Fn(&Self, usize) -> Chart) -> Vec<Chart> {
        let rivals = self.plan.plain().skip(usize::from(self.plan.plain().count() > 1));
        rivals.map(|(algorithm, _)| chart(self, algorithm)).collect()
    }

    /// The place of the tolerance that is nearest to `value`.
    fn nearest(&self, value: f64) -> usize {
        let distance = |&e: &usize| OrderedFloat((self.plan.epsilons[e].to_f64() - value).abs());
        (0..self.plan.epsilons.len()).min_by_key(distance).unwrap_or(0)
    }

    /// A line for each algorithm, with a point for each tolerance.
    fn lines(&self, range: usize, point: impl Fn(f64, &Sums) -> (f64, f64)) -> Vec<Series> {
        let line = |(style, (a, algorithm)): (usize, (usize, &Setting))| {
            let points = (0..self.plan.epsilons.len())
                .map(|e| point(e as f64, &self.totals.cell(a, e).ranges[range]));
            Series { name: algorithm.to_string(), style, is_bars: false, points: points.collect() }
        };
        self.plan.plain().enumerate().map(line).collect()
    }

    fn over_epsilon(&self, title: &str, y_label: &str, y: impl Fn(&Sums) -> f64) -> Chart {
        let lines = self.lines(ALL, |x, sums| (x, y(sums)));
        let categories = self.plan.epsilons.iter().map(short).collect();
        Chart { categories, ..chart(title, "stretch tolerance ε", y_label, lines) }
    }

    fn trade_off(&self, range: usize, title: &str, x_label: &str, x: fn(&Sums) -> f64) -> Chart {
        let point = |sums: &Sums| (x(sums), sums.beta());
        let mut lines = self.lines(range, |_, sums| point(sums));
        let settings = self.plan.settings.iter().enumerate();
        for (a, setting) in settings.filter(|(_, setting)| setting.knob.is_some()) {
            let (name, point) = (setting.family(), point(&self.totals.cell(a, 0).ranges[range]));
            let style = lines.len();
            match lines.last_mut().filter(|line| line.name == name) {
                Some(line) => line.points.push(point),
                None => lines.push(Series { name, style, is_bars: false, points: vec![point] }),
            }
        }
        chart(title, x_label, "mean β (wirelength / FLUTE's)", lines)
    }

    fn alpha_beta(&self, range: usize, title: &str) -> Chart {
        self.trade_off(range, title, "mean α (largest path stretch)", Sums::alpha)
    }

    fn gamma_beta(&self, title: &str) -> Chart {
        let has_delay = self.totals.cell(0, 0).ranges[ALL].gamma().is_some();
        let title = if has_delay { title } else { "No net has delay parameters" };
        let gamma = |sums: &Sums| sums.gamma().unwrap_or(f64::NAN);
        self.trade_off(ALL, title, "mean γ (normalized Elmore delay)", gamma)
    }

    fn reduction_by_epsilon(&self) -> Chart {
        self.over_epsilon("All nets", REDUCTION, Sums::reduction)
    }

    fn reduction_by_pins(&self, algorithm: usize) -> Chart {
        let bars = |(style, e): (usize, usize)| {
            let cell = self.totals.cell(algorithm, e);
            let points = numbered(self.ranges().map(|(range, _)| cell.ranges[range].reduction()));
            Series {
                name: format!("ε = {}", short(&self.plan.epsilons[e])),
                style,
                is_bars: true,
                points,
            }
        };
        let series =
            sorted(&SHOWN.map(|value| self.nearest(value))).into_iter().enumerate().map(bars);
        let categories = self.ranges().map(|(_, pins)| pins.to_owned()).collect();
        let title = self.plan.settings[algorithm].to_string();
        Chart { categories, ..chart(&title, "pins", REDUCTION, series.collect()) }
    }

    fn trunk(&self, rho: usize) -> Chart {
        let title = format!("ρ = {}%", 100.0 * RHOS[rho]);
        self.over_epsilon(&title, "mean shared-trunk fraction (%)", |sums| {
            100.0 * sums.trunk()[rho]
        })
    }

    fn terciles(&self, algorithm: usize) -> Chart {
        let e = self.nearest(Epsilon::default().to_f64());
        let thirds = self.totals.cell(algorithm, e).terciles();
        let reductions = numbered(thirds.iter().map(|third| third.reduction));
        let gains = numbered(thirds.iter().map(|third| 100.0 * (third.trunk - third.salt_trunk)));
        let name = "trunk fraction minus SALT's (points)".to_owned();
        let series = vec![
            Series { name: REDUCTION.into(), style: 0, is_bars: true, points: reductions },
            Series { name, style: 1, is_bars: false, points: gains },
        ];
        let title =
            format!("{} at ε = {}", self.plan.settings[algorithm], short(&self.plan.epsilons[e]));
        let categories = TERCILES.map(String::from).to_vec();
        Chart {
            categories,
            ..chart(&title, "SALT's trunk fraction, by tercile", "percent", series)
        }
    }
}
