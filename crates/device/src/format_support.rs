//! Which images the device can make.

use ash::vk::{
    self, FormatFeatureFlags2 as Feature, ImageCreateFlags as Create, ImageUsageFlags as Usage,
};
use lacuna_engine::{format_features, limits, sample_counts};
use lacuna_image::{
    BlockShapes, Dimensions, Encoding, Format, FormatPlane, Samples, SparseRules,
    standard_block_shape,
};
use lacuna_memory::Profile;
use lacuna_memory::profile::{ResourceClass, ResourceKind, SparseFeature};

use crate::{Error, ImageInfo, Known, Lack, PhysicalDevice};

const ATTACHMENT: Feature = Feature::from_raw(
    Feature::COLOR_ATTACHMENT.as_raw() | Feature::DEPTH_STENCIL_ATTACHMENT.as_raw(),
);

/// Each usage, and the features of which it needs one.
const NEEDS: [(Usage, Feature); 7] = [
    (Usage::TRANSFER_SRC, Feature::TRANSFER_SRC),
    (Usage::TRANSFER_DST, Feature::TRANSFER_DST),
    (Usage::SAMPLED, Feature::SAMPLED_IMAGE),
    (Usage::STORAGE, Feature::STORAGE_IMAGE),
    (Usage::COLOR_ATTACHMENT, Feature::COLOR_ATTACHMENT),
    (Usage::DEPTH_STENCIL_ATTACHMENT, Feature::DEPTH_STENCIL_ATTACHMENT),
    (Usage::INPUT_ATTACHMENT, ATTACHMENT),
];

/// What can be done with `format`: nothing, if it is unknown.
pub fn wide_format_properties(format: vk::Format) -> vk::FormatProperties3<'static> {
    let features = Format::from_vk(format).map(format_features).unwrap_or_default();
    vk::FormatProperties3::default()
        .linear_tiling_features(features.linear)
        .optimal_tiling_features(features.optimal)
        .buffer_features(features.buffer)
}

/// The same in the older flags, which are the low 31 bits of the newer.
pub fn format_properties(format: vk::Format) -> vk::FormatProperties {
    let narrow =
        |wide: Feature| vk::FormatFeatureFlags::from_raw(wide.as_raw() as u32 & (u32::MAX >> 1));
    let wide = wide_format_properties(format);
    vk::FormatProperties {
        linear_tiling_features: narrow(wide.linear_tiling_features),
        optimal_tiling_features: narrow(wide.optimal_tiling_features),
        buffer_features: narrow(wide.buffer_features),
    }
}

/// A family of images that differ only in size and sample count.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the fields are those of VkPhysicalDeviceImageFormatInfo2")]
pub struct ImageKind {
    pub format: vk::Format,
    pub image_type: vk::ImageType,
    pub tiling: vk::ImageTiling,
    pub usage: Usage,
    pub flags: Create,
    pub handle_types: vk::ExternalMemoryHandleTypeFlags,
}

/// What the device offers for one kind of image.
#[derive(Clone, Copy, Debug)]
pub struct ImageSupport {
    /// The largest such images.
    pub limits: vk::ImageFormatProperties,
    /// What they can do with memory of their handle type.
    pub sharing: vk::ExternalMemoryFeatureFlags,
}

impl ImageSupport {
    /// Fails unless an image of this kind is within the limits. Its size in bytes is not known yet.
    pub(crate) fn admit(&self, info: &ImageInfo) -> Result<(), Lack> {
        let (limits, given) = (self.limits, info.samples.as_raw());
        for (what, given, most) in [
            ("the width", info.extent.width, limits.max_extent.width),
            ("the height", info.extent.height, limits.max_extent.height),
            ("the depth", info.extent.depth, limits.max_extent.depth),
            ("the number of mip levels", info.levels, limits.max_mip_levels),
            ("the number of layers", info.layers, limits.max_array_layers),
        ] {
            if !(1..=most).contains(&given) {
                return Err(Lack::Count { what, given, most });
            }
        }
        let offered = limits.sample_counts;
        let is_offered = given.is_power_of_two() && offered.contains(info.samples);
        if is_offered { Ok(()) } else { Err(Lack::Samples { given, offered }) }
    }
}

impl ImageKind {
    pub(crate) fn dimensions(&self) -> Result<Dimensions, Lack> {
        match self.image_type {
            vk::ImageType::TYPE_1D => Ok(Dimensions::One),
            vk::ImageType::TYPE_2D => Ok(Dimensions::Two),
            vk::ImageType::TYPE_3D => Ok(Dimensions::Three),
            other => Err(Lack::value("image type", other)),
        }
    }

    pub(crate) fn format(&self) -> Result<Format, Lack> {
        Format::from_vk(self.format).ok_or_else(|| Lack::value("format", self.format))
    }

