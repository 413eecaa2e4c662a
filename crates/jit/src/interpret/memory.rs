//! The interpreter's loads, stores and atomics.

use std::ptr::with_exposed_provenance_mut as pointer;
use std::sync::atomic::{AtomicU16, AtomicU32, AtomicU64, Ordering::SeqCst};

use lacuna_ir::repr::{Inst, Op};
use lacuna_ir::{AtomicOp, LANES, Type};

use crate::frame::{Cell, Mask};

fn lanes_in(mask: Mask) -> impl Iterator<Item = usize> {
    (0..LANES).filter(move |lane| mask >> lane & 1 != 0)
}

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

unsafe fn update(op: AtomicOp, address: u64, ty: Type, operand: u64, comparand: u64) -> u64 {
    let (next, address) = (|old: u64| op.apply(ty, old, operand, comparand), address as usize);
    // SAFETY: the caller vouches for an aligned integer at the address.
    unsafe {
        match ty {
            Type::I16 => AtomicU16::from_ptr(pointer(address))
                .update(SeqCst, SeqCst, |old| next(old.into()) as u16)
                .into(),
            Type::I32 => AtomicU32::from_ptr(pointer(address))
                .update(SeqCst, SeqCst, |old| next(old.into()) as u32)
                .into(),
            _ => AtomicU64::from_ptr(pointer(address)).update(SeqCst, SeqCst, next),
        }
    }
}

/// The lanes whose `size` bytes lie below their limit.
#[inline(always)]
fn within(offsets: &Cell, limits: &Cell, size: u64) -> Mask {
    let fits = |lane: usize| offsets.low[lane] < limits.low[lane].saturating_sub(size as u32 - 1);
    (0..LANES).fold(0, |mask, lane| mask | u32::from(fits(lane)) << lane) as Mask
}

/// Runs a memory instruction whose elements have type `ty`.
#[inline(always)]
pub(super) unsafe fn access<'c>(
    inst: &Inst,
    ty: Type,
    arg: impl Fn(usize) -> &'c Cell,
    results: &mut [Cell],
    active: Mask,
) {
    let (size, mut addresses) = (u64::from(ty.bytes()), [0; LANES]);
    let by_quads = matches!(inst.op, Op::LoadQuads(_) | Op::StoreQuads);
    let data = if by_quads { 5 } else { 3 }..inst.args.len();
    let mask = if by_quads {
        let record = size * (data.len() + results.len()) as u64;
        for (quad, addresses) in addresses.chunks_mut(4).enumerate() {
            let first = arg(quad).lane(active.trailing_zeros() as usize);
            addresses
                .iter_mut()
                .zip(0..)
                .for_each(|(address, lane)| *address = first + record * lane);
        }
        if data.is_empty() { Mask::MAX } else { active & arg(4).mask() }
    } else {
        addresses = arg(0).get(Type::I64);
        for (address, offset) in addresses.iter_mut().zip(arg(1).low) {
            *address = address.wrapping_add_signed(offset.cast_signed().into());
        }
        match inst.op {
            Op::LoadWithin(_) | Op::StoreWithin(_) => {
                active & within(arg(1), arg(2), size * (data.len() + results.len()) as u64)
            }
            _ => active & arg(2).mask(),
        }
    };
    // SAFETY: the caller vouches for the addresses of the lanes that take part.
    unsafe {
        let is_uniform =
            || addresses.iter().fold(0, |any, address| any | address ^ addresses[0]) == 0;
        if matches!(inst.op, Op::Load(_) | Op::LoadWithin(_)) && mask == active && is_uniform() {
            for (result, index) in results.iter_mut().zip(0..) {
                result.fill(ty, read(addresses[0] + size * index, size));
            }
            return;
        }
        results.iter_mut().for_each(|result| result.fill(ty, 0));
        match inst.op {
            Op::LoadLines => {
                for (byte, result) in results.iter_mut().enumerate() {
                    for (lane, (word, picks)) in result.low.iter_mut().zip(arg(3).low).enumerate() {
                        let pick = picks >> (8 * byte) & 63;
                        let line = lane & !3 | pick as usize >> 4;
                        if mask >> line & 1 != 0 {
                            *word = read(addresses[line] + u64::from(4 * (pick & 15)), 4) as u32;
                        }
                    }
                }
            }
            Op::Atomic(op, _) => {
                for lane in lanes_in(mask) {
                    let [operand, comparand] =
                        [data.start, data.end - 1].map(|at| arg(at).lane(lane) & ty.ones());
                    results[0].set_lane(lane, update(op, addresses[lane], ty, operand, comparand));
                }
            }
            Op::Store | Op::StoreWithin(_) | Op::StoreQuads => {
                for lane in lanes_in(mask) {
                    for (value, index) in data.clone().zip(0..) {
                        write(addresses[lane] + size * index, size, arg(value).lane(lane));
                    }
                }
            }
            _ => {
                for (result, index) in results.iter_mut().zip(0..) {
                    for lane in lanes_in(mask) {
                        result.set_lane(lane, read(addresses[lane] + size * index, size));
                    }
                }
            }
        }
    }
}
