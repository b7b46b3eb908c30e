//! No library makes the readers panic, even when a design uses it.
#![no_main]

use lefdef_io::{Design, Library};

const DEF: &[u8] = include_bytes!("../../crates/lefdef-io/tests/data/top.def");
const TECH: &[u8] = include_bytes!("../../crates/lefdef-io/tests/data/tech.lef");

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut library = Library::new();
    if library.read(bytes, "fuzz").is_ok() && library.read(TECH, "tech").is_ok() {
        Design::read(DEF, "top", library).into_iter().flatten().for_each(drop);
    }
});
