//! The interpreter's loads, stores and atomics.

use std::ptr::with_exposed_provenance_mut as pointer;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::SeqCst};

use super::{Lanes, Mask, lanes_in, mask_of};
use crate::ir::Op;
use crate::{AtomicOp, LANES};

#[inline(always)]
unsafe fn read(address: u64, size: u64) -> u64 {
    let address = address as usize;
    // SAFETY: the caller vouches for `size` bytes at the address.
    unsafe {
        match size {
            1 => pointer::<u8>(address).read().into(),
            2 => pointer::<u16>(address).read_unaligned().into(),
            4 => pointer::<u32>(address).read_unaligned().into(),
            _ => pointer::<u64>(address).read_unaligned(),
        }
    }
}

#[inline(always)]
unsafe fn write(address: u64, size: u64, bits: u64) {
    let address = address as usize;
    // SAFETY: the caller vouches for `size` bytes at the address.
    unsafe {
        match size {
            1 => pointer::<u8>(address).write(bits as u8),
            2 => pointer::<u16>(address).write_unaligned(bits as u16),
            4 => pointer::<u32>(address).write_unaligned(bits as u32),
            _ => pointer::<u64>(address).write_unaligned(bits),
        }
    }
}

unsafe fn update(op: AtomicOp, address: u64, size: u64, operand: u64, comparand: u64) -> u64 {
    let signed = |bits: u64| (bits << (64 - 8 * size)).cast_signed();
    let next = |old: u64| match op {
        AtomicOp::Add => old.wrapping_add(operand),
        AtomicOp::And => old & operand,
        AtomicOp::Or => old | operand,
        AtomicOp::Xor => old ^ operand,
        AtomicOp::MinU => old.min(operand),
        AtomicOp::MaxU => old.max(operand),
        AtomicOp::MinS => std::cmp::min_by_key(old, operand, |&bits| signed(bits)),
        AtomicOp::MaxS => std::cmp::max_by_key(old, operand, |&bits| signed(bits)),
        AtomicOp::CompareExchange if old != comparand => old,
        AtomicOp::Exchange | AtomicOp::CompareExchange => operand,
    };
    if size == 4 {
        // SAFETY: the caller vouches for an aligned word at the address.
        let cell = unsafe { AtomicU32::from_ptr(pointer(address as usize)) };
        cell.update(SeqCst, SeqCst, |old| next(old.into()) as u32).into()
    } else {
        // SAFETY: as above.
        unsafe { AtomicU64::from_ptr(pointer(address as usize)) }.update(SeqCst, SeqCst, next)
    }
}

/// Runs a memory instruction whose elements are `size` bytes.
#[inline(always)]
pub(super) unsafe fn access(
    op: &Op,
    size: u64,
    args: &[&Lanes],
    results: &mut [Lanes],
    mask: Mask,
) {
    let (addresses, mask, data): (Lanes, _, _) = if matches!(op, Op::LoadQuads(_) | Op::StoreQuads)
    {
        let data = args.get(5..).unwrap_or_default();
        let record = size * (data.len() + results.len()) as u64;
        let first = mask.trailing_zeros() as usize;
        let addresses =
            std::array::from_fn(|lane| args[lane / 4][first] + record * (lane % 4) as u64);
        (addresses, args.get(4).map_or(Mask::MAX, |predicate| mask & mask_of(predicate)), data)
    } else {
        let address =
            |lane: usize| args[0][lane].wrapping_add_signed((args[1][lane] as i32).into());
        (std::array::from_fn(address), mask & mask_of(args[2]), &args[3..])
    };
    results.fill([0; LANES]);
    if *op == Op::LoadLines {
        for (byte, result) in results.iter_mut().enumerate() {
            for (lane, word) in result.iter_mut().enumerate() {
                let pick = data[0][lane] >> (8 * byte) & 63;
                let line = lane & !3 | pick as usize >> 4;
                if mask >> line & 1 != 0 {
                    // SAFETY: the caller vouches for the lines of the lanes that take part.
                    *word = unsafe { read(addresses[line] + 4 * (pick & 15), 4) };
                }
            }
        }
        return;
    }
    for lane in lanes_in(mask) {
        let element = |index: usize| addresses[lane] + size * index as u64;
        // SAFETY: the caller vouches for the addresses of the lanes that take part.
        unsafe {
            if let &Op::Atomic(op) = op {
                let comparand = data[data.len() - 1][lane];
                results[0][lane] = update(op, element(0), size, data[0][lane], comparand);
                continue;
            }
            for (index, result) in results.iter_mut().enumerate() {
                result[lane] = read(element(index), size);
            }
            for (index, value) in data.iter().enumerate() {
                write(element(index), size, value[lane]);
            }
        }
    }
}
