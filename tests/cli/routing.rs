//! What must hold for the trees of every algorithm.

use std::fs::{self, File};
use std::io::Read;

use fabo::Algorithm;
use flate2::read::GzDecoder;

use crate::sandbox::{NETS, Run, Sandbox};

/// Each algorithm as arguments, with the search for proofs kept short.
fn algorithms() -> impl Iterator<Item = (Algorithm, String)> {
    let limit = |algo| if algo == Algorithm::Exact { "--work-limit 100" } else { "" };
    let all =
        Algorithm::ALL.iter().map(move |&algo| (algo, format!("--algo {algo} {}", limit(algo))));
    all.chain([(Algorithm::FaboPlus, "--effort low".into())])
}

#[test]
fn every_shape_is_routed_validly() {
    let sandbox = Sandbox::new();
    let shapes = ["uniform", "clustered", "row", "spiral", "ring"];
    let generated =
        shapes.map(|shape| sandbox.ok(&format!("generate -n 1 --pins 45 --shape {shape}")));
    let awkward = "Net 0 alone 1\n0 5 5\nNet 0 stacked 3\n0 5 5\n1 5 5\n2 5 5\n\
        Net 0 vast 3\n0 -2147483648 -2147483648\n1 2147483647 2147483647\n2 2147483647 0\n";
    sandbox.write("all.nets", [awkward, NETS, &generated.concat()].concat());
    for (algo, flags) in algorithms() {
        for eps in ["0", "0.1125"] {
            let routed = sandbox.json(&format!("route all.nets {flags} --eps {eps} -o all.trees"));
            let eps = if algo.keeps_budgets() { eps } else { "inf" };
            let checked = sandbox.json(&format!("evaluate all.nets all.trees --eps {eps}"));
            assert_eq!((&routed["nets"], &routed["ranges"]), (&16.into(), &checked["ranges"]));
            assert!(routed["route_seconds"].as_f64().unwrap() > 0.0);
        }
    }
}

#[test]
fn any_thread_count_gives_the_same_bytes() {
    let sandbox = Sandbox::new();
    sandbox.ok("generate --nets 150 -o many.nets.gz");
    for (_, flags) in algorithms() {
        let [one, three] = [1, 3].map(|threads| {
            let outputs = "-o many.trees.gz --report many.csv";
            let summary =
                sandbox.ok(&format!("route many.nets.gz {flags} {outputs} --threads {threads}"));
            let json = sandbox
                .ok(&format!("evaluate many.nets.gz many.trees.gz --json --threads {threads}"));
            (summary, json, sandbox.files())
        });
        assert!(one == three, "{flags}");
    }
}

#[test]
fn gzip_output_is_one_ordinary_stream() {
    let sandbox = Sandbox::new();
    for call in ["generate --nets 2000 -o many.nets", "route many.nets --algo rsa -o many.trees"] {
        sandbox.ok(call);
        sandbox.ok(&format!("{call}.gz"));
        let name = call.rsplit(' ').next().unwrap();
        let mut text = String::new();
        let packed = File::open(sandbox.path(&format!("{name}.gz"))).unwrap();
        GzDecoder::new(packed).read_to_string(&mut text).unwrap();
        assert!(text == sandbox.read(name));
    }
}

#[test]
fn budgets_are_honoured_and_checked() {
    let sandbox = Sandbox::new();
    let check = "evaluate small.nets small.trees --budgets budgets.csv";
    for (algo, flags) in algorithms() {
        sandbox.ok(&format!(
            "route small.nets {flags} --eps inf --budgets budgets.csv -o small.trees"
        ));
        assert_eq!(sandbox.run(check).status, Some(i32::from(!algo.keeps_budgets())), "{flags}");
    }
    sandbox.ok("route small.nets --eps inf -o small.trees");
    let Run { status, stderr, .. } = sandbox.run(check);
    assert!(status == Some(1) && stderr.contains("net 3 hook: the path to pin 6"), "{stderr}");
}

#[test]
fn rectilinear_trees_have_straight_wires_that_do_not_overlap() {
    let sandbox = Sandbox::new();
    for row in sandbox.report("route small.nets --rectilinear -o small.trees") {
        assert_eq!(row["wirelength"], row["edge_length"]);
    }
    for tree in iccad15_io::TreeReader::open(sandbox.path("small.trees")).unwrap() {
        let nodes: Vec<_> = tree.unwrap().nodes().collect();
        for &(point, parent) in &nodes[1..] {
            let above = nodes[parent.unwrap()].0;
            assert!(point.x == above.x || point.y == above.y);
        }
    }
}

