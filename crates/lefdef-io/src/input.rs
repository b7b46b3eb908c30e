//! Undoes compression and UTF-16. Both are known by the content, not by the file's name.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::error::{Error, ErrorKind, Result};

pub(crate) type Input<'a> = Box<dyn Read + Send + 'a>;

/// The file, and its name for messages.
pub(crate) fn open(path: &Path) -> Result<(File, String)> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| Error::new(&name, None, ErrorKind::Io(error)))?;
    Ok((file, name))
}

pub(crate) fn decode(input: Input<'_>) -> io::Result<Input<'_>> {
    let (start, input) = peek(input)?;
    let (start, input) = match start[..] {
        [0x1f, 0x8b, ..] => peek(Box::new(flate2::read::MultiGzDecoder::new(input)))?,
        [b'B', b'Z', b'h', b'1'..=b'9'] => peek(Box::new(bzip2::read::MultiBzDecoder::new(input)))?,
        _ => (start, input),
    };
    let unmarked = match start[..] {
        [1..=255, 0, 1..=255, 0] => Some(UTF_16LE),
        [0, 1..=255, 0, 1..=255] => Some(UTF_16BE),
        _ => None,
    };
    let mut decoder = DecodeReaderBytesBuilder::new();
    Ok(Box::new(decoder.encoding(unmarked).utf8_passthru(true).strip_bom(true).build(input)))
}

/// The first four bytes, and the whole input.
fn peek(mut input: Input<'_>) -> io::Result<(Vec<u8>, Input<'_>)> {
    let mut start = Vec::new();
    input.by_ref().take(4).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(input))))
}
