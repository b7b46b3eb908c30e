//! The record as the next round's agents read it.

use std::fmt::Write;

use anyhow::Result;

use crate::disk;
use crate::folder::Folder;
use crate::protocol::Protocol;
use crate::record::{Artifacts, Run};
use crate::text::excerpt;

/// How much of each spec is quoted: enough to know the idea, for an agent that cannot open it.
const SPEC_CHARS: usize = 2000;

pub fn render(folder: &Folder, protocol: &Protocol, runs: &[Run]) -> Result<String> {
    let mut text = format!("# Evidence\n\nThe baseline is {}.\n\n", protocol.evaluation.baseline);
    for stage in &protocol.evaluation.stages {
        let (name, eps, gain) = (&stage.name, stage.eps.join(", "), stage.min_gain_percent);
        writeln!(text, "- Stage {name}, at ε = {eps}, wants a gain of more than {gain}%.")?;
    }
    if runs.is_empty() {
        return Ok(text + "\nNothing has been tried yet.\n");
    }
    writeln!(text, "\nPaths are relative to {}.", folder.root().display())?;
    for Run { round, chain, title, label, evidence, artifacts, .. } in runs {
        writeln!(text, "\n## Round {round}, chain {chain}: {label}: {title}\n\n{evidence}\n")?;
        let Artifacts { spec, code, build_log, report, trees, metrics } = artifacts;
        writeln!(text, "- Spec: {spec}")?;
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
        for line in excerpt(&spec, SPEC_CHARS).lines() {
            writeln!(text, "> {line}")?;
        }
    }
    Ok(text)
}
