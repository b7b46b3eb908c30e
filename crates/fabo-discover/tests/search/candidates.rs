use crate::harness::{Search, sh};

/// A search on one net, of which a shortest tree has the length 140.
fn one_net() -> Search {
    let search = Search::new();
    search.write("nets/targeted.nets", "Net 0 n 3\n0 0 0\n1 60 40\n2 80 -20\n");
    search
}

#[test]
fn what_a_candidate_writes_decides_its_label() {
    let star = "Tree 0 n 3\n0 0 0 -1\n1 60 40 0\n2 80 -20 0\n";
    let write = |trees: &str| sh("printf %s \"$2\" > \"$1\"", &["{trees}", trees]);
    let (broken, invalid) = ("implementation-failure", "construction-failure");
    for (run, label, words) in [
        (
            write(star),
            "verified-negative",
            "wirelength 200 against 140 for salt, a gain of -42.857%",
        ),
        (
            write(&star.replace("-20 0", "-20 1")),
            invalid,
            "pin 2 is 180 long, over its budget of 111",
        ),
        (write(&star.replace("60 40", "1 1")), invalid, "pin 1 is at"),
        (write(&star.replace("40 0", "40 1")), invalid, "cycle"),
        (write(&star.replace("40 0", "40 99")), invalid, "does not exist"),
        (write(""), broken, "the file has no trees"),
        (write(&star.repeat(2)), broken, "more trees than nets"),
        (write("gain: 99%"), broken, "output.trees:1: "),
        (sh("echo gain: 99%", &[]), broken, "output.trees is missing"),
        (sh("ln -s input.nets output.trees", &[]), broken, "symbolic link"),
        (sh("head -c 1500000 /dev/zero > output.trees", &[]), broken, "size limit"),
        (sh("exit 101", &[]), broken, "exit status: 101"),
        ("['{program}']".to_owned(), broken, "cannot start"),
    ] {
        let search = one_net();
        search.set("run", &run);
        search.expect(&["run"], 0, words);
        assert_eq!(search.labels(), [label], "{run}");
    }
}

#[test]
fn a_candidate_that_hangs_is_ended() {
    let search = one_net();
    search.set("run", "['sleep', '600']");
    search.set("run_timeout_seconds", "1");
    search.expect(&["run"], 0, "the candidate failed: it ran over its time limit");
}

#[test]
fn a_gain_must_hold_in_every_stage() {
    let search = Search::new();
    search.write("easy.nets", "Net 0 n 2\n0 0 0\n1 5 5\n");
    let stages = "[{ name = 'a', nets = 'easy.nets', eps = ['0'], min_gain_percent = -1 }, \
                   { name = 'b', nets = 'nets/targeted.nets', eps = ['0.1'] }, \
                   { name = 'c', nets = 'nets/targeted.nets', eps = ['0'], min_gain_percent = 50 }]";
    search.set("stages", stages);
    search.expect(&["run"], 0, "The gain had to exceed 50%");
    assert_eq!(search.labels(), ["verified-negative"]);
}

#[test]
fn changes_to_the_nets_the_baseline_the_stages_and_the_record_are_noticed() {
    let search = one_net();
    search.expect(&["run"], 0, "verified negative");
    for (file, old, new, words) in [
        ("nets/targeted.nets", "60", "61", "nets/targeted.nets no longer matches its checksum"),
        ("baseline/small.json", "140", "999", "baseline/small.json no longer matches its checksum"),
        ("discover.toml", "0.1125", "0.5", "[evaluation] differs"),
        (
            "record.jsonl",
            "verified-negative",
            "verified-improvement",
            "record.jsonl:3: wrong checksum",
        ),
    ] {
        let original = search.read(file);
        search.write(file, &original.replace(old, new));
        search.expect(&["run", "--rounds", "2"], 2, words);
        search.expect(&["status"], 2, words);
        search.write(file, &original);
    }
    search.expect(&["status"], 0, "match their checksums");
    assert!(!search.has("rounds/2"));
    search.write("record.jsonl", "");
    search.expect(&["run"], 2, "the record of the rounds in this folder is gone");
}

#[test]
fn a_change_in_the_middle_of_a_run_keeps_it_off_the_record() {
    let search = one_net();
    search.set("run", &sh("echo >> \"$1\"", &["{folder}/baseline/small.json"]));
    search.expect(&["run"], 2, "no longer matches its checksum");
    assert!(search.runs().is_empty());
}

#[test]
fn bad_nets_fix_nothing() {
    let search = one_net();
    let good = search.read("nets/targeted.nets");
    for (nets, words) in
        [("", "the file has no nets"), ("Net 0 n 2\n0 0 0\n1 x 5\n", "nets/targeted.nets:3: ")]
    {
        search.write("nets/targeted.nets", nets);
        search.expect(&["run"], 2, words);
    }
    search.write("nets/targeted.nets", &good);
    search.expect(&["run"], 0, "Rounds complete: 1");
}
