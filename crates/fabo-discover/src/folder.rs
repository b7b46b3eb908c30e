//! The search folder: where things are, and who may write there.

use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Result, bail, ensure};

use crate::disk::At;

pub const CONFIG: &str = "discover.toml";
const LOCK: &str = "scheduler.lock";

/// A folder with a configuration in it. Its path is absolute, and is text.
pub struct Folder {
    root: PathBuf,
}

impl Folder {
    pub fn open(path: &Path) -> Result<Self> {
        ensure!(
            path.join(CONFIG).is_file(),
            "{}: there is no {CONFIG} here; `fabo-discover init` writes one",
            path.display()
        );
        let root = path.canonicalize().at(path)?;
        ensure!(root.to_str().is_some(), "{}: the path must be UTF-8", root.display());
        Ok(Self { root })
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    pub fn join(&self, path: impl AsRef<Path>) -> PathBuf {
        self.root.join(path)
    }

    pub fn record(&self) -> PathBuf {
        self.join("record.jsonl")
    }

    pub fn round(&self, round: u32) -> PathBuf {
        self.join(format!("rounds/{round}"))
    }

    /// Holds a file for each command that is running.
    pub fn running(&self) -> PathBuf {
        self.join("running")
    }

    /// How the record and messages name `path`, so that the folder can be moved.
    pub fn relative(&self, path: &Path) -> String {
        path.strip_prefix(&self.root).unwrap_or(path).display().to_string()
    }

    /// Claims the folder until the file is closed. The system does that however we die, so no
    /// lock is ever stale.
    pub fn lock(&self) -> Result<File> {
        let path = self.join(LOCK);
        let file = File::options().append(true).create(true).open(&path).at(&path)?;
        // `is_locked` holds the lock for an instant, and must not turn a scheduler away.
        for _ in 0..20 {
            match file.try_lock() {
                Ok(()) => return Ok(file),
                Err(TryLockError::WouldBlock) => std::thread::sleep(Duration::from_millis(50)),
                Err(TryLockError::Error(error)) => return Err(error).at(&path),
            }
        }
        bail!("{}: another scheduler is running in this folder", self.root.display())
    }

    pub fn is_locked(&self) -> bool {
        File::open(self.join(LOCK))
            .is_ok_and(|file| matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock)))
    }
}
