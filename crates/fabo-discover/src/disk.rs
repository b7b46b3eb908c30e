//! File operations that name the file when they fail, and leave nothing half-written.

use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use fabo_text::internal::decode_whole;
use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};
use tempfile::Builder;

/// Adds a path to an error.
pub trait At<T> {
    fn at(self, path: &Path) -> Result<T>;
}

impl<T, E: Into<anyhow::Error>> At<T> for Result<T, E> {
    fn at(self, path: &Path) -> Result<T> {
        self.map_err(Into::into).with_context(|| path.display().to_string())
    }
}

pub fn read(path: &Path) -> Result<Vec<u8>> {
    fs::read(path).at(path)
}

pub fn read_text(path: &Path) -> Result<String> {
    fs::read_to_string(path).at(path)
}

/// Reads a file that the user edits, however their editor saved it.
pub fn read_edited(path: &Path) -> Result<String> {
    let bytes = File::open(path).and_then(|file| decode_whole(Box::new(file))).at(path)?;
    String::from_utf8(bytes).map_err(|error| {
        let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
        let line = valid.split(|&byte| byte == b'\n').count();
        anyhow!("{}:{line}: a character is not UTF-8: save the file as UTF-8", path.display())
    })
}

pub fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T> {
    serde_json::from_slice(&read(path)?).at(path)
}

pub fn make_dir(path: &Path) -> Result<()> {
    fs::create_dir_all(path).at(path)
}

/// Writes a file that appears whole or not at all.
pub fn write(path: &Path, bytes: impl AsRef<[u8]>) -> Result<()> {
    let dir = path.parent().unwrap_or(path);
    make_dir(dir)?;
    // As for any new file, only the umask limits who may read it.
    let draft = Builder::new().permissions(Permissions::from_mode(0o666)).tempfile_in(dir);
    let mut draft = draft.at(path)?;
    draft.write_all(bytes.as_ref()).and_then(|()| draft.as_file().sync_all()).at(path)?;
    draft.persist(path).map(drop).at(path)
}

pub fn write_json(path: &Path, value: &impl Serialize) -> Result<()> {
    write(path, serde_json::to_string_pretty(value)? + "\n")
}

/// Makes a folder that appears whole or not at all.
pub fn write_dir(path: &Path, fill: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
    let mut draft = tempfile::tempdir_in(path.parent().unwrap_or(path)).at(path)?;
    fill(draft.path())?;
    fs::rename(&draft, path).at(path)?;
    draft.disable_cleanup(true);
    Ok(())
}

/// What a folder holds, in order of name. A missing folder holds nothing.
pub fn list(dir: &Path) -> Result<Vec<PathBuf>> {
    let entries = match fs::read_dir(dir) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
        entries => entries.at(dir)?,
    };
    let mut paths = entries.map(|e| Ok(e?.path())).collect::<io::Result<Vec<_>>>().at(dir)?;
    paths.sort();
    Ok(paths)
}

/// The bytes under `dir`, which may be changing. Links are not followed, and each entry counts
/// for a block at least, so that a flood of empty files is noticed too.
pub fn size(dir: &Path) -> u64 {
    let (mut total, mut pending) = (0u64, vec![dir.to_owned()]);
    while let Some(dir) = pending.pop() {
        for entry in fs::read_dir(dir).into_iter().flatten().flatten() {
            let Ok(metadata) = entry.metadata() else { continue };
            total = total.saturating_add(metadata.len().max(4096));
            if metadata.is_dir() {
                pending.push(entry.path());
            }
        }
    }
    total
}

pub fn sha256(bytes: impl AsRef<[u8]>) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_half_made_folder_is_made_afresh() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("result");
        let cut_short = |draft: &Path| write(&draft.join("old"), "").and(read(draft)).map(drop);
        assert!(write_dir(&path, cut_short).is_err());
        assert!(list(dir.path()).unwrap().is_empty());
        write_dir(&path, |draft| write(&draft.join("new"), "")).unwrap();
        assert_eq!(list(&path).unwrap(), [path.join("new")]);
    }

    #[test]
    fn an_edited_file_is_read_in_any_unicode_encoding() {
        let dir = tempfile::tempdir().unwrap();
        let path = dir.path().join("prompt.md");
        for bytes in [&b"\xce\xb5\n"[..], b"\xef\xbb\xbf\xce\xb5\n", b"\xff\xfe\xb5\x03\n\0"] {
            write(&path, bytes).unwrap();
            assert_eq!(read_edited(&path).unwrap(), "ε\n");
        }
        // Which code page this is in cannot be told.
        write(&path, b"one\ntwo \xe5\n").unwrap();
        assert!(read_edited(&path).unwrap_err().to_string().contains("prompt.md:2: a character"));
    }

    #[test]
    fn checksums_are_sha256() {
        assert!(sha256("abc").starts_with("ba7816bf8f01cfea414140de5dae2223"));
    }
}
