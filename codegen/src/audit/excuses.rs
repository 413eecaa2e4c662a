//! `unread.txt`: paragraphs of a reason, in lines that start with `#`, and the names that it covers.

use std::collections::BTreeSet;

use anyhow::{Result, ensure};

/// Names, in each of which one `*` may stand for any text.
pub struct Excuses<'a>(Vec<&'a str>);

fn covers(pattern: &str, name: &str) -> bool {
    match pattern.split_once('*') {
        Some((start, end)) => name.strip_prefix(start).is_some_and(|rest| rest.ends_with(end)),
        None => pattern == name,
    }
}

impl<'a> Excuses<'a> {
    pub fn parse(text: &'a str) -> Result<Self> {
        let (mut patterns, mut has_reason) = (Vec::new(), false);
        for (line, number) in text.lines().map(str::trim).zip(1..) {
            if line.is_empty() || line.starts_with('#') {
                has_reason = line.len() > 1;
            } else {
                ensure!(has_reason, "line {number}: `{line}` has no reason above it");
                patterns.extend(line.split_whitespace());
            }
        }
        Ok(Self(patterns))
    }

    /// One line for each name without an excuse, and for each excuse that nothing needs.
    pub fn compare(&self, unread: &BTreeSet<String>) -> Vec<String> {
        let missing = (unread.iter())
            .filter(|name| !self.0.iter().any(|pattern| covers(pattern, name)))
            .map(|name| format!("{name} is never read: honour it, or list it with a reason"));
        let stale = (self.0.iter())
            .filter(|pattern| !unread.iter().any(|name| covers(pattern, name)))
            .map(|pattern| format!("{pattern} is read now, or is no input: take it off the list"));
        missing.chain(stale).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_list_must_match_both_ways() {
        let excuses = Excuses::parse("# Hints.\nVkHint.* VkGone\n").unwrap();
        let problems = excuses.compare(&["VkHint.size", "VkNew"].map(String::from).into());
        let names: Vec<_> = problems.iter().filter_map(|line| line.split(' ').next()).collect();
        assert_eq!(names, ["VkNew", "VkGone"]);
    }

    #[test]
    fn a_name_needs_a_reason() {
        assert!(Excuses::parse("# Hints.\nVkHint\n\nVkBare\n").is_err());
    }
}
