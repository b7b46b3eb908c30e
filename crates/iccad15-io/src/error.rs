use std::fs::File;
use std::path::Path;
use std::{error, fmt, io};

/// Why a file could not be read. It prints as `FILE:LINE: CAUSE`.
#[derive(Debug)]
pub struct ReadError(Box<Details>);

#[derive(Debug)]
struct Details {
    file: String,
    line: Option<u64>,
    cause: String,
    io_kind: Option<io::ErrorKind>,
}

impl ReadError {
    #[doc(hidden)]
    pub fn new(file: &str, line: Option<u64>, cause: impl Into<String>) -> Self {
        Self(Box::new(Details { file: file.into(), line, cause: cause.into(), io_kind: None }))
    }

    /// The decoders report damaged data as I/O errors too, and those are the file's fault.
    pub(crate) fn io(file: &str, line: Option<u64>, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::new(file, line, "the file is cut short"),
            io::ErrorKind::InvalidData | io::ErrorKind::InvalidInput => {
                Self::new(file, line, error.to_string())
            }
            kind => {
                let mut failure = Self::new(file, None, format!("cannot be read: {error}"));
                failure.0.io_kind = Some(kind);
                failure
            }
        }
    }

    /// The name of the file.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// The line, counted from 1, unless the fault is the whole file's.
    pub fn line(&self) -> Option<u64> {
        self.0.line
    }

    /// What is wrong, without the place.
    pub fn cause(&self) -> &str {
        &self.0.cause
    }

    /// The system's error, if the file could not be opened or read. Bad content has none.
    pub fn io_kind(&self) -> Option<io::ErrorKind> {
        self.0.io_kind
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line() {
            Some(line) => write!(f, "{}:{line}: {}", self.file(), self.cause()),
            None => write!(f, "{}: {}", self.file(), self.cause()),
        }
    }
}

impl error::Error for ReadError {}

/// Opens a file, and gives the name by which errors call it.
pub fn open(path: &Path) -> Result<(String, File), ReadError> {
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| ReadError::io(&name, None, &error))?;
    Ok((name, file))
}
