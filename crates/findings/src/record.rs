//! One report as data. A line of JSON holds one.

use serde::{Deserialize, Serialize};

use crate::{Kind, Line};

/// A place in a shader's source.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[expect(missing_docs, reason = "the names are the parts")]
pub struct SourceLine {
    pub file: String,
    pub line: u32,
}

/// One of the accesses that a report is about.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Access {
    /// The Vulkan function.
    pub command: String,
    /// The debug labels around it, outermost first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub labels: Vec<String>,
    /// The stage of its shader.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub shader: Option<String>,
    /// The debug name of that shader's pipeline.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pipeline: Option<String>,
    /// Which invocation made it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub invocation: Option<String>,
    /// The variable that it went through.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub variable: Option<String>,
    /// Its line, if the SPIR-V has those.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<SourceLine>,
    /// The offset of its SPIR-V instruction, in words.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub word: Option<u32>,
}

/// An object that a report is about.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Object {
    /// Such as `buffer`.
    #[serde(rename = "type")]
    pub noun: String,
    /// In hexadecimal, because JSON's numbers have too few bits.
    pub handle: String,
    /// Its debug name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// If it has none, the host's calls that created it, innermost first.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub created_by: Vec<String>,
}

/// One report.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    /// [`Self::VERSION`]. Within one version, fields are only added.
    pub version: u32,
    /// What is wrong.
    pub kind: Kind,
    /// The whole report in one line.
    pub message: String,
    /// The access that met the problem, and then the one that it conflicts with.
    #[serde(default)]
    pub accesses: Vec<Access>,
    /// Most important first.
    #[serde(default)]
    pub objects: Vec<Object>,
    /// What would mend it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fix: Option<String>,
    /// The line of the suppression that it matches.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub suppressed_by: Option<Line>,
}

impl Record {
    /// The version of the format.
    pub const VERSION: u32 = 1;

    /// One line of JSON, with its line break.
    pub fn to_line(&self) -> String {
        serde_json::to_string(self).unwrap_or_default() + "\n"
    }

    /// The records of a file of JSON Lines. A line that a killed process left unfinished is skipped.
    pub fn all_in(lines: &str) -> Vec<Self> {
        lines.lines().filter_map(|line| serde_json::from_str(line).ok()).collect()
    }
}
