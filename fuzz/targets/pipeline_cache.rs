//! The entries of a pipeline cache. The input is loaded as it is, as damage to real entries, and as
//! entries with the right checksums. No code is run.

#![cfg_attr(fuzzing, no_main)]

use std::sync::{Arc, LazyLock};

use lacuna_ir::Builder;
use lacuna_jit::{CodeArchive, Compiler, Routine, RoutineLog, SourceKey, TierPolicy};
use xxhash_rust::xxh3::xxh3_128;

lacuna_fuzz::target!(run);

/// Where an entry's digest lies, after its checksum and its length.
const DIGEST: std::ops::Range<usize> = 20..36;

static REAL_ENTRIES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let (compiler, log) = (Compiler::new(TierPolicy::Compile, None), RoutineLog::default());
    (0..3).for_each(|number| log.note(&routine(&compiler, number)));
    let mut archive = CodeArchive::default();
    archive.follow([SourceKey::of(&0)], log.into());
    archive.save(&compiler, &[])
});

/// It lasts, because starting its thread costs far more than an input does.
static COMPILER: LazyLock<Compiler> = LazyLock::new(|| Compiler::new(TierPolicy::Auto, None));

fn routine(compiler: &Compiler, number: u32) -> Arc<Routine> {
    let b = Builder::new();
    b.output(0, b.lane() + number);
    compiler.routine(b.finish().expect("the function is well typed"))
}

fn reload(compiler: &Compiler, bytes: &[u8]) -> Vec<Vec<u8>> {
    // SAFETY: no routine of this compiler is ever called.
    unsafe { CodeArchive::load_trusted(compiler, bytes) }.save(compiler, &[])
}

fn run(data: &[u8]) {
    // libFuzzer watches comparisons, and so learns a checksum now and then.
    let is_given = |entry: &Vec<u8>| data.windows(entry.len()).any(|part| part == entry);
    assert!(reload(&COMPILER, data).iter().all(is_given));
    damage(data);
    forge(data);
}

/// Exactly the entries before the first changed byte must survive.
fn damage(data: &[u8]) {
    let real = REAL_ENTRIES.concat();
    let Some((start, changes)) = data.split_first_chunk() else { return };
    let mut damaged = real.clone();
    let rest = &mut damaged[usize::from(u16::from_le_bytes(*start)) % real.len()..];
    rest.iter_mut().zip(changes).for_each(|(byte, change)| *byte ^= change);

    let mut rest = &damaged[..];
    let is_intact = |entry: &&Vec<u8>| rest.split_off(..entry.len()) == Some(entry);
    let intact: Vec<_> = REAL_ENTRIES.iter().take_while(is_intact).cloned().collect();
    assert_eq!(reload(&COMPILER, &damaged), intact);
}

/// Each entry is made from a byte that picks its digest, a byte for its length, and its code.
fn forge(mut data: &[u8]) {
    let compiler = Compiler::new(TierPolicy::Auto, None);
    // Code under a routine's digest is mapped, whether the routine is made before loading or after.
    let _before = (data.len() % 16 == 1).then(|| routine(&compiler, 0));
    let makes_one_after = data.len() % 16 == 2;
    let mut entries = Vec::new();
    while let Some(&[name, length]) = data.split_off(..2) {
        let code = data.split_off(..usize::from(length).min(data.len())).unwrap_or_default();
        let other = [name; 16];
        let digest = REAL_ENTRIES.get(usize::from(name)).map_or(&other[..], |real| &real[DIGEST]);
        let checksum = xxh3_128(&[&compiler.identity(), digest, code].concat()).to_le_bytes();
        entries.push([&checksum, &u32::from(length).to_le_bytes()[..], digest, code].concat());
    }
    let loaded = reload(&compiler, &entries.concat());
    let is_whole = |entry: &Vec<u8>| entry[16] as usize == entry.len() - DIGEST.end;
    assert_eq!(!loaded.is_empty(), entries.first().is_some_and(is_whole));
    assert!(loaded.iter().all(|entry| entries.contains(entry)));
    assert_eq!(reload(&compiler, &loaded.concat()), loaded);
    let _after = makes_one_after.then(|| routine(&compiler, 0));
}
