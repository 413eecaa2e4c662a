//! Runs tests that are text in and text out.
//!
//! Each file holds an input, a line `=====`, and the output that is expected. With `BLESS=1` in the
//! environment the outputs are rewritten, so a new test needs only its input. Read the diff afterwards.

#![forbid(unsafe_code)]

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::{env, fs};

const SEPARATOR: &str = "=====\n";

fn files_under(path: PathBuf) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path];
    }
    let entries = fs::read_dir(&path).expect("the folder is readable");
    entries.flat_map(|entry| files_under(entry.expect("the folder is readable").path())).collect()
}

/// Says where two texts first differ.
fn difference(expected: &str, actual: &str) -> String {
    let same = expected.lines().zip(actual.lines()).take_while(|(one, other)| one == other).count();
    let [wanted, got] = [expected, actual].map(|text| text.lines().nth(same).unwrap_or("the end"));
    format!("line {} of the output is\n{got}\nand not\n{wanted}\nin\n{actual}", same + 1)
}

/// Checks what `output_of` gives for each file under `folder`.
///
/// # Panics
///
/// If any output differs, or there is no file.
pub fn run(folder: impl AsRef<Path>, output_of: impl Fn(&str) -> String) {
    let blesses = env::var_os("BLESS").is_some_and(|value| value == "1");
    let mut files = files_under(folder.as_ref().into());
    assert!(!files.is_empty(), "{} has no tests", folder.as_ref().display());
    files.sort();
    let mut failures = Vec::new();
    for file in &files {
        let name = file.display();
        let text = fs::read_to_string(file).unwrap_or_else(|error| panic!("{name}: {error}"));
        let (input, expected) = text.split_once(SEPARATOR).unwrap_or((&text, ""));
        let Ok(output) = catch_unwind(AssertUnwindSafe(|| output_of(input))) else {
            failures.push(format!("{name}: it panicked"));
            continue;
        };
        let actual = format!("{}\n", output.trim_end());
        if actual == expected {
            continue;
        }
        if blesses {
            fs::write(file, [input, SEPARATOR, &actual].concat()).expect("the file is writable");
        } else {
            failures.push(format!("{name}: {}", difference(expected, &actual)));
        }
    }
    assert!(failures.is_empty(), "{}\nBLESS=1 accepts these outputs.", failures.join("\n"));
}
