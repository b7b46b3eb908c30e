//! The paper's experiments: every algorithm at every tolerance, as tables, figures and a page.

pub mod checkpoint;
mod figures;
mod measure;
mod page;
mod tables;
mod totals;

use anyhow::{Result, ensure};
use fabo::Epsilon;

pub use self::measure::{InvalidTree, Measurer};
pub use self::page::FILE as PAGE;
pub use self::tables::{knobs, overview};
pub use self::totals::Totals;
use crate::setting::Setting;
use crate::text::sorted;

/// As `--algo` takes them.
pub const PAPERS_ALGORITHMS: &str = "salt,fabo";

/// What a sweep covers.
pub struct Plan {
    designs: Vec<String>,
    /// SALT comes first.
    settings: Vec<Setting>,
    /// Ascending.
    pub epsilons: Vec<Epsilon>,
}

impl Plan {
    /// The first setting is SALT, the baseline. No `epsilons` stand for the paper's.
    pub fn new(designs: Vec<String>, settings: Vec<Setting>, epsilons: &[Epsilon]) -> Self {
        let epsilons = if epsilons.is_empty() { papers_tolerances() } else { sorted(epsilons) };
        Self { designs, settings, epsilons }
    }

    /// The settings that are shown against ε, with their places. The others are each one point on
    /// the curve of a knob.
    fn plain(&self) -> impl Iterator<Item = (usize, &Setting)> {
        self.settings.iter().enumerate().filter(|(_, setting)| setting.knob.is_none())
    }
}

/// 0, and 0.05 × 1.5^k = 5 × 15^k / 10^(k+2) for k up to 18, exactly.
fn papers_tolerances() -> Vec<Epsilon> {
    let powers = (0..19).map(|k| format!("{}e-{}", 5 * 15_u128.pow(k), k + 2));
    let texts = ["0".to_owned()].into_iter().chain(powers);
    texts.map(|text| text.parse().expect("it is a decimal")).collect()
}

/// The names of a sweep's files.
pub fn files() -> impl Iterator<Item = &'static str> {
    tables::FILES.into_iter().chain(figures::FILES).chain([figures::TRADE_OFFS, PAGE])
}

/// The contents of the [`files`].
pub fn contents(plan: &Plan, totals: &Totals) -> Result<Vec<Vec<u8>>> {
    ensure!(!totals.is_empty(), "no net has three pins or more");
    let figures = figures::draw(plan, totals);
    let page = page::write(plan, totals, &figures);
    let texts = figures.into_iter().map(|figure| figure.svg);
    let texts = texts.chain([figures::trade_offs(plan, totals), page]).map(String::into_bytes);
    Ok(tables::write(plan, totals)?.into_iter().chain(texts).collect())
}
