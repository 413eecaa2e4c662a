//! Why a queue is lost.

use std::time::Duration;

use lacuna_tasks::TaskError;

/// Work that the engine could not do. The queue that asked for it is lost.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum EngineError {
    #[error(transparent)]
    Task(TaskError),
    #[error("the checker has found an access that would fault a GPU")]
    Faulted,
    #[error("a shader ran for more than {0:?}, which LACUNA_SHADER_TIMEOUT sets")]
    TimedOut(Duration),
}
