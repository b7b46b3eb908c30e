/// A piece of the input, made short and harmless enough to show on a terminal.
pub fn quote(text: &str) -> String {
    const LONGEST: usize = 200;
    let mut characters = text.trim().chars();
    let printable = |character: char| match character {
        '\t' => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    let shown: String = characters.by_ref().take(LONGEST).map(printable).collect();
    format!("`{shown}{}`", if characters.next().is_some() { "…" } else { "" })
}
