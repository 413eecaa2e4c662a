//! Blits and resolves, which run a routine over the destination.

use std::sync::Arc;

use ash::vk;
use lacuna_image::{Encoding, NumericClass};
use lacuna_jit::Routine;
use lacuna_memory::DeviceAddress;
use lacuna_shader::transfer::{Method, TransferBatch, TransferKey};
use lacuna_shader::{PlaneRecord, Subresource};

use super::copy::slice_indices;
use super::slice::{Rect, Slice};
use crate::context::{Context, Work, call};
use crate::{Blit, EngineError, ImageCopy};

/// Makes the texels of one image from those of another.
pub(crate) struct Converter {
    routine: Arc<Routine>,
    destination: Subresource,
    records: Box<[PlaneRecord; 2]>,
    /// The part of the destination that may be written.
    bounds: Rect,
    anchor: [i32; 2],
    source_anchor: [f32; 2],
    scale: [f32; 2],
}

fn bounds(image: &Subresource) -> Rect {
    Rect::new([0, 0], [image.extent().width, image.extent().height])
}

impl Converter {
    /// A converter between texels at the same coordinates.
    fn new(
        work: &Work<'_>,
        source: &Subresource,
        destination: &Subresource,
        method: Method,
    ) -> Result<Self, EngineError> {
        let key = TransferKey { source: source.key(), destination: destination.key(), method };
        let is_writable =
            matches!(destination.format.encoding(), Encoding::Plain | Encoding::SharedExponent)
                && destination.format.element_size().0.is_power_of_two();
        if !is_writable {
            return Err(EngineError::Misuse(
                "the destination of a blit or a resolve has a format that cannot be drawn to",
            ));
        }
        Ok(Self {
            routine: work.engine.library.transfer_routine(&key)?,
            destination: destination.clone(),
            records: Box::new([source.record(0), destination.record(0)]),
            bounds: bounds(destination),
            anchor: [0; 2],
            source_anchor: [0.0; 2],
            scale: [1.0; 2],
        })
    }

    /// A converter that resolves an attachment in place.
    pub fn resolving(
        work: &Work<'_>,
        source: &Subresource,
        destination: &Subresource,
        mode: vk::ResolveModeFlags,
    ) -> Result<Self, EngineError> {
        let converter =
            Self::new(work, source, destination, Method::Resolve { mode, in_place: true })?;
        Ok(Self { bounds: converter.bounds.intersect(&bounds(source)), ..converter })
    }

    /// Writes a rectangle of one layer. `source_layer` must exist, unless it is the depth in a blit.
    pub fn run(&self, context: &Context, source_layer: f32, destination_layer: u32, rect: &Rect) {
        let source = DeviceAddress::direct(&raw const self.records[0]);
        self.run_from(context, source, source_layer, destination_layer, rect);
    }

    /// The same, with the source where the `PlaneRecord` at `source` says.
    pub fn run_from(
        &self,
        context: &Context,
        source: DeviceAddress,
        source_layer: f32,
        destination_layer: u32,
        rect: &Rect,
    ) {
        let rect = rect.intersect(&self.bounds);
        if rect.is_empty() || Slice::of(&self.destination, destination_layer).is_none() {
            return;
        }
        let batch = TransferBatch {
            source,
            destination: DeviceAddress::direct(&raw const self.records[1]),
            start: [rect.x.start, rect.y.start],
            end: [rect.x.end, rect.y.end],
            destination_layer,
            source_layer,
            anchor: self.anchor,
            source_anchor: self.source_anchor,
            scale: self.scale,
        };
        // SAFETY: the routine was made for these two records, and the rectangle is inside both images.
        unsafe {
            call(
                &self.routine,
                &context.worker,
                [DeviceAddress::direct(&raw const batch), DeviceAddress::NULL, DeviceAddress::NULL],
            )
        };
    }

