//! `--obstacles` and `--avoid-macros`.

use fabo::Algorithm;

use crate::sandbox::{DESIGN, Sandbox};

/// The way around is 120 below the wall, and 160 above.
fn walled() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "net,pin,x,y\nn,drv,0,0\nn,u1/A,100,0\n");
    sandbox.write("wall", "# xlo ylo xhi yhi\n40 -10 60 30\n");
    sandbox
}

#[test]
fn every_algorithm_goes_around() {
    let sandbox = walled();
    for algo in Algorithm::ALL.iter().map(|algo| algo.name()).chain(["fabo-fast"]) {
        let run = sandbox.json(&format!("route a.csv --obstacles wall --algo {algo} --eps 0 -o t"));
        assert_eq!([&run["wirelength"], &run["obstacles"]], [120, 1], "{algo}");
        sandbox.ok("evaluate a.csv t --obstacles wall --eps 0");
        assert_eq!(sandbox.run("evaluate a.csv t --eps 0").status, Some(1));
    }
}

#[test]
fn a_crossing_is_found_and_drawn() {
    let sandbox = walled();
    sandbox.ok("route a.csv -o straight");
    let run = sandbox.run("evaluate a.csv straight --obstacles wall");
    assert!(run.status == Some(1) && run.stderr.contains("passes through the obstacle"));
    let svg = sandbox.ok("plot a.csv --obstacles wall --algo salt --trees straight --eps 0");
    assert_eq!(svg.matches("class=\"obstacle\"").count(), 3, "in two panels and the legend");
    assert!(
        svg.contains("length 120, α 1.2000\n") && svg.contains("α 1.0000, crosses an obstacle")
    );
}

#[test]
fn macros_come_from_the_design_or_from_what_extract_wrote() {
    let sandbox = Sandbox::with_design();
    sandbox.ok(&format!("extract {DESIGN} -o a.nets --obstacles-out a.obstacles"));
    assert!(sandbox.read("a.obstacles").contains("35000 35000 85000 85000\n"));
    let trees = sandbox.ok(&format!("route {DESIGN} --avoid-macros -o -"));
    assert!(trees == sandbox.ok("route a.nets --obstacles a.obstacles -o -"));
    assert!(trees != sandbox.ok("route a.nets --rectilinear -o -"));
    let timed = "--lib cells.lib --delay-weight 1 --spef a.spef -o a.trees";
    sandbox.ok(&format!("route {DESIGN} --avoid-macros {timed}"));
    let spef = sandbox.ok(&format!("evaluate {DESIGN} a.trees --avoid-macros --spef -"));
    assert!(spef == sandbox.read("a.spef"));
}

#[test]
fn what_has_no_tree_is_refused_by_net_and_pin() {
    let sandbox = walled();
    sandbox.write("short.csv", "net,pin,max_length\nn,u1/A,119\n");
    sandbox.write("cage", "80 -20 120 -10\n80 10 120 20\n80 -20 90 20\n110 -20 120 20\n");
    sandbox.write("bad", "0 0 1 1\n0 0 1\n");
    for (flags, message) in [
        ("--obstacles wall --budgets short.csv", "net 0 n: the budget 119 of pin 1 is below"),
        ("--obstacles cage", "net 0 n: pin 1 is walled in by obstacles (pin 1 is u1/A)"),
        ("--obstacles cage --algo fabo-fast", "pin 1 is walled in"),
        ("--obstacles bad", "bad:2: "),
        ("--avoid-macros", "needs a DEF"),
        ("--obstacles wall --report wall", "also the input"),
    ] {
        sandbox.refused(&format!("route a.csv {flags} -o t"), message);
    }
    sandbox.refused("plot a.csv --explain --obstacles wall", "cannot be used with");
}
