//! Decoded blocks whose texels are four bytes. Generated code looks them up itself, and calls the host
//! only when some lane misses.

use std::cell::Cell;

use lacuna_ir::{LANES, LoadKind, Place, Register, Type, Val};

use super::{Accessor, accessor};
use crate::abi::{Callback, HostPtr, field};
use crate::compressed::ByteScheme;

const SLOTS: usize = 4096;
const BLOCK_WORDS: usize = 4;
const MIXERS: [u32; 2] = [0x9e37_79b1, 0x85eb_ca6b];

/// The words of a block, and then its texels. Blocks are found by their own bits, so no write to an image
/// can make one stale.
type Slot = [u32; BLOCK_WORDS + 16];

/// One thread's blocks.
#[repr(C)]
pub(super) struct ByteCache {
    fill: Callback<Self, { BLOCK_WORDS + 1 }>,
    /// Points at `slots`.
    first: HostPtr<Cell<Slot>>,
    /// [`SLOTS`] for each scheme. Those that are never used take no memory.
    slots: Box<[Cell<Slot>]>,
}

fn slot_of([a, b, c, d]: [u32; BLOCK_WORDS]) -> usize {
    let hash = (a ^ c >> 3).wrapping_mul(MIXERS[0]) ^ (b ^ d << 1).wrapping_mul(MIXERS[1]);
    (hash >> (32 - SLOTS.ilog2())) as usize
}

impl ByteCache {
    pub fn new() -> Self {
        let slots: Box<[Cell<Slot>]> = bytemuck::zeroed_slice_box(SLOTS * ByteScheme::ALL.len());
        // The block of zeros would find itself in an empty slot, so that one holds a block from elsewhere.
        for scheme in slots.chunks(SLOTS) {
            scheme[slot_of([0; BLOCK_WORDS])].set([1; _]);
        }
        Self { fill: Callback(fill), first: HostPtr::first(&slots), slots }
    }
}

/// Takes the words of a block and the number of a texel in it, and leaves that texel.
extern "C" fn fill(
    cache: &ByteCache,
    scheme: u64,
    _: u64,
    _: u64,
    registers: &mut [Register; BLOCK_WORDS + 1],
    mask: u32,
) {
    for lane in (0..LANES).filter(|lane| mask >> lane & 1 != 0) {
        let words: [u32; BLOCK_WORDS] = std::array::from_fn(|word| registers[word].0[lane]);
        let cell = &cache.slots[scheme as usize * SLOTS + slot_of(words)];
        let (held, texels) = cell.as_array_of_cells().split_at(BLOCK_WORDS);
        if held.iter().zip(words).any(|(held, word)| held.get() != word) {
            let decoded = ByteScheme::ALL[scheme as usize].decode(bytemuck::cast_ref(&words));
            held.iter().zip(words).for_each(|(held, word)| held.set(word));
            texels
                .iter()
                .zip(decoded)
                .for_each(|(texel, bytes)| texel.set(u32::from_le_bytes(bytes)));
        }
        registers[0].0[lane] = texels[registers[BLOCK_WORDS].0[lane] as usize % 16].get();
    }
}

/// Texel number `texel` of the block with these `I32` words, with red in its lowest byte.
pub(crate) fn decode_bytes<'b>(scheme: ByteScheme, words: &[Val<'b>], texel: Val<'b>) -> Val<'b> {
    let (b, cache) = (texel.builder(), field!(accessor(texel.builder()) => Accessor.bytes));
    let word = |index: usize| words.get(index).copied().unwrap_or(b.int(0));
    let hash = ((word(0) ^ word(2) >> 3) * MIXERS[0]) ^ ((word(1) ^ word(3) << 1) * MIXERS[1]);
    let number = (hash >> (32 - SLOTS.ilog2())) + (scheme as usize * SLOTS) as u32;
    let slot = field!(cache => ByteCache.first).get().at(number * size_of::<Slot>() as u32);

    let held = slot.load_many(Type::I32, words.len(), LoadKind::Plain);
    let misses = held.iter().zip(words).fold(b.int(0), |all, (&a, &b)| all | a ^ b).ne(0);
    let own = Place { offset: slot.offset + (texel % 16 + BLOCK_WORDS as u32) * 4, ..slot };
    let found = b.variable_with(own.load(Type::I32, LoadKind::Plain));
    b.when(misses, || {
        let inputs = [word(0), word(1), word(2), word(3), texel];
        found.set(
            field!(cache => ByteCache.fill).call(cache, scheme as u64, inputs, &[Type::I32])[0],
        );
    });
    found.get()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_block_that_guards_an_empty_slot_belongs_in_another() {
        assert!([[1; BLOCK_WORDS], [1, 1, 0, 0]].iter().all(|&it| slot_of(it) != slot_of([0; _])));
    }
}
