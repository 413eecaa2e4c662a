//! Why a shader cannot be compiled.

/// A shader that cannot be compiled.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum ShaderError {
    #[error("the shader is not SPIR-V: {0}")]
    NotSpirv(&'static str),
    #[error("the SPIR-V module has no {stage:?} entry point named {name:?}")]
    NoEntryPoint { stage: crate::Stage, name: String },
    #[error("cannot compile SPIR-V instruction {instruction} at word {word}: {reason}")]
    Instruction { instruction: String, word: usize, reason: Reason },
    #[error("the shader does not fit its stage: {0}")]
    Routine(#[from] lacuna_jit::VerifyError),
}

/// What is wrong with one instruction.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum Reason {
    #[error("it is not supported")]
    UnsupportedInstruction,
    #[error("{0} is not supported")]
    Unsupported(String),
    #[error("it has too few operands")]
    MissingOperand,
    #[error("%{id} is not {expected}")]
    BadId { id: u32, expected: &'static str },
    #[error("{0}")]
    Malformed(&'static str),
    #[error("its operands have the wrong types: {0}")]
    Types(lacuna_jit::VerifyError),
    #[error("the pipeline layout has no binding {binding} in set {set}")]
    MissingBinding { set: u32, binding: u32 },
    #[error("the shader exceeds the limit of {limit} {what}")]
    TooLarge { what: &'static str, limit: u64 },
}
