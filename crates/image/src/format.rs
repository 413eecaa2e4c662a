//! What the bits of each format mean. The table itself is generated from `vk.xml`.

use std::fmt;
use std::hash::{Hash, Hasher};

use ash::vk;
use lacuna_memory::Bytes;

use crate::generated::FORMATS;
use crate::{Extent, Texels};

/// What a channel holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum Component {
    R,
    G,
    B,
    A,
    Depth,
    Stencil,
}

impl Component {
    /// Where the component appears in a shader's four-vector.
    pub const fn index(self) -> usize {
        match self {
            Self::R | Self::Depth | Self::Stencil => 0,
            Self::G => 1,
            Self::B => 2,
            Self::A => 3,
        }
    }
}

/// How the bits of a channel become a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum Numeric {
    Unorm,
    Snorm,
    Uscaled,
    Sscaled,
    Uint,
    Sint,
    Ufloat,
    Sfloat,
    Srgb,
}

/// The type in which a shader sees a format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum NumericClass {
    Float,
    Sint,
    Uint,
}

/// One channel of an element.
#[derive(Clone, Copy, Debug)]
pub struct Channel {
    /// What it holds.
    pub component: Component,
    /// How it is encoded.
    pub numeric: Numeric,
    /// Its lowest bit in the little-endian element. Zero in compressed and multi-plane formats.
    pub shift: u32,
    /// Its width. Zero in compressed formats.
    pub bits: u32,
}

/// How an element holds its channels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// Each channel has bits of its own.
    Plain,
    /// Three mantissas and, in the top five bits, their exponent.
    SharedExponent,
    /// Two texels share chroma: there are two `G` channels, the left texel's first.
    Chroma422,
    /// One of the BC schemes.
    Bc,
    /// One of the ETC2 and EAC schemes.
    Etc,
    /// ASTC, with low dynamic range.
    Astc,
    /// Depth and stencil, each in a plane of its own.
    DepthStencil,
    /// Luma and chroma in separate planes.
    Planar,
}

/// A part of an image that commands can name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum Aspect {
    Color,
    Depth,
    Stencil,
    Plane(u8),
}

const ASPECT_BITS: [(Aspect, vk::ImageAspectFlags); 6] = [
    (Aspect::Color, vk::ImageAspectFlags::COLOR),
    (Aspect::Depth, vk::ImageAspectFlags::DEPTH),
    (Aspect::Stencil, vk::ImageAspectFlags::STENCIL),
    (Aspect::Plane(0), vk::ImageAspectFlags::PLANE_0),
    (Aspect::Plane(1), vk::ImageAspectFlags::PLANE_1),
    (Aspect::Plane(2), vk::ImageAspectFlags::PLANE_2),
];

impl Aspect {
    /// The aspects named in `mask`.
    pub fn each_in(mask: vk::ImageAspectFlags) -> impl Iterator<Item = Self> {
        ASPECT_BITS.into_iter().filter(move |&(_, bit)| mask.contains(bit)).map(|(one, _)| one)
    }

    /// The aspect's bit.
    pub fn to_vk(self) -> vk::ImageAspectFlags {
        ASPECT_BITS
            .iter()
            .find(|(aspect, _)| *aspect == self)
            .map(|found| found.1)
            .unwrap_or_default()
    }
}

/// A number of samples per texel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[expect(missing_docs, reason = "the names are the counts")]
pub enum Samples {
    #[default]
    X1 = 1,
    X2 = 2,
    X4 = 4,
    X8 = 8,
    X16 = 16,
}

impl Samples {
    /// Every supported count.
    pub const ALL: [Self; 5] = [Self::X1, Self::X2, Self::X4, Self::X8, Self::X16];

    /// The count that a single flag names, if it is supported.
    pub fn from_vk(flag: vk::SampleCountFlags) -> Option<Self> {
        Self::ALL.into_iter().find(|samples| samples.count() == flag.as_raw())
    }

    /// The count as a number.
    pub const fn count(self) -> u32 {
        self as u32
    }
}

/// A row of the generated table.
pub(crate) struct FormatInfo {
    pub raw: i32,
    pub bytes: u32,
    pub block: [u32; 2],
    /// The unit that an element is aligned to in a buffer.
    pub word_bytes: u32,
    pub encoding: Encoding,
    pub channels: &'static [Channel],
    /// The format and the horizontal and vertical divisor of each plane, if there are several.
    pub planes: &'static [(i32, [u32; 2])],
}

