//! Reports in SARIF 2.1.0, which code hosts show beside the source.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use crate::{Access, Kind, Record};

const NOT_IN_A_PATH: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

fn location(access: &Access) -> Value {
    let mut location =
        json!({ "logicalLocations": [{ "name": access.command, "kind": "function" }] });
    if let Some(source) = &access.source {
        let path = source.file.replace('\\', "/");
        let scheme = if path.starts_with('/') { "file://" } else { "" };
        let uri = format!("{scheme}{}", utf8_percent_encode(&path, NOT_IN_A_PATH));
        let region = json!({ "startLine": source.line.max(1) });
        location["physicalLocation"] =
            json!({ "artifactLocation": { "uri": uri }, "region": region });
    }
    location
}

fn result(record: &Record) -> Value {
    let mut locations = Vec::from_iter(record.accesses.iter().map(location));
    // Hosts show a result only at a line, and take the first location for that.
    locations.sort_by_key(|location| location.get("physicalLocation").is_none());
    let mut related = locations.split_off(locations.len().min(1));
    related.iter_mut().zip(1..).for_each(|(location, id)| location["id"] = json!(id));
    let suppressions = Vec::from_iter(record.suppressed_by.map(|_| json!({ "kind": "external" })));
    // Brackets would make links, and braces placeholders.
    let text = [('\\', "\\\\"), ('[', "\\["), (']', "\\]"), ('{', "{{"), ('}', "}}")]
        .iter()
        .fold(record.message.clone(), |text, (special, escaped)| text.replace(*special, escaped));
    json!({
        "ruleId": record.kind.id(),
        "level": "error",
        "message": { "text": text },
        "locations": locations,
        "relatedLocations": related,
        "suppressions": suppressions,
    })
}

/// The log of one run.
pub fn sarif(records: &[Record]) -> String {
    let rule =
        |kind: &Kind| json!({ "id": kind.id(), "shortDescription": { "text": kind.meaning() } });
    let driver = json!({
        "name": "Lacuna",
        "version": env!("CARGO_PKG_VERSION"),
        "rules": Vec::from_iter(Kind::ALL.iter().map(rule)),
    });
    let run = json!({ "tool": { "driver": driver }, "results": Vec::from_iter(records.iter().map(result)) });
    let schema = "https://json.schemastore.org/sarif-2.1.0.json";
    format!("{:#}\n", json!({ "$schema": schema, "version": "2.1.0", "runs": [run] }))
}
