//! Compressed texels of more than eight bits. Generated code fetches a block's bits, and the host decodes them.

use std::cell::RefCell;

use ash::vk;
use lacuna_image::Format;
use lacuna_ir::{LANES, Register, Type, Val};

use super::{Accessor, accessor};
use crate::abi::{Callback, field};
use crate::compressed::{Rgba, decompress};

const CACHED_BLOCKS: usize = 512;
const BLOCK_WORDS: usize = 4;

/// A format, and the bits of a block.
type Key = (vk::Format, [u32; BLOCK_WORDS]);

/// Decoded blocks, found by their own bits, so that no write to an image can make one stale.
#[derive(Default)]
struct BlockCache(Vec<(Key, Vec<Rgba>)>);

impl BlockCache {
    fn texels(&mut self, format: vk::Format, words: [u32; BLOCK_WORDS]) -> &[Rgba] {
        self.0.resize_with(CACHED_BLOCKS, Default::default);
        let hash = words.iter().fold(0u32, |hash, word| (hash ^ word).wrapping_mul(0x9e37_79b1));
        let (key, texels) = &mut self.0[(hash >> (32 - CACHED_BLOCKS.ilog2())) as usize];
        if *key != (format, words) {
            *key = (format, words);
            decompress(format, bytemuck::cast_ref(&words), texels);
        }
        texels
    }
}

/// One thread's decoder.
#[repr(C)]
pub(super) struct BlockDecoder {
    decode: Callback<Self, { BLOCK_WORDS + 1 }>,
    cache: RefCell<BlockCache>,
}

impl BlockDecoder {
    pub fn new() -> Self {
        Self { decode: Callback(decode), cache: RefCell::default() }
    }
}

/// Takes the words of a block and the number of a texel in it, and leaves the texel's channels.
extern "C" fn decode(
    decoder: &BlockDecoder,
    format: u64,
    _: u64,
    _: u64,
    registers: &mut [Register; BLOCK_WORDS + 1],
    mask: u32,
) {
    let mut cache = decoder.cache.borrow_mut();
    for lane in (0..LANES).filter(|lane| mask >> lane & 1 != 0) {
        let words = std::array::from_fn(|word| registers[word].0[lane]);
        let texels = cache.texels(vk::Format::from_raw(format as i32), words);
        let texel =
            texels.get(registers[BLOCK_WORDS].0[lane] as usize).copied().unwrap_or_default();
        registers
            .iter_mut()
            .zip(texel)
            .for_each(|(register, channel)| register.0[lane] = channel.to_bits());
    }
}

/// The `F32` channels of texel number `texel` in the block with these `I32` words.
pub(crate) fn decode_texel<'b>(format: Format, words: &[Val<'b>], texel: Val<'b>) -> [Val<'b>; 4] {
    let b = texel.builder();
    let decoder = field!(accessor(b) => Accessor.blocks);
    let mut inputs = [b.int(0); BLOCK_WORDS + 1];
    inputs[..words.len()].copy_from_slice(words);
    inputs[BLOCK_WORDS] = texel;
    let format = format.to_vk().as_raw().cast_unsigned().into();
    let channels =
        field!(decoder => BlockDecoder.decode).call(decoder, format, inputs, &[Type::F32; 4]);
    std::array::from_fn(|index| channels[index])
}