    /// What decides the memory types that it accepts.
    pub(crate) fn class(&self, format: Format) -> ResourceClass {
        let sparse = self.flags.contains(Create::SPARSE_BINDING);
        let kind = match self.tiling {
            vk::ImageTiling::LINEAR => ResourceKind::LinearImage,
            _ if format.is_depth_or_stencil() => ResourceKind::DepthImage,
            _ => ResourceKind::ColorImage,
        };
        let transient = self.usage.contains(Usage::TRANSIENT_ATTACHMENT) && !sparse;
        ResourceClass { kind, sparse, transient }
    }

    fn features_of(&self, format: Format) -> Feature {
        match self.tiling {
            vk::ImageTiling::LINEAR => format_features(format).linear,
            vk::ImageTiling::OPTIMAL => format_features(format).optimal,
            _ => Feature::empty(),
        }
    }

    /// The other formats whose features count towards the image's usage.
    fn view_formats(&self, format: Format) -> impl Iterator<Item = Format> {
        let is_block = format.element_extent().volume() > 1;
        let counts = self.flags.contains(Create::EXTENDED_USAGE)
            && !format.is_depth_or_stencil()
            && (!is_block || self.flags.contains(Create::BLOCK_TEXEL_VIEW_COMPATIBLE));
        let sizes: Vec<_> = format.planes().map(|plane| plane.format.element_size()).collect();
        Format::all().take_while(move |_| counts).filter(move |view| {
            sizes.contains(&view.element_size())
                && matches!(view.encoding(), Encoding::Plain | Encoding::SharedExponent)
                && !view.is_depth_or_stencil()
        })
    }

    /// Whether the format can have this tiling, shape and usage.
    fn check_format(&self, format: Format, dimensions: Dimensions) -> Result<(), Lack> {
        let lacks = |what| Err(Lack::OfFormat { format: self.format, what });
        let own = self.features_of(format);
        if own.is_empty() {
            return lacks(format!("the tiling {:?}", self.tiling));
        }
        let has_shape = match format.encoding() {
            Encoding::Planar | Encoding::Chroma422 => dimensions == Dimensions::Two,
            _ if format.is_compressed() => dimensions != Dimensions::One,
            _ => dimensions != Dimensions::Three || !format.is_depth_or_stencil(),
        };
        if !has_shape {
            return lacks(format!("the image type {:?}", self.image_type));
        }
        let is_unmet = |&&(usage, any): &&(Usage, Feature)| {
            self.usage.contains(usage)
                && !own.intersects(any)
                && !self.view_formats(format).any(|view| self.features_of(view).intersects(any))
        };
        NEEDS
            .iter()
            .find(is_unmet)
            .map_or(Ok(()), |(usage, _)| lacks(format!("the usage {usage:?}")))
    }

    /// Whether a group may give each block of such an image to a different device.
    pub(crate) fn is_split(&self, profile: &Profile) -> bool {
        profile.devices > 1 && self.flags.contains(Create::SPLIT_INSTANCE_BIND_REGIONS)
    }

    /// Whether the image and the profile have what each flag needs.
    fn check_flags(
        &self,
        profile: &Profile,
        format: Format,
        dimensions: Dimensions,
    ) -> Result<(), Lack> {
        const BLOCKS: &str = "optimal tiling, 2D or 3D, and texels whose size is a power of two";
        let has_blocks = self.tiling == vk::ImageTiling::OPTIMAL
            && format.planes().all(|plane| {
                standard_block_shape(plane.format.element_size(), dimensions, Samples::X1).is_some()
            });
        for (flag, is_met, needs) in [
            (Create::SPARSE_RESIDENCY, has_blocks, BLOCKS),
            (Create::SPLIT_INSTANCE_BIND_REGIONS, has_blocks || !self.is_split(profile), BLOCKS),
            (Create::CUBE_COMPATIBLE, dimensions == Dimensions::Two, "a 2D image"),
            (Create::TYPE_2D_ARRAY_COMPATIBLE, dimensions == Dimensions::Three, "a 3D image"),
            (Create::PROTECTED, false, "protected memory"),
        ] {
            if self.flags.contains(flag) && !is_met {
                return Err(Lack::Flag { flag, needs });
            }
        }
        let residency = match dimensions {
            Dimensions::Three => SparseFeature::Image3d,
            _ => SparseFeature::Image2d,
        };
        let needs = [
            (Create::SPARSE_BINDING, SparseFeature::Binding),
            (Create::SPARSE_RESIDENCY, residency),
            (Create::SPARSE_ALIASED, SparseFeature::Aliased),
        ];
        Lack::check_sparse(profile, needs.map(|(flag, it)| (self.flags.contains(flag), it)))
    }
}

