use std::fs::File;
use std::path::Path;
use std::{fmt, io};

use crate::LeftOut;

/// Why a file could not be read. It displays as `file:line: cause`.
#[derive(Debug)]
pub struct Error(Box<(String, Option<u64>, ErrorKind)>);

/// The cause of an [`Error`].
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file cannot be opened, read or decompressed.
    #[error("cannot read the file: {0}")]
    Io(io::Error),
    /// The text breaks the rules of LEF or DEF, or contradicts itself.
    #[error("{0}")]
    Invalid(String),
    /// The file ends too soon.
    #[error("the file is cut short: it ends before {0}")]
    CutShort(String),
    /// A number, a word or a net is too large.
    #[error("{0}")]
    Limit(String),
    /// The DEF names a macro, a component or a pin that is not defined.
    #[error("{0}")]
    Missing(String),
    /// The cells have no positions.
    #[error("the design is not placed: {0}")]
    NotPlaced(String),
    /// The design has no signal net to route.
    #[error("the design has no signal net to route (left out: {0})")]
    NoNets(LeftOut),
}

impl Error {
    pub(crate) fn new(file: &str, line: Option<u64>, kind: ErrorKind) -> Self {
        Self(Box::new((file.to_owned(), line, kind)))
    }

    /// The file's path, or the name that its stream was given.
    pub fn file(&self) -> &str {
        &self.0.0
    }

    /// The line, counted from 1, unless the cause is the file as a whole.
    pub fn line(&self) -> Option<u64> {
        self.0.1
    }

    /// The cause.
    pub fn kind(&self) -> &ErrorKind {
        &self.0.2
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line() {
            Some(line) => write!(f, "{}:{line}: {}", self.file(), self.kind()),
            None => write!(f, "{}: {}", self.file(), self.kind()),
        }
    }
}

impl std::error::Error for Error {}

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// A name as text: UTF-8 if it is that, and otherwise Latin-1.
pub(crate) fn text(name: &[u8]) -> String {
    str::from_utf8(name)
        .map_or_else(|_| name.iter().copied().map(char::from).collect(), str::to_owned)
}

/// A word of the input, made fit for a message: quoted, short and without control characters.
pub(crate) fn quote(word: &[u8]) -> String {
    fabo_text::internal::quote(&text(word))
}

/// The file, and its name for messages.
pub(crate) fn open(path: &Path) -> Result<(File, String)> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| Error::new(&name, None, ErrorKind::Io(error)))?;
    Ok((file, name))
}
