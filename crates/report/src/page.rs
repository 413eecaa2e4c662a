//! Putting the page together.

use lacuna_trace::Damage;
use serde::Serialize;
use serde_json::Result;

use super::history::History;

/// How every report begins.
pub const PAGE_START: &str = "<!doctype html>\n<!-- Written by lacuna report -->\n";

/// The page may load nothing, wherever it is served from.
const HEAD: &str = r#"<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>Lacuna memory report</title>"#;

const STYLE: &str = include_str!("assets/page.css");
const BODY: &str = include_str!("assets/body.html");
const SCRIPT: &str = concat!(
    include_str!("assets/wording.js"),
    include_str!("assets/dom.js"),
    include_str!("assets/lists.js"),
    include_str!("assets/data.js"),
    include_str!("assets/address.js"),
    include_str!("assets/timeline.js"),
    include_str!("assets/summary.js"),
    include_str!("assets/incidents.js"),
    include_str!("assets/charts.js"),
    include_str!("assets/allocations.js"),
    include_str!("assets/residency.js"),
    include_str!("assets/objects.js"),
    include_str!("assets/main.js"),
);

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Data<'a> {
    file: &'a str,
    damaged_lines: u64,
    devices: &'a [History],
}

/// The page for the trace called `file`.
pub fn render(file: &str, devices: &[History], damage: Damage) -> Result<String> {
    let data = serde_json::to_string(&Data { file, damaged_lines: damage.lines, devices })?;
    // The user's text is only here. Without a `<` it cannot end the element, and the scripts put it
    // into text nodes alone.
    let data = data.replace('<', "\\u003c");
    Ok(format!(
        "{PAGE_START}{HEAD}\n<style>\n{STYLE}</style>\n{BODY}\
         <script id=\"data\" type=\"application/json\">{data}</script>\n\
         <script>\n\"use strict\";\n{SCRIPT}</script>\n</html>\n"
    ))
}
