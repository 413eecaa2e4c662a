//! What would fault a GPU loses the device, and says why.

use super::paths::{self, BUFFERS, IMAGES};
use super::watched::RESIDENCY;
use super::*;

/// A buffer of zeros, with all its memory.
fn buffer_and_memory(gpu: &Watched, flags: vk::BufferCreateFlags) -> Result<(Buffer, Memory)> {
    let buffer = gpu.victim(PAGE_SIZE, flags)?;
    let memory = gpu.pool(buffer.requirements(), Memory::DEVICE)?;
    if flags.is_empty() {
        buffer.bind(memory.at(0))?;
    } else {
        gpu.bind_sparse(SparseBinds::new().page(&buffer, 0, memory.at(0)))?;
    }
    gpu.run(|rec| rec.fill_buffer(&buffer, 0, PAGE_SIZE, 0))?;
    Ok((buffer, memory))
}

fn image_and_memory(gpu: &Watched, is_sparse: bool) -> Result<(Canvas, Memory)> {
    let desc = paths::image_desc([128; 2]);
    let image = gpu.unbound_image(if is_sparse { desc.sparse() } else { desc })?;
    gpu.set_name(image.raw(), c"victim")?;
    let memory = gpu.pool(image.requirements(), Memory::DEVICE)?;
    if is_sparse {
        gpu.bind_sparse(SparseBinds::new().blocks(&image, image.level(0), memory.at(0)))?;
    } else {
        image.bind(memory.at(0))?;
    }
    image.make_general()?;
    Ok((Canvas { view: image.view()?, image }, memory))
}

fn expect_freed<T>(gpu: &Watched, path: &paths::Path<T>, victim: &T, memory: Memory) -> Result<()> {
    (path.run)(gpu, victim)?;
    drop(memory);
    gpu.reports.expect_no_more();
    assert_eq!(code((path.run)(gpu, victim)), LOST, "{}", path.command);
    gpu.reports.expect("freed-memory", &[path.command, " \"victim\"", "memory \"pool\"", "bytes "]);
    assert!(gpu.fault()?.0.starts_with(&format!("freed-memory: {}", path.command)));
    Ok(())
}

fn free_under_buffers(flags: &[vk::BufferCreateFlags]) -> Result<()> {
    for (path, &flags) in BUFFERS.iter().flat_map(|path| flags.iter().map(move |it| (path, it))) {
        let gpu = Watched::new()?;
        let (buffer, memory) = buffer_and_memory(&gpu, flags)?;
        expect_freed(&gpu, path, &buffer, memory)?;
    }
    Ok(())
}

#[test]
fn freed_memory_is_found_on_every_path_to_a_buffer() -> Result<()> {
    checked("native", || free_under_buffers(&[vk::BufferCreateFlags::empty(), RESIDENCY]))
}

#[test]
fn freed_memory_is_found_on_every_path_to_an_image() -> Result<()> {
    checked("native", || {
        for (path, is_sparse) in IMAGES.iter().flat_map(|path| [(path, false), (path, true)]) {
            let gpu = Watched::new()?;
            let (canvas, memory) = image_and_memory(&gpu, is_sparse)?;
            expect_freed(&gpu, path, &canvas, memory)?;
        }
        Ok(())
    })
}

