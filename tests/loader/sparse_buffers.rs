//! Sparse buffers: binding, and every path by which the device reaches them.

use std::collections::HashMap;

use crate::support::*;

const WORDS: usize = HoleyBuffer::WORDS;
const GROUPS: [u32; 3] = [WORDS as u32 / 64, 1, 1];

#[test]
fn copies_read_zero_from_holes_and_write_nothing_to_them() -> Result<()> {
    let gpu = Gpu::new()?;
    let (source, target) = (HoleyBuffer::filled(&gpu)?, HoleyBuffer::filled(&gpu)?);
    check(&source.read()?, |index| HoleyBuffer::expect(index, word(index)));

    // Shifted, so that the two buffers' page boundaries do not line up.
    const SHIFT: usize = PAGE_WORDS + 101;
    let size = (WORDS - SHIFT) as u64 * 4;
    gpu.run(|rec| rec.copy_buffer(&source.buffer, SHIFT as u64 * 4, &target.buffer, 0, size))?;
    check(&target.read()?, |index| match index + SHIFT {
        from @ ..WORDS => HoleyBuffer::expect(index, HoleyBuffer::expect(from, word(from))?),
        _ => HoleyBuffer::expect(index, word(index)),
    });
    Ok(())
}

#[test]
fn fills_and_updates_cross_pages_and_holes() -> Result<()> {
    let gpu = Gpu::new()?;
    let holey = HoleyBuffer::filled(&gpu)?;
    let (filled, updated) = (100..3 * PAGE_WORDS + 7, 4 * PAGE_WORDS - 5..4 * PAGE_WORDS + 5);
    gpu.run(|rec| {
        rec.fill_buffer(&holey.buffer, filled.start as u64 * 4, filled.len() as u64 * 4, 11);
        rec.update_buffer(&holey.buffer, updated.start as u64 * 4, &[22_u32; 10]);
    })?;
    check(&holey.read()?, |index| {
        let others = if updated.contains(&index) { 22 } else { word(index) };
        HoleyBuffer::expect(index, if filled.contains(&index) { 11 } else { others })
    });
    Ok(())
}

#[test]
fn image_copies_go_through_a_sparse_buffer() -> Result<()> {
    // Rows of 1,200 bytes straddle the page boundaries.
    const TEXELS: usize = 300 * 320;
    let gpu = Gpu::new()?;
    let holey = HoleyBuffer::new(&gpu)?;
    let image = Canvas::texture(&gpu, ImageDesc::d2(R32UI, [300, 320]), &words(TEXELS))?.image;
    gpu.run(|rec| {
        rec.copy_image_to_buffer(image.raw(), image.level(0), &holey.buffer);
        rec.barrier();
        rec.copy_buffer_to_image(&holey.buffer, 0, &image, image.level(0));
    })?;
    check(&holey.read()?[..TEXELS], |index| HoleyBuffer::expect(index, word(index)));
    check(&image.download::<u32>(image.level(0))?, |index| HoleyBuffer::expect(index, word(index)));
    Ok(())
}

