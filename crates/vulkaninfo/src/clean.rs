//! Taking away what terminals, logs and Markdown add to the lines of `vulkaninfo`'s text.

/// The text without colours, escapes, margins and characters that do not print. It keeps its lines,
/// and its only other white space is the space.
pub fn clean(text: &str) -> String {
    let mut cleaned = String::with_capacity(text.len());
    for raw in text.split_inclusive('\n') {
        let mut line = String::with_capacity(raw.len());
        let mut characters = without_line_number(raw).chars();
        while let Some(character) = characters.next() {
            match character {
                '\u{1b}' => _ = characters.find(char::is_ascii_alphabetic),
                '\\' | '`' | '*' | '\u{feff}' | '\u{200b}' | '\n' => {}
                blank if blank.is_whitespace() => line.push(' '),
                control if control.is_control() => {}
                other => line.push(other),
            }
        }
        cleaned += without_margin(&line);
        cleaned.extend(raw.ends_with('\n').then_some('\n'));
    }
    cleaned
}

/// As `cat -n` writes it.
fn without_line_number(line: &str) -> &str {
    let number = line.trim_start_matches(' ');
    let rest = number.trim_start_matches(|it: char| it.is_ascii_digit());
    rest.strip_prefix('\t').filter(|_| rest.len() < number.len()).unwrap_or(line)
}

/// A margin that was added after wrapping would stand inside words.
fn without_margin(mut line: &str) -> &str {
    loop {
        let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
        let is_stamp = first.matches(':').count() >= 2
            && first.chars().all(|it| it.is_ascii_digit() || "-+:.,TZ[]".contains(it));
        line = match line.strip_prefix(['>', '#', '+']) {
            Some(quoted) => quoted.strip_prefix(' ').unwrap_or(quoted),
            None if is_stamp => rest,
            None => return line,
        };
    }
}
