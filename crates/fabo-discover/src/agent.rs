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
        let Request { role, chains, inputs, start, .. } = self.request;
        if self.agent.mode == Mode::Text {
            let reply = disk::read(&attempt.dir.join(STDOUT))?;
            return reply::split(&reply, &role.documents(*chains), inputs, start);
        }
        let (dir, metadata) = bundle::resolve(&attempt.dir, &format!("{WORK}/output"))?;
        ensure!(metadata.is_dir(), "output is not a folder");
        Bundle::read(&dir, self.runner.config.limits.output_bytes())
    }

    /// `retry` is what there is to say of earlier attempts.
    fn prompt(&self, task: &str, retry: &str, inputs: &Bundle) -> String {
        let task = task.trim_end();
        match self.agent.mode {
            // A model carries on from what it read last, so that must be the task and no input.
            Mode::Text => {
                let how = reply::instructions(self.request.role, self.request.chains);
                format!("# Input files\n\n{}{task}\n\n{how}\n{retry}", reply::join(inputs))
            }
            Mode::Files => {
                let names: String = inputs.names().map(|n| format!("- input/{n}\n")).collect();
                format!(
                    "{task}\n{retry}\n## Files\n\nWork in the current folder only. Write your \
                     output files in `output/`, as plain files without links. The input files \
                     are:\n\n{names}"
                )
            }
        }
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
        let task = fill(&disk::read_edited(&self.runner.folder.join(role.prompt()))?, &values);
        let (mut inputs, mut retry) = (self.request.inputs.clone(), String::new());
        if let Some(why) = earlier.iter().rev().find_map(Attempt::failure) {
            retry += &format!("\nAn earlier attempt at this task failed: {why}\n");
        }
        // As in the paper, an agent that is restarted gets its latest artifacts.
        let mut drafts = earlier.iter().rev().filter_map(|old| self.read_output(old).ok());
        if let Some(draft) = drafts.find(|draft| *draft != self.request.start) {
            // Context is scarce, and the rest of the code is in the prompt already.
            let is_text = self.agent.mode == Mode::Text;
            let draft = if is_text { draft.changed_from(&self.request.start) } else { draft };
            inputs.add_folder("earlier-attempt", &draft);
            retry += "\nWhat an earlier attempt left, finished or not, is in `earlier-attempt/`.\n";
        }

        let mut files = Bundle::default();
        files.add(PROMPT, self.prompt(&task, &retry, &inputs));
        files.add_folder("input", &inputs);
        files.write(&work)?;
        self.request.start.write(&work.join("output"))?;
        let order = self.runner.order(self.agent.command, &values, self.agent.timeout_seconds);
        Ok(Order { stdin: Some(PROMPT.to_owned()), is_agent: true, ..order })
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
