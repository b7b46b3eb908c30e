//! Files as one text, for agents that only read a prompt and print a reply.
//!
//! Language models keep to the form loosely. What can mean only one thing is accepted, and each
//! error is worded for the retry to act on.

use anyhow::{Result, bail, ensure};

use crate::bundle::Bundle;
use crate::role::Role;
use crate::text::{after, one_line};

const END: &str = "=== END ===";
/// The last line of an agent that knows why its model stopped.
const FINISHED: &str = "=== FINISHED ===";
const CUT_OFF: &str = "=== CUT OFF ===";
const TOO_LONG: &str = "the reply was cut off at the token limit: keep each part very short";

/// The gaps in the form of a reply.
const TITLE: &str = "# (a title that names the idea)";
const TEXT: &str = "(your text)";
const CODE: &str = "(the whole new file)";

/// What a text-mode agent is told about its reply. A small model fills in a form that it is
/// shown, and ignores one that is only described.
pub fn instructions(role: Role, chains: u32) -> String {
    let body = match role {
        Role::Search => TEXT.to_owned(),
        Role::Programmer => CODE.to_owned(),
        Role::Verifier => format!("VERDICT: (accept or reject)\n{TEXT}"),
        Role::Hypothesis | Role::Critic => {
            role.headings().iter().fold(TITLE.into(), |form, h| format!("{form}\n## {h}\n{TEXT}"))
        }
    };
    let (mut form, mut each) = (Bundle::default(), "");
    if role == Role::Programmer {
        form.add("src/router.rs", body.as_str());
        each = ", for each file that you change or add";
    }
    role.documents(chains).into_iter().for_each(|name| form.add(name, body.as_str()));
    format!(
        "You cannot open or write files. The input files are above; do not repeat them. \
         Reply in this form{each}:\n\n{}",
        join(&form).trim_end()
    )
}

/// The inputs that most prompts share. With these in front, a server that caches prompts reads
/// them once.
const SHARED: [&str; 4] = ["problem.md", "evidence.md", "note.md", "spec.md"];

/// The text files of `files`, each between markers.
pub fn join(files: &Bundle) -> String {
    // A lock file is long and tells a reader nothing.
    let mut names: Vec<&str> = files.names().filter(|name| !name.ends_with(".lock")).collect();
    names.sort_by_key(|name| SHARED.iter().position(|file| file == name).unwrap_or(SHARED.len()));
    let mut text = String::new();
    for name in names {
        if let Ok(body) = files.text(name) {
            text += &format!("=== FILE: {name} ===\n{}\n{END}\n\n", body.trim_end());
        }
    }
    text
}

/// Lays the files of `reply`, among which must be the `wanted` ones, over `start`. Text around
/// them is ignored, and so are `inputs` that the reply repeats.
pub fn split(reply: &[u8], wanted: &[String], inputs: &Bundle, start: &Bundle) -> Result<Bundle> {
    let Ok(reply) = str::from_utf8(reply) else { bail!("the reply is not UTF-8 text") };
    let reply = reply.trim_start_matches('\u{feff}').trim();
    let mut lines: Vec<&str> = reply.lines().collect();
    let ending = lines.pop_if(|line| [FINISHED, CUT_OFF].contains(line));
    // A reasoning model thinks aloud first, drafts included.
    if reply.starts_with("<think>") {
        let end = lines.iter().position(|line| line.contains("</think>"));
        lines.drain(..end.map_or(lines.len(), |end| end + 1));
    }
    let known: Vec<&str> = wanted.iter().map(String::as_str).chain(start.names()).collect();

    let (mut files, mut found, mut cut) = (start.clone(), Vec::new(), None);
    let is_marked = lines.iter().any(|line| marked_name(line).is_some());
    // Without a marker to begin a file, an end marker may be that of an input that was copied.
    ensure!(is_marked || ending != Some(CUT_OFF), TOO_LONG);
    let parts = parts(&lines, wanted, &known);
    for (index, &(name, lines)) in parts.iter().enumerate() {
        let name = resolve(name, &known);
        if !known.contains(&name) && inputs.names().any(|input| input == name) {
            continue;
        }
        let end = lines.iter().position(|line| line.trim() == END);
        let end = end.or_else(|| lines.iter().rposition(|line| is_loose_end(line)));
        let (body, fenced) = unfenced(name, &lines[..end.unwrap_or(lines.len())])?;
        if end.is_some() || fenced || index + 1 < parts.len() || ending == Some(FINISHED) {
            if let Some(gap) = body.iter().find(|line| [TEXT, CODE].contains(&line.trim())) {
                bail!("{} still says `{}`: write in its place", one_line(name), gap.trim());
            }
            files.add_foreign(name, trimmed(body).join("\n") + "\n")?;
            found.push(name);
        } else {
            cut = Some(name);
        }
    }

    // Once all that is wanted is there, it does not matter how the reply rambles on.
    let missing = wanted.iter().map(String::as_str).find(|name| !found.contains(name));
    let lacks_code = wanted.is_empty() && (found.is_empty() || cut.is_some());
    if missing.is_none() && !lacks_code {
        return Ok(files);
    }
    ensure!(ending != Some(CUT_OFF), TOO_LONG);
    ensure!(lines.iter().any(|line| !line.trim().is_empty()), "the reply is empty");
    if let Some(name) = cut.filter(|_| is_marked).map(one_line) {
        bail!(
            "the reply has no `{END}` line after {name}: add it, and write less if it was cut off"
        );
    }
    match missing {
        Some(name) => bail!("the reply has no `=== FILE: {name} ===` line"),
        None => bail!("the reply has no `=== FILE: name ===` line that names a file of code"),
    }
}

