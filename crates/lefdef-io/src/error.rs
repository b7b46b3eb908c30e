use std::borrow::Cow;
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
    #[error("the design has no signal net to route{}", why_no_nets(.0))]
    NoNets(LeftOut),
}

fn why_no_nets(left_out: &LeftOut) -> String {
    match left_out.total() {
        0 => ": the DEF has no NETS section, or an empty one".into(),
        _ => format!(" (left out: {left_out})"),
    }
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

    /// A copy. The type is not `Clone`, because the system's errors are not.
    pub(crate) fn again(&self) -> Self {
        let kind = match self.kind() {
            ErrorKind::Io(error) => ErrorKind::Io(match error.raw_os_error() {
                Some(code) => io::Error::from_raw_os_error(code),
                None => io::Error::new(error.kind(), error.to_string()),
            }),
            ErrorKind::Invalid(cause) => ErrorKind::Invalid(cause.clone()),
            ErrorKind::CutShort(cause) => ErrorKind::CutShort(cause.clone()),
            ErrorKind::Limit(cause) => ErrorKind::Limit(cause.clone()),
            ErrorKind::Missing(cause) => ErrorKind::Missing(cause.clone()),
            ErrorKind::NotPlaced(cause) => ErrorKind::NotPlaced(cause.clone()),
            ErrorKind::NoNets(left_out) => ErrorKind::NoNets(left_out.clone()),
        };
        Self::new(self.file(), self.line(), kind)
    }
}

/// A fault in one definition, kept until a pin or an obstacle turns out to need that definition.
#[derive(Clone, Debug)]
pub(crate) struct Fault(Box<(String, Option<u64>, String, KindOfFault)>);

type KindOfFault = fn(String) -> ErrorKind;

impl Fault {
    pub fn new(error: &Error) -> Self {
        let kind = match error.kind() {
            ErrorKind::Limit(_) => ErrorKind::Limit,
            ErrorKind::Missing(_) => ErrorKind::Missing,
            _ => ErrorKind::Invalid,
        };
        Self(Box::new((error.file().into(), error.line(), error.kind().to_string(), kind)))
    }

    pub fn check(fault: &Option<Self>) -> Result<()> {
        fault.as_ref().map_or(Ok(()), |fault| Err(fault.error()))
    }

    #[cold]
    pub fn error(&self) -> Error {
        let (file, line, cause, kind) = &*self.0;
        Error::new(file, *line, kind(cause.clone()))
    }
}

/// Two definitions that both cannot be read do not contradict each other.
impl PartialEq for Fault {
    fn eq(&self, _: &Self) -> bool {
        true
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
#[inline]
pub(crate) fn text(name: &[u8]) -> Cow<'_, str> {
    str::from_utf8(name).map_or_else(|_| name.iter().copied().map(char::from).collect(), Cow::from)
}

/// A word of the input, made fit for a message: quoted, short and without control characters.
pub(crate) fn quote(word: &(impl AsRef<[u8]> + ?Sized)) -> String {
    fabo_text::internal::quote(&text(word.as_ref()))
}

/// The file, and its name for messages.
pub(crate) fn open(path: &Path) -> Result<(File, String)> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| Error::new(&name, None, ErrorKind::Io(error)))?;
    Ok((file, name))
}
