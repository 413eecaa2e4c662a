//! Device memory.

use std::ffi::c_void;
use std::os::fd::{BorrowedFd, FromRawFd, IntoRawFd, OwnedFd};
use std::ptr::NonNull;

use ash::vk;
use lacuna_device::{DeviceMask, DeviceMemory, MemoryInfo, MemoryOrigin, Requirements, newer};
use lacuna_memory::{Bytes, Contents, LentMemory, Placing, Reexport, TypeIndex, Unplace};

use crate::abi::{Handle, New, Opaque, Out, Valid};
use crate::failure::{Failure, Result};

const INVALID_HANDLE: Failure = Failure::plain(vk::Result::ERROR_INVALID_EXTERNAL_HANDLE);

pub fn allocate_memory(
    device: &Handle<vk::Device>,
    info: &Valid<vk::MemoryAllocateInfo>,
    new: New<vk::DeviceMemory>,
) -> Result {
    let file = info.next::<vk::ImportMemoryFdInfoKHR>().filter(|i| !i.handle_type.is_empty());
    let host =
        info.next::<vk::ImportMemoryHostPointerInfoEXT>().filter(|i| !i.handle_type.is_empty());
    let export = info.next::<vk::ExportMemoryAllocateInfo>().filter(|e| !e.handle_types.is_empty());
    let again = if export.is_some() { Reexport::Allowed } else { Reexport::Never };
    let origin = match (file, host, export) {
        (Some(file), ..) if file.fd < 0 => return Err(INVALID_HANDLE),
        // SAFETY: valid usage makes it an open descriptor.
        (Some(file), ..) => MemoryOrigin::File(unsafe { BorrowedFd::borrow_raw(file.fd) }, again),
        (_, Some(host), _) => {
            // SAFETY: valid usage makes it live memory of the size that is asked for, until it is freed.
            MemoryOrigin::Host(unsafe { LentMemory::new(host.p_host_pointer.cast()) })
        }
        (.., Some(_)) => MemoryOrigin::Exportable,
        _ => MemoryOrigin::Internal,
    };
    let (flags, mask) = (info.next::<vk::MemoryAllocateFlagsInfo>())
        .map(|info| (info.flags, DeviceMask(info.device_mask)))
        .unwrap_or((vk::MemoryAllocateFlags::empty(), DeviceMask::ALL));
    let has_mask = flags.contains(vk::MemoryAllocateFlags::DEVICE_MASK);
    let mask = if has_mask { mask } else { DeviceMask::ALL };
    let zeroed = flags.contains(newer::MEMORY_ALLOCATE_ZERO_INITIALIZE_BIT_EXT);
    let info = MemoryInfo {
        memory_type: TypeIndex(info.memory_type_index),
        size: Bytes(info.allocation_size),
        origin,
        contents: if zeroed { Contents::Zeroed } else { Contents::Undefined },
    };
    new.build(|id| Ok(DeviceMemory::on_devices(device, Some(id), &info, mask)?))?;
    if let Some(file) = file {
        // SAFETY: a successful import passes the descriptor to the driver.
        drop(unsafe { OwnedFd::from_raw_fd(file.fd) });
    }
    Ok(())
}

pub fn map_memory(
    device: &Handle<vk::Device>,
    memory: &Handle<vk::DeviceMemory>,
    offset: vk::DeviceSize,
    size: vk::DeviceSize,
    _: vk::MemoryMapFlags,
    out: &mut Out<*mut c_void>,
) -> Result {
    out.write(memory.map(device, Bytes(offset), Bytes(size), None)?.cast());
    Ok(())
}

pub fn map_memory2(
    device: &Handle<vk::Device>,
    info: &Valid<vk::MemoryMapInfoKHR>,
    out: &mut Out<*mut c_void>,
) -> Result {
    let placed = (info.next::<vk::MemoryMapPlacedInfoEXT>())
        .filter(|_| info.flags.contains(vk::MemoryMapFlags::PLACED_EXT))
        .and_then(|placed| NonNull::new(placed.p_placed_address));
    let Some(address) = placed else {
        return map_memory(device, info.memory(), info.offset, info.size, info.flags, out);
    };
    // SAFETY: by asking for a placed mapping the application gives up what was there.
    let placing = unsafe { Placing::at(address.cast()) };
    out.write(
        info.memory().map(device, Bytes(info.offset), Bytes(info.size), Some(placing))?.cast(),
    );
    Ok(())
}

