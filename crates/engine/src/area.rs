//! The bytes that a transfer or a pass covers. Its pieces are exact to the row of a linear image and to
//! the row of tiles of any other, and its runs to the byte.

use std::ops::Range;

use ash::vk;
use lacuna_check::Lens;
use lacuna_image::{Arrangement, Elements, Extent, LevelLayout, Offset, Region, TILE_SIDE, Texels};
use lacuna_memory::{Access, DeviceAddress, DeviceRange};
use lacuna_raster::Rendering;
use lacuna_raster::surface::{Rect, Slice};
use lacuna_texel::Subresource;

use crate::command::{Blit, BufferImageCopy, ImageCopy};

/// The slices that a region of `depth` at `z` covers: those of a 3D image, or else the layers.
pub(crate) fn slice_indices(image: &Subresource, z: u32, depth: u32) -> Range<u32> {
    if image.is_volume() { z..z.saturating_add(depth) } else { 0..image.layers.len() as u32 }
}

/// How the elements of a copy lie in its buffer.
pub(crate) fn buffer_layout(copy: &BufferImageCopy) -> LevelLayout {
    let (image, element) = (&copy.image, copy.image.format.element_extent());
    let or_own = |given: u32, own: u32| if given == 0 { own } else { given };
    let texels: Extent<Texels> = Extent::new(
        or_own(copy.row_length, copy.region.extent.width),
        or_own(copy.image_height, copy.region.extent.height),
        1,
    );
    let (size, elements): (_, Extent<Elements>) =
        (image.format.element_size(), texels.cover(element));
    LevelLayout::linear(size, elements, size * elements.width, size * elements.volume())
}

#[derive(Clone, Copy)]
pub(crate) enum Source<'a> {
    Image(&'a Subresource),
    Buffer(DeviceAddress, LevelLayout),
}

pub(crate) enum Area<'a> {
    Bytes(DeviceRange),
    /// A rectangle of elements, in some layers or depth slices.
    Elements {
        source: Source<'a>,
        rect: Rect,
        slices: Range<u32>,
    },
}

fn rect(offset: Offset<Elements>, extent: Extent<Elements>) -> Rect {
    Rect::new([offset.x, offset.y], [extent.width, extent.height])
}

impl<'a> Area<'a> {
    fn of(image: &'a Subresource, rect: Rect, z: u32, depth: u32) -> Self {
        Self::Elements {
            source: Source::Image(image),
            rect,
            slices: slice_indices(image, z, depth),
        }
    }

    pub fn whole(image: &'a Subresource) -> Self {
        let (rect, slices) = (Rect::new([0, 0], [u32::MAX; 2]), 0..image.layers.len() as u32);
        Self::Elements { source: Source::Image(image), rect, slices }
    }

    /// The buffer's side, then the image's.
    pub fn of_buffer_and_image(copy: &'a BufferImageCopy) -> [Self; 2] {
        let Region { offset, extent } = copy.region.cover(copy.image.format.element_extent());
        let image = Self::of(&copy.image, rect(offset, extent), offset.z, extent.depth);
        let buffer = Self::Elements {
            source: Source::Buffer(copy.buffer, buffer_layout(copy)),
            rect: rect(Offset::default(), extent),
            slices: 0..slice_indices(&copy.image, offset.z, extent.depth).len() as u32,
        };
        [buffer, image]
    }

    /// The source, then the destination.
    pub fn of_copy(copy: &'a ImageCopy) -> [Self; 2] {
        let ImageCopy { source, destination, source_offset, destination_offset, extent } = copy;
        let size = extent.cover(source.format.element_extent());
        let from = rect(source_offset.cell(source.format.element_extent()), size);
        let to = rect(destination_offset.cell(destination.format.element_extent()), size);
        let depth = slice_indices(source, source_offset.z, extent.depth).len() as u32;
        [
            Self::of(source, from, source_offset.z, extent.depth),
            Self::of(destination, to, destination_offset.z, depth),
        ]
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
        runs.map(move |layers| Self::Elements {
            source: Source::Image(image),
            rect: area.into(),
            slices: layers.start..layers.end.min(count),
        })
    }

    /// Its elements in each slice.
    pub fn patches(&self) -> impl Iterator<Item = Patch> {
        let elements = match self {
            Self::Bytes(_) => None,
            Self::Elements { source, rect, slices } => Some((*source, rect, slices.clone())),
        };
        let patches = elements.into_iter().flat_map(|(source, rect, slices)| {
            let slices = slices.map_while(move |index| match source {
                Source::Image(image) => Slice::of(image, index),
                Source::Buffer(base, layout) => Some(Slice { base, layout, z: index }),
            });
            slices.map(|slice| Patch { rect: rect.intersect(&slice.bounds()), slice })
        });
        patches.filter(|patch| !patch.rect.is_empty())
    }

