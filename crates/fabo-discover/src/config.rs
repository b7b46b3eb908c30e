//! `discover.toml`. The template of that name explains each key.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use fabo::{Algorithm, Epsilon};
use serde::{Deserialize, Serialize};

use crate::bundle::check_name;
use crate::disk::{self, At};
use crate::role::Role;

const VERSION: u32 = 1;
const MIB: u64 = 1 << 20;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Config {
    #[serde(rename = "version")]
    _version: u32,
    pub rounds: u32,
    #[serde(default)]
    pub round: Counts,
    #[serde(default)]
    pub limits: Limits,
    agents: BTreeMap<String, AgentTable>,
    pub candidate: Candidate,
    pub evaluation: Evaluation,
}

#[derive(Clone, Copy, Debug, Deserialize, Serialize)]
#[serde(default, deny_unknown_fields)]
pub struct Counts {
    pub hypotheses: u32,
    pub chains: u32,
    pub send_backs: u32,
}

impl Default for Counts {
    fn default() -> Self {
        Self { hypotheses: 8, chains: 3, send_backs: 2 }
    }
}

#[derive(Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Limits {
    pub parallel: u32,
    output_mib: u32,
    work_mib: u32,
    evidence_kib: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self { parallel: 8, output_mib: 16, work_mib: 4096, evidence_kib: 32 }
    }
}

impl Limits {
    pub fn evidence_bytes(&self) -> usize {
        (self.evidence_kib as usize).saturating_mul(1 << 10)
    }

    pub fn output_bytes(&self) -> u64 {
        u64::from(self.output_mib) * MIB
    }

    pub fn work_bytes(&self) -> u64 {
        u64::from(self.work_mib) * MIB
    }
}

/// How an agent takes its inputs and hands in its outputs.
#[derive(Clone, Copy, Debug, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    Files,
    Text,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct AgentTable {
    command: Option<Vec<String>>,
    mode: Option<Mode>,
    timeout_seconds: Option<u32>,
    retries: Option<u32>,
}

/// One agent's settings, gathered from the tables that apply to it.
#[derive(Debug, PartialEq)]
pub struct Agent<'a> {
    pub command: &'a [String],
    pub mode: Mode,
    pub timeout_seconds: u32,
    pub retries: u32,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Candidate {
    pub build: Vec<String>,
    pub build_timeout_seconds: u32,
    pub program: String,
    pub run: Vec<String>,
    pub run_timeout_seconds: u32,
}

/// All that decides a label. The record fixes it at the first run.
#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Evaluation {
    pub baseline: String,
    pub stages: Vec<Stage>,
}

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Stage {
    pub name: String,
    pub nets: String,
    /// Text, since budgets are computed exactly from ε as it was typed.
    pub eps: Vec<String>,
    #[serde(default)]
    pub min_gain_percent: f64,
}

impl Config {
    pub fn load(path: &Path) -> Result<Self> {
        Self::parse(&disk::read_edited(path)?).at(path)
    }

    fn parse(text: &str) -> Result<Self> {
        // The version comes first: another one's keys would only give confusing errors.
        #[derive(Deserialize)]
        struct Head {
            version: u32,
        }
        let Head { version } = toml::from_str(text)?;
        ensure!(version == VERSION, "this program reads version {VERSION}, not {version}");
        let config: Self = toml::from_str(text)?;
        config.check()?;
        config.evaluation.check()?;
        Ok(config)
    }

    /// Each key comes from `[agents.ROLE-NUMBER]`, `[agents.ROLE]` or `[agents.default]`.
    pub fn agent(&self, role: Role, number: u32) -> Result<Agent<'_>> {
        let names = [format!("{role}-{number}"), role.to_string(), "default".to_owned()];
        let tables = || names.iter().filter_map(|name| self.agents.get(name));
        let command = tables().find_map(|table| table.command.as_deref()).unwrap_or_default();
        ensure!(
            !command.is_empty(),
            "the {role} agent has no command: set `command` in [agents.default] or [agents.{role}]"
        );
        Ok(Agent {
            command,
            mode: tables().find_map(|table| table.mode).unwrap_or(Mode::Files),
            timeout_seconds: tables().find_map(|table| table.timeout_seconds).unwrap_or(1800),
            retries: tables().find_map(|table| table.retries).unwrap_or(2),
        })
    }

    /// Finds a missing command before any work is done.
    pub fn check_agents(&self) -> Result<()> {
        for role in Role::ALL {
            let count = match role {
                Role::Search | Role::Critic => 1,
                Role::Hypothesis => self.round.hypotheses,
                Role::Programmer | Role::Verifier => self.round.chains,
            };
            (1..=count).try_for_each(|number| self.agent(role, number).map(drop))?;
        }
        Ok(())
    }

    fn check(&self) -> Result<()> {
        let Self { round, limits, candidate, .. } = self;
        for (key, value, most) in [
            ("rounds", self.rounds, u32::MAX),
            ("round.hypotheses", round.hypotheses, 256),
            ("round.chains", round.chains, 256),
            ("limits.parallel", limits.parallel, 256),
            ("limits.output_mib", limits.output_mib, u32::MAX),
            ("limits.work_mib", limits.work_mib, u32::MAX),
            ("limits.evidence_kib", limits.evidence_kib, u32::MAX),
            ("candidate.build_timeout_seconds", candidate.build_timeout_seconds, u32::MAX),
            ("candidate.run_timeout_seconds", candidate.run_timeout_seconds, u32::MAX),
        ] {
            ensure!(value > 0, "{key} must be at least 1");
            ensure!(value <= most, "{key} may be at most {most}");
        }
        for (name, table) in &self.agents {
            let counts = |n: &str| n.parse::<u32>().is_ok_and(|v| v > 0 && v.to_string() == n);
            let role = name.split_once('-').filter(|(_, n)| counts(n)).map_or(&**name, |p| p.0);
            ensure!(
                name == "default" || Role::ALL.iter().any(|known| known.name() == role),
                "[agents.{name}] names no agent: use default, {}, or one such as hypothesis-3",
                Role::ALL.map(Role::name).join(", ")
            );
            ensure!(
                table.timeout_seconds != Some(0),
                "agents.{name}.timeout_seconds must be at least 1"
            );
        }
        ensure!(!candidate.build.is_empty(), "candidate.build names no command");
        ensure!(!candidate.run.is_empty(), "candidate.run names no command");
        check_name(&candidate.program).context("candidate.program")
    }
}