/// Runs a shader that swaps each word of a holey buffer for one more than its index.
///
/// `swap` is the GLSL for that, given `i`. It runs over consecutive words, misaligned so that
/// neighbouring invocations straddle pages, and then over scattered ones.
fn check_swap(
    gpu: &Gpu,
    holey: &HoleyBuffer,
    (declaration, binding): (&str, Binding<'_>),
    swap: &str,
) -> Result<()> {
    for order in ["(id + 5) % size", "id * 4099 % size"] {
        holey.buffer.upload(0, &words(WORDS))?;
        let seen = gpu.zeroed(WORDS)?;
        let source = format!(
            "{declaration}
            layout(local_size_x = 64) in;
            layout(binding = 1) writeonly buffer Seen {{ uint seen[]; }};
            void main() {{
                uint id = gl_GlobalInvocationID.x, size = {WORDS}, i = {order};
                {swap};
            }}"
        );
        gpu.compute(&source, &[binding, Binding::Storage(&seen)], GROUPS)?;
        check(&seen.read::<u32>(), |index| HoleyBuffer::expect(index, word(index)));
        check(&holey.read()?, |index| HoleyBuffer::expect(index, index as u32 + 1));
    }
    Ok(())
}

#[test]
fn storage_buffer_loads_stores_and_atomics() -> Result<()> {
    let gpu = Gpu::new()?;
    let holey = HoleyBuffer::new(&gpu)?;
    let data =
        ("layout(binding = 0) buffer Data { uint data[]; };", Binding::Storage(&holey.buffer));
    check_swap(&gpu, &holey, data, "seen[i] = data[i]; data[i] = i + 1")?;
    check_swap(&gpu, &holey, data, "seen[i] = atomicExchange(data[i], i + 1)")
}

#[test]
fn device_addresses() -> Result<()> {
    let gpu = Gpu::new()?;
    let holey = HoleyBuffer::new(&gpu)?;
    let address = gpu.buffer_with(&[holey.buffer.address()])?;
    let declaration = "#extension GL_EXT_buffer_reference : require
        layout(buffer_reference, buffer_reference_align = 4) buffer Data { uint at[]; };
        layout(binding = 0) buffer Pointer { Data data; };";
    let data = (declaration, Binding::Storage(&address));
    check_swap(&gpu, &holey, data, "seen[i] = data.at[i]; data.at[i] = i + 1")?;
    check_swap(&gpu, &holey, data, "seen[i] = atomicExchange(data.at[i], i + 1)")
}

#[test]
fn storage_texel_buffers() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::new()?;
    let holey = HoleyBuffer::new(&gpu)?;
    let view = holey.buffer.view(R32UI)?;
    let data =
        ("layout(binding = 0, r32ui) uniform uimageBuffer data;", Binding::StorageTexels(*view));
    let swap = "seen[i] = imageLoad(data, int(i)).x; imageStore(data, int(i), uvec4(i + 1))";
    check_swap(&gpu, &holey, data, swap)?;
    check_swap(&gpu, &holey, data, "seen[i] = imageAtomicExchange(data, int(i), i + 1)")
}

#[test]
fn uniform_texel_buffers() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::new()?;
    let holey = HoleyBuffer::filled(&gpu)?;
    let view = holey.buffer.view(R32UI)?;
    let fetched = gpu.evaluate::<u32>(
        "layout(binding = 0) uniform usamplerBuffer data;",
        &[Binding::UniformTexels(*view)],
        [WORDS as u32 / 64, 64],
        ("uint", &format!("texelFetch(data, p.y * {} + p.x).x", WORDS / 64)),
    )?;
    check(&fetched, |index| HoleyBuffer::expect(index, word(index)));
    Ok(())
}

#[test]
fn a_vector_that_straddles_two_pages_is_split() -> Result<()> {
    let gpu = Gpu::new()?;
    let holey = HoleyBuffer::filled(&gpu)?;
    let declaration = "#extension GL_EXT_scalar_block_layout : require
        layout(binding = 0, scalar) buffer Data { uint first, second; uvec4 rest[]; };";
    // Each page's last vector: chosen by each invocation, and then by a loop that all of them run.
    let looped = format!(
        "{declaration} uvec4 find(int page) {{
            uvec4 found;
            for (int each = 0; each < 5; each++) {{
                uvec4 last = rest[each * 4096 + 4095];
                if (each == page) found = last;
            }}
            return found;
        }}"
    );
    for expression in ["rest[p.x * 4096 + 4095]", "find(p.x)"] {
        let resources = [Binding::Storage(&holey.buffer)];
        let vectors =
            gpu.evaluate::<[u32; 4]>(&looped, &resources, [5, 1], ("uvec4", expression))?;
        check(vectors.as_flattened(), |at| {
            let index = (at / 4 + 1) * PAGE_WORDS - 2 + at % 4;
            HoleyBuffer::expect(index, word(index))
        });
    }
    Ok(())
}

