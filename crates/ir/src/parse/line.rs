//! Splits one line into words and strings.

use std::str::FromStr;

use crate::names::Named;

/// What is wrong with a line.
pub(super) type Result<T> = std::result::Result<T, String>;

/// These only help the reader.
fn is_spacing(c: char) -> bool {
    c.is_whitespace() || ",:()".contains(c)
}

/// These are words by themselves.
const MARKS: &str = "[]{}=@\";";

/// What is left of a line.
#[derive(Clone, Copy)]
pub(super) struct Line<'t>(pub &'t str);

impl<'t> Iterator for Line<'t> {
    type Item = &'t str;

    fn next(&mut self) -> Option<&'t str> {
        let rest = self.0.trim_start_matches(is_spacing);
        let length = rest.find(|c| is_spacing(c) || MARKS.contains(c)).unwrap_or(rest.len());
        let (word, rest) = rest.split_at_checked(length.max(1)).filter(|split| split.0 != ";")?;
        self.0 = rest;
        Some(word)
    }
}

impl<'t> Line<'t> {
    pub fn peek(mut self) -> Option<&'t str> {
        self.next()
    }

    /// Takes `word` if it comes next.
    pub fn skip_over(&mut self, word: &str) -> bool {
        self.peek() == Some(word) && self.next().is_some()
    }

    /// Takes the next word, as whatever `read` makes of it.
    pub fn expect<T>(&mut self, what: &str, read: impl FnOnce(&'t str) -> Option<T>) -> Result<T> {
        let word = self.next().ok_or_else(|| format!("expected {what}"))?;
        read(word).ok_or_else(|| format!("expected {what}, and found `{word}`"))
    }

    pub fn mark(&mut self, mark: &str) -> Result<()> {
        self.expect(&format!("`{mark}`"), |word| (word == mark).then_some(()))
    }

    pub fn end(&mut self) -> Result<()> {
        self.next().map_or(Ok(()), |word| Err(format!("expected no more, and found `{word}`")))
    }

    pub fn has_name(self) -> bool {
        self.peek().is_some_and(|word| !MARKS.contains(word) && word != "->")
    }

    pub fn name(&mut self) -> Result<&'t str> {
        let is_name = self.has_name();
        self.expect("a name", |word| is_name.then_some(word))
    }

    pub fn named<T: Named>(&mut self, what: &str) -> Result<T> {
        self.expect(what, T::named)
    }

    pub fn number<T: FromStr>(&mut self) -> Result<T> {
        self.expect("a number", |word| word.parse().ok())
    }

    /// The numbers in brackets, if there are any.
    pub fn numbers<T: FromStr>(&mut self) -> Result<Vec<T>> {
        let mut numbers = Vec::new();
        if self.skip_over("[") {
            while !self.skip_over("]") {
                numbers.push(self.number()?);
            }
        }
        Ok(numbers)
    }

    /// A string with the escapes of Rust.
    pub fn string(&mut self) -> Result<String> {
        self.mark("\"")?;
        let (mut chars, mut string) = (self.0.chars(), String::new());
        loop {
            match chars.next().ok_or("a string has no end")? {
                '"' => break,
                '\\' => string.push(escaped(&mut chars).ok_or("a string has a bad escape")?),
                plain => string.push(plain),
            }
        }
        self.0 = chars.as_str();
        Ok(string)
    }
}

fn escaped(chars: &mut std::str::Chars<'_>) -> Option<char> {
    match chars.next()? {
        'n' => Some('\n'),
        'r' => Some('\r'),
        't' => Some('\t'),
        '0' => Some('\0'),
        'u' => {
            let (digits, rest) = chars.as_str().strip_prefix('{')?.split_once('}')?;
            *chars = rest.chars();
            char::from_u32(u32::from_str_radix(digits, 16).ok()?)
        }
        same @ ('\\' | '"' | '\'') => Some(same),
        _ => None,
    }
}
