//! Blits and resolves, which run a routine over the destination.

use ash::vk;
use lacuna_image::{Encoding, NumericClass};
use lacuna_raster::ThreadBuffers;
use lacuna_raster::surface::{Converter, Rect, Stretch};
use lacuna_stage::Linker;
use lacuna_stage::transfer::Method;
use lacuna_tasks::{TaskError, Tasks};

use crate::area::slice_indices;
use crate::command::{Blit, ImageCopy};

/// # Safety
///
/// As for [`Converter::run`] with each pair of layers, for as long as the tasks last.
unsafe fn tasks<'e>(
    converter: Converter,
    layers: impl Iterator<Item = (f32, u32)>,
    rect: &Rect,
    threads: usize,
) -> Tasks<'e, ThreadBuffers> {
    let bands = converter.bands(&Vec::from_iter(layers), rect, threads);
    Tasks::over(bands, move |context, ((source, destination), band)| {
        // SAFETY: the caller's promise.
        unsafe { converter.run(&context.thread, *source, *destination, band) };
        Ok(())
    })
}

/// # Safety
///
/// Both images must outlive the tasks.
pub(super) unsafe fn resolve_image<'e>(
    linker: &Linker,
    copy: &ImageCopy,
    threads: usize,
) -> Result<Tasks<'e, ThreadBuffers>, TaskError> {
    let ImageCopy { source, destination, source_offset: from, destination_offset: to, extent } =
        copy;
    let averages =
        source.format.class() == NumericClass::Float && !source.format.is_depth_or_stencil();
    let mode =
        if averages { vk::ResolveModeFlags::AVERAGE } else { vk::ResolveModeFlags::SAMPLE_ZERO };
    let stretch = Stretch {
        anchor: [to.x, to.y].map(u32::cast_signed),
        source_anchor: [from.x as f32, from.y as f32],
        scale: [1.0; 2],
    };
    let method = Method::Resolve { mode, in_place: (from.x, from.y) == (to.x, to.y) };
    let converter = Converter::new(linker, source, destination, method, stretch)?;
    let whole = Rect::new([0, 0], [source.extent().width, source.extent().height]);
    let readable = Rect::new([from.x, from.y], [extent.width, extent.height]).intersect(&whole);
    let rect = Rect::new([to.x, to.y], [readable.x.len() as u32, readable.y.len() as u32]);
    let layers = slice_indices(source, 0, 1).map(|layer| layer as f32).zip(slice_indices(
        destination,
        to.z,
        extent.depth,
    ));
    // SAFETY: the caller's promise. The layers and the rectangle have been cut to what the source has.
    Ok(unsafe { tasks(converter, layers, &rect, threads) })
}

/// # Safety
///
/// Both images must outlive the tasks.
pub(super) unsafe fn blit_image<'e>(
    linker: &Linker,
    blit: &Blit,
    threads: usize,
) -> Result<Tasks<'e, ThreadBuffers>, TaskError> {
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
    let stretch = Stretch {
        anchor: [to[0][0], to[0][1]],
        source_anchor: [from[0][0] as f32, from[0][1] as f32],
        scale: [scale(0) as f32, scale(1) as f32],
    };
    let converter = Converter::new(linker, source, destination, method, stretch)?;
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
    // SAFETY: the caller's promise. The layers and the rectangle have been cut to what the source has.
    Ok(unsafe { tasks(converter, layers, &rect, threads) })
}
