//! How a subgroup waits for the others of its workgroup or its patch.

use lacuna_ir::Register;
use lacuna_jit::Entry;
use lacuna_texel::abi::{Ptr, field};

/// What a routine calls at a barrier. It returns once the other subgroups have reached theirs.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Barrier {
    entry: Entry,
    argument: u64,
}

impl Barrier {
    /// For a subgroup that has no other to wait for.
    pub const NONE: Self = {
        extern "C" fn pass(_: u64, _: u64, _: u64, _: u64, _: *mut Register, _: u32) {}
        Self { entry: pass, argument: 0 }
    };

    /// Calls `entry` with `argument`. Whoever runs a routine with it vouches that this is sound.
    pub fn calling(entry: Entry, argument: u64) -> Self {
        Self { entry, argument }
    }

    /// Waits as a routine would.
    ///
    /// # Safety
    ///
    /// It must be the barrier of the subgroup that is running.
    pub unsafe fn wait(self) {
        // SAFETY: the caller's promise. A barrier takes no registers.
        unsafe { (self.entry)(self.argument, 0, 0, 0, std::ptr::null_mut(), 0) }
    }

    pub(crate) fn emit_wait(barrier: Ptr<'_, Self>) {
        let (entry, argument) =
            (field!(barrier => Barrier.entry), field!(barrier => Barrier.argument));
        barrier.builder().call(entry.get(), [argument.get(); 4], &[], &[]);
    }
}
