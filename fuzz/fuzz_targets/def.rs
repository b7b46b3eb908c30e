//! Whatever net the DEF reader yields can be written to a net file.
#![no_main]

use std::io;
use std::sync::LazyLock;

use iccad15_io::{NetRecord, NetWriter};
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
    let mut writer = NetWriter::new(io::sink());
    for signal in Design::read(bytes, "fuzz", LIBRARY.clone()).into_iter().flatten().flatten() {
        assert!(signal.net.pins().len() >= 2);
        writer.write(&NetRecord::new(0, signal.name, signal.net)).unwrap();
    }
});
