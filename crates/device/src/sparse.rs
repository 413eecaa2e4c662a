//! The binds of `vkQueueBindSparse`. They are reduced to runs of pages when they are submitted, so
//! that the queue only has to store into the page table.

use std::sync::Arc;

use ash::vk;
use lacuna_check::{PageBind, PagedResource, Timeline};
use lacuna_image::{Aspect, Region, Texels};
use lacuna_memory::{Allocation, Bank, Bytes, PageRun, Reservation};

use crate::check::{CheckedResource, check_blocks};
use crate::trace::{Traced, TracedBinds};
use crate::{Buffer, DeviceMemory, Error, Image, Result};

/// The memory that a bind starts at, or nothing to unbind.
pub type BindTarget<'a> = Option<(&'a DeviceMemory, Bytes)>;

struct RunBind {
    run: PageRun,
    /// A place in `SparseBinds::memories`, and an offset in that allocation.
    target: Option<(usize, Bytes)>,
}

/// Changes to the pages of one resource, in order.
pub struct SparseBinds {
    reservation: Arc<Reservation>,
    /// Neighbouring binds mostly share an allocation, and so one reference to it.
    memories: Vec<Arc<Allocation>>,
    runs: Vec<RunBind>,
    traced: Option<Box<TracedBinds>>,
    checked: Option<PagedResource>,
}

impl SparseBinds {
    fn new(
        reservation: &Arc<Reservation>,
        traced: Option<&Traced>,
        checked: Option<&CheckedResource>,
    ) -> Self {
        Self {
            reservation: Arc::clone(reservation),
            memories: Vec::new(),
            runs: Vec::new(),
            traced: traced.map(Traced::binds),
            checked: checked.and_then(|checked| checked.paged.clone()),
        }
    }

    /// No changes yet to a sparse buffer.
    pub fn of_buffer(buffer: &Buffer) -> Result<Self> {
        Ok(Self::new(buffer.reservation()?, buffer.traced.as_ref(), buffer.checked.as_deref()))
    }

    /// No changes yet to a sparse image.
    pub fn of_image(image: &Image) -> Result<Self> {
        Ok(Self::new(image.reservation()?, image.traced.as_ref(), image.checked.first()))
    }

    /// Binds a range of the resource's bytes.
    pub fn opaque(&mut self, offset: Bytes, size: Bytes, target: BindTarget<'_>) {
        if let Some(checked) = &self.checked {
            checked.check_opaque(offset, size, target.map(|(to, at)| (&*to.allocation, at)));
        }
        self.push(PageRun::covering(offset, size), target);
    }

    /// Binds the blocks that cover a box of texels in the image that these binds are for.
    pub fn blocks(
        &mut self,
        image: &Image,
        subresource: vk::ImageSubresource,
        region: Region<Texels>,
        mut target: BindTarget<'_>,
    ) -> Result {
        if let Some(checked) = &self.checked {
            check_blocks(checked, image.layout(), subresource, region, target);
        }
        for aspect in Aspect::each_in(subresource.aspect_mask) {
            let plane = image.layout().plane(aspect).ok_or(Error::NoSuchAspect(aspect))?;
            for run in plane.pages_of(subresource.mip_level, subresource.array_layer, region)? {
                self.push(run, target);
                target = target.map(|(memory, offset)| (memory, offset + run.count.bytes()));
            }
        }
        Ok(())
    }

    fn push(&mut self, run: PageRun, target: BindTarget<'_>) {
        if let Some(traced) = &mut self.traced {
            traced.push(run, target);
        }
        let target = target.map(|(memory, offset)| {
            if !self.memories.last().is_some_and(|last| Arc::ptr_eq(last, &memory.allocation)) {
                self.memories.push(Arc::clone(&memory.allocation));
            }
            (self.memories.len() - 1, offset)
        });
        self.runs.push(RunBind { run, target });
    }

    pub(crate) fn apply(self, queue: Option<&Timeline>) -> Result {
        if let Some((checked, queue)) = self.checked.as_ref().zip(queue) {
            let binds = self.runs.iter().map(|&RunBind { run, target }| PageBind {
                bank: Bank::default(),
                run,
                target: target.map(|(memory, offset)| (&*self.memories[memory], offset)),
            });
            checked.bind(queue, binds);
        }
        for RunBind { run, target } in self.runs {
            match target {
                Some((memory, offset)) => {
                    self.reservation.bind(run, &self.memories[memory], offset)?
                }
                None => self.reservation.unbind(run)?,
            }
        }
        self.traced.inspect(|traced| traced.applied());
        Ok(())
    }
}
