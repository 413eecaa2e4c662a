//! Image and texel-buffer views.

use std::ops::Range;
use std::sync::Arc;

use ash::vk;
use lacuna_image::{
    Arrangement, Aspect, Dimensions, Encoding, Extent, Format, LevelLayout, MAX_LEVELS,
    PlaneLayout, Samples,
};
use lacuna_memory::{Bytes, DeviceAddress, DeviceRange};

use crate::abi::HostPtr;
use crate::key_id::KeyId;
use crate::limits::MAX_TEXEL_BUFFER_ELEMENTS;
use crate::{BoundImage, Subresource};

/// Offsets within this much fit an `i32`, even when counted from the start of a page.
const MAX_NARROW_SIZE: Bytes = Bytes((1 << 31) - 2 * lacuna_memory::PAGE_SIZE.0);

/// Where each of red, green, blue and alpha comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Swizzle(pub(crate) [vk::ComponentSwizzle; 4]);

impl Swizzle {
    /// Each component from itself.
    pub const IDENTITY: Self = {
        use vk::ComponentSwizzle as From;
        Self([From::R, From::G, From::B, From::A])
    };
}

impl From<vk::ComponentMapping> for Swizzle {
    fn from(mapping: vk::ComponentMapping) -> Self {
        let sources = [mapping.r, mapping.g, mapping.b, mapping.a];
        Self(std::array::from_fn(|index| match sources[index] {
            vk::ComponentSwizzle::IDENTITY => Self::IDENTITY.0[index],
            source => source,
        }))
    }
}

/// The part of an image that shaders see.
#[derive(Clone, Debug)]
pub struct ViewInfo {
    /// The view's type. A 2D view of a 3D image takes slices as its layers.
    pub kind: vk::ImageViewType,
    /// The view's format. For a combined depth and stencil format, `aspect` picks the plane.
    pub format: Format,
    /// [`Aspect::Color`] on a multi-planar image takes all its planes, for YCbCr conversion.
    pub aspect: Aspect,
    /// The component mapping.
    pub swizzle: Swizzle,
    /// The mip levels. The range is cut to those there are, so it may end at `u32::MAX`.
    pub levels: Range<u32>,
    /// The layers, cut likewise.
    pub layers: Range<u32>,
}

/// What an image routine tells the checker.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Scrutiny {
    /// Nothing: there is no checker, or it has judged the view as a whole.
    #[default]
    None,
    /// Each texel of an image that it touches.
    Image,
    /// Each texel of a buffer that it touches, or would if that were in range.
    Buffer,
}

/// What addressing code is specialised on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PlaneKey {
    /// The format in which elements are read and written.
    pub format: Format,
    /// Their order.
    pub arrangement: Arrangement,
    /// The samples of each.
    pub samples: Samples,
    /// Whether addresses go through the page table.
    pub paged: bool,
    /// Whether unbound pages read as garbage.
    pub loose: bool,
    /// Whether offsets need more than 31 bits.
    pub wide: bool,
    /// Whether the image is 3D, so that `z` or the layer picks a slice.
    pub volume: bool,
    /// What the code tells the checker.
    pub scrutiny: Scrutiny,
    /// Whether it also tells of each texel, as a thorough checker asks.
    pub tracks: bool,
}

/// One value for each level of a view, so that lanes can each pick theirs with one shuffle.
pub(crate) type LevelTable = [u32; MAX_LEVELS];

/// The numbers that addressing code reads. Level 0 and layer 0 are the view's first.
#[derive(Clone, Debug, Default)]
#[repr(C, align(64))]
pub struct PlaneRecord {
    /// The width, the height and the depth.
    pub(crate) size: [LevelTable; 3],
    /// Offsets and slice pitches are in units of [`Self::PITCH_UNIT`], so that they fit 32 bits.
    pub(crate) offset: LevelTable,
    pub(crate) row_pitch: LevelTable,
    pub(crate) slice_pitch: LevelTable,
    pub(crate) block_pitch: [LevelTable; 3],
    pub(crate) address: DeviceAddress,
    pub(crate) layer_pitch: Bytes,
    pub(crate) lens: lacuna_check::Lens,
    /// The slice that layer 0 of a 2D view of a 3D image is.
    pub(crate) first_slice: u32,
    pub(crate) layers: u32,
}

