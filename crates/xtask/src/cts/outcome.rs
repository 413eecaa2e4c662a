//! The result of a case, as read from what `deqp-vk` prints and logs.

use std::fmt;

/// The most lines kept of what one case prints or logs.
const MAX_LINES: usize = 40;

/// What the driver starts a line of its checker with.
const REPORT: &str = "lacuna: check: ";
/// The message of a case that was given such a line, before the kind of report.
const REPORTED: &str = "the checker reported ";

/// How a case ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Passed, perhaps with a warning: conformance counts those as passes.
    Pass,
    /// The driver lacks something that the case needs.
    NotSupported,
    /// Failed, and the process lived.
    Fail,
    /// The process died.
    Crash,
    /// The process was stopped for taking too long.
    Timeout,
}

impl Verdict {
    /// Every verdict, in the order of the summary's columns.
    pub const ALL: [Self; 5] =
        [Self::Pass, Self::NotSupported, Self::Fail, Self::Crash, Self::Timeout];

    /// Whether the verdict fails the run, unless the case is a known failure.
    pub fn is_failure(self) -> bool {
        matches!(self, Self::Fail | Self::Crash | Self::Timeout)
    }

    fn from_status(status: &str) -> Option<Self> {
        Some(match status {
            "Pass" | "QualityWarning" | "CompatibilityWarning" | "CapabilityWarning" | "Waiver" => {
                Self::Pass
            }
            "NotSupported" => Self::NotSupported,
            "Fail" | "Pending" | "ResourceError" | "InternalError" | "DeviceLost" => Self::Fail,
            "Crash" => Self::Crash,
            "Timeout" => Self::Timeout,
            _ => return None,
        })
    }
}

/// The result of a case.
#[derive(Debug)]
pub struct Outcome {
    /// The case's full name.
    pub case: String,
    /// How it ended.
    pub verdict: Verdict,
    /// The reason that was given.
    pub message: String,
    /// The last of whatever else the case and the driver printed.
    pub output: Vec<String>,
}

impl Outcome {
    /// A case that has started. Until it prints a result, it has none to its credit.
    pub fn started(case: &str) -> Self {
        Self {
            case: case.to_owned(),
            verdict: Verdict::Fail,
            message: "deqp-vk gave no result".to_owned(),
            output: Vec::new(),
        }
    }

    /// Takes in a line that was printed while the case ran. A report of the checker fails the case,
    /// whatever the case itself says.
    pub fn read(&mut self, line: &str) {
        if self.message.starts_with(REPORTED) {
            return self.note(line);
        }
        if let Some((kind, _)) = line.strip_prefix(REPORT).and_then(|rest| rest.split_once(": ")) {
            (self.verdict, self.message) = (Verdict::Fail, format!("{REPORTED}{kind}"));
        }
        let status = line.strip_prefix("  ").and_then(|rest| rest.split_once(" ("));
        match status.and_then(|(status, rest)| Some((Verdict::from_status(status)?, rest))) {
            Some((verdict, message)) => {
                self.verdict = verdict;
                message.strip_suffix(')').unwrap_or(message).clone_into(&mut self.message);
            }
            None if line.is_empty() => {}
            None => self.note(line),
        }
    }

    /// Takes in the messages that the case wrote to the `.qpa` log.
    pub fn read_log(&mut self, log: &str) {
        let Some((_, rest)) = log.split_once(&format!("#beginTestCaseResult {}\n", self.case))
        else {
            return;
        };
        let section = rest.split("TestCaseResult\n").next().unwrap_or_default();
        for (text, _) in section.split("<Text>").skip(1).filter_map(|t| t.split_once("</Text>")) {
            let entities = [("&lt;", "<"), ("&gt;", ">"), ("&apos;", "'"), ("&quot;", "\"")];
            let text = entities.iter().fold(text.to_owned(), |text, (a, b)| text.replace(a, b));
            text.replace("&amp;", "&").lines().for_each(|line| self.note(line));
        }
    }

    /// The message without the source location, which differs between cases with one cause.
    pub fn reason(&self) -> &str {
        match self.message.rsplit_once(" at ") {
            Some((reason, place)) if place.contains("pp:") || place.contains(".inl:") => reason,
            _ => &self.message,
        }
    }

    fn note(&mut self, line: &str) {
        // The start holds the driver's first complaint and the end the case's conclusion.
        if self.output.len() == MAX_LINES {
            self.output.remove(MAX_LINES / 2);
        }
        self.output.push(line.to_owned());
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {:?} ({})", self.case, self.verdict, self.message)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_last_status_line_decides() {
        let mut outcome = Outcome::started("a");
        outcome.read("  Note (not a status)");
        assert!(outcome.verdict.is_failure());
        outcome.read("  Pass (early)");
        outcome.read("  NotSupported (No format (at all) at vktTests.cpp:12)");
        assert_eq!(outcome.verdict, Verdict::NotSupported);
        assert_eq!(outcome.reason(), "No format (at all)");
        assert_eq!(outcome.output, ["  Note (not a status)"]);
    }

    #[test]
    fn a_report_of_the_checker_fails_a_case_that_passes() {
        let mut outcome = Outcome::started("a");
        outcome.read("lacuna: check: leak: vkDestroyDevice leaves buffer 0x1 alive");
        outcome.read("  Pass (all good)");
        assert_eq!(
            (outcome.verdict, outcome.reason()),
            (Verdict::Fail, "the checker reported leak")
        );
    }

    #[test]
    fn only_the_cases_own_messages_come_from_the_log() {
        let mut outcome = Outcome::started("a");
        outcome.read_log(
            "#beginTestCaseResult ab\n<Text>no</Text>\n#endTestCaseResult\n\
             #beginTestCaseResult a\n<Text>1 &lt; 2</Text>\n#endTestCaseResult\n\
             #beginTestCaseResult b\n<Text>no</Text>\n#endTestCaseResult\n",
        );
        assert_eq!(outcome.output, ["1 < 2"]);
    }
}
