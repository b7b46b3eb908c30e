//! No library makes the reader panic, or gives the example design values that a net refuses.
#![no_main]

use std::sync::LazyLock;

use iccad15_io::NetRecord;
use lefdef_io::{Design, Library, SignalNet};
use timing_io::{Liberty, Missing, Netlist, Slacks, TimeUnit};

static NETS: LazyLock<Vec<(SignalNet, NetRecord)>> = LazyLock::new(|| {
    let mut cells = Library::new();
    cells.read(&include_bytes!("../../examples/design/cells.lef")[..], "lef").unwrap();
    let def = &include_bytes!("../../examples/design/placed.def")[..];
    let mut design = Design::read(def, "def", cells).unwrap();
    let signals: Vec<_> = design.by_ref().map(Result::unwrap).collect();
    signals.iter().map(|signal| (signal.clone(), design.record(signal).unwrap())).collect()
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut liberty = Liberty::new();
    if let Err(error) = liberty.read("fuzz", bytes) {
        return assert!(!error.cause().contains(char::is_control));
    }
    let (mut nets, mut netlist) = (NETS.clone(), Netlist::new());
    for (signal, record) in &mut nets {
        liberty.annotate(signal, record, &mut Missing::default());
        record.electrify().unwrap();
        netlist.add_cells(record, signal, &liberty);
    }
    let slacks = Slacks::read("slacks", &include_bytes!("../seeds/slacks/plain")[..], TimeUnit::Ps);
    let weights = netlist.weigh(&[slacks.unwrap()], 1.0).unwrap();
    for (index, (_, record)) in nets.iter_mut().enumerate() {
        weights.apply(index, &mut record.net).unwrap();
    }
});
