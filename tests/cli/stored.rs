//! What version 0.1.0 wrote still opens whole. The files in `tests/stored` are never written again.

use std::fs;
use std::path::Path;

use serde_json::Value;

use crate::sandbox::Sandbox;

/// The calls that made the reports and summaries. Their trees are SALT's, in `design.trees`.
const ROUTE: &str = "route design.nets --algo salt --budgets budgets.csv";
const EVALUATE: &str = "evaluate design.nets design.trees --eps 0";
const EXACT: &str = "route design.nets --algo exact --work-limit 50";
const BENCH: &str = "bench design.nets --algo salt --repeat 1 --yard 4";
/// It stopped after 11 of the 12 nets.
const SWEEP: &str = "sweep design.nets --out . --algo flute,fabo-plus --eps 0,0.1125 \
    --effort high --accuracy 5 --work-limit 7 --rectilinear";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/stored"), "");
    sandbox
}

/// Whether `new` has all that `old` has, with values of the same kinds.
fn has_members(new: &Value, old: &Value) -> bool {
    match old {
        Value::Object(old) => old.iter().all(|(key, old)| has_members(&new[key], old)),
        Value::Array(old) => old.iter().enumerate().all(|(k, old)| has_members(&new[k], old)),
        Value::Number(_) => new.is_number(),
        _ => new == old,
    }
}

#[test]
fn nets_trees_and_budgets_read_as_they_did() {
    let sandbox = sandbox();
    assert_eq!(sandbox.ok("extract design.nets"), sandbox.read("design.nets"));
    assert_eq!(sandbox.ok("generate --nets 12 --seed 11"), sandbox.read("design.nets"));
    let old: Value = serde_json::from_str(&sandbox.read("route.json")).unwrap();
    let new = sandbox.json("evaluate design.nets design.trees --eps 0.1125 --budgets budgets.csv");
    assert_eq!([&new["wirelength"], &new["alpha"]], [&old["wirelength"], &old["alpha"]]);
    // The budgets file alone holds net 1 to its shortest paths.
    sandbox.ok("route design.nets --eps inf -o loose.trees");
    let loose = sandbox.run("evaluate design.nets loose.trees --budgets budgets.csv");
    assert!(loose.stderr.contains("net 1 n1"), "{}", loose.stderr);
}

#[test]
fn reports_only_gain_columns_at_the_end() {
    let sandbox = sandbox();
    // Routers may find other trees, so only `evaluate` must repeat its rows.
    for (call, file, lines) in
        [(ROUTE, "route.csv", 1), (EXACT, "exact.csv", 1), (EVALUATE, "evaluate.csv", 13)]
    {
        let (old, new) = (sandbox.read(file), sandbox.run(&format!("{call} --report -")).stdout);
        assert_eq!(old.lines().count(), new.lines().count());
        for (old, new) in old.lines().zip(new.lines()).take(lines) {
            let [old, new] = [old, new].map(|row| row.split(',').collect::<Vec<_>>());
            // Beyond 9 pins FLUTE is a router too, and its length enters β and γ.
            let is_large = old[2].parse().is_ok_and(|pins: u32| pins > 9);
            let mut fixed =
                (0..old.len()).filter(|column| !(is_large && [6, 8, 9].contains(column)));
            assert!(fixed.all(|column| old[column] == new[column]), "{old:?}\n{new:?}");
        }
    }
}

#[test]
fn summaries_only_gain_members() {
    let sandbox = sandbox();
    for (call, file) in [(ROUTE, "route.json"), (EVALUATE, "evaluate.json"), (BENCH, "bench.json")]
    {
        let texts = [sandbox.run(&format!("{call} --json")).stdout, sandbox.read(file)];
        let [new, old] = texts.map(|text| serde_json::from_str::<Value>(&text).unwrap());
        assert!(has_members(&new, &old) && new["version"] == old["version"], "{new}");
    }
}

#[test]
fn the_tables_of_a_sweep_keep_their_columns_and_rows() {
    let sandbox = sandbox();
    sandbox.ok("sweep design.nets --eps 0.1125 --out new");
    for table in ["means", "reduction", "trunk", "terciles", "pin_counts"] {
        let [old, new] =
            ["sweep", "new"].map(|folder| sandbox.read(&format!("{folder}/{table}.csv")));
        assert!(new.starts_with(old.lines().next().unwrap()), "{table}");
        let keys = |text: &str| -> Vec<String> {
            text.lines().map(|row| row.split(',').take(3).collect()).collect()
        };
        assert_eq!(keys(&old), keys(&new));
    }
}

#[test]
fn a_model_opens_whole() {
    let sandbox = sandbox();
    let stored = sandbox.read("model.json");
    assert!(fabo_fast::Model::from_json(stored.as_bytes()).unwrap().to_json() == stored);
    let run = sandbox.json("route design.nets --algo fabo-fast --model model.json --select 0.25");
    assert_eq!(run["selected"], 3);
}

#[test]
fn an_interrupted_sweep_resumes() {
    let sandbox = sandbox();
    for (from, to) in
        [("high", "normal"), ("5 --w", "6 --w"), (" --rectilinear", ""), ("flute,", "")]
    {
        sandbox.refused(&SWEEP.replace(from, to), "--algo salt,flute,fabo-plus --eps 0,0.1125 --e");
    }
    let saved = sandbox.read("checkpoint.jsonl");
    let totals: Value = serde_json::from_str(saved.lines().nth(1).unwrap()).unwrap();
    let run = sandbox.run(SWEEP);
    assert!(run.status == Some(0) && run.stderr.ends_with("resuming after 11 nets\n"));
    assert!(!fs::exists(sandbox.path("checkpoint.jsonl")).unwrap());
    // The last net is small, so the two of 10 to 19 pins are known from the checkpoint alone.
    let beta = totals["cells"][0]["ranges"][1]["beta"].as_f64().unwrap() / 2.0;
    let means = sandbox.read("means.csv");
    assert!(
        means.contains(&format!("salt,0,10-19,2,1.0,{beta},")) && means.contains("salt,0,all,12,")
    );
}
