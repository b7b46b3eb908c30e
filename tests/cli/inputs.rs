//! Pin lists, and LEF files as a shell hands them over.

use std::fs::File;

use crate::sandbox::{DESIGN, Run, Sandbox};

#[test]
fn every_command_takes_a_pin_list() {
    let sandbox = Sandbox::new();
    let mut table = String::from("Y;X;Net\n");
    for record in iccad15_io::NetReader::open(sandbox.path("small.nets")).unwrap() {
        let record = record.unwrap();
        for pin in record.net.pins() {
            let [x, y] = [pin.x, pin.y].map(|dbu| format!("{:.4}", f64::from(dbu) / 2000.0));
            table += &format!("{y};{x};{}\n", record.name).replace('.', ",");
        }
    }
    sandbox.write("pins.CSV", table);
    let total = |call: &str| sandbox.json(call)["wirelength"].clone();
    let expected = total("route small.nets --eps 0.1");
    assert_eq!(total("route pins.CSV --scale 2000 --eps 10% -o a.trees"), expected);
    assert_eq!(total("evaluate pins.CSV a.trees --scale 2000 --eps 10%"), expected);
    for call in ["extract", "plot", "bench --repeat 1", "sweep --eps 5%,10% -o s", "train --eps 0"]
    {
        sandbox.ok(&format!("{call} pins.CSV --scale 2000"));
        sandbox.refused(&format!("{call} pins.CSV"), "--scale");
    }
    let mut piped = sandbox.command("route - --scale 2000 --eps 0.1 -o -");
    let piped = piped.stdin(File::open(sandbox.path("pins.CSV")).unwrap()).output().unwrap();
    assert!(Run::from(piped).stdout == sandbox.read("a.trees"));
    sandbox.refused("route small.nets --scale 2", "--scale is for a pin list");
    sandbox.refused("route pins.CSV --scale 0", "above 0");
}

#[test]
fn one_flag_takes_all_files_of_its_kind_wherever_the_design_stands() {
    let sandbox = Sandbox::with_design();
    sandbox.write("tech.TLEF", "VERSION 5.8 ;\nEND LIBRARY\n");
    sandbox.write("none.lib", "library (none) { capacitive_load_unit (1, ff); }\n");
    let expected = sandbox.ok(&format!("extract {DESIGN} --lib cells.lib"));
    for words in [
        "placed.def --lef tech.TLEF cells.lef --lib none.lib cells.lib",
        "--lib cells.lib none.lib --lef=cells.lef tech.TLEF placed.def",
        "--lef cells.lef placed.def --lib cells.lib",
    ] {
        assert!(sandbox.ok(&format!("extract {words}")) == expected, "{words}");
    }
    sandbox.refused(&format!("extract {DESIGN} tech.txt"), "each file needs its own --lef");
}
