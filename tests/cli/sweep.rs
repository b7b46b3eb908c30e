//! `sweep`.

use std::collections::HashMap;

use crate::sandbox::{NETS, Sandbox};

fn rows(sandbox: &Sandbox, file: &str) -> Vec<HashMap<String, String>> {
    let text = sandbox.read(file);
    csv::Reader::from_reader(text.as_bytes()).deserialize().map(Result::unwrap).collect()
}

#[test]
fn the_means_are_those_of_separate_runs() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate --nets 100 -o a.nets");
    for flags in ["", "--rectilinear"] {
        sandbox.ok(&format!(
            "sweep a.nets --out s --algo fabo-plus,fabo,flute,rsa --eps 0.2,0 {flags}"
        ));
        let means = rows(&sandbox, "s/means.csv");
        let whole: Vec<_> = means.iter().filter(|row| row["pins"] == "all").collect();
        assert_eq!(whole.len(), 10);
        let mut salt = HashMap::new();
        let reductions = rows(&sandbox, "s/reduction.csv");
        for (row, saved) in whole.iter().zip(reductions.iter().filter(|row| row["pins"] == "all")) {
            let (algo, eps) = (&row["algo"], &row["eps"]);
            let run = sandbox.json(&format!("route a.nets --algo {algo} --eps {eps} {flags}"));
            let is_near =
                |text: &str, value: f64| (text.parse::<f64>().unwrap() - value).abs() < 1e-9;
            for mean in ["alpha", "beta", "gamma"] {
                assert!(is_near(&row[mean], run[mean].as_f64().unwrap()), "{algo} {eps} {mean}");
            }
            let beta = run["beta"].as_f64().unwrap();
            let salt = *salt.entry(eps).or_insert(beta);
            assert!(is_near(&saved["reduction_percent"], 100.0 * (salt - beta) / salt));
        }
    }
}

#[test]
fn alphas_and_delay_weights_are_curves_of_separate_runs() {
    let sandbox = Sandbox::new();
    let call = "sweep small.nets --out s --algo pd --alpha 0.6,0.1 --delay-weight 4,1 --eps 0,1";
    sandbox.write("small.nets", sandbox.ok("generate --nets 30"));
    assert!(sandbox.ok(call).contains("fabo-plus L=4"));
    let means = rows(&sandbox, "s/means.csv");
    for (name, flags) in
        [("pd A=0.1", "--algo pd --alpha 0.1"), ("fabo-plus L=4", "--delay-weight 4")]
    {
        let row = means.iter().find(|row| row["algo"] == name && row["pins"] == "all").unwrap();
        let gamma = sandbox.json(&format!("route small.nets {flags}"))["gamma"].as_f64().unwrap();
        assert!((row["gamma"].parse::<f64>().unwrap() - gamma).abs() < 1e-9, "{name}");
    }
    let svg = sandbox.read("s/tradeoff.svg");
    for curve in ["salt: ", "pd by alpha: ", "fabo-plus by delay weight: "] {
        assert_eq!(svg.matches(curve).count(), 4, "two points of {curve} in each chart");
    }
}

#[test]
fn one_command_gives_every_table_and_figure() {
    let sandbox = Sandbox::new();
    // A fork: 60 units that both paths use, then 20 and 20. It has no delay parameters.
    sandbox.write("=<b>.nets", "Net 0 a 3\n0 0 0\n1 60 20\n2 60 -20\nNet 1 b 2\n0 0 0\n1 5 5\n");
    sandbox.ok("sweep =<b>.nets --out deep/s");
    let means = rows(&sandbox, "deep/s/means.csv");
    assert_eq!(means.len(), 2 * 20 * 2);
    let last = &means[79];
    assert_eq!([&last["eps"], &last["nets"], &last["gamma"]], ["73.89459400177001953125", "1", ""]);
    let trunk = rows(&sandbox, "deep/s/trunk.csv");
    assert_eq!([0, 1, 2].map(|rho| &trunk[rho]["trunk_fraction"]), ["1.0", "1.0", "0.6"]);
    assert!(sandbox.read("deep/s/pin_counts.csv").contains("'=<b>,1-2,1\n'=<b>,3-9,1\n"));

    let page = sandbox.read("deep/s/index.html");
    assert_eq!(page.matches("<svg").count(), 7);
    assert!(page.contains(&sandbox.read("deep/s/trunk.svg")) && page.contains("=&lt;b&gt;"));
    assert!(page.contains("<td>73.89</td>") && page.contains("<th>us/net</th>"));
    assert!(!["NaN", "src=", "href="].iter().any(|text| page.contains(text)));
}

#[test]
fn a_stopped_sweep_resumes_with_the_same_results() {
    let sandbox = Sandbox::new();
    let nets = sandbox.ok("generate --nets 120");
    let call = |rest: &str| format!("sweep small.nets a.nets --eps 0,0.1125 {rest}");
    sandbox.write("a.nets", format!("{nets}Net 7 cut 3\n0 0 0\n"));
    assert_eq!(sandbox.run(&call("--out s")).status, Some(2));
    assert!(!sandbox.path("s/means.csv").exists());
    sandbox.write("a.nets", &nets);

    sandbox.refused(&call("--out s --algo rsa"), "the algorithms, their options or the tolerances");
    sandbox.refused(&call("--out s --driver-resistance 1"), "the nets or their delay parameters");
    sandbox.refused(&call("--out s small.nets"), "the number of files");
    sandbox.write("small.nets", &nets);
    sandbox.refused(&call("--out s"), "the nets or their delay parameters");
    sandbox.write("small.nets", NETS);
    let saved = sandbox.read("s/checkpoint.jsonl");
    for (from, to, cause) in [
        ("\"version\":2", "\"version\":3", "another version"),
        ("\"nets\":", "\"nets\":1", "damaged"),
    ] {
        sandbox.write("s/checkpoint.jsonl", saved.replacen(from, to, 1));
        sandbox.refused(&call("--out s"), cause);
    }

    sandbox.write("s/checkpoint.jsonl", saved);
    let resumed = sandbox.run(&call("--out s --threads 3"));
    assert!(
        resumed.status == Some(0) && resumed.stderr.contains("resuming after 1"),
        "{}",
        resumed.stderr
    );
    assert!(!sandbox.path("s/checkpoint.jsonl").exists());
    let results = || {
        ["reduction.csv", "trunk.csv", "terciles.csv", "alpha-beta.svg"]
            .map(|file| sandbox.read(&format!("s/{file}")))
    };
    let before = results();
    sandbox.write("s/checkpoint.jsonl", "damaged");
    sandbox.ok(&call("--out s --threads 1 --restart"));
    assert!(before == results());
}

#[test]
fn bars_side_by_side_share_a_scale() {
    let sandbox = Sandbox::new();
    sandbox.ok("sweep small.nets --out s --algo rsa,fabo --eps 0.5");
    for file in ["s/reduction-pins.svg", "s/terciles.svg"] {
        let svg = sandbox.read(file);
        let labels = svg.split("text-anchor=\"end\" x=\"-6\"").skip(1);
        let ticks: Vec<&str> = labels.map(|rest| rest.split_once('<').unwrap().0).collect();
        let (rsa, fabo) = ticks.split_at(ticks.len() / 2);
        assert!(rsa.len() > 2 && rsa == fabo, "{ticks:?}");
    }
}
