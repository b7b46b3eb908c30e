//! The flags of FABO-FAST.

use std::fmt;
use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use fabo::Algorithm;
use fabo_fast::{Limit, LimitError, Model};
use fabo_study::train::USUAL_ESCALATION;
use fabo_text::internal::decode_whole;

use crate::plumbing::input::read_file;
use crate::plumbing::options::Idle;

const NAME: &str = "fabo-fast";

/// What `route` can run. FABO-FAST is no [`Algorithm`], since it works on all nets together.
#[derive(Clone, Copy, PartialEq)]
pub enum Algo {
    EachNet(Algorithm),
    Fast,
}

impl Algo {
    pub fn parser() -> impl TypedValueParser<Value = Self> {
        let names = Algorithm::ALL.iter().map(|algorithm| algorithm.name()).chain([NAME]);
        PossibleValuesParser::new(names).map(|name| name.parse().map_or(Self::Fast, Self::EachNet))
    }
}

impl Default for Algo {
    fn default() -> Self {
        Self::EachNet(Algorithm::default())
    }
}

impl fmt::Display for Algo {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::EachNet(algorithm) => algorithm.fmt(f),
            Self::Fast => f.pad(NAME),
        }
    }
}

/// Parses the name of a router that is worth running after SALT.
pub fn escalation() -> impl TypedValueParser<Value = Algorithm> {
    let names = [Algorithm::Fabo, Algorithm::FaboPlus, Algorithm::Exact].map(Algorithm::name);
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Algorithm>())
}

/// Parses a time budget.
pub fn multiple(text: &str) -> Result<f64, LimitError> {
    let number = text.parse().unwrap_or(f64::NAN);
    Limit::time(number).map(|_| number)
}

fn fraction(text: &str) -> Result<f64, LimitError> {
    let number = text.parse().unwrap_or(f64::NAN);
    Limit::share(number).map(|_| number)
}

#[derive(clap::Args)]
#[command(next_help_heading = "FABO-FAST")]
pub struct FastArgs {
    /// Stop at this multiple of SALT's time, prediction included [default: 1.3]
    #[arg(long, value_name = "B", value_parser = multiple, allow_hyphen_values = true)]
    time_budget: Option<f64>,
    /// Instead, take the top share of the nets, which gives the same trees in every run
    #[arg(long, value_name = "FRACTION", value_parser = fraction, allow_hyphen_values = true)]
    #[arg(conflicts_with = "time_budget")]
    pub select: Option<f64>,
    /// A predictor from `fabo train` [default: the built-in one]
    #[arg(long, value_name = "FILE")]
    pub model: Option<PathBuf>,
    /// The router for the chosen nets [default: fabo]
    #[arg(long, value_name = "ALGO", value_parser = escalation())]
    escalate_to: Option<Algorithm>,
}

impl FastArgs {
    pub fn slower(&self) -> Algorithm {
        self.escalate_to.unwrap_or(USUAL_ESCALATION)
    }

    /// The algorithm that the router's flags are for.
    pub fn algorithm(&self, algo: Algo) -> Algorithm {
        match algo {
            Algo::EachNet(algorithm) => algorithm,
            Algo::Fast => self.slower(),
        }
    }

    /// The flags that `algo` has no use for.
    pub fn idle(&self, algo: Algo) -> impl Iterator<Item = Idle> {
        let flags = [
            self.time_budget.map(|_| "--time-budget"),
            self.select.map(|_| "--select"),
            self.model.as_ref().map(|_| "--model"),
            self.escalate_to.map(|_| "--escalate-to"),
        ];
        let idle = flags.into_iter().flatten().filter(move |_| algo != Algo::Fast);
        let is_tolerated = algo != Algo::EachNet(Algorithm::Pd);
        idle.map(move |flag| Idle { flag, user: NAME, is_tolerated })
    }

    pub fn time_budget(&self) -> Option<f64> {
        self.select.is_none().then(|| self.time_budget.unwrap_or(Limit::DEFAULT_MULTIPLE))
    }

    pub fn limit(&self) -> Result<Limit, LimitError> {
        let time = || self.time_budget.map_or(Ok(Limit::default()), Limit::time);
        self.select.map_or_else(time, Limit::share)
    }

    pub fn read_model(&self) -> Result<Model> {
        let Some(path) = &self.model else { return Ok(Model::default()) };
        read_file(path, |name, file| {
            let bytes = decode_whole(file).with_context(|| format!("{name}: cannot be read"))?;
            Model::from_json(&bytes).context(name.to_owned())
        })
    }
}
