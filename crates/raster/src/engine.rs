//! The threads and the compiled code that all queues of a physical device share.

use std::num::NonZeroUsize;
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Duration;

use lacuna_jit::{Compiler, Isa, TierPolicy};
use lacuna_shader::Library;
use parking_lot::Mutex;

use crate::context::Context;
use crate::helpers::Helpers;
use crate::watchdog::{TimeLimit, Watchdog};

/// How an [`Engine`] runs.
#[derive(Clone, Copy, Debug, Default)]
pub struct EngineConfig {
    /// How many threads work at a time. The default follows CPU affinity and cgroup quotas.
    pub threads: Option<NonZeroUsize>,
    /// When code is compiled.
    pub tier: TierPolicy,
    /// The widest instruction set to use. The default is the widest that the host has.
    pub isa: Option<Isa>,
    /// Whether shaders tell a checker of their accesses. All commands must then run under one.
    pub checks: bool,
    /// When a shader counts as endless.
    pub time_limit: TimeLimit,
    /// Whether each new routine is printed to stderr.
    pub prints_ir: bool,
}

/// Work that the engine could not do. The queue that asked for it is lost.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum EngineError {
    #[error(transparent)]
    Shader(#[from] lacuna_shader::ShaderError),
    #[error(transparent)]
    Worker(#[from] lacuna_shader::WorkerFault),
    #[error("a transfer does not fit its images: {0}")]
    Transfer(#[from] lacuna_jit::VerifyError),
    #[error("the host refused memory for the stack of a subgroup: {0}")]
    Stack(#[from] std::io::Error),
    #[error("the host has too little memory left for the work")]
    OutOfMemory,
    #[error("{0}")]
    Misuse(&'static str),
    #[error("the checker has found an access that would fault a GPU")]
    Faulted,
    #[error("a shader ran for more than {0:?}, which LACUNA_SHADER_TIMEOUT sets")]
    TimedOut(Duration),
}

impl From<lacuna_check::Faulted> for EngineError {
    fn from(_: lacuna_check::Faulted) -> Self {
        Self::Faulted
    }
}

/// The threads and the compiled code of a physical device. Threads start on first use, and are
/// joined on drop.
pub struct Engine {
    pub(crate) library: Arc<Library>,
    pub(crate) simd: fearless_simd::Level,
    threads: OnceLock<NonZeroUsize>,
    helpers: OnceLock<Option<Helpers>>,
    idle_contexts: Mutex<Vec<Context>>,
    watchdog: Watchdog,
}

impl Engine {
    /// An idle engine. This is cheap.
    pub fn new(config: EngineConfig) -> Arc<Self> {
        let library = if config.checks { Library::checking } else { Library::new };
        Arc::new(Self {
            library: library(Compiler::new(config.tier, config.isa).printing(config.prints_ir)),
            simd: crate::simd::widest(config.isa),
            threads: config.threads.map_or_else(OnceLock::new, OnceLock::from),
            helpers: OnceLock::new(),
            idle_contexts: Mutex::default(),
            watchdog: Watchdog::new(config.time_limit),
        })
    }

    /// Identifies the code generator and the instruction set, for `pipelineCacheUUID`.
    pub fn cache_uuid(&self) -> [u8; 16] {
        self.library.compiler().identity()
    }

    /// The compiler, and the routines that pipelines share.
    pub fn library(&self) -> &Library {
        &self.library
    }

    /// How many threads are meant to work at a time.
    pub(crate) fn thread_count(&self) -> usize {
        let available = || thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        self.threads.get_or_init(available).get()
    }

    /// The helper threads. Without any, or if the host refuses them, a queue works alone.
    pub(crate) fn helpers(&self) -> Option<&Helpers> {
        let start = || Helpers::start(NonZeroUsize::new(self.thread_count() - 1)?);
        self.helpers.get_or_init(start).as_ref()
    }

    /// Fails if a shader of this context has been stopped since the last call, or if the host is
    /// about to run out of memory.
    pub(crate) fn may_go_on(&self, context: &Context) -> Result<(), EngineError> {
        match self.watchdog.limit {
            TimeLimit::After(limit) if context.worker.pulse().take_stop() => {
                Err(EngineError::TimedOut(limit))
            }
            _ => lacuna_memory::ensure_reserve().map_err(|_| EngineError::OutOfMemory),
        }
    }

    /// Lends a context, whose caches and buffers outlast the work that it is lent for.
    pub(crate) fn with_context<R>(&self, work: impl FnOnce(&mut Context) -> R) -> R {
        let idle = self.idle_contexts.lock().pop();
        let mut context = idle.unwrap_or_else(|| {
            let context = Context::new(Arc::clone(&self.library));
            self.watchdog.add(context.worker.pulse());
            context
        });
        let result = self.watchdog.watch(|| work(&mut context));
        self.idle_contexts.lock().push(context);
        result
    }
}
