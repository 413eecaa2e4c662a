//! Accesses outside a buffer.

use super::paths;
use super::*;

fn small_buffer(gpu: &Watched) -> Result<Buffer> {
    let buffer = gpu.victim(96, Default::default())?.with_memory(Memory::HOST)?;
    buffer.write(0, &[0_u32; 24]);
    Ok(buffer)
}

/// The last element of a range of 96 bytes, then what the one after it is reported as.
type Case = (fn(&Gpu, &Buffer, u32) -> Result<()>, u32, &'static str);

const CASES: [Case; 5] = [
    (
        |gpu, it, at| paths::storage(gpu, it, &format!("result = words[{at}]")),
        23,
        "reads bytes 96..100",
    ),
    (
        |gpu, it, at| paths::storage(gpu, it, &format!("words[{at}] = 1")),
        23,
        "writes bytes 96..100",
    ),
    (
        |gpu, it, at| {
            let declaration = "layout(binding = 0) uniform utextureBuffer t";
            let statement = format!("result = texelFetch(t, {at}).x");
            paths::compute(gpu, declaration, &statement, Binding::UniformTexels(*it.view(R32UI)?))
        },
        23,
        "reads bytes 96..100 through a descriptor",
    ),
    (|gpu, it, at| paths::draw_vertices(gpu, it, 3 * at), 2, "bytes 96..112 as a vertex attribute"),
    (
        |gpu, it, at| {
            paths::draw(gpu, |rec| {
                rec.indices(it, 0, vk::IndexType::UINT32);
                rec.draw_indexed(at - 2..at + 1, 0);
            })
        },
        23,
        "bytes 88..100 as indices",
    ),
];

#[test]
fn the_first_element_past_the_range_is_reported() -> Result<()> {
    checked("native", || {
        for (run, last, words) in CASES {
            let gpu = Watched::new()?;
            let buffer = small_buffer(&gpu)?;
            run(&gpu, &buffer, last)?;
            gpu.reports.expect_no_more();
            run(&gpu, &buffer, last + 1)?;
            gpu.reports.expect("out-of-range", &[words, "only 96 bytes", "buffer \"victim\""]);
        }
        Ok(())
    })
}

#[test]
fn robustness_makes_it_legal() -> Result<()> {
    checked("native", || {
        let gpu = Watched::from(Device::robust)?;
        let buffer = small_buffer(&gpu)?;
        CASES.iter().try_for_each(|(run, last, _)| run(&gpu, &buffer, last + 1))
    })
}

#[test]
fn a_descriptor_ends_before_its_buffer_and_a_buffer_before_its_memory() -> Result<()> {
    checked("native", || {
        let gpu = Watched::new()?;
        let buffer = small_buffer(&gpu)?;
        let declaration = "layout(binding = 0) buffer Words { uint words[]; }";
        paths::compute(
            &gpu,
            declaration,
            "result = words[4]",
            Binding::StorageRange(&buffer, 64, 16),
        )?;
        gpu.reports
            .expect("out-of-range", &["reads bytes 16..20", "bytes 64..80 of buffer \"victim\""]);

        paths::through_address(&gpu, buffer.address(), "result = data.words[23]")?;
        gpu.reports.expect_no_more();
        paths::through_address(&gpu, buffer.address(), "result = data.words[24]")?;
        gpu.reports
            .expect("out-of-range", &["bytes 96..100 of memory", "through a device address"]);
        Ok(())
    })
}
