use crate::harness::{Search, sh};

#[test]
fn each_kind_of_rubbish_is_named_and_the_round_goes_on() {
    let cases = [
        ("files", "true", "hypothesis.md is missing"),
        ("files", "echo > output/hypothesis.md", "hypothesis.md is empty"),
        ("files", "echo hello > output/hypothesis.md", "no heading `## Mechanism`"),
        ("files", "ln -s ../prompt.md output/hypothesis.md", "hypothesis.md is a symbolic link"),
        ("files", "rmdir output; ln -s input output", "output is a symbolic link"),
        ("files", "rmdir output", "output is missing"),
        ("files", "mkfifo output/hypothesis.md", "not a plain file"),
        ("files", "touch 'output/a\nb'", "control character"),
        ("files", "head -c 2000000 /dev/zero > output/big", "big takes the output over"),
        ("files", "head -c 9000000 /dev/zero > big; sleep 600", "grew beyond 8 MiB"),
        ("files", "yes", "printed more than 1 MiB"),
        ("files", "yes >&2; sleep 600", "printed more than 1 MiB"),
        ("files", "kill -9 $$", "ended with signal: 9"),
        ("text", "echo Certainly!", "no `=== FILE: hypothesis.md ===` line"),
        ("text", "printf '=== FILE: ../out ===\nx\n=== END ===\n'", "without `.` or `..`"),
    ];
    let search = Search::new();
    search.set("round", &format!("{{ hypotheses = {}, chains = 1 }}", cases.len() + 1));
    for (n, (mode, script, _)) in (2..).zip(cases) {
        search.add(&format!(
            "[agents.hypothesis-{n}]\nmode = '{mode}'\ncommand = {}",
            sh(script, &[])
        ));
    }
    search.expect(&["run"], 0, "verified improvement");
    for (n, (_, script, words)) in (2..).zip(cases) {
        let attempt = format!("rounds/1/hypothesis-{n}/attempt-1");
        let failure = search.read(&format!("{attempt}/failure.txt"));
        assert!(failure.contains(words), "{script}: {failure}");
        assert!(search.read(&format!("{attempt}/stdout.log")).len() <= 1 << 20);
        assert!(
            !search.has(&format!("{attempt}/out")) && !search.has(&format!("{attempt}/result"))
        );
        assert!(!search.has(&format!("rounds/1/critic/attempt-1/work/input/hypotheses/{n}.md")));
    }
}

#[test]
fn a_critic_must_write_every_spec() {
    let search = Search::new();
    search.set("round", "{ hypotheses = 1, chains = 2 }");
    search.expect(&["run"], 1, "stuck at rounds/1/critic/attempt-1: spec-2.md is missing");
    assert!(search.runs().is_empty());
}

#[test]
fn code_without_a_clear_verdict_is_never_measured() {
    let search = Search::new();
    search
        .add(&format!("[agents.verifier]\ncommand = {}", sh("echo Fine. > output/report.md", &[])));
    search.expect(&["run"], 0, "unverified, for want of a verdict: report.md must begin");
    assert_eq!(search.labels(), ["implementation-failure"]);
    assert!(!search.has("rounds/1/chain-1/evaluation"));
}

#[test]
fn a_text_agent_gets_its_inputs_on_standard_input_and_a_failed_build_back() {
    let search = Search::new();
    let script = "if grep -q 'The build of revision 1 failed'; then r=fabo; else r=typo; fi
                  printf 'Here:\n=== FILE: router.txt ===\n%s\n=== END ===\n' $r";
    search.add(&format!("[agents.programmer]\nmode = 'text'\ncommand = {}", sh(script, &[])));
    search.expect(&["run"], 0, "verified improvement");
    let code = search.runs()[0]["artifacts"]["code"].as_str().unwrap().to_owned();
    assert!(code.contains("revision-2"));
    assert_eq!(search.read(&format!("{code}/src/main.rs")), search.read("starter/src/main.rs"));
}
