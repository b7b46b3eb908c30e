//! Rounds: a note, hypotheses, specs, and a chain for each spec.
//!
//! This reads as if it were never interrupted, since a finished job returns at once.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard};
use std::thread;

use anyhow::{Result, ensure};

use crate::agent::Request;
use crate::bundle::Bundle;
use crate::chain::Chain;
use crate::config::{Config, Counts};
use crate::disk::{self, At};
use crate::folder::{CONFIG, Folder};
use crate::job::{Attempt, Outcome, Runner};
use crate::protocol::Protocol;
use crate::record::{self, Entry, Record};
use crate::role::{self, Role};
use crate::text::say;
use crate::{evidence, process, status};

/// A round cannot go on, because agents that it cannot do without have used up their retries.
#[derive(Debug, thiserror::Error)]
#[error("{0}; run again to give it new retries")]
pub struct Stalled(String);

/// Runs until `rounds` rounds are complete.
pub fn run(folder: Folder, rounds: Option<u32>) -> Result<()> {
    let _lock = folder.lock()?;
    process::end_strays(&folder.running())?;
    let config = Config::load(&folder.join(CONFIG))?;
    config.check_agents().at(&folder.join(CONFIG))?;
    for role in Role::ALL {
        disk::read_edited(&folder.join(role.prompt()))?;
    }
    let problem = disk::read_edited(&folder.join("problem.md"))?;
    let starter = folder.join("starter");
    let starter = Bundle::read(&starter, config.limits.output_bytes()).at(&starter)?;

    let mut record = Record::read(&folder.record())?;
    let protocol = match record.protocol() {
        Some(protocol) => protocol.clone(),
        None => {
            ensure!(
                !folder.round(1).exists(),
                "{}: the record of the rounds in this folder is gone; restore it or start anew",
                folder.record().display()
            );
            let protocol = Protocol::establish(&folder, &config.evaluation)?;
            record.append(&Entry::Protocol(protocol.clone()))?;
            protocol
        }
    };
    protocol.verify(&folder, &config.evaluation)?;

    let rounds = rounds.unwrap_or(config.rounds);
    let (runner, record) = (Runner::new(folder, config), Mutex::new(record));
    let search = Search { runner, protocol, record, problem, starter };
    for number in 1..=rounds {
        if let Some(round) = search.open_round(number)? {
            round.run()?;
        }
    }
    say(status::summary(&search.record()));
    Ok(())
}

/// What all rounds share.
pub struct Search {
    pub runner: Runner,
    pub protocol: Protocol,
    pub starter: Bundle,
    problem: String,
    record: Mutex<Record>,
}

impl Search {
    fn record(&self) -> MutexGuard<'_, Record> {
        self.record.lock().expect("no holder panics")
    }

    /// Begins or resumes a round, unless it is complete.
    fn open_round(&self, number: u32) -> Result<Option<Round<'_>>> {
        let folder = &self.runner.folder;
        let mut record = self.record();
        let begun = record.rounds().find(|&(round, _)| round == number);
        let counts = begun.map_or(self.runner.config.round, |(_, counts)| counts);
        if begun.is_none() {
            record.append(&Entry::Round { round: number, counts })?;
        }
        if record.open_chains(number, counts).is_empty() {
            return Ok(None);
        }
        // Without this round's own entries, a resumed round sees what it saw before.
        let mut runs = record.runs();
        runs.retain(|run| run.round < number);
        let limit = self.runner.config.limits.evidence_bytes();
        let evidence = evidence::render(folder, &self.protocol, &runs, limit)?;
        let best = record::best(&runs).and_then(|run| run.artifacts.code.as_ref());
        let best = best.map(|code| folder.join(code)).filter(|code| code.is_dir());
        Ok(Some(Round { search: self, number, counts, dir: folder.round(number), evidence, best }))
    }
}

pub struct Round<'a> {
    pub search: &'a Search,
    pub number: u32,
    pub counts: Counts,
    pub dir: PathBuf,
    /// The code of the best improvement of earlier rounds.
    pub best: Option<PathBuf>,
    evidence: String,
}

impl Round<'_> {
    fn run(&self) -> Result<()> {
        let specs = self.specs()?;
        let chains = self.search.record().open_chains(self.number, self.counts);
        side_by_side(chains, |number| {
            let run = Chain::new(self, number, &specs.join(role::spec_name(number)))?.run()?;
            self.search.record().append(&Entry::Run(run.clone()))?;
            say(run);
            Ok(())
        })?;
        Ok(())
    }

    /// The folder that holds the critic's specs.
    fn specs(&self) -> Result<PathBuf> {
        let critic = self.dir.join("critic");
        if let Some(done) = Attempt::all(&critic).pop().filter(Attempt::is_done) {
            return Ok(done.result());
        }
        let mut evidence = Bundle::default();
        evidence.add("evidence.md", self.evidence.as_str());
        let ask = |role, number, job: &str, inputs: &Bundle| {
            self.request(role, number, inputs.clone()).ask(&self.search.runner, &self.dir.join(job))
        };

        let note = self.need(vec![ask(Role::Search, 1, "search", &evidence)?])?;
        evidence.add(role::NOTE, disk::read(&note[0].1.join(role::NOTE))?);

        let hypotheses = side_by_side(1..=self.counts.hypotheses, |number| {
            ask(Role::Hypothesis, number, &format!("hypothesis-{number}"), &evidence)
        })?;
        for (number, result) in self.need(hypotheses)? {
            let hypothesis = disk::read(&result.join(role::HYPOTHESIS))?;
            evidence.add(format!("hypotheses/{number}.md"), hypothesis);
        }

        Ok(self.need(vec![ask(Role::Critic, 1, "critic", &evidence)?])?.remove(0).1)
    }

    /// A request with the problem statement among its inputs.
    pub fn request(&self, role: Role, number: u32, mut inputs: Bundle) -> Request {
        inputs.add("problem.md", self.search.problem.as_str());
        let (round, chains) = (self.number, self.counts.chains);
        Request { role, round, number, revision: 1, chains, inputs, start: Bundle::default() }
    }

    /// The numbers and results of the agents that succeeded, of which there must be one.
    fn need(&self, outcomes: Vec<Outcome>) -> Result<Vec<(u32, PathBuf)>> {
        let good = (1..).zip(&outcomes).filter(|(_, outcome)| outcome.failure.is_none());
        let results: Vec<_> = good.map(|(n, outcome)| (n, outcome.attempt.result())).collect();
        if let ([], [Outcome { attempt, failure: Some(why) }, ..]) = (&*results, &*outcomes) {
            outcomes.iter().try_for_each(|outcome| outcome.attempt.forgive())?;
            let place = self.search.runner.folder.relative(&attempt.dir);
            return Err(Stalled(format!("round {} is stuck at {place}: {why}", self.number)).into());
        }
        Ok(results)
    }
}

/// Runs `work` for all numbers at once. An error in one lets the others finish.
fn side_by_side<T: Send>(
    numbers: impl IntoIterator<Item = u32>,
    work: impl Fn(u32) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    thread::scope(|scope| {
        let work = &work;
        let threads: Vec<_> = numbers.into_iter().map(|n| scope.spawn(move || work(n))).collect();
        let join = |thread: thread::ScopedJoinHandle<'_, Result<T>>| {
            thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
        };
        threads.into_iter().map(join).collect()
    })
}
