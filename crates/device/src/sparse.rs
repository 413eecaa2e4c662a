//! The binds of `vkQueueBindSparse`. They are reduced to runs of pages when they are submitted, so
//! that the queue only has to store into the page table.

use std::sync::Arc;

use ash::vk;
use lacuna_check::{PageBind, PagedResource, Timeline};
use lacuna_host::Notice;
use lacuna_image::{Aspect, BindError, BlockGrid, Region, Texels};
use lacuna_memory::{Allocation, Bank, Bytes, MemoryError, PAGE_SIZE, PageRun, Pages, Reservation};
use lacuna_trace::SparseBind;

use crate::binding::{Accepts, Binding};
use crate::check::{CheckedResource, check_blocks};
use crate::trace::{Traced, TracedBinds};
use crate::{BindDevices, Buffer, Device, DeviceMemory, Error, Image, Result, room};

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
    accepts: Accepts,
    /// The device whose pages change, unless it is the one that made the resource.
    bank: Option<Bank>,
    /// The device index of the instance that each memory gives.
    instance: u32,
    /// Why some bind could not be noted.
    failure: Option<Error>,
    /// Neighbouring binds mostly share an allocation, and so one reference to it.
    memories: Vec<Arc<Allocation>>,
    runs: Vec<RunBind>,
    /// The aspect, level and layer of the latest bind of blocks, and their grid.
    last_grid: Option<((Aspect, u32, u32), BlockGrid)>,
    traced: Option<Box<TracedBinds>>,
    checked: Option<PagedResource>,
}

impl SparseBinds {
    fn new(
        binding: &Binding,
        traced: Option<&Traced>,
        checked: Option<&CheckedResource>,
    ) -> Result<Self> {
        Ok(Self {
            reservation: Arc::clone(binding.reservation()?),
            accepts: binding.accepts,
            bank: None,
            instance: 0,
            failure: None,
            memories: Vec::new(),
            runs: Vec::new(),
            last_grid: None,
            traced: traced.map(Traced::binds),
            checked: checked.and_then(|checked| checked.paged.clone()),
        })
    }

    /// No changes yet to a sparse buffer.
    pub fn of_buffer(buffer: &Buffer) -> Result<Self> {
        Self::new(buffer.binding(), buffer.traced.as_ref(), buffer.checked.as_deref())
    }

    /// No changes yet to a sparse image.
    pub fn of_image(image: &Image) -> Result<Self> {
        Self::new(image.binding(), image.traced.as_ref(), image.checked.first())
    }

    /// Makes the binds that follow those of one device of a group.
    pub fn on_devices(self, device: &Device, devices: BindDevices) -> Result<Self> {
        let bank = Some(device.bank(devices.resource)?);
        // A trace shows the residency of the first device.
        let traced = self.traced.filter(|_| devices.resource == 0);
        Ok(Self { bank, instance: devices.memory, traced, ..self })
    }

    /// Fails if a bind lies outside the resource or its memory, if it names memory that the resource
    /// cannot have, or if the host had no room for one.
    pub fn finish(mut self) -> Result<Self> {
        self.failure.take().map_or(Ok(()), Err)?;
        self.memories.iter().try_for_each(|memory| self.accepts.check(memory))?;
        Ok(self)
    }

    /// Binds a range of the opaque bytes of the image that these binds are for.
    pub fn image_opaque(
        &mut self,
        image: &Image,
        (offset, size): (Bytes, Bytes),
        flags: vk::SparseMemoryBindFlags,
        mut target: BindTarget<'_>,
    ) -> Result {
        self.check_opaque(offset, size, target);
        let layout = image.layout();
        if let Some(metadata) = &layout.metadata
            && flags.contains(vk::SparseMemoryBindFlags::METADATA)
            && (offset < metadata.start || !offset.fits(size, metadata.end))
        {
            return Err(BindError::OutsideMetadata { offset, size }.into());
        }
        let mut pages = PageRun::covering(offset, size);
        // An image's range may end inside a block, and so may its memory. A page is all or nothing.
        let is_short = target.is_some_and(|(memory, start)| {
            let fits = |size| start.fits(size, memory.allocation.size());
            fits(size) && !fits(pages.count.bytes())
        });
        if is_short {
            pages.count = size.pages_floor();
            static SHORT: Notice = Notice::new();
            SHORT.give(format_args!(
                "vkQueueBindSparse: an opaque bind of {size} and its memory both end inside a block \
                 of {PAGE_SIZE}, so that block is left unbound"
            ));
        }
        for run in layout.opaque_pages(pages) {
            self.push(run, target);
            target = target.map(|(memory, offset)| (memory, advance(offset, run)));
        }
        let rest = PageRun { first: pages.first + pages.count, count: Pages(is_short.into()) };
        layout.opaque_pages(rest).for_each(|run| self.push(run, None));
        Ok(())
    }

