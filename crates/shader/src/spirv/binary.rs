//! Splitting a module into instructions.

use spirv::Op;

use crate::ShaderError;
use crate::error::Reason;

const HEADER_WORDS: usize = 5;
/// The specification's own limit.
const MAX_ID_BOUND: u32 = 4_194_303;

pub(super) type Id = u32;

/// The words after an opcode.
#[derive(Clone, Copy)]
pub(super) struct Operands<'m>(pub &'m [u32]);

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
pub(super) struct Instruction<'m> {
    pub op: Op,
    pub operands: Operands<'m>,
    /// Where it starts in the module.
    pub word: usize,
}

impl Instruction<'_> {
    pub fn error(&self, reason: Reason) -> ShaderError {
        ShaderError::Instruction {
            instruction: format!("Op{:?}", self.op),
            word: self.word,
            reason,
        }
    }
}

/// The bound on IDs, and the instructions. There is at least one.
pub(super) fn parse(words: &[u32]) -> Result<(usize, Vec<Instruction<'_>>), ShaderError> {
    let &[magic, _, _, bound, _, _, ..] = words else {
        return Err(ShaderError::NotSpirv("it is shorter than a header and one instruction"));
    };
    if magic != spirv::MAGIC_NUMBER {
        return Err(ShaderError::NotSpirv("it does not start with the magic number"));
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
    Ok((bound as usize, instructions))
}
