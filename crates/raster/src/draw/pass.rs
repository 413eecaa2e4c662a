//! A render pass instance that is under way.

use std::mem::offset_of;

use ash::vk;
use lacuna_memory::Bytes;
use lacuna_shader::limits::MAX_COLOR_ATTACHMENTS;
use lacuna_shader::stage::fragment::Targets;
use lacuna_shader::{PlaneRecord, Subresource};

use crate::context::Work;
use crate::limits::{MAX_IMAGE_SIDE, MAX_LAYERS};
use crate::transfer::{Converter, Filler, Rect};
use crate::{Attachment, AttachmentSlot, ClearValue, EngineError, Rendering};

/// Screen tiles are this many pixels on a side, so that their attachments stay in the nearest cache.
pub(super) const SCREEN_TILE_SIDE: u32 = 64;

pub(super) struct Pass {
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
    /// Done tile by tile at the start of the first flush.
    pub clears: Vec<(AttachmentSlot, Filler)>,
    /// Done tile by tile at the end of the last.
    pub resolves: Vec<(AttachmentSlot, Converter)>,
    /// The attachments that nothing reads after the pass.
    pub discards: Vec<AttachmentSlot>,
    pub is_ending: bool,
}

/// The tiles that a rectangle of pixels touches.
pub(super) fn tiles_of(pixels: &Rect) -> Rect {
    pixels.cells([SCREEN_TILE_SIDE; 2])
}

pub(super) fn pixels_of_tile((x, y): (u32, u32)) -> Rect {
    Rect::new([x * SCREEN_TILE_SIDE, y * SCREEN_TILE_SIDE], [SCREEN_TILE_SIDE; 2])
}

impl AttachmentSlot {
    pub(super) fn record_in(self, targets: &mut Targets) -> &mut PlaneRecord {
        match self {
            Self::Color(index) => &mut targets.colors[index as usize],
            Self::Depth => &mut targets.depth,
            Self::Stencil => &mut targets.stencil,
        }
    }

    pub(super) fn offset_in_targets(self) -> Bytes {
        Bytes(match self {
            Self::Color(index) => {
                offset_of!(Targets, colors) + index as usize * size_of::<PlaneRecord>()
            }
            Self::Depth => offset_of!(Targets, depth),
            Self::Stencil => offset_of!(Targets, stencil),
        } as u64)
    }
}

impl Pass {
    pub fn new(work: &Work<'_>, rendering: &Rendering) -> Result<Self, EngineError> {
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
                return Err(EngineError::Misuse(
                    "an attachment has a format that cannot be drawn to",
                ));
            }
            area =
                area.intersect(&Rect::new([0, 0], [target.extent().width, target.extent().height]));
            layer_count = layer_count.min(target.layers.len() as u32);
            if let &Some(value) = clear {
                clears.push((slot, Filler::new(work, target, value)?));
            }
            if let Some(resolve) = resolve {
                resolves.push((
                    slot,
                    Converter::resolving(work, target, &resolve.target, resolve.mode)?,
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
            is_ending: false,
        })
    }

    pub fn target(&self, slot: AttachmentSlot) -> Option<&Subresource> {
        match slot {
            AttachmentSlot::Color(index) => self.colors.get(index as usize)?.as_ref(),
            AttachmentSlot::Depth => self.depth.as_ref(),
            AttachmentSlot::Stencil => self.stencil.as_ref(),
        }
    }

    pub fn clear(
        &self,
        work: &Work<'_>,
        slot: AttachmentSlot,
        value: ClearValue,
        rect: vk::ClearRect,
    ) -> Result<(), EngineError> {
        let Some(target) = self.target(slot) else { return Ok(()) };
        let is_cleared = |layer: &u32| {
            self.view_mask != 0 || layer.wrapping_sub(rect.base_array_layer) < rect.layer_count
        };
        let layers: Vec<u32> = self.layers.iter().copied().filter(is_cleared).collect();
        Filler::new(work, target, value)?.fill_layers(work, &layers, &rect.rect.into())
    }
}
