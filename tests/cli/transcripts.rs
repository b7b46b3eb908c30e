//! Snapshots of whole runs. After a change on purpose: `INSTA_UPDATE=always cargo test -p fabo-cli`.

use insta::assert_snapshot;

use crate::sandbox::{NETS, Sandbox};

/// The examples of up to 7 pins, whose trees no tuning of a router should move.
fn with_smallest_nets() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("four.nets", NETS.split_once("Net 4").unwrap().0);
    sandbox
}

#[test]
fn route() {
    let sandbox = with_smallest_nets();
    sandbox.write("three.nets", "Net 0 a 3 -cap\n0 0 0 0\n1 60 40 1e-15\n2 80 -20 2.5e-15\n");
    let session = sandbox.transcript(&[
        "route three.nets -o -",
        "route three.nets --algo flute --effort high",
        "route four.nets --algo rsa",
        "route four.nets --algo salt --eps 0.05 --report -",
        "route four.nets --algo fabo --eps 0",
        "route four.nets --eps 0",
        "route four.nets --algo exact --eps 0 --report -",
    ]);
    assert_snapshot!(session);
}

#[test]
fn evaluate() {
    let sandbox = Sandbox::new();
    let names = ["sound", "cycle", "two_roots", "moved", "long", "overlap"];
    let header = |keyword, id: usize| format!("{keyword} {id} {} 3\n", names[id]);
    let nodes = [
        "0 0 0 -1\n1 100 0 0\n2 50 50 3\n3 0 50 0\n",
        "0 0 0 -1\n1 100 0 2\n2 50 50 1\n",
        "0 0 0 -1\n1 100 0 0\n2 50 50 -1\n",
        "0 0 0 -1\n1 101 0 0\n2 50 50 0\n",
        "0 0 0 -1\n1 100 0 0\n2 50 50 1\n",
        "0 0 0 -1\n1 100 0 0\n2 50 50 3\n3 50 0 0\n",
    ];
    let nets = (0..6).map(|id| header("Net", id) + "0 0 0\n1 100 0\n2 50 50\n");
    sandbox.write("a.nets", nets.collect::<String>());
    sandbox.write("a.trees", (0..6).map(|id| header("Tree", id) + nodes[id]).collect::<String>());
    let session = sandbox.transcript(&[
        "evaluate a.nets a.trees",
        "evaluate a.nets a.trees --eps 0.99 --report -",
        "evaluate a.nets a.trees --eps 1 --json",
    ]);
    assert_snapshot!(session);
}

#[test]
fn generate() {
    assert_snapshot!(
        Sandbox::new()
            .transcript(
                &["generate --nets 2 --seed 3", "generate --nets 1 --pins 4 --shape ring",]
            )
    );
}

#[test]
fn extract() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "cells.lef",
        "MACRO INV SIZE 1 BY 2 ;
           PIN A DIRECTION INPUT ; PORT LAYER M1 ; RECT 0.1 0.2 0.3 0.6 ; END END A
           PIN Y DIRECTION OUTPUT ; PORT LAYER M1 ; RECT 0.7 0.4 0.9 0.6 ; END END Y
         END INV",
    );
    sandbox.write(
        "top.def",
        "VERSION 5.8 ; DESIGN top ; UNITS DISTANCE MICRONS 2000 ;
         COMPONENTS 3 ;
           - u1 INV + PLACED ( 0 0 ) N ;
           - u2 INV + PLACED ( 8000 0 ) FS ;
           - u3 INV + PLACED ( 4000 4000 ) S ;
         END COMPONENTS
         NETS 2 ; - n ( u2 A ) ( u1 Y ) ( u3 A ) ; - loose ( u1 A ) ; END NETS
         END DESIGN",
    );
    let session = sandbox.transcript(&[
        "extract top.def --lef cells.lef",
        "extract top.def --lef cells.lef --unit-resistance 1 --unit-capacitance 2e-18 \
         --driver-resistance 3 --sink-capacitance 4e-15",
        "route top.def --lef cells.lef -o top.trees",
        "evaluate top.def top.trees --lef cells.lef --eps 0",
        "route top.def",
    ]);
    assert_snapshot!(session);
    sandbox.refused("extract top.def --lef cells.lef -o cells.lef", "also the input");
    for name in ["n\u{7f}", "n\u{2003}", "n\u{200b}"] {
        sandbox.write("odd.def", sandbox.read("top.def").replace("- n ", &format!("- {name} ")));
        sandbox.refused("route odd.def --lef cells.lef -o top.trees", "odd.def:7: the net name `n");
    }
}
