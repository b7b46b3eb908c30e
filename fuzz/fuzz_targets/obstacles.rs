//! Whatever the obstacle reader accepts can be written, and reads back the same.
#![no_main]

use iccad15_io::{read_obstacles, write_obstacles};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(rects) = read_obstacles("fuzz", bytes) {
        let mut text = Vec::new();
        write_obstacles(&mut text, &rects).unwrap();
        assert_eq!(read_obstacles("fuzz", &text[..]).unwrap(), rects);
    }
});