#[test]
fn a_uniform_buffer_follows_its_binding() -> Result<()> {
    let gpu = Gpu::new()?;
    let buffer = gpu.sparse_buffer(PAGE_SIZE)?;
    let memory = gpu.memory(buffer.requirements(), Memory::HOST)?;
    memory.write(0, &words(1024));
    for (backing, resident) in [(memory.at(0), true), (Backing::NONE, false)] {
        gpu.bind_sparse(SparseBinds::new().page(&buffer, 0, backing))?;
        let declaration = "layout(binding = 0) uniform Data { uvec4 data[256]; };";
        let expression = ("uint", "data[p.x].y ^ data[9].x");
        let results =
            gpu.evaluate::<u32>(declaration, &[Binding::Uniform(&buffer)], [256, 1], expression)?;
        check(&results, |index| if_resident(resident, word(index * 4 + 1) ^ word(36)));
    }
    Ok(())
}

#[test]
fn vertices_indices_and_indirect_draws_are_fetched_across_pages() -> Result<()> {
    const SIDE: u32 = 40;
    let gpu = Gpu::new()?;
    let (vertices, indices, draws) =
        (HoleyBuffer::new(&gpu)?, HoleyBuffer::new(&gpu)?, HoleyBuffer::new(&gpu)?);
    let canvas = Canvas::target(&gpu, RGBA8, [SIDE; 2])?;
    let stripes = [0, 1, 2].map(|at| rectangle(SIDE, [at * 10, 0, at * 10 + 10, SIDE], 0.0, GREEN));
    let check_stripes = |shown: [bool; 4]| -> Result<()> {
        let pixels = canvas.pixels()?;
        check_2d(&pixels, SIDE, |x, _| if_resident(shown[x as usize / 10], GREEN));
        Ok(())
    };
    // One attribute of the first vertex is itself split between pages.
    let start = PAGE_SIZE - 8;
    vertices.buffer.upload(start, stripes.as_flattened())?;
    canvas.paint(&gpu, &colored(), &[], |rec| {
        rec.vertices(&vertices.buffer, start);
        rec.draw(0..18);
    })?;
    check_stripes([true, true, true, false])?;

    // The first six indices fall in a hole, and so make triangles with no area.
    indices.buffer.upload(3 * PAGE_SIZE - 24, &(0..18).collect::<Vec<u32>>())?;
    canvas.paint(&gpu, &colored(), &[], |rec| {
        rec.vertices(&vertices.buffer, start);
        rec.indices(&indices.buffer, 3 * PAGE_SIZE - 24, vk::IndexType::UINT32);
        rec.draw_indexed(0..18, 0);
    })?;
    check_stripes([false, true, true, false])?;

    // One command straddles two pages, and one lies in a hole and so draws nothing.
    let commands = [(PAGE_SIZE - 8, 0), (2 * PAGE_SIZE, 6), (4 * PAGE_SIZE, 12)];
    for (offset, first) in commands {
        draws.buffer.upload(offset, &[6_u32, 1, first, 0])?;
    }
    canvas.paint(&gpu, &colored(), &[], |rec| {
        rec.vertices(&vertices.buffer, start);
        commands.iter().for_each(|&(offset, _)| rec.draw_indirect(&draws.buffer, offset, 1));
    })?;
    check_stripes([true, false, true, false])
}

