//! Any tolerance that parses gives budgets that can be met.
#![no_main]

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(epsilon) = text.parse::<rsmt_geom::Epsilon>() {
        for distance in [0, 1, 1 << 33] {
            assert!(epsilon.budget(distance) >= distance);
        }
    }
});
