//! Saved machine code runs in another compiler, and nothing else that claims to be such code does.

use std::sync::Arc;

use lacuna_ir::{Builder, LANES, Register, Type};
use lacuna_jit::{CodeArchive, Compiler, Isa, Routine, RoutineLog, TierPolicy};

fn multiplier(compiler: &Compiler, factor: u32) -> Arc<Routine> {
    let b = Builder::new();
    b.output(0, b.input(0, Type::I32) * factor);
    compiler.routine(b.finish().unwrap())
}

fn compiler() -> Compiler {
    Compiler::new(TierPolicy::Auto, None)
}

/// The entries for two routines that never became hot.
fn saved(compiler: &Compiler) -> Vec<u8> {
    let (log, mut archive) = (Arc::new(RoutineLog::default()), CodeArchive::default());
    archive.follow([], Arc::clone(&log));
    let routines = [3, 5].map(|factor| multiplier(compiler, factor));
    routines.iter().for_each(|routine| log.note(routine));
    archive.save(compiler, &[]).concat()
}

fn load(compiler: &Compiler, bytes: &[u8]) -> CodeArchive {
    // SAFETY: the bytes were saved, and at most damaged since. No routine has a forged entry's digest.
    unsafe { CodeArchive::load_trusted(compiler, bytes) }
}

fn compiled_after_loading(compiler: &Compiler, bytes: &[u8]) -> usize {
    drop(load(compiler, bytes));
    [3, 5].into_iter().filter(|&factor| multiplier(compiler, factor).is_compiled()).count()
}

#[test]
fn loaded_code_runs_at_once() {
    let (bytes, other) = (saved(&compiler()), compiler());
    let earlier = multiplier(&other, 3);
    assert!(!earlier.is_compiled());
    assert_eq!(compiled_after_loading(&other, &bytes), 2);
    let mut register = Register([7; LANES]);
    // SAFETY: the routine touches only its one register.
    unsafe { earlier.call([0; 4], &raw mut register, 0) };
    assert_eq!(register.0, [21; LANES]);
    assert_eq!(load(&other, &bytes).save(&other, &[]).concat(), bytes);
}

#[test]
fn a_cut_or_a_changed_bit_loses_its_entry() {
    let bytes = saved(&compiler());
    for at in 0..bytes.len() {
        let mut damaged = bytes.clone();
        damaged[at] ^= 1 << (at % 8);
        for bytes in [&damaged, &bytes[..at]] {
            let other = compiler();
            assert!(load(&other, bytes).save(&other, &[]).len() < 2, "at byte {at}");
        }
    }
    assert_eq!(compiled_after_loading(&compiler(), &bytes[..bytes.len() - 1]), 1);
}

#[test]
fn code_for_another_instruction_set_is_ignored() {
    let bytes = saved(&compiler());
    let others = [
        Compiler::new(TierPolicy::Interpret, None),
        Compiler::new(TierPolicy::Auto, Some(Isa::Avx2)),
    ];
    for other in others.iter().filter(|other| other.isa() != Isa::of_host()) {
        assert_eq!(compiled_after_loading(other, &bytes), 0);
    }
}

/// An entry of `length` zeros with the right checksum.
fn forged(compiler: &Compiler, length: u32) -> Vec<u8> {
    let mut entry = vec![0; 36 + length as usize];
    entry[4..20].copy_from_slice(&compiler.identity());
    let checksum = xxhash_rust::xxh3::xxh3_128(&entry[4..]);
    entry[..16].copy_from_slice(&checksum.to_le_bytes());
    entry[16..20].copy_from_slice(&length.to_le_bytes());
    entry
}

#[test]
fn an_entry_that_is_past_the_limit_is_ignored() {
    let compiler = compiler();
    for (length, kept) in [(1, 1), (256 << 20, 0)] {
        let mut archive = load(&compiler, &forged(&compiler, length));
        assert_eq!(archive.save(&compiler, &[]).len(), kept, "{length} bytes");
    }
}
