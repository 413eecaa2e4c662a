//! The lines of `vulkaninfo`'s text, freed from what terminals, logs and Markdown add to them.
//!
//! Indentation does not survive pasting, and a log or a quotation puts its own words first. So a
//! line is known by how it ends.

/// What a line says.
#[derive(Debug, PartialEq, Eq)]
pub enum Line<'a> {
    /// `key = value`. The key is the last word, or the list's name in `name: count = value`.
    Setting(&'a str, &'a str),
    /// `name[index]:`
    Element(&'a str, usize),
    /// `GPU0:`
    Gpu(usize),
    /// Anything else.
    Words(&'a str),
}

/// Removes colours, Markdown's escapes and emphasis, and characters that do not print.
pub fn clean(raw: &str) -> String {
    let mut line = String::with_capacity(raw.len());
    let mut characters = raw.chars();
    while let Some(character) = characters.next() {
        match character {
            '\u{1b}' => _ = characters.find(char::is_ascii_alphabetic),
            '\\' | '`' | '*' | '\u{feff}' | '\u{200b}' => {}
            blank if blank.is_whitespace() => line.push(' '),
            control if control.is_control() => {}
            other => line.push(other),
        }
    }
    line
}

/// Reads a line that was cleaned.
pub fn classify(line: &str) -> Line<'_> {
    if let Some((left, value)) = line.split_once('=') {
        let mut words = left.split_whitespace().rev().map(word);
        let key = words.find(|&key| key != "count" && !key.is_empty()).unwrap_or_default();
        return Line::Setting(key, value.trim());
    }
    let line = line.trim();
    let last = word(line.trim_end_matches([':', ' ']).rsplit(' ').next().unwrap_or_default());
    if let Some((name, index)) = last.strip_suffix(']').and_then(|rest| rest.split_once('['))
        && let Ok(index) = index.parse()
    {
        return Line::Element(name, index);
    }
    last.strip_prefix("GPU").and_then(|id| id.parse().ok()).map_or(Line::Words(line), Line::Gpu)
}

fn word(text: &str) -> &str {
    text.trim_start_matches(['>', '|', '+', '#']).trim_end_matches(':')
}

/// The number that a value starts with, in decimal or hexadecimal.
pub fn number(value: &str) -> Option<u64> {
    let first = value.split([' ', ':']).next()?.to_ascii_lowercase();
    match first.strip_prefix("0x") {
        Some(digits) => u64::from_str_radix(digits, 16).ok(),
        None => first.parse().ok(),
    }
}

/// A truth value, which older versions print as a digit.
pub fn truth(value: &str) -> Option<bool> {
    match value.to_ascii_lowercase().as_str() {
        "true" | "1" => Some(true),
        "false" | "0" => Some(false),
        _ => None,
    }
}