/// Each name in a reply, with the lines from there to the next.
fn parts<'a>(
    lines: &'a [&'a str],
    wanted: &'a [String],
    known: &[&'a str],
) -> Vec<(&'a str, &'a [&'a str])> {
    let find = |name: &dyn Fn(&'a str) -> Option<&'a str>| -> Vec<(usize, &'a str)> {
        lines.iter().enumerate().filter_map(|(at, line)| Some((at, name(line)?))).collect()
    };
    let mut starts = find(&marked_name);
    if starts.is_empty() {
        // Without markers, a line that is just a known name will do: `**File: src/router.rs**`.
        starts = find(&|line| {
            let line = undecorated(line).trim_end_matches(':');
            let name = undecorated(after("file:", line).unwrap_or(line));
            Some(resolve(name, known)).filter(|name| known.contains(name))
        });
    }
    let is_bare = |line: &&str| undecorated(line).is_empty() || is_loose_end(line);
    let is_heading = |line: &&str| line.starts_with('#');
    match (&*starts, wanted) {
        ([], [only]) => return vec![(only, lines)],
        // The one document may come before its name.
        (&[(at, name)], [_])
            if lines[at + 1..].iter().all(is_bare) && lines[..at].iter().any(is_heading) =>
        {
            return vec![(name, &lines[..at])];
        }
        _ => {}
    }
    let ends = starts.iter().skip(1).map(|next| next.0).chain([lines.len()]);
    starts.iter().zip(ends).map(|(&(at, name), end)| (name, &lines[at + 1..end])).collect()
}

fn undecorated(text: &str) -> &str {
    text.trim().trim_matches(['*', '`', '#', '=', '"', ' '])
}

/// The words of a line such as `**== words ==**`.
fn marker(line: &str) -> Option<&str> {
    let line = line.trim().trim_start_matches(['*', '`', '#', ' ']);
    line.starts_with("==").then(|| undecorated(line))
}

fn marked_name(line: &str) -> Option<&str> {
    after("file:", marker(line)?).map(undecorated)
}

fn is_loose_end(line: &str) -> bool {
    let rest = marker(line).and_then(|words| after("end", words));
    rest.is_some_and(|rest| rest.is_empty() || rest.starts_with([' ', ':']))
}

/// The known file that `name` can only mean, or else `name`. A reply may echo the folders that
/// the prompt speaks of, or leave out a file's own.
fn resolve<'a>(name: &'a str, known: &[&'a str]) -> &'a str {
    let is_real = |prefix: &str| known.iter().any(|name| name.starts_with(prefix));
    let prefixes = ["./", "output/", "earlier-attempt/", "code/"].into_iter();
    let name = prefixes
        .filter(|prefix| !is_real(prefix))
        .fold(name, |name, prefix| name.strip_prefix(prefix).unwrap_or(name));
    let mut meant = known
        .iter()
        .filter(|file| file.eq_ignore_ascii_case(name) || file.rsplit('/').next() == Some(name));
    match (meant.next(), meant.next()) {
        (Some(file), None) => file,
        _ => name,
    }
}

fn trimmed<'a>(lines: &'a [&'a str]) -> &'a [&'a str] {
    let has_text = |line: &&str| !line.trim().is_empty();
    let end = lines.iter().rposition(has_text).map_or(0, |last| last + 1);
    &lines[lines.iter().position(has_text).unwrap_or(0)..end]
}

/// A file's lines without the Markdown fence that models put around it, asked or not, and
/// whether that fence was closed.
fn unfenced<'a>(name: &str, body: &'a [&'a str]) -> Result<(&'a [&'a str], bool)> {
    let body = trimmed(body);
    let fences: Vec<usize> = (0..body.len()).filter(|&at| body[at].starts_with("```")).collect();
    let (Some(&first), Some(&last)) = (fences.first(), fences.last()) else {
        return Ok((body, false));
    };
    let language = body[first].trim_matches(['`', ' ']);
    let (paired, ends_body) = (fences.len().is_multiple_of(2), last + 1 == body.len());
    // At most a line such as "Here is the file:" comes before a wrapper.
    let mut before = body[..first].iter().filter(|line| !line.trim().is_empty());
    let introduced =
        before.next().is_none_or(|line| line.ends_with(':')) && before.next().is_none();
    // A document has code blocks of its own.
    let is_document = name.ends_with(".md");
    let wraps = !is_document || ["markdown", "md"].contains(&language) || first == 0 && ends_body;
    if ends_body && !paired && first > 0 && body[last].trim() == "```" && language.is_empty() {
        // This closes a fence that was opened before the marker.
        return Ok((&body[..last], false));
    }
    if !(introduced && wraps) {
        return Ok((body, false));
    }
    ensure!(
        is_document || fences.len() <= 2,
        "the reply has several code blocks for {}: give the whole file as one",
        one_line(name)
    );
    Ok((&body[first + 1..if paired { last } else { body.len() }], paired))
}

#[cfg(test)]
mod tests;
