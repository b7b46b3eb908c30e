//! Flags that several commands share.

use std::num::NonZero;
use std::thread;

use anyhow::{Result, bail};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use fabo::{Algorithm, Effort, Options};
use fabo_study::setting::Setting;
use fabo_study::text::sorted;
use ordered_float::OrderedFloat;

// Headings of the help that the flags of several files share.
pub const ROUTER: &str = "Router";
pub const BUDGETS: &str = "Budgets";
pub const TIMING: &str = "Timing";
pub const INPUT: &str = "Input";
pub const OUTPUT: &str = "Output";

/// Parses `--algo`, and lists the names for the help and the completions.
pub fn algorithm() -> impl TypedValueParser<Value = Algorithm> {
    let names = Algorithm::ALL.iter().map(|algorithm| algorithm.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Algorithm>())
}

fn effort() -> impl TypedValueParser<Value = Effort> {
    PossibleValuesParser::new(["low", "normal", "high"]).try_map(|name| name.parse::<Effort>())
}

/// Adding 0 turns −0 into 0.
fn number(text: &str, is_right: fn(&f64) -> bool) -> Option<f64> {
    text.trim().parse().ok().filter(is_right).map(|value: f64| value + 0.0)
}

/// Parses an electrical value or a weight.
pub fn quantity(text: &str) -> Result<f64, &'static str> {
    number(text, |value| (0.0..=1e50).contains(value))
        .ok_or("expected a number that is not negative, such as 2.5 or 1e-15")
}

pub fn positive(text: &str) -> Result<f64, &'static str> {
    number(text, |&value| value > 0.0 && value.is_finite()).ok_or("expected a number above 0")
}

fn alpha(text: &str) -> Result<f64, &'static str> {
    number(text, |value| (0.0..=1.0).contains(value)).ok_or("expected a number from 0 to 1")
}

/// A list as a flag takes it.
pub fn commas(values: &[impl ToString]) -> String {
    values.iter().map(ToString::to_string).collect::<Vec<_>>().join(",")
}

/// Numbers in order, each once, as they lie along a curve.
pub fn ascending(values: &[f64]) -> impl Iterator<Item = f64> {
    let values: Vec<_> = values.iter().copied().map(OrderedFloat).collect();
    sorted(&values).into_iter().map(f64::from)
}

/// A flag that was given, though it means nothing to the chosen algorithms.
pub struct Idle {
    pub flag: &'static str,
    /// The algorithm that it is for.
    pub user: &'static str,
    /// Version 0.1.0 let it pass, so scripts may rely on that.
    pub is_tolerated: bool,
}

impl Idle {
    /// `flag` puts a price on delay.
    pub fn timing(flag: Option<&'static str>, prices_delay: bool) -> Option<Self> {
        let flag = flag.filter(|_| !prices_delay)?;
        Some(Self { flag, user: Algorithm::FaboPlus.name(), is_tolerated: false })
    }

    /// Refuses the flag, or gives a note about it. `chosen` is the value of `--algo`.
    pub fn judge(self, chosen: &str) -> Result<String> {
        let Self { flag, user, is_tolerated } = self;
        if !is_tolerated {
            bail!("{flag} is for --algo {user}; {chosen} would ignore it");
        }
        Ok(format!("note: {flag} is for {user}; {chosen} ignores it"))
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = ROUTER)]
pub struct RouterArgs {
    /// How hard fabo-plus searches
    #[arg(long, default_value_t, value_parser = effort())]
    effort: Effort,
    #[arg(long, value_name = "A", value_delimiter = ',', value_parser = alpha)]
    #[arg(allow_hyphen_values = true, help = format!(
        "How much pd cares for short paths, from 0 to 1; plot, bench and sweep take several, with \
         commas between [default: {}]",
        Options::DEFAULT_ALPHA
    ))]
    pub alpha: Vec<f64>,
    /// How many cuts flute tries on a net of over 9 pins, from 1 to 18 [default: 3]
    #[arg(long, value_name = "A", value_parser = clap::value_parser!(u32).range(1..=18))]
    accuracy: Option<u32>,
    /// Search nodes per net, after which exact settles for the best tree so far [default: 100000]
    #[arg(long, value_name = "NODES")]
    work_limit: Option<u64>,
    /// Use only horizontal and vertical wires, which meet at shared nodes and nowhere else
    #[arg(long)]
    rectilinear: bool,
}

