//! Small helpers for text that goes to people, prompts and commands.

use std::fmt::Display;
use std::io::Write;

/// Prints a line. A closed pipe must not end a search, so errors are dropped.
pub fn say(line: impl Display) {
    let _ = writeln!(std::io::stdout(), "{line}");
}

/// Replaces each `{name}` that `values` knows. Other braces stay, and so do those in a value.
pub fn fill(template: &str, values: &[(&str, String)]) -> String {
    let mut parts = template.split('{');
    let mut filled = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let known = part.split_once('}').and_then(|(name, rest)| {
            values.iter().find(|(key, _)| *key == name).map(|(_, value)| [value.as_str(), rest])
        });
        filled.extend(known.unwrap_or(["{", part]));
    }
    filled
}

/// The start of `text`, marked if anything is cut.
pub fn excerpt(text: &str, chars: usize) -> String {
    match text.char_indices().nth(chars) {
        Some((end, _)) => format!("{}…", &text[..end]),
        None => text.to_owned(),
    }
}

/// Foreign text as one short line that cannot steer a terminal.
pub fn one_line(text: &str) -> String {
    let words = text.split(|c: char| c.is_whitespace() || c.is_control()).filter(|w| !w.is_empty());
    excerpt(&words.take(300).collect::<Vec<_>>().join(" "), 300)
}

/// What follows `word`, in any case, at the start of `text`.
pub fn after<'a>(word: &str, text: &'a str) -> Option<&'a str> {
    let (head, rest) = text.split_at_checked(word.len())?;
    head.eq_ignore_ascii_case(word).then_some(rest)
}

/// A TOML string that holds exactly `text`.
pub fn toml_string(text: &str) -> String {
    // TOML takes JSON's escapes, and wants one more.
    serde_json::Value::from(text).to_string().replace('\x7f', "\\u007f")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_are_not_expanded_again() {
        let values = [("a", "{b}".to_owned()), ("b", "x".to_owned())];
        assert_eq!(fill(r#"{a} {{b}} {"c": 1} {"#, &values), r#"{b} {x} {"c": 1} {"#);
    }

    #[test]
    fn foreign_text_is_tamed() {
        assert_eq!(one_line(" a\n\x1b[2J\tb\0"), "a [2J b");
        assert_eq!(one_line(&"é".repeat(999)), "é".repeat(300) + "…");
    }

    #[test]
    fn any_path_survives_toml() {
        let path = "/a \"b\"\\c\n'ε'\x7f\x01";
        let table: toml::Table = toml::from_str(&format!("p = {}", toml_string(path))).unwrap();
        assert_eq!(table["p"].as_str(), Some(path));
    }
}
