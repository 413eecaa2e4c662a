//! Why work ends early.

/// Work that could not be done. Nothing that was scheduled with it goes on.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum TaskError {
    #[error(transparent)]
    Shader(#[from] lacuna_spirv::ShaderError),
    #[error(transparent)]
    Image(#[from] lacuna_stage::ImageFault),
    #[error("a transfer does not fit its images: {0}")]
    Transfer(#[from] lacuna_ir::VerifyError),
    #[error("the host refused memory for the stack of a subgroup: {0}")]
    Stack(#[from] std::io::Error),
    #[error("the host has too little memory left for the work")]
    OutOfMemory,
    #[error("{0}")]
    Misuse(&'static str),
    #[error("the checker has found an access that would fault a GPU")]
    Faulted,
    #[error("the work was stopped")]
    Stopped,
}

impl From<lacuna_check::Faulted> for TaskError {
    fn from(_: lacuna_check::Faulted) -> Self {
        Self::Faulted
    }
}
