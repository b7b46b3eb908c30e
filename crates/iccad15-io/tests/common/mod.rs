//! Ways in which editors and tools save one text.

use std::fmt::Debug;
use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::write::GzEncoder;
use iccad15_io::ReadError;

pub fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf_16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    };
    let utf_32 =
        |bytes: fn(u32) -> [u8; 4]| marked.chars().map(u32::from).flat_map(bytes).collect();
    vec![
        ("as it is", text.into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end_matches('\n').into()),
        ("extra blank lines", format!("\n{}", text.replace('\n', "\n \n")).into()),
        ("indented", text.replace('\n', " \n  ").trim_end_matches(' ').into()),
        ("DOS", format!("{}\x1a", text.trim_end_matches('\n')).into()),
        ("byte-order mark", marked.clone().into()),
        ("Latin-1", text.chars().map(|character| u8::try_from(character).unwrap()).collect()),
        ("UTF-16LE", utf_16(&marked, u16::to_le_bytes)),
        ("UTF-16BE", utf_16(&marked, u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf_16(text, u16::to_le_bytes)),
        ("UTF-16BE without a mark", utf_16(text, u16::to_be_bytes)),
        ("UTF-32LE", utf_32(u32::to_le_bytes)),
        ("UTF-32BE", utf_32(u32::to_be_bytes)),
        ("gzip", gzip(text.as_bytes())),
        ("UTF-16 in gzip", gzip(&utf_16(&marked, u16::to_le_bytes))),
    ]
}

/// Gives one byte at a time, as a slow pipe may.
pub struct Trickle<'a>(pub &'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        (&mut self.0).take(1).read(buffer)
    }
}

#[track_caller]
pub fn assert_refused(result: Result<impl Debug, ReadError>, line: u64, cause: &str) {
    let message = result.expect_err(cause).to_string();
    let place = format!("file:{line}: ");
    assert!(message.starts_with(&place) && message.contains(cause), "{message} for {place}{cause}");
}