    /// Binds a range of a buffer's bytes.
    pub fn opaque(&mut self, offset: Bytes, size: Bytes, target: BindTarget<'_>) {
        self.check_opaque(offset, size, target);
        self.push(PageRun::covering(offset, size), target);
    }

    fn check_opaque(&self, offset: Bytes, size: Bytes, target: BindTarget<'_>) {
        if let Some(checked) = &self.checked {
            checked.check_opaque(offset, size, target.map(|(to, at)| (&*to.allocation, at)));
        }
    }

    /// Binds the blocks that cover a box of texels in the image that these binds are for.
    #[inline]
    pub fn blocks(
        &mut self,
        image: &Image,
        subresource: vk::ImageSubresource,
        (offset, extent): (vk::Offset3D, vk::Extent3D),
        target: BindTarget<'_>,
    ) -> Result {
        let region = Region { offset: offset.into(), extent: extent.into() };
        let outcome = self.push_blocks(image, subresource, region, target);
        if let Some(checked) = &self.checked {
            let grid = self.last_grid.as_ref().map(|(_, grid)| grid);
            let found = outcome.as_ref().map(|taken| (grid, taken.bytes()));
            check_blocks(checked, (subresource, region), found, target);
        }
        outcome.map(drop)
    }

    /// Gives how much memory they take.
    #[inline]
    fn push_blocks(
        &mut self,
        image: &Image,
        subresource: vk::ImageSubresource,
        region: Region<Texels>,
        mut target: BindTarget<'_>,
    ) -> Result<Pages> {
        let mut taken = Pages::ZERO;
        for aspect in Aspect::each_in(subresource.aspect_mask) {
            let key = (aspect, subresource.mip_level, subresource.array_layer);
            let grid = match self.last_grid {
                Some((known, grid)) if known == key => grid,
                _ => {
                    let plane = image.layout().plane(aspect).ok_or(Error::NoSuchAspect(aspect))?;
                    self.last_grid.insert((key, plane.block_grid(key.1, key.2)?)).1
                }
            };
            grid.each_run(region, |run| {
                self.push(run, target);
                target = target.map(|(memory, offset)| (memory, advance(offset, run)));
                taken += run.count;
            })?;
        }
        Ok(taken)
    }

    #[inline]
    fn push(&mut self, run: PageRun, target: BindTarget<'_>) {
        if self.runs.len() == self.runs.capacity() && !self.can_grow() {
            return;
        }
        // A mistake that reached the queue could only lose the device.
        if let Err(error) = self.check_range(run, target) {
            self.failure.get_or_insert(error.into());
            return;
        }
        if let Some(traced) = &mut self.traced {
            traced.push(run, target);
        }
        let target = target.and_then(|(memory, offset)| {
            let instance = memory.instances.get(self.instance);
            let instance = instance.map_err(|error| self.failure = Some(error.into())).ok()?;
            if !self.memories.last().is_some_and(|last| Arc::ptr_eq(last, instance)) {
                self.memories.push(Arc::clone(instance));
            }
            Some((self.memories.len() - 1, offset))
        });
        self.runs.push(RunBind { run, target });
    }

    #[inline]
    fn check_range(&self, run: PageRun, target: BindTarget<'_>) -> Result<(), MemoryError> {
        let (PageRun { first, count }, size) = (run, self.reservation.size());
        if !first.fits(count, size) {
            return Err(MemoryError::OutsideResource { first, count, size });
        }
        target.map_or(Ok(()), |(to, offset)| {
            to.allocation.address_of(offset, count.bytes()).map(drop)
        })
    }

    /// Whether the lists have room to double. That of `runs` is the longest.
    #[cold]
    fn can_grow(&mut self) -> bool {
        if self.failure.is_none() {
            self.failure = room::ask_for::<(RunBind, SparseBind, usize)>(self.runs.len()).err();
        }
        self.failure.is_none()
    }

    pub(crate) fn apply(self, queue: Option<&Timeline>) -> Result {
        let bank = self.bank.unwrap_or(self.reservation.bank());
        if let Some((checked, queue)) = self.checked.as_ref().zip(queue) {
            let binds = self.runs.iter().map(|&RunBind { run, target }| PageBind {
                bank,
                run,
                target: target.map(|(memory, offset)| (&*self.memories[memory], offset)),
            });
            checked.bind(queue, binds);
        }
        for RunBind { run, target } in self.runs {
            match target {
                Some((memory, offset)) => {
                    self.reservation.bind_on(bank, run, &self.memories[memory], offset)?
                }
                None => self.reservation.unbind_on(bank, run)?,
            }
        }
        self.traced.inspect(|traced| traced.applied());
        Ok(())
    }
}

/// The offset in memory that follows `run`.
fn advance(offset: Bytes, run: PageRun) -> Bytes {
    Bytes(offset.0.saturating_add(run.count.bytes().0))
}
