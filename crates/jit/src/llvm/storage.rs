//! Where variables lie, and what outlasts a part.
//!
//! The frame starts with the routine's [`Arguments`] and the active lanes, in one cell. Then come the
//! globals, and the arguments or results of the latest call, with a cell for each. The rest is taken
//! piece by piece.

use lacuna_ir::repr::Global;
use lacuna_ir::{LANES, Module};

use super::text::{Operand, Text, Ty};
use crate::frame::{Arguments, Cell, FIRST_GLOBAL_CELL};

const CELL: usize = size_of::<Cell>();

/// Room for one value.
#[derive(Clone)]
pub(super) enum Slot {
    /// On the stack of the current part, from where LLVM moves it to registers.
    Local(Operand),
    /// This many bytes into the frame.
    Frame(usize),
}

impl Slot {
    /// The active lanes, as control passes to another part or function.
    pub const ACTIVE_LANES: Self = Self::Frame(size_of::<Arguments>());

    pub fn global(global: Global) -> Self {
        Self::Frame(CELL * (FIRST_GLOBAL_CELL + global.index()))
    }
}

/// Hands out the frame.
pub(super) struct FrameLayout {
    first_passed: usize,
    size: usize,
}

impl FrameLayout {
    pub fn of(module: &Module) -> Self {
        let first_passed = CELL * (FIRST_GLOBAL_CELL + module.global_types().len());
        let passed =
            module.functions().iter().map(|it| it.arg_types.len().max(it.result_types.len()));
        Self { first_passed, size: first_passed + CELL * passed.max().unwrap_or(0) }
    }

    /// An argument or a result of a call.
    pub fn passed(&self, index: usize) -> Slot {
        Slot::Frame(self.first_passed + CELL * index)
    }

    /// Room for a scalar, or for one in each lane.
    pub fn take(&mut self, ty: Ty) -> Slot {
        let size = match (ty.length, ty.element) {
            (None, _) | (_, "i1") => 8,
            (_, "i64" | "double") => 8 * LANES,
            _ => 4 * LANES,
        };
        self.size = self.size.next_multiple_of(size.min(align_of::<Cell>())) + size;
        Slot::Frame(self.size - size)
    }

    pub fn cells(&self) -> usize {
        self.size.div_ceil(CELL)
    }
}

impl Text {
    fn address(&mut self, slot: &Slot) -> Operand {
        match slot {
            Slot::Local(pointer) => pointer.clone(),
            &Slot::Frame(offset) => self.offset_by(&Ty::POINTER.operand("%frame"), offset as i64),
        }
    }

    pub fn read(&mut self, ty: Ty, slot: &Slot) -> Operand {
        let pointer = self.address(slot);
        self.load(ty, &pointer)
    }

    pub fn write(&mut self, value: &Operand, slot: &Slot) {
        let pointer = self.address(slot);
        self.store(value, &pointer);
    }
}
