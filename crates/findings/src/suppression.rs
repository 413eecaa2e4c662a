//! The file that says which reports a team has accepted.

use std::fmt;

use serde::{Deserialize, Serialize};
use toml::Spanned;
use wildmatch::WildMatch;

use crate::{Access, Record, Selection};

const VERSION: u32 = 1;

/// The number of a line, from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Line(pub usize);

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}", self.0)
    }
}

/// Why a suppression file cannot be used.
#[derive(Debug, thiserror::Error)]
#[error("{line}: {cause}")]
pub struct SuppressionError {
    line: Line,
    cause: String,
}

#[derive(Deserialize)]
struct Header {
    version: Option<Spanned<u32>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: u32,
    #[serde(default)]
    suppress: Vec<Spanned<Entry<Spanned<String>>>>,
}

/// Each field but the kind and the reason is a pattern, with `*` and `?`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry<Kind> {
    kind: Kind,
    command: Option<String>,
    object: Option<String>,
    label: Option<String>,
    pipeline: Option<String>,
    variable: Option<String>,
    source: Option<String>,
    message: Option<String>,
    reason: Option<String>,
}

#[derive(Clone, Debug)]
struct Suppression {
    line: Line,
    kinds: Selection,
    entry: Entry<Spanned<String>>,
}

fn matches<'t>(pattern: &Option<String>, mut texts: impl Iterator<Item = &'t String>) -> bool {
    pattern.as_deref().map(WildMatch::new).is_none_or(|it| texts.any(|text| it.matches(text)))
}

/// Each way to write its place: from any folder on, with the line and without.
fn places(access: &Access) -> impl Iterator<Item = String> {
    access.source.iter().flat_map(|source| {
        let starts =
            [0].into_iter().chain(source.file.match_indices(['/', '\\']).map(|(at, _)| at + 1));
        starts
            .map(|start| &source.file[start..])
            .flat_map(|file| [file.into(), format!("{file}:{}", source.line)])
    })
}

impl Suppression {
    fn covers(&self, record: &Record) -> bool {
        let (entry, accesses) = (&self.entry, || record.accesses.iter());
        self.kinds.has(record.kind)
            && matches(&entry.command, accesses().map(|it| &it.command))
            && matches(&entry.object, record.objects.iter().flat_map(|it| &it.name))
            && matches(&entry.label, accesses().flat_map(|it| &it.labels))
            && matches(&entry.pipeline, accesses().flat_map(|it| &it.pipeline))
            && matches(&entry.variable, accesses().flat_map(|it| &it.variable))
            && matches(&entry.source, Vec::from_iter(accesses().flat_map(places)).iter())
            && matches(&entry.message, [&record.message].into_iter())
    }
}

/// The entries of one file.
#[derive(Clone, Debug, Default)]
pub struct Suppressions(Vec<Suppression>);

impl Suppressions {
    /// The size of the largest file.
    pub const MAX_BYTES: u64 = 16 << 20;

    /// Parses the text of a file.
    pub fn parse(text: &str) -> Result<Self, SuppressionError> {
        let line_at =
            |offset| Line(1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count());
        let invalid = |offset, cause| SuppressionError { line: line_at(offset), cause };
        let from_toml = |error: toml::de::Error| {
            invalid(
                error.span().map_or(0, |span| span.start),
                error.message().trim().replace('\n', "; "),
            )
        };
        match toml::from_str::<Header>(text).map_err(from_toml)?.version {
            Some(version) if *version.get_ref() == VERSION => {}
            Some(version) => {
                let cause =
                    format!("this Lacuna reads version {VERSION}, not {}", version.get_ref());
                return Err(invalid(version.span().start, cause));
            }
            None => {
                return Err(invalid(0, format!("the file must start with version = {VERSION}")));
            }
        }
        let suppression = |entry: Spanned<Entry<Spanned<String>>>| {
            let (line, entry) = (line_at(entry.span().start), entry.into_inner());
            let kinds = Selection::named(entry.kind.get_ref().trim())
                .map_err(|error| invalid(entry.kind.span().start, error.to_string()))?;
            Ok(Suppression { line, kinds, entry })
        };
        let file: File = toml::from_str(text).map_err(from_toml)?;
        file.suppress.into_iter().map(suppression).collect::<Result<_, _>>().map(Self)
    }

    /// The first entry that covers `record`.
    pub fn covering(&self, record: &Record) -> Option<Line> {
        self.0.iter().find(|one| one.covers(record)).map(|one| one.line)
    }

    /// A note for each entry that is not among the `used`, though a kind of it was `checked`.
    pub fn unused(&self, checked: Selection, used: &[Line]) -> Vec<String> {
        let could_match = |one: &Suppression| {
            crate::Kind::ALL.iter().any(|&kind| checked.has(kind) && one.kinds.has(kind))
        };
        let unused = self.0.iter().filter(|one| could_match(one) && !used.contains(&one.line));
        let note = |one: &Suppression| {
            format!(
                "the suppression of {} at {} matched no report",
                one.entry.kind.get_ref(),
                one.line
            )
        };
        unused.map(note).collect()
    }

    /// `existing`, which is the text of a file or nothing, with entries added for the `records` that it
    /// does not cover. They hold only what stays the same from run to run.
    pub fn extend(
        existing: Option<String>,
        records: &[Record],
    ) -> Result<String, SuppressionError> {
        let existing = existing.filter(|text| !text.trim().is_empty());
        let mut text = existing.unwrap_or_else(|| format!("version = {VERSION}\n"));
        let (known, mut added) = (Self::parse(&text)?, Vec::new());
        for record in records.iter().filter(|record| known.covering(record).is_none()) {
            let first = record.accesses.first().cloned().unwrap_or_default();
            // A wildcard in a name stands for one character, and so for itself.
            let exact = |text: String| text.replace('*', "?");
            let entry = Entry {
                kind: record.kind.id(),
                command: Some(first.command.clone()).filter(|name| !name.is_empty()),
                object: record.objects.first().and_then(|it| it.name.clone()).map(exact),
                pipeline: first.pipeline.clone().map(exact),
                variable: first.variable.clone().map(exact),
                source: places(&first).last().map(exact),
                ..Entry::default()
            };
            if !added.contains(&entry) {
                let fields = toml::to_string(&entry).unwrap_or_default();
                let sample = record.message.replace(char::is_control, " ");
                text += &format!("\n# {sample}\n[[suppress]]\n{fields}");
                added.push(entry);
            }
        }
        Ok(text)
    }
}
