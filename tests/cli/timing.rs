//! Delay weights, Liberty, slacks and SPEF.

use std::collections::HashMap;

use crate::sandbox::{DESIGN, Sandbox};

/// The shortest tree reaches `near`, 2,000 from the driver, over 4,000 of wire that `far` loads too.
const HOOK: &str = "net,pin,x,y,cap\nn,drv,0,0,0\nn,a,1500,0,1e-15\nn,far,1500,1600,9e-14\n\
    n,near,300,1700,1e-15\n";
const VALUES: &str = "--unit-resistance 1 --unit-capacitance 1e-19 --driver-resistance 10";

fn number(row: &HashMap<String, String>, column: &str) -> f64 {
    row[column].parse().unwrap()
}

fn row(sandbox: &Sandbox, call: &str, net: &str) -> HashMap<String, String> {
    sandbox.report(call).into_iter().find(|row| row["name"] == net).unwrap()
}

#[test]
fn the_worst_delay_is_as_worked_out() {
    let sandbox = Sandbox::new();
    sandbox.write("a.csv", "net,pin,x,y,cap\nn,=u/Y,0,0,0\nn,b,100,0,1e-15\nn,c,300,0,2e-15\n");
    let call = "route a.csv --unit-resistance 2 --unit-capacitance 1e-17 --driver-resistance 100";
    // 100 Ω × 6 fF, 200 Ω × (0.5 + 5) fF and 400 Ω × (1 + 2) fF.
    let row = row(&sandbox, call, "n");
    let cells = ["worst_delay_ps", "worst_sink", "driver"].map(|column| &*row[column]);
    assert_eq!(cells, ["2.900000000", "c", "'=u/Y"]);
    assert!((sandbox.json(call)["worst_delay_ps"].as_f64().unwrap() - 2.9).abs() < 1e-12);
}

#[test]
fn a_delay_weight_lowers_the_cost_and_keeps_given_budgets() {
    let sandbox = Sandbox::new();
    let cost = |flags: &str| {
        let run = sandbox.json(&format!("route small.nets {flags}"));
        (run["beta"].as_f64().unwrap() + 4.0 * run["gamma"].as_f64().unwrap(), run["eps"].clone())
    };
    let (timed, epsilon) = cost("--delay-weight 4");
    assert!(epsilon == "inf" && timed < cost("--eps inf").0 && timed < cost("--eps 0").0);
    sandbox.ok("route small.nets --delay-weight 0.01 --eps 2% --rectilinear -o a.trees");
    sandbox.ok("evaluate small.nets a.trees --eps 0.02");

    let runs = sandbox.json("bench small.nets --delay-weight 0,4 --repeat 1")["runs"].clone();
    assert_eq!([&runs[1]["algo"], &runs[1]["eps"]], ["fabo-plus L=4", "inf"]);
    let benched = runs[1]["beta"].as_f64().unwrap() + 4.0 * runs[1]["gamma"].as_f64().unwrap();
    assert!((benched - timed).abs() < 1e-9);
}

#[test]
fn weights_and_slacks_give_a_critical_sink_its_own_wire() {
    let sandbox = Sandbox::new();
    sandbox.write("hook.csv", HOOK);
    sandbox.write("weights.csv", "net,pin,weight\nn,near,100\n");
    sandbox.write("slacks.csv", "pin,slack\nnear,-50\nfar,900\na,900\nother/A,3\n");
    let nets = sandbox.ok("extract hook.csv").replace("-cap", "-cap -slack");
    let slack = |line: &str| match line.split_once(' ') {
        Some(("0" | "3", _)) => format!("{line} -50\n"),
        Some(("1" | "2", _)) => format!("{line} 900\n"),
        _ => format!("{line}\n"),
    };
    sandbox.write("own.nets", nets.lines().map(slack).collect::<String>());
    let near_is_fast = |call: &str| {
        let svg = sandbox.ok(&format!("plot {call} {VALUES} --algo fabo-plus --colour delay"));
        let facts = svg.split_once("at (300, 1700)").unwrap().1.split_once(" ps").unwrap().0;
        facts.rsplit(' ').next().unwrap().parse::<f64>().unwrap() < 50.0
    };
    assert!(!near_is_fast("hook.csv --eps inf"));
    assert!(!near_is_fast("own.nets --eps inf --slack-weight 0"));
    assert!(near_is_fast("hook.csv --eps inf --budgets weights.csv"));
    assert!(near_is_fast("hook.csv --slacks slacks.csv"));
    assert!(near_is_fast("own.nets --eps inf"));

    let length =
        |flags| number(&row(&sandbox, &format!("route {flags} {VALUES}"), "n"), "wirelength");
    let shortest = length("hook.csv --eps inf");
    assert_eq!(length("hook.csv --slacks slacks.csv --slack-weight 0"), shortest);
    for flags in ["hook.csv --slacks slacks.csv", "own.nets --eps inf"] {
        assert!(length(flags) > shortest, "{flags}");
    }
    let run = sandbox.run(&format!("route hook.csv {VALUES} --slacks slacks.csv"));
    assert!(run.stderr.contains("1 of its 4 names"), "{}", run.stderr);
    // What prices no delay needs no electrical values.
    sandbox.ok("route own.nets");
    sandbox.ok("route hook.csv -o hook.trees");
    sandbox.ok("evaluate hook.csv hook.trees --budgets weights.csv");
}

