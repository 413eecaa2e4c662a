//! Why a shader cannot be compiled.

use crate::stage::Stage;

pub(crate) type Result<T, E = Reason> = std::result::Result<T, E>;

/// A shader that cannot be compiled.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum ShaderError {
    #[error("the shader is not SPIR-V: {0}")]
    NotSpirv(&'static str),
    #[error("the SPIR-V module is malformed: {0}")]
    Malformed(&'static str),
    #[error("the SPIR-V module has no {stage:?} entry point named {name:?}")]
    NoEntryPoint { stage: Stage, name: String },
    #[error("a {made_for:?} shader cannot serve as a {used_for:?} shader")]
    WrongStage { made_for: Stage, used_for: Stage },
    #[error("cannot compile SPIR-V instruction {instruction} at word {word}: {reason}")]
    Instruction { instruction: String, word: usize, reason: Reason },
    #[error("cannot compile the shader: {0}")]
    Routine(#[from] lacuna_ir::VerifyError),
    #[error("cannot compile the shader: {0}")]
    Whole(Reason),
    #[error("the SPIR-V module exceeds the limit of {} MiB", .0 >> 20)]
    TooLarge(usize),
    #[error("the process has too little memory left to compile the shader")]
    OutOfMemory,
}

impl From<Reason> for ShaderError {
    fn from(reason: Reason) -> Self {
        if reason == Reason::OutOfMemory { Self::OutOfMemory } else { Self::Whole(reason) }
    }
}

/// What is wrong with one instruction, or with a shader as a whole.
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
    #[error("it has too many operands")]
    ExtraOperand,
    #[error("{0}")]
    Malformed(&'static str),
    #[error("its operands have the wrong types: {0}")]
    Types(lacuna_ir::VerifyError),
    #[error("the pipeline layout has no binding {binding} in set {set}")]
    MissingBinding { set: u32, binding: u32 },
    #[error("binding {binding} in set {set} has another type of descriptor in the pipeline layout")]
    WrongBinding { set: u32, binding: u32 },
    #[error("the shader exceeds the limit of {limit} {what}")]
    TooLarge { what: &'static str, limit: u64 },
    #[error("the process has too little memory left")]
    OutOfMemory,
}

impl Reason {
    /// Fails if there are more than `limit` of `what`.
    pub(crate) fn at_most<N>(count: N, limit: N, what: &'static str) -> Result<(), Self>
    where
        N: PartialOrd + TryInto<u64>,
    {
        if count <= limit {
            return Ok(());
        }
        Err(Self::TooLarge { what, limit: limit.try_into().unwrap_or(u64::MAX) })
    }
}
