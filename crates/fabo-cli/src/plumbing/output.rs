//! An output that appears whole or not at all.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::mem;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use flate2::Crc;

use super::gzip::{self, Block, Packer};
use super::staged::Staged;
use super::{paths, signals};

const BUFFER_BYTES: usize = 1 << 17;

/// A file, a device, a FIFO or standard output; gzip if its name ends in `.gz`.
///
/// A file stays as it was until [`commit`](Self::commit). Writes need no further buffering.
pub struct Output {
    name: String,
    sink: Sink,
    /// For gzip, the checksum of the text so far.
    gzip: Option<Crc>,
    text: Vec<u8>,
}

enum Sink {
    Stdout(io::Stdout),
    /// Renaming over a device or a FIFO would destroy it, so it is written as it is.
    Stream(File),
    File(Staged),
}

impl Output {
    /// See [`paths::check_distinct`] first.
    pub fn create(path: &Path) -> Result<Self> {
        let standard = paths::is_standard(path);
        let name = if standard { "standard output".into() } else { path.display().to_string() };
        let has = |ending| path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending));
        let other_packing = ["bz2", "xz", "zst", "zip"].into_iter().any(has);
        ensure!(!other_packing, "cannot write {name}: the only compression for outputs is .gz");
        let sink = Sink::open(path).with_context(|| format!("cannot write {name}"))?;
        let gzip = has("gz");
        let mut output = Self { name, sink, gzip: gzip.then(Crc::new), text: Vec::new() };
        if gzip {
            output.send(&gzip::HEADER)?;
        }
        Ok(output)
    }

    pub fn is_stdout(&self) -> bool {
        matches!(self.sink, Sink::Stdout(_))
    }

    /// Whether a progress bar would be drawn over this output.
    pub fn is_terminal(&self) -> bool {
        self.is_stdout() && io::stdout().is_terminal()
    }

    /// Prepares text for [`append`](Self::append), on any thread.
    pub fn packer(&self) -> Packer {
        Packer::new(self.gzip.is_some())
    }

    pub fn append(&mut self, block: &Block) -> io::Result<()> {
        if !self.text.is_empty() {
            self.flush()?;
        }
        if let Some(checksum) = &mut self.gzip {
            checksum.combine(&block.checksum);
        }
        self.send(&block.bytes)
    }

    fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        let written = match &mut self.sink {
            Sink::Stdout(stdout) => stdout.write_all(bytes).and_then(|()| stdout.flush()),
            Sink::Stream(file) | Sink::File(Staged { file, .. }) => file.write_all(bytes),
        };
        written.map_err(|error| failure(&self.name, &error))
    }

    pub fn commit(self) -> Result<()> {
        Self::commit_all([self])
    }

    /// Replaces no file until all are whole.
    pub fn commit_all(outputs: impl IntoIterator<Item = Self>) -> Result<()> {
        let mut files = Vec::new();
        for mut output in outputs {
            output.flush()?;
            if let Some(checksum) = &output.gzip {
                output.send(&gzip::trailer(checksum))?;
            }
            if let Sink::File(file) = output.sink {
                files.push((file, output.name));
            }
        }
        signals::uninterrupted(|| {
            let mut whole = Vec::new();
            for (file, name) in files {
                whole.push((file.name().map_err(|error| failure(&name, &error))?, name));
            }
            for (file, name) in whole {
                file.publish().map_err(|error| failure(&name, &error))?;
            }
            Ok(())
        })
    }
}

fn failure(name: &str, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot write {name}: {error}"))
}

impl Write for Output {
    fn write(&mut self, text: &[u8]) -> io::Result<usize> {
        self.text.extend_from_slice(text);
        if self.text.len() >= BUFFER_BYTES {
            self.flush()?;
        }
        Ok(text.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        let block = self.packer().pack(mem::take(&mut self.text))?;
        self.append(&block)
    }
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        if paths::is_stdout(path) {
            Ok(Self::Stdout(io::stdout()))
        } else if path.metadata().is_ok_and(|metadata| !metadata.is_file()) {
            File::options().write(true).open(path).map(Self::Stream)
        } else {
            Staged::create(path).map(Self::File)
        }
    }
}
