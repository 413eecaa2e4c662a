//! Profile files. One that is accepted must read back the same from what `lacuna profile show` prints.

#![cfg_attr(fuzzing, no_main)]

use lacuna_memory::profile::{ProfileError, ProfileFile, decode_text};

lacuna_fuzz::target!(run, lacuna_fuzz::mutate_text);

fn run(data: &[u8]) {
    if let Err(error) = load(data) {
        assert!(!error.to_string().contains(char::is_control), "{:?}", error.to_string());
    }
}

fn load(data: &[u8]) -> Result<(), ProfileError> {
    let file = ProfileFile::parse(&decode_text(data)?)?;
    file.resolve()?;
    assert_eq!(ProfileFile::parse(&file.to_toml()).expect("a printed profile parses"), file);
    Ok(())
}
