//! A scratch folder with the examples in it, and a way to run `fabo` there.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

pub const NETS: &str = include_str!("../../examples/small.nets");
pub const BUDGETS: &str = include_str!("../../examples/small.budgets.csv");

/// The arguments for the design in a [`Sandbox::with_design`].
pub const DESIGN: &str = "placed.def --lef cells.lef";

pub struct Sandbox(TempDir);

pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self {
            status: output.status.code(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }
}

impl Sandbox {
    pub fn empty() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// Also holds the files of `examples/design`.
    pub fn with_design() -> Self {
        let sandbox = Self::new();
        sandbox.copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/design"), "");
        sandbox
    }

    /// Holds `small.nets` and `budgets.csv`.
    pub fn new() -> Self {
        let sandbox = Self::empty();
        sandbox.write("small.nets", NETS);
        sandbox.write("budgets.csv", BUDGETS);
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    /// Copies the folder `from`, with all that is in it, to `to`.
    pub fn copy(&self, from: &Path, to: impl AsRef<Path>) {
        let to = self.0.path().join(to);
        fs::create_dir_all(&to).unwrap();
        for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
            match entry.path() {
                folder if folder.is_dir() => self.copy(&folder, to.join(entry.file_name())),
                file => drop(fs::copy(file, to.join(entry.file_name())).unwrap()),
            }
        }
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    /// Every file's name and content.
    pub fn files(&self) -> HashMap<String, Option<Vec<u8>>> {
        let entries = fs::read_dir(self.0.path()).unwrap().map(Result::unwrap);
        entries
            .map(|file| (file.file_name().display().to_string(), fs::read(file.path()).ok()))
            .collect()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fabo"));
        command.args(arguments.split_whitespace()).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        self.command(arguments).output().unwrap().into()
    }

    /// The standard output of a run that must succeed.
    #[track_caller]
    pub fn ok(&self, arguments: &str) -> String {
        let run = self.run(arguments);
        assert_eq!(run.status, Some(0), "fabo {arguments}: {}", run.stderr);
        run.stdout
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.ok(&format!("{arguments} --json"))).unwrap()
    }

    /// The rows of the run's report, by column name.
    #[track_caller]
    pub fn report(&self, arguments: &str) -> Vec<HashMap<String, String>> {
        let report = self.ok(&format!("{arguments} --report -"));
        csv::Reader::from_reader(report.as_bytes()).deserialize().map(Result::unwrap).collect()
    }

    /// The run must end with status 2 and this message, and leave every file as it was.
    #[track_caller]
    pub fn refused(&self, arguments: &str, message: &str) {
        let before = self.files();
        let Run { status, stdout, stderr } = self.run(arguments);
        assert!(
            status == Some(2) && stderr.contains(message),
            "fabo {arguments}: {status:?} {stderr}"
        );
        assert_eq!(stdout, "");
        assert!(self.files() == before, "fabo {arguments} changed a file");
    }

    /// A session as a terminal would show it.
    pub fn transcript(&self, calls: &[&str]) -> String {
        let show = |call: &&str| {
            let Run { status, stdout, stderr } = self.run(call);
            let notes: String = stderr.lines().map(|line| format!("! {line}\n")).collect();
            format!("$ fabo {call}\n{stdout}{notes}[exit {}]\n\n", status.unwrap())
        };
        calls.iter().map(show).collect()
    }
}
