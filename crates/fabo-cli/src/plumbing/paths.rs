//! What the paths on a command line stand for, and which of them may not meet.

use std::fs;
use std::path::Path;

use anyhow::{Result, bail, ensure};

use super::staged;

/// Whether `path` is `-`, for standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// What follows the last dot of a name, in small letters and before any `.gz` or `.bz2`.
pub fn ending(path: &Path) -> String {
    let name = path.to_string_lossy().to_ascii_lowercase();
    let unpacked = name.trim_end_matches(".gz").trim_end_matches(".bz2");
    unpacked.rsplit_once('.').map(|(_, ending)| ending.to_owned()).unwrap_or_default()
}

/// Whether writing to `path` is writing to standard output, as with `-` and `/dev/stdout`.
pub fn is_stdout(path: &Path) -> bool {
    let is_redirection = || identity::of(path).is_some_and(|id| Some(id) == identity::stdout());
    is_standard(path) || (!is_null(path) && is_redirection())
}

fn is_null(path: &Path) -> bool {
    identity::of(path).is_some_and(|id| Some(id) == identity::of(Path::new("/dev/null")))
}

/// Refuses an output that is an input or another output, under any name, and standard input
/// given twice.
pub fn check_distinct<'a>(
    inputs: impl IntoIterator<Item = &'a Path>,
    outputs: impl IntoIterator<Item = &'a Path>,
) -> Result<()> {
    let inputs: Vec<&Path> = inputs.into_iter().collect();
    let outputs: Vec<&Path> = outputs.into_iter().filter(|path| !is_null(path)).collect();
    let from_stdin = inputs.iter().filter(|path| is_standard(path)).count();
    ensure!(from_stdin <= 1, "only one input can be `-`, standard input");
    for (position, &output) in outputs.iter().enumerate() {
        let written = if is_standard(output) { identity::stdout() } else { identity::of(output) };
        for &input in &inputs {
            let read = if is_standard(input) { identity::stdin() } else { identity::of(input) };
            if written.as_ref().is_some_and(|id| id.is_stored) && read == written {
                bail!("the output {} is also the input {}", output.display(), input.display());
            }
        }
        if let Some(other) = outputs[..position].iter().find(|other| same_output(other, output)) {
            bail!("the outputs {} and {} are the same file", other.display(), output.display());
        }
    }
    Ok(())
}

fn same_output(a: &Path, b: &Path) -> bool {
    // A file that does not exist yet has only its place to be known by.
    let place = |path: &Path| {
        let target = staged::follow_links(path).ok()?;
        Some(fs::canonicalize(staged::folder_of(&target)).ok()?.join(target.file_name()?))
    };
    if is_stdout(a) || is_stdout(b) {
        is_stdout(a) && is_stdout(b)
    } else {
        place(a).is_some_and(|a| Some(a) == place(b))
    }
}

/// Equal for all names of one file.
#[derive(PartialEq)]
struct Identity<Key> {
    key: Key,
    /// Unlike a terminal or a socket, it loses its content when written.
    is_stored: bool,
}

#[cfg(unix)]
mod identity {
    use std::fs::{File, Metadata};
    use std::io;
    use std::os::fd::AsFd;
    use std::os::unix::fs::MetadataExt;
    use std::path::Path;

    type Identity = super::Identity<(u64, u64)>;

    fn new(metadata: io::Result<Metadata>) -> Option<Identity> {
        let metadata = metadata.ok()?;
        Some(Identity { key: (metadata.dev(), metadata.ino()), is_stored: metadata.is_file() })
    }

    fn of_stream(stream: impl AsFd) -> Option<Identity> {
        new(stream.as_fd().try_clone_to_owned().and_then(|copy| File::from(copy).metadata()))
    }

    pub fn of(path: &Path) -> Option<Identity> {
        new(path.metadata())
    }

    pub fn stdin() -> Option<Identity> {
        of_stream(io::stdin())
    }

    pub fn stdout() -> Option<Identity> {
        of_stream(io::stdout())
    }
}

#[cfg(not(unix))]
mod identity {
    use std::path::{Path, PathBuf};

    type Identity = super::Identity<PathBuf>;

    pub fn of(path: &Path) -> Option<Identity> {
        Some(Identity { key: path.canonicalize().ok()?, is_stored: path.is_file() })
    }

    pub fn stdin() -> Option<Identity> {
        None
    }

    pub fn stdout() -> Option<Identity> {
        None
    }
}