#[test]
fn a_stale_descriptor_names_what_was_destroyed() -> Result<()> {
    checked("native", || {
        let gpu = Watched::new()?;
        let ((canvas, memory), result) = (image_and_memory(&gpu, false)?, gpu.zeroed(4)?);
        let sampler = gpu.sampler(vk::Filter::LINEAR)?;
        let bindings =
            gpu.bindings(&[Binding::Sampled(&canvas.view, *sampler), Binding::Storage(&result)])?;
        let source = "layout(binding = 0) uniform sampler2D image;
            layout(binding = 1) buffer Result { vec4 result; };
            void main() { result = textureLod(image, vec2(0), 0); }";
        let pipeline = gpu.compute_pipeline(&glsl::compute(source), &[], &bindings)?;
        drop((canvas, sampler, memory));
        // Without the checker, these would take the place of the old ones.
        let _newer = [(); 4].map(|()| Canvas::new(&gpu, paths::image_desc([128; 2])));
        let outcome = gpu.run(|rec| {
            rec.bind(&pipeline, &bindings);
            rec.dispatch([1; 3]);
        });
        assert_eq!(code(outcome), LOST);
        gpu.reports.expect("freed-memory", &["image \"victim\"", "memory \"pool\"", "descriptor"]);
        Ok(())
    })
}

#[test]
fn an_address_outlives_its_buffer() -> Result<()> {
    checked("native", || {
        let gpu = Watched::new()?;
        let (buffer, memory) = buffer_and_memory(&gpu, Default::default())?;
        let address = buffer.address();
        drop(buffer);
        paths::through_address(&gpu, address, "result = data.words[3]")?;
        gpu.reports.expect("destroyed-resource", &["reads bytes 12..16 of buffer \"victim\""]);

        drop(memory);
        let _newer = buffer_and_memory(&gpu, Default::default())?;
        assert_eq!(code(paths::through_address(&gpu, address, "data.words[3] = 1")), LOST);
        gpu.reports.expect("freed-memory", &["writes bytes 12..16", "through a device address"]);
        let fault = gpu.fault()?.1[0];
        let expected = (address + 12, vk::DeviceFaultAddressTypeEXT::WRITE_INVALID);
        assert_eq!((fault.reported_address, fault.address_type), expected);
        Ok(())
    })
}

#[test]
fn wild_addresses_lose_the_device() -> Result<()> {
    checked("native", || {
        let on_the_host = Box::new([7_u32; 4]);
        let host_address = on_the_host.as_ptr() as u64;
        for address in [0, 0xdead_bee0, host_address, 1 << 62, 0x4123_4567_89ab_cde0, !15] {
            for has_sparse_buffer in [false, true] {
                let gpu = Watched::new()?;
                drop(has_sparse_buffer.then(|| gpu.victim(PAGE_SIZE, RESIDENCY)));
                assert_eq!(code(paths::through_address(&gpu, address, "data.words[0] = 1")), LOST);
                if has_sparse_buffer && address == 1 << 62 {
                    gpu.reports.expect("destroyed-resource", &["buffer \"victim\""]);
                } else {
                    gpu.reports
                        .expect("wild-address", &[&format!("4 bytes at address {address:#x}")]);
                }
                assert_eq!(gpu.fault()?.1[0].reported_address, address);
            }
        }
        assert_eq!(*std::hint::black_box(on_the_host), [7; 4]);
        Ok(())
    })
}

#[test]
fn a_copy_that_runs_off_its_allocation_is_stopped() -> Result<()> {
    checked("native", || {
        let gpu = Watched::new()?;
        let (small, large) = (gpu.zeroed(64)?, gpu.image(ImageDesc::d2(RGBA8, [2048; 2]))?);
        let outcome = gpu.run(|rec| rec.copy_image_to_buffer(large.raw(), large.level(0), &small));
        assert_eq!(code(outcome), LOST);
        gpu.reports.expect("wild-address", &["vkCmdCopyImageToBuffer", "writes"]);
        Ok(())
    })
}