    fn run_layers(
        &self,
        work: &Work<'_>,
        layers: impl Iterator<Item = (f32, u32)>,
        rect: &Rect,
    ) -> Result<(), EngineError> {
        let (rect, size) =
            (rect.intersect(&self.bounds), self.destination.format.element_size() * 4u64);
        let tasks: Vec<_> =
            layers.flat_map(|layers| rect.bands(size).map(move |band| (layers, band))).collect();
        work.parallel(tasks.into_iter(), |context, ((source, destination), band)| {
            self.run(context, source, destination, &band);
            Ok(())
        })
    }
}

pub(crate) fn resolve_image(work: &Work<'_>, copy: &ImageCopy) -> Result<(), EngineError> {
    let ImageCopy { source, destination, source_offset: from, destination_offset: to, extent } =
        copy;
    let averages =
        source.format.class() == NumericClass::Float && !source.format.is_depth_or_stencil();
    let mode =
        if averages { vk::ResolveModeFlags::AVERAGE } else { vk::ResolveModeFlags::SAMPLE_ZERO };
    let converter = Converter {
        anchor: [to.x, to.y].map(u32::cast_signed),
        source_anchor: [from.x as f32, from.y as f32],
        ..Converter::new(
            work,
            source,
            destination,
            Method::Resolve { mode, in_place: (from.x, from.y) == (to.x, to.y) },
        )?
    };
    let readable =
        Rect::new([from.x, from.y], [extent.width, extent.height]).intersect(&bounds(source));
    let rect = Rect::new([to.x, to.y], [readable.x.len() as u32, readable.y.len() as u32]);
    let layers = slice_indices(source, 0, 1).map(|layer| layer as f32).zip(slice_indices(
        destination,
        to.z,
        extent.depth,
    ));
    converter.run_layers(work, layers, &rect)
}

pub(crate) fn blit_image(work: &Work<'_>, blit: &Blit) -> Result<(), EngineError> {
    let Blit { source, destination, .. } = blit;
    let [from, to] = [blit.source_corners, blit.destination_corners]
        .map(|corners| corners.map(|at| [at.x, at.y, at.z]));
    let length = |corners: [[i32; 3]; 2], axis: usize| {
        f64::from(corners[1][axis]) - f64::from(corners[0][axis])
    };
    let scale = |axis| length(from, axis) / length(to, axis);
    let covered = |axis: usize| {
        let [a, b] = [to[0][axis], to[1][axis]].map(|at| at.max(0).cast_unsigned());
        a.min(b)..a.max(b)
    };
    let rect = Rect { x: covered(0), y: covered(1) };
    let halves = !source.is_volume()
        && source.format.encoding() == Encoding::Plain
        && source.format.element_size().0.is_power_of_two()
        && 2 * u64::from(rect.x.end) <= source.extent().width.into()
        && 2 * u64::from(rect.y.end) <= source.extent().height.into()
        && (0..4).all(|i| i64::from(from[i / 2][i % 2]) == 2 * i64::from(to[i / 2][i % 2]));
    let method = match blit.filter {
        vk::Filter::LINEAR if halves => Method::Halve,
        vk::Filter::LINEAR => Method::Linear,
        _ => Method::Nearest,
    };
    let converter = Converter {
        anchor: [to[0][0], to[0][1]],
        source_anchor: [from[0][0] as f32, from[0][1] as f32],
        scale: [scale(0) as f32, scale(1) as f32],
        ..Converter::new(work, source, destination, method)?
    };
    let layers = slice_indices(destination, covered(2).start, covered(2).len() as u32)
        .zip(0u32..)
        .map(|(layer, index)| {
            let depth =
                if destination.is_volume() { f64::from(layer) - f64::from(to[0][2]) } else { 0.0 };
            let source_layer = match source.is_volume() {
                true => (depth + 0.5) * scale(2) + f64::from(from[0][2]),
                false => index.min(source.layers.len().saturating_sub(1) as u32).into(),
            };
            (source_layer as f32, layer)
        });
    converter.run_layers(work, layers, &rect)
}
