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

#[test]
fn imported_host_memory_is_shared_both_ways() -> Result<()> {
    let gpu = Gpu::with(&[ext::external_memory_host::NAME], Vec::new())?;
    let pages = HostPages::new()?;
    pages.write(&words(WORDS));
    let mut import = vk::ImportMemoryHostPointerInfoEXT::default()
        .handle_type(Handle::HOST_ALLOCATION_EXT)
        .host_pointer(pages.start());
    let memory = gpu.memory_from(&gpu.host_memory_info(SIZE)?.push_next(&mut import))?;
    let buffer = gpu.buffer_over(&memory, Handle::HOST_ALLOCATION_EXT)?;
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
    let exported = first.exportable(first.host_memory_info(SIZE)?)?;
    let imported = second.import(second.host_memory_info(SIZE)?, first.export(&exported)?)?;
    first.buffer_over(&exported, Handle::OPAQUE_FD)?.upload(0, &words(WORDS))?;
    drop(exported);
    check(&second.buffer_over(&imported, Handle::OPAQUE_FD)?.download::<u32>(0, WORDS)?, word);
    Ok(())
}

#[test]
fn a_placed_mapping_lands_where_it_is_asked_to() -> Result<()> {
    require!(offers(&[ext::map_memory_placed::NAME])?);
    let gpu = Gpu::sharing(true)?;
    let memory = gpu.memory_from(&gpu.host_memory_info(SIZE)?)?;
    let buffer = gpu.buffer_over(&memory, Handle::empty())?;
    buffer.upload(0, &words(WORDS))?;

    let pages = HostPages::new()?;
    // SAFETY: the address range is the test's own.
    assert_eq!(unsafe { gpu.map_at(&memory, 0, pages.start().cast()) }?, pages.start().cast());
    check(&pages.read(), word);
    pages.write(&vec![5; WORDS]);
    gpu.unmap_reserving(&memory)?;
    check(&buffer.download::<u32>(0, WORDS)?, |_| 5);
    Ok(())
}

#[test]
fn the_range_of_an_ordinary_mapping_can_become_the_programs() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        let mut profiles = ["native", "mobile"].into_iter();
        return profiles.try_for_each(|name| rerun_in_child(&[("LACUNA_PROFILE", name)]).map(drop));
    }
    let gpu = Gpu::sharing(true)?;
    let info = gpu.cached_memory_info(SIZE)?;
    for first in [gpu.memory_from(&info)?, gpu.exportable(info)?] {
        let second = gpu.memory_from(&info)?;
        let [kept, changed] = [&first, &second].map(|it| gpu.buffer_over(it, Handle::empty()));
        let (kept, changed) = (kept?, changed?);
        kept.upload(0, &words(WORDS))?;
        // SAFETY: the driver chooses the range, and then leaves it to the test. It holds SIZE bytes.
        unsafe {
            let range = gpu.map_at(&first, 0, ptr::null_mut())?;
            gpu.unmap_reserving(&first)?;
            gpu.map_at(&second, 0, range)?.write_bytes(5, SIZE as usize);
            gpu.flush(&second, 0, vk::WHOLE_SIZE)?;
            let again = gpu.map_at(&first, 4100, ptr::null_mut())?;
            gpu.invalidate(&first, 8192, vk::WHOLE_SIZE)?;
            assert_eq!(again.add(4092).cast::<u32>().read(), word(2048));
            check(&kept.download::<u32>(0, WORDS)?, word);
            drop((kept, first));
            assert_eq!(range.read(), 5);
        }
        check(&changed.download::<u32>(0, WORDS)?, |_| 0x0505_0505);
    }
    Ok(())
}
