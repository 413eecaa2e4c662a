//! The pages of the host's copy. A large one costs only what is touched, even if it starts as garbage.

use std::ops::Range;
use std::os::fd::{AsFd, OwnedFd};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

use rustix::io::Result;

use super::page::PAGE_WORDS;
use super::userfault::{Userfault, Watch};
use super::{FirstSight, MirrorSpec};
use crate::mapping::{self, Commit, Mapping};
use crate::{DeviceAddress, garbage};

/// How many pages get their garbage at a time.
const CHUNK: usize = 16;

pub(super) struct HostPages {
    /// Where the application maps them.
    view: Mapping,
    /// The same pages, never protected. Without it nothing protects the view.
    alias: Option<Mapping>,
    /// Their file, if they may be placed.
    pub file: Option<OwnedFd>,
    /// What can protect the view.
    pub userfault: Option<Arc<Userfault>>,
    /// For each chunk, whether it has yet to get its garbage. Empty if none ever had.
    is_blank: Box<[AtomicBool]>,
}

/// Private memory that holds what the host sees at first, unless that is [`FirstSight::Current`].
pub(super) fn private_copy(spec: &MirrorSpec) -> Result<Mapping> {
    match spec.first_sight {
        FirstSight::Garbage => garbage::allocate(spec.size),
        _ => Mapping::anonymous(spec.size, Commit::Fine),
    }
}

impl HostPages {
    pub fn new(spec: &MirrorSpec, userfault: Option<Arc<Userfault>>) -> Result<Self> {
        if userfault.is_none() && !spec.is_placeable {
            let view = private_copy(spec)?;
            return Ok(Self { view, alias: None, file: None, userfault, is_blank: [].into() });
        }
        let file = mapping::memory_file(spec.size)?;
        let view = Mapping::shared(file.as_fd(), spec.size)?;
        let (chunks, watch) = match spec.first_sight {
            FirstSight::Garbage => {
                (view.words().len().div_ceil(CHUNK * PAGE_WORDS), Watch::Touches)
            }
            _ => (0, Watch::Writes),
        };
        let all = view.address()..view.address() + view.size();
        let pages = Self {
            view,
            alias: Some(Mapping::shared(file.as_fd(), spec.size)?),
            file: spec.is_placeable.then_some(file),
            userfault: userfault.filter(|userfault| userfault.register(all, watch).is_ok()),
            is_blank: (0..chunks).map(|_| true.into()).collect(),
        };
        if pages.userfault.is_none() {
            pages.fill_all();
        }
        Ok(pages)
    }

    pub fn address(&self) -> DeviceAddress {
        self.view.address()
    }

    pub fn count(&self) -> usize {
        self.view.words().len() / PAGE_WORDS
    }

    fn words(&self, pages: Range<usize>) -> &[AtomicU32] {
        let words = self.alias.as_ref().unwrap_or(&self.view).words();
        &words[pages.start * PAGE_WORDS..pages.end * PAGE_WORDS]
    }

    /// One page, which never faults. Only one thread may call this at a time.
    pub fn page(&self, page: usize) -> &[AtomicU32] {
        if self.is_blank.get(page / CHUNK).is_some_and(|is_blank| is_blank.swap(false, Relaxed)) {
            let first = page - page % CHUNK;
            let words = self.words(first..self.count().min(first + CHUNK));
            garbage::fill_from(first * PAGE_WORDS, words);
        }
        self.words(page..page + 1)
    }

    pub fn fill_all(&self) {
        (0..self.is_blank.len()).for_each(|chunk| _ = self.page(chunk * CHUNK));
    }
}
