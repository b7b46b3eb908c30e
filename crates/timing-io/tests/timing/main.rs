//! Liberty, SPEF and slacks, on designs that are written out here.

mod liberty;
mod spef;
mod weights;

use std::collections::BTreeSet;

use iccad15_io::NetRecord;
use lefdef_io::{Design, Library, SignalNet};

/// The nets of a DEF, with typical values. Each of `nets` is its pins, the driver first: a port's
/// name, or `CELL.instance/pin`. The cells stand in a row.
fn design(nets: &[&str]) -> Vec<(SignalNet, NetRecord)> {
    let (mut macros, mut components) = (BTreeSet::new(), BTreeSet::new());
    let (mut ports, mut connections) = (String::new(), String::new());
    for (net, pins) in nets.iter().enumerate() {
        connections += &format!("- n{net}");
        for (number, pin) in pins.split(' ').enumerate() {
            let direction = |is_output| if is_output { "OUTPUT" } else { "INPUT" };
            if let Some((instance, name)) = pin.split_once('/') {
                let cell = instance.split_once('.').unwrap().0;
                macros.insert((cell, name, direction(number == 0)));
                components.insert((instance, cell));
                connections += &format!(" ( {instance} {name} )");
            } else {
                let direction = direction(number > 0);
                ports +=
                    &format!("- {pin} + NET n{net} + DIRECTION {direction} + PLACED ( 0 0 ) N ;\n");
                connections += &format!(" ( PIN {pin} )");
            }
        }
        connections += " ;\n";
    }
    let mut lef = String::new();
    for pins in Vec::from_iter(macros).chunk_by(|a, b| a.0 == b.0) {
        lef += &format!("MACRO {} SIZE 1 BY 1 ;\n", pins[0].0);
        for (_, name, direction) in pins {
            lef += &format!(
                "PIN {name} DIRECTION {direction} ; PORT LAYER M1 ; RECT 0 0 1 1 ; END END {name}\n"
            );
        }
        lef += &format!("END {}\n", pins[0].0);
    }
    let place =
        |(x, (instance, cell))| format!("- {instance} {cell} + PLACED ( {} 0 ) N ;\n", 2000 * x);
    let def = format!(
        "DESIGN top ; UNITS DISTANCE MICRONS 1000 ;\nCOMPONENTS {} ;\n{}END COMPONENTS\n\
         PINS {} ;\n{ports}END PINS\nNETS {} ;\n{connections}END NETS\nEND DESIGN\n",
        components.len(),
        components.iter().copied().enumerate().map(place).collect::<String>(),
        ports.lines().count(),
        nets.len(),
    );
    let mut library = Library::new();
    library.read(lef.as_bytes(), "cells.lef").unwrap();
    let mut design = Design::read(def.as_bytes(), "top.def", library).unwrap();
    let signals: Vec<SignalNet> = design.by_ref().map(Result::unwrap).collect();
    signals.into_iter().map(|signal| (signal.clone(), design.record(&signal).unwrap())).collect()
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64]) {
    let is_close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-6 * b.abs();
    let all_are = found.len() == expected.len() && found.iter().zip(expected).all(is_close);
    assert!(all_are, "{found:?} is not {expected:?}");
}
