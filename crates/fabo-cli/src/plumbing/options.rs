//! Flags that several commands share.

use std::num::NonZero;
use std::path::PathBuf;
use std::thread;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use fabo::{Algorithm, Effort, Epsilon, Options};
use fabo_study::setting::Setting;

/// Parses `--algo`, and lists the names for the help and the completions.
pub fn algorithm() -> impl TypedValueParser<Value = Algorithm> {
    let names = Algorithm::ALL.iter().map(|algorithm| algorithm.name());
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Algorithm>())
}

/// A list as a flag takes it.
pub fn commas(values: &[impl ToString]) -> String {
    values.iter().map(ToString::to_string).collect::<Vec<_>>().join(",")
}

fn effort() -> impl TypedValueParser<Value = Effort> {
    PossibleValuesParser::new(["normal", "high"]).try_map(|name| name.parse::<Effort>())
}

#[derive(clap::Args)]
pub struct BudgetArgs {
    /// Keep each sink's path within 1 + E times its Manhattan distance; `inf` sets no limit
    #[arg(long, value_name = "E", default_value_t, allow_hyphen_values = true)]
    pub eps: Epsilon,
    /// Budgets that override --eps: columns net, pin (blank for all), and eps or max_length
    #[arg(long, value_name = "CSV")]
    pub budgets: Option<PathBuf>,
}

#[derive(clap::Args)]
pub struct RouterArgs {
    /// How hard fabo-plus searches
    #[arg(long, default_value_t, value_parser = effort())]
    pub effort: Effort,
    /// Use only horizontal and vertical wires, which meet at shared nodes and nowhere else
    #[arg(long)]
    pub rectilinear: bool,
    /// How many cuts flute tries on a net of over 9 pins, from 1 to 18 [default: 3]
    #[arg(long, value_name = "A", value_parser = clap::value_parser!(u32).range(1..=18))]
    pub accuracy: Option<u32>,
    /// Search nodes per net, after which exact settles for the best tree so far [default: 100000]
    #[arg(long, value_name = "NODES")]
    pub work_limit: Option<u64>,
}

impl RouterArgs {
    pub fn options(&self, algorithm: Algorithm) -> Options {
        let mut options =
            Options::new().algorithm(algorithm).effort(self.effort).rectilinear(self.rectilinear);
        if let Some(accuracy) = self.accuracy {
            options = options.accuracy(accuracy);
        }
        if let Some(limit) = self.work_limit {
            options = options.work_limit(limit);
        }
        options
    }

    pub fn settings(&self, algorithms: &[Algorithm]) -> Vec<Setting> {
        let setting = |&algorithm| Setting { algorithm, options: self.options(algorithm) };
        algorithms.iter().map(setting).collect()
    }

    /// These flags in one spelling and order, without those that say what is the default anyway.
    pub fn canonical(&self) -> String {
        let flags = [
            (self.effort != Effort::default()).then(|| format!(" --effort {}", self.effort)),
            self.rectilinear.then(|| " --rectilinear".into()),
            self.accuracy.map(|accuracy| format!(" --accuracy {accuracy}")),
            self.work_limit.map(|limit| format!(" --work-limit {limit}")),
        ];
        flags.into_iter().flatten().collect()
    }

    /// A note for each flag that was given but means nothing to `algorithm`.
    pub fn idle_flags(&self, algorithm: Algorithm) -> impl Iterator<Item = String> {
        let flags = [
            ("--effort", self.effort != Effort::default(), Algorithm::FaboPlus),
            ("--accuracy", self.accuracy.is_some(), Algorithm::Flute),
            ("--work-limit", self.work_limit.is_some(), Algorithm::Exact),
        ];
        let idle = flags.into_iter().filter(move |&(_, given, user)| given && user != algorithm);
        idle.map(move |(flag, _, user)| {
            format!("note: {flag} is for {user}; {algorithm} ignores it")
        })
    }
}

#[derive(clap::Args)]
pub struct Threads {
    /// How many threads to use; the results do not depend on it [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(0..=1024))]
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