impl PlaneRecord {
    /// Every level offset, slice pitch and block pitch is a multiple of this many bytes.
    pub(crate) const PITCH_UNIT: u32 = 16;

    /// Makes the record describe rows that start elsewhere.
    pub fn relocate(&mut self, first_row: DeviceAddress, row_pitch: Bytes) {
        (self.address, self.offset[0], self.row_pitch[0]) = (first_row, 0, row_pitch.0 as u32);
    }

    fn set_level(&mut self, index: usize, level: &LevelLayout, size: [u32; 3]) {
        let units = |bytes: Bytes| (bytes.0 / u64::from(Self::PITCH_UNIT)) as u32;
        self.size.iter_mut().zip(size).for_each(|(table, side)| table[index] = side);
        self.offset[index] = units(level.offset);
        self.row_pitch[index] = level.row_pitch.0 as u32;
        self.slice_pitch[index] = units(level.slice_pitch);
        for (table, pitch) in self.block_pitch.iter_mut().zip(level.block_pitch) {
            table[index] = units(pitch);
        }
    }
}

impl Subresource {
    /// What code that addresses the subresource is specialised on.
    pub fn key(&self) -> PlaneKey {
        let level = self.level_layout();
        PlaneKey {
            format: self.format,
            arrangement: level.arrangement,
            samples: level.samples,
            paged: self.image.planes[self.plane].is_paged(),
            loose: self.image.planes[self.plane].unbound_byte() != 0,
            wide: self.plane_layout().size > MAX_NARROW_SIZE,
            volume: self.is_volume(),
            scrutiny: Scrutiny::None,
            tracks: false,
        }
    }

    /// The numbers that such code reads, for this level and the `extra_levels` after it.
    pub fn record(&self, extra_levels: u32) -> PlaneRecord {
        let (address, first_slice) = self.layer(0);
        let mut record = PlaneRecord {
            address,
            lens: self.image.lens,
            first_slice,
            layer_pitch: self.plane_layout().layer_pitch,
            layers: self.layers.len() as u32,
            ..PlaneRecord::default()
        };
        let mut level = self.clone();
        for index in 0..=extra_levels {
            level.level = self.level + index;
            record.set_level(index as usize, level.level_layout(), level.extent().to_array());
        }
        record
    }
}

/// The part of a view that routines are specialised on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ViewKey {
    pub plane: PlaneKey,
    /// Set when the view takes all the planes of this multi-planar format.
    pub planar: Option<Format>,
    /// The arrangement of the planes after the first.
    pub chroma_arrangement: Arrangement,
    pub swizzle: Swizzle,
    pub mipmapped: bool,
    /// Whether every side of every level is a power of two, which makes wrapping a mask.
    pub power_of_two: bool,
}

/// An image view or a texel-buffer view. Routines read its numbers in place, and are specialised on
/// the rest.
#[derive(Debug)]
#[repr(C)]
pub struct View {
    pub(crate) plane: PlaneRecord,
    /// Points at `chroma`.
    pub(crate) later_planes: HostPtr<PlaneRecord>,
    pub(crate) levels: u32,
    pub(crate) samples: u32,
    id: KeyId,
    pub(crate) key: ViewKey,
    pub(crate) is_buffer: bool,
    /// The planes after the first, in a multi-planar view.
    chroma: Box<[PlaneRecord]>,
    /// A range for each plane. It is inline, so that no pointer of a stale view is followed.
    memory: [DeviceRange; 3],
}

