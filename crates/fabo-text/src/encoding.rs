//! From the bytes of a file to text of one byte per ASCII character, by what the first bytes say.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use bzip2::read::MultiBzDecoder;
use flate2::read::MultiGzDecoder;

/// A stream that is being read.
pub type Input<'a> = Box<dyn Read + Send + 'a>;

/// Unpacks gzip and bzip2, and turns UTF-16 and UTF-32 into UTF-8.
pub fn decode(input: Input<'_>) -> io::Result<Input<'_>> {
    let (mut start, mut input) = peek(input)?;
    match start[..] {
        [0x1f, 0x8b, ..] => (start, input) = peek(Box::new(MultiGzDecoder::new(input)))?,
        [b'B', b'Z', b'h', b'1'..=b'9'] => {
            (start, input) = peek(Box::new(MultiBzDecoder::new(input)))?
        }
        _ => {}
    }
    let refuse = |what: &str| Err(invalid(format!("this is {what}")));
    // Without a byte-order mark, the zeros beside the first character tell the same.
    let (width, big_endian) = match start[..] {
        [0x1f, 0x8b, ..] | [b'B', b'Z', b'h', b'1'..=b'9'] => {
            return refuse("a file that was compressed twice: unpack it once");
        }
        [0xfd, b'7', b'z', b'X'] => return refuse("an xz file: unpack it, or use gzip"),
        [0x28, 0xb5, 0x2f, 0xfd] => return refuse("a zstd file: unpack it, or use gzip"),
        [b'P', b'K', 3, 4] => return refuse("a zip archive or a workbook: save it as plain text"),
        [0xd0, 0xcf, 0x11, 0xe0] => return refuse("an Office document: save it as plain text"),
        [0, 0, 0, 0] => return refuse("not a text file"),
        [0xff, 0xfe, 0, 0] | [_, 0, 0, 0] => (4, false),
        [0, 0, _, _] => (4, true),
        [0xff, 0xfe, ..] | [_, 0, ..] => (2, false),
        [0xfe, 0xff, ..] | [0, _, ..] => (2, true),
        _ => return Ok(input),
    };
    Ok(Box::new(Wide {
        input: BufReader::new(input),
        width,
        big_endian,
        text: Cursor::default(),
        failure: None,
    }))
}

/// All of a small file, [decoded](decode) and without a byte-order mark.
pub fn decode_whole(input: Input<'_>) -> io::Result<Vec<u8>> {
    const MAX_MEBIBYTES: u64 = 16;
    let mut text = Vec::new();
    let mut input = decode(input)?.take((MAX_MEBIBYTES << 20) + 1);
    input.read_to_end(&mut text)?;
    if input.limit() == 0 {
        return Err(invalid(format!("it is over {MAX_MEBIBYTES} MiB, too long for this use")));
    }
    Ok(text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&text).to_vec())
}

fn peek(mut input: Input<'_>) -> io::Result<(Vec<u8>, Input<'_>)> {
    let mut start = Vec::new();
    input.by_ref().take(4).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(input))))
}

fn invalid(cause: String) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause)
}

/// Reads UTF-16 or UTF-32 as UTF-8.
struct Wide<'a> {
    input: BufReader<Input<'a>>,
    width: usize,
    big_endian: bool,
    text: Cursor<Vec<u8>>,
    /// It waits until the text before it has been read, so that the right line is blamed.
    failure: Option<io::Error>,
}

impl Wide<'_> {
    /// Decodes what one read of the input gives.
    fn decode_buffer(&mut self, text: &mut String) -> io::Result<()> {
        self.input.fill_buf()?;
        while !self.input.buffer().is_empty() {
            // ASCII is nearly all of any file, and needs no more than its low byte.
            let (width, low) = (self.width, if self.big_endian { self.width - 1 } else { 0 });
            let is_ascii = |unit: &&[u8]| {
                unit[low] < 0x80
                    && unit.iter().map(|&b| u32::from(b)).sum::<u32>() == unit[low].into()
            };
            let (ascii, before) =
                (self.input.buffer().chunks_exact(width).take_while(is_ascii), text.len());
            text.extend(ascii.map(|unit| char::from(unit[low])));
            self.input.consume((text.len() - before) * width);
            if self.input.buffer().is_empty() {
                break;
            }
            text.push(self.character()?);
        }
        Ok(())
    }

    fn unit(&mut self) -> io::Result<u32> {
        let bytes = &mut [0; 4][..self.width];
        self.input.read_exact(bytes)?;
        if !self.big_endian {
            bytes.reverse();
        }
        Ok(bytes.iter().fold(0, |unit, &byte| unit << 8 | u32::from(byte)))
    }

    fn character(&mut self) -> io::Result<char> {
        let unit = self.unit()?;
        let character = if self.width == 2 && (0xd800..0xdc00).contains(&unit) {
            char::decode_utf16([unit as u16, self.unit()? as u16]).next().and_then(Result::ok)
        } else {
            char::from_u32(unit)
        };
        character.ok_or_else(|| invalid(format!("the text is not valid UTF-{}", 8 * self.width)))
    }
}

impl Read for Wide<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.text.fill_buf()?.is_empty() {
            let mut text = String::new();
            if self.failure.is_none() {
                self.failure = self.decode_buffer(&mut text).err();
            }
            if text.is_empty() {
                return self.failure.take().map_or(Ok(0), Err);
            }
            self.text = Cursor::new(text.into_bytes());
        }
        self.text.read(buffer)
    }
}
