//! Stand-ins for language models. Their ideas are this workspace's routers, and a candidate's code
//! is one word in `router.txt`. Like real agents, they know only what their input files say.

use std::path::Path;

use anyhow::{Context, Result};

use crate::bundle::Bundle;
use crate::record::Label;
use crate::role::{self, Role};

pub const CODE: &str = "router.txt";
pub const STUB: &str = "stub";

/// A title, and the algorithm that carries it out.
const IDEAS: [(&str, &str); 5] = [
    ("Share breakpoints between flows", "fabo"),
    ("Take the shortest tree and hope", "flute"),
    ("Repair each late sink alone", "salt"),
    ("Give every sink a shortest path", "rsa"),
    ("Search locally after the repair", "fabo-plus"),
];

#[derive(clap::Args)]
pub struct Actor {
    role: Role,
    pub round: u32,
    number: usize,
    pub revision: u32,
    pub attempt: u32,
    /// As a programmer, hand in stubs in round 1, and later until the verifier objects
    #[arg(long)]
    lazy: bool,
}

impl Actor {
    pub fn answer(&self) -> Result<Bundle> {
        let inputs = Bundle::read(Path::new("input"), u64::MAX)?;
        let mut output = Bundle::default();
        match self.role {
            Role::Search => output.add(role::NOTE, note(&inputs)?),
            Role::Hypothesis => output.add(role::HYPOTHESIS, self.hypothesis(&inputs)?),
            Role::Critic => {
                let proposals = inputs.iter().filter(|(name, _)| name.starts_with("hypotheses/"));
                let texts: Vec<_> = proposals.flat_map(|(name, _)| inputs.text(name)).collect();
                let proposed = IDEAS.iter().filter(|idea| texts.iter().any(|t| t.contains(idea.0)));
                for (chain, (title, algorithm)) in (1..).zip(proposed.take(3)) {
                    let spec = format!(
                        "# {title}\n\n## Construction\n\nRouter: {algorithm}\n\n\
                         ## Acceptance tests\n\n{CODE} names that router.\n"
                    );
                    output.add(role::spec_name(chain), spec);
                }
            }
            Role::Programmer => {
                let stub = self.lazy && (self.round == 1 || inputs.text("feedback.md").is_err());
                let router = if stub { STUB } else { wanted(&inputs)? };
                output.add(CODE, format!("{router}\n# revision {}\n", self.revision));
            }
            Role::Verifier => {
                let (wanted, code) = (wanted(&inputs)?, inputs.text(&format!("code/{CODE}"))?);
                let found = code.lines().next().unwrap_or_default();
                let verdict = if found == wanted { "accept" } else { "reject" };
                let reason = format!("The spec asks for `{wanted}`, and the code is `{found}`.");
                output.add(role::REPORT, format!("VERDICT: {verdict}\n\n{reason}\n"));
            }
        }
        Ok(output)
    }

    /// Proposes an idea that the evidence has not refuted.
    fn hypothesis(&self, inputs: &Bundle) -> Result<String> {
        let evidence = inputs.text("evidence.md")?;
        let refuted = |title: &str| {
            let labels = [Label::ConstructionFailure, Label::VerifiedNegative];
            labels.iter().any(|label| evidence.contains(&format!("{label}: {title}")))
        };
        let open = IDEAS.iter().filter(|(title, _)| !refuted(title));
        let (title, algorithm) = open.cycle().nth(self.number - 1).context("out of ideas")?;
        Ok(format!(
            "# {title}\n\n## Mechanism\n\nThat of {algorithm}.\n\n## Assumptions\n\n\
             It keeps the budgets.\n\n## Prediction\n\nLess wire than the baseline.\n"
        ))
    }
}

fn note(inputs: &Bundle) -> Result<String> {
    let runs = inputs.text("evidence.md")?.lines().filter_map(|line| line.strip_prefix("## "));
    let lessons: String = runs.map(|run| format!("- {run}\n")).collect();
    Ok(format!("# Where should shared wire go?\n\n{lessons}"))
}

fn wanted(inputs: &Bundle) -> Result<&str> {
    let mut lines = inputs.text("spec.md")?.lines();
    lines.find_map(|line| line.strip_prefix("Router: ")).context("the spec names no router")
}
