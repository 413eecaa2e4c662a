//! A dump gives the same profile wherever its lines were broken, and says so if they were cut.

use lacuna_memory::profile::ProfileFile;
use lacuna_vulkaninfo::{Gaps, Imported, import};

const DUMPS: [&str; 3] = [
    include_str!("../../../tests/command/fixtures/vulkaninfo-1.0.txt"),
    include_str!("../../../tests/command/fixtures/vulkaninfo-1.1.txt"),
    include_str!("../../../tests/command/fixtures/vulkaninfo-1.3.txt"),
];

fn imported(text: &str) -> anyhow::Result<Imported> {
    import(text.as_bytes(), Some("0"), Gaps::Refuse)
}

fn each_line(text: &str, pieces: impl Fn(&str) -> Vec<String>) -> String {
    text.lines().flat_map(pieces).map(|piece| piece + "\n").collect()
}

fn chopped(line: &str, width: usize) -> Vec<String> {
    let pieces = line.as_bytes().chunks(width).map(|it| String::from_utf8_lossy(it).into_owned());
    pieces.chain(line.is_empty().then(String::new)).collect()
}

fn between_words(line: &str, width: usize, indent: &str) -> Vec<String> {
    let mut pieces = vec![String::new()];
    for word in line.split_whitespace() {
        match pieces.last_mut() {
            Some(last) if last.len() + word.len() < width => *last += &format!(" {word}"),
            _ => pieces.push(format!("{indent}{word}")),
        }
    }
    pieces
}

#[track_caller]
fn assert_same(text: &str, plain: &Imported) {
    let found = imported(text).unwrap_or_else(|error| panic!("{error:#} in:\n{text}"));
    let (on_name, notes): (Vec<_>, _) =
        found.notes.into_iter().partition(|it| it.contains("wrapped"));
    let unspaced = |file: &ProfileFile| match on_name.is_empty() {
        true => file.clone(),
        false => ProfileFile { name: file.name.replace(' ', ""), ..file.clone() },
    };
    assert_eq!((unspaced(&found.file), &notes), (unspaced(&plain.file), &plain.notes), "{text}");
}

#[test]
fn a_dump_that_is_wrapped_at_any_width_gives_the_same_profile() {
    for dump in DUMPS {
        let (plain, spaced) = (imported(dump).unwrap(), dump.replace('\t', "        "));
        for width in 2..=130 {
            let terminal = each_line(&spaced, |line| chopped(line, width));
            for wrapped in [
                each_line(dump, |line| chopped(line, width)),
                each_line(&terminal, |line| vec![line.trim_end().to_owned()]),
                each_line(&terminal, |line| vec![format!("> > {line}")]),
                each_line(&terminal, |line| vec![format!("2024-05-01T10:00:00.0Z {line}")]),
                each_line(dump, |line| between_words(line, width, "")),
                each_line(dump, |line| between_words(line, width, "    ")),
                each_line(&dump.replace('\n', " "), |line| between_words(line, width, "")),
                terminal,
            ] {
                assert_same(&wrapped, &plain);
            }
        }
    }
}

#[test]
fn a_dump_with_any_margin_or_on_one_line_gives_the_same_profile() {
    for dump in DUMPS {
        let plain = imported(dump).unwrap();
        for margin in ["INFO ", "[gpu-job] ", "web_1  | ", "    12\t", "12:", "| ", "// ", "I/vk: "]
        {
            assert_same(&each_line(dump, |line| vec![format!("{margin}{line}")]), &plain);
        }
        assert_same(&(dump.replace('\n', " ") + "\n"), &plain);
        assert_same(&dump.replace('\n', "\n\n"), &plain);
    }
}

#[test]
fn flags_that_are_cut_or_divided_by_other_text_are_refused() {
    let refusal = |text: String| format!("{:#}", imported(&text).err().expect("it is refused"));
    for width in [70, 80, 90, 99] {
        let cut = each_line(DUMPS[2], |line| chopped(line, width)[..1].to_vec());
        assert!(refusal(cut).contains("line 40: queueFlags is cut short"), "{width}");
        let logged = each_line(DUMPS[2], |line| between_words(line, width, "[job] "));
        assert!(refusal(logged).contains("queueFlags"), "{width}");
    }
}
