//! The pages of the host's copy. A large one costs only what is touched, even if it starts as garbage.

use std::ops::Range;
use std::os::fd::{AsFd, OwnedFd};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

use rustix::io::Result;

use super::page::{PAGE, PAGE_WORDS};
use super::userfault::{Userfault, Watch};
use super::{FirstSight, MirrorSpec};
use crate::mapping::{self, Commit, Mapping};
use crate::{DeviceAddress, HOST_PAGE_SIZE, garbage};

pub(super) struct HostPages {
    /// Where the application maps them.
    view: Mapping,
    /// The same pages, never protected. Without it nothing protects the view.
    alias: Option<Mapping>,
    /// Their file, if they may be placed.
    pub file: Option<OwnedFd>,
    /// What can protect the view.
    pub userfault: Option<Arc<Userfault>>,
    /// For each page, whether it has yet to get its garbage. Empty if none ever had.
    is_blank: Box<[AtomicBool]>,
}

/// Private memory that holds what the host sees at first, unless that is [`FirstSight::Current`].
pub(super) fn private_copy(spec: &MirrorSpec) -> Result<Mapping> {
    match spec.first_sight {
        FirstSight::Garbage if spec.is_placeable => {
            Mapping::anonymous(spec.size, Commit::Fine).inspect(garbage::fill)
        }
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
        let filled =
            if spec.is_placeable { view.size().min(garbage::SHARED_LIMIT) } else { view.size() };
        let blanks =
            if spec.first_sight == FirstSight::Garbage { filled.as_usize() / PAGE } else { 0 };
        let (start, end) = (view.address(), view.address() + view.size());
        let middle = start + HOST_PAGE_SIZE * blanks as u64;
        let register = |userfault: &Arc<Userfault>| {
            [(start..middle, Watch::Touches), (middle..end, Watch::Writes)]
                .into_iter()
                .all(|(range, watch)| range.is_empty() || userfault.register(range, watch).is_ok())
        };
        let pages = Self {
            view,
            alias: Some(Mapping::shared(file.as_fd(), spec.size)?),
            file: spec.is_placeable.then_some(file),
            userfault: userfault.filter(register),
            is_blank: (0..blanks).map(|_| true.into()).collect(),
        };
        if pages.userfault.is_none() {
            pages.fill_blanks();
        }
        Ok(pages)
    }

    pub fn address(&self) -> DeviceAddress {
        self.view.address()
    }

    pub fn count(&self) -> usize {
        self.view.words().len() / PAGE_WORDS
    }

    /// One page, which never faults. Only one thread may call this at a time.
    pub fn page(&self, page: usize) -> &[AtomicU32] {
        let words = self.alias.as_ref().unwrap_or(&self.view).words();
        let words = &words[page * PAGE_WORDS..][..PAGE_WORDS];
        if self.is_blank(page) {
            self.is_blank[page].store(false, Relaxed);
            garbage::fill_from(page * PAGE_WORDS, words);
        }
        words
    }

    pub fn is_blank(&self, page: usize) -> bool {
        self.is_blank.get(page).is_some_and(|is_blank| is_blank.load(Relaxed))
    }

    pub fn fill(&self, pages: Range<usize>) {
        pages.for_each(|page| _ = self.page(page));
    }

    pub fn fill_blanks(&self) {
        self.fill(0..self.is_blank.len());
    }
}