impl Evaluation {
    pub fn algorithm(&self) -> Result<Algorithm> {
        let algorithm: Algorithm =
            self.baseline.parse().map_err(|error| anyhow!("evaluation.baseline: {error}"))?;
        ensure!(algorithm.keeps_budgets(), "evaluation.baseline: {algorithm} ignores budgets");
        Ok(algorithm)
    }

    fn check(&self) -> Result<()> {
        self.algorithm()?;
        let last = self.stages.last().context("evaluation.stages is empty")?;
        ensure!(
            last.min_gain_percent >= 0.0,
            "the last stage's min_gain_percent must be 0 or more: a loss is no improvement"
        );
        let mut names = BTreeSet::new();
        for Stage { name, eps, min_gain_percent, .. } in &self.stages {
            let plain = |c: char| c.is_ascii_alphanumeric() || c == '-' || c == '_';
            ensure!(
                (1..=64).contains(&name.len()) && name.chars().all(plain),
                "the stage name {name:?} must be 1 to 64 letters, digits, `-` or `_`"
            );
            ensure!(names.insert(name.to_lowercase()), "two stages are named {name}");
            ensure!(min_gain_percent.is_finite(), "stage {name}: min_gain_percent is not finite");
            ensure!(!eps.is_empty(), "stage {name}: eps is empty");
            for eps in eps {
                eps.parse::<Epsilon>().with_context(|| format!("stage {name}: eps {eps:?}"))?;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEMPLATE: &str = include_str!("../templates/discover.toml");

    #[test]
    fn the_nearest_table_wins_key_by_key() {
        let tables = "[agents.hypothesis]\ncommand = ['a']\nretries = 7\n\
                      [agents.hypothesis-2]\ncommand = ['b']\nmode = 'text'";
        let config = Config::parse(&format!("{TEMPLATE}\n{tables}")).unwrap();
        let command = &["b".to_owned()];
        let second = Agent { command, mode: Mode::Text, timeout_seconds: 1800, retries: 7 };
        assert_eq!(config.agent(Role::Hypothesis, 2).unwrap(), second);
        assert_eq!(config.agent(Role::Hypothesis, 1).unwrap().command, ["a"]);
        assert!(config.check_agents().unwrap_err().to_string().contains("[agents.search]"));
    }

    #[test]
    fn mistakes_are_named() {
        for (old, new, message) in [
            ("version = 1", "version = 2\nnew_key = 1", "not 2"),
            ("chains = 3", "chains = 0", "round.chains must be at least 1"),
            ("chains = 3", "chain = 3", "unknown field `chain`"),
            ("command = []", "command = 'llm -m x'", "expected a sequence"),
            ("[agents.default]", "[agents.critik]", "[agents.critik] names no agent"),
            ("[agents.default]", "[agents.critic-01]", "names no agent"),
            ("\"salt\"", "\"flute\"", "ignores budgets"),
            ("\"broad\"", "\"../broad\"", "stage name"),
            ("\"broad\"", "\"full\"", "two stages"),
            ("[\"0.1125\"]", "[\"-1\"]", "stage targeted: eps"),
            ("min_gain_percent = 0.0", "min_gain_percent = -1.0", "no improvement"),
            ("\"target/release/candidate\"", "\"../x\"", "candidate.program"),
        ] {
            let error = format!("{:#}", Config::parse(&TEMPLATE.replace(old, new)).unwrap_err());
            assert!(error.contains(message), "{new}: {error}");
        }
    }
}