    fn bytes(&self) -> Option<DeviceRange> {
        match self {
            Self::Bytes(range) => Some(*range),
            Self::Elements { .. } => None,
        }
    }

    pub fn lens(&self) -> Lens {
        match self {
            Self::Elements { source: Source::Image(image), .. } => image.image.lens,
            _ => Lens::LINEAR,
        }
    }

    /// Its bytes, and no others.
    pub fn runs(&self) -> impl Iterator<Item = DeviceRange> {
        self.bytes().into_iter().chain(self.patches().flat_map(Patch::runs))
    }

    /// A few ranges that hold it all.
    pub fn hulls(&self) -> impl Iterator<Item = DeviceRange> {
        self.bytes().into_iter().chain(self.patches().map(|patch| patch.hull()))
    }

    /// Notes that work writes it, which the host must be shown if the memory is not coherent.
    pub fn note_write(&self, access: &Access<'_>) {
        if access.logs_writes() {
            let patches = self.patches().filter(|patch| access.must_note(patch.hull().address));
            patches.for_each(|patch| patch.pieces().for_each(|piece| access.note_write(piece)));
            self.bytes().into_iter().for_each(|range| access.note_write(range));
        }
    }
}

/// A rectangle of one slice, with at least one element.
pub(crate) struct Patch {
    slice: Slice,
    rect: Rect,
}

impl Patch {
    pub fn hull(&self) -> DeviceRange {
        self.slice.span(&self.rect)
    }

    pub fn pieces(&self) -> impl Iterator<Item = DeviceRange> {
        self.strips().map(|strip| self.slice.span(&strip))
    }

    /// The samples of one element.
    fn samples(&self, [x, y]: [u32; 2]) -> impl Iterator<Item = DeviceRange> + use<> {
        let (slice, size) = (self.slice, self.slice.layout.element_size);
        (0..slice.layout.samples.count())
            .map(move |sample| DeviceRange { address: slice.address(x, y, sample), size })
    }

    /// The first sample of each element, and the samples of the element in its place in `other`.
    pub fn elements_beside(
        self,
        other: Self,
    ) -> impl Iterator<Item = (DeviceAddress, impl Iterator<Item = DeviceRange>)> {
        let (own, theirs) = (self.rect, other.rect.clone());
        let pairs = own.y.zip(theirs.y).flat_map(move |rows| {
            own.x.clone().zip(theirs.x.clone()).map(move |columns| (columns, rows))
        });
        pairs.map(move |(x, y)| (self.slice.address(x.0, y.0, 0), other.samples([x.1, y.1])))
    }

    /// Whole tiles come as one run, and the elements of the others one by one.
    fn runs(self) -> impl Iterator<Item = DeviceRange> {
        let is_linear = self.slice.layout.arrangement == Arrangement::Linear;
        self.strips().flat_map(move |Rect { x, y }| {
            let whole = match x.start.next_multiple_of(TILE_SIDE)..x.end - x.end % TILE_SIDE {
                _ if is_linear => x.clone(),
                whole if y.len() == TILE_SIDE as usize && !whole.is_empty() => whole,
                _ => x.end..x.end,
            };
            let solid = (!whole.is_empty())
                .then(|| self.slice.span(&Rect { x: whole.clone(), y: y.clone() }));
            let patch = Self { slice: self.slice, rect: Rect::default() };
            let rest = (x.start..whole.start)
                .chain(whole.end..x.end)
                .flat_map(move |x| y.clone().map(move |y| [x, y]));
            solid.into_iter().chain(rest.flat_map(move |at| patch.samples(at)))
        })
    }

    /// Parts of it whose tiles follow each other in memory.
    fn strips(&self) -> impl Iterator<Item = Rect> + use<> {
        let [width, height] = match self.slice.layout.arrangement {
            Arrangement::Linear => [u32::MAX, 1],
            Arrangement::Tiled => [u32::MAX, TILE_SIDE],
            Arrangement::Blocked(block) => [block.width, TILE_SIDE],
        };
        let (Rect { x: columns, y: rows }, rect) =
            (self.rect.cells([width, height]), self.rect.clone());
        rows.flat_map(move |row| columns.clone().map(move |column| [column * width, row * height]))
            .map(move |corner| Rect::new(corner, [width, height]).intersect(&rect))
    }
}
