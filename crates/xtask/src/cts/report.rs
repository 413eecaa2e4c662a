//! The summary of a run, and the files that it leaves.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::Path;
use std::{fs, io};

use super::cases::PACKAGE;
use super::known::KnownFailures;
use super::outcome::{Outcome, Verdict};
use crate::table::Table;

/// The most kinds of failure that the summary lists. `failures.txt` has them all.
const MAX_FAILURE_KINDS: usize = 30;

/// The outcomes of a run, judged against the known failures.
pub struct Report<'a> {
    outcomes: Vec<Outcome>,
    known: &'a KnownFailures,
}

impl<'a> Report<'a> {
    /// Sorts the outcomes by name, so that the files of two runs can be compared.
    pub fn new(mut outcomes: Vec<Outcome>, known: &'a KnownFailures) -> Self {
        outcomes.sort_by(|a, b| a.case.cmp(&b.case));
        Self { outcomes, known }
    }

    /// The failures that are not listed as known.
    pub fn unexpected(&self) -> impl Iterator<Item = &Outcome> {
        self.failures().filter(|outcome| self.known.reason(&outcome.case).is_none())
    }

    /// The run in Markdown, with groups made of the first `depth` components of each name.
    pub fn summary(&self, heading: &str, depth: usize) -> String {
        let having = |verdict| self.outcomes.iter().filter(move |each| each.verdict == verdict);
        let known = |outcome: &Outcome| self.known.reason(&outcome.case);
        let mut text = format!("# Vulkan CTS\n\n{heading}\n\n{}", self.groups(depth));
        for (title, reasons, limit) in [
            (
                "Not supported",
                tally(having(Verdict::NotSupported).map(Outcome::reason)),
                usize::MAX,
            ),
            ("Known failures", tally(self.failures().filter_map(known)), usize::MAX),
            (
                "Known failures that passed",
                tally(having(Verdict::Pass).filter_map(known)),
                usize::MAX,
            ),
            ("Unexpected failures", tally(self.unexpected().map(cause)), MAX_FAILURE_KINDS),
        ] {
            if !reasons.is_empty() {
                let mut table = Table::new(["Reason", "Cases"]);
                for (reason, count) in reasons.into_iter().take(limit) {
                    table.row([reason.to_owned(), count.to_string()]);
                }
                text += &format!("\n## {title}\n\n{table}");
            }
        }
        text
    }

    /// Writes the summary, every result, the failures in full, and a list to run them again by.
    pub fn write(&self, directory: &Path, summary: &str) -> io::Result<()> {
        let results: String = self.outcomes.iter().map(|each| format!("{each}\n")).collect();
        let failures: String = (self.unexpected())
            .map(|each| {
                let output: String =
                    each.output.iter().map(|line| format!("    {line}\n")).collect();
                format!("{each}\n{output}")
            })
            .collect();
        let names: String = self.unexpected().map(|each| format!("{}\n", each.case)).collect();
        fs::create_dir_all(directory)?;
        fs::write(directory.join("summary.md"), summary)?;
        fs::write(directory.join("results.txt"), results)?;
        fs::write(directory.join("failures.txt"), failures)?;
        fs::write(directory.join("failed-cases.txt"), names)
    }

    fn failures(&self) -> impl Iterator<Item = &Outcome> {
        self.outcomes.iter().filter(|outcome| outcome.verdict.is_failure())
    }

    fn groups(&self, depth: usize) -> Table {
        let titles = ["Group", "Cases", "Pass", "Not supported", "Fail", "Crash", "Time-out"];
        let mut table = Table::new(titles);
        let mut row = |name: String, members: &[&Outcome]| {
            let count = |verdict| members.iter().filter(|each| each.verdict == verdict).count();
            let counts = [members.len()].into_iter().chain(Verdict::ALL.map(count));
            table.row([name].into_iter().chain(counts.map(|count| count.to_string())));
        };
        for (name, members) in self.grouped(depth) {
            row(name, &members);
        }
        let top_level = self.grouped(1);
        if depth > 1 && top_level.len() > 1 {
            for (name, members) in top_level {
                row(format!("**{name}**"), &members);
            }
        }
        row("**All**".to_owned(), &self.outcomes.iter().collect::<Vec<_>>());
        table
    }

    fn grouped(&self, depth: usize) -> BTreeMap<String, Vec<&Outcome>> {
        let mut groups = BTreeMap::<_, Vec<_>>::new();
        for outcome in &self.outcomes {
            let name = outcome.case.trim_start_matches(PACKAGE);
            let path = name.rsplit_once('.').map_or(name, |(path, _)| path);
            let group = path.split('.').take(depth).collect::<Vec<_>>().join(".");
            groups.entry(group).or_default().push(outcome);
        }
        groups
    }
}

/// What the driver said about a failure, which tells more than the case's own message; else that.
fn cause(outcome: &Outcome) -> &str {
    let complaint = outcome.output.iter().find(|line| line.starts_with("lacuna:"));
    complaint.map_or_else(|| outcome.reason(), String::as_str)
}

/// Each distinct reason with its count, commonest first.
fn tally<'a>(reasons: impl Iterator<Item = &'a str>) -> Vec<(&'a str, usize)> {
    let mut counts = BTreeMap::new();
    for reason in reasons {
        *counts.entry(reason).or_insert(0) += 1;
    }
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, count)| Reverse(count));
    counts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn known_failures_are_counted_but_not_unexpected() {
        let outcomes = [
            ("dEQP-VK.a.b.one", "  Fail (Wrong)"),
            ("dEQP-VK.a.b.two", "  Fail (Wrong)"),
            ("dEQP-VK.a.c.one", "  NotSupported (No format at vktA.cpp:1)"),
            ("dEQP-VK.a.c.two", "  NotSupported (No format at vktB.cpp:2)"),
        ]
        .map(|(case, line)| {
            let mut outcome = Outcome::started(case);
            outcome.read(line);
            outcome
        });
        let known = KnownFailures::parse("a.b.one # A reason").unwrap();
        let report = Report::new(outcomes.into(), &known);
        assert!(report.unexpected().map(|each| &each.case).eq(["dEQP-VK.a.b.two"]));
        let summary = report.summary("", 2).replace(' ', "");
        for row in ["|a.b|2|0|0|2|0|0|", "|**All**|4|0|2|2|0|0|", "|Noformat|2|", "|Areason|1|"] {
            assert!(summary.contains(row), "no {row} in {summary}");
        }
    }
}
