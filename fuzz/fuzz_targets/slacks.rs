//! No table of slacks makes the reader panic, or gives weights that a net refuses.
#![no_main]

use iccad15_io::NetRecord;
use rsmt_geom::Net;
use timing_io::{Netlist, Slacks, TimeUnit};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let rounds = match Slacks::read("fuzz", bytes, TimeUnit::Ps) {
        Ok(slacks) => [slacks],
        Err(error) => return assert!(!error.cause().contains(char::is_control)),
    };
    let mut netlist = Netlist::new();
    let records = [["en", "gate5/A", "gate5/B"], ["gate5/Y", "late_reg/D", "word"]].map(|names| {
        let net = Net::new([(0, 0), (900, 100), (100, 800)]).unwrap();
        let mut record = NetRecord::new(0, "n", net).with_typical_values(1000);
        record.pin_names = names.into_iter().collect();
        record.electrify().unwrap();
        netlist.add(&record);
        record
    });
    if let Ok(weights) = netlist.weigh(&rounds, 1.0) {
        for (index, mut record) in records.into_iter().enumerate() {
            weights.apply(index, &mut record.net).unwrap();
        }
    }
});