#[test]
fn a_resource_without_residency_must_be_fully_bound() -> Result<()> {
    checked("native", || {
        let gpu = Watched::new()?;
        let buffer = gpu.victim(3 * PAGE_SIZE, vk::BufferCreateFlags::SPARSE_BINDING)?;
        let memory = gpu.pool(buffer.requirements(), Memory::DEVICE)?;
        gpu.bind_sparse(SparseBinds::new().buffer(&buffer, 0, 3 * PAGE_SIZE, memory.at(0)))?;
        paths::storage(&gpu, &buffer, "result = words[0]")?;
        gpu.bind_sparse(SparseBinds::new().page(&buffer, 1, Backing::NONE))?;
        gpu.reports.expect_no_more();

        paths::storage(&gpu, &buffer, "result = words[0]")?;
        let hole = "its bytes 65536..131072 have no memory";
        gpu.reports.expect("not-fully-bound", &["bytes 0..4 of buffer \"victim\"", hole]);
        assert_eq!(code(paths::storage(&gpu, &buffer, "result = words[16384]")), LOST);
        gpu.reports.expect("not-fully-bound", &["bytes 65536..65540", hole, "device is lost"]);
        Ok(())
    })
}

#[test]
fn an_image_must_have_its_metadata() -> Result<()> {
    checked("hostile", || {
        let gpu = Watched::new()?;
        let image = gpu.image(paths::image_desc([512; 2]).sparse())?;
        gpu.set_name(image.raw(), c"victim")?;
        assert_eq!(code(paths::sample(&gpu, &image.view()?, "texelFetch(t, ivec2(0), 0)")), LOST);
        let start = layout_of(&image, vk::ImageAspectFlags::METADATA).image_mip_tail_offset;
        gpu.reports.expect("unbound-metadata", &["image \"victim\"", &format!("bytes {start}..")]);
        Ok(())
    })
}

#[test]
fn freed_memory_that_is_bound_but_not_touched_is_legal() -> Result<()> {
    checked("native", || {
        let gpu = Watched::new()?;
        let (dense, _) = buffer_and_memory(&gpu, Default::default())?;
        paths::storage(&gpu, &dense, "result = 1")?;
        paths::storage(&gpu, &dense, "if (result == 7) result = words[0]")?;
        let (canvas, _) = image_and_memory(&gpu, false)?;
        paths::sample(&gpu, &canvas.view, "(result == 7 ? textureLod(t, vec2(0), 0) : vec4(0))")?;
        paths::draw(&gpu, |rec| {
            rec.vertices(&dense, 0);
            rec.indices(&dense, 0, vk::IndexType::UINT16);
            rec.draw(0..3);
        })?;

        // Of a sparse buffer, only the pages that are touched matter.
        let sparse = gpu.victim(3 * PAGE_SIZE, RESIDENCY)?;
        let [kept, freed] = [(); 2].map(|()| gpu.pages(sparse.requirements(), 1).unwrap());
        gpu.bind_sparse(SparseBinds::new().page(&sparse, 0, kept.at(0)).page(
            &sparse,
            1,
            freed.at(0),
        ))?;
        drop(freed);
        paths::storage(&gpu, &sparse, "result = words[16383] + words[32768]")
    })
}

#[test]
fn helper_invocations_may_read_anywhere() -> Result<()> {
    checked("native", || {
        let gpu = Watched::new()?;
        let data = gpu.buffer_with(&[0.25_f32; 4])?;
        let pointer = gpu.buffer_with(&[data.address()])?;
        // The one pixel's quad has three helpers, whose indices are far out of range.
        let fragment = "#extension GL_EXT_buffer_reference2 : require
            layout(buffer_reference) buffer Floats { float far[]; };
            layout(binding = 0) buffer Pointer { Floats data; };
            layout(binding = 1) buffer Bound { float near[]; };
            layout(location = 0) out vec4 color;
            void main() {
                int index = (int(gl_FragCoord.x) + int(gl_FragCoord.y)) * 100000000;
                color = vec4(data.far[index] + near[index]);
            }";
        let canvas = Canvas::target(&gpu, RGBA32F, [1; 2])?;
        canvas.shade(&gpu, fragment, &[Binding::Storage(&pointer), Binding::Storage(&data)])?;
        assert_eq!(canvas.read::<[f32; 4]>()?, [[0.5; 4]]);
        Ok(())
    })
}