impl View {
    /// A view of an image. `None` if the image lacks the aspect or the first level.
    pub fn image(image: &BoundImage, info: &ViewInfo) -> Option<Arc<Self>> {
        let shape = image.layout.shape;
        let planar = (shape.format.encoding() == Encoding::Planar && info.aspect == Aspect::Color)
            .then_some(shape.format);
        let layers = match (shape.dimensions, info.kind) {
            (Dimensions::Three, vk::ImageViewType::TYPE_3D) => 0..1,
            _ => info.layers.clone(),
        };
        let plane = |aspect| image.subresource(aspect, info.levels.start, layers.clone());
        let mut first = plane(if planar.is_some() { Aspect::Plane(0) } else { info.aspect })?;
        if planar.is_none() && !shape.format.is_depth_or_stencil() {
            first.format = info.format;
        }
        let extra_levels = info.levels.end.min(shape.levels).checked_sub(info.levels.start + 1)?;
        let chroma = (1..3).filter(|_| planar.is_some()).filter_map(|i| plane(Aspect::Plane(i)));
        let key = ViewKey {
            plane: first.key(),
            planar,
            chroma_arrangement: image.layout.planes.last()?.levels[0].arrangement,
            swizzle: info.swizzle,
            mipmapped: extra_levels > 0,
            power_of_two: first.extent().to_array().iter().all(|side| side.is_power_of_two()),
        };
        let chroma = chroma.map(|plane| plane.record(extra_levels)).collect();
        let planes = image.layout.planes.iter().zip(image.planes).enumerate();
        let mut seen = planes.filter(|&(index, _)| planar.is_some() || index == first.plane);
        let range = |(_, (plane, address)): (_, (&PlaneLayout, _))| DeviceRange {
            address,
            size: plane.size,
        };
        let memory = std::array::from_fn(|_| seen.next().map(range).unwrap_or_default());
        Some(
            Self { memory, ..Self::new(key, first.record(extra_levels), chroma, extra_levels + 1) }
                .into(),
        )
    }

    /// A view of a buffer as a row of texels.
    pub fn texel_buffer(range: DeviceRange, format: Format) -> Arc<Self> {
        let count = (range.size.0 / format.element_size().0).min(MAX_TEXEL_BUFFER_ELEMENTS.into());
        let size = [count as u32, 1, 1];
        let level = LevelLayout::linear(
            format.element_size(),
            Extent::from(size),
            Bytes::ZERO,
            Bytes::ZERO,
        );
        let mut record = PlaneRecord { address: range.address, layers: 1, ..Default::default() };
        record.set_level(0, &level, size);
        let plane = PlaneKey {
            format,
            arrangement: Arrangement::Linear,
            samples: Samples::X1,
            paged: range.address.is_paged(),
            loose: range.address.unbound_byte() != 0,
            wide: range.size > MAX_NARROW_SIZE,
            volume: false,
            scrutiny: Scrutiny::None,
            tracks: false,
        };
        let swizzle = Swizzle::IDENTITY;
        let key = ViewKey {
            plane,
            planar: None,
            chroma_arrangement: plane.arrangement,
            swizzle,
            mipmapped: false,
            power_of_two: false,
        };
        Arc::new(Self {
            is_buffer: true,
            memory: [range, DeviceRange::default(), DeviceRange::default()],
            ..Self::new(key, record, Box::default(), 1)
        })
    }

    /// Stands for all that routines are specialised on.
    #[inline]
    pub fn id(&self) -> KeyId {
        self.id
    }

    /// Ranges that hold all its texels.
    pub fn memory(&self) -> &[DeviceRange] {
        &self.memory
    }

    pub(crate) fn planes(&self) -> impl Iterator<Item = &PlaneRecord> {
        std::iter::once(&self.plane).chain(&self.chroma)
    }

    fn new(key: ViewKey, plane: PlaneRecord, chroma: Box<[PlaneRecord]>, levels: u32) -> Self {
        let samples = key.plane.samples.count();
        let (id, later_planes) = (KeyId::of(&key), HostPtr::first(&chroma));
        Self {
            plane,
            later_planes,
            levels,
            samples,
            id,
            key,
            is_buffer: false,
            chroma,
            memory: Default::default(),
        }
    }
}
