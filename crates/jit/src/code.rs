//! Machine code as bytes, and the code that a compiler remembers.

use std::collections::{BTreeMap, VecDeque};
use std::fmt;
use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::Xxh3Default;

/// The code of routines that have been dropped is kept up to this size, in case they come back.
const MAX_RECENT_BYTES: usize = 16 << 20;

/// A hash of a program and the instruction set that it is compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Digest(pub u128);

impl Digest {
    pub fn of(value: &impl Hash) -> Self {
        let mut hasher = Xxh3Default::new();
        value.hash(&mut hasher);
        Self(hasher.digest128())
    }
}

impl fmt::Display for Digest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}

/// How machine code is started.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Launch {
    /// The offset of the first instruction.
    pub start: u32,
    /// Zero for an [`Entry`](crate::Entry). Code that is in parts takes a frame of this many cells.
    pub frame_cells: u32,
}

/// Position-independent machine code with its constants, and then its [`Launch`].
#[derive(Clone, Debug)]
pub(crate) struct CodeImage(pub Arc<[u8]>);

impl CodeImage {
    pub fn new(mut code: Vec<u8>, launch: Launch) -> Self {
        code.extend([launch.start, launch.frame_cells].map(u32::to_le_bytes).as_flattened());
        Self(code.into())
    }

    pub fn launch(&self) -> Launch {
        let word = |from_end: usize| {
            let bytes = self.0.rchunks_exact(4).nth(from_end).and_then(<[u8]>::first_chunk);
            bytes.map_or(0, |&bytes| u32::from_le_bytes(bytes))
        };
        Launch { start: word(1), frame_cells: word(0) }
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }
}

#[derive(Default)]
pub(crate) struct RecentCode {
    images: FxHashMap<Digest, CodeImage>,
    oldest_first: VecDeque<Digest>,
    bytes: usize,
    /// Room beyond the usual, so that the largest batch of code fits whole.
    extra_bytes: usize,
}

impl RecentCode {
    pub fn get(&self, digest: Digest) -> Option<CodeImage> {
        self.images.get(&digest).cloned()
    }

    pub fn insert(&mut self, digest: Digest, image: CodeImage) {
        if self.images.contains_key(&digest) {
            return;
        }
        self.bytes += image.bytes().len();
        self.images.insert(digest, image);
        self.oldest_first.push_back(digest);
        while self.bytes > MAX_RECENT_BYTES + self.extra_bytes
            && let Some(evicted) =
                self.oldest_first.pop_front().and_then(|d| self.images.remove(&d))
        {
            self.bytes -= evicted.bytes().len();
        }
    }

    pub fn insert_all(&mut self, code: &BTreeMap<Digest, CodeImage>) {
        self.extra_bytes =
            self.extra_bytes.max(code.values().map(|image| image.bytes().len()).sum());
        code.iter().for_each(|(&digest, image)| self.insert(digest, image.clone()));
    }
}
