use std::fs;

use crate::harness::{Search, files, sh};

#[test]
fn init_overwrites_nothing() {
    for (name, words) in [("problem.md", "problem.md exists"), ("starter", "is not a folder")] {
        let search = Search::empty();
        fs::create_dir(&search.root).unwrap();
        search.write(name, "mine");
        search.expect(&["init"], 2, words);
        assert_eq!(search.read(name), "mine");
        assert_eq!(files(&search.root).len(), 1);
    }
}

#[test]
fn each_missing_step_is_explained() {
    let search = Search::empty();
    search.expect(&["run"], 2, "`fabo-discover init` writes one");
    search.expect(&["init", "--source", "src"], 2, "not the top of a fabo source tree");
    search.expect(&["init", "--source", "../.."], 0, "Name your agents");
    search.expect(&["status"], 0, "Rounds complete: 0");
    search.expect(&["run"], 2, "set `command` in [agents.default]");
    assert!(!search.has("record.jsonl"));
}

#[test]
#[ignore = "builds the workspace's routers anew with cargo"]
fn the_starter_builds_and_runs_as_init_configures_it() {
    let search = Search::empty();
    search.expect(&["init"], 0, "");
    search.set("rounds", "1");
    search.set("chains", "1");
    search.set("command", &sh("printf 'VERDICT: accept\nIt is SALT.' > output/report.md", &[]));
    for role in ["search", "hypothesis", "critic"] {
        search.add(&format!("[agents.{role}]\ncommand = [AGENT]"));
    }
    let touch = sh("echo '// Unchanged.' >> output/src/router.rs", &[]);
    search.add(&format!("[agents.programmer]\ncommand = {touch}"));
    search.expect(&["run"], 0, "of 50 valid trees, 0 are shorter and 0 longer");
    assert_eq!(search.labels(), ["verified-negative"]);
}