#[test]
fn an_indirect_dispatch_is_fetched_across_pages() -> Result<()> {
    let gpu = Gpu::new()?;
    let (grids, counter) = (HoleyBuffer::new(&gpu)?, gpu.zeroed(1)?);
    let shader =
        glsl::compute("layout(binding = 0) buffer B { uint n; }; void main() { atomicAdd(n, 1); }");
    for (offset, resident) in [(PAGE_SIZE - 4, true), (2 * PAGE_SIZE, false)] {
        counter.write(0, &[0_u32]);
        grids.buffer.upload(offset, &[2_u32, 3, 4])?;
        gpu.dispatch(&shader, &[Binding::Storage(&counter)], |rec| {
            rec.dispatch_indirect(&grids.buffer, offset)
        })?;
        check(&counter.read::<u32>(), |_| if_resident(resident, 24));
    }
    Ok(())
}

#[test]
fn random_binds_and_fills_match_a_plain_model() -> Result<()> {
    const PAGES: u64 = 24;
    const SLOTS: u64 = 10;
    let gpu = Gpu::new()?;
    let buffers = [gpu.sparse_buffer(PAGES * PAGE_SIZE)?, gpu.sparse_buffer(PAGES * PAGE_SIZE)?];
    let memory = gpu.memory(buffers[0].requirements().size(SLOTS * PAGE_SIZE), Memory::HOST)?;
    memory.write(0, &vec![1_u32; SLOTS as usize * PAGE_WORDS]);
    let mut contents = [1; SLOTS as usize];
    let mut table = HashMap::new();
    let mut rng = fastrand::Rng::with_seed(5);
    for round in 2..60 {
        let (which, count) = (rng.usize(..2), rng.u64(1..5));
        let (page, slot) =
            (rng.u64(..=PAGES - count), (rng.u8(..4) > 0).then(|| rng.u64(..=SLOTS - count)));
        let backing = slot.map_or(Backing::NONE, |slot| memory.at(slot * PAGE_SIZE));
        let buffer = &buffers[which];
        gpu.bind_sparse(SparseBinds::new().buffer(
            buffer,
            page * PAGE_SIZE,
            count * PAGE_SIZE,
            backing,
        ))?;
        table.extend(
            (0..count).map(|at| ((which, page + at), slot.map(|slot| (slot + at) as usize))),
        );
        let slot_of = |page| table.get(&(which, page)).copied().flatten();

        let page = rng.u64(..PAGES);
        gpu.run(|rec| rec.fill_buffer(buffer, page * PAGE_SIZE, PAGE_SIZE, round))?;
        if let Some(slot) = slot_of(page) {
            contents[slot] = round;
        }
        let read = buffer.download::<u32>(0, PAGES as usize * PAGE_WORDS)?;
        check(&read.into_iter().step_by(PAGE_WORDS / 2).collect::<Vec<_>>(), |half| {
            let slot = slot_of(half as u64 / 2);
            if_resident(slot.is_some(), slot.map_or(0, |slot| contents[slot]))
        });
    }
    Ok(())
}

#[test]
fn a_terabyte_buffer_is_reached_at_both_ends() -> Result<()> {
    const SIZE: u64 = 1 << 40;
    let gpu = Gpu::new()?;
    let limits: vk::PhysicalDeviceMaintenance4Properties = gpu.instance().extended_properties();
    require!(limits.max_buffer_size >= SIZE);
    let buffer = gpu.sparse_buffer(SIZE)?;
    let memory = gpu.pages(buffer.requirements(), 3)?;
    // The middle one would alias the first if an offset were cut to 32 bits.
    let offsets = [0, 1 << 32, SIZE - PAGE_SIZE, 1 << 39];
    let mut binds = SparseBinds::new();
    for (slot, &offset) in (0..3).zip(&offsets) {
        binds.buffer(&buffer, offset, PAGE_SIZE, memory.at(slot * PAGE_SIZE));
    }
    gpu.bind_sparse(&binds)?;
    for (index, &offset) in offsets.iter().enumerate() {
        buffer.upload(offset, &[word(index)])?;
    }
    let addresses = gpu.buffer_with(&offsets.map(|offset| buffer.address() + offset))?;
    let declaration = "#extension GL_EXT_buffer_reference : require
        layout(buffer_reference) buffer Word { uint value; };
        layout(binding = 0) buffer Pointers { Word pointers[]; };";
    let values = gpu.evaluate::<u32>(
        declaration,
        &[Binding::Storage(&addresses)],
        [4, 1],
        ("uint", "pointers[p.x].value"),
    )?;
    check(&values, |index| if_resident(index < 3, word(index)));
    let last = [Binding::StorageRange(&buffer, SIZE - PAGE_SIZE, PAGE_SIZE)];
    let value = gpu.evaluate::<u32>(
        "layout(binding = 0) buffer B { uint value; };",
        &last,
        [1; 2],
        ("uint", "value"),
    )?;
    assert_eq!(value, [word(2)]);
    Ok(())
}

