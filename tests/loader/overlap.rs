//! Work overlaps, and still gives the result of its commands in order, on any number of threads.

use crate::support::*;

/// Runs the calling test once for each number of threads, and says whether that is done.
fn has_run_on_each_thread_count() -> Result<bool> {
    if in_child() {
        return Ok(false);
    }
    for threads in ["1", "3", "64"] {
        rerun_in_child(&[("LACUNA_THREADS", threads)])?;
    }
    Ok(true)
}

#[test]
fn dispatches_and_copies_keep_their_order_without_barriers() -> Result<()> {
    const COUNT: usize = 4096;
    const BUFFERS: usize = 5;
    lacuna_only!();
    if has_run_on_each_thread_count()? {
        return Ok(());
    }
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    let mut model = Vec::from_iter(words(BUFFERS * COUNT).chunks(COUNT).map(<[u32]>::to_vec));
    let buffers = model.iter().map(|it| Ok(gpu.buffer_with(it)?)).collect::<Result<Vec<_>>>()?;
    let moves = (0..200).map(|step| (word(step) as usize >> 8, word(step) as usize >> 16));
    let moves = moves.map(|(from, to)| (from % BUFFERS, to % BUFFERS)).filter(|(a, b)| a != b);
    let bind = |(from, to): (usize, usize)| {
        let set = gpu.bindings(&[Binding::Storage(&buffers[from]), Binding::Storage(&buffers[to])]);
        Ok((from, to, set?))
    };
    let moves = moves.map(bind).collect::<Result<Vec<_>>>()?;
    let spirv = glsl::compute(
        "layout(local_size_x = 64) in;
        layout(binding = 0) readonly buffer From { uint from[]; };
        layout(binding = 1) buffer To { uint to[]; };
        void main() { uint i = gl_GlobalInvocationID.x; to[i] = to[i] * 3u + from[4095u - i]; }",
    );
    let pipeline = gpu.compute_pipeline(&spirv, &[], &moves[0].2)?;
    gpu.run(|rec| {
        for (step, &(from, to, ref bindings)) in moves.iter().enumerate() {
            let source = model[from].clone();
            if step % 7 == 0 {
                rec.copy_buffer(&buffers[from], 0, &buffers[to], 64, 4096);
                model[to][16..][..1024].copy_from_slice(&source[..1024]);
            } else {
                rec.bind(&pipeline, bindings);
                rec.dispatch([COUNT as u32 / 64, 1, 1]);
                let pairs = model[to].iter_mut().zip(source.iter().rev());
                pairs.for_each(|(to, from)| *to = to.wrapping_mul(3).wrapping_add(*from));
            }
        }
    })?;
    buffers.iter().zip(&model).for_each(|(buffer, words)| check(&buffer.read(), |at| words[at]));
    Ok(())
}

/// Each pass samples what the last drew, and has more triangles than one batch takes.
#[test]
fn passes_that_feed_each_other_give_one_picture() -> Result<()> {
    const SIDE: u32 = 192;
    const PASSES: u32 = 4;
    lacuna_only!();
    if has_run_on_each_thread_count()? {
        return Ok(());
    }
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    let start = words((SIDE * SIDE) as usize);
    let canvas = || Canvas::texture(&gpu, ImageDesc::d2(R32UI, [SIDE; 2]).attachment(), &start);
    let (canvases, sampler) = ([canvas()?, canvas()?], gpu.sampler(vk::Filter::NEAREST)?);
    let reading = |canvas: &Canvas| gpu.bindings(&[Binding::Sampled(&canvas.view, *sampler)]);
    let sets = [reading(&canvases[0])?, reading(&canvases[1])?];
    // Triangle n covers pixel n, counting round the picture twice, and the later must win.
    let vertex = glsl::vertex(
        "layout(location = 0) flat out uint number;
        void main() {
            number = gl_VertexIndex / 3;
            vec2 corner = vec2(gl_VertexIndex % 3 == 1, gl_VertexIndex % 3 == 2) * 1.25;
            gl_Position = vec4((vec2(number % 192, number / 192 % 192) + corner) / 96.0 - 1.0, 0, 1);
        }",
    );
    let fragment = glsl::fragment(
        "layout(binding = 0) uniform usampler2D last;
        layout(location = 0) flat in uint number;
        layout(location = 0) out uint result;
        void main() { result = texelFetch(last, 191 - ivec2(gl_FragCoord.xy), 0).r * 5u + number; }",
    );
    let desc = GraphicsDesc { colors: &[R32UI], ..GraphicsDesc::new(&vertex, &fragment) };
    let pipeline = gpu.graphics_pipeline(&desc, &sets[0])?;
    let info = vk::QueryPoolCreateInfo::default().query_type(vk::QueryType::OCCLUSION);
    let (pool, counts) = (gpu.create_query_pool(&info.query_count(PASSES))?, gpu.zeroed(4)?);
    gpu.run(|rec| {
        for pass in 0..PASSES {
            let colors = &[Attachment::load(&canvases[(pass as usize + 1) % 2].view)];
            rec.query(*pool, pass, || {
                rec.render(Pass { colors, depth_stencil: None }, || {
                    rec.bind(&pipeline, &sets[pass as usize % 2]);
                    rec.draw(0..6 * SIDE * SIDE);
                });
            });
            rec.copy_query(*pool, pass, &counts, u64::from(4 * pass));
            rec.barrier();
        }
    })?;
    let expected = (0..PASSES).fold(start.clone(), |last, _| {
        let pairs = last.iter().rev().zip(SIDE * SIDE..);
        pairs.map(|(texel, number)| texel.wrapping_mul(5).wrapping_add(number)).collect()
    });
    check(&canvases[0].read::<u32>()?, |at| expected[at]);
    check(&counts.read::<u32>(), |_| 2 * SIDE * SIDE);
    Ok(())
}
