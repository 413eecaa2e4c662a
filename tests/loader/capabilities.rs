//! What a query says of a resource is what creating and binding it then do, on every profile.

use std::alloc::Layout;

use ash::ext::external_memory_host;
use fastrand::Rng;
use vk::{
    ExternalMemoryHandleTypeFlags as Handle, Format, ImageCreateFlags as Create,
    ImageUsageFlags as Usage,
};

use crate::support::*;

const HANDLES: [Handle; 3] = [Handle::OPAQUE_FD, Handle::HOST_ALLOCATION_EXT, Handle::DMA_BUF_EXT];
const UNKNOWN: Option<vk::Result> = Some(vk::Result::ERROR_UNKNOWN);

/// Runs `program` in a process of its own under each built-in profile, and under one with few sparse
/// features.
fn on_every_profile(program: fn(&Gpu) -> Result<()>) -> Result<()> {
    lacuna_only!();
    if in_child() {
        return program(&Gpu::unvalidated(&[external_memory_host::NAME], Vec::new())?);
    }
    let file = tempfile::NamedTempFile::new()?;
    let mobile = include_str!("../../crates/memory/profiles/mobile.toml");
    std::fs::write(&file, format!("{mobile}\n[sparse]\nfeatures = [\"binding\", \"image-2d\"]"))?;
    for profile in
        ["native", "discrete", "mobile", "hostile", "dual", &file.path().to_string_lossy()]
    {
        rerun_in_child(&[("LACUNA_PROFILE", profile)])?;
    }
    Ok(())
}

fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// Each of the lowest `count` bits, now and then.
fn some_bits(rng: &mut Rng, count: u32, one_in: u32) -> u32 {
    (0..count).filter(|_| rng.u32(..one_in) == 0).map(|bit| 1 << bit).sum()
}

/// A small image of any kind, valid or not.
fn any_image(rng: &mut Rng) -> vk::ImageCreateInfo<'static> {
    let sparse = Create::SPARSE_BINDING | Create::SPARSE_RESIDENCY;
    let flags = Create::from_raw(some_bits(rng, 13, 16) & !sparse.as_raw());
    let format = if rng.u8(..8) == 0 { 1_000_156_000 + rng.i32(0..34) } else { rng.i32(0..190) };
    vk::ImageCreateInfo::default()
        .format(Format::from_raw(format))
        .image_type(vk::ImageType::from_raw(pick(rng, &[0, 1, 1, 1, 2, 3])))
        .tiling(vk::ImageTiling::from_raw(pick(rng, &[0, 0, 0, 0, 1, 1, 2])))
        .usage(Usage::from_raw(some_bits(rng, 9, 10)) | Usage::TRANSFER_DST)
        .flags(
            flags | pick(rng, &[Create::empty(), Create::empty(), Create::SPARSE_BINDING, sparse]),
        )
        .samples(vk::SampleCountFlags::from_raw(pick(rng, &[1, 1, 1, 1, 1, 4, 16, 32])))
        .extent(vk::Extent3D { width: 2, height: 1, depth: 1 })
        .mip_levels(1)
        .array_layers(1)
}

fn query(
    gpu: &Gpu,
    info: &vk::ImageCreateInfo,
    handle: Handle,
) -> Option<vk::ImageFormatProperties> {
    let mut external = vk::PhysicalDeviceExternalImageFormatInfo::default().handle_type(handle);
    let asked = vk::PhysicalDeviceImageFormatInfo2::default()
        .format(info.format)
        .ty(info.image_type)
        .tiling(info.tiling)
        .usage(info.usage)
        .flags(info.flags)
        .push_next(&mut external);
    let (instance, mut answer) = (gpu.instance(), vk::ImageFormatProperties2::default());
    // SAFETY: the instance is live, and a query may name any value.
    let outcome = unsafe {
        let physical = instance.physical();
        instance.raw().get_physical_device_image_format_properties2(physical, &asked, &mut answer)
    };
    outcome.ok().map(|()| answer.image_format_properties)
}

