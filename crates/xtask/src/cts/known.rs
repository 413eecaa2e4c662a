//! The list of failures that are expected, each with its reason.

use std::io::ErrorKind;
use std::path::Path;

use anyhow::{Context, Result};
use wildmatch::WildMatch;

use super::cases;

/// Patterns of cases that may fail. Each line of the file is `PATTERN  # reason`.
#[derive(Default)]
pub struct KnownFailures(Vec<(WildMatch, String)>);

impl KnownFailures {
    /// Reads the list. Without the file, no failure is known.
    pub fn load(path: &Path) -> Result<Self> {
        match std::fs::read_to_string(path) {
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Self::default()),
            text => Self::parse(&text?).with_context(|| format!("in {}", path.display())),
        }
    }

    /// Adds the failures of another list.
    pub fn extend(&mut self, more: Self) {
        self.0.extend(more.0);
    }

    pub(super) fn parse(text: &str) -> Result<Self> {
        (1..)
            .zip(text.lines().map(str::trim))
            .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
            .map(|(number, line)| {
                let (pattern, reason) = (line.split_once('#'))
                    .filter(|(_, reason)| !reason.is_empty())
                    .with_context(|| format!("line {number} has no reason: write `CASE  # why`"))?;
                Ok((WildMatch::new(&cases::qualify(pattern.trim())), reason.trim().to_owned()))
            })
            .collect::<Result<_>>()
            .map(Self)
    }

    /// Why `case` may fail, if it may.
    pub fn reason(&self, case: &str) -> Option<&str> {
        self.0.iter().find(|(pattern, _)| pattern.matches(case)).map(|(_, reason)| reason.as_str())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn patterns_carry_their_reasons() {
        let known = KnownFailures::parse("# Title\n\ninfo.*  # No driver ID\n").unwrap();
        assert_eq!(known.reason("dEQP-VK.info.device"), Some("No driver ID"));
        assert_eq!(known.reason("dEQP-VK.api.info.device"), None);
    }

    #[test]
    fn a_failure_without_a_reason_is_refused() {
        for text in ["\ninfo.*", "\ninfo.* #  "] {
            assert!(KnownFailures::parse(text).err().unwrap().to_string().contains("line 2"));
        }
    }
}
