//! The file's promises: it can be shared, it survives a crash, and it harms no other file.

use std::fs;
use std::io::{self, BufRead, Read};

use lacuna_trace::*;

fn name(device: u64, name: &str) -> Record {
    let event = Event::Name { id: ObjectId(1), name: name.into() };
    Record { device: DeviceId(device), time: Micros(5), event }
}

fn written(records: &[Record]) -> Vec<u8> {
    let file = tempfile::NamedTempFile::new().unwrap();
    let writer = Writer::open(file.path()).unwrap();
    records.iter().for_each(|record| writer.append(record).unwrap());
    fs::read(file.path()).unwrap()
}

fn read(bytes: &[u8]) -> Result<(Vec<Record>, Damage), Error> {
    let mut reader = Reader::new(bytes)?;
    Ok((reader.by_ref().collect::<Result<_, _>>()?, reader.damage()))
}

#[test]
fn writers_that_start_together_share_one_header_and_lose_nothing() {
    let directory = tempfile::tempdir().unwrap();
    let path = &directory.path().join("trace");
    let text = |index: usize| "x".repeat(index * 100);
    std::thread::scope(|scope| {
        for device in 0..8 {
            scope.spawn(move || {
                let writer = Writer::open(path).unwrap();
                (0..100).for_each(|index| writer.append(&name(device, &text(index))).unwrap());
            });
        }
    });
    let bytes = fs::read_to_string(path).unwrap();
    assert_eq!(bytes.matches("lacuna-trace").count(), 1);
    let (records, damage) = read(bytes.as_bytes()).unwrap();
    assert_eq!(damage, Damage::default());
    for device in 0..8 {
        let own = records.iter().filter(|record| record.device == DeviceId(device)).cloned();
        assert!(own.eq((0..100).map(|index| name(device, &text(index)))));
    }
}

#[test]
fn a_record_cut_at_any_byte_costs_only_itself() {
    let [before, cut, after] = [name(1, "a"), name(1, "{\"device\":\n"), name(2, "{\"device\":")];
    let start = written(std::slice::from_ref(&before)).len();
    let whole = written(&[before.clone(), cut]);
    let later = &written(std::slice::from_ref(&after))[written(&[]).len()..];
    for end in start + 1..whole.len() - 1 {
        let damage = Damage { lines: 1, first: Some(3) };
        assert_eq!(read(&whole[..end]).unwrap(), (vec![before.clone()], damage));
        let continued = [&whole[..end], later].concat();
        assert_eq!(read(&continued).unwrap(), (vec![before.clone(), after.clone()], damage));
    }
}

#[test]
fn another_file_is_refused_and_kept() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (contents, message) in [
        ("int main() {}\n", "not a Lacuna trace"),
        ("{\"format\":\"other\",\"version\":1}\n", "not a Lacuna trace"),
        ("{\"format\":\"lacuna-trace\",\"version\":2}\n", "version 2"),
    ] {
        fs::write(file.path(), contents).unwrap();
        assert!(Writer::open(file.path()).unwrap_err().to_string().contains(message));
        assert!(read(contents.as_bytes()).unwrap_err().to_string().contains(message));
        assert_eq!(fs::read_to_string(file.path()).unwrap(), contents);
    }
    assert!(matches!(Writer::open(&std::env::temp_dir()), Err(Error::NotAFile)));
    assert!(matches!(read(b""), Err(Error::Empty)));
}

#[test]
fn joined_traces_are_one_and_unknown_or_endless_lines_are_stepped_over() {
    let unknown = b"{\"device\":1,\"time\":0,\"event\":{\"dance\":{}}}\r\n\r\n".to_vec();
    let endless = [vec![b'['; 2 * MAX_LINE as usize], vec![b'\n']].concat();
    let bytes = [written(&[name(1, "a")]), unknown, endless, written(&[name(2, "b")])].concat();
    let damage = Damage { lines: 2, first: Some(3) };
    assert_eq!(read(&bytes).unwrap(), (vec![name(1, "a"), name(2, "b")], damage));
}