/// Gives `bind` memory of the handle type that suits `needs`. Some type must.
fn with_memory(
    gpu: &Gpu,
    needs: vk::MemoryRequirements,
    handle: Handle,
    bind: impl FnOnce(vk::DeviceMemory) -> Result<()>,
) -> Result<()> {
    const HOST_PAGE: usize = 4096;
    let layout = Layout::from_size_align(needs.size as usize, HOST_PAGE)?.pad_to_align();
    let mut host = vec![0_u8; layout.size() + HOST_PAGE];
    let pointer = host.as_mut_ptr().map_addr(|address| address.next_multiple_of(HOST_PAGE)).cast();
    let mut import =
        vk::ImportMemoryHostPointerInfoEXT::default().handle_type(handle).host_pointer(pointer);
    let mut export = vk::ExportMemoryAllocateInfo::default().handle_types(handle);
    let mut importable = vk::MemoryHostPointerPropertiesEXT::default().memory_type_bits(!0);
    let info = vk::MemoryAllocateInfo::default().allocation_size(layout.size() as u64);
    let info = if handle == Handle::HOST_ALLOCATION_EXT {
        let functions = external_memory_host::Device::new(gpu.instance().raw(), gpu.raw());
        let ask = functions.fp().get_memory_host_pointer_properties_ext;
        // SAFETY: the extension is enabled, and the pointer is to aligned host memory.
        unsafe { ask(functions.device(), handle, pointer, &mut importable) }.result()?;
        info.push_next(&mut import)
    } else {
        info.push_next(&mut export)
    };
    let types = needs.memory_type_bits & importable.memory_type_bits;
    anyhow::ensure!(types != 0, "no memory type suits both the resource and {handle:?}");
    bind(gpu.memory_from(&info.memory_type_index(types.trailing_zeros()))?.raw())
}

/// The block shapes that the query gives, and those that the image has.
fn block_shapes(gpu: &Gpu, info: &vk::ImageCreateInfo, image: vk::Image) -> [Vec<vk::Extent3D>; 2] {
    let (instance, physical) = (gpu.instance().raw(), gpu.instance().physical());
    let vk::ImageCreateInfo { format, image_type, samples, usage, tiling, .. } = *info;
    // SAFETY: the instance and the image are live.
    let (said, has) = unsafe {
        (
            instance.get_physical_device_sparse_image_format_properties(
                physical, format, image_type, samples, usage, tiling,
            ),
            gpu.raw().get_image_sparse_memory_requirements(image),
        )
    };
    [said, has.iter().map(|aspect| aspect.format_properties).collect()].map(|mut aspects| {
        aspects.retain(|it| it.aspect_mask != vk::ImageAspectFlags::METADATA);
        aspects.iter().map(|it| it.image_granularity).collect()
    })
}

#[test]
fn an_image_can_be_made_and_bound_exactly_if_the_query_says_so() -> Result<()> {
    on_every_profile(|gpu| {
        let (mut rng, mut made) = (Rng::with_seed(1), 0);
        for _ in 0..6000 {
            let info = any_image(&mut rng);
            let handle = if rng.bool() { Handle::empty() } else { pick(&mut rng, &HANDLES) };
            let said =
                query(gpu, &info, handle).is_some_and(|it| it.sample_counts.contains(info.samples));
            let mut external = vk::ExternalMemoryImageCreateInfo::default().handle_types(handle);
            let image = gpu.create_image(&info.push_next(&mut external));
            assert_eq!(image.is_ok(), said, "{info:?} {handle:?}");
            let Ok(image) = image else { continue };
            made += 1;
            if info.flags.contains(Create::SPARSE_RESIDENCY) {
                // That query has no flags, so it knows nothing of the usage of other views.
                let [said, has] = block_shapes(gpu, &info, *image);
                assert!(said == has || info.flags.contains(Create::EXTENDED_USAGE), "{info:?}");
            } else if !info.flags.intersects(Create::SPARSE_BINDING | Create::DISJOINT) {
                // SAFETY: the image is live.
                let needs = unsafe { gpu.raw().get_image_memory_requirements(*image) };
                // SAFETY: the image has no memory yet, and is never used.
                let bind = |memory| Ok(unsafe { gpu.raw().bind_image_memory(*image, memory, 0) }?);
                with_memory(gpu, needs, handle, bind)?;
            }
        }
        assert!(made > 200, "only {made} images were made");
        Ok(())
    })
}

