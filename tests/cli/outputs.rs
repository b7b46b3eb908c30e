//! An output appears whole or not at all, whatever its path leads to and however the run ends.

use std::fs::{self, File, Permissions};
use std::io::Write;
use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Stdio};
use std::{io, thread};

use crate::sandbox::{NETS, Run, Sandbox};

const ROUTE: &str = "route small.nets --algo rsa";

#[test]
fn an_input_is_not_overwritten_under_another_name() {
    let sandbox = Sandbox::new();
    symlink("small.nets", sandbox.path("soft")).unwrap();
    symlink("new", sandbox.path("dangling")).unwrap();
    fs::hard_link(sandbox.path("small.nets"), sandbox.path("hard")).unwrap();
    sandbox.refused(&format!("{ROUTE} -o soft"), "also the input");
    sandbox.refused(&format!("{ROUTE} --report hard"), "also the input");
    sandbox.refused(&format!("{ROUTE} -o new --report dangling"), "the same file");

    let nets = || File::options().read(true).append(true).open(sandbox.path("small.nets")).unwrap();
    let from_stdin = sandbox.command("route - -o small.nets").stdin(nets()).output();
    let to_stdout = sandbox.command("route small.nets -o -").stdout(nets()).output();
    assert_eq!([from_stdin, to_stdout].map(|run| run.unwrap().status.code()), [Some(2); 2]);
    assert_eq!(sandbox.read("small.nets"), NETS);
}

#[test]
fn links_and_permissions_are_kept() {
    let sandbox = Sandbox::new();
    let mode = |name| sandbox.path(name).metadata().unwrap().permissions().mode() & 0o777;
    symlink("real", sandbox.path("link")).unwrap();
    sandbox.ok(&format!("{ROUTE} -o link"));
    assert_eq!(mode("real"), mode("small.nets"));
    fs::set_permissions(sandbox.path("real"), Permissions::from_mode(0o640)).unwrap();
    sandbox.ok(&format!("{ROUTE} --report link"));
    assert!(sandbox.path("link").is_symlink() && sandbox.read("real").starts_with("id,name"));
    assert_eq!(mode("real"), 0o640);
}

#[test]
fn devices_and_fifos_are_written_in_place() {
    let sandbox = Sandbox::new();
    let trees = sandbox.ok(&format!("{ROUTE} -o -"));
    assert_eq!(sandbox.ok(&format!("{ROUTE} -o /dev/stdout")), trees);
    assert_eq!(sandbox.ok(&format!("{ROUTE} -o /dev/null --report /dev/null")), sandbox.ok(ROUTE));

    let fifo = sandbox.path("fifo");
    assert!(Command::new("mkfifo").arg(&fifo).status().unwrap().success());
    let reader = thread::spawn(|| fs::read_to_string(fifo).unwrap());
    sandbox.ok(&format!("{ROUTE} -o fifo"));
    assert!(sandbox.path("fifo").metadata().unwrap().file_type().is_fifo());
    assert_eq!(reader.join().unwrap(), trees);
}

#[test]
fn a_full_disk_leaves_the_old_file() {
    let sandbox = Sandbox::new();
    sandbox.write("old.trees", "old");
    let before = sandbox.files();
    let script = format!("ulimit -f 1; exec \"$0\" {ROUTE} -o old.trees --report new.csv");
    let mut limited = Command::new("sh");
    limited.args(["-c", &script, env!("CARGO_BIN_EXE_fabo")]).current_dir(sandbox.path(""));
    let Run { status, stderr, .. } = limited.output().unwrap().into();
    assert!(status == Some(2) && stderr.contains("cannot write old.trees"), "{stderr}");
    assert!(sandbox.files() == before);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let sandbox = Sandbox::new();
    sandbox.ok(&format!("{ROUTE} -o small.trees"));
    let before = sandbox.files();
    for (call, expected) in [
        ("generate --nets 4000000000", 0),
        ("completions bash", 0),
        ("route small.nets", 0),
        ("route small.nets -o -", 0),
        ("route small.nets -o - --report new.csv", 141),
        ("evaluate small.nets small.trees --report -", 141),
    ] {
        // A process that another test is starting may hold the reading end for a moment.
        let (_, mut closed) = io::pipe().unwrap();
        while closed.write_all(b"?").is_ok() {}
        let run = Run::from(sandbox.command(call).stdout(closed).output().unwrap());
        assert_eq!((run.status, &*run.stderr), (Some(expected), ""), "{call}");
        assert!(sandbox.files() == before);
    }
}

#[test]
fn a_signal_leaves_nothing_behind() {
    let sandbox = Sandbox::new();
    sandbox.write("old.trees", "old");
    let before = sandbox.files();
    for signal in [15, 9] {
        let mut command = sandbox.command("route - --algo rsa -o old.trees --report new.csv");
        let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
        // A pipe holds far less than this, so trees have been written by the time it is through.
        let mut stdin = child.stdin.take().unwrap();
        stdin.write_all(NETS.repeat(400).as_bytes()).unwrap();
        let kill = format!("kill -{signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert!(sandbox.files() == before);
    }
}
