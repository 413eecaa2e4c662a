//! Which atoms of one host page the host has written.

use std::ops::Range;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use crate::HOST_PAGE_SIZE;

pub(super) const PAGE: usize = HOST_PAGE_SIZE.as_usize();
const WORD: usize = size_of::<u32>();
pub(super) const PAGE_WORDS: usize = PAGE / WORD;

/// What stands in a stale word. Programs seldom store any of its bytes.
const MARK: u32 = 0xd3b7_9d8b;
/// In [`Record::marks`], a word that has none.
const UNMARKED: u32 = 0;

/// [`MARK`], changed where it shares a byte with either value, so that storing those always shows.
fn mark_unlike(old: u32, new: u32) -> u32 {
    let [mark, old, new] = [MARK, old, new].map(u32::to_le_bytes);
    u32::from_le_bytes(std::array::from_fn(|index| {
        let free = |byte: &u8| *byte != old[index] && *byte != new[index];
        [mark[index], mark[index] ^ 4].into_iter().find(free).unwrap_or(mark[index] ^ 8)
    }))
}

/// The three copies of a page.
pub(super) struct Copies<'a> {
    pub host: &'a [AtomicU32],
    /// What host and device last agreed on.
    pub agreed: &'a [AtomicU32],
    pub device: &'a [AtomicU32],
    /// `nonCoherentAtomSize`.
    pub atom: usize,
}

fn differ(a: &[AtomicU32], b: &[AtomicU32]) -> bool {
    a.iter().zip(b).any(|(a, b)| a.load(Relaxed) != b.load(Relaxed))
}

impl Copies<'_> {
    /// Whether the device has written something that the host has not been shown.
    pub fn is_stale(&self) -> bool {
        differ(self.device, self.agreed)
    }

    /// Whether the host's copy holds anything new.
    pub fn has_changed(&self) -> bool {
        differ(self.host, self.agreed)
    }

    /// The word indices of each atom, or of each word if atoms are smaller.
    fn grains(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let words = self.atom.div_ceil(WORD);
        (0..PAGE_WORDS).step_by(words).map(move |first| first..first + words)
    }

    /// Copies some bytes from one side to the other, which then agree on them.
    fn carry(&self, from: &[AtomicU32], to: &[AtomicU32], bytes: Range<usize>) {
        for index in words_of(&bytes) {
            let skipped = bytes.start.saturating_sub(index * WORD);
            let left = ((index + 1) * WORD).saturating_sub(bytes.end);
            let mask = (u32::MAX << (8 * skipped)) & (u32::MAX >> (8 * left));
            let value = from[index].load(Relaxed);
            for cell in [&to[index], &self.agreed[index]] {
                // Storing nothing where nothing changes keeps untouched memory uncommitted.
                match (cell.load(Relaxed) ^ value) & mask {
                    0 => {}
                    _ if mask == u32::MAX => cell.store(value, Relaxed),
                    change => _ = cell.fetch_xor(change, Relaxed),
                }
            }
        }
    }

    /// Shows the host what the device holds.
    pub fn invalidate(&self, bytes: Range<usize>) {
        self.carry(self.device, self.host, bytes);
    }
}

fn words_of(bytes: &Range<usize>) -> Range<usize> {
    bytes.start / WORD..bytes.end.div_ceil(WORD)
}

fn bytes_of(words: &Range<usize>) -> Range<usize> {
    words.start * WORD..words.end * WORD
}

/// What is known of a page beyond its copies.
pub(super) struct Record {
    /// For each atom, whether the host is known to have written it and not flushed.
    written: Vec<bool>,
    /// For each word, the mark that was put in the host's copy. Empty if there is none.
    marks: Vec<u32>,
}

