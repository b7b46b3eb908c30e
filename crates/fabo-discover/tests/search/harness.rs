//! A search folder to experiment on.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

pub fn program() -> String {
    std::env::var("CARGO_BIN_EXE_fabo-discover").expect("cargo names the binary")
}

/// Stands for a hosted model's key, in every run.
pub const KEY: &str = "not-a-real-key-0123456789";

/// One chain with one stage, in which the scripted agents earn a verified improvement.
const CONFIG: &str = r#"
version = 1
rounds = 1
round = { hypotheses = 1, chains = 1, send_backs = 1 }
limits = { output_mib = 1, work_mib = 8 }
[agents.default]
command = [AGENT]
retries = 0
[candidate]
build = [SELF, "scripted", "build"]
build_timeout_seconds = 600
program = "candidate"
run = [SELF, "scripted", "candidate", "{program}", "{nets}", "{eps}", "{trees}"]
run_timeout_seconds = 600
[evaluation]
baseline = "salt"
stages = [{ name = "small", nets = "nets/targeted.nets", eps = ["0.1125"] }]
"#;

pub struct Search {
    pub root: PathBuf,
    _temporary: tempfile::TempDir,
}

/// A command that runs `script` in a shell, with these arguments.
pub fn sh(script: &str, arguments: &[&str]) -> String {
    json!([&["sh", "-c", script, "sh"], arguments].concat()).to_string()
}

impl Search {
    /// A folder that does not exist yet, with a name that a shell would trip over.
    pub fn empty() -> Self {
        let temporary = tempfile::tempdir().unwrap();
        Self { root: temporary.path().join("a b; $(c) '{round}"), _temporary: temporary }
    }

    pub fn new() -> Self {
        let search = Self::empty();
        search.expect(&["init"], 0, "container");
        search.write("discover.toml", "");
        search.add(CONFIG);
        search
    }

    /// Adds to the configuration. `SELF` is this program, and `AGENT` a scripted agent's arguments.
    pub fn add(&self, tables: &str) {
        let agent = "SELF, 'scripted', 'agent', \
                     '{role}', '{round}', '{number}', '{revision}', '{attempt}'";
        let tables = tables.replace("AGENT", agent).replace("SELF", &json!(program()).to_string());
        self.write("discover.toml", &format!("{}\n{tables}\n", self.read("discover.toml")));
    }

    /// Replaces the first line of the configuration that sets `key`.
    pub fn set(&self, key: &str, value: &str) {
        let (config, start) = (self.read("discover.toml"), format!("{key} = "));
        let line = config.lines().find(|line| line.starts_with(&start)).unwrap();
        self.write("discover.toml", &config.replacen(line, &(start + value), 1));
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.root.join(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.root.join(name), text).unwrap();
    }

    pub fn has(&self, name: &str) -> bool {
        self.root.join(name).exists()
    }

    /// Runs a subcommand, checks its status and that it says `words`, and returns all that it said.
    #[track_caller]
    pub fn expect(&self, arguments: &[&str], status: i32, words: &str) -> String {
        let mut command = Command::new(program());
        let output = command.args(arguments).arg(&self.root).env("FABO_MODEL_KEY", KEY).output();
        let output = output.unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        assert_eq!(output.status.code(), Some(status), "{said}");
        assert!(said.contains(words), "{words:?} is not in:\n{said}");
        said
    }

    pub fn start(&self) -> Scheduler {
        let mut command = Command::new(program());
        Scheduler(command.arg("run").arg(&self.root).stdout(Stdio::piped()).spawn().unwrap())
    }

    /// The record's runs, by round and chain.
    pub fn runs(&self) -> Vec<Value> {
        let entry = |line| serde_json::from_str::<Value>(line).unwrap()["entry"].take();
        let record = self.read("record.jsonl");
        let mut runs: Vec<_> = record.lines().map(entry).filter(|e| e["kind"] == "run").collect();
        runs.sort_by_key(|run| (run["round"].as_u64(), run["chain"].as_u64()));
        runs
    }

    pub fn labels(&self) -> Vec<String> {
        self.runs().iter().map(|run| run["label"].as_str().unwrap().to_owned()).collect()
    }

    /// Whether the process that locked this file still lives. Unlike an id, a lock is never reused.
    pub fn is_alive(&self, lock: &str) -> bool {
        File::open(self.root.join(lock)).is_ok_and(|file| file.try_lock_shared().is_err())
    }
}

/// A scheduler in the background, which gets `kill -9` when it is dropped.
pub struct Scheduler(pub Child);

impl Drop for Scheduler {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[track_caller]
pub fn wait_until(condition: impl Fn() -> bool) {
    let start = Instant::now();
    while !condition() {
        assert!(start.elapsed() < Duration::from_secs(120), "waited in vain");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// Every file under `dir`.
pub fn files(dir: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(dir).into_iter().flatten().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files(&path) } else { vec![path] }).collect()
}
