//! Images.

use std::ops::Range;
use std::sync::Arc;

use ash::vk::{self, ImageCreateFlags as Create};
use lacuna_check::{Lens, Required, Signal};
use lacuna_image::{
    Aspect, Dimensions, Extent, ImageLayout, ImageShape, Offset, PlaneLayout, Region, Samples,
    SparseRules, Texels, Tiling,
};
use lacuna_memory::profile::ResourceClass;
use lacuna_memory::{Bytes, Margins, PageRun, Profile};
use lacuna_texel::{BoundImage, Subresource};

use crate::binding::{Binding, Share};
use crate::check::CheckedResource;
use crate::format_support::block_shape;
use crate::trace::Traced;
use crate::{Device, DeviceMemory, Error, ImageKind, ObjectId, Requirements, Result};

/// The arguments of `vkCreateImage`.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the fields are those of VkImageCreateInfo")]
pub struct ImageInfo {
    pub kind: ImageKind,
    pub extent: Extent<Texels>,
    pub levels: u32,
    pub layers: u32,
    pub samples: vk::SampleCountFlags,
    pub sharing: vk::SharingMode,
}

/// All that is known of an image before it exists.
pub struct ImagePlan {
    layout: Arc<ImageLayout>,
    class: ResourceClass,
    /// Whether each plane is bound on its own.
    disjoint: bool,
}

impl ImagePlan {
    /// Lays the image out.
    pub fn for_profile(profile: &Profile, info: &ImageInfo) -> Result<Self> {
        let ImageInfo { kind, extent, levels, layers, samples, .. } = *info;
        let format = kind.format()?;
        let samples = Samples::from_vk(samples).ok_or(Error::Unsupported("the sample count"))?;
        let tiling = match kind.tiling {
            vk::ImageTiling::LINEAR => Tiling::Linear,
            _ if kind.flags.contains(Create::SPARSE_RESIDENCY) => Tiling::SparseResidency,
            _ if kind.is_split(profile) => Tiling::SparseResidency,
            _ => Tiling::Optimal,
        };
        let dimensions = kind.dimensions()?;
        let shape = ImageShape { format, dimensions, extent, levels, layers, samples, tiling };
        let class = kind.class(format);
        let rules = SparseRules::new(profile, dimensions, samples);
        // An image that is only split between devices has blocks, but no opaque binds.
        let plain = SparseRules { shapes: rules.shapes, ..SparseRules::default() };
        let layout = ImageLayout::with_rules(shape, if class.sparse { rules } else { plain })
            .ok_or(Error::Unsupported("an image of this shape"))?;
        // The planes of a sparse image share one range of addresses, and are bound page by page anyway.
        let disjoint = kind.flags.contains(Create::DISJOINT) && !class.sparse;
        Ok(Self { layout: layout.into(), class, disjoint })
    }

    pub(crate) fn layout(&self) -> &ImageLayout {
        &self.layout
    }

    fn check(
        &self,
        device: &Device,
        id: Option<ObjectId>,
        of: &Binding,
        sharing: vk::SharingMode,
    ) -> Option<CheckedResource> {
        use lacuna_check::Tiling::{Linear, Optimal};
        let (tiling, required) = match self.layout.shape.tiling {
            Tiling::Linear => (Linear, Required::Everything),
            Tiling::Optimal => (Optimal, Required::Everything),
            Tiling::SparseResidency => (
                Optimal,
                self.layout.metadata.clone().map_or(Required::Nothing, Required::Metadata),
            ),
        };
        CheckedResource::new(device, id, of, (tiling, sharing), required).map(|checked| *checked)
    }

    /// The position of the plane that is bound on its own under the name `aspect`, if any is.
    fn disjoint_plane(&self, aspect: vk::ImageAspectFlags) -> Option<usize> {
        self.layout.plane_index(Aspect::each_in(aspect).next()?).filter(|_| self.disjoint)
    }

    /// The memory that the image needs, or that the `plane` of a disjoint one does.
    pub fn requirements(&self, device: &Device, plane: vk::ImageAspectFlags) -> Requirements {
        let size =
            self.disjoint_plane(plane).map_or(self.layout.size, |i| self.layout.planes[i].size);
        Requirements::new(device, self.class, size, ImageLayout::ALIGNMENT)
    }

