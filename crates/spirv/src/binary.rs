//! A module, and its instructions.

use std::sync::Arc;

use lacuna_host::ensure_heap_room;
use lacuna_memory::Bytes;
use spirv::{BuiltIn, Decoration, Op};

use crate::error::{Reason, ShaderError};

const HEADER_WORDS: usize = 5;
/// The specification's own limit.
const MAX_ID_BOUND: u32 = 4_194_303;

const MAX_MODULE_BYTES: usize = 64 << 20;
/// What the tables of instructions, IDs and phis take for each word, with room for them to grow.
const WORD_MEMORY: Bytes = Bytes(3 * size_of::<Instruction<'_>>() as u64);

pub(crate) type Id = u32;

/// The words of a SPIR-V module. Nothing is refused until a [`Translation`](crate::Translation) is made from it.
#[derive(Clone, Debug, Hash)]
pub struct SpirvModule(
    /// `None` if there are too many.
    Option<Arc<[u32]>>,
);

impl SpirvModule {
    /// Copies `words`.
    pub fn new(words: &[u32]) -> Self {
        Self((size_of_val(words) <= MAX_MODULE_BYTES).then(|| words.into()))
    }

    /// How many words it has.
    pub fn word_count(&self) -> usize {
        self.0.as_ref().map_or(0, |words| words.len())
    }

    /// The module in which `ViewIndex` means `DeviceIndex`.
    pub fn with_view_index_from_device_index(&self) -> Self {
        let (Some(words), Ok((_, instructions))) = (&self.0, self.parse()) else {
            return self.clone();
        };
        let mut words = words.to_vec();
        let view_index = [Decoration::BuiltIn as u32, BuiltIn::ViewIndex as u32];
        for instruction in instructions {
            let skipped = match instruction.op {
                Op::Decorate => 1,
                Op::MemberDecorate => 2,
                _ => continue,
            };
            if instruction.operands.from(skipped) == view_index {
                words[instruction.word + skipped + 2] = BuiltIn::DeviceIndex as u32;
            }
        }
        Self::new(&words)
    }

    /// The bound on IDs, and the instructions. There is at least one.
    pub(crate) fn parse(&self) -> Result<(Id, Vec<Instruction<'_>>), ShaderError> {
        let words = self.0.as_deref().ok_or(ShaderError::TooLarge(MAX_MODULE_BYTES))?;
        ensure_heap_room(WORD_MEMORY * words.len() as u64).or(Err(ShaderError::OutOfMemory))?;
        split(words)
    }
}

/// The words after an opcode.
#[derive(Clone, Copy)]
pub(crate) struct Operands<'m>(pub &'m [u32]);

impl<'m> Operands<'m> {
    pub fn get(self, index: usize) -> Result<u32, Reason> {
        self.0.get(index).copied().ok_or(Reason::MissingOperand)
    }

    pub fn from(self, index: usize) -> &'m [u32] {
        self.0.get(index..).unwrap_or_default()
    }

    /// The string that starts at `index`, and the words after it.
    pub fn string(self, index: usize) -> (String, &'m [u32]) {
        let bytes = self.from(index).iter().flat_map(|word| word.to_le_bytes());
        let bytes: Vec<u8> = bytes.take_while(|&byte| byte != 0).collect();
        (String::from_utf8_lossy(&bytes).into(), self.from(index + bytes.len() / 4 + 1))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Instruction<'m> {
    pub op: Op,
    pub operands: Operands<'m>,
    /// Where it starts in the module.
    pub word: usize,
}

impl Instruction<'_> {
    pub fn error(&self, reason: Reason) -> ShaderError {
        if reason == Reason::OutOfMemory {
            return ShaderError::OutOfMemory;
        }
        ShaderError::Instruction {
            instruction: format!("Op{:?}", self.op),
            word: self.word,
            reason,
        }
    }
}

fn split(words: &[u32]) -> Result<(Id, Vec<Instruction<'_>>), ShaderError> {
    let &[magic, version, _, bound, schema, _, ..] = words else {
        return Err(ShaderError::NotSpirv("it is shorter than a header and one instruction"));
    };
    if magic != spirv::MAGIC_NUMBER {
        return Err(ShaderError::NotSpirv("it does not start with the magic number"));
    }
    if !matches!(version.to_be_bytes(), [0, 1, 0..=6, 0]) {
        return Err(ShaderError::NotSpirv("its version is not one from 1.0 to 1.6"));
    }
    if schema != 0 {
        return Err(ShaderError::NotSpirv("the last word of its header is not zero"));
    }
    if bound > MAX_ID_BOUND {
        return Err(ShaderError::NotSpirv("its ID bound is above 4194303"));
    }
    let mut instructions = Vec::new();
    let mut word = HEADER_WORDS;
    while let Some(first) = words.get(word) {
        let (length, opcode) = ((first >> 16) as usize, first & 0xffff);
        let op = Op::from_u32(opcode).ok_or_else(|| ShaderError::Instruction {
            instruction: format!("with opcode {opcode}"),
            word,
            reason: Reason::UnsupportedInstruction,
        })?;
        let operands = words.get(word + 1..word + length);
        let instruction =
            Instruction { op, operands: Operands(operands.unwrap_or_default()), word };
        if operands.is_none() {
            return Err(instruction.error(Reason::Malformed("its length does not fit the module")));
        }
        instructions.push(instruction);
        word += length;
    }
    Ok((bound, instructions))
}
