//! The threads and the compiled code that all queues of a physical device share.

use std::num::NonZeroUsize;
use std::sync::{Arc, OnceLock};
use std::thread;
use std::time::Duration;

use lacuna_host::{ForkDelay, Notice};
use lacuna_jit::{Compiler, Isa, TierPolicy};
use lacuna_shader::{Library, Probes};
use parking_lot::Mutex;

use crate::context::Context;
use crate::helpers::Helpers;
use crate::on_demand::OnDemand;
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
    /// What shaders do beside their work. If they check, all commands must run under a checker.
    pub probes: Probes,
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

/// The threads and the compiled code of a physical device. Threads start on first use, and end
/// with the last [`Tenancy`].
pub struct Engine {
    config: EngineConfig,
    process: u32,
    tenants: Mutex<Tenants>,
    pub(crate) library: Arc<Library>,
    pub(crate) simd: fearless_simd::Level,
    threads: OnceLock<NonZeroUsize>,
    helpers: OnDemand<Helpers>,
    idle_contexts: Mutex<Vec<Context>>,
    watchdog: Watchdog,
}

impl Engine {
    /// An idle engine. This is cheap.
    pub fn new(config: EngineConfig) -> Arc<Self> {
        // Finding the host's instruction set fills a cell of the process.
        let _delay = ForkDelay::begin();
        Arc::new(Self {
            config,
            process: std::process::id(),
            tenants: Mutex::default(),
            library: Library::new(
                Compiler::new(config.tier, config.isa).printing(config.prints_ir),
                config.probes,
            ),
            simd: crate::simd::widest(config.isa),
            threads: config.threads.map_or_else(OnceLock::new, OnceLock::from),
            helpers: OnDemand::default(),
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
        static UNKNOWN: Notice = Notice::new();
        let available = || {
            thread::available_parallelism().unwrap_or_else(|error| {
                UNKNOWN.give(format_args!("work runs on 1 thread: cannot count the CPUs: {error}"));
                NonZeroUsize::MIN
            })
        };
        self.threads.get_or_init(available).get()
    }

    /// The helper threads. Without any, or if the host refuses them, a queue works alone.
    pub(crate) fn helpers(&self) -> Option<Arc<Helpers>> {
        let start = || Helpers::start(NonZeroUsize::new(self.thread_count() - 1)?);
        self.helpers.get_or_start(start)
    }

    /// Fails if a shader of this context has been stopped since the last call, or if the host is
    /// about to run out of memory.
    pub(crate) fn may_go_on(&self, context: &Context) -> Result<(), EngineError> {
        match self.watchdog.limit {
            TimeLimit::After(limit) if context.worker.pulse().take_stop() => {
                Err(EngineError::TimedOut(limit))
            }
            _ => lacuna_host::ensure_reserve().map_err(|_| EngineError::OutOfMemory),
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

#[derive(Default)]
struct Tenants {
    open: usize,
    /// Those that may still run work.
    working: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Working,
    Lost,
    Closed,
}

/// A logical device's use of an engine. It ends with the device's handle, whatever objects of the
/// device were leaked and keep the engine alive.
pub struct Tenancy {
    engine: Arc<Engine>,
    standing: Mutex<Standing>,
}

impl Tenancy {
    /// A use of `engine`. A forked child gets another like it, having none of its threads.
    pub fn of(engine: &Arc<Engine>) -> Self {
        let is_inherited = engine.process != std::process::id();
        let engine = if is_inherited { Engine::new(engine.config) } else { Arc::clone(engine) };
        let mut tenants = engine.tenants.lock();
        tenants.open += 1;
        tenants.working += 1;
        engine.library.compiler().resume();
        drop(tenants);
        Self { engine, standing: Mutex::new(Standing::Working) }
    }

    /// The engine.
    pub fn engine(&self) -> &Arc<Engine> {
        &self.engine
    }

    /// Says that the device is lost. If all are, nothing is compiled or waits for the compiler.
    pub fn give_up(&self) {
        let mut standing = self.standing.lock();
        if *standing == Standing::Working {
            *standing = Standing::Lost;
            let mut tenants = self.engine.tenants.lock();
            tenants.working -= 1;
            if tenants.working == 0 {
                self.engine.library.compiler().pause();
            }
        }
    }

    /// Says that the device's queues have ended. After the last device, so do the engine's threads.
    pub fn close(&self) {
        self.give_up();
        if std::mem::replace(&mut *self.standing.lock(), Standing::Closed) == Standing::Closed {
            return;
        }
        let mut tenants = self.engine.tenants.lock();
        tenants.open -= 1;
        if tenants.open == 0 {
            self.engine.helpers.stop();
            self.engine.watchdog.stop();
            self.engine.idle_contexts.lock().clear();
            self.engine.library.compiler().stop();
        }
    }
}

impl Drop for Tenancy {
    fn drop(&mut self) {
        self.close();
    }
}