#[test]
fn an_external_buffer_can_be_made_and_bound_exactly_if_the_query_says_so() -> Result<()> {
    on_every_profile(|gpu| {
        let (instance, mut made) = (gpu.instance(), 0);
        for (flags, handle) in (0..64).flat_map(|flags| HANDLES.map(|handle| (flags, handle))) {
            let info = transfer_buffer_info(100).flags(vk::BufferCreateFlags::from_raw(flags));
            let asked = vk::PhysicalDeviceExternalBufferInfo::default().flags(info.flags);
            let (asked, mut answer) =
                (asked.usage(info.usage).handle_type(handle), Default::default());
            // SAFETY: the instance is live, and a query may name any value.
            unsafe {
                let physical = instance.physical();
                instance.raw().get_physical_device_external_buffer_properties(
                    physical,
                    &asked,
                    &mut answer,
                )
            };
            let said = !answer.external_memory_properties.external_memory_features.is_empty();
            let mut external = vk::ExternalMemoryBufferCreateInfo::default().handle_types(handle);
            let buffer = gpu.unbound_buffer(&info.push_next(&mut external));
            assert_eq!(buffer.is_ok(), said, "{info:?} {handle:?}");
            if let Some(buffer) = buffer.ok().filter(|_| flags == 0) {
                let bind = |memory| Ok(buffer.bind(Backing { memory, offset: 0 })?);
                with_memory(gpu, buffer.requirements(), handle, bind)?;
                made += 1;
            }
        }
        assert_eq!(made, 2);
        Ok(())
    })
}

#[test]
fn requirements_grow_with_a_resource_and_are_known_before_it_exists() -> Result<()> {
    on_every_profile(|gpu| {
        let (device, mut rng) = (gpu.raw(), Rng::with_seed(2));
        let parts = |it: vk::MemoryRequirements| (it.size, (it.alignment, it.memory_type_bits));
        let check_growth = |all: Vec<(u64, (u64, u32))>| {
            assert!(
                all.is_sorted_by_key(|it| it.0) && all.iter().all(|it| it.1 == all[0].1),
                "{all:?}"
            );
        };
        let (mut predicted, mut tried) = (vk::MemoryRequirements2::default(), 0);
        while tried < 200 {
            let info = any_image(&mut rng).mip_levels(rng.u32(1..8)).array_layers(rng.u32(1..3));
            let Some(limits) = query(gpu, &info, Handle::empty()) else { continue };
            let side = 1 << rng.u32(7..11);
            let sized = |width, height: u32| {
                let height = height.min(limits.max_extent.height);
                info.extent(vk::Extent3D { width, height, depth: 1 })
            };
            let steps = [
                sized(side - 4, side - 1),
                sized(side - 1, side),
                sized(side, side),
                sized(side + 1, side),
            ];
            if info.flags.contains(Create::DISJOINT) || gpu.create_image(&steps[0]).is_err() {
                continue;
            }
            tried += 1;
            let measure = |info: &vk::ImageCreateInfo| {
                let (image, asked) =
                    (gpu.create_image(info)?, vk::DeviceImageMemoryRequirements::default());
                // SAFETY: the image is live, and its description is one that the device accepts.
                let actual = unsafe {
                    device.get_device_image_memory_requirements(
                        &asked.create_info(info),
                        &mut predicted,
                    );
                    device.get_image_memory_requirements(*image)
                };
                assert_eq!(parts(actual), parts(predicted.memory_requirements));
                Ok(parts(actual))
            };
            check_growth(steps.iter().map(measure).collect::<Result<_>>()?);
        }
        for flags in [vk::BufferCreateFlags::empty(), vk::BufferCreateFlags::SPARSE_BINDING] {
            let measure = |size: u64| {
                let info = transfer_buffer_info(size).flags(flags);
                let asked = vk::DeviceBufferMemoryRequirements::default().create_info(&info);
                // SAFETY: the description is valid.
                unsafe { device.get_device_buffer_memory_requirements(&asked, &mut predicted) };
                let actual = gpu.unbound_buffer(&info)?.requirements();
                assert_eq!(parts(actual), parts(predicted.memory_requirements));
                assert!((size..=size.next_multiple_of(actual.alignment)).contains(&actual.size));
                Ok(parts(actual))
            };
            let sizes = (2..36).flat_map(|bits| [(1 << bits) - 1, 1 << bits, (1 << bits) + 1]);
            check_growth(sizes.map(measure).collect::<Result<_>>()?);
        }
        Ok(())
    })
}

