//! Which images the device can make, and which memory it can share.

use ash::vk::{
    self, FormatFeatureFlags2 as Feature, ImageCreateFlags as Create, ImageUsageFlags as Usage,
};
use lacuna_image::{
    BlockShapes, Dimensions, Encoding, Format, FormatPlane, Samples, SparseRules,
    standard_block_shape,
};
use lacuna_memory::Profile;
use lacuna_memory::profile::SparseFeature;
use lacuna_raster::{FormatFeatures, format_features, limits, sample_counts};

use crate::{Error, PhysicalDevice, Result};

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
pub fn format_support(format: vk::Format) -> FormatFeatures {
    Format::from_vk(format).map(format_features).unwrap_or_default()
}

/// What can be done with one type of external handle, for a resource that is sparse or not.
pub fn external_memory_support(
    handle: vk::ExternalMemoryHandleTypeFlags,
    sparse: bool,
) -> vk::ExternalMemoryProperties {
    use vk::{ExternalMemoryFeatureFlags as Can, ExternalMemoryHandleTypeFlags as Type};
    let features = match handle {
        Type::OPAQUE_FD => Can::EXPORTABLE | Can::IMPORTABLE,
        // A host pointer is aligned to a host page, which is less than a sparse page.
        Type::HOST_ALLOCATION_EXT if !sparse => Can::IMPORTABLE,
        _ => Can::empty(),
    };
    let exportable = features.contains(Can::EXPORTABLE);
    vk::ExternalMemoryProperties {
        external_memory_features: features,
        export_from_imported_handle_types: if exportable { handle } else { Type::empty() },
        compatible_handle_types: handle,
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
}

impl ImageKind {
    pub(crate) fn dimensions(&self) -> Dimensions {
        match self.image_type {
            vk::ImageType::TYPE_1D => Dimensions::One,
            vk::ImageType::TYPE_3D => Dimensions::Three,
            _ => Dimensions::Two,
        }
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

    fn is_supported(&self, format: Format) -> bool {
        let (own, dimensions) = (self.features_of(format), self.dimensions());
        let has_shape = match format.encoding() {
            Encoding::Planar | Encoding::Chroma422 => dimensions == Dimensions::Two,
            _ if format.is_compressed() => dimensions != Dimensions::One,
            _ => dimensions != Dimensions::Three || !format.is_depth_or_stencil(),
        };
        let has_blocks = self.tiling == vk::ImageTiling::OPTIMAL
            && format.planes().all(|plane| {
                standard_block_shape(plane.format.element_size(), dimensions, Samples::X1).is_some()
            });
        let is_met = |&(usage, any): &(Usage, Feature)| {
            !self.usage.contains(usage)
                || own.intersects(any)
                || self.view_formats(format).any(|view| self.features_of(view).intersects(any))
        };
        !own.is_empty()
            && has_shape
            && (has_blocks || !self.flags.contains(Create::SPARSE_RESIDENCY))
            && !self.flags.contains(Create::PROTECTED)
            && NEEDS.iter().all(is_met)
    }
}

impl ImageKind {
    /// Whether a group may give each block of such an image to a different device.
    pub(crate) fn is_split(&self, profile: &Profile) -> bool {
        profile.devices > 1 && self.flags.contains(Create::SPLIT_INSTANCE_BIND_REGIONS)
    }

    /// Whether the profile has the sparse features that the flags ask for.
    fn suits(&self, profile: &Profile, format: Format) -> bool {
        let residency = match self.dimensions() {
            Dimensions::Three => SparseFeature::Image3d,
            _ => SparseFeature::Image2d,
        };
        let needs = [
            (Create::SPARSE_BINDING, SparseFeature::Binding),
            (Create::SPARSE_RESIDENCY, residency),
            (Create::SPARSE_ALIASED, SparseFeature::Aliased),
        ];
        let can_split = self.tiling == vk::ImageTiling::OPTIMAL
            && format.planes().all(|plane| plane.format.element_size().0.is_power_of_two());
        needs
            .iter()
            .all(|&(flag, feature)| !self.flags.contains(flag) || profile.has_sparse(feature))
            && (can_split || !self.is_split(profile))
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
    /// The largest images of this kind.
    pub fn image_limits(&self, kind: &ImageKind) -> Result<vk::ImageFormatProperties> {
        let format = (Format::from_vk(kind.format))
            .filter(|&format| kind.is_supported(format) && kind.suits(self.profile(), format))
            .ok_or(Error::ImageNotSupported)?;
        let side = limits::MAX_IMAGE_SIDE;
        let ([width, height, depth], layers) = match kind.dimensions() {
            Dimensions::One => ([side, 1, 1], limits::MAX_LAYERS),
            Dimensions::Two => ([side, side, 1], limits::MAX_LAYERS),
            Dimensions::Three => ([limits::MAX_VOLUME_SIDE; 3], 1),
        };
        let multisampled = kind.dimensions() == Dimensions::Two
            && kind.tiling == vk::ImageTiling::OPTIMAL
            && !kind.flags.contains(Create::CUBE_COMPATIBLE);
        Ok(vk::ImageFormatProperties {
            max_extent: vk::Extent3D { width, height, depth },
            max_mip_levels: width.ilog2() + 1,
            max_array_layers: layers,
            sample_counts: match (multisampled, kind.flags.contains(Create::SPARSE_RESIDENCY)) {
                (true, true) => sample_counts(format) & resident_sample_counts(self.profile()),
                (true, false) => sample_counts(format),
                (false, _) => vk::SampleCountFlags::TYPE_1,
            },
            max_resource_size: self.profile().sparse_address_space.0,
        })
    }

    /// The block shape of each aspect of such images, if they can have sparse residency.
    pub fn sparse_block_shapes(
        &self,
        kind: &ImageKind,
        samples: vk::SampleCountFlags,
    ) -> Vec<vk::SparseImageFormatProperties> {
        let mut kind = ImageKind { flags: kind.flags | Create::SPARSE_RESIDENCY, ..*kind };
        // The query has no flags, and a multi-planar image can be written only through its planes.
        if Format::from_vk(kind.format).is_some_and(|format| format.encoding() == Encoding::Planar)
        {
            kind.flags |= Create::MUTABLE_FORMAT | Create::EXTENDED_USAGE;
        }
        let shapes = || -> Option<Vec<_>> {
            let counts = self.image_limits(&kind).ok()?.sample_counts;
            let samples = Samples::from_vk(samples & counts)?;
            let planes = Format::from_vk(kind.format)?.planes();
            let rules = SparseRules::new(self.profile(), kind.dimensions(), samples);
            planes.map(|plane| block_shape(rules, plane, kind.dimensions(), samples)).collect()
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
