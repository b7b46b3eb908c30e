//! A programmer and verifier chain: from one fixed spec to one labelled run.

use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::agent::Request;
use crate::bundle::{self, Bundle};
use crate::disk;
use crate::evaluate::{self, Built, Judgement};
use crate::job::{Attempt, Outcome, Runner, Step};
use crate::process::{Order, STDERR, STDOUT, WORK};
use crate::record::{Artifacts, Label, Run};
use crate::role::{self, REPORT, Role, Verdict};
use crate::scheduler::Round;
use crate::text::{excerpt, one_line};

const PROGRAM: &str = "program";

pub struct Chain<'a> {
    round: &'a Round<'a>,
    runner: &'a Runner,
    number: u32,
    dir: PathBuf,
    spec: String,
    /// The latest code, and what was found wrong with it.
    code: Bundle,
    feedback: Option<String>,
    artifacts: Artifacts,
}

/// How one revision of the code fared.
enum Review {
    Accepted(Built),
    SentBack { why: String, feedback: String },
    GaveUp(String),
}

impl<'a> Chain<'a> {
    pub fn new(round: &'a Round<'a>, number: u32, spec: &Path) -> Result<Self> {
        let runner = &round.search.runner;
        Ok(Self {
            round,
            runner,
            number,
            dir: round.dir.join(format!("chain-{number}")),
            spec: disk::read_text(spec)?,
            code: round.search.starter.clone(),
            feedback: None,
            artifacts: Artifacts { spec: runner.folder.relative(spec), ..Artifacts::default() },
        })
    }

    pub fn run(mut self) -> Result<Run> {
        let Judgement { label, evidence, gain_percent } = self.judge()?;
        let title = excerpt(&one_line(role::title(&self.spec)), 100);
        let (round, chain) = (self.round.number, self.number);
        Ok(Run { round, chain, title, label, evidence, gain_percent, artifacts: self.artifacts })
    }

    fn judge(&mut self) -> Result<Judgement> {
        let mut revision = 1;
        let evidence = loop {
            match self.revise(revision)? {
                Review::Accepted(built) => {
                    let (protocol, dir) =
                        (&self.round.search.protocol, self.dir.join("evaluation"));
                    return evaluate::judge(
                        self.runner,
                        protocol,
                        &built,
                        &dir,
                        &mut self.artifacts,
                    );
                }
                Review::SentBack { feedback, .. } if revision <= self.round.counts.send_backs => {
                    self.feedback = Some(feedback);
                    revision += 1;
                }
                Review::SentBack { why, .. } | Review::GaveUp(why) => break why,
            }
        };
        Ok(Judgement { label: Label::ImplementationFailure, evidence, gain_percent: None })
    }

    /// The programmer writes, the code is built, and the verifier holds it against the spec.
    fn revise(&mut self, revision: u32) -> Result<Review> {
        let dir = self.dir.join(format!("revision-{revision}"));
        let folder = &self.runner.folder;

        let mut request = self.request(Role::Programmer, revision);
        request.start = self.code.clone();
        if let Some(feedback) = &self.feedback {
            request.inputs.add("feedback.md", feedback.as_str());
        }
        if let Some(best) = &self.round.best {
            request.inputs.add_folder("best", &Bundle::read(best, u64::MAX)?);
        }
        let Outcome { attempt, failure } = request.ask(self.runner, &dir.join("programmer"))?;
        if let Some(why) = failure {
            return Ok(Review::GaveUp(format!(
                "The programmer gave no revision {revision}: {why}"
            )));
        }
        let code = attempt.result();
        self.code = Bundle::read(&code, u64::MAX)?;
        self.artifacts.code = Some(folder.relative(&code));
        self.artifacts.report = None;

        let build = Build { runner: self.runner, code: &self.code };
        let Outcome { attempt, failure } = self.runner.run(&dir.join("build"), &build)?;
        let (log, log_path) = (build_log(&attempt)?, dir.join("build.log"));
        disk::write(&log_path, &log)?;
        self.artifacts.build_log = Some(folder.relative(&log_path));
        let log = excerpt(&log, self.runner.config.limits.evidence_bytes());
        if let Some(why) = failure {
            let why = format!("The build of revision {revision} failed: {why}");
            return Ok(Review::SentBack { feedback: format!("{why}\n\n{log}"), why });
        }
        let built = attempt.result();

        let mut request = self.request(Role::Verifier, revision);
        request.inputs.add("build.log", log);
        request.inputs.add(PROGRAM, bundle::read_file(&built, PROGRAM, u64::MAX)?);
        let Outcome { attempt, failure } = request.ask(self.runner, &dir.join("verifier"))?;
        if let Some(why) = failure {
            let why = format!("Revision {revision} is unverified, for want of a verdict: {why}");
            return Ok(Review::GaveUp(why));
        }
        let path = attempt.result().join(REPORT);
        self.artifacts.report = Some(folder.relative(&path));
        let report = disk::read_text(&path)?;
        Ok(match Verdict::parse(&report)? {
            Verdict::Accept => Review::Accepted(Built { code, program: built.join(PROGRAM) }),
            Verdict::Reject { reasons } => Review::SentBack {
                why: format!("The verifier rejected revision {revision}: {}", one_line(&reasons)),
                feedback: report,
            },
        })
    }

    fn request(&self, role: Role, revision: u32) -> Request {
        let mut inputs = Bundle::default();
        inputs.add("spec.md", self.spec.as_str());
        inputs.add_folder("code", &self.code);
        Request { revision, ..self.round.request(role, self.number, inputs) }
    }
}

fn build_log(attempt: &Attempt) -> Result<String> {
    let [stdout, stderr] = [STDOUT, STDERR].map(|name| disk::read(&attempt.dir.join(name)));
    Ok(String::from_utf8_lossy(&[stdout?, stderr?].concat()).into_owned())
}

/// Builds a copy of the snapshot, so that the program that is measured comes from the code that
/// is recorded, whatever the programmer built itself.
struct Build<'a> {
    runner: &'a Runner,
    code: &'a Bundle,
}

impl Step for Build<'_> {
    fn prepare(&self, attempt: &Attempt, _: &[Attempt]) -> Result<Order> {
        self.code.write(&attempt.work())?;
        let candidate = &self.runner.config.candidate;
        let values = [("code", attempt.work().display().to_string())];
        Ok(self.runner.order(&candidate.build, &values, candidate.build_timeout_seconds))
    }

    fn collect(&self, attempt: &Attempt) -> Result<Bundle> {
        let config = &self.runner.config;
        let name = format!("{WORK}/{}", config.candidate.program);
        let mut files = Bundle::default();
        files.add(PROGRAM, bundle::read_file(&attempt.dir, &name, config.limits.work_bytes())?);
        Ok(files)
    }

    fn keeps_work(&self) -> bool {
        false
    }
}
