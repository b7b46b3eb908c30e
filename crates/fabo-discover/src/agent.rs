//! Asking an agent: its folder, its prompt, and the check of what it hands in.

use std::path::Path;

use anyhow::{Result, ensure};

use crate::bundle::{self, Bundle};
use crate::config::{Agent, Mode};
use crate::job::{Attempt, Outcome, Runner, Step};
use crate::process::{Order, STDOUT, WORK};
use crate::role::Role;
use crate::text::fill;
use crate::{disk, reply};

const PROMPT: &str = "prompt.md";

/// One question to one agent.
pub struct Request {
    pub role: Role,
    pub round: u32,
    /// Which of the round's hypothesis agents or chains this is.
    pub number: u32,
    pub revision: u32,
    pub chains: u32,
    pub inputs: Bundle,
    /// What the output folder holds at the start.
    pub start: Bundle,
}

impl Request {
    pub fn ask(&self, runner: &Runner, job: &Path) -> Result<Outcome> {
        let agent = runner.config.agent(self.role, self.number)?;
        runner.run(job, &Asking { request: self, agent, runner })
    }
}

struct Asking<'a> {
    request: &'a Request,
    agent: Agent<'a>,
    runner: &'a Runner,
}

impl Asking<'_> {
    fn read_output(&self, attempt: &Attempt) -> Result<Bundle> {
        if self.agent.mode == Mode::Text {
            let mut output = self.request.start.clone();
            reply::split(&disk::read(&attempt.dir.join(STDOUT))?, &mut output)?;
            return Ok(output);
        }
        let (dir, metadata) = bundle::resolve(&attempt.dir, &format!("{WORK}/output"))?;
        ensure!(metadata.is_dir(), "output is not a folder");
        Bundle::read(&dir, self.runner.config.limits.output_bytes())
    }

    fn prompt(&self, task: String, inputs: &Bundle) -> String {
        let how = match self.agent.mode {
            Mode::Text => format!("{}\n\n{}", reply::INSTRUCTIONS, reply::join(inputs)),
            Mode::Files => {
                let names: String = inputs.iter().map(|(n, _)| format!("- input/{n}\n")).collect();
                format!(
                    "Work in the current folder only. Write your output files in `output/`, as \
                     plain files without links. The input files are:\n\n{names}"
                )
            }
        };
        format!("{}\n\n## Files\n\n{how}", task.trim_end())
    }
}

impl Step for Asking<'_> {
    fn prepare(&self, attempt: &Attempt, earlier: &[Attempt]) -> Result<Order> {
        let Request { role, round, number, revision, chains, .. } = *self.request;
        let work = attempt.work();
        let path = |name: &str| work.join(name).display().to_string();
        let values = [
            ("role", role.to_string()),
            ("round", round.to_string()),
            ("number", number.to_string()),
            ("revision", revision.to_string()),
            ("attempt", attempt.number.to_string()),
            ("chains", chains.to_string()),
            ("prompt", path(PROMPT)),
            ("input", path("input")),
            ("output", path("output")),
        ];
        let mut task = fill(&disk::read_edited(&self.runner.folder.join(role.prompt()))?, &values);
        let mut inputs = self.request.inputs.clone();
        if let Some(why) = earlier.iter().rev().find_map(Attempt::failure) {
            task += &format!("\nAn earlier attempt at this task failed: {why}\n");
        }
        // As in the paper, an agent that is restarted gets its latest artifacts.
        let mut drafts = earlier.iter().rev().filter_map(|old| self.read_output(old).ok());
        if let Some(draft) = drafts.find(|draft| *draft != self.request.start) {
            inputs.add_folder("earlier-attempt", &draft);
            task += "\nWhat an earlier attempt left, finished or not, is in `earlier-attempt/`.\n";
        }

        let mut files = Bundle::default();
        files.add(PROMPT, self.prompt(task, &inputs));
        files.add_folder("input", &inputs);
        files.write(&work)?;
        self.request.start.write(&work.join("output"))?;
        let order = self.runner.order(self.agent.command, &values, self.agent.timeout_seconds);
        Ok(Order { stdin: Some(PROMPT.to_owned()), ..order })
    }

    fn collect(&self, attempt: &Attempt) -> Result<Bundle> {
        let output = self.read_output(attempt)?;
        self.request.role.check(&output, &self.request.start, self.request.chains)?;
        Ok(output)
    }

    fn retries(&self) -> u32 {
        self.agent.retries
    }
}
