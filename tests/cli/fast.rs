//! `route --algo fabo-fast` and `train`.

use crate::sandbox::Sandbox;

const FAST: &str = "route a.nets --algo fabo-fast";

fn with_designs() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok("generate --nets 300 --seed 1 -o a.nets");
    sandbox.ok("generate --nets 300 --seed 2 -o b.nets.gz");
    sandbox
}

fn lengths(sandbox: &Sandbox, call: &str) -> Vec<i64> {
    sandbox.report(call).iter().map(|row| row["edge_length"].parse().unwrap()).collect()
}

#[test]
fn selecting_nothing_is_salt() {
    let sandbox = Sandbox::new();
    for flags in ["--budgets budgets.csv", "--rectilinear --eps 0"] {
        let [salt, fast] = ["salt", "fabo-fast --select 0"].map(|algo| {
            let report =
                sandbox.report(&format!("route small.nets --algo {algo} {flags} -o t.trees"));
            (report, sandbox.read("t.trees"))
        });
        assert_eq!(salt, fast, "{flags}");
    }
}

#[test]
fn selecting_everything_keeps_the_shorter_tree() {
    let sandbox = with_designs();
    let salt = lengths(&sandbox, "route a.nets --algo salt");
    for slower in ["fabo", "fabo-plus"] {
        let own = lengths(&sandbox, &format!("route a.nets --algo {slower}"));
        let shorter: Vec<i64> = salt.iter().zip(own).map(|(&salt, own)| salt.min(own)).collect();
        assert_ne!(shorter, salt);
        assert_eq!(
            lengths(&sandbox, &format!("{FAST} --select 1 --escalate-to {slower}")),
            shorter
        );
    }
}

#[test]
fn a_share_gives_the_same_trees_at_any_thread_count() {
    let sandbox = with_designs();
    let [one, three] = [1, 3].map(|threads| {
        let summary = sandbox.json(&format!("{FAST} --select 0.05 -o a.trees --threads {threads}"));
        assert_eq!((&summary["selected"], &summary["nets"]), (&15.into(), &300.into()));
        sandbox.read("a.trees")
    });
    assert_eq!(one, three);
    sandbox.ok("evaluate a.nets a.trees --eps 0.1125");
}

#[test]
fn the_multiple_used_is_reported() {
    let sandbox = with_designs();
    let summary = sandbox.json(FAST);
    let number = |name: &str| summary[name].as_f64().unwrap();
    let extra = number("prediction_seconds") + number("escalation_seconds");
    assert!((number("time_multiple") - 1.0 - extra / number("salt_seconds")).abs() < 1e-9);
    assert_eq!(number("time_budget"), 1.3);
    assert!(sandbox.ok(&format!("{FAST} --time-budget 1")).contains("fabo routed 0 of 300 nets"));
}

#[test]
fn a_trained_model_is_repeatable_and_is_used() {
    let sandbox = with_designs();
    sandbox.ok("train a.nets b.nets.gz --eps 0.1125 --threads 1");
    sandbox.ok("train a.nets b.nets.gz --eps 0.1125 --threads 3 -o again.json");
    assert!(sandbox.read("fabo-model.json") == sandbox.read("again.json"));
    sandbox.ok("train b.nets.gz --eps 0 -o other.json.gz");
    let [own, other] = ["again.json", "other.json.gz"]
        .map(|model| lengths(&sandbox, &format!("{FAST} --select 0.05 --model {model}")));
    assert_ne!(own, other);

    let marked = format!("\u{feff}{}", sandbox.read("again.json"));
    sandbox.write("utf8.json", &marked);
    sandbox.write("utf16.json", Vec::from_iter(marked.encode_utf16().flat_map(u16::to_le_bytes)));
    for model in ["utf8.json", "utf16.json"] {
        assert_eq!(own, lengths(&sandbox, &format!("{FAST} --select 0.05 --model {model}")));
    }

    sandbox.write("long.json", vec![b' '; 17 << 20]);
    sandbox
        .refused(&format!("{FAST} --model long.json"), "long.json: cannot be read: it is over 16");
    sandbox.write("cut.json", &sandbox.read("again.json")[..5000]);
    sandbox.refused(&format!("{FAST} --model cut.json -o t"), "cut.json: the model is damaged");
    sandbox.refused(&format!("{FAST} --model a.nets"), "a.nets: this is not a FABO-FAST model");
    sandbox.refused(&format!("{FAST} --model again.json -o again.json"), "is also the input");
}

#[test]
fn cross_validation_counts_every_gain_once() {
    let sandbox = with_designs();
    let call = "train a.nets b.nets.gz --cross-validate --eps 0.1125 --time-budget 1,1e9";
    let rows = sandbox.report(call);
    let sum = |budget: f64, column: &str| -> usize {
        let own = rows.iter().filter(|row| row["design"] == "a");
        let own = own.filter(|row| row["time_budget"].parse() == Ok(budget));
        own.map(|row| row[column].parse::<usize>().unwrap()).sum()
    };
    let improved =
        sandbox.json(&format!("{FAST} --select 1"))["improved"].as_u64().unwrap() as usize;
    assert!(improved > 20);
    assert_eq!(
        [sum(1.0, "nets"), sum(1.0, "recovered"), sum(1e9, "recovered")],
        [improved, 0, improved]
    );
    assert!(sandbox.read("recovery.svg").contains("ε = 0.1125"));
    assert!(!sandbox.path("fabo-model.json").exists());
}

#[test]
fn bad_calls_are_refused() {
    let sandbox = with_designs();
    sandbox.write("pair.nets", "Net 0 a 2\n0 0 0\n1 5 5\n");
    for (call, message) in [
        (format!("{FAST} --time-budget 0.5"), "at least 1"),
        (format!("{FAST} --select -0.1"), "from 0 to 1"),
        (format!("{FAST} --select 0.1 --time-budget 2"), "cannot be used with"),
        ("train a.nets --cross-validate".into(), "two designs"),
        ("train a.nets --report r.csv".into(), "--cross-validate"),
        ("train a.nets missing.nets".into(), "missing.nets"),
        ("train pair.nets".into(), "nothing to learn"),
    ] {
        sandbox.refused(&call, message);
    }
    assert!(sandbox.run("route pair.nets --select 1").stderr.contains("--select is for fabo-fast"));
}
