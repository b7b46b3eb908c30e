//! `tests/released` is a search that version 0.1.0 (5785bb4) wrote, less its logs and prompts.
//! Round 1 is complete, and round 2 is stuck at its hypothesis agents. Never write it anew.

use std::fs;
use std::path::Path;

use crate::harness::{Search, files, program};

#[test]
fn a_released_search_opens_whole_and_resumes() {
    let search = Search::new();
    fs::remove_dir_all(search.root.join("starter")).unwrap();
    let released = Path::new("tests/released");
    for file in files(released) {
        let copy = search.root.join(file.strip_prefix(released).unwrap());
        fs::create_dir_all(copy.parent().unwrap()).unwrap();
        fs::copy(file, copy).unwrap();
    }
    let config = search.read("discover.toml");
    search
        .write("discover.toml", &config.replace("\"fabo-discover\"", &format!("{:?}", program())));
    let (record, old) = (search.read("record.jsonl"), search.runs());

    let said = search.expect(&["status"], 0, "Rounds complete: 1. Best gain: 1.571%");
    for words in [
        "round 1, chain 1: verified improvement: Share breakpoints between flows",
        "round 1, chain 2: construction failure: Take the shortest tree and hope",
        "round 1, chain 3: verified negative result: Repair each late sink alone",
        "round 2 is unfinished:\n    search: attempt 1 done\n    hypothesis-1: attempt 1 failed",
        "match their checksums",
    ] {
        assert!(said.contains(words), "{words}:\n{said}");
    }

    search.expect(&["run"], 0, "Rounds complete: 2.");
    assert!(search.read("record.jsonl").starts_with(&record));
    assert_eq!(search.runs().len(), 6);
    assert!(!search.has("rounds/2/search/attempt-2"));
    let evidence = search.read("rounds/2/hypothesis-1/attempt-2/work/input/evidence.md");
    assert!(old.iter().all(|run| evidence.contains(run["evidence"].as_str().unwrap())));
    assert!(search.has("rounds/2/chain-1/revision-1/programmer/attempt-1/work/input/best"));
}