#[test]
fn a_trace_that_never_ends_is_refused_at_the_limit() {
    /// Zeros, without the cost of copying them.
    struct Endless(Vec<u8>);

    impl Read for Endless {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.0.as_slice().read(buffer)
        }
    }

    impl BufRead for Endless {
        fn fill_buf(&mut self) -> io::Result<&[u8]> {
            Ok(&self.0)
        }

        fn consume(&mut self, _: usize) {}
    }

    let start = written(&[name(1, "first")]);
    let mut reader = Reader::new(start.as_slice().chain(Endless(vec![0; 1 << 16]))).unwrap();
    assert_eq!(reader.next().unwrap().unwrap(), name(1, "first"));
    assert!(matches!(reader.next(), Some(Err(Error::TooLarge))));
}

/// `text` in UTF-8, UTF-16 and UTF-32, in both byte orders.
fn encodings(text: &str) -> [Vec<u8>; 5] {
    let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
    let utf32 = |order: fn(u32) -> [u8; 4]| text.chars().map(u32::from).flat_map(order).collect();
    let [utf16_le, utf16_be] = [u16::to_le_bytes, u16::to_be_bytes].map(utf16);
    let [utf32_le, utf32_be] = [u32::to_le_bytes, u32::to_be_bytes].map(utf32);
    [text.into(), utf16_le, utf16_be, utf32_le, utf32_be]
}

#[test]
fn a_trace_is_read_however_it_was_saved_and_joined() {
    // In the wide encodings, these characters hold the bytes of line ends.
    let records = [name(1, "\u{a0a}\u{d00}\u{10a}é🦀"), name(2, "b")];
    let plain = String::from_utf8(written(&records)).unwrap() + "damage\n";
    let mut joined = Vec::new();
    for (mark, end) in [("", "\n"), ("\u{feff}", "\r\n"), ("", "\r\n"), ("\u{feff}", "\r")] {
        for saved in encodings(&format!("{mark}{}", plain.replace('\n', end))) {
            let expected = (records.to_vec(), Damage { lines: 1, first: Some(4) });
            assert_eq!(read(&saved).unwrap(), expected, "{saved:?}");
            let trickle = Reader::new(io::BufReader::with_capacity(1, saved.as_slice())).unwrap();
            assert!(trickle.map(Result::unwrap).eq(records.clone()));
            joined.extend(saved);
        }
    }
    let (all, damage) = read(&joined).unwrap();
    assert_eq!((all, damage.lines), (vec![records; 20].concat(), 20));
}

#[test]
fn a_name_in_a_legacy_code_page_keeps_its_record() {
    let mut bytes = [b"\n \n", &written(&[name(1, "caf?")])[..]].concat();
    *bytes.iter_mut().find(|byte| **byte == b'?').unwrap() = 0xe9;
    let mut reader = Reader::new(bytes.as_slice()).unwrap();
    assert_eq!(reader.next().unwrap().unwrap(), name(1, "caf\u{fffd}"));
    assert_eq!((reader.misencoded(), reader.damage()), (Some(4), Damage::default()));
}

#[test]
fn a_trace_that_cannot_be_used_as_it_is_says_what_became_of_it() {
    let plain = String::from_utf8(written(&[name(1, "a")])).unwrap();
    for (contents, cause) in [
        (b"\x1f\x8b\x08".to_vec(), "compressed"),
        (plain.split_once('\n').unwrap().1.into(), "lacks its first line"),
        (format!("$ cat run.trace\n{plain}").into(), "line 2 names the format"),
        (plain.replace(['{', ','], "{\n  ").into(), "jq -c"),
    ] {
        let error = read(&contents).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let (file, [_, utf16, ..]) = (tempfile::NamedTempFile::new().unwrap(), encodings(&plain));
    fs::write(file.path(), &utf16).unwrap();
    assert!(Writer::open(file.path()).unwrap_err().to_string().contains("saved as UTF-16"));
    assert_eq!(fs::read(file.path()).unwrap(), utf16);
}