/// The sample counts that images with sparse residency may have.
fn resident_sample_counts(profile: &Profile) -> vk::SampleCountFlags {
    use vk::SampleCountFlags as Count;
    [
        (SparseFeature::Samples2, Count::TYPE_2),
        (SparseFeature::Samples4, Count::TYPE_4),
        (SparseFeature::Samples8, Count::TYPE_8),
        (SparseFeature::Samples16, Count::TYPE_16),
    ]
    .into_iter()
    .filter(|&(feature, _)| profile.has_sparse(feature))
    .fold(Count::TYPE_1, |all, (_, count)| all | count)
}

impl PhysicalDevice {
    /// What it offers for images of this kind. Both the query and creation go by this.
    pub fn image_support(&self, kind: &ImageKind) -> Result<ImageSupport, Lack> {
        let (format, dimensions) = (kind.format()?, kind.dimensions()?);
        // Every attachment can be sampled too, and programs ask for that without its extension.
        let usage = kind.usage & !Usage::ATTACHMENT_FEEDBACK_LOOP_EXT;
        Lack::unless(usage.is_known(), "image usage", usage)?;
        Lack::unless(kind.flags.is_known(), "image flag among", kind.flags)?;
        kind.check_format(format, dimensions)?;
        kind.check_flags(self.profile(), format, dimensions)?;
        let sharing = self.sharing(kind.handle_types, kind.class(format))?;
        let side = limits::MAX_IMAGE_SIDE;
        let ([width, height, depth], layers) = match dimensions {
            Dimensions::One => ([side, 1, 1], limits::MAX_LAYERS),
            Dimensions::Two => ([side, side, 1], limits::MAX_LAYERS),
            Dimensions::Three => ([limits::MAX_VOLUME_SIDE; 3], 1),
        };
        let multisampled = dimensions == Dimensions::Two
            && kind.tiling == vk::ImageTiling::OPTIMAL
            && !kind.flags.contains(Create::CUBE_COMPATIBLE);
        let limits = vk::ImageFormatProperties {
            max_extent: vk::Extent3D { width, height, depth },
            max_mip_levels: width.ilog2() + 1,
            max_array_layers: layers,
            sample_counts: match (multisampled, kind.flags.contains(Create::SPARSE_RESIDENCY)) {
                (true, true) => sample_counts(format) & resident_sample_counts(self.profile()),
                (true, false) => sample_counts(format),
                (false, _) => vk::SampleCountFlags::TYPE_1,
            },
            max_resource_size: self.profile().sparse_address_space.0,
        };
        Ok(ImageSupport { limits, sharing })
    }

    /// The same for a query. Programs ask about many images that they do not need, so a refusal has no
    /// explanation.
    pub fn query_image_support(&self, kind: &ImageKind) -> Result<ImageSupport, Error> {
        self.image_support(kind).map_err(|_| Error::ImageNotSupported)
    }

    /// The block shape of each aspect of such images, if they can have sparse residency.
    pub fn sparse_block_shapes(
        &self,
        info: &vk::PhysicalDeviceSparseImageFormatInfo2,
    ) -> Vec<vk::SparseImageFormatProperties> {
        let vk::PhysicalDeviceSparseImageFormatInfo2 { format, ty, tiling, usage, samples, .. } =
            *info;
        let (flags, handle_types) =
            (Create::SPARSE_BINDING | Create::SPARSE_RESIDENCY, Default::default());
        let mut kind = ImageKind { format, image_type: ty, tiling, usage, flags, handle_types };
        // The query has no flags, and a multi-planar image can be written only through its planes.
        if Format::from_vk(kind.format).is_some_and(|format| format.encoding() == Encoding::Planar)
        {
            kind.flags |= Create::MUTABLE_FORMAT | Create::EXTENDED_USAGE;
        }
        let shapes = || -> Option<Vec<_>> {
            let counts = self.image_support(&kind).ok()?.limits.sample_counts;
            let samples = Samples::from_vk(samples).filter(|_| counts.contains(samples))?;
            let (planes, dimensions) = (kind.format().ok()?.planes(), kind.dimensions().ok()?);
            let rules = SparseRules::new(self.profile(), dimensions, samples);
            planes.map(|plane| block_shape(rules, plane, dimensions, samples)).collect()
        };
        shapes().unwrap_or_default()
    }
}

pub(crate) fn block_shape(
    rules: SparseRules,
    plane: FormatPlane,
    dimensions: Dimensions,
    samples: Samples,
) -> Option<vk::SparseImageFormatProperties> {
    use vk::SparseImageFormatFlags as Flag;
    let flag = |is_set: bool, flag| if is_set { flag } else { Flag::empty() };
    Some(vk::SparseImageFormatProperties {
        aspect_mask: plane.aspect.to_vk(),
        image_granularity: rules.granularity(plane.format, dimensions, samples)?.into(),
        flags: flag(rules.single_mip_tail, Flag::SINGLE_MIPTAIL)
            | flag(rules.aligned_mip_size, Flag::ALIGNED_MIP_SIZE)
            | flag(rules.shapes != BlockShapes::Standard, Flag::NONSTANDARD_BLOCK_SIZE),
    })
}
