//! Bad calls and bad files end with status 2, a place and a cause, and change nothing.

use crate::sandbox::{BUDGETS, NETS, Sandbox};

const OUTPUTS: &str = "-o old.trees --report new.csv";

fn with_old_trees() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.ok("route small.nets --algo rsa -o old.trees");
    sandbox
}

#[test]
fn bad_calls() {
    let sandbox = with_old_trees();
    for (call, message) in [
        ("route small.nets --eps -0.1", "must not be negative"),
        ("route small.nets --eps tight", "decimal number"),
        ("route small.nets --eps NaN", "decimal number"),
        ("evaluate small.nets old.trees --eps -1e-3", "must not be negative"),
        ("route small.nets --algo best", "possible values"),
        ("route small.nets --driver-resistance -1", "not negative"),
        ("route absent.nets -o old.trees", "absent.nets: cannot be read"),
        ("route . -o old.trees", ".: cannot be read"),
        ("route small.nets -o absent/new.trees", "cannot write absent/new.trees"),
        ("route small.nets -o absent/", "cannot write absent/"),
        ("route small.nets -o .", "cannot write ."),
        ("route small.nets -o new.bz2", "only compression"),
        ("route old.trees", "looks like a tree file"),
        ("evaluate - -", "only one input"),
        ("route small.nets -o - --report -", "the same file"),
        ("route small.nets -o new --report ./new", "the same file"),
        ("route small.nets -o ./small.nets", "also the input"),
        ("route small.nets --budgets budgets.csv --report budgets.csv", "also the input"),
        ("evaluate small.nets old.trees --report old.trees", "also the input"),
        ("generate --pins 1000001", "1..=1000000"),
    ] {
        sandbox.refused(call, message);
    }
}

#[test]
fn a_flag_that_would_be_ignored_is_refused_unless_the_first_release_took_it() {
    let sandbox = Sandbox::new();
    sandbox.write("weights.csv", "net,weight\nclk,1\n");
    sandbox.write("both.csv", "net,eps,weight\nclk,0,1\n");
    for (call, message) in [
        ("route --alpha 0.5", "--alpha is for --algo pd; fabo-plus would ignore it"),
        ("route --algo pd --alpha 1.5", "from 0 to 1"),
        ("route --algo pd --alpha 0,1", "one --alpha"),
        ("route --algo pd --effort high", "--effort is for --algo fabo-plus"),
        ("route --algo salt --effort low", "--effort is for --algo fabo-plus"),
        ("route --algo fabo --delay-weight 1", "--delay-weight is for"),
        (
            "route --algo fabo-fast --escalate-to fabo-plus --delay-weight 1",
            "--delay-weight is for",
        ),
        ("route --algo exact --slacks weights.csv", "--slacks is for"),
        ("route --algo salt --budgets weights.csv", "weights in --budgets are for"),
        ("plot --alpha 0.5", "--alpha is for"),
        ("plot --explain --delay-weight 1", "--delay-weight is for"),
        ("bench --algo salt --delay-weight 1", "--delay-weight is for"),
        ("sweep --out s --effort low", "--effort is for"),
    ] {
        sandbox.refused(&format!("{call} small.nets"), message);
    }
    for flags in ["--effort high", "--accuracy 5", "--work-limit 1", "--budgets both.csv"] {
        let run = sandbox.run(&format!("route small.nets --algo salt {flags}"));
        assert!(run.status == Some(0) && run.stderr.contains("salt ignores"), "{flags}");
    }
}

#[test]
fn a_fault_late_in_a_net_file() {
    let sandbox = with_old_trees();
    let start = sandbox.ok("generate --nets 500");
    let line = start.lines().count() + 2;
    for (end, cause) in [
        ("Net 0 a 1\n0 1.5 0", "the x coordinate `1.5` is fractional"),
        ("Net 0 a 1\n0 0 4294967296", "the y coordinate `4294967296` is beyond 32 bits"),
        ("Net 0 a 2\n0 0 0", "net 0 `a` on line"),
        ("\nNet 0 a 100000000000", "a net may have at most 1000000 pins"),
    ] {
        sandbox.write("bad.nets", format!("{start}{end}"));
        let call = format!("route bad.nets --algo rsa --threads 3 {OUTPUTS}");
        sandbox.refused(&call, &format!("bad.nets:{line}: {cause}"));
    }
}

#[test]
fn trees_that_are_not_for_these_nets() {
    let sandbox = with_old_trees();
    sandbox.write("renamed.nets", NETS.replace("reset_n", "reset"));
    sandbox.write("more.nets", NETS.repeat(2));
    sandbox.write("fewer.nets", NETS.split_once("Net 1").unwrap().0);
    for (nets, message) in [
        ("renamed", "old.trees:5: this tree is for another net"),
        ("more", "the file is cut short: it has no tree for net 0 `enable`"),
        ("fewer", "old.trees:5: there are more trees than nets"),
    ] {
        sandbox.refused(&format!("evaluate {nets}.nets old.trees --report new.csv"), message);
    }
}

#[test]
fn bad_budget_rows() {
    let sandbox = with_old_trees();
    for (row, cause) in [
        ("clock,,0,", "unknown net `clock`"),
        ("enable,2,0,", "net `enable`: there is no pin 2"),
        (
            "enable,1,,5999",
            "net `enable`: the budget 5999 of pin 1 is below its Manhattan distance 6000",
        ),
    ] {
        sandbox.write("bad.csv", format!("{BUDGETS}{row}"));
        for call in [
            &format!("route small.nets {OUTPUTS}"),
            "route small.nets -o -",
            "evaluate small.nets old.trees",
        ] {
            sandbox.refused(&format!("{call} --budgets bad.csv"), &format!("bad.csv:6: {cause}"));
        }
    }
}
