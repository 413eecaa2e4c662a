//! Choosing cases by pattern and by sample.

use anyhow::{Result, ensure};
use wildmatch::WildMatch;

/// What every case's name starts with.
pub const PACKAGE: &str = "dEQP-VK.";

/// A repeatable random choice of cases.
#[derive(Clone, Copy)]
pub struct Sample {
    /// The most cases to take for each pattern.
    pub size: usize,
    /// The same seed chooses the same cases from the same CTS.
    pub seed: u64,
}

/// Adds the package's name to a pattern that lacks it.
pub fn qualify(pattern: &str) -> String {
    format!("{PACKAGE}{}", pattern.strip_prefix(PACKAGE).unwrap_or(pattern))
}

/// The cases that match a pattern, or a sample of them, in their original order.
pub fn select(
    all: Vec<String>,
    patterns: &[String],
    sample: Option<Sample>,
) -> Result<Vec<String>> {
    let mut chosen = vec![false; all.len()];
    for pattern in patterns {
        let matcher = WildMatch::new(pattern);
        let mut matches: Vec<_> = (0..all.len()).filter(|&at| matcher.matches(&all[at])).collect();
        ensure!(!matches.is_empty(), "no case matches {pattern} (a whole group is GROUP.*)");
        if let Some(Sample { size, seed }) = sample {
            fastrand::Rng::with_seed(seed).shuffle(&mut matches);
            matches.truncate(size);
        }
        for at in matches {
            chosen[at] = true;
        }
    }
    Ok(all.into_iter().zip(chosen).filter_map(|(case, chosen)| chosen.then_some(case)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn cases() -> Vec<String> {
        let group = |name| (0..100).map(move |index| format!("dEQP-VK.{name}.{index:02}"));
        group("a").chain(group("b")).collect()
    }

    #[test]
    fn a_sample_is_per_pattern_ordered_and_repeatable() {
        let patterns = [qualify("a.*"), qualify("dEQP-VK.b.*")];
        let sample = |seed| select(cases(), &patterns, Some(Sample { size: 5, seed })).unwrap();
        let chosen = sample(1);
        assert_eq!(chosen.len(), 10);
        assert_eq!(chosen.iter().filter(|case| case.contains(".a.")).count(), 5);
        assert!(chosen.is_sorted());
        assert_eq!(chosen, sample(1));
        assert_ne!(chosen, sample(2));
    }

    #[test]
    fn a_pattern_that_matches_nothing_is_an_error() {
        let error = select(cases(), &[qualify("a.*"), qualify("c.*")], None).unwrap_err();
        assert!(error.to_string().contains("dEQP-VK.c.*"));
    }
}
