//! The bytes behind a box of an image. They are exact to the row of a linear image, to the row of
//! tiles of an optimal one, and to the page of a sparse one.

use std::ops::Range;

use ash::vk;
use lacuna_image::{Arrangement, Elements, Extent, LevelLayout, Offset, Region, TILE_SIDE};
use lacuna_memory::{Bytes, DeviceAddress, DeviceRange};
use lacuna_shader::Subresource;

use crate::transfer::{Rect, Slice, buffer_layout, slice_indices};
use crate::{Blit, BufferImageCopy, ImageCopy, Rendering};

enum Source<'a> {
    Image(&'a Subresource),
    Buffer(DeviceAddress, LevelLayout),
}

/// A rectangle of elements, in some layers or depth slices.
pub(crate) struct Area<'a> {
    source: Source<'a>,
    rect: Rect,
    slices: Range<u32>,
}

fn rect(offset: Offset<Elements>, extent: Extent<Elements>) -> Rect {
    Rect::new([offset.x, offset.y], [extent.width, extent.height])
}

impl<'a> Area<'a> {
    fn of(image: &'a Subresource, rect: Rect, z: u32, depth: u32) -> Self {
        Self { source: Source::Image(image), rect, slices: slice_indices(image, z, depth) }
    }

    pub fn whole(image: &'a Subresource) -> Self {
        let (rect, slices) = (Rect::new([0, 0], [u32::MAX; 2]), 0..image.layers.len() as u32);
        Self { source: Source::Image(image), rect, slices }
    }

    /// The buffer's side, then the image's.
    pub fn of_buffer_and_image(copy: &'a BufferImageCopy) -> [Self; 2] {
        let Region { offset, extent } = copy.region.cover(copy.image.format.element_extent());
        let image = Self::of(&copy.image, rect(offset, extent), offset.z, extent.depth);
        let buffer = Self {
            source: Source::Buffer(copy.buffer, buffer_layout(copy)),
            rect: rect(Offset::default(), extent),
            slices: 0..image.slices.len() as u32,
        };
        [buffer, image]
    }

    /// The source, then the destination.
    pub fn of_copy(copy: &'a ImageCopy) -> [Self; 2] {
        let ImageCopy { source, destination, source_offset, destination_offset, extent } = copy;
        let size = extent.cover(source.format.element_extent());
        let from = rect(source_offset.cell(source.format.element_extent()), size);
        let to = rect(destination_offset.cell(destination.format.element_extent()), size);
        let source = Self::of(source, from, source_offset.z, extent.depth);
        let depth = source.slices.len() as u32;
        [source, Self::of(destination, to, destination_offset.z, depth)]
    }

    /// The source, then the destination. A filter's reach past the source's corners is left out.
    pub fn of_blit(blit: &'a Blit) -> [Self; 2] {
        let side = |image: &'a Subresource, [a, b]: [vk::Offset3D; 2]| {
            let element = image.format.element_extent();
            let span = |a: i32, b: i32, size: u32| {
                let [a, b] = [a, b].map(|at| at.max(0).cast_unsigned());
                a.min(b) / size..a.max(b).div_ceil(size)
            };
            let rect = Rect { x: span(a.x, b.x, element.width), y: span(a.y, b.y, element.height) };
            let depth = span(a.z, b.z, 1);
            Self::of(image, rect, depth.start, depth.len() as u32)
        };
        [side(&blit.source, blit.source_corners), side(&blit.destination, blit.destination_corners)]
    }

    /// The render area of an attachment, in each run of the pass's layers.
    pub fn of_pass(image: &'a Subresource, pass: &Rendering) -> impl Iterator<Item = Self> {
        let (area, view_mask, count) = (pass.area, pass.view_mask, image.layers.len() as u32);
        let views = (0..u32::BITS).filter(move |view| view_mask >> view & 1 == 1);
        let runs =
            views.map(|view| view..view + 1).chain((view_mask == 0).then_some(0..pass.layers));
        runs.map(move |layers| Self {
            source: Source::Image(image),
            rect: area.into(),
            slices: layers.start..layers.end.min(count),
        })
    }

    pub fn slices(&self) -> impl Iterator<Item = Patch> {
        let slices = self.slices.clone().map_while(|index| match self.source {
            Source::Image(image) => Slice::of(image, index),
            Source::Buffer(base, layout) => Some(Slice { base, layout, z: index }),
        });
        let patches =
            slices.map(|slice| Patch { rect: self.rect.intersect(&slice.bounds()), slice });
        patches.filter(|patch| !patch.rect.is_empty())
    }
}

/// A rectangle of one slice, with at least one element.
pub(crate) struct Patch {
    slice: Slice,
    rect: Rect,
}

impl Patch {
    /// From the first byte of `rect` to the last. In every arrangement, those are at its corners.
    fn span(&self, rect: &Rect) -> DeviceRange {
        let (slice, layout) = (&self.slice, &self.slice.layout);
        let address = slice.address(rect.x.start, rect.y.start, 0);
        let last = slice.address(rect.x.end - 1, rect.y.end - 1, layout.samples.count() - 1);
        DeviceRange { address, size: Bytes(last.0.wrapping_sub(address.0)) + layout.element_size }
    }

    pub fn hull(&self) -> DeviceRange {
        self.span(&self.rect)
    }

    pub fn pieces(&self) -> impl Iterator<Item = DeviceRange> {
        let [width, height] = match self.slice.layout.arrangement {
            Arrangement::Linear => [u32::MAX, 1],
            Arrangement::Tiled => [u32::MAX, TILE_SIDE],
            Arrangement::Blocked(block) => [block.width, block.height],
        };
        let Rect { x: columns, y: rows } = self.rect.cells([width, height]);
        rows.flat_map(move |row| columns.clone().map(move |column| [column * width, row * height]))
            .map(move |corner| self.span(&Rect::new(corner, [width, height]).intersect(&self.rect)))
    }
}