/// One plane of a format.
#[derive(Clone, Copy, Debug)]
pub struct FormatPlane {
    /// The aspect that names the plane.
    pub aspect: Aspect,
    /// The single-plane format of its elements.
    pub format: Format,
    /// By how much it is narrower and shorter than the image.
    pub divisor: [u32; 2],
}

/// A format whose layout is known.
#[derive(Clone, Copy)]
pub struct Format(&'static FormatInfo);

impl Format {
    /// The description of `format`, if there is one.
    pub fn from_vk(format: vk::Format) -> Option<Self> {
        let index = FORMATS.binary_search_by_key(&format.as_raw(), |info| info.raw).ok()?;
        Some(Self(&FORMATS[index]))
    }

    /// Every known format.
    pub fn all() -> impl Iterator<Item = Self> {
        FORMATS.iter().map(Self)
    }

    /// The Vulkan name.
    pub const fn to_vk(self) -> vk::Format {
        vk::Format::from_raw(self.0.raw)
    }

    /// The size of an element. For a format with several planes, ask the plane's format.
    pub const fn element_size(self) -> Bytes {
        Bytes(self.0.bytes as u64)
    }

    /// The size of a channel, or of the word that channels are packed into.
    pub const fn word_size(self) -> Bytes {
        Bytes(self.0.word_bytes as u64)
    }

    /// The texels in an element.
    pub const fn element_extent(self) -> Extent<Texels> {
        Extent::new(self.0.block[0], self.0.block[1], 1)
    }

    /// How an element holds its channels.
    pub const fn encoding(self) -> Encoding {
        self.0.encoding
    }

    /// The channels, in the order of the format's name.
    pub const fn channels(self) -> &'static [Channel] {
        self.0.channels
    }

    /// The first channel that holds `component`.
    pub fn channel(self, component: Component) -> Option<Channel> {
        self.channels().iter().copied().find(|channel| channel.component == component)
    }

    /// How the first channel is encoded. The others agree, but for stencil and the alpha of sRGB.
    pub const fn numeric(self) -> Numeric {
        self.0.channels[0].numeric
    }

    /// The type in which a shader sees the first channel.
    pub const fn class(self) -> NumericClass {
        match self.numeric() {
            Numeric::Uint => NumericClass::Uint,
            Numeric::Sint => NumericClass::Sint,
            _ => NumericClass::Float,
        }
    }

    /// Whether an element is a block that has to be decompressed.
    pub const fn is_compressed(self) -> bool {
        matches!(self.encoding(), Encoding::Bc | Encoding::Etc | Encoding::Astc)
    }

    /// Whether the format has depth or stencil.
    pub fn is_depth_or_stencil(self) -> bool {
        matches!(self.channels()[0].component, Component::Depth | Component::Stencil)
    }

    /// The planes. Most formats are their own single plane.
    pub fn planes(self) -> impl Iterator<Item = FormatPlane> {
        let own = self.0.planes.is_empty().then_some((self, [1, 1]));
        let listed = (self.0.planes.iter()).filter_map(|&(raw, divisor)| {
            Some((Self::from_vk(vk::Format::from_raw(raw))?, divisor))
        });
        own.into_iter().chain(listed).zip(0..).map(move |((format, divisor), index)| {
            let aspect = match (self.encoding(), format.channels()[0].component) {
                (Encoding::Planar, _) => Aspect::Plane(index),
                (_, Component::Depth) => Aspect::Depth,
                (_, Component::Stencil) => Aspect::Stencil,
                _ => Aspect::Color,
            };
            FormatPlane { aspect, format, divisor }
        })
    }

    /// The plane that `aspect` names.
    pub fn plane(self, aspect: Aspect) -> Option<FormatPlane> {
        self.planes().find(|plane| plane.aspect == aspect)
    }
}

impl PartialEq for Format {
    fn eq(&self, other: &Self) -> bool {
        self.0.raw == other.0.raw
    }
}

impl Eq for Format {}

impl Hash for Format {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.raw.hash(state);
    }
}

impl fmt::Debug for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_vk().fmt(f)
    }
}
