use super::*;

/// The files that `reply` changes, or the error, as text.
fn read(role: Role, reply: &str) -> String {
    let (mut inputs, mut start) = (Bundle::default(), Bundle::default());
    inputs.add("problem.md", "input");
    if role == Role::Programmer {
        start.add("Cargo.toml", "old");
        start.add("src/router.rs", "old");
    }
    let chains = if role == Role::Critic { 2 } else { 1 };
    let files = split(reply.as_bytes(), &role.documents(chains), &inputs, &start);
    match files.and_then(|files| role.check(&files, &start, chains).map(|()| files)) {
        Ok(files) => join(&files.changed_from(&start)),
        Err(error) => error.to_string(),
    }
}

fn file(name: &str, text: &str) -> String {
    format!("=== FILE: {name} ===\n{text}\n{END}\n\n")
}

#[test]
fn code_is_found_in_every_unambiguous_form() {
    for reply in [
        "Sure!\r\n=== FILE: code/src/router.rs ===\r\n```rust\r\n@\r\n```\r\n=== END ===\r\nBye",
        "```\n=== FILE: ./src/router.rs ===\n@\n=== END ===\n```",
        "```\n=== FILE: src/router.rs ===\n@\n```\n=== FINISHED ===",
        "**== File: `router.rs` ==**\n\n@\n\n**=== END FILE ===**",
        "=== FILE: src/router.rs ===\nHere it is:\n\n```rust\n@\n```\nThis should work.",
        "=== FILE: src/router.rs ===\n```rust\n@\n=== END ===\n```",
        "=== FILE: src/router.rs ===\n@\n=== FILE: problem.md ===\ninp\n=== CUT OFF ===",
        "=== FILE: src/router.rs ===\n@\n=== FINISHED ===\n",
        "I changed this.\n\n### File: `src/router.rs`\n```rust\n@\n```\nDone.",
        "<think>\n=== FILE: a ===\n</think>\n=== FILE: src/router.rs ===\n@\n=== END ===",
    ] {
        let found = read(Role::Programmer, &reply.replace('@', "  new"));
        assert_eq!(found, file("src/router.rs", "  new"), "{reply}");
    }
}

#[test]
fn a_file_keeps_its_own_fences_and_rules() {
    let script = file("a.py", "# === END OF HELPERS ===\nrest");
    assert_eq!(read(Role::Programmer, &script), script);
    for note in ["Use:\n```\nx\n```\nThen stop.", "# A\n```\nx\n```", "```c\nx\n```\nText."] {
        for reply in [
            file("Note.md", note),
            format!("{note}\n{FINISHED}"),
            format!("Certainly:\n```markdown\n{note}\n```\nAnything else?"),
            format!("{}=== FILE: note.md ===\nAgain and\n{CUT_OFF}", file("note.md", note)),
        ] {
            assert_eq!(read(Role::Search, &reply), file("note.md", note), "{reply}");
        }
    }
}

#[test]
fn one_file_ends_where_the_next_begins() {
    let spec = "## Construction\n## Acceptance tests";
    let reply = format!("**spec-1.md**\n{spec}\n\n**spec-2.md:**\n{spec}\n{FINISHED}");
    assert_eq!(read(Role::Critic, &reply), file("spec-1.md", spec) + &file("spec-2.md", spec));
}

#[test]
fn bad_replies_are_explained() {
    let code = |name: &str| (Role::Programmer, file(name, "x"));
    let text = |role, reply: &str| (role, reply.to_owned());
    for ((role, reply), message) in [
        (text(Role::Search, "I cannot help."), "no `=== FILE: note.md ===`"),
        (text(Role::Search, "\n=== FINISHED ==="), "note.md is empty"),
        (text(Role::Search, "Here:\n=== FILE: note.md ===\n=== END ==="), "note.md is empty"),
        (text(Role::Search, " \n"), "the reply is empty"),
        (text(Role::Search, "=== FILE: note.md ===\ncut sho"), "line after note.md"),
        (text(Role::Search, "=== FILE: note.md ===\ncut\n=== CUT OFF ==="), "token limit"),
        (text(Role::Search, "<think>\nHm\n=== CUT OFF ==="), "token limit"),
        (text(Role::Critic, "A spec.\n=== FINISHED ==="), "no `=== FILE: spec-1.md ===`"),
        (text(Role::Programmer, "```rust\nx\n```\n=== FINISHED ==="), "names a file of code"),
        ((Role::Programmer, file("a", "x") + "=== FILE: b ===\n```\nx"), "line after b"),
        ((Role::Programmer, file("a", "```\nx\n```\nor\n```\ny\n```")), "several code blocks"),
        ((Role::Programmer, file("a", "x") + &file("a/b", "x")), "cannot both be files"),
        (code("problem.md"), "names a file of code"),
        (code("../a"), "relative path"),
        (code("a/../../b"), "relative path"),
        (code("/a"), "relative path"),
        (code("output//a"), "relative path"),
        (code(""), "relative path"),
        (code("a\0"), "control character"),
        (code(&"a".repeat(300)), "too long"),
        (code("target/release/candidate"), "cannot be part"),
    ] {
        let error = read(role, &reply);
        assert!(error.contains(message), "{reply}: {error}");
    }
}

/// Replies of SmolLM2-1.7B-Instruct and SmolLM2-135M-Instruct, shortened.
#[test]
fn real_replies_are_read_or_explained() {
    let plain = "## Mechanism:\n\nThe idea is\n\n## Assumptions:\n\n1. All input\n\n## Prediction:\n\nUsing";
    let bold = "To propose a mechanism\n\n**Mechanism:** Dualized Steiner tree construction\n\n\
                **Assumptions:**\n\n1. The network\n\n**Prediction:**\n\nWith respect to ε = 0.1";
    for (reply, text) in [
        (format!("```markdown\n{plain}\n\n=== FILE: hypothesis.md ===\n```"), plain),
        (format!("```markdown\n\n\n{plain}\n\n```\n\n=== END ==="), plain),
        (bold.to_owned(), bold),
    ] {
        let found = read(Role::Hypothesis, &format!("{reply}\n{FINISHED}"));
        assert_eq!(found, file("hypothesis.md", text));
    }
    for (role, reply) in [
        (Role::Hypothesis, "=== FILE: hypothesis.md ===\n```python\nfunction\n```\n\nWe predict"),
        (Role::Search, "======\n\n## Problem\n\n## Labels\n=== END ===\n\n## Evidence\n- Stage"),
    ] {
        assert_eq!(read(role, &format!("{reply}\n{CUT_OFF}")), TOO_LONG);
    }
}

#[test]
fn a_form_that_is_not_filled_in_is_refused() {
    for role in Role::ALL {
        let error = read(role, &instructions(role, 2));
        assert!(error.ends_with("write in its place"), "{role}: {error}");
    }
}
