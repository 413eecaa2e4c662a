//! A render pass instance that is under way.

use ash::vk;
use lacuna_shader::Subresource;
use lacuna_shader::limits::MAX_COLOR_ATTACHMENTS;
use lacuna_shader::stage::fragment::Targets;

use crate::context::Work;
use crate::limits::{MAX_IMAGE_SIDE, MAX_LAYERS};
use crate::transfer::{Converter, Filler, Rect};
use crate::{Attachment, AttachmentSlot, ClearValue, EngineError, Rendering};

/// Screen tiles are this many pixels on a side, so that their attachments stay in the nearest cache.
const TILE_SHIFT: u32 = 6;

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
    pub clears: Vec<Filler>,
    /// Done tile by tile at the end of the last.
    pub resolves: Vec<Converter>,
    pub is_ending: bool,
}

/// The tiles that a rectangle of pixels touches.
pub(super) fn tiles_of(pixels: &Rect) -> Rect {
    let tiles = |range: &std::ops::Range<u32>| {
        range.start >> TILE_SHIFT..range.end.div_ceil(1 << TILE_SHIFT)
    };
    Rect { x: tiles(&pixels.x), y: tiles(&pixels.y) }
}

pub(super) fn pixels_of_tile((x, y): (u32, u32)) -> Rect {
    Rect::new([x << TILE_SHIFT, y << TILE_SHIFT], [1 << TILE_SHIFT; 2])
}

impl Pass {
    pub fn new(work: &Work<'_>, rendering: &Rendering) -> Result<Self, EngineError> {
        let mut area =
            Rect::from(rendering.area).intersect(&Rect::new([0, 0], [MAX_IMAGE_SIDE; 2]));
        let mut layer_count =
            if rendering.view_mask == 0 { rendering.layers.min(MAX_LAYERS) } else { u32::BITS };
        let (mut clears, mut resolves) = (Vec::new(), Vec::new());
        for Attachment { target, clear, resolve, .. } in
            rendering.colors.iter().chain([&rendering.depth, &rendering.stencil]).flatten()
        {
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
            clears.extend(clear.map(|value| Filler::new(work, target, value)).transpose()?);
            resolves.extend(
                resolve
                    .as_ref()
                    .map(|resolve| {
                        Converter::resolving(work, target, &resolve.target, resolve.mode)
                    })
                    .transpose()?,
            );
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
            is_ending: false,
        })
    }

    pub fn clear(
        &self,
        work: &Work<'_>,
        slot: AttachmentSlot,
        value: ClearValue,
        rect: vk::ClearRect,
    ) -> Result<(), EngineError> {
        let target = match slot {
            AttachmentSlot::Color(index) => {
                self.colors.get(index as usize).and_then(Option::as_ref)
            }
            AttachmentSlot::Depth => self.depth.as_ref(),
            AttachmentSlot::Stencil => self.stencil.as_ref(),
        };
        let Some(target) = target else { return Ok(()) };
        let is_cleared = |layer: &u32| {
            self.view_mask != 0 || layer.wrapping_sub(rect.base_array_layer) < rect.layer_count
        };
        let layers: Vec<u32> = self.layers.iter().copied().filter(is_cleared).collect();
        Filler::new(work, target, value)?.fill_layers(work, &layers, &rect.rect.into())
    }
}
