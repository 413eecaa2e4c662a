//! The threads and the compiled code that all queues of a physical device share.

use std::num::NonZeroUsize;
use std::sync::Arc;

use lacuna_host::ForkDelay;
use lacuna_jit::{Compiler, CompilerConfig};
use lacuna_raster::{ThreadBuffers, Vectors};
use lacuna_stage::{Linker, Probes};
use lacuna_tasks::Pool;
use parking_lot::Mutex;

use crate::scaling::ScalingLog;
use crate::watchdog::{TimeLimit, Watchdog};

/// How an [`Engine`] runs.
#[derive(Clone, Debug, Default)]
pub struct EngineConfig {
    /// How many threads work at a time. The default follows CPU affinity and cgroup quotas.
    pub threads: Option<NonZeroUsize>,
    /// When and how code is compiled.
    pub compiler: CompilerConfig,
    /// What shaders do beside their work. If they check, all commands must run under a checker.
    pub probes: Probes,
    /// When a shader counts as endless.
    pub time_limit: TimeLimit,
    /// With one, work is cut for all the threads, but runs on those of the queues and is timed.
    pub scaling_log: Option<Arc<ScalingLog>>,
}

/// The threads and the compiled code of a physical device. Threads start on first use, and end
/// with the last [`Tenancy`].
pub struct Engine {
    pub(crate) config: EngineConfig,
    process: u32,
    tenants: Mutex<Tenants>,
    linker: Arc<Linker>,
    pub(crate) vectors: Vectors,
    pub(crate) pool: Arc<Pool<ThreadBuffers>>,
    pub(crate) watchdog: Watchdog,
}

impl Engine {
    /// An idle engine. This is cheap.
    pub fn new(config: EngineConfig) -> Arc<Self> {
        // Finding the host's instruction set fills a cell of the process.
        let _delay = ForkDelay::begin();
        let compiler = Compiler::with(config.compiler.clone());
        let linker = Linker::new(compiler, config.probes);
        let pool = Arc::new(Pool::new(Arc::clone(&linker), config.threads));
        Arc::new(Self {
            process: std::process::id(),
            tenants: Mutex::default(),
            vectors: Vectors::widest(config.compiler.cap),
            watchdog: Watchdog::new(config.time_limit, Arc::clone(&pool), Arc::clone(&linker)),
            linker,
            pool,
            config,
        })
    }

    /// Identifies the code generator and the instruction set, for `pipelineCacheUUID`.
    pub fn cache_uuid(&self) -> [u8; 16] {
        self.linker.compiler().identity()
    }

    /// The compiler, and the routines that pipelines share.
    pub fn linker(&self) -> &Arc<Linker> {
        &self.linker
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
        let engine =
            if is_inherited { Engine::new(engine.config.clone()) } else { Arc::clone(engine) };
        let mut tenants = engine.tenants.lock();
        tenants.open += 1;
        tenants.working += 1;
        engine.linker.compiler().resume();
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
                self.engine.linker.compiler().pause();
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
            self.engine.watchdog.stop();
            self.engine.pool.stop();
            self.engine.linker.compiler().stop();
        }
    }
}

impl Drop for Tenancy {
    fn drop(&mut self) {
        self.close();
    }
}
