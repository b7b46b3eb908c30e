//! The five roles, and what each must hand in.

use std::fmt;

use anyhow::{Result, bail, ensure};

use crate::bundle::Bundle;

pub const NOTE: &str = "note.md";
pub const HYPOTHESIS: &str = "hypothesis.md";
pub const REPORT: &str = "report.md";

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Role {
    Search,
    Hypothesis,
    Critic,
    Programmer,
    Verifier,
}

pub fn spec_name(chain: u32) -> String {
    format!("spec-{chain}.md")
}

impl Role {
    pub const ALL: [Self; 5] =
        [Self::Search, Self::Hypothesis, Self::Critic, Self::Programmer, Self::Verifier];

    pub fn name(self) -> &'static str {
        match self {
            Self::Search => "search",
            Self::Hypothesis => "hypothesis",
            Self::Critic => "critic",
            Self::Programmer => "programmer",
            Self::Verifier => "verifier",
        }
    }

    /// Where the role's prompt is in a search folder.
    pub fn prompt(self) -> String {
        format!("prompts/{self}.md")
    }

    /// Checks the form of `output`. `start` is what the output folder held before the agent ran.
    pub fn check(self, output: &Bundle, start: &Bundle, chains: u32) -> Result<()> {
        match self {
            Self::Search => sections(output, NOTE, &[]),
            Self::Hypothesis => {
                sections(output, HYPOTHESIS, &["Mechanism", "Assumptions", "Prediction"])
            }
            Self::Critic => (1..=chains).try_for_each(|chain| {
                sections(output, &spec_name(chain), &["Construction", "Acceptance tests"])
            }),
            Self::Programmer => {
                ensure!(output != start, "the code is unchanged");
                Ok(())
            }
            Self::Verifier => Verdict::parse(output.text(REPORT)?).map(drop),
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

fn sections(output: &Bundle, name: &str, wanted: &[&str]) -> Result<()> {
    let headings: Vec<String> =
        output.text(name)?.lines().filter(|l| l.starts_with('#')).map(str::to_lowercase).collect();
    for heading in wanted {
        let found = headings.iter().any(|line| line.contains(&heading.to_lowercase()));
        ensure!(found, "{name} has no heading `## {heading}`");
    }
    Ok(())
}

/// Whether code matches its spec.
#[derive(Debug, PartialEq)]
pub enum Verdict<'a> {
    Accept,
    Reject { reasons: &'a str },
}

impl<'a> Verdict<'a> {
    pub fn parse(report: &'a str) -> Result<Self> {
        let (first, reasons) = report.trim().split_once('\n').unwrap_or((report, ""));
        let verdict = match first.trim().to_lowercase().as_str() {
            "verdict: accept" => Self::Accept,
            "verdict: reject" => Self::Reject { reasons },
            _ => bail!("{REPORT} must begin with the line `VERDICT: accept` or `VERDICT: reject`"),
        };
        ensure!(!reasons.is_empty(), "{REPORT} gives no reasons for its verdict");
        Ok(verdict)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_plain_verdict_with_reasons_counts() {
        assert_eq!(Verdict::parse("\nVerdict: ACCEPT\r\nFine.").unwrap(), Verdict::Accept);
        let rejected = Verdict::parse("VERDICT: reject\nVERDICT: accept").unwrap();
        assert_eq!(rejected, Verdict::Reject { reasons: "VERDICT: accept" });
        for unclear in ["VERDICT: accept\n\n", "VERDICT: accept or reject\nHm.", "I accept.\nYes."]
        {
            assert!(Verdict::parse(unclear).is_err(), "{unclear}");
        }
    }
}
