use std::fs;
use std::io::{BufRead, BufReader};

use crate::harness::{Scheduler, Search, files, sh, wait_until};

const HUNG: &str = "rounds/1/critic/attempt-1/work";

/// A search whose critic, with a child of its own, hangs in its first attempt.
fn hung() -> (Search, Scheduler) {
    let search = Search::new();
    search.add("[agents.critic]\ncommand = [AGENT, '--hang-in-round=1']");
    let scheduler = search.start();
    wait_until(|| search.has(&format!("{HUNG}/hanging")));
    assert!(search.is_alive(&format!("{HUNG}/agent.lock")));
    assert!(search.is_alive(&format!("{HUNG}/child.lock")));
    (search, scheduler)
}

#[test]
fn a_second_scheduler_is_refused_and_status_is_not() {
    let (search, _scheduler) = hung();
    search.expect(&["run"], 2, "another scheduler is running");
    search.expect(&["status"], 0, "critic: attempt 1 running\n    chain-1: waiting");
    assert!(search.is_alive(&format!("{HUNG}/agent.lock")));
}

#[test]
#[cfg(target_os = "linux")]
fn agents_end_with_their_scheduler_and_lose_no_retry() {
    let (search, scheduler) = hung();
    drop(scheduler);
    wait_until(|| !search.is_alive(&format!("{HUNG}/agent.lock")));
    wait_until(|| !search.is_alive(&format!("{HUNG}/child.lock")));
    // The round keeps the counts that it began with.
    search.set("round", "{ hypotheses = 2, chains = 2 }");
    let said = search.expect(&["run"], 0, "critic/attempt-2: done");
    assert!(!said.contains("search/") && !said.contains("hypothesis"), "{said}");
    assert_eq!(search.labels(), ["verified-improvement"]);
}

#[test]
#[cfg(target_os = "linux")]
fn an_agent_that_outlives_its_supervisor_too_is_ended_on_resuming() {
    use rustix::process::{Pid, Signal, kill_process};

    let search = Search::new();
    let script = "echo $$ $PPID > part; mv part ids; exec sleep 600";
    search.add(&format!("[agents.search]\ncommand = {}", sh(script, &[])));
    let scheduler = search.start();
    let ids = "rounds/1/search/attempt-1/work/ids";
    let noted =
        || files(&search.root.join("running")).iter().any(|f| f.metadata().unwrap().len() > 0);
    wait_until(|| search.has(ids) && noted());
    let ids: Vec<i32> = search.read(ids).split_whitespace().map(|id| id.parse().unwrap()).collect();
    // The scheduler is stopped first, so that neither can tidy up after the other.
    kill_process(Pid::from_child(&scheduler.0), Signal::STOP).unwrap();
    let stat = |pid: i32| fs::read_to_string(format!("/proc/{pid}/stat")).unwrap_or_default();
    wait_until(|| stat(scheduler.0.id() as i32).contains(") T"));
    kill_process(Pid::from_raw(ids[1]).unwrap(), Signal::KILL).unwrap();
    drop(scheduler);
    let sleeps = || stat(ids[0]).contains("(sleep) S");
    wait_until(sleeps);

    search.write(
        "discover.toml",
        search.read("discover.toml").split("[agents.search]").next().unwrap(),
    );
    search.expect(&["run"], 0, "verified improvement");
    wait_until(|| !sleeps());
}

#[test]
fn a_time_limit_ends_each_attempt_with_its_children() {
    let search = Search::new();
    search.add(
        "[agents.programmer]\ncommand = [SELF, 'scripted', 'hang']\n\
                timeout_seconds = 1\nretries = 1",
    );
    search.expect(&["run"], 0, "The programmer gave no revision 1: it ran over its time limit");
    assert_eq!(search.labels(), ["implementation-failure"]);
    let attempt = |n| format!("rounds/1/chain-1/revision-1/programmer/attempt-{n}");
    assert!(search.has(&attempt(2)) && !search.has(&attempt(3)));
    for n in [1, 2] {
        assert!(!search.is_alive(&format!("{}/work/agent.lock", attempt(n))));
        if cfg!(target_os = "linux") {
            assert!(!search.is_alive(&format!("{}/work/child.lock", attempt(n))));
        }
    }
}

#[test]
fn killing_again_and_again_changes_no_result_and_repeats_no_finished_step() {
    let [calm, stormy] = [(); 2].map(|()| {
        let search = Search::new();
        search.set("round", "{ hypotheses = 3, chains = 3, send_backs = 1 }");
        search.set("rounds", "2");
        search.add("[agents.programmer-1]\ncommand = [AGENT, '--lazy']");
        search
    });
    calm.expect(&["run"], 0, "Rounds complete: 2");

    // Each scheduler gets one step further, and dies a varying time into whatever comes next.
    let mut record = String::new();
    for kills in 0.. {
        let mut scheduler = stormy.start();
        let lines = BufReader::new(scheduler.0.stdout.take().unwrap()).lines();
        let line = lines.map(Result::unwrap).find(|line| !line.starts_with("baseline")).unwrap();
        std::thread::sleep(std::time::Duration::from_micros(kills * 1700 % 20_000));
        drop(scheduler);
        let now = stormy.read("record.jsonl");
        assert!(now.starts_with(&record));
        record = now[..now.rfind('\n').unwrap()].to_owned();
        if line.starts_with("Rounds complete") {
            break;
        }
    }
    let outcomes = |search: &Search| -> Vec<_> {
        let keys = ["round", "chain", "title", "label", "evidence"];
        search.runs().iter().map(|run| keys.map(|key| run[key].clone())).collect()
    };
    assert_eq!(outcomes(&stormy), outcomes(&calm));
    let ended =
        |search: &Search| files(&search.root).iter().filter(|f| f.ends_with("exit.json")).count();
    assert_eq!(ended(&stormy), ended(&calm));
}

#[test]
fn a_torn_line_and_a_half_made_folder_are_mended_without_running_anything() {
    let search = Search::new();
    search.expect(&["run"], 0, "verified improvement");
    let record = search.read("record.jsonl");
    search.write("record.jsonl", &record[..record.len() - 100]);
    let result = search.root.join("rounds/1/chain-1/revision-1/verifier/attempt-1/result");
    fs::write(result.join("report.md"), "VERD").unwrap();
    fs::rename(&result, result.with_extension("part")).unwrap();
    search.set("command", "['false']");

    search.expect(&["status"], 0, "round 1 is unfinished");
    search.expect(&["run"], 0, "verified improvement");
    assert_eq!(search.read("record.jsonl"), record);
}

#[test]
fn a_stuck_round_goes_on_once_its_agent_is_mended() {
    let search = Search::new();
    let good = search.read("discover.toml");
    search.set("command", "['./no-such-agent']");
    search.expect(&["run"], 2, "cannot start");
    search.set("command", &sh("echo half > output/note.md; echo no key >&2; exit 3", &[]));
    search.expect(&["run"], 1, "search/attempt-2: it ended with exit status: 3, saying: no key");
    search.write("discover.toml", &good);
    search.expect(&["run"], 0, "verified improvement");
    let work = "rounds/1/search/attempt-3/work";
    assert!(search.read(&format!("{work}/prompt.md")).contains("no key"));
    assert_eq!(search.read(&format!("{work}/input/earlier-attempt/note.md")), "half\n");

    search.expect(&["run", "--rounds", "2"], 0, "Rounds complete: 2");
    let best = "rounds/2/chain-1/revision-1/programmer/attempt-1/work/input/best/router.txt";
    assert!(search.read(best).starts_with("fabo\n"));
}
