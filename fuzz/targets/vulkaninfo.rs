//! `lacuna profile import`. What it writes must be a profile that the driver accepts.

#![cfg_attr(fuzzing, no_main)]

use lacuna_memory::profile::ProfileFile;
use lacuna_vulkaninfo::{Gaps, import};

lacuna_fuzz::target!(run, lacuna_fuzz::mutate_text);

fn run(data: &[u8]) {
    let wanted = [None, Some("0"), Some("1"), Some("a")][data.len() % 4];
    let gaps = if (data.len() / 4).is_multiple_of(4) { Gaps::Refuse } else { Gaps::Fill };
    match import(data, wanted, gaps) {
        Ok(imported) => {
            let file = ProfileFile::parse(&imported.to_toml()).expect("an import parses");
            assert_eq!(file, imported.file);
            file.resolve().expect("an import is legal");
        }
        Err(error) => {
            assert!(!format!("{error:#}").contains(|c: char| c.is_control() && c != '\n'))
        }
    }
}
