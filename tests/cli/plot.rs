//! `plot`.

use crate::sandbox::Sandbox;

const NETS: &str = "Net 5 <b>&c 3\n0 0 0\n1 10 0\n2 0 10\n\
    Net 6 5 2\n0 0 0\n1 7 0\nNet 6 5 2\n0 0 0\n1 9 0\n";
const CHAIN: &str = "Tree 5 <b>&c 3\n0 0 0 -1\n1 10 0 0\n2 0 10 1\n";

fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("n.nets", NETS);
    sandbox.write("chain.trees", CHAIN);
    sandbox
}

#[test]
fn trees_come_from_algorithms_and_from_files() {
    let sandbox = sandbox();
    let panels = |svg: &str| svg.matches("class=\"panel\"").count();
    assert_eq!(panels(&sandbox.ok("plot n.nets")), 4);
    sandbox.ok("plot n.nets --algo salt --trees chain.trees -o n.svg");
    let svg = sandbox.read("n.svg");
    assert_eq!(panels(&svg), 2);
    for text in
        ["&lt;b&gt;&amp;c (net 5", "length 20, α 1.0000", "length 30, α 3.0000, 1 over budget"]
    {
        assert!(svg.contains(text), "{text}");
    }
    assert!(!sandbox.ok("plot n.nets --trees chain.trees --eps 2").contains("1 over budget"));
    assert!(sandbox.ok("plot n.nets --explain").contains("0 of 2 sinks need a breakpoint"));
}

#[test]
fn a_net_is_chosen_by_name_then_by_id_or_by_place() {
    let sandbox = sandbox();
    sandbox.ok("route n.nets -o n.trees");
    for (choice, length) in [("--net 5", 7), ("--net 6", 7), ("--index 2", 9), ("--net <b>&c", 20)]
    {
        let svg = sandbox.ok(&format!("plot n.nets --trees n.trees {choice}"));
        assert!(svg.contains(&format!("length {length},")), "{choice}");
    }
    assert!(sandbox.run("plot n.nets --net 5").stderr.contains("the first of 2 nets"));
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let sandbox = sandbox();
    sandbox.refused("plot n.nets --net clk -o n.svg", "no net has the name or id \"clk\"");
    sandbox.refused("plot n.nets --index 3", "must be below 3");
    sandbox.refused("plot n.nets --net 6 --trees chain.trees", "no tree for net 6");
    sandbox.refused("plot n.nets --trees chain.trees -o chain.trees", "is also the input");
    sandbox.write("cycle.trees", CHAIN.replace("1 10 0 0", "1 10 0 2"));
    let run = sandbox.run("plot n.nets --trees cycle.trees");
    assert!(run.status == Some(1) && run.stderr.contains("cycle.trees:1: net 5"), "{}", run.stderr);
}
