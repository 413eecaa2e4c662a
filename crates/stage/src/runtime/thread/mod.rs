//! The state of one thread that runs routines.

mod image_call;

use std::cell::Cell;
use std::mem::offset_of;
use std::sync::Arc;

use image_call::ImageRoutines;
pub(crate) use image_call::call_image_routine;
use lacuna_check::Watch;
use lacuna_ir::{Builder, Val, VerifyError};
use lacuna_memory::{DeviceRange, PageTableView};
use lacuna_spirv::TileNumbers;
use lacuna_texel::abi::{HostPtr, Ptr, field};
use lacuna_texel::accessor::Accessor;
use smallvec::SmallVec;

use super::pulse::Pulse;
use super::tile_product::TileProducts;
use crate::linker::Linker;

/// Why an image instruction gave zeros instead of running.
#[derive(Clone, Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum ImageFault {
    #[error("an image instruction does not fit the view or the sampler that is bound to it: {0}")]
    Mismatch(#[from] VerifyError),
    #[error("an internal error stopped an image instruction")]
    Internal,
}

/// What one thread needs to run routines. Its address is their first parameter.
#[repr(C)]
pub struct RoutineThread {
    accessor: Accessor,
    /// Points at `pulse`.
    pulse_address: HostPtr<Pulse>,
    /// `DeviceIndex`.
    device_index: u32,
    images: ImageRoutines,
    tile_products: TileProducts,
    linker: Arc<Linker>,
    pulse: Arc<Pulse>,
    fault: Cell<Option<ImageFault>>,
}

// The code that reaches memory takes the first parameter as an accessor.
const _: () = assert!(offset_of!(RoutineThread, accessor) == 0);

fn thread(b: &Builder) -> Ptr<'_, RoutineThread> {
    Ptr::new(b.param(0))
}

pub(crate) fn device_index(b: &Builder) -> Val<'_> {
    field!(thread(b) => RoutineThread.device_index).get()
}

pub(crate) fn multiply_tiles<'b>(
    b: &'b Builder,
    numbers: TileNumbers,
    rows: &[Val<'b>],
) -> Option<SmallVec<[Val<'b>; 4]>> {
    TileProducts::emit(field!(thread(b) => RoutineThread.tile_products), numbers, rows)
}

pub(crate) fn stop_if_asked(b: &Builder) {
    Pulse::emit_stop_if_asked(field!(thread(b) => RoutineThread.pulse_address).follow());
}

impl RoutineThread {
    /// A thread with empty caches.
    pub fn new(linker: Arc<Linker>) -> Self {
        let pulse = Arc::new(Pulse::default());
        Self {
            accessor: Accessor::default(),
            pulse_address: HostPtr::of(&pulse),
            device_index: 0,
            images: ImageRoutines::new(),
            tile_products: TileProducts::new(linker.compiler().isa()),
            linker,
            pulse,
            fault: Cell::new(None),
        }
    }

    /// Sets the table that paged addresses go through.
    pub fn set_page_table(&mut self, table: PageTableView) {
        self.accessor.set_page_table(table);
    }

    /// Sets which device of a group the thread acts as.
    pub fn set_device_index(&mut self, index: u32) {
        self.device_index = index;
    }

    /// Sets who judges the accesses of a checking linker's routines. They need one.
    pub fn set_watch(&mut self, watch: Option<&Arc<Watch>>) {
        self.accessor.set_watch(watch);
    }

    /// Says that the workgroup with this number runs next, to a watch that is thorough.
    pub fn begin_group(&self, number: u64) {
        self.accessor.begin_group(number);
    }

    /// Sets whether routines that can log their stores do so.
    pub fn set_logs_writes(&mut self, logs_writes: bool) {
        self.accessor.set_logs_writes(logs_writes);
    }

    /// Host addresses that hold all which has been logged since the last call.
    pub fn take_writes(&mut self) -> impl Iterator<Item = DeviceRange> {
        self.accessor.take_writes()
    }

    /// Its signs of life.
    pub fn pulse(&self) -> &Arc<Pulse> {
        &self.pulse
    }

    /// What has gone wrong since the last call.
    pub fn take_fault(&self) -> Option<ImageFault> {
        self.fault.take()
    }
}
