//! Memory that is shared with the host's own mappings, or with another device.

use std::ffi::c_void;
use std::ptr;

use ash::{ext, khr};
use rustix::mm::{MapFlags, ProtFlags, mmap_anonymous, munmap};
use vk::ExternalMemoryHandleTypeFlags as Handle;

use crate::support::*;

const WORDS: usize = 4 * PAGE_WORDS;
const SIZE: u64 = WORDS as u64 * 4;

/// Address space of the test's own, with [`SIZE`] bytes in it that are aligned to a sparse page.
struct HostPages(*mut c_void);

impl HostPages {
    const LENGTH: usize = (SIZE + PAGE_SIZE) as usize;

    fn new() -> Result<Self> {
        let access = ProtFlags::READ | ProtFlags::WRITE;
        // SAFETY: the kernel chooses the address, so nothing is replaced.
        Ok(Self(unsafe {
            mmap_anonymous(ptr::null_mut(), Self::LENGTH, access, MapFlags::PRIVATE)
        }?))
    }

    fn start(&self) -> *mut c_void {
        self.0.map_addr(|address| address.next_multiple_of(PAGE_SIZE as usize))
    }

    fn read(&self) -> Vec<u32> {
        // SAFETY: the words are inside the mapping, and the device is idle.
        unsafe { std::slice::from_raw_parts(self.start().cast(), WORDS) }.to_vec()
    }

    fn write(&self, words: &[u32]) {
        // SAFETY: as for `read`.
        unsafe { std::slice::from_raw_parts_mut(self.start().cast(), WORDS) }
            .copy_from_slice(words);
    }
}

impl Drop for HostPages {
    fn drop(&mut self) {
        // SAFETY: this is the whole of the mapping that `new` made.
        unsafe { munmap(self.0, Self::LENGTH) }.expect("the range is valid");
    }
}

fn buffer_in(gpu: &Gpu, memory: &Memory, handle: Handle) -> Result<Buffer> {
    let mut external = vk::ExternalMemoryBufferCreateInfo::default().handle_types(handle);
    let buffer = gpu.unbound_buffer(&transfer_buffer_info(SIZE).push_next(&mut external))?;
    buffer.bind(memory.at(0))?;
    Ok(buffer)
}

#[test]
fn imported_host_memory_is_shared_both_ways() -> Result<()> {
    let gpu = Gpu::with(&[ext::external_memory_host::NAME], Vec::new())?;
    let pages = HostPages::new()?;
    pages.write(&words(WORDS));
    let mut import = vk::ImportMemoryHostPointerInfoEXT::default()
        .handle_type(Handle::HOST_ALLOCATION_EXT)
        .host_pointer(pages.start());
    let memory = gpu.memory_from(&gpu.host_memory_info(SIZE)?.push_next(&mut import))?;
    let buffer = buffer_in(&gpu, &memory, Handle::HOST_ALLOCATION_EXT)?;
    check(&buffer.download::<u32>(0, WORDS)?, word);
    gpu.run(|rec| rec.fill_buffer(&buffer, 0, SIZE, 9))?;
    // The pages stay the host's when the memory is freed.
    drop((buffer, memory));
    check(&pages.read(), |_| 9);
    Ok(())
}

#[test]
fn a_file_descriptor_carries_memory_to_another_device() -> Result<()> {
    let open = || Gpu::with(&[khr::external_memory_fd::NAME], Vec::new());
    let (first, second) = (open()?, open()?);
    let mut export = vk::ExportMemoryAllocateInfo::default().handle_types(Handle::OPAQUE_FD);
    let exported = first.memory_from(&first.host_memory_info(SIZE)?.push_next(&mut export))?;
    let functions = khr::external_memory_fd::Device::new(first.instance().raw(), first.raw());
    let query =
        vk::MemoryGetFdInfoKHR::default().memory(exported.raw()).handle_type(Handle::OPAQUE_FD);
    // SAFETY: the extension is enabled, and the memory was made for export.
    let fd = unsafe { functions.get_memory_fd(&query) }?;
    let mut import = vk::ImportMemoryFdInfoKHR::default().handle_type(Handle::OPAQUE_FD).fd(fd);
    let imported = second.memory_from(&second.host_memory_info(SIZE)?.push_next(&mut import))?;

    buffer_in(&first, &exported, Handle::OPAQUE_FD)?.upload(0, &words(WORDS))?;
    drop(exported);
    check(&buffer_in(&second, &imported, Handle::OPAQUE_FD)?.download::<u32>(0, WORDS)?, word);
    Ok(())
}

#[test]
fn a_placed_mapping_lands_where_it_is_asked_to() -> Result<()> {
    let extensions = [khr::map_memory2::NAME, ext::map_memory_placed::NAME];
    require!(offers(&extensions)?);
    let mut features = vk::PhysicalDeviceMapMemoryPlacedFeaturesEXT::default()
        .memory_map_placed(true)
        .memory_unmap_reserve(true);
    let gpu = Gpu::unvalidated(&extensions, vec![&mut features])?;
    let functions = khr::map_memory2::Device::new(gpu.instance().raw(), gpu.raw());
    let memory = gpu.memory_from(&gpu.host_memory_info(SIZE)?)?;
    let buffer = buffer_in(&gpu, &memory, Handle::empty())?;
    buffer.upload(0, &words(WORDS))?;

    let pages = HostPages::new()?;
    let mut place = vk::MemoryMapPlacedInfoEXT::default().placed_address(pages.start());
    let map = vk::MemoryMapInfoKHR::default()
        .flags(vk::MemoryMapFlags::PLACED_EXT)
        .memory(memory.raw())
        .size(vk::WHOLE_SIZE)
        .push_next(&mut place);
    let mut mapped = ptr::null_mut();
    // SAFETY: the address range is the test's own, and the memory is not mapped.
    unsafe { (functions.fp().map_memory2_khr)(functions.device(), &map, &mut mapped) }.result()?;
    assert_eq!(mapped, pages.start());
    check(&pages.read(), word);
    pages.write(&vec![5; WORDS]);

    let unmap = vk::MemoryUnmapInfoKHR::default()
        .flags(vk::MemoryUnmapFlagsKHR::RESERVE_EXT)
        .memory(memory.raw());
    // SAFETY: the memory is mapped, and the range is not touched again.
    unsafe { (functions.fp().unmap_memory2_khr)(functions.device(), &unmap) }.result()?;
    check(&buffer.download::<u32>(0, WORDS)?, |_| 5);
    Ok(())
}
