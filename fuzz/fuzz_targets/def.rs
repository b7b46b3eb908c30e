//! No design makes the reader panic, or yield a net without a sink.
#![no_main]

use std::sync::LazyLock;

use lefdef_io::{Design, Library};

static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    let mut library = Library::new();
    library
        .read(&include_bytes!("../../crates/lefdef-io/tests/data/tech.lef")[..], "tech")
        .unwrap();
    library
        .read(&include_bytes!("../../crates/lefdef-io/tests/data/cells.lef")[..], "cells")
        .unwrap();
    library
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for signal in Design::read(bytes, "fuzz", LIBRARY.clone()).into_iter().flatten().flatten() {
        assert!(signal.net.pins().len() >= 2);
    }
});