    /// The blocks and the mip tail of each aspect, if the image has sparse residency.
    pub fn sparse_requirements(&self) -> impl Iterator<Item = vk::SparseImageMemoryRequirements> {
        let (shape, rules) = (self.layout.shape, self.layout.sparse_rules);
        let planes = shape.format.planes().zip(&self.layout.planes).filter(|_| self.class.sparse);
        let aspects = planes.filter_map(move |(plane, layout)| {
            let tail = self.layout.opaque_tail(layout)?;
            Some(vk::SparseImageMemoryRequirements {
                format_properties: block_shape(rules, plane, shape.dimensions, shape.samples)?,
                image_mip_tail_first_lod: tail.first_level,
                image_mip_tail_size: tail.size.0,
                image_mip_tail_offset: tail.offset.0,
                image_mip_tail_stride: tail.stride.0,
            })
        });
        aspects.chain(self.layout.metadata.iter().map(|range| vk::SparseImageMemoryRequirements {
            format_properties: vk::SparseImageFormatProperties {
                aspect_mask: vk::ImageAspectFlags::METADATA,
                image_granularity: vk::Extent3D::default(),
                flags: vk::SparseImageFormatFlags::SINGLE_MIPTAIL,
            },
            image_mip_tail_first_lod: 0,
            image_mip_tail_size: (range.end - range.start).0,
            image_mip_tail_offset: range.start.0,
            image_mip_tail_stride: 0,
        }))
    }

    /// Where a subresource lies in the image's memory. It is all zero if there is no such one.
    pub fn subresource_layout(&self, subresource: &vk::ImageSubresource) -> vk::SubresourceLayout {
        let describe = |plane: &PlaneLayout| {
            let level = plane.levels.get(subresource.mip_level as usize)?;
            let start = if self.disjoint { Bytes::ZERO } else { plane.offset };
            Some(vk::SubresourceLayout {
                offset: (start + plane.layer_pitch * subresource.array_layer + level.offset).0,
                size: level.size.0,
                row_pitch: level.row_pitch.0,
                array_pitch: plane.layer_pitch.0,
                depth_pitch: level.slice_pitch.0,
            })
        };
        let plane = Aspect::each_in(subresource.aspect_mask).find_map(|one| self.layout.plane(one));
        plane.and_then(describe).unwrap_or_default()
    }
}

/// A `VkImage`.
pub struct Image {
    plan: ImagePlan,
    /// One for each plane if the image is disjoint, or else one in all.
    bindings: Vec<Binding>,
    pub(crate) traced: Option<Traced>,
    /// One for each binding, if there is a checker.
    pub(crate) checked: Vec<CheckedResource>,
    lens: Lens,
    /// What acquiring a swapchain's image waits for, to the checker.
    pub(crate) last_present: parking_lot::Mutex<Option<Box<Signal>>>,
}

impl Image {
    /// An image without memory. One that the driver makes for itself has no `id`.
    pub fn new(device: &Device, id: Option<ObjectId>, info: &ImageInfo) -> Result<Self> {
        let support = device.physical().image_support(&info.kind)?;
        support.admit(info)?;
        let plan = ImagePlan::for_profile(device.profile(), info)?;
        let most = Bytes(support.limits.max_resource_size);
        Error::check_size(plan.layout.size, "maxResourceSize", most)?;
        let binding = |size| Binding::new(device, id, size, plan.class);
        let bindings: Vec<_> = if plan.disjoint {
            plan.layout.planes.iter().map(|plane| binding(plane.size)).collect::<Result<_>>()?
        } else {
            vec![binding(plan.layout.size)?]
        };
        let traced = Traced::image(device, id, &plan, plan.class.sparse);
        let checked = bindings
            .iter()
            .map_while(|binding| plan.check(device, id, binding, info.sharing))
            .collect();
        // The application can bind an image of its own to a swapchain's memory.
        let lens = match info.kind.tiling {
            vk::ImageTiling::LINEAR => Lens::LINEAR,
            _ if id.is_none()
                || info.kind.flags.intersects(Create::ALIAS | Create::SPARSE_ALIASED) =>
            {
                Lens::ALIASED
            }
            _ => Lens::unique(),
        };
        Ok(Self { plan, bindings, traced, checked, lens, last_present: Default::default() })
    }

    /// Its layout and requirements.
    pub fn plan(&self) -> &ImagePlan {
        &self.plan
    }

    /// Gives the image, or the `plane` of a disjoint one, its memory.
    pub fn bind(
        &self,
        device: &Device,
        plane: vk::ImageAspectFlags,
        memory: &DeviceMemory,
        offset: Bytes,
    ) -> Result {
        self.bind_instances(device, plane, memory, offset, &[])
    }

