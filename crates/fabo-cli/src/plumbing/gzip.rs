//! Gzip whose pieces are packed apart, on any thread, and still join to one ordinary stream.

use std::io::{self, Write};

use flate2::write::DeflateEncoder;
use flate2::{Compression, Crc};

/// Deflate, with no name, time or system: the same bytes wherever it runs.
pub const HEADER: [u8; 10] = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];

/// Higher levels cost more than routing does, and gain little on columns of digits.
const LEVEL: Compression = Compression::new(2);

/// A part of an output, ready to be written.
#[derive(Default)]
pub struct Block {
    pub bytes: Vec<u8>,
    /// Of the text before packing.
    pub checksum: Crc,
}

/// Turns text into the [`Block`]s of one output.
pub struct Packer {
    gzip: bool,
}

impl Packer {
    pub fn new(gzip: bool) -> Self {
        Self { gzip }
    }

    pub fn pack(&self, text: Vec<u8>) -> io::Result<Block> {
        let mut checksum = Crc::new();
        if !self.gzip || text.is_empty() {
            return Ok(Block { bytes: text, checksum });
        }
        checksum.update(&text);
        let mut encoder = DeflateEncoder::new(Vec::new(), LEVEL);
        encoder.write_all(&text)?;
        // Flushing ends on a whole byte without ending the stream.
        encoder.flush()?;
        Ok(Block { bytes: std::mem::take(encoder.get_mut()), checksum })
    }
}

/// An empty last block, then the checksum and the length of all the text.
pub fn trailer(checksum: &Crc) -> Vec<u8> {
    [&[3, 0], &checksum.sum().to_le_bytes()[..], &checksum.amount().to_le_bytes()].concat()
}
