//! The host's reads of non-coherent memory, which the checker learns of afterwards.
//!
//! Pages that the device has written get a [`ReadTrap`], which later shows whether the host has touched them.
//! A touch that has changed nothing was a read. One that has may be a store that is yet to be flushed, but if
//! no flush ever comes, the host has worked on the device's bytes in place.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use lacuna_memory::{Bytes, ReadTrap};

use super::{Lens, Mask, PAGE, Shadow, Spot};
use crate::command::Party;
use crate::outbox::{Details, Finding};
use crate::{Checker, Kind, NamedObject, Origin, RangeCall};

/// Each trap takes two of the process's mappings.
const MAX_TRAPS: usize = 64;

/// A trap that the host has run into.
struct Touch {
    pages: Range<Bytes>,
    offset: u64,
    objects: Vec<NamedObject>,
    bytes: String,
    writer: Party,
}

#[derive(Default)]
pub(super) struct Mapping {
    is_mapped: bool,
    traps: Vec<(ReadTrap, Party)>,
    /// Touches with stores that no flush has followed yet.
    edits: Vec<Touch>,
}

fn meets(pages: &Range<Bytes>, offsets: &Range<u64>) -> bool {
    pages.start.0 < offsets.end && offsets.start < pages.end.0
}

impl Checker {
    /// Traps the pages in which the host has nothing to read but what it has not invalidated.
    pub(super) fn set_traps(&self, shadow: &Arc<Shadow>) {
        let mapping = &mut *shadow.mapping.lock();
        if !mapping.is_mapped || !shadow.backing.is_mirrored() {
            return;
        }
        self.spring_traps(shadow, mapping, "vkQueueSubmit", 0..u64::MAX);
        let mut runs: Vec<(Range<usize>, Party)> = Vec::new();
        for number in 0..shadow.size.div_ceil(PAGE as u64) as usize {
            let Some(mut page) = shadow.known_page(number) else { continue };
            let Some((unseen, writer)) = page.host.unseen.as_deref().cloned() else { continue };
            let spot = Spot::direct(shadow, number);
            if !Mask::from(0..spot.length)
                .minus(&unseen)
                .minus(&spot.doubtful(&mut page, Lens::LINEAR))
                .is_empty()
            {
                continue;
            }
            match runs.last_mut() {
                Some((run, _)) if run.end == number => run.end += 1,
                _ => runs.push((number..number + 1, writer)),
            }
        }
        let set = |(run, writer): (Range<usize>, _)| {
            Some((
                shadow
                    .backing
                    .trap_reads(Bytes((run.start * PAGE) as u64)..Bytes((run.end * PAGE) as u64))?,
                writer,
            ))
        };
        mapping.traps.extend(runs.into_iter().take(MAX_TRAPS).filter_map(set));
    }

    /// Takes away the traps that meet `offsets`, and reports those that the host has read through.
    fn spring_traps(
        &self,
        shadow: &Shadow,
        mapping: &mut Mapping,
        function: &'static str,
        offsets: Range<u64>,
    ) {
        for (trap, writer) in
            mapping.traps.extract_if(.., |(trap, _)| meets(&trap.pages(), &offsets))
        {
            let Some(page) = trap.sprung_at() else { continue };
            let unseen = shadow.page(page.as_usize() / PAGE).host.unseen.as_deref().cloned();
            let (unseen, writer) = unseen.unwrap_or((Mask::ALL, writer));
            let run = unseen.first_run().unwrap_or_default();
            let offset = page.0 + run.start as u64;
            let (objects, bytes) = self.locate(
                &mut self.records.lock(),
                shadow.backing.address().0 + offset,
                run.len() as u64,
            );
            let touch = Touch { pages: trap.pages(), offset, objects, bytes, writer };
            if !trap.has_stores() {
                self.report_touch(function, "read", &touch);
            } else if mapping.edits.len() < MAX_TRAPS {
                mapping.edits.push(touch);
            }
        }
    }

    fn report_touch(
        &self,
        function: &'static str,
        verb: &str,
        Touch { objects, bytes, writer, .. }: &Touch,
    ) {
        let finding = Finding {
            kind: Kind::MissingInvalidate,
            origin: Origin::call(function),
            objects: &Vec::from_iter(objects),
            fault: None,
        };
        let fix = Some("call vkInvalidateMappedMemoryRanges between the wait and the read".into());
        self.report_in_detail(finding, Details { subject: None, other: Some(writer), fix }, || {
            format!(
                "finds that the host has {verb} at or near {bytes}, but that memory is not coherent, and {} has \
                 written it since it was last invalidated",
                self.introduce(writer)
            )
        });
    }

    pub(crate) fn begin_mapping(&self, shadow: &Arc<Shadow>) {
        shadow.was_mapped.store(true, Ordering::Relaxed);
        shadow.mapping.lock().is_mapped = true;
        self.set_traps(shadow);
    }

    pub(crate) fn end_mapping(&self, shadow: &Shadow, function: &'static str) {
        let mapping = &mut *shadow.mapping.lock();
        mapping.is_mapped = false;
        self.spring_traps(shadow, mapping, function, 0..u64::MAX);
    }

    /// Notes that `function` ends the use of `offsets`, so that no flush of them will come.
    pub(crate) fn end_use(&self, shadow: &Shadow, function: &'static str, offsets: Range<u64>) {
        let mapping = &mut *shadow.mapping.lock();
        self.spring_traps(shadow, mapping, function, offsets.clone());
        for touch in mapping.edits.extract_if(.., |touch| offsets.contains(&touch.offset)) {
            self.report_touch(function, "worked in place", &touch);
        }
    }

    pub(crate) fn note_range_call(&self, shadow: &Shadow, call: RangeCall, atoms: Range<u64>) {
        let mapping = &mut *shadow.mapping.lock();
        if call == RangeCall::Flush {
            // The host has stored there, and a store springs a trap too.
            mapping.traps.retain(|(trap, _)| !meets(&trap.pages(), &atoms));
        }
        self.spring_traps(shadow, mapping, call.function(), atoms.clone());
        mapping.edits.retain(|touch| !meets(&touch.pages, &atoms));
        for (mut page, bytes) in shadow.known_pages(&atoms) {
            page.host.unseen.take_if(|unseen| !unseen.0.remove(&bytes));
        }
    }
}
