//! Machine code that outlasts a process.
//!
//! The bytes are a list of entries: a checksum, a length, a digest, and the code. The checksum covers the
//! rest of its entry and the compiler's identity, so any whole entries at the start of a list are usable.
//! An entry without code holds a [`SourceKey`]. Those come last, so that a list which is cut short
//! claims to know no source whose code it has lost.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::hash::Hash;
use std::sync::{Arc, Weak};

use lacuna_host::{Bytes, ensure_heap_room};
use parking_lot::Mutex;
use xxhash_rust::xxh3::Xxh3Default;

use crate::code::{CodeImage, Digest};
use crate::{Compiler, Routine};

/// Saving compiles the most used of the routines that are still interpreted, up to this many
/// instructions in all. That takes about a second.
const MAX_COLD_INSTRUCTIONS: usize = 20_000;
/// No more than this is loaded or saved. It is the code of some ten thousand routines.
const MAX_SIZE: Bytes = Bytes::mib(256);
/// What an entry takes in memory beside its code, with room for tables to grow.
const ENTRY_OVERHEAD: Bytes = Bytes(1024);

/// The routines that something has made. It does not keep them alive.
#[derive(Default)]
pub struct RoutineLog(Mutex<BTreeMap<Digest, Weak<Routine>>>);

impl RoutineLog {
    /// Adds a routine, unless it is there.
    pub fn note(&self, routine: &Arc<Routine>) {
        self.0.lock().insert(routine.digest(), Arc::downgrade(routine));
    }
}

/// A hash of something that routines are made from, such as a shader.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SourceKey(Digest);

impl SourceKey {
    /// The key of `source`.
    pub fn of(source: &impl Hash) -> Self {
        Self(Digest::of(source))
    }
}

/// Machine code that can be saved and loaded.
#[derive(Default)]
pub struct CodeArchive {
    code: BTreeMap<Digest, CodeImage>,
    sources: BTreeSet<SourceKey>,
    logs: Vec<Arc<RoutineLog>>,
    /// How many routines the logs had when cold ones were last compiled.
    routines_seen: usize,
    /// Whether it has been saved since it was last changed.
    is_settled: bool,
}

fn checksum(compiler: &Compiler, digest: Digest, code: &[u8]) -> [u8; 16] {
    let mut hasher = Xxh3Default::new();
    [&compiler.identity(), &digest.0.to_le_bytes(), code]
        .iter()
        .for_each(|part| hasher.update(part));
    hasher.digest128().to_le_bytes()
}

fn read_entry(compiler: &Compiler, bytes: &mut &[u8]) -> Option<(Digest, CodeImage)> {
    let (sum, rest) = bytes.split_first_chunk()?;
    let (length, rest) = rest.split_first_chunk()?;
    let (digest, rest) = rest.split_first_chunk()?;
    let (code, rest) = rest.split_at_checked(u32::from_le_bytes(*length) as usize)?;
    let digest = Digest(u128::from_le_bytes(*digest));
    *bytes = rest;
    ensure_heap_room(Bytes(code.len() as u64) + ENTRY_OVERHEAD).ok()?;
    (*sum == checksum(compiler, digest, code)).then(|| (digest, CodeImage(code.into())))
}

impl CodeArchive {
    /// Takes entries up to the first that is cut short, damaged, from another kind of compiler or
    /// past the limit on size. `compiler` then uses their code, even after the archive is gone.
    ///
    /// # Safety
    ///
    /// `bytes` must be what [`Self::save`] gave, in any process, or have come from that by accident.
    /// The checksums catch damage but not forgery, and routines will run what they cover.
    pub unsafe fn load_trusted(compiler: &Compiler, bytes: &[u8]) -> Self {
        let mut bytes = bytes.get(..MAX_SIZE.as_usize()).unwrap_or(bytes);
        let (sources, code): (BTreeMap<_, _>, _) =
            std::iter::from_fn(|| read_entry(compiler, &mut bytes))
                .partition(|(_, image)| image.bytes().is_empty());
        compiler.adopt(&code);
        Self { code, sources: sources.into_keys().map(SourceKey).collect(), ..Self::default() }
    }

    /// Includes `sources`, the routines that `log` has of them, and those that it will get.
    pub fn follow(&mut self, sources: impl IntoIterator<Item = SourceKey>, log: Arc<RoutineLog>) {
        self.sources.extend(sources);
        self.logs.push(log);
        self.is_settled = false;
    }

    /// Whether it includes `source`.
    pub fn knows(&self, source: SourceKey) -> bool {
        self.sources.contains(&source)
    }

    /// Includes all that `other` does.
    pub fn merge(&mut self, other: &Self) {
        self.code.extend(other.code.iter().map(|(&digest, image)| (digest, image.clone())));
        self.sources.extend(&other.sources);
        self.is_settled = false;
        self.logs.extend(other.logs.iter().cloned());
        self.logs.sort_by_key(Arc::as_ptr);
        self.logs.dedup_by_key(|log| Arc::as_ptr(log));
    }

    /// Takes the code that the followed routines have by now, and that of the `shared` ones.
    fn collect(&mut self, compiler: &Compiler, shared: &[Arc<Routine>]) {
        let mut routines: Vec<_> = self.logs.iter().flat_map(|log| log.0.lock().clone()).collect();
        if !routines.is_empty() {
            routines
                .extend(shared.iter().map(|routine| (routine.digest(), Arc::downgrade(routine))));
        }
        if std::mem::replace(&mut self.routines_seen, routines.len()) != routines.len() {
            compile_cold(compiler, routines.iter().filter_map(|(_, routine)| routine.upgrade()));
        }
        self.code.extend(
            routines.iter().filter_map(|&(digest, _)| Some((digest, compiler.image(digest)?))),
        );
    }

    /// The entries. If any routine is followed, so are the `shared` ones that it may call. They stay the
    /// same until the next [`Self::follow`] or [`Self::merge`].
    pub fn save(&mut self, compiler: &Compiler, shared: &[Arc<Routine>]) -> Vec<Vec<u8>> {
        if !std::mem::replace(&mut self.is_settled, true) {
            self.collect(compiler, shared);
        }
        let entry = |(digest, code): (Digest, &[u8])| {
            let length = code.len() as u32;
            [
                &checksum(compiler, digest, code),
                &length.to_le_bytes()[..],
                &digest.0.to_le_bytes(),
                code,
            ]
            .concat()
        };
        let mut size = 0;
        let fits = |entry: &Vec<u8>| {
            size += entry.len();
            size <= MAX_SIZE.as_usize()
        };
        let code = self.code.iter().map(|(&digest, image)| (digest, image.bytes()));
        let sources = self.sources.iter().map(|source| (source.0, &[][..]));
        code.chain(sources).map(entry).take_while(fits).collect()
    }
}

fn compile_cold(compiler: &Compiler, routines: impl Iterator<Item = Arc<Routine>>) {
    let mut cold: Vec<_> = routines.filter(|routine| !routine.is_compiled()).collect();
    cold.sort_by_cached_key(|routine| Reverse(routine.steps()));
    let mut room = MAX_COLD_INSTRUCTIONS;
    for routine in cold {
        if let Some(rest) = room.checked_sub(routine.program().size()) {
            room = rest;
            compiler.compile_now(&routine);
        }
    }
}
