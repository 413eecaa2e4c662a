//! Host allocation callbacks.

use std::alloc::{self, Layout};
use std::collections::HashMap;
use std::ffi::c_void;
use std::ptr;
use std::sync::Mutex;

use crate::support::*;

/// A host allocator that knows its live blocks, and can be told to run out.
#[derive(Default)]
struct Ledger {
    live: HashMap<usize, Layout>,
    allocations: usize,
    limit: Option<usize>,
}

fn callbacks(ledger: &Mutex<Ledger>) -> vk::AllocationCallbacks<'_> {
    vk::AllocationCallbacks::default()
        .user_data(ptr::from_ref(ledger).cast_mut().cast())
        .pfn_allocation(Some(allocate))
        .pfn_reallocation(Some(reallocate))
        .pfn_free(Some(free))
}

unsafe extern "system" fn allocate(
    ledger: *mut c_void,
    size: usize,
    alignment: usize,
    scope: vk::SystemAllocationScope,
) -> *mut c_void {
    // SAFETY: the same contract, with no block to start from.
    unsafe { reallocate(ledger, ptr::null_mut(), size, alignment, scope) }
}

unsafe extern "system" fn free(ledger: *mut c_void, block: *mut c_void) {
    // SAFETY: the same contract; a size of zero frees.
    unsafe { reallocate(ledger, block, 0, 1, vk::SystemAllocationScope::OBJECT) };
}

unsafe extern "system" fn reallocate(
    ledger: *mut c_void,
    old: *mut c_void,
    size: usize,
    alignment: usize,
    _scope: vk::SystemAllocationScope,
) -> *mut c_void {
    // SAFETY: `callbacks` made the pointer from a ledger that outlives every object made with it.
    let mut ledger = unsafe { &*ledger.cast::<Mutex<Ledger>>() }.lock().unwrap();
    let mut new = ptr::null_mut();
    if size > 0 {
        if ledger.limit.is_some_and(|limit| ledger.allocations >= limit) {
            return ptr::null_mut();
        }
        let layout = Layout::from_size_align(size, alignment).expect("a valid alignment");
        // SAFETY: the size is not zero.
        new = unsafe { alloc::alloc(layout) };
        ledger.allocations += 1;
        ledger.live.insert(new.addr(), layout);
    }
    if !old.is_null() {
        let layout = ledger.live.remove(&old.addr()).expect("freed a block that is not live");
        if !new.is_null() {
            // SAFETY: both blocks are live, distinct and at least this large.
            unsafe { new.copy_from_nonoverlapping(old.cast(), size.min(layout.size())) };
        }
        // SAFETY: the ledger says that the block was allocated with this layout.
        unsafe { alloc::dealloc(old.cast(), layout) };
    }
    new.cast()
}

/// Runs `cycle`, which creates and destroys an object, failing each allocation in turn.
fn sweep(name: &str, cycle: impl Fn(&vk::AllocationCallbacks<'_>) -> Result<(), vk::Result>) {
    for limit in 0.. {
        let ledger = Mutex::new(Ledger { limit: Some(limit), ..Ledger::default() });
        let result = cycle(&callbacks(&ledger));
        let ledger = ledger.into_inner().unwrap();
        assert!(ledger.live.is_empty(), "{name} leaked with {limit} allocations allowed");
        match result {
            Ok(()) => return assert!(ledger.allocations > 0, "{name} ignored the callbacks"),
            Err(error) => assert_eq!(error, vk::Result::ERROR_OUT_OF_HOST_MEMORY, "from {name}"),
        }
    }
}

#[test]
fn objects_use_their_callbacks_and_survive_their_failure() -> Result<()> {
    let gpu = Gpu::new()?;
    let device = gpu.raw();
    macro_rules! sweep {
        ($create:ident, $destroy:ident, $info:expr) => {
            let info = $info;
            sweep(stringify!($create), |callbacks| {
                // SAFETY: the info is valid, and the object is destroyed as it was created.
                unsafe {
                    device
                        .$create(&info, Some(callbacks))
                        .map(|it| device.$destroy(it, Some(callbacks)))
                }
            });
        };
    }
    sweep!(allocate_memory, free_memory, gpu.host_memory_info(4096)?);
    sweep!(create_buffer, destroy_buffer, gpu.buffer_info(4096));
    sweep!(create_image, destroy_image, *ImageDesc::d2(RGBA8, [256; 2]).sparse().info());
    sweep!(create_sampler, destroy_sampler, vk::SamplerCreateInfo::default());
    sweep!(create_fence, destroy_fence, vk::FenceCreateInfo::default());
    sweep!(create_semaphore, destroy_semaphore, vk::SemaphoreCreateInfo::default());
    sweep!(create_event, destroy_event, vk::EventCreateInfo::default());
    sweep!(create_command_pool, destroy_command_pool, vk::CommandPoolCreateInfo::default());
    Ok(())
}

#[test]
fn an_object_without_callbacks_uses_its_devices() -> Result<()> {
    let instance = bare_instance()?;
    let ledger = Mutex::default();
    let callbacks = callbacks(&ledger);
    let live = || ledger.lock().unwrap().live.len();
    let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
    let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues);
    // SAFETY: the instance is live, and the ledger outlives the device.
    let device =
        unsafe { instance.raw().create_device(instance.physical(), &info, Some(&callbacks)) }?;
    let before = live();
    // SAFETY: the device is live.
    let buffer = unsafe { device.create_buffer(&transfer_buffer_info(64), None) }?;
    assert!(live() > before);
    // SAFETY: the buffer is the device's only child, and each is destroyed as it was created.
    unsafe {
        device.destroy_buffer(buffer, None);
        device.destroy_device(Some(&callbacks));
    }
    assert_eq!(live(), 0);
    Ok(())
}
