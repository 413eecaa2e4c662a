//! The host's calls on mapped memory and on semaphores.

use std::ops::Range;

use ash::vk;
use lacuna_memory::Bytes;

use crate::outbox::Finding;
use crate::{Checker, Kind, MemoryLease, ObjectId, Origin};

/// A call that takes a `VkMappedMemoryRange`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are the functions")]
pub enum RangeCall {
    Flush,
    Invalidate,
}

impl RangeCall {
    pub(crate) fn function(self) -> &'static str {
        match self {
            Self::Flush => "vkFlushMappedMemoryRanges",
            Self::Invalidate => "vkInvalidateMappedMemoryRanges",
        }
    }
}

impl MemoryLease {
    /// Notes that the memory has been mapped.
    pub fn begin_mapping(&self) {
        self.shadow.iter().for_each(|shadow| self.checker.begin_mapping(shadow));
    }

    /// Notes that `function` is about to end any mapping.
    pub fn end_mapping(&self, function: &'static str) {
        self.shadow.iter().for_each(|shadow| self.checker.end_mapping(shadow, function));
        self.checker.deliver();
    }

    /// Notes that the memory is about to be freed, while any mapping still stands.
    pub fn end_use(&self) {
        self.shadow
            .iter()
            .for_each(|shadow| self.checker.end_use(shadow, "vkFreeMemory", 0..u64::MAX));
        self.checker.deliver();
    }

    /// Checks the range of a call that is about to be made, and notes the call.
    pub fn range_call(
        &self,
        call: RangeCall,
        (offset, size): (Bytes, Bytes),
        mapped: Option<Range<Bytes>>,
    ) {
        let (checker, atom) = (&self.checker, self.checker.rules.atom);
        let Some(shadow) = &self.shadow else { return };
        let end = match size.0 {
            vk::WHOLE_SIZE => mapped.as_ref().map_or(self.size, |mapped| mapped.end),
            size => Bytes(offset.0.saturating_add(size)),
        };
        let is_aligned = |at: Bytes| at.0.is_multiple_of(atom.0);
        let why = match mapped {
            None => Some("it is not mapped".into()),
            Some(mapped) if offset < mapped.start || mapped.end < end => {
                Some(format!("only bytes {}..{} are mapped", mapped.start.0, mapped.end.0))
            }
            Some(_) if is_aligned(offset) && (is_aligned(end) || end == self.size) => None,
            Some(_) => Some(format!(
                "a range must start and end on a multiple of nonCoherentAtomSize, {}, or end with the memory",
                atom.0
            )),
        };
        if let Some(why) = why {
            let (memory, origin) = (checker.named(self.object), Origin::call(call.function()));
            let finding =
                Finding { kind: Kind::MisalignedRange, origin, objects: &[&memory], fault: None };
            checker.report(finding, || {
                format!("names bytes {}..{} of {memory}, but {why}", offset.0, end.0)
            });
        }
        let atoms = offset.0 - offset.0 % atom.0..end.min(self.size).align_up(atom).0;
        checker.note_range_call(shadow, call, atoms);
        checker.deliver();
    }
}

impl Checker {
    /// Reports that `function` waits for a binary semaphore whose signals have all been waited for.
    pub fn report_double_wait(
        &self,
        function: &'static str,
        semaphore: ObjectId,
        was_signalled: bool,
    ) {
        let (name, origin) = (self.named(semaphore), Origin::call(function));
        self.report(Finding { kind: Kind::DoubleWait, origin, objects: &[&name], fault: None }, || {
            let why = match was_signalled {
                true => "an earlier wait has taken its last signal; each wait needs a signal of its own",
                false => "no signal of it has been submitted",
            };
            format!("waits for binary {name}, but {why}")
        });
        self.deliver();
    }
}