#[test]
fn liberty_gives_loads_and_drivers_and_flags_fill_its_gaps() {
    let sandbox = Sandbox::with_design();
    sandbox.write("part.lib", sandbox.read("cells.lib").replace("(RAM)", "(ROM)"));
    let run =
        sandbox.run(&format!("extract {DESIGN} --lib part.lib --sink-capacitance 7e-15 --names"));
    assert!(run.stderr.contains("RAM"), "{}", run.stderr);
    let load = |pin: &str| {
        let line = run.stdout.lines().find(|line| line.ends_with(pin)).unwrap();
        (line.split(' ').nth(3).unwrap().parse::<f64>().unwrap() * 1e16).round()
    };
    assert_eq!([load("late_reg/CK"), load("memory/CK")], [8.0, 70.0]);
    assert!(run.stdout.matches("driver_resistance").count() > 3);
}

#[test]
fn the_spef_is_the_same_by_every_way_to_it() {
    let sandbox = Sandbox::with_design();
    let design = format!("{DESIGN} --lib cells.lib");
    sandbox.ok(&format!("route {design} --algo salt -o a.trees --spef a.spef --threads 1"));
    let spef = sandbox.read("a.spef");
    assert_eq!(spef.matches("*D_NET").count(), sandbox.read("a.trees").matches("Tree ").count());
    assert!(spef.contains("*DESIGN \"example\"") && spef.contains("late_reg:CK"));
    for call in [
        format!("route {design} --algo salt --threads 3"),
        format!("route {design} --algo fabo-fast --select 0"),
        format!("evaluate {design} a.trees"),
    ] {
        assert!(sandbox.ok(&format!("{call} --spef -")) == spef, "{call}");
    }
    sandbox.ok(&format!("extract {design} --names -o a.nets"));
    let from_nets = sandbox.ok("evaluate a.nets a.trees --spef -");
    assert!(from_nets.replace("\"design\"", "\"example\"") == spef);
    assert!(sandbox.ok(&format!("evaluate {design} a.trees --spef - --spef-flat")) != spef);

    sandbox.ok(&format!("route {design} --algo flute -o b.trees"));
    let run =
        sandbox.run(&format!("evaluate {design} b.trees --eps 0 --spef a.spef --report b.csv"));
    assert!(run.status == Some(1) && run.stderr.contains("/CK)"), "{}", run.stderr);
    assert!(sandbox.read("a.spef") == spef && sandbox.read("b.csv").contains("false"));
}

#[test]
fn what_cannot_be_timed_is_refused() {
    let sandbox = Sandbox::with_design();
    sandbox.write("hook.csv", HOOK);
    sandbox.write("weights.csv", "net,weight\nn,1\n");
    sandbox.write("slacks.csv", "pin,slack\nnear,-5\n");
    sandbox.write("cut.lib", &sandbox.read("cells.lib")[..900]);
    let flags = "give --unit-resistance, --unit-capacitance and --driver-resistance";
    for (call, message) in [
        ("route hook.csv --delay-weight 1", flags),
        ("route hook.csv --budgets weights.csv", flags),
        ("route hook.csv --slacks slacks.csv", flags),
        ("plot hook.csv --colour delay", flags),
        ("bench hook.csv --delay-weight 1", flags),
        ("route small.nets --delay-weight -1", "not negative"),
        ("route small.nets --slack-weight 1", "needs --slacks"),
        ("route small.nets --lib cells.lib", "needs a DEF"),
        ("route small.nets --spef a.spef", "extract --names"),
        ("route hook.csv --spef a.spef", "give --unit-resistance and --unit-capacitance"),
        (&format!("route {DESIGN} --slacks slacks.csv"), "slacks.csv: none of its names"),
        (&format!("route {DESIGN} --lib cut.lib --spef a.spef"), "cut.lib:"),
        (&format!("route {DESIGN} --lib cells.lib --spef cells.lib"), "also the input"),
    ] {
        sandbox.refused(call, message);
    }
}