pub fn unmap_memory(_: &Handle<vk::Device>, memory: &Handle<vk::DeviceMemory>) {
    memory.unmap(Unplace::Release).expect("releasing addresses cannot fail");
}

pub fn unmap_memory2(_: &Handle<vk::Device>, info: &Valid<vk::MemoryUnmapInfoKHR>) -> Result {
    let reserve = info.flags.contains(vk::MemoryUnmapFlagsKHR::RESERVE_EXT);
    Ok(info.memory().unmap(if reserve { Unplace::KeepReserved } else { Unplace::Release })?)
}

pub fn flush_mapped_memory_ranges(_: &Handle<vk::Device>, ranges: &[Valid<vk::MappedMemoryRange>]) {
    for range in ranges {
        range.memory().flush(Bytes(range.offset), Bytes(range.size));
    }
}

pub fn invalidate_mapped_memory_ranges(
    _: &Handle<vk::Device>,
    ranges: &[Valid<vk::MappedMemoryRange>],
) {
    for range in ranges {
        range.memory().invalidate(Bytes(range.offset), Bytes(range.size));
    }
}

pub fn get_device_memory_commitment(
    _: &Handle<vk::Device>,
    memory: &Handle<vk::DeviceMemory>,
    out: &mut Out<vk::DeviceSize>,
) {
    out.write(memory.commitment().0);
}

/// A priority is a hint for eviction, and the driver evicts nothing.
pub fn set_device_memory_priority_ext(
    _: &Handle<vk::Device>,
    _: &Handle<vk::DeviceMemory>,
    _priority: f32,
) {
}

/// Zero, as for every device without `bufferDeviceAddressCaptureReplay`.
pub fn get_device_memory_opaque_capture_address(
    _: &Handle<vk::Device>,
    _: &Valid<vk::DeviceMemoryOpaqueCaptureAddressInfo>,
) -> u64 {
    0
}

pub fn get_memory_fd_khr(
    _: &Handle<vk::Device>,
    info: &Valid<vk::MemoryGetFdInfoKHR>,
    out: &mut Out<i32>,
) -> Result {
    out.write(info.memory().export()?.into_raw_fd());
    Ok(())
}

/// Only descriptors that are not opaque may be asked about, and the driver imports none of those.
pub fn get_memory_fd_properties_khr(
    _: &Handle<vk::Device>,
    _: vk::ExternalMemoryHandleTypeFlags,
    _fd: i32,
    _: &mut Valid<vk::MemoryFdPropertiesKHR>,
) -> Result {
    Err(INVALID_HANDLE)
}

pub fn get_memory_host_pointer_properties_ext(
    device: &Handle<vk::Device>,
    handle_type: vk::ExternalMemoryHandleTypeFlags,
    _pointer: Opaque,
    out: &mut Valid<vk::MemoryHostPointerPropertiesEXT>,
) -> Result {
    let bits = device.physical().host_import_type_bits(handle_type).ok_or(INVALID_HANDLE)?;
    out.fill(|out| out.memory_type_bits = bits);
    Ok(())
}

pub(super) fn requirements(requirements: Requirements) -> vk::MemoryRequirements {
    vk::MemoryRequirements {
        size: requirements.size.0,
        alignment: requirements.alignment.0,
        memory_type_bits: requirements.type_bits,
    }
}

pub(super) fn fill_requirements(out: &mut Valid<vk::MemoryRequirements2>, value: Requirements) {
    out.fill(|out| out.memory_requirements = requirements(value));
    // No resource gains anything from an allocation of its own.
    out.fill_next(|out: &mut vk::MemoryDedicatedRequirements| *out = Default::default());
}

/// Tries every bind, and gives each its own status where the application asks for one.
pub(super) fn bind_each<Info: vk::TaggedStructure>(
    infos: &[Valid<Info>],
    bind: impl Fn(&Valid<Info>) -> Result,
) -> Result {
    let mut first_failure = Ok(());
    for info in infos {
        let outcome = bind(info);
        if let Some(status) = info.next::<vk::BindMemoryStatusKHR>() {
            let code =
                outcome.as_ref().map_or_else(|failure| failure.code, |()| vk::Result::SUCCESS);
            // SAFETY: valid usage makes `pResult` writable.
            unsafe { status.p_result.write(code) };
        }
        first_failure = first_failure.and(outcome);
    }
    first_failure
}
