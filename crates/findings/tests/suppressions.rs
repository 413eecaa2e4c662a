//! Suppression files, and the forms in which records leave.

use lacuna_findings::{Access, Kind, Line, Object, Record, SourceLine, Suppressions, sarif};

fn record(kind: Kind, object: &str, line: u32) -> Record {
    let source = Some(SourceLine { file: "my shaders/blur.comp".into(), line });
    Record {
        version: Record::VERSION,
        kind,
        message: format!("vkCmdDispatch reads {object:?}\nin [one] {{line}}"),
        accesses: vec![
            Access { command: "vkCmdDispatch".into(), source, ..Access::default() },
            Access {
                command: "vkCmdFillBuffer".into(),
                labels: vec!["frame".into()],
                ..Access::default()
            },
        ],
        objects: vec![Object { name: Some(object.into()), ..Object::default() }],
        fix: None,
        suppressed_by: None,
    }
}

fn error(text: &str) -> String {
    Suppressions::parse(text).unwrap_err().to_string()
}

#[test]
fn a_file_of_version_1_covers_what_all_its_fields_match() {
    let file = Suppressions::parse(include_str!("version-1.toml")).unwrap();
    let covering = |kind, object, line| file.covering(&record(kind, object, line));
    assert_eq!(covering(Kind::ReadAfterWrite, "pool 7", 12), Some(Line(3)));
    assert_eq!(covering(Kind::ReadAfterWrite, "pool 7", 120), None);
    assert_eq!(covering(Kind::ReadAfterWrite, "heap", 12), None);
    assert_eq!(covering(Kind::DispatchRace, "heap", 1), Some(Line(9)));
    assert_eq!(
        file.unused("all".parse().unwrap(), &[Line(3)]),
        ["the suppression of races at line 9 matched no report"]
    );
    assert!(file.unused("1".parse().unwrap(), &[]).is_empty());
}

#[test]
fn a_bad_file_is_refused_with_its_line() {
    let entry = "version = 1\n\n[[suppress]]\n";
    assert!(error(&format!("{entry}kind = \"leek\"")).starts_with("line 4: \"leek\" is no"));
    assert!(
        error(&format!("{entry}kind = \"leak\"\nobjekt = \"a\""))
            .starts_with("line 5: unknown field")
    );
    assert!(error(&format!("{entry}kind = leak")).starts_with("line 4: "));
    assert!(error(&format!("{entry}object = \"a\"")).starts_with("line 3: missing field `kind`"));
    assert_eq!(error("\nversion = 2\nnew = 1"), "line 2: this Lacuna reads version 1, not 2");
    assert_eq!(error(""), "line 1: the file must start with version = 1");
}

#[test]
fn a_written_file_covers_its_reports_and_keeps_what_was_there() {
    let records = [
        record(Kind::Leak, "a\"*\n[[b", 1),
        record(Kind::Leak, "c", 2),
        record(Kind::Leak, "c", 2),
    ];
    let text = Suppressions::extend(Some("version = 1 # ours".into()), &records).unwrap();
    assert!(text.starts_with("version = 1 # ours\n"));
    assert_eq!(text.matches("\n[[suppress]]").count(), 2);
    let file = Suppressions::parse(&text).unwrap();
    assert!(records.iter().all(|record| file.covering(record).is_some()));
    assert_eq!(file.covering(&record(Kind::Leak, "c", 3)), None);
    assert_eq!(Suppressions::extend(Some(text.clone()), &records).unwrap(), text);
}

#[test]
fn records_leave_as_json_lines_and_as_sarif() {
    let records = [record(Kind::ReadAfterWrite, "data", 12)];
    assert_eq!(Record::all_in(&(records[0].to_line() + "{\"version\":1,\"ki")), records);
    let log: serde_json::Value = serde_json::from_str(&sarif(&records)).unwrap();
    let result = &log["runs"][0]["results"][0];
    let place = &result["locations"][0]["physicalLocation"];
    assert_eq!(result["ruleId"], "read-after-write");
    assert_eq!(place["artifactLocation"]["uri"], "my%20shaders/blur.comp");
    assert_eq!(place["region"]["startLine"], 12);
    assert_eq!(result["relatedLocations"][0]["logicalLocations"][0]["name"], "vkCmdFillBuffer");
    assert!(result["message"]["text"].as_str().unwrap().ends_with("in \\[one\\] {{line}}"));
}
