//! Files on their way to or from an agent. What an agent leaves is read into memory, checked and
//! written anew, so no link, device or odd name gets any further.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{Read, Write};
use std::os::unix::fs::{OpenOptionsExt, PermissionsExt};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};

use crate::disk::{self, At};
use crate::text::excerpt;

const MAX_ENTRIES: usize = 2000;
const MAX_NAME: usize = 240;
/// What tools leave beside code, and no snapshot wants.
const SKIPPED: [&str; 2] = ["target", ".git"];

#[derive(Clone, Debug, PartialEq)]
pub struct Content {
    pub bytes: Vec<u8>,
    pub executable: bool,
}

impl<T: Into<Vec<u8>>> From<T> for Content {
    fn from(bytes: T) -> Self {
        Self { bytes: bytes.into(), executable: false }
    }
}

/// Files by relative name.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Bundle(BTreeMap<String, Content>);

/// Accepts only a name that stays inside the folder that it is joined to.
pub fn check_name(name: &str) -> Result<()> {
    let shown = excerpt(name, 80);
    ensure!(
        name.split('/').all(|part| !matches!(part, "" | "." | "..")),
        "the file name {shown:?} must be a relative path without `.` or `..`"
    );
    ensure!(
        name.len() <= MAX_NAME && !name.contains(char::is_control),
        "the file name {shown:?} is too long or holds a control character"
    );
    Ok(())
}

/// Joins `name` to `dir`, if no step of it is a symbolic link.
pub fn resolve(dir: &Path, name: &str) -> Result<(PathBuf, fs::Metadata)> {
    let mut path = dir.to_owned();
    for part in name.split('/') {
        path.push(part);
        ensure!(!path.is_symlink(), "{part} is a symbolic link");
    }
    let metadata = path.symlink_metadata().ok().with_context(|| format!("{name} is missing"))?;
    Ok((path, metadata))
}

/// Reads a plain file of at most `limit` bytes.
pub fn read_file(dir: &Path, name: &str, limit: u64) -> Result<Content> {
    let (path, metadata) = resolve(dir, name)?;
    // Opening a pipe would wait for ever.
    ensure!(metadata.is_file(), "{name} is not a plain file");
    ensure!(metadata.len() <= limit, "{name} takes the output over its size limit");
    let mut bytes = Vec::new();
    File::open(path).and_then(|file| file.take(limit).read_to_end(&mut bytes)).at(name.as_ref())?;
    Ok(Content { bytes, executable: metadata.permissions().mode() & 0o100 != 0 })
}

impl Bundle {
    /// Reads a folder of at most `limit` bytes.
    pub fn read(dir: &Path, mut limit: u64) -> Result<Self> {
        let (mut bundle, mut entries, mut pending) = (Self::default(), 0, vec![String::new()]);
        while let Some(prefix) = pending.pop() {
            let here = dir.join(&prefix);
            for entry in fs::read_dir(&here).at(&here)? {
                let entry = entry?;
                let name = entry.file_name();
                let name =
                    name.to_str().with_context(|| format!("{name:?} is not a UTF-8 name"))?;
                let name = format!("{prefix}{name}");
                if SKIPPED.contains(&name.as_str()) {
                    continue;
                }
                check_name(&name)?;
                entries += 1;
                ensure!(entries <= MAX_ENTRIES, "there are more than {MAX_ENTRIES} files");
                if entry.file_type()?.is_dir() {
                    pending.push(name + "/");
                } else {
                    let content = read_file(dir, &name, limit)?;
                    limit -= content.bytes.len() as u64;
                    bundle.add(name, content);
                }
            }
        }
        Ok(bundle)
    }

    /// Adds a file under a name of our own.
    pub fn add(&mut self, name: impl Into<String>, content: impl Into<Content>) {
        self.0.insert(name.into(), content.into());
    }

    pub fn add_folder(&mut self, name: &str, files: &Self) {
        for (file, content) in files.iter() {
            self.add(format!("{name}/{file}"), content.clone());
        }
    }

    /// Adds or replaces a file under a name that an agent chose.
    pub fn add_foreign(&mut self, name: &str, text: String) -> Result<()> {
        check_name(name)?;
        ensure!(self.0.len() < MAX_ENTRIES, "there are more than {MAX_ENTRIES} files");
        let top = name.split('/').next().unwrap_or(name);
        ensure!(!SKIPPED.contains(&top), "{top} cannot be part of the output");
        let inside = |a: &str, b: &str| a.strip_prefix(b).is_some_and(|rest| rest.starts_with('/'));
        if let Some(other) = self.0.keys().find(|key| inside(key, name) || inside(name, key)) {
            bail!("{name} and {other} cannot both be files");
        }
        let executable = self.0.get(name).is_some_and(|old| old.executable);
        self.add(name, Content { bytes: text.into(), executable });
        Ok(())
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, &Content)> {
        self.0.iter().map(|(name, content)| (name.as_str(), content))
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(String::as_str)
    }

    /// The files that `old` lacks, or has with other content.
    pub fn changed_from(mut self, old: &Self) -> Self {
        self.0.retain(|name, content| old.0.get(name) != Some(content));
        self
    }

    /// A file that must be there and hold text.
    pub fn text(&self, name: &str) -> Result<&str> {
        let content = self.0.get(name).with_context(|| format!("{name} is missing"))?;
        let text = str::from_utf8(&content.bytes).ok().filter(|text| !text.contains('\0'));
        let text = text.with_context(|| format!("{name} is not UTF-8 text"))?;
        ensure!(!text.trim().is_empty(), "{name} is empty");
        Ok(text)
    }

    /// Writes the files under `dir`. None may be there yet.
    pub fn write(&self, dir: &Path) -> Result<()> {
        disk::make_dir(dir)?;
        for (name, content) in self.iter() {
            let path = dir.join(name);
            disk::make_dir(path.parent().unwrap_or(dir))?;
            let mode = if content.executable { 0o777 } else { 0o666 };
            let file = File::options().write(true).create_new(true).mode(mode).open(&path);
            file.and_then(|mut file| file.write_all(&content.bytes)).at(&path)?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_snapshot_keeps_code_and_modes_but_no_build_products() {
        let dir = tempfile::tempdir().unwrap();
        let mut code = Bundle::default();
        code.add("src/target", "abc");
        code.add("run", Content { bytes: b"de".into(), executable: true });
        code.write(dir.path()).unwrap();
        disk::write(&dir.path().join("target/big"), [0; 99]).unwrap();
        assert_eq!(Bundle::read(dir.path(), 5).unwrap(), code);
        assert!(Bundle::read(dir.path(), 4).unwrap_err().to_string().contains("size limit"));
    }
}
