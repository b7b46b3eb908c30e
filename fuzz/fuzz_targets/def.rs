//! No design makes the reader panic, or yield a net without a sink or a flat obstacle.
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
    let Ok(mut design) = Design::read(bytes, "fuzz", LIBRARY.clone()) else { return };
    assert!(design.obstacles().iter().flatten().all(|rect| rect.width() > 0 && rect.height() > 0));
    while let Some(Ok(signal)) = design.next() {
        let pins = signal.net.pins().len();
        assert!(pins >= 2 && design.record(&signal).iter().all(|r| r.pin_names.len() == pins));
    }
});
