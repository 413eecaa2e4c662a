//! A render pass instance that is under way.

use std::sync::Arc;

use lacuna_stage::fragment::Targets;
use lacuna_stage::limits::MAX_COLOR_ATTACHMENTS;
use lacuna_stage::{Linker, RoutineThread};
use lacuna_tasks::{Footprint, Reach, TaskError, Tasks};
use lacuna_texel::abi::{HostPtr, field};
use lacuna_texel::{PlaneRecord, Subresource};

use crate::buffers::ThreadBuffers;
use crate::limits::{MAX_IMAGE_SIDE, MAX_LAYERS};
use crate::rendering::{Attachment, AttachmentSlot, Rendering};
use crate::surface::{Converter, Filler, NextUse, Rect, level_range};

/// Triangles are sorted into bins of this many pixels on a side. A screen tile is a bin, or a quarter of
/// one, so that its attachments stay in the nearest cache.
pub(crate) const BIN_SIDE: u32 = 64;

pub(crate) struct Pass<'e> {
    /// The render area, inside every attachment.
    pub area: Rect,
    pub view_mask: u32,
    /// How many layers every attachment has.
    pub layer_count: u32,
    /// The layers that are cleared and resolved.
    pub layers: Vec<u32>,
    pub colors: [Option<Subresource>; MAX_COLOR_ATTACHMENTS],
    pub depth: Option<Subresource>,
    pub stencil: Option<Subresource>,
    pub targets: Box<Targets>,
    /// The load operations.
    pub clears: Vec<(AttachmentSlot, Filler<'e>)>,
    /// Done tile by tile at the end of the last batch.
    pub resolves: Vec<(AttachmentSlot, Converter)>,
    /// The attachments that nothing reads after the pass.
    pub discards: Vec<AttachmentSlot>,
}

/// The bins that a rectangle of pixels touches.
#[inline]
pub(crate) fn bins_of(pixels: &Rect) -> Rect {
    pixels.cells([BIN_SIDE; 2])
}

impl AttachmentSlot {
    pub(crate) fn record_in(self, targets: &mut Targets) -> &mut PlaneRecord {
        match self {
            Self::Color(index) => &mut targets.colors[index as usize],
            Self::Depth => &mut targets.depth,
            Self::Stencil => &mut targets.stencil,
        }
    }

    pub(crate) fn record_at(self, targets: HostPtr<Targets>) -> HostPtr<PlaneRecord> {
        match self {
            Self::Color(index) => field!(targets => Targets.colors).element(index as usize),
            Self::Depth => field!(targets => Targets.depth),
            Self::Stencil => field!(targets => Targets.stencil),
        }
    }
}

impl<'e> Pass<'e> {
    /// # Safety
    ///
    /// The attachments must outlive the pass.
    pub unsafe fn new(
        reach: &'e Reach<'e>,
        linker: &Linker,
        thread: &RoutineThread,
        rendering: &Rendering,
    ) -> Result<Self, TaskError> {
        let mut area =
            Rect::from(rendering.area).intersect(&Rect::new([0, 0], [MAX_IMAGE_SIDE; 2]));
        let mut layer_count =
            if rendering.view_mask == 0 { rendering.layers.min(MAX_LAYERS) } else { u32::BITS };
        let (mut clears, mut resolves, mut discards) = (Vec::new(), Vec::new(), Vec::new());
        let colors =
            (0..MAX_COLOR_ATTACHMENTS as u32).map(AttachmentSlot::Color).zip(&rendering.colors);
        let others = [
            (AttachmentSlot::Depth, &rendering.depth),
            (AttachmentSlot::Stencil, &rendering.stencil),
        ];
        for (slot, attachment) in colors.chain(others) {
            let Some(Attachment { target, clear, store, resolve, .. }) = attachment else {
                continue;
            };
            if !target.format.element_size().0.is_power_of_two()
                || target.format.element_extent().volume() != 1
            {
                return Err(TaskError::Misuse(
                    "an attachment has a format that cannot be drawn to",
                ));
            }
            area =
                area.intersect(&Rect::new([0, 0], [target.extent().width, target.extent().height]));
            layer_count = layer_count.min(target.layers.len() as u32);
            if let &Some(value) = clear {
                // SAFETY: the caller's promise.
                clears.push((slot, unsafe { Filler::new(reach, linker, thread, target, value) }?));
            }
            if let Some(resolve) = resolve {
                resolves.push((
                    slot,
                    Converter::resolving(linker, target, &resolve.target, resolve.mode)?,
                ));
            }
            // Desktop GPUs keep a plain colour attachment either way, and programs come to rely on it.
            if !store && (resolve.is_some() || !matches!(slot, AttachmentSlot::Color(_))) {
                discards.push(slot);
            }
        }
        let target = |attachment: &Option<Attachment>| {
            attachment.as_ref().map(|attachment| attachment.target.clone())
        };
        let colors = std::array::from_fn(|index| rendering.colors.get(index).and_then(target));
        let (depth, stencil) = (target(&rendering.depth), target(&rendering.stencil));
        let record = |target: &Option<Subresource>| {
            target.as_ref().map(|target| target.record(0)).unwrap_or_default()
        };
        let view_mask = rendering.view_mask;
        Ok(Self {
            area,
            view_mask,
            layer_count,
            layers: (0..layer_count)
                .filter(|layer| view_mask == 0 || view_mask >> layer & 1 == 1)
                .collect(),
            targets: Box::new(Targets {
                colors: colors.each_ref().map(record),
                depth: record(&depth),
                stencil: record(&stencil),
            }),
            colors,
            depth,
            stencil,
            clears,
            resolves,
            discards,
        })
    }

    pub fn target(&self, slot: AttachmentSlot) -> Option<&Subresource> {
        match slot {
            AttachmentSlot::Color(index) => self.colors.get(index as usize)?.as_ref(),
            AttachmentSlot::Depth => self.depth.as_ref(),
            AttachmentSlot::Stencil => self.stencil.as_ref(),
        }
    }

    /// All that the pass may write. Routines store whole quads, even where the render area ends.
    pub fn footprint(&self, reach: &Reach<'_>) -> Footprint {
        let drawn = self.colors.iter().chain([&self.depth, &self.stencil]).flatten();
        let resolved = self.resolves.iter().map(|(_, converter)| converter.destination());
        let mut footprint = Footprint::default();
        drawn.chain(resolved).for_each(|image| footprint.write(reach, level_range(image)));
        footprint
    }

    /// The load operations as work of their own, if there are any.
    pub fn clear_tasks(self: &Arc<Self>, threads: usize) -> Option<Tasks<'e, ThreadBuffers>> {
        let bands = self.clears.iter().enumerate().flat_map(|(index, (_, filler))| {
            filler
                .bands(&self.layers, &self.area, threads)
                .into_iter()
                .map(move |band| (index, band))
        });
        let (bands, pass) = (Vec::from_iter(bands), Arc::clone(self));
        (!bands.is_empty()).then(|| {
            Tasks::over(bands, move |_, (index, (layer, band))| {
                pass.clears[*index].1.fill(*layer, band, NextUse::Soon);
                Ok(())
            })
        })
    }
}
