//! Blits and resolves, which run a routine over the destination.

use ash::vk;
use lacuna_image::Encoding;
use lacuna_stage::transfer::{Method, TransferBatch, TransferKey};
use lacuna_stage::{HostPtr, Linked, kind};
use lacuna_stage::{Linker, RoutineThread};
use lacuna_tasks::TaskError;
use lacuna_texel::{PlaneRecord, Subresource};

use super::slice::{Rect, Slice, task_size};

/// Which texels of the source each texel of the destination comes from.
#[derive(Clone, Copy)]
pub struct Stretch {
    /// A point of the destination.
    pub anchor: [i32; 2],
    /// The point of the source that lies there.
    pub source_anchor: [f32; 2],
    /// The source's texels for each of the destination's.
    pub scale: [f32; 2],
}

/// Makes the texels of one image from those of another.
pub struct Converter {
    routine: Linked<kind::Transfer>,
    destination: Subresource,
    records: Box<[PlaneRecord; 2]>,
    /// The part of the destination that may be written.
    bounds: Rect,
    stretch: Stretch,
}

fn bounds(image: &Subresource) -> Rect {
    Rect::new([0, 0], [image.extent().width, image.extent().height])
}

impl Converter {
    /// Makes the routine. It touches no image yet.
    pub fn new(
        linker: &Linker,
        source: &Subresource,
        destination: &Subresource,
        method: Method,
        stretch: Stretch,
    ) -> Result<Self, TaskError> {
        let key = TransferKey { source: source.key(), destination: destination.key(), method };
        let is_writable =
            matches!(destination.format.encoding(), Encoding::Plain | Encoding::SharedExponent)
                && destination.format.element_size().0.is_power_of_two();
        if !is_writable {
            return Err(TaskError::Misuse(
                "the destination of a blit or a resolve has a format that cannot be drawn to",
            ));
        }
        Ok(Self {
            routine: linker.transfer_routine(&key)?,
            destination: destination.clone(),
            records: Box::new([source.record(0), destination.record(0)]),
            bounds: bounds(destination),
            stretch,
        })
    }

    /// A converter that resolves an attachment in place.
    pub(crate) fn resolving(
        linker: &Linker,
        source: &Subresource,
        destination: &Subresource,
        mode: vk::ResolveModeFlags,
    ) -> Result<Self, TaskError> {
        let method = Method::Resolve { mode, in_place: true };
        let stretch = Stretch { anchor: [0; 2], source_anchor: [0.0; 2], scale: [1.0; 2] };
        let converter = Self::new(linker, source, destination, method, stretch)?;
        Ok(Self { bounds: converter.bounds.intersect(&bounds(source)), ..converter })
    }

    pub(crate) fn destination(&self) -> &Subresource {
        &self.destination
    }

    /// Writes a rectangle of one layer.
    ///
    /// # Safety
    ///
    /// Both images must be alive. `source_layer` must exist, unless it is the depth in a blit. A method
    /// that does not clamp, which is a resolve or halving, must find all its texels in the source.
    pub unsafe fn run(
        &self,
        thread: &RoutineThread,
        source_layer: f32,
        destination_layer: u32,
        rect: &Rect,
    ) {
        let source = HostPtr::of(&self.records[0]);
        // SAFETY: the caller's promise.
        unsafe { self.run_from(thread, source, source_layer, destination_layer, rect) };
    }

    /// The same, with the source where the record at `source` says.
    ///
    /// # Safety
    ///
    /// As for [`Self::run`], with that record.
    pub(crate) unsafe fn run_from(
        &self,
        thread: &RoutineThread,
        source: HostPtr<PlaneRecord>,
        source_layer: f32,
        destination_layer: u32,
        rect: &Rect,
    ) {
        let rect = rect.intersect(&self.bounds);
        if rect.is_empty() || Slice::of(&self.destination, destination_layer).is_none() {
            return;
        }
        let mut batch = TransferBatch {
            source,
            destination: HostPtr::of(&self.records[1]),
            start: [rect.x.start, rect.y.start],
            end: [rect.x.end, rect.y.end],
            destination_layer,
            source_layer,
            anchor: self.stretch.anchor,
            source_anchor: self.stretch.source_anchor,
            scale: self.stretch.scale,
        };
        // SAFETY: the routine was made for these two records, and the rectangle is inside both images.
        unsafe { self.routine.run(thread, &(), &(), &mut batch) };
    }

    /// Cuts a rectangle of the destination into tasks. `layers` are the source's and the destination's.
    pub fn bands(
        &self,
        layers: &[(f32, u32)],
        rect: &Rect,
        threads: usize,
    ) -> Vec<((f32, u32), Rect)> {
        let (rect, size) =
            (rect.intersect(&self.bounds), self.destination.format.element_size() * 4u64);
        let each = task_size(size * rect.area() * layers.len() as u64, threads);
        layers
            .iter()
            .flat_map(|&both| rect.bands(size, each).map(move |band| (both, band)))
            .collect()
    }
}
