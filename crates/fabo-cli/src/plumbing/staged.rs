//! A file that has no name until it is whole, so that no way of dying leaves a part of it behind.

use std::fs::{self, File};
use std::io::{self, Seek};
use std::path::{Path, PathBuf};

use tempfile::{Builder, TempPath};

pub struct Staged {
    pub file: File,
    target: PathBuf,
}

/// A whole file under a temporary name, which goes away unless the file is published.
pub struct Named {
    path: TempPath,
    target: PathBuf,
}

impl Staged {
    /// Fails now, before any work is done, if `path` cannot be written.
    pub fn create(path: &Path) -> io::Result<Self> {
        let target = follow_links(path)?;
        match File::options().append(true).open(&target) {
            Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
            _ if path.as_os_str().is_empty() => return Err(io::ErrorKind::InvalidFilename.into()),
            _ if path.to_string_lossy().ends_with(std::path::is_separator) => {
                return Err(io::ErrorKind::IsADirectory.into());
            }
            _ => {}
        }
        let folder = folder_of(&target);
        folder.metadata()?;
        let file = linkable::create(folder).or_else(|_| tempfile::tempfile_in(folder))?;
        Ok(Self { file, target })
    }

    /// Does all that can still fail for lack of space.
    pub fn name(mut self) -> io::Result<Named> {
        let folder = folder_of(&self.target);
        let mut names = Builder::new();
        names.prefix(".fabo-");
        let path = match names.make_in(folder, |path| linkable::link(&self.file, path)) {
            Ok(link) => link.into_temp_path(),
            Err(_) => {
                let mut copy = names.make_in(folder, |path| File::create_new(path))?;
                self.file.rewind()?;
                io::copy(&mut self.file, copy.as_file_mut())?;
                // A network file system may report a full disk no sooner than this.
                copy.as_file().sync_data()?;
                copy.into_temp_path()
            }
        };
        if let Ok(existing) = self.target.metadata() {
            // Some file systems have no permissions to keep.
            let _ = fs::set_permissions(&path, existing.permissions());
        }
        Ok(Named { path, target: self.target })
    }
}

impl Named {
    /// Replaces the target in one step.
    pub fn publish(self) -> io::Result<()> {
        Ok(self.path.persist(self.target)?)
    }
}

/// The file that writing to `path` would reach, even if it does not exist yet.
pub fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MAX_LINKS: usize = 40;
    let mut path = path.to_owned();
    for _ in 0..MAX_LINKS {
        match path.read_link() {
            Ok(next) => path = folder_of(&path).join(next),
            Err(_) => return Ok(path),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Most Linux file systems can give a name to a file that had none. Elsewhere it is copied.
#[cfg(target_os = "linux")]
mod linkable {
    use std::fs::File;
    use std::io;
    use std::os::fd::AsRawFd;
    use std::path::Path;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags, linkat, open};

    pub fn create(folder: &Path) -> io::Result<File> {
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        Ok(open(folder, flags, Mode::from(0o666))?.into())
    }

    pub fn link(file: &File, path: &Path) -> io::Result<()> {
        let handle = format!("/proc/self/fd/{}", file.as_raw_fd());
        Ok(linkat(CWD, handle, CWD, path, AtFlags::SYMLINK_FOLLOW)?)
    }
}

#[cfg(not(target_os = "linux"))]
mod linkable {
    use std::fs::File;
    use std::io;
    use std::path::Path;

    pub fn create(_folder: &Path) -> io::Result<File> {
        Err(io::ErrorKind::Unsupported.into())
    }

    pub fn link(_file: &File, _path: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::*;

    #[test]
    fn a_file_that_cannot_be_linked_is_copied() {
        let folder = tempfile::tempdir().unwrap();
        let mut file = tempfile::NamedTempFile::new_in(&folder).unwrap().into_file();
        file.write_all(b"whole").unwrap();
        let target = folder.path().join("out");
        Staged { file, target: target.clone() }.name().unwrap().publish().unwrap();
        assert_eq!(fs::read(target).unwrap(), b"whole");
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}
