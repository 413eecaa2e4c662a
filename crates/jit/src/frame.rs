//! Where a running program keeps its values.

use std::cell::RefCell;

use lacuna_ir::{LANES, Lanes, Register, Type};

/// The signature of machine code, and of the host functions that routines call: four parameters,
/// the registers, and the mask of the caller's active lanes. It must not unwind.
pub type Entry = unsafe extern "C" fn(u64, u64, u64, u64, *mut Register, u32);

/// Where the globals start in the frame of machine code that is in parts.
pub(crate) const FIRST_GLOBAL_CELL: usize = 1;

/// One bit for each lane.
pub(crate) type Mask = u16;

/// The arguments of an [`Entry`].
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Arguments {
    pub params: [u64; 4],
    pub registers: *mut Register,
    /// Only its low half is used. It is wide so that no byte is padding.
    pub mask: u64,
}

/// One value. Types of up to 32 bits leave `high` alone, which halves the work on them.
#[derive(Clone, Copy, Default)]
#[repr(C, align(64))]
pub(crate) struct Cell {
    pub low: [u32; LANES],
    high: [u32; LANES],
}

impl Cell {
    #[inline(always)]
    pub fn get(&self, ty: Type) -> Lanes {
        let mut lanes = [0; LANES];
        for (lane, bits) in lanes.iter_mut().enumerate() {
            let high = if ty.bits() > 32 { self.high[lane] } else { 0 };
            *bits = u64::from(self.low[lane]) | u64::from(high) << 32;
        }
        lanes
    }

    #[inline(always)]
    pub fn set(&mut self, ty: Type, lanes: &Lanes) {
        self.low.iter_mut().zip(lanes).for_each(|(low, bits)| *low = *bits as u32);
        if ty.bits() > 32 {
            self.high.iter_mut().zip(lanes).for_each(|(high, bits)| *high = (bits >> 32) as u32);
        }
    }

    /// One lane of a 64-bit value. Of a narrower one, only its own bits mean anything.
    #[inline(always)]
    pub fn lane(&self, lane: usize) -> u64 {
        u64::from(self.low[lane]) | u64::from(self.high[lane]) << 32
    }

    #[inline(always)]
    pub fn set_lane(&mut self, lane: usize, bits: u64) {
        (self.low[lane], self.high[lane]) = (bits as u32, (bits >> 32) as u32);
    }

    #[inline(always)]
    pub fn fill(&mut self, ty: Type, bits: u64) {
        self.low = [bits as u32; LANES];
        if ty.bits() > 32 {
            self.high = [(bits >> 32) as u32; LANES];
        }
    }

    /// Takes the lanes of `other` that are in `mask`.
    #[inline(always)]
    pub fn merge(&mut self, other: &Self, mask: Mask) {
        for lane in 0..LANES {
            let is_taken = u32::from(mask) & 1 << lane != 0;
            self.low[lane] = if is_taken { other.low[lane] } else { self.low[lane] };
            self.high[lane] = if is_taken { other.high[lane] } else { self.high[lane] };
        }
    }

    /// The lanes in which a `Bool` holds.
    #[inline(always)]
    pub fn mask(&self) -> Mask {
        self.low.iter().enumerate().fold(0, |mask, (lane, &bit)| mask | bit << lane) as Mask
    }
}

/// A thread keeps frames for its next runs up to this many cells in all, which are 16 MiB.
const MAX_KEPT_CELLS: usize = 1 << 17;

thread_local! {
    /// Routines call routines, and subgroups take turns, so a thread can have many frames in use.
    static IDLE_FRAMES: RefCell<Vec<Vec<Cell>>> = const { RefCell::new(Vec::new()) };
}

/// Cells that hold what an earlier run left in them, since clearing would cost as much as running.
pub(crate) struct Frame(pub Vec<Cell>);

impl Frame {
    pub fn with_at_least(count: usize) -> Self {
        let idle = IDLE_FRAMES.try_with(|idle| idle.borrow_mut().pop());
        let mut cells = idle.ok().flatten().unwrap_or_default();
        if cells.len() < count {
            cells = vec![Cell::default(); count];
        }
        Self(cells)
    }
}

impl Drop for Frame {
    fn drop(&mut self) {
        _ = IDLE_FRAMES.try_with(|idle| {
            let mut idle = idle.borrow_mut();
            if idle.iter().fold(self.0.len(), |total, frame| total + frame.len()) <= MAX_KEPT_CELLS
            {
                idle.push(std::mem::take(&mut self.0));
            }
        });
    }
}
