//! What a language model needs of the loop. No model runs here: `trial/run` does that.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::process::Command;
use std::sync::mpsc::{self, Receiver};

use serde_json::{Value, json};

use crate::harness::{KEY, Search, files, sh};

#[track_caller]
fn assert_no_key(search: &Search) {
    for file in files(&search.root) {
        let text = fs::read(&file).unwrap();
        assert!(!String::from_utf8_lossy(&text).contains(KEY), "{}", file.display());
    }
}

#[test]
fn init_sets_up_a_model_and_keeps_secrets_out_of_arguments() {
    let search = Search::empty();
    let hosted = |url| ["init", "--model", "m", "--context", "9000", "--url", url];
    search.expect(&hosted("http://me:secret@127.0.0.1:1/v1"), 2, "put the key in FABO_MODEL_KEY");
    search.expect(&hosted("127.0.0.1:1"), 2, "must begin with http");
    search.expect(&["init", "--model", "m", "--url", "http://127.0.0.1:1"], 2, "--context");
    search.expect(&["init", "--context", "9000"], 2, "--model");
    search.expect(&["init", "--model", "a/\"b\""], 0, "pip install torch transformers");
    search.expect(&["status"], 0, "Rounds complete: 0");
    let config: toml::Table = toml::from_str(&search.read("discover.toml")).unwrap();
    let agent = &config["agents"]["default"];
    assert_eq!(agent["command"][2].as_str(), Some("--model=a/\"b\""));
    assert_eq!(agent["mode"].as_str(), Some("text"));
    let (round, limits) = (&config["round"], &config["limits"]);
    let numbers =
        [&round["hypotheses"], &round["chains"], &limits["parallel"], &limits["evidence_kib"]];
    assert_eq!(numbers.map(|number| number.as_integer().unwrap()), [2, 1, 1, 4]);
    assert!(search.has("model.py"));
}

#[test]
fn a_refusal_stops_the_run_and_costs_neither_a_retry_nor_a_label() {
    let search = Search::new();
    let good = search.read("discover.toml");
    let refuse = sh("echo 'refused: 9 tokens exceed 8' >&2; exit 78", &[]);
    search.add(&format!("[agents.programmer]\ncommand = {refuse}"));
    search.expect(&["run"], 2, "programmer: refused: 9 tokens exceed 8");
    assert!(search.runs().is_empty());
    search.write("discover.toml", &good);
    search.expect(&["run"], 0, "verified improvement");
}

#[test]
fn code_that_an_agent_wrote_gets_no_key_and_cannot_refuse() {
    let search = Search::new();
    let agent = "test -n \"$FABO_MODEL_KEY\" && echo Note. > output/note.md";
    search.add(&format!("[agents.search]\ncommand = {}", sh(agent, &[])));
    search.set("build", &sh("env; touch candidate", &[]));
    search.set("run", &sh("env; echo 'refused: no' >&2; exit 78", &[]));
    search.expect(&["run"], 0, "implementation failure");
    assert!(search.read("rounds/1/chain-1/revision-1/build.log").contains("PATH="));
    assert_no_key(&search);
}

/// A server on loopback that gives these answers in turn. Returns its address and the requests.
fn serve(answers: Vec<(u32, Value)>) -> (String, Receiver<String>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/v1", listener.local_addr().unwrap());
    let (sender, requests) = mpsc::channel();
    std::thread::spawn(move || {
        for (status, answer) in answers {
            let mut stream = BufReader::new(listener.accept().unwrap().0);
            let mut request = String::new();
            while stream.read_line(&mut request).unwrap() > 2 {}
            let head = request.to_lowercase();
            let length = head.lines().find_map(|line| line.strip_prefix("content-length: "));
            let mut body = stream.by_ref().take(length.unwrap().parse().unwrap());
            body.read_to_string(&mut request).unwrap();
            sender.send(request).unwrap();
            let head = "Content-Type: application/json\r\nConnection: close";
            write!(stream.get_mut(), "HTTP/1.1 {status} -\r\n{head}\r\n\r\n{answer}").unwrap();
        }
    });
    (url, requests)
}

#[test]
#[ignore = "needs Python, and installs the openai package"]
fn a_hosted_model_is_asked_with_its_key_and_within_its_context() {
    let venv = format!("{}/openai", env!("CARGO_TARGET_TMPDIR"));
    let install = "python3 -m venv \"$0\" && \"$0/bin/pip\" install --quiet openai==3.74.1";
    assert!(Command::new("sh").args(["-c", install, &venv]).status().unwrap().success());
    let reply = |text: &str, why: &str| {
        (200, json!({ "choices": [{ "message": { "content": text }, "finish_reason": why }] }))
    };
    let (url, requests) = serve(vec![
        (401, json!({ "error": { "message": format!("{KEY} is wrong") } })),
        (400, json!({ "error": { "message": "Unsupported", "param": "max_tokens" } })),
        reply("=== FILE: note.md ===\nA tree is", "length"),
        reply(&format!("A note, and {KEY}."), "stop"),
    ]);
    let search = Search::empty();
    search.expect(&["init", "--model", "m", "--url", &url, "--context", "800"], 0, "openai");
    let change = |old, new: &str| {
        search.write("discover.toml", &search.read("discover.toml").replace(old, new));
    };
    change("\"python3\"", &json!(format!("{venv}/bin/python")).to_string());
    search.add("[agents.hypothesis]\ncommand = ['false']");

    let said = search.expect(&["run"], 2, "a reply of up to 100 exceed the context of 800 tokens");
    let prompt = search.read("rounds/1/search/attempt-1/work/prompt.md");
    let size = (prompt + "\nUse at most 33 words.\n").len() / 2;
    assert!(said.contains(&format!("a prompt of about {size} tokens")), "{said}");
    assert!(requests.try_recv().is_err());

    change("--context=800", "--context=8000");
    search.expect(&["run"], 2, "$FABO_MODEL_KEY is wrong");
    search.expect(&["run"], 1, "search/attempt-4: done");
    let requests: Vec<String> = requests.try_iter().collect();
    assert!(requests.iter().all(|request| request.contains(&format!("Bearer {KEY}"))));
    assert!(requests[1].contains("\"max_tokens\":1000"));
    assert!(requests[2].contains("\"max_completion_tokens\":1000"));
    assert!(requests[3].contains("cut off at the token limit"));
    let note = search.read("rounds/1/search/attempt-4/result/note.md");
    assert_eq!(note, "A note, and $FABO_MODEL_KEY.\n");
    assert_no_key(&search);
}
