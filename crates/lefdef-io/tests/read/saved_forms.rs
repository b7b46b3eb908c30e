use std::io::{self, Read, Write};

use lefdef_io::{Design, ErrorKind, Library};

use crate::{CELLS, TECH, TOP, collect, def, read, sample};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

fn lower_keywords(text: &str) -> String {
    let keywords = "END MACRO PIN PINS PORT RECT LAYER VIA PLACED FIXED NETS COMPONENTS USE POWER \
                    DIRECTION OUTPUT INPUT W N UNITS MICRONS DESIGN PROPERTYDEFINITIONS SIZE BY";
    let lower = |word: &str| match keywords.split(' ').any(|keyword| keyword == word.trim()) {
        true => word.to_lowercase(),
        false => word.to_owned(),
    };
    text.split_inclusive([' ', '\n']).map(lower).collect()
}

#[test]
fn every_saved_form_reads_alike() {
    type Save = fn(&str) -> Vec<u8>;
    let forms: &[(&str, Save)] = &[
        ("CRLF", |text| text.replace('\n', "\r\n").into()),
        ("CR", |text| text.replace('\n', "\r").into()),
        ("tabs", |text| text.replace(' ', "\t").into()),
        ("no-break spaces", |text| text.replace(' ', "\u{a0}").into()),
        ("blank lines", |text| text.replace('\n', " \n\n").into()),
        ("no final newline", |text| text.trim_end().into()),
        ("tight", |text| text.replace(" ;", ";").replace("( ", "(").replace(" )", ")").into()),
        ("tight signs", |text| text.replace("+ ", "+").replace("- ", "-").into()),
        ("lower case", |text| lower_keywords(text).into()),
        ("number spellings", |text| {
            text.replace(" 10000 ", " 1e4 ").replace(" 1000 ", " +1000.00 ").into()
        }),
        ("byte-order mark", |text| format!("\u{feff}{text}").into()),
        ("Latin-1 comment", |text| [b"# \xb5m\n", text.as_bytes()].concat()),
        ("long comment", |text| format!("#{}\n{text}", "x".repeat(3 << 20)).into()),
        ("UTF-16LE", |text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes)),
        ("UTF-16BE", |text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes)),
        ("unmarked UTF-16LE", |text| utf16(text, u16::to_le_bytes)),
        ("unmarked UTF-16BE, gzip", |text| gzip(&utf16(text, u16::to_be_bytes))),
        ("gzip in parts", |text| text.as_bytes().chunks(999).flat_map(gzip).collect()),
        ("bzip2 in parts", |text| text.as_bytes().chunks(999).flat_map(bzip2).collect()),
    ];
    for (name, save) in forms {
        let outcome = read(&[save(TECH), save(CELLS)], save(TOP));
        assert_eq!(outcome.map_err(|error| error.to_string()), Ok(sample()), "{name}");
    }
}

#[test]
fn a_stream_may_come_a_byte_at_a_time() {
    struct Drip<'a>(&'a [u8]);
    impl Read for Drip<'_> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.by_ref().take(1).read(buffer)
        }
    }
    let mut library = Library::new();
    library.read(Drip(TECH.as_bytes()), "tech").unwrap();
    library.read(Drip(&gzip(CELLS.as_bytes())), "cells").unwrap();
    let design = Design::read(Drip(TOP.as_bytes()), "top", library).unwrap();
    assert_eq!(design.dbu_per_micron(), 1000);
    assert_eq!(collect(design).unwrap(), sample());
}

#[test]
fn names_keep_their_characters() {
    let names = ["a(0)", "a#b", "a\\;b", "=SUM(A1)", "<b>", "a\"b", "µ"];
    let nets = names.map(|name| format!("- {name} ( u(1) Y ) (u(1) A);")).concat();
    let design = def("- u(1) BUF + PLACED ( 0 0 ) N ;", &nets);
    let latin1: Vec<u8> = design.chars().map(|c| c as u8).collect();
    for saved in [design.into_bytes(), latin1] {
        let found: Vec<_> =
            read(&[CELLS], saved).unwrap().nets.into_iter().map(|net| net.0).collect();
        assert_eq!(found, names);
    }
}

#[test]
fn damaged_archives_are_refused() {
    for pack in [gzip, bzip2] {
        let mut packed = pack(TOP.as_bytes());
        let last = packed.len() - 2;
        let cut = read(&[TECH, CELLS], &packed[..last]).unwrap_err();
        assert!(matches!(cut.kind(), ErrorKind::CutShort(_)), "{cut}");
        packed[last] ^= 1;
        let damaged = read(&[TECH, CELLS], packed).unwrap_err();
        assert!(matches!(damaged.kind(), ErrorKind::Io(_)), "{damaged}");
    }
}

#[test]
fn lines_are_counted_alike_with_any_ending() {
    let line = TOP.lines().position(|line| line.starts_with("- fight")).unwrap() as u64 + 1;
    for ending in ["\n", "\r\n", "\r"] {
        let error =
            read(&[TECH, CELLS], TOP.replace("fight ( u1", "fight ( u9").replace('\n', ending))
                .unwrap_err();
        assert_eq!((error.file(), error.line()), ("def", Some(line)));
    }
}
