//! The record as the next round's agents read it, within a set size.

use std::fmt::Write;

use anyhow::{Result, ensure};

use crate::disk;
use crate::folder::Folder;
use crate::protocol::Protocol;
use crate::record::{self, Artifacts, Run};
use crate::text::excerpt;

/// How much of each spec is quoted: enough to know the idea, for an agent that cannot open it.
const SPEC_CHARS: usize = 2000;
/// Room for the sentence that says what is left out.
const NOTICE_BYTES: usize = 100;

/// At most `limit` bytes. The best run comes first in line for the room, then the newest: for a
/// heading while half of it is free, and then for the details.
pub fn render(folder: &Folder, protocol: &Protocol, runs: &[Run], limit: usize) -> Result<String> {
    let mut text = format!("# Evidence\n\nThe baseline is {}.\n\n", protocol.evaluation.baseline);
    for stage in &protocol.evaluation.stages {
        let (name, eps, gain) = (&stage.name, stage.eps.join(", "), stage.min_gain_percent);
        writeln!(text, "- Stage {name}, at ε = {eps}, wants a gain of more than {gain}%.")?;
    }
    if runs.is_empty() {
        text += "\nNothing has been tried yet.\n";
    } else {
        writeln!(text, "\nPaths are relative to {}.", folder.root().display())?;
    }
    let room = limit.saturating_sub(text.len() + NOTICE_BYTES);
    ensure!(room > 0, "limits.evidence_kib leaves no room beside the list of stages");

    let best = record::best(runs);
    let others = runs.iter().rev().filter(|&run| !best.is_some_and(|best| std::ptr::eq(best, run)));
    let (mut shown, mut used) = (Vec::new(), 0);
    for run @ Run { round, chain, label, title, .. } in best.into_iter().chain(others) {
        let heading = format!("\n## Round {round}, chain {chain}: {label}: {title}\n");
        if used + heading.len() > room / 2 {
            break;
        }
        used += heading.len();
        shown.push((run, heading));
    }
    let mut whole = 0;
    for (run, entry) in &mut shown {
        // No one spec may crowd out the other runs.
        let details = details(folder, run, SPEC_CHARS.min(limit / 8))?;
        if used + details.len() > room {
            break;
        }
        (used, whole) = (used + details.len(), whole + 1);
        *entry += &details;
    }
    if whole < runs.len() {
        let (all, named) = (runs.len(), shown.len());
        writeln!(text, "\nOf the {all} runs in record.jsonl, {named} follow, {whole} in detail.")?;
    }
    shown.sort_by_key(|(run, _)| (run.round, run.chain));
    text.extend(shown.into_iter().map(|(_, entry)| entry));
    Ok(text)
}

fn details(folder: &Folder, run: &Run, spec_chars: usize) -> Result<String> {
    let Artifacts { spec, code, build_log, report, trees, metrics } = &run.artifacts;
    let mut text = format!("\n{}\n\n- Spec: {spec}\n", run.evidence);
    let paths = [
        ("Code", code.as_ref()),
        ("Build log", build_log.as_ref()),
        ("Verification report", report.as_ref()),
        ("Last trees", trees.last()),
        ("Metrics", metrics.as_ref()),
    ];
    for (what, path) in paths.into_iter().filter_map(|(what, path)| Some((what, path?))) {
        writeln!(text, "- {what}: {path}")?;
    }
    text.push('\n');
    // Old rounds may have been deleted to free space; their entries still stand.
    let spec = disk::read_text(&folder.join(spec)).unwrap_or_default();
    for line in excerpt(&spec, spec_chars).lines() {
        writeln!(text, "> {line}")?;
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::record::Record;

    #[test]
    fn any_number_of_runs_fits_with_the_best_and_the_newest() {
        let folder = Folder::open("tests/released".as_ref()).unwrap();
        let record = Record::read(&folder.record()).unwrap();
        let mut runs = record.runs();
        let failure = runs[1].clone();
        for count in [3, 4, 30, 3000] {
            runs.extend(
                (runs.len() as u32 + 1..=count).map(|round| Run { round, ..failure.clone() }),
            );
            for limit in [2 << 10, 4 << 10, 32 << 10] {
                let text = render(&folder, record.protocol().unwrap(), &runs, limit).unwrap();
                assert!(text.len() <= limit, "{} of {limit} for {count}", text.len());
                assert!(text.contains("a gain of 1.571%"));
                let Run { round, chain, .. } = runs.last().unwrap();
                assert!(text.contains(&format!("## Round {round}, chain {chain}:")));
                let is_whole = text.matches("- Spec: ").count() == runs.len();
                assert_eq!(text.contains(&format!("Of the {count} runs")), !is_whole);
            }
        }
    }
}