impl RouterArgs {
    pub fn options(&self, algorithm: Algorithm) -> Options {
        let options =
            Options::new().algorithm(algorithm).effort(self.effort).rectilinear(self.rectilinear);
        let options = self.accuracy.into_iter().fold(options, Options::accuracy);
        let options = self.work_limit.into_iter().fold(options, Options::work_limit);
        self.alpha.first().copied().into_iter().fold(options, Options::alpha)
    }

    /// A setting for each algorithm, and for Prim–Dijkstra one for each `--alpha`.
    pub fn settings(&self, algorithms: &[Algorithm]) -> Vec<Setting> {
        let settings = |&algorithm| {
            let setting = Setting::new(algorithm, self.options(algorithm));
            match &self.alpha[..] {
                alphas @ [_, _, ..] if algorithm == Algorithm::Pd => {
                    ascending(alphas).map(|alpha| setting.with_alpha(alpha)).collect()
                }
                _ => vec![setting],
            }
        };
        algorithms.iter().flat_map(settings).collect()
    }

    /// These flags in one spelling and order, without those that say what is the default anyway.
    pub fn canonical(&self) -> String {
        let flags = [
            (self.effort != Effort::default()).then(|| format!(" --effort {}", self.effort)),
            self.rectilinear.then(|| " --rectilinear".into()),
            self.accuracy.map(|accuracy| format!(" --accuracy {accuracy}")),
            self.work_limit.map(|limit| format!(" --work-limit {limit}")),
            (!self.alpha.is_empty()).then(|| format!(" --alpha {}", commas(&self.alpha))),
        ];
        flags.into_iter().flatten().collect()
    }

    /// The flags that none of `algorithms` has a use for.
    pub fn idle(&self, algorithms: &[Algorithm]) -> Vec<Idle> {
        let has_effort = self.effort != Effort::default();
        // Each flag, whether it was given, its algorithm, and whether 0.1.0 knew it.
        let flags = [
            ("--effort", has_effort, Algorithm::FaboPlus, self.effort != Effort::Low),
            ("--accuracy", self.accuracy.is_some(), Algorithm::Flute, true),
            ("--work-limit", self.work_limit.is_some(), Algorithm::Exact, true),
            ("--alpha", !self.alpha.is_empty(), Algorithm::Pd, false),
        ];
        let idle =
            flags.into_iter().filter(|(_, given, user, _)| *given && !algorithms.contains(user));
        idle.map(|(flag, _, user, was_known)| Idle {
            flag,
            user: user.name(),
            is_tolerated: was_known && algorithms != [Algorithm::Pd],
        })
        .collect()
    }

    /// The notes for a command that compares `algorithms`, and may have a flag about `timing`.
    pub fn check(
        &self,
        algorithms: &[Algorithm],
        timing: Option<&'static str>,
    ) -> Result<Vec<String>> {
        let chosen = if let [algorithm] = algorithms { algorithm.name() } else { "this run" };
        let timing = Idle::timing(timing, algorithms.iter().any(|algo| algo.prices_delay()));
        let idle = self.idle(algorithms).into_iter().chain(timing);
        idle.map(|idle| idle.judge(chosen)).collect()
    }
}

#[derive(clap::Args)]
pub struct Threads {
    /// How many threads to use; the results do not depend on it [default: one per core]
    #[arg(long, value_name = "N", help_heading = None)]
    #[arg(value_parser = clap::value_parser!(u16).range(0..=1024))]
    threads: Option<u16>,
}

impl Threads {
    pub fn count(&self) -> usize {
        match self.threads {
            None | Some(0) => thread::available_parallelism().map_or(1, NonZero::get),
            Some(threads) => threads.into(),
        }
    }
}
