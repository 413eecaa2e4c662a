//! How a subgroup waits for the others of its workgroup or its patch.

use lacuna_ir::Register;
use lacuna_jit::Entry;
use lacuna_texel::abi::{HostPtr, Ptr, field};

/// What a routine calls at a barrier. It returns once the other subgroups have reached theirs.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Barrier {
    entry: Entry,
    /// The address of the closure that `entry` calls.
    closure: u64,
}

impl Barrier {
    /// For a subgroup that has no other to wait for.
    pub const NONE: Self = {
        extern "C" fn pass(_: u64, _: u64, _: u64, _: u64, _: *mut Register, _: u32) {}
        Self { entry: pass, closure: 0 }
    };

    /// Calls `wait`, which must be alive when the routine runs, and must not unwind.
    pub fn calling<Wait: Fn()>(wait: &Wait) -> Self {
        unsafe extern "C" fn enter<Wait: Fn()>(
            wait: u64,
            _: u64,
            _: u64,
            _: u64,
            _: *mut Register,
            _: u32,
        ) {
            // SAFETY: `emit_wait` passes the closure of the same barrier, and whoever runs a routine
            // vouches for what its batch points at.
            (unsafe { &*std::ptr::with_exposed_provenance::<Wait>(wait as usize) })();
        }
        Self { entry: enter::<Wait>, closure: HostPtr::of(wait).address() }
    }

    pub(crate) fn emit_wait(barrier: Ptr<'_, Self>) {
        let (entry, closure) =
            (field!(barrier => Barrier.entry), field!(barrier => Barrier.closure));
        barrier.builder().call(entry.get(), [closure.get(); 4], &[], &[]);
    }
}
