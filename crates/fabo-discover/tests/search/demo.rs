use serde_json::Value;

use crate::harness::{Search, files};

#[test]
fn the_demonstration_earns_each_label_through_a_hang_rubbish_and_a_kill() {
    let search = Search::empty();
    let said = search.expect(&["demo"], 0, "Rounds complete: 2. Best gain");
    let expected = [
        ("implementation-failure", "rejected revision 3: The spec asks for `fabo`"),
        ("construction-failure", "over its budget"),
        ("verified-negative", "a gain of 0.000%"),
        ("verified-improvement", "Stage full"),
        ("verified-negative", "a gain of -"),
        ("verified-improvement", "Stage full"),
    ];
    let runs = search.runs();
    assert_eq!(search.labels(), expected.map(|(label, _)| label));
    for (run, (_, words)) in runs.iter().zip(expected) {
        assert!(run["evidence"].as_str().unwrap().contains(words), "{run}");
        let path = |key: &str| run["artifacts"][key].as_str();
        for key in ["spec", "code", "build_log", "report"] {
            assert!(search.has(path(key).unwrap()), "{key}: {run}");
        }
        // A stub is never run, and a candidate stops at the first stage that it fails.
        let trees = run["artifacts"]["trees"].as_array().unwrap();
        let evidence = run["evidence"].as_str().unwrap();
        let stages = [("Stage targeted", 1), ("Stage broad", 2), ("Stage full", 4)];
        let count =
            stages.iter().find(|stage| evidence.starts_with(stage.0)).map_or(0, |stage| stage.1);
        assert_eq!(trees.len(), count, "{run}");
        assert!(trees.iter().all(|path| search.has(path.as_str().unwrap())));
        assert_eq!(path("metrics").is_some_and(|path| search.has(path)), count > 0);
    }

    // The gain is the evaluator's, not the 100% that the candidate claims.
    let metrics = search.read(runs[3]["artifacts"]["metrics"].as_str().unwrap());
    let metrics: Value = serde_json::from_str(&metrics).unwrap();
    let total =
        |key| (2..4).map(|i| metrics["measurements"][i][key].as_f64().unwrap()).sum::<f64>();
    let gain = 100.0 * (1.0 - total("wirelength") / total("baseline_wirelength"));
    assert!(gain > 0.1 && gain < 10.0, "{gain}");
    assert!((gain - runs[3]["gain_percent"].as_f64().unwrap()).abs() < 1e-9);

    // Round 2 retries the idea that was never tested, and drops the two that were refuted.
    assert_eq!(runs[3]["title"], runs[0]["title"]);
    assert!(runs[4..].iter().all(|new| runs[..3].iter().all(|old| new["title"] != old["title"])));
    let input = |n| format!("rounds/2/hypothesis-{n}/attempt-1/work/input");
    let evidence = search.read(&format!("{}/evidence.md", input(1)));
    assert!(runs[..3].iter().all(|run| evidence.contains(run["evidence"].as_str().unwrap())));
    for n in 1..=8 {
        assert_eq!(search.read(&format!("{}/evidence.md", input(n))), evidence);
        assert_eq!(files(&search.root.join(input(n))).len(), 3, "problem, evidence and note");
    }

    for words in [
        "rounds/1/hypothesis-7/attempt-1: failed: hypothesis.md is not UTF-8 text",
        "rounds/1/hypothesis-7/attempt-2: done",
        "rounds/1/hypothesis-8/attempt-1: failed: it ran over its time limit of 1 s",
        "chain-1: revision-1/programmer: attempt 1 interrupted",
        "rounds/2/chain-1/revision-1/programmer/attempt-2: done",
        "rounds/2/chain-1/revision-2/verifier/attempt-1: done",
    ] {
        assert_eq!(said.matches(words).count(), 1, "{words}:\n{said}");
    }
    assert!(!search.has("rounds/2/critic/attempt-2"));
    search.expect(&["demo"], 2, "nothing was written");
}
