//! The five roles, and what each must hand in.

use std::fmt;

use anyhow::{Context, Result, ensure};

use crate::bundle::Bundle;
use crate::text::after;

pub const NOTE: &str = "note.md";
pub const HYPOTHESIS: &str = "hypothesis.md";
pub const REPORT: &str = "report.md";
/// What Markdown may put around a word.
const DECORATION: [char; 7] = ['#', '*', '_', ' ', '\t', '\r', '\u{feff}'];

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

    /// The documents that the role must hand in. A programmer hands in code instead.
    pub fn documents(self, chains: u32) -> Vec<String> {
        match self {
            Self::Search => vec![NOTE.into()],
            Self::Hypothesis => vec![HYPOTHESIS.into()],
            Self::Critic => (1..=chains).map(spec_name).collect(),
            Self::Programmer => Vec::new(),
            Self::Verifier => vec![REPORT.into()],
        }
    }

    /// What each of the role's documents must have.
    pub fn headings(self) -> &'static [&'static str] {
        match self {
            Self::Hypothesis => &["Mechanism", "Assumptions", "Prediction"],
            Self::Critic => &["Construction", "Acceptance tests"],
            _ => &[],
        }
    }

    /// Checks the form of `output`. `start` is what the output folder held before the agent ran.
    pub fn check(self, output: &Bundle, start: &Bundle, chains: u32) -> Result<()> {
        match self {
            Self::Search | Self::Hypothesis | Self::Critic => {
                self.documents(chains).iter().try_for_each(|n| sections(output, n, self.headings()))
            }
            Self::Programmer => {
                ensure!(output != start, "the code is unchanged");
                Ok(())
            }
            Self::Verifier => {
                let report = output.text(REPORT)?;
                let gives = |accepts| verdicts(report).any(|verdict| verdict.0 == accepts);
                ensure!(!(gives(true) && gives(false)), "{REPORT} gives both verdicts: give one");
                Verdict::parse(report).map(drop)
            }
        }
    }
}

impl fmt::Display for Role {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

fn sections(output: &Bundle, name: &str, wanted: &[&str]) -> Result<()> {
    let text = output.text(name)?;
    let missing = wanted.iter().filter(|heading| !text.lines().any(|l| is_heading(l, heading)));
    let missing: Vec<_> = missing.map(|heading| format!("`## {heading}`")).collect();
    ensure!(missing.is_empty(), "{name} has no heading {}", missing.join(" or "));
    Ok(())
}

/// Whether `line` is `## Heading`, `**Heading**`, `2. Heading: text` or the like.
fn is_heading(line: &str, heading: &str) -> bool {
    let singular = heading.trim_end_matches('s').to_lowercase();
    let words = line.trim_start_matches(|c: char| {
        DECORATION.contains(&c) || c.is_ascii_digit() || ".)-".contains(c)
    });
    let rest = after(&singular, words).map(|rest| after("s", rest).unwrap_or(rest));
    let rest = rest.map(|rest| rest.trim_start_matches(DECORATION));
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(':'))
        || line.trim_start().starts_with('#') && line.to_lowercase().contains(&singular)
}

/// A document's first line of text, unless that only introduces it.
pub fn title(document: &str) -> &str {
    let lines = || document.lines().map(|line| line.trim_matches(DECORATION));
    let title = lines().find(|line| !line.is_empty() && !line.ends_with(':')).unwrap_or_default();
    after("title:", title).unwrap_or(title).trim_matches(DECORATION)
}

/// Whether code matches its spec.
#[derive(Debug, PartialEq)]
pub enum Verdict {
    Accept,
    Reject { reasons: String },
}

impl Verdict {
    pub fn parse(report: &str) -> Result<Self> {
        let (accepts, before, rest) = verdicts(report).next().with_context(|| {
            format!("{REPORT} must begin with the line `VERDICT: accept` or `VERDICT: reject`")
        })?;
        let reasons = [before, rest].concat().trim().to_owned();
        ensure!(!reasons.is_empty(), "{REPORT} gives no reasons for its verdict");
        Ok(if accepts { Self::Accept } else { Self::Reject { reasons } })
    }
}

/// Each line that opens with a verdict and no condition: whether it accepts, and the text before
/// and after it.
fn verdicts(report: &str) -> impl Iterator<Item = (bool, &str, &str)> {
    let starts = report.match_indices('\n').map(|(at, _)| at + 1);
    [0].into_iter().chain(starts).filter_map(|start| {
        let (before, text) = report.split_at(start);
        let text = after("verdict", text.trim_start_matches(DECORATION))?;
        let text = text.trim_start_matches(|c| DECORATION.contains(&c) || ":`\n".contains(c));
        let accepted = after("accept", text);
        let rest = accepted.or_else(|| after("reject", text))?;
        let rest = after("ed", rest).unwrap_or(rest).trim_start_matches(['*', '_', '`', ' ', '\r']);
        let rest = if rest.is_empty() { rest } else { rest.strip_prefix(['\n', '.'])? };
        Some((accepted.is_some(), before, rest))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(role: Role, text: &str) -> Result<()> {
        let mut output = Bundle::default();
        output.add(role.documents(1).remove(0), text);
        role.check(&output, &Bundle::default(), 1)
    }

    #[test]
    fn only_one_plain_verdict_with_reasons_counts() {
        for clear in [
            "\nVerdict: ACCEPT\r\nFine.",
            "# Report\n\n**Verdict:** `accept`\nFine.",
            "## Verdict\n\nAccepted. It is fine.",
            "All steps are there.\n\nVERDICT: accept",
        ] {
            check(Role::Verifier, clear).unwrap();
            assert_eq!(Verdict::parse(clear).unwrap(), Verdict::Accept);
        }
        let rejected = Verdict::parse("**VERDICT: reject**\nA stub.").unwrap();
        assert_eq!(rejected, Verdict::Reject { reasons: "A stub.".into() });
        for (unclear, message) in [
            ("VERDICT: accept\n\n", "no reasons"),
            ("VERDICT: accept or reject\nHm.", "must begin"),
            ("VERDICT: accept, once it is mended\nHm.", "must begin"),
            ("VERDICT: acceptable\nHm.", "must begin"),
            ("I accept.\nYes.", "must begin"),
            ("VERDICT: accept\nVERDICT: reject", "both verdicts"),
        ] {
            let error = check(Role::Verifier, unclear).unwrap_err().to_string();
            assert!(error.contains(message), "{unclear}: {error}");
        }
    }

    #[test]
    fn headings_may_have_any_style_and_all_missing_ones_are_named() {
        for style in ["### The @", "**@**", "**@:** text", "1. @: text", "@\n---", "- __@__: text"]
        {
            let text = ["MECHANISM", "Assumption", "Predictions"].map(|h| style.replace('@', h));
            check(Role::Hypothesis, &text.join("\n")).unwrap();
        }
        let error = check(Role::Hypothesis, "Mechanisms abound.\n## Assumptions").unwrap_err();
        assert!(error.to_string().ends_with("no heading `## Mechanism` or `## Prediction`"));
    }

    #[test]
    fn a_title_is_found_behind_chatter() {
        for document in ["# Share\ntext", "Here is the spec:\n\n**Title:** Share\n"] {
            assert_eq!(title(document), "Share");
        }
    }
}
