//! Files as one text, for agents that only read a prompt and print a reply.

use anyhow::{Result, bail, ensure};

use crate::bundle::Bundle;
use crate::text::one_line;

const END: &str = "=== END ===";

/// What a text-mode agent is told about its reply.
pub const INSTRUCTIONS: &str = "\
You cannot open or write files: the input files follow below. Reply with each output file in full, \
between a line `=== FILE: name ===` and a line `=== END ===`, as the input files are. \
Give names relative to the output folder, such as `note.md` or `src/main.rs`.";

/// The text files of `files`, each between markers.
pub fn join(files: &Bundle) -> String {
    let mut text = String::new();
    // A lock file is long and tells a reader nothing.
    for (name, _) in files.iter().filter(|(name, _)| !name.ends_with(".lock")) {
        if let Ok(body) = files.text(name) {
            text += &format!("=== FILE: {name} ===\n{}\n{END}\n\n", body.trim_end());
        }
    }
    text
}

/// Lays the files of `reply` over `files`. Text outside the markers is ignored.
pub fn split(reply: &[u8], files: &mut Bundle) -> Result<()> {
    let Ok(reply) = str::from_utf8(reply) else { bail!("the reply is not UTF-8 text") };
    let mut open: Option<(&str, Vec<&str>)> = None;
    let mut found = false;
    for line in reply.lines() {
        let name = line.trim().strip_prefix("=== FILE:").and_then(|rest| rest.strip_suffix("==="));
        match (&mut open, name) {
            (None, None) => {}
            (None, Some(name)) => open = Some((name.trim(), Vec::new())),
            (Some(_), Some(_)) => break,
            (Some((name, body)), None) if line.trim() == END => {
                files.add_foreign(unprefixed(name, files), unfenced(body).join("\n") + "\n")?;
                (open, found) = (None, true);
            }
            (Some((_, body)), None) => body.push(line),
        }
    }
    if let Some((name, _)) = open {
        bail!("the reply has no `{END}` line after {}", one_line(name));
    }
    ensure!(found, "the reply has no `=== FILE: name ===` line");
    Ok(())
}

/// The prompt shows code under `code/` and speaks of an output folder, which a reply may echo.
fn unprefixed<'a>(name: &'a str, files: &Bundle) -> &'a str {
    let is_real = |prefix: &str| files.iter().any(|(name, _)| name.starts_with(prefix));
    let mut prefixes = ["output/", "code/"].into_iter().filter(|prefix| !is_real(prefix));
    prefixes.find_map(|prefix| name.strip_prefix(prefix)).unwrap_or(name)
}

/// Language models wrap a file in a Markdown fence, asked or not.
fn unfenced<'a>(body: &'a [&'a str]) -> &'a [&'a str] {
    match body {
        [first, inner @ .., last] if first.starts_with("```") && last.trim() == "```" => inner,
        _ => body,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reply_replaces_only_the_files_that_it_names() {
        let mut files = Bundle::default();
        files.add("kept", "1\n");
        files.add("src/a.rs", "old");
        let reply =
            "Sure!\r\n=== FILE: code/src/a.rs ===\r\n```rust\r\n  new\r\n```\r\n=== END ===\r\nBye";
        split(reply.as_bytes(), &mut files).unwrap();
        let expected = "=== FILE: kept ===\n1\n=== END ===\n\n\
                        === FILE: src/a.rs ===\n  new\n=== END ===\n\n";
        assert_eq!(join(&files), expected);
    }

    #[test]
    fn bad_replies_are_explained() {
        let file = |name: &str| format!("=== FILE: {name} ===\nx\n{END}\n");
        for (reply, message) in [
            ("I cannot help.".to_owned(), "no `=== FILE"),
            ("=== FILE: a ===\ncut sho".to_owned(), "line after a"),
            (format!("=== FILE: a ===\n{}", file("b")), "line after a"),
            (file("../a"), "relative path"),
            (file("a/../../b"), "relative path"),
            (file("/a"), "relative path"),
            (file("output//a"), "relative path"),
            (file(""), "relative path"),
            (file("a\0"), "control character"),
            (file(&"a".repeat(300)), "too long"),
            (file("target/release/candidate"), "cannot be part"),
            (file("a") + &file("a/b"), "cannot both be files"),
        ] {
            let error = split(reply.as_bytes(), &mut Bundle::default()).unwrap_err().to_string();
            assert!(error.contains(message), "{reply}: {error}");
        }
    }
}
