//! `--lef *.lef`, which the shell turns into one flag and several files.
//!
//! The flag cannot simply take all the words after it, since the design may be one of them.

use std::ffi::OsString;
use std::path::Path;

use clap::error::{ContextKind, ContextValue, ErrorKind};

use super::paths;

/// Each such flag, and the endings of its files.
const FLAGS: [(&str, [&str; 2]); 2] = [("--lef", ["lef", "tlef"]), ("--lib", ["lib", "liberty"])];

/// Repeats the flag before each further file of its kind.
pub fn repeat_flags(words: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let (mut words, mut all) = (words.into_iter().peekable(), Vec::new());
    while let Some(word) = words.next() {
        let text = word.to_string_lossy().into_owned();
        all.push(word);
        let name = text.split('=').next();
        let Some((flag, endings)) = FLAGS.iter().find(|(flag, _)| Some(*flag) == name) else {
            continue;
        };
        all.extend(words.next_if(|_| text == *flag));
        let is_next = |word: &OsString| {
            !word.as_encoded_bytes().starts_with(b"-")
                && endings.contains(&&*paths::ending(Path::new(word)))
        };
        while let Some(file) = words.next_if(is_next) {
            all.extend([flag.into(), file]);
        }
    }
    all
}

/// Adds a tip if a stray word follows the value of a flag that may be repeated.
pub fn explain(mut error: clap::Error, words: &[OsString]) -> clap::Error {
    let Some(ContextValue::String(stray)) = error.get(ContextKind::InvalidArg) else {
        return error;
    };
    let is_repeatable = |flag: &&str| ["--lef", "--lib", "--slacks", "--trees"].contains(flag);
    let before = words.array_windows().find(|[_, _, word]| word == stray.as_str());
    if let Some(flag) = before.and_then(|[flag, ..]| flag.to_str()).filter(is_repeatable)
        && error.kind() == ErrorKind::UnknownArgument
        && !stray.starts_with('-')
    {
        let tip = format!("each file needs its own {flag}");
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}