#[test]
fn exact_says_what_it_proved() {
    let sandbox = Sandbox::new();
    let [thorough, hasty] = [2000, 1].map(|limit| {
        let call = format!("route small.nets --algo exact --work-limit {limit}");
        let rows = sandbox.report(&call);
        for row in &rows {
            let [bound, length] =
                ["lower_bound", "edge_length"].map(|key| row[key].parse::<i64>().unwrap());
            assert!(bound <= length && (bound == length) == (row["proved"] == "true"), "{row:?}");
        }
        let proved = rows.iter().filter(|row| row["proved"] == "true").count();
        assert_eq!(sandbox.json(&call)["proved"], proved);
        assert!(sandbox.ok(&call).ends_with(&format!("proved optimal: {proved} of 8 nets\n")));
        proved
    });
    assert!(hasty < thorough && thorough >= 6);
}

#[test]
fn names_stay_text_in_a_report() {
    let sandbox = Sandbox::new();
    let names = ["=SUM(A1)", "+1", "-1", "@x", "<b>", "a,\"b\"", "ü"];
    sandbox.write("a.nets", names.map(|name| format!("Net 0 {name} 1\n0 0 0\n")).concat());
    let rows = sandbox.report("route a.nets");
    let cells: Vec<&str> = rows.iter().map(|row| &*row["name"]).collect();
    assert_eq!(cells, ["'=SUM(A1)", "'+1", "'-1", "'@x", "<b>", "a,\"b\"", "ü"]);
}

#[test]
fn openroad_nets_come_through_standard_input() {
    let sandbox = Sandbox::new();
    sandbox.write("a.txt", "Net clk 1\r\nff/CK 30 40\r\nbuf/Z 0 0\r\n");
    let mut command = sandbox.command("route - -o - --algo flute");
    let run =
        Run::from(command.stdin(File::open(sandbox.path("a.txt")).unwrap()).output().unwrap());
    assert_eq!(run.stdout, "Tree 0 clk 2\n0 0 0 -1\n1 30 40 0\n\n");
    assert_eq!(sandbox.report("route a.txt")[0]["gamma"], "");
    let flags = "--unit-resistance 1 --unit-capacitance 1 --driver-resistance 1";
    assert_eq!(sandbox.report(&format!("route a.txt {flags}"))[0]["gamma"], "1.000000000");
}

#[test]
fn bench_compares_with_peers() {
    let sandbox = Sandbox::new();
    sandbox.write("a.nets", "Net 7 a 2\n0 0 0\n1 110 0\n");
    let table = "Lengths\nid;pins;flute;FABO@0.50;best@0.5;salt@0;cost@0.5\n\
                 3;2;1;1;1;1;2\n7;2;100;140;100;150;2,2269\n";
    fs::write(sandbox.path("peers.csv"), table).unwrap();
    let json = sandbox.json("bench a.nets --algo salt --eps 0.5 --yard 2 --peers peers.csv");
    let [own, fabo, best] = &json["runs"].as_array().unwrap()[..] else { panic!("{json}") };
    let figure = |key: &str| own[key].as_f64().unwrap();
    assert_eq!((figure("beta"), figure("peer_beta")), (1.0, 1.1));
    assert!((figure("gap_closed") - 0.75).abs() < 1e-9);
    assert!((figure("yards_per_net") * 2.0 - figure("microseconds_per_net")).abs() < 1e-9);
    assert_eq!((&fabo["algo"], &best["gap_closed"]), (&"peer fabo".into(), &1.0.into()));
    sandbox.refused("bench small.nets --peers peers.csv", "peers.csv: there is no row for net 0");
    sandbox.write("peers.csv", "id,pins,flute,fabo@0\n7,2,100,long\n");
    sandbox.refused("bench a.nets --peers peers.csv", "peers.csv:2: fabo@0");
}

#[test]
fn alpha_runs_from_short_wire_to_shortest_paths() {
    let sandbox = Sandbox::new();
    let runs = sandbox.json("bench small.nets --algo pd --alpha 1,0 --repeat 1")["runs"].clone();
    for (run, alpha) in [(&runs[0], 0), (&runs[1], 1)] {
        let routed = sandbox.json(&format!("route small.nets --algo pd --alpha {alpha}"));
        assert!(
            run["algo"] == format!("pd A={alpha}") && run["wirelength"] == routed["wirelength"]
        );
    }
    assert!(runs[1]["alpha"] == 1.0 && runs[0]["beta"].as_f64() < runs[1]["beta"].as_f64());
    assert!(sandbox.run("route small.nets --algo pd").stderr.contains("pd ignores budgets"));
}

#[test]
fn completions_know_the_algorithms() {
    for shell in ["bash", "zsh", "fish"] {
        assert!(Sandbox::new().ok(&format!("completions {shell}")).contains("fabo-plus"));
    }
}
