//! Where a search stands, read from its files. Nothing is changed, so a scheduler may be running.

use std::path::Path;

use anyhow::Result;

use crate::config::Config;
use crate::disk;
use crate::folder::{CONFIG, Folder};
use crate::job::Attempt;
use crate::process::{self, Exit};
use crate::record::{self, Record};
use crate::text::say;

pub fn show(folder: &Folder) -> Result<()> {
    let running = folder.is_locked();
    let record = Record::read(&folder.record())?;
    say(if running { "A scheduler is running." } else { "No scheduler is running." });
    record.runs().into_iter().for_each(say);
    for (round, counts) in record.rounds() {
        let chains = record.open_chains(round, counts);
        if chains.is_empty() {
            continue;
        }
        say(format!("round {round} is unfinished:"));
        let dir = folder.round(round);
        let hypotheses = (1..=counts.hypotheses).map(|number| format!("hypothesis-{number}"));
        for job in ["search".into()].into_iter().chain(hypotheses).chain(["critic".into()]) {
            say(format!("    {job}: {}", state(&dir.join(&job), running)?));
        }
        for chain in 1..=counts.chains {
            let (name, open) = (format!("chain-{chain}"), chains.contains(&chain));
            let state =
                if open { chain_state(&dir.join(&name), running)? } else { "recorded".into() };
            say(format!("    {name}: {state}"));
        }
    }
    say(summary(&record));
    let config = Config::load(&folder.join(CONFIG))?;
    if let Some(protocol) = record.protocol() {
        protocol.verify(folder, &config.evaluation)?;
        say("The nets and the baseline's figures match their checksums.");
    }
    Ok(())
}

pub fn summary(record: &Record) -> String {
    let complete = record.rounds().filter(|&(n, counts)| record.open_chains(n, counts).is_empty());
    let runs = record.runs();
    let best = record::best(&runs).map_or("No verified improvement yet.".to_owned(), |run| {
        let code = run.artifacts.code.as_deref().unwrap_or_default();
        format!("Best gain: {:.3}%, by the code in {code}", run.gain_percent.unwrap_or_default())
    });
    format!("Rounds complete: {}. {best}", complete.count())
}

/// The state of the job that a chain has got to.
fn chain_state(dir: &Path, running: bool) -> Result<String> {
    let revisions = (1..).map(|n| dir.join(format!("revision-{n}"))).take_while(|dir| dir.is_dir());
    let mut jobs: Vec<_> = revisions
        .flat_map(|revision| ["programmer", "build", "verifier"].map(|job| revision.join(job)))
        .collect();
    jobs.extend(disk::list(&dir.join("evaluation"))?);
    let Some(job) = jobs.iter().rfind(|job| job.is_dir()) else { return Ok("waiting".into()) };
    Ok(format!("{}: {}", job.strip_prefix(dir)?.display(), state(job, running)?))
}

fn state(job: &Path, running: bool) -> Result<String> {
    let Some(last) = Attempt::all(job).pop() else { return Ok("waiting".into()) };
    let state = match (last.failure(), process::exit(&last.dir)?) {
        _ if last.is_done() => "done".into(),
        (Some(why), _) | (_, Some(Exit::NotStarted(why))) => format!("failed: {why}"),
        _ if running => "running".into(),
        _ => "interrupted".into(),
    };
    Ok(format!("attempt {} {state}", last.number))
}
