//! Writing a new search folder.

use std::fmt::Write;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::bundle::Bundle;
use crate::disk::{self, At};
use crate::folder::CONFIG;
use crate::model::Model;
use crate::role::Role;
use crate::text::{fill, say, toml_string};

/// The crates that the starter candidate depends on.
const CRATES: [&str; 3] = ["fabo", "iccad15-io", "salt-rs"];

pub fn init(folder: &Path, source: Option<&Path>, model: Option<Model>) -> Result<()> {
    let mut files = common_files([50, 500, 5000]);
    let template = include_str!("../templates/discover.toml");
    let next = match model {
        Some(model) => model.set_up(template, &mut files)?,
        None => {
            files.add(CONFIG, template);
            format!("Name your agents in {}", folder.join(CONFIG).display())
        }
    };
    let here = std::env::current_dir().unwrap_or_default();
    let source = find_source(source, &[env!("CARGO_MANIFEST_DIR").as_ref(), &here])?;
    files.add_folder("starter", &starter(&source)?);
    write_new(folder, &files)?;
    say(format!("{next}, then use `fabo-discover run`."));
    say("Agents and their code will run with your rights: use a container.");
    Ok(())
}

/// The problem, the prompts, and so many nets for each stage.
pub fn common_files([targeted, broad, full]: [u32; 3]) -> Bundle {
    let mut files = Bundle::default();
    files.add("problem.md", include_str!("../templates/problem.md"));
    for role in Role::ALL {
        let prompt = match role {
            Role::Search => include_str!("../templates/prompts/search.md"),
            Role::Hypothesis => include_str!("../templates/prompts/hypothesis.md"),
            Role::Critic => include_str!("../templates/prompts/critic.md"),
            Role::Programmer => include_str!("../templates/prompts/programmer.md"),
            Role::Verifier => include_str!("../templates/prompts/verifier.md"),
        };
        files.add(role.prompt(), prompt);
    }
    files.add("nets/targeted.nets", random_nets(1, targeted, 8..=16));
    files.add("nets/broad.nets", random_nets(2, broad, 3..=30));
    files.add("nets/full.nets", random_nets(3, full, 2..=50));
    files
}

/// Writes all of `files`, or none if any is in the way.
pub fn write_new(folder: &Path, files: &Bundle) -> Result<()> {
    for (name, _) in files.iter() {
        let path = folder.join(name);
        ensure!(path.symlink_metadata().is_err(), "{} exists; nothing was written", path.display());
        let mut parents = path.ancestors().skip(1);
        if let Some(file) = parents.find(|p| p.symlink_metadata().is_ok() && !p.is_dir()) {
            bail!("{} is not a folder; nothing was written", file.display());
        }
    }
    files.write(folder)
}

/// The source tree that is `given`, or else the first that lies around one of `hints`.
fn find_source(given: Option<&Path>, hints: &[&Path]) -> Result<PathBuf> {
    let holds_crates = |dir: &&Path| {
        CRATES.iter().all(|name| dir.join("crates").join(name).join("Cargo.toml").is_file())
    };
    let source = match given {
        Some(dir) => Some(dir).filter(holds_crates).with_context(|| {
            format!("--source {}: this is not the top of a fabo source tree", dir.display())
        })?,
        None => hints.iter().flat_map(|hint| hint.ancestors()).find(holds_crates).context(
            "the starter candidate builds on the fabo source tree: name it with --source DIR",
        )?,
    };
    source.canonicalize().at(source)
}

fn starter(source: &Path) -> Result<Bundle> {
    let top = source.to_str().with_context(|| format!("{source:?}: the path must be UTF-8"))?;
    let paths = CRATES.map(|name| (name, toml_string(&format!("{top}/crates/{name}"))));
    let mut files = Bundle::default();
    files.add("Cargo.toml", fill(include_str!("../templates/starter/Cargo.toml.in"), &paths));
    files.add("src/main.rs", include_str!("../templates/starter/main.rs"));
    files.add("src/router.rs", include_str!("../templates/starter/router.rs"));
    files.add("sample.nets", random_nets(4, 3, 4..=8));
    // With it, candidates get the versions that our crates were tested with.
    if let Ok(lock) = disk::read(&source.join("Cargo.lock")) {
        files.add("Cargo.lock", lock);
    }
    Ok(files)
}

/// Nets with pins spread evenly over a square, the same on every machine.
fn random_nets(seed: u64, count: u32, pins: RangeInclusive<u64>) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut text = String::new();
    for id in 0..count {
        let pins = random.u64(pins.clone());
        let _ = writeln!(text, "Net {id} random{id} {pins}");
        for pin in 0..pins {
            let _ = writeln!(text, "{pin} {} {}", random.u32(..100_000), random.u32(..100_000));
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_source_tree_that_has_moved_is_found_or_asked_for() {
        let dir = tempfile::tempdir().unwrap();
        let top = dir.path().canonicalize().unwrap();
        let (gone, moved) = (top.join("old/crates/fabo-discover"), top.join("new"));
        for name in CRATES {
            disk::write(&moved.join(format!("crates/{name}/Cargo.toml")), "").unwrap();
        }
        assert_eq!(find_source(None, &[&gone, &moved.join("crates")]).unwrap(), moved);
        assert_eq!(find_source(Some(&moved), &[&gone]).unwrap(), moved);
        let error = find_source(None, &[&gone, &top]).unwrap_err();
        assert!(error.to_string().contains("--source"));
    }
}