#[test]
fn there_can_be_more_bindings_than_the_kernel_allows_mappings() -> Result<()> {
    const BINDINGS: u64 = 150_000;
    const SLOTS: u64 = 7;
    // The layer takes quadratic time over binds.
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    require!(
        gpu.instance().properties().limits.sparse_address_space_size >= 2 * BINDINGS * PAGE_SIZE
    );
    let buffer = gpu.sparse_buffer(2 * BINDINGS * PAGE_SIZE)?;
    let memory = gpu.memory(buffer.requirements().size(SLOTS * PAGE_SIZE), Memory::HOST)?;
    (0..SLOTS).for_each(|slot| memory.write(slot * PAGE_SIZE, &[word(slot as usize)]));
    let mut binds = SparseBinds::new();
    for index in 0..BINDINGS {
        binds.page(&buffer, 2 * index, memory.at(index % SLOTS * PAGE_SIZE));
    }
    gpu.bind_sparse(&binds)?;

    let start = gpu.buffer_with(&[buffer.address()])?;
    let declaration = "#extension GL_EXT_buffer_reference2 : require
        layout(buffer_reference, buffer_reference_align = 65536) buffer Page { uint first; };
        layout(binding = 0) buffer Start { Page pages; };";
    let size = [1000, 2 * BINDINGS as u32 / 1000];
    let firsts = gpu.evaluate::<u32>(
        declaration,
        &[Binding::Storage(&start)],
        size,
        ("uint", "pages[p.y * 1000 + p.x].first"),
    )?;
    check(&firsts, |page| if_resident(page % 2 == 0, word(page / 2 % SLOTS as usize)));
    Ok(())
}

#[test]
fn memory_freed_while_bound_returns_its_budget_and_reaches_no_one_else() -> Result<()> {
    wrong_on_purpose!();
    lacuna_only!();
    let gpu = Gpu::unvalidated(&[ash::ext::memory_budget::NAME], Vec::new())?;
    let usage = || gpu.instance().memory_budget().heap_usage;
    let buffer = gpu.sparse_buffer(2 * PAGE_SIZE)?;
    let kept = gpu.pages(buffer.requirements(), 1)?;
    let before = usage();
    let freed = gpu.memory(buffer.requirements().size(PAGE_SIZE), Memory::HOST)?;
    gpu.bind_sparse(SparseBinds::new().page(&buffer, 0, freed.at(0)).page(&buffer, 1, kept.at(0)))?;
    drop(freed);
    assert_eq!(usage(), before);

    // This is likely to be given the same block, which the stale page must not write to.
    let successor = gpu.buffer_with(&words(PAGE_WORDS))?;
    gpu.run(|rec| rec.fill_buffer(&buffer, 0, vk::WHOLE_SIZE, 3))?;
    check(&successor.read::<u32>(), word);
    gpu.bind_sparse(SparseBinds::new().page(&buffer, 0, Backing::NONE))?;
    check(&buffer.download::<u32>(0, 2 * PAGE_WORDS)?, |index| if_resident(index >= PAGE_WORDS, 3));
    Ok(())
}