impl Record {
    pub fn new(page: &Copies) -> Self {
        Self { written: vec![false; PAGE / page.atom], marks: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.marks.iter().all(|&mark| mark == UNMARKED) && !self.written.contains(&true)
    }

    fn atoms(&self, bytes: &Range<usize>) -> Range<usize> {
        let atom = PAGE / self.written.len();
        bytes.start / atom..bytes.end.div_ceil(atom)
    }

    fn set_written(&mut self, bytes: Range<usize>, written: bool) {
        let atoms = self.atoms(&bytes);
        self.written[atoms].fill(written);
    }

    pub fn note_write(&mut self, byte: usize) {
        self.set_written(byte..byte + 1, true);
    }

    /// The atoms that overlap `bytes` and are known to be written, as ranges of bytes.
    pub fn written(&self, bytes: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let atom = PAGE / self.written.len();
        let written = self.atoms(&bytes).filter(|&index| self.written[index]);
        written.map(move |index| index * atom..(index + 1) * atom)
    }

    fn mark_at(&self, word: usize) -> Option<u32> {
        self.marks.get(word).copied().filter(|&mark| mark != UNMARKED)
    }

    /// Marks the stale words of atoms that are not known to be written, so that any later store to
    /// them is a change.
    pub fn mark(&mut self, page: &Copies) {
        for grain in page.grains() {
            if !differ(&page.device[grain.clone()], &page.agreed[grain.clone()]) {
                continue;
            }
            if self.written(bytes_of(&grain)).next().is_some() {
                self.set_written(bytes_of(&grain), true);
                continue;
            }
            self.marks.resize(PAGE_WORDS, UNMARKED);
            for word in grain {
                let (old, new) = (page.agreed[word].load(Relaxed), page.device[word].load(Relaxed));
                if old != new && self.marks[word] == UNMARKED {
                    let mark = mark_unlike(old, new);
                    if page.host[word].compare_exchange(old, mark, Relaxed, Relaxed).is_ok() {
                        self.marks[word] = mark;
                    }
                }
            }
        }
    }

    /// Notes the atoms that the host has changed, and takes the remaining marks out of those.
    pub fn collect(&mut self, page: &Copies) {
        for grain in page.grains() {
            let change = |word: usize| {
                let expected = self.mark_at(word).unwrap_or(page.agreed[word].load(Relaxed));
                page.host[word].load(Relaxed) ^ expected
            };
            let Some(change) = grain.clone().map(change).find(|&change| change != 0) else {
                continue;
            };
            if page.atom >= WORD || self.mark_at(grain.start).is_some() {
                self.set_written(bytes_of(&grain), true);
                self.mend_byte_stores(page, grain.clone());
                self.unmark(page, bytes_of(&grain));
            } else {
                let changed = (0..WORD).filter(|&byte| change.to_le_bytes()[byte] != 0);
                changed.for_each(|byte| self.note_write(grain.start * WORD + byte));
            }
        }
    }

    /// In an atom that was only partly written, three bytes of a mark mean that one byte was stored.
    fn mend_byte_stores(&self, page: &Copies, grain: Range<usize>) {
        let marked = grain.filter_map(|word| Some((word, self.mark_at(word)?)));
        if !marked.clone().any(|(word, mark)| page.host[word].load(Relaxed) == mark) {
            return;
        }
        for (word, mark) in marked {
            let value = page.host[word].load(Relaxed);
            let stored = (value ^ mark).to_le_bytes().map(|byte| if byte == 0 { 0 } else { 0xff });
            let stored = u32::from_le_bytes(stored);
            if stored.count_ones() == u8::BITS {
                let mended = value & stored | page.agreed[word].load(Relaxed) & !stored;
                _ = page.host[word].compare_exchange(value, mended, Relaxed, Relaxed);
            }
        }
    }

    /// Puts the old values back where marks are intact.
    pub fn unmark(&mut self, page: &Copies, bytes: Range<usize>) {
        for word in words_of(&bytes) {
            if let Some(mark) = self.mark_at(word) {
                let old = page.agreed[word].load(Relaxed);
                _ = page.host[word].compare_exchange(mark, old, Relaxed, Relaxed);
                self.marks[word] = UNMARKED;
            }
        }
    }

    /// Gives the device the written atoms among `bytes`.
    pub fn flush(&mut self, page: &Copies, bytes: Range<usize>) {
        self.written(bytes.clone()).for_each(|atom| page.carry(page.host, page.device, atom));
        self.set_written(bytes, false);
    }

    /// Forgets all about `bytes`, which are about to be invalidated.
    pub fn discard(&mut self, page: &Copies, bytes: Range<usize>) {
        self.unmark(page, bytes.clone());
        self.set_written(bytes, false);
    }
}
