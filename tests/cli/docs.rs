//! The commands in the README and in the command line's pages run as typed, from a fresh clone.

use std::path::Path;
use std::process::Command;
use std::{env, fs};

use crate::sandbox::{Run, Sandbox};

/// `cargo run --bin fabo --` stands for the binary under test. Other calls of cargo would build.
const PRELUDE: &str = r#"
cargo() {
    case "$*" in run*" --bin fabo -- "*) while [ "$1" != -- ]; do shift; done; shift; fabo "$@" ;; esac
}
"#;

/// Runs the page's `sh` blocks in order. One that needs other programs is marked `bash`.
fn run_blocks(page: &str) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let text = fs::read_to_string(root.join(page)).unwrap().replace("\r\n", "\n");
    let blocks = text.split("```sh\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let script: String = blocks.collect();
    assert!(script.contains("fabo "), "{page} has no command");

    let clone = Sandbox::empty();
    clone.copy(&root.join("examples"), "examples");
    let folder = Path::new(env!("CARGO_BIN_EXE_fabo")).parent().unwrap();
    let mut shell = Command::new("sh");
    shell.args(["-exc", &format!("{PRELUDE}{script}")]).current_dir(clone.path(""));
    shell.env("PATH", format!("{}:{}", folder.display(), env::var("PATH").unwrap()));
    let run = Run::from(shell.output().unwrap());
    assert_eq!(run.status, Some(0), "{page}:\n{}", run.stderr);
}

#[test]
fn readme() {
    run_blocks("README.md");
}

#[test]
fn cli() {
    run_blocks("docs/cli.md");
}

#[test]
fn experiments() {
    run_blocks("docs/experiments.md");
}
