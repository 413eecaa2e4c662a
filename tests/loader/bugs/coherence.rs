//! Taking cached memory for coherent, or for granted.

use vk::MemoryPropertyFlags as Flags;

use super::*;

const MOBILE: (&str, &str) = ("LACUNA_PROFILE", "mobile");

fn staging(gpu: &Gpu, flags: Flags) -> Result<(Buffer, Memory)> {
    let buffer = gpu.unbound_buffer(&transfer_buffer_info(1024))?;
    gpu.set_name(buffer.raw(), c"staging")?;
    let memory = gpu.memory(buffer.requirements(), Flags::HOST_VISIBLE | flags)?;
    buffer.bind(memory.at(0))?;
    Ok((buffer, memory))
}

#[test]
fn a_missing_flush() -> Result<()> {
    let report = "reads bytes 0..1024 of buffer \"staging\"";
    expose(&[(&[MOBILE], WRONG), (&[MOBILE, CHECK], report)], |version| {
        let gpu = device()?;
        let (buffer, memory) = staging(&gpu, Flags::HOST_CACHED)?;
        memory.write(0, &words(256));
        if version == Corrected {
            gpu.flush(&memory, 0, vk::WHOLE_SIZE)?;
        }
        verify(&buffer.download(0, 256)?, &words(256))
    })
}

#[test]
fn a_missing_invalidate() -> Result<()> {
    // Without it, the host sees what the device writes at once.
    let labs: &[(Settings<'_>, &str)] = if has_userfaultfd() { &[(&[MOBILE], WRONG)] } else { &[] };
    expose(labs, |version| {
        let gpu = device()?;
        let (buffer, memory) = staging(&gpu, Flags::HOST_CACHED)?;
        buffer.upload(0, &words(256))?;
        if version == Corrected {
            gpu.invalidate(&memory, 0, vk::WHOLE_SIZE)?;
        }
        verify(&memory.read(0, 256), &words(256))
    })
}

#[test]
fn assuming_that_a_cached_type_exists() -> Result<()> {
    let uncached = concat!(env!("CARGO_MANIFEST_DIR"), "/loader/bugs/uncached.toml");
    let symptom = "HOST_CACHED memory among types";
    expose(&[(&[MOBILE], symptom), (&[("LACUNA_PROFILE", uncached)], symptom)], |version| {
        let gpu = device()?;
        let (buffer, memory) = match staging(&gpu, Flags::HOST_COHERENT | Flags::HOST_CACHED) {
            Err(_) if version == Corrected => staging(&gpu, Flags::HOST_COHERENT)?,
            preferred => preferred?,
        };
        buffer.upload(0, &words(256))?;
        verify(&memory.read(0, 256), &words(256))
    })
}
