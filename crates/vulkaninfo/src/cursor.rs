//! Reading words and values that a line break may divide at any character.
//!
//! Terminals, mail and editors wrap at any width, between words or inside them, and keep or drop the
//! space at the break. So nothing here looks at widths: a break is crossed when what follows it
//! goes on with what is being read.

/// What `vulkaninfo` prints after a device's name, in one version or another.
const AFTER_NAME: [&str; 3] = ["pipelineCacheUUID", "VkPhysicalDeviceLimits", "driverID"];
/// How far that may be: the longest name, with a break after each character.
const NAME_REACH: usize = 1024;
/// Longer than any number or list of flags, so that no text takes quadratic time.
const MAX_VALUE: usize = 1024;

/// The rest of a cleaned text.
#[derive(Clone, Copy)]
pub struct Cursor<'a>(pub &'a str);

/// A device's name.
#[derive(Debug, PartialEq)]
pub struct Name {
    pub text: String,
    /// Whether a break divides it, at which a space may have been dropped.
    pub is_wrapped: bool,
}

pub fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

impl<'a> Cursor<'a> {
    /// Past any white space.
    pub fn spaced(self) -> Self {
        Self(self.0.trim_start_matches([' ', '\n']))
    }

    /// At the next word, if this is the end of a line.
    pub fn next_line(self) -> Option<Self> {
        self.0.trim_start_matches(' ').starts_with('\n').then(|| self.spaced())
    }

    /// Past `words`, if they come next. Each space in them stands for any white space.
    pub fn after(mut self, words: &str) -> Option<Self> {
        for wanted in words.chars() {
            self = match wanted {
                ' ' => self.spaced(),
                _ => Self(self.next_line().unwrap_or(self).0.strip_prefix(wanted)?),
            };
        }
        Some(self)
    }

    fn split(self, belongs: impl Fn(u8) -> bool) -> (&'a str, Self) {
        let length = self.0.bytes().take(MAX_VALUE).take_while(|&byte| belongs(byte)).count();
        let (piece, rest) = self.0.split_at(length);
        (piece, Self(rest))
    }

    /// Whether the line ends here, or goes on with one of `marks`.
    fn closes(self, marks: &[char]) -> bool {
        self.0
            .trim_start_matches(' ')
            .chars()
            .next()
            .is_none_or(|it| it == '\n' || marks.contains(&it))
    }

    /// A number, in decimal or hexadecimal. Digits on the next line are a part of it if they are all of
    /// that line, or all before one of `marks`.
    pub fn number(self, marks: &[char]) -> Option<(u64, Self)> {
        let hexadecimal = self.after("0x").or_else(|| self.after("0X"));
        let radix = if hexadecimal.is_some() { 16 } else { 10 };
        let is_digit = |byte| char::from(byte).is_digit(radix);
        let (first, mut rest) = hexadecimal.unwrap_or(self).split(is_digit);
        let mut digits = first.to_owned();
        while digits.len() < MAX_VALUE
            && let Some((more, after)) = rest.next_line().map(|next| next.split(is_digit))
            && !more.is_empty()
            && after.closes(marks)
        {
            digits += more;
            rest = after;
        }
        let is_whole = rest.0.starts_with([' ', ':']) || rest.closes(marks);
        Some((u64::from_str_radix(&digits, radix).ok().filter(|_| is_whole)?, rest))
    }

    /// The digits that come next, as far as their line goes.
    pub fn index(self) -> Option<(u64, Self)> {
        let (digits, rest) = self.next_line().unwrap_or(self).split(|byte| byte.is_ascii_digit());
        Some((digits.parse().ok()?, rest))
    }

    /// A truth value, which older versions print as a digit.
    pub fn truth(self) -> Option<bool> {
        let says = |words: [&str; 4]| {
            let mut ends = words.into_iter().filter_map(|word| self.after(word));
            ends.any(|rest| !rest.0.bytes().next().is_some_and(is_word_byte))
        };
        let is_true = says(["true", "True", "TRUE", "1"]);
        (is_true || says(["false", "False", "FALSE", "0"])).then_some(is_true)
    }

    /// Names in capitals with bars between them, without the white space.
    pub fn capitals(self) -> (String, Self) {
        let belongs =
            |byte: u8| is_word_byte(byte) && !byte.is_ascii_lowercase() || b"|.".contains(&byte);
        let (mut value, mut rest) = (String::new(), self);
        loop {
            let (more, after) = rest.spaced().split(belongs);
            let is_next = value.is_empty() || value.ends_with('|') || more.starts_with('|');
            let is_rest_of_name = rest.next_line().is_some()
                && (more.contains('|') || after.closes(&['|']))
                && (more.starts_with('_') || !value.ends_with("_BIT"));
            // A bar that starts a line is its margin, unless a name in capitals follows.
            let next_word = after.split(|byte| b" \n|".contains(&byte)).1.split(is_word_byte).0;
            let is_name = !next_word.is_empty() && !next_word.contains(char::is_lowercase);
            let is_margin = more == "|" && rest.next_line().is_some() && !is_name;
            let is_other_word = after.0.starts_with(char::is_lowercase) || is_margin;
            if more.is_empty()
                || is_other_word
                || !(is_next || is_rest_of_name)
                || value.len() > MAX_VALUE
            {
                return (value, rest);
            }
            value += more;
            rest = after;
        }
    }

    /// A device's name, on a line that starts with `margin`. Its own words cannot tell where it ends.
    pub fn name(self, margin: &str, splits_words: bool) -> (Name, Self) {
        let near = &self.0[..self.0.floor_char_boundary(NAME_REACH)];
        let first_line = near.find('\n').unwrap_or(near.len());
        let reach = near[first_line..].find('=').map_or(near.len(), |at| first_line + at);
        let is_end = |&at: &usize| {
            let rest = Self(&self.0[at..]);
            !rest.0.starts_with([' ', '\n']) && AFTER_NAME.iter().any(|it| rest.after(it).is_some())
        };
        let end = near[..reach].char_indices().map(|(at, _)| at).find(is_end).filter(|&end| {
            let later = near.get(first_line..end).unwrap_or_default();
            let its_margin = later.rsplit('\n').next().unwrap_or_default().trim();
            margin.is_empty() || its_margin.len() != margin.len()
        });
        let (text, rest) = self.0.split_at(end.unwrap_or(first_line));
        let text = text.trim();
        let joined = text.replace('\n', if splits_words { "" } else { " " });
        let is_wrapped = text.contains('\n');
        let words = || joined.split_whitespace().collect::<Vec<_>>().join(" ");
        (Name { text: if is_wrapped { words() } else { joined.clone() }, is_wrapped }, Self(rest))
    }
}