    /// The same, where each device of a group gets the instance of the memory that `instances` names.
    pub fn bind_instances(
        &self,
        device: &Device,
        plane: vk::ImageAspectFlags,
        memory: &DeviceMemory,
        offset: Bytes,
        instances: &[u32],
    ) -> Result {
        let index = self.plan.disjoint_plane(plane).unwrap_or(0);
        if let Some(checked) = self.checked.get(index) {
            checked.bind(memory, offset, self.plan.requirements(device, plane));
        }
        let binding = &self.bindings[index];
        binding.bind(device, memory, offset, instances, self.checked.get(index))?;
        self.trace_bind(binding, memory, offset);
        Ok(())
    }

    fn trace_bind(&self, binding: &Binding, memory: &DeviceMemory, offset: Bytes) {
        if let Some((traced, range)) = self.traced.as_ref().zip(binding.range()) {
            traced.bind(memory, offset, range.size);
        }
    }

    /// Gives the image its memory on a group of N devices: `regions[i * N + j]` is where device `i`
    /// has instance `j`.
    pub fn bind_split(
        &self,
        device: &Device,
        memory: &DeviceMemory,
        offset: Bytes,
        regions: &[vk::Rect2D],
    ) -> Result {
        let count = device.members().len() as u32;
        if count == 1 {
            return self.bind(device, vk::ImageAspectFlags::empty(), memory, offset);
        }
        if let Some(checked) = self.checked.first() {
            checked.bind(memory, offset, self.plan.requirements(device, Default::default()));
        }
        let mut shares = Vec::new();
        for (rect, index) in regions.iter().zip(0..) {
            let extent = Extent::from(vk::Extent3D::from(rect.extent));
            let origin = Offset::new(rect.offset.x as u32, rect.offset.y as u32, 0);
            let share = |run: PageRun| Share {
                device_index: index / count,
                instance: index % count,
                start: run.first.bytes(),
                size: run.count.bytes(),
            };
            for plane in self.layout().planes.iter().filter(|_| extent.volume() > 0) {
                if plane.mip_tail.is_some_and(|tail| tail.first_level == 0) {
                    shares.push(share(PageRun::covering(plane.offset, plane.size)));
                } else {
                    let region = Region { offset: origin, extent };
                    shares.extend(plane.pages_of(0, 0, region)?.map(share));
                }
            }
        }
        self.binding().bind_shares(
            device,
            memory,
            offset,
            shares.into_iter(),
            self.checked.first(),
        )?;
        self.trace_bind(self.binding(), memory, offset);
        Ok(())
    }

    pub(crate) fn layout(&self) -> &ImageLayout {
        &self.plan.layout
    }

    pub(crate) fn margins(&self) -> impl Iterator<Item = &Margins> {
        self.bindings.iter().filter_map(Binding::margins)
    }

    /// The binding of the whole image, unless it is disjoint.
    pub(crate) fn binding(&self) -> &Binding {
        &self.bindings[0]
    }

    pub(crate) fn bound(&self) -> Result<BoundImage> {
        let address = |binding: &Binding| {
            binding
                .range()
                .map(|range| range.address)
                .ok_or(Error::Invalid("an image has no memory"))
        };
        let layout = Arc::clone(&self.plan.layout);
        let mut image = BoundImage {
            lens: self.lens,
            ..BoundImage::contiguous(layout, address(&self.bindings[0])?)
        };
        for (plane, binding) in image.planes.iter_mut().zip(&self.bindings).skip(1) {
            *plane = address(binding)?;
        }
        Ok(image)
    }

    /// Some layers of a level. Of a 3D image it is always all the slices.
    pub(crate) fn subresource(
        &self,
        aspect: Aspect,
        level: u32,
        layers: Range<u32>,
    ) -> Result<Subresource> {
        let is_volume = self.layout().shape.dimensions == Dimensions::Three;
        let layers = if is_volume { 0..u32::MAX } else { layers };
        self.bound()?.subresource(aspect, level, layers).ok_or(Error::NoSuchAspect(aspect))
    }
}

/// `count` levels or layers from `first`. `VK_REMAINING_*` runs to `u32::MAX`.
pub(crate) fn span(first: u32, count: u32) -> Range<u32> {
    first..first.saturating_add(count)
}
