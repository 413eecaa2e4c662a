//! Heaps, types and limits.

use vk::MemoryPropertyFlags as Flags;

use super::*;

const DISCRETE: &str = include_str!("../../../crates/memory/profiles/discrete.toml");
const MIB: u64 = 1 << 20;

#[test]
fn the_mappable_window_of_a_card_fills_up() -> Result<()> {
    under!("discrete");
    let gpu = Gpu::new()?;
    let window = gpu.memory_type(!0, Memory::DEVICE | Memory::HOST)?;
    let most = allocate(&gpu, window, 200 * MIB)?;
    let refused = code(allocate(&gpu, window, 57 * MIB));
    assert_eq!(refused, Some(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY));
    allocate(&gpu, gpu.memory_type(!0, Memory::DEVICE)?, 300 * MIB)?;
    assert_eq!(gpu.instance().memory_budget().heap_usage[..3], [0, 0, 200 * MIB]);
    drop(most);
    allocate(&gpu, window, 256 * MIB)?;
    Ok(())
}

#[test]
fn allocations_stop_at_the_limit() -> Result<()> {
    under!("discrete");
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    assert_eq!(gpu.instance().properties().limits.max_memory_allocation_count, 4096);
    let mut all = (0..4096).map(|_| allocate(&gpu, 0, 64)).collect::<Result<Vec<_>, _>>()?;
    assert_eq!(code(allocate(&gpu, 1, 64)), Some(vk::Result::ERROR_TOO_MANY_OBJECTS));
    // The count is each device's own.
    let other = Gpu::on(gpu.instance())?;
    (0..4096).map(|_| allocate(&other, 0, 64)).collect::<Result<Vec<_>, _>>()?;
    all.pop();
    allocate(&gpu, 1, 64)?;
    Ok(())
}

#[test]
fn a_type_does_only_what_it_reports() -> Result<()> {
    wrong_on_purpose!();
    under!("discrete", "hostile");
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    assert_eq!(code(allocate(&gpu, 0, MIB)?.map()), Some(vk::Result::ERROR_MEMORY_MAP_FAILED));
    let image = gpu.unbound_image(ImageDesc::d2(RGBA8, [64; 2]))?;
    assert!(gpu.memory_type(image.requirements().memory_type_bits, Flags::HOST_VISIBLE).is_err());
    let mappable = allocate(&gpu, gpu.memory_type(!0, Memory::HOST)?, MIB)?;
    assert!(image.bind(mappable.at(0)).is_err());
    Ok(())
}

#[test]
fn an_image_spoils_a_buffer_in_its_granule_and_no_other() -> Result<()> {
    wrong_on_purpose!();
    let spoiling = Saved::new(format!("{DISCRETE}\n[behaviour]\nspoil-shared-granules = true"))?;
    under!(spoiling.path());
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    let memory = allocate(&gpu, 0, MIB)?;
    let buffer = gpu.unbound_buffer(&transfer_buffer_info(1536))?;
    buffer.bind(memory.at(0))?;
    for (offset, intact) in [(2048, 384), (1536, 256)] {
        buffer.upload(0, &words(384))?;
        let image = gpu.unbound_image(ImageDesc::d2(RGBA8, [8; 2]))?;
        image.bind(memory.at(offset))?;
        image.make_general()?;
        let kept = buffer.download::<u32>(0, 384)?.into_iter().zip(words(384)).map(|(a, b)| a == b);
        check(&Vec::from_iter(kept), |index| index < intact);
    }
    Ok(())
}

#[test]
fn new_memory_is_garbage_unless_it_asks_for_zeros() -> Result<()> {
    const ZERO_INITIALIZE: vk::MemoryAllocateFlags = vk::MemoryAllocateFlags::from_raw(8);
    under!("hostile");
    let gpu = Gpu::unvalidated(&[c"VK_EXT_zero_initialize_device_memory"], Vec::new())?;
    for flags in [Memory::DEVICE, Memory::HOST, Flags::HOST_CACHED] {
        for (size, zeroed) in [(4096, false), (40 * MIB, false), (4096, true)] {
            let asked = if zeroed { ZERO_INITIALIZE } else { Default::default() };
            let mut asked = vk::MemoryAllocateFlagsInfo::default().flags(asked);
            let info =
                vk::MemoryAllocateInfo::default().allocation_size(size).push_next(&mut asked);
            let mut memory =
                gpu.memory_from(&info.memory_type_index(gpu.memory_type(!0, flags)?))?;
            let buffer = gpu.unbound_buffer(&transfer_buffer_info(size))?;
            buffer.bind(memory.at(0))?;
            let bytes = buffer.download::<u8>(size - 4096, 4096)?;
            assert!(bytes.iter().all(|&byte| (byte == 0) == zeroed), "{flags:?}, {size}");
            if flags != Memory::DEVICE {
                memory.map()?;
                assert_eq!(memory.read::<u8>(size - 4096, 4096), bytes);
            }
        }
    }
    Ok(())
}

#[test]
fn lazily_allocated_memory_starts_with_no_commitment() -> Result<()> {
    under!("mobile", "hostile");
    let gpu = Gpu::new()?;
    let memory = allocate(&gpu, gpu.memory_type(!0, Flags::LAZILY_ALLOCATED)?, 16 * MIB)?;
    // SAFETY: the memory is live and lazily allocated.
    assert_eq!(unsafe { gpu.raw().get_device_memory_commitment(memory.raw()) }, 0);
    Ok(())
}
