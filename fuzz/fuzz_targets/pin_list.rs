//! No table makes the reader panic, or gives a net names or loads for only some of its pins.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for scale in [None, Some(1e9)] {
        for record in iccad15_io::read_pin_list("fuzz", bytes, scale).into_iter().flatten() {
            let counts = [0, record.net.pins().len()];
            assert!(counts.contains(&record.pin_names.len()));
            assert!(counts.contains(&record.capacitances.len()));
        }
    }
});