#[test]
fn a_resource_past_a_limit_or_with_an_unknown_value_is_refused_by_name() -> Result<()> {
    lacuna_only!();
    let plain = *ImageDesc::d2(RGBA32F, [16384; 2]).info();
    let depth = |depth| vk::Extent3D { width: 4, height: 4, depth };
    let unknown = [
        (plain.image_type(vk::ImageType::from_raw(77)), "the image type 77"),
        (plain.tiling(vk::ImageTiling::from_raw(77)), "the tiling 77"),
        (plain.format(Format::from_raw(7777)), "the format 7777"),
        (plain.format(Format::ASTC_4X4_SFLOAT_BLOCK), "the format ASTC_4X4_SFLOAT_BLOCK"),
        (plain.usage(Usage::from_raw(1 << 30)), "the image usage"),
        (plain.flags(Create::from_raw(1 << 30)), "the image flag"),
        (plain.flags(Create::PROTECTED), "needs protected memory"),
        (plain.format(Format::BC7_UNORM_BLOCK).usage(Usage::STORAGE), "the usage STORAGE"),
    ];
    let excessive = [
        (plain.extent(plain.extent.width(16385)), "the width is 16385"),
        (plain.extent(depth(2)), "the depth is 2"),
        (plain.extent(depth(0)), "the depth is 0"),
        (plain.mip_levels(16), "mip levels is 16"),
        (plain.array_layers(2049), "layers is 2049"),
        (plain.samples(vk::SampleCountFlags::TYPE_32), "32 samples"),
    ];
    if !in_child() {
        let stderr = text(&rerun_in_child(&[])?.stderr);
        let mut lines = stderr.lines().filter(|line| line.starts_with("lacuna: vkCreate"));
        let causes = unknown.iter().chain(&excessive).map(|(_, cause)| *cause);
        for cause in causes.chain(["maxResourceSize", "maxBufferSize", "the descriptor type 77"]) {
            assert!(lines.next().is_some_and(|line| line.contains(cause)), "{cause}: {stderr}");
        }
        return Ok(());
    }
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    assert!(unknown.iter().all(|(info, _)| query(&gpu, info, Handle::empty()).is_none()));
    for (info, cause) in unknown.iter().chain(&excessive) {
        assert_eq!(code(gpu.create_image(info)), UNKNOWN, "{cause}");
    }
    let too_large = Some(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY);
    assert_eq!(code(gpu.create_image(&plain.array_layers(2048))), too_large);
    assert_eq!(code(gpu.unbound_buffer(&transfer_buffer_info(8 << 40))), too_large);

    let binding = vk::DescriptorSetLayoutBinding::default().descriptor_count(1);
    let bindings = [binding.descriptor_type(vk::DescriptorType::from_raw(77))];
    let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
    let mut answer = vk::DescriptorSetLayoutSupport::default().supported(true);
    // SAFETY: the type is wrong on purpose, in a way that Lacuna refuses.
    unsafe { gpu.raw().get_descriptor_set_layout_support(&info, &mut answer) };
    assert_eq!(answer.supported, vk::FALSE);
    assert_eq!(code(gpu.create_descriptor_set_layout(&info)), UNKNOWN);
    Ok(())
}

/// Zink in Mesa 22.3 asks for it on every texture.
#[test]
fn the_usage_of_a_feedback_loop_needs_no_extension() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    let desc = ImageDesc::d2(RGBA8, [4; 2]).attachment().usage(Usage::ATTACHMENT_FEEDBACK_LOOP_EXT);
    let canvas = Canvas::texture(&gpu, desc, &[GREEN; 16])?;
    check(&canvas.pixels()?, |_| GREEN);
    Ok(())
}
