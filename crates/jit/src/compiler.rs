//! Makes routines, shares equal ones, and compiles the hot ones on a thread of its own.

use std::collections::BTreeMap;
use std::hash::Hash;
use std::io::Write;
use std::sync::{Arc, LazyLock, OnceLock, Weak};
use std::thread::JoinHandle;

use crossbeam_channel::{Receiver, Sender};
use lacuna_memory::{Bytes, ensure_headroom, spawn_thread};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::{Xxh3Default, xxh3_128_with_seed};

use crate::code::{CodeImage, Digest, RecentCode};
use crate::llvm::Backend;
use crate::{Function, Routine};

/// LLVM recurses deeply on large functions. Untouched stack costs nothing.
const STACK_SIZE: Bytes = Bytes::mib(64);

/// A vector instruction set of x86-64.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Isa {
    /// x86-64-v3: 256-bit registers.
    Avx2,
    /// x86-64-v4: 512-bit registers.
    Avx512,
}

impl Isa {
    /// The widest set that the host has. Without one, everything is interpreted.
    pub fn of_host() -> Option<Self> {
        macro_rules! has {
            ($($feature:tt),*) => { $(std::arch::is_x86_feature_detected!($feature))&&* };
        }
        static HOST: LazyLock<Option<Isa>> = LazyLock::new(|| {
            let v4 = has!("avx512f", "avx512bw", "avx512cd", "avx512dq", "avx512vl");
            has!("avx2", "fma", "f16c", "bmi1", "bmi2", "lzcnt", "movbe", "popcnt")
                .then_some(if v4 { Isa::Avx512 } else { Isa::Avx2 })
        });
        *HOST
    }
}

/// When a routine becomes machine code.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum TierPolicy {
    /// In the background, once it is hot. It is interpreted until then.
    #[default]
    Auto,
    /// Never.
    Interpret,
    /// Before its first run.
    Compile,
}

pub(crate) enum Job {
    /// Dropping `done` tells the waiter.
    Compile {
        routine: Weak<Routine>,
        done: Option<Sender<()>>,
    },
    Stop,
}

struct Worker {
    queue: Sender<Job>,
    /// Lets the owner take back jobs that have not started.
    backlog: Receiver<Job>,
    thread: JoinHandle<()>,
}

/// The source of routines. Its thread starts with the first one, and is joined on drop.
pub struct Compiler {
    policy: TierPolicy,
    isa: Option<Isa>,
    prints: bool,
    live: Mutex<FxHashMap<Digest, Weak<Routine>>>,
    images: Arc<Mutex<RecentCode>>,
    worker: OnceLock<Option<Worker>>,
}

impl Compiler {
    /// A compiler for the host, using no set wider than `cap`.
    pub fn new(policy: TierPolicy, cap: Option<Isa>) -> Self {
        let host = Isa::of_host().filter(|_| policy != TierPolicy::Interpret);
        let isa = host.map(|host| host.min(cap.unwrap_or(host)));
        Self {
            policy,
            isa,
            prints: false,
            live: Mutex::default(),
            images: Arc::default(),
            worker: OnceLock::new(),
        }
    }

    /// Chooses whether each new routine is printed to stderr.
    pub fn printing(mut self, prints: bool) -> Self {
        self.prints = prints;
        self
    }

    /// The set that code is compiled for, if any is.
    pub fn isa(&self) -> Option<Isa> {
        self.isa
    }

    /// A routine for `function`. Equal functions share one.
    pub fn routine(&self, function: Function) -> Arc<Routine> {
        let mut hasher = Xxh3Default::new();
        (self.isa, &function).hash(&mut hasher);
        let digest = Digest(hasher.digest128());
        let queue = self.worker().map(|worker| &worker.queue);

        let mut live = self.live.lock();
        let routine = live.get(&digest).and_then(Weak::upgrade).unwrap_or_else(|| {
            if live.len() == live.capacity() {
                live.retain(|_, routine| routine.strong_count() > 0);
            }
            if self.prints {
                print(&format!("routine {:032x}\n{function}\n", digest.0));
            }
            let routine = Arc::new(Routine::new(function, digest, queue.cloned()));
            live.insert(digest, Arc::downgrade(&routine));
            routine
        });
        drop(live);

        if !routine.is_compiled() {
            if let Some(image) = self.image(digest) {
                routine.install(&image);
            } else if self.policy == TierPolicy::Compile {
                self.compile_now(&routine);
            }
        }
        routine
    }

    /// Differs between compilers that cannot run each other's machine code.
    pub fn identity(&self) -> [u8; 16] {
        let isa = self.isa.map_or(0, |isa| isa as u64 + 1);
        xxh3_128_with_seed(env!("LACUNA_JIT_SOURCE_HASH").as_bytes(), isa).to_le_bytes()
    }

    /// Waits until the routine is compiled, or has failed to be.
    pub(crate) fn compile_now(&self, routine: &Arc<Routine>) {
        let Some(worker) = self.worker() else { return };
        let (done, finished) = crossbeam_channel::bounded(0);
        _ = worker.queue.send(Job::Compile { routine: Arc::downgrade(routine), done: Some(done) });
        _ = finished.recv();
    }

    /// The machine code of a routine, if it was compiled or adopted lately.
    pub(crate) fn image(&self, digest: Digest) -> Option<CodeImage> {
        self.images.lock().get(digest)
    }

    /// Takes code that a compiler of the same identity made, for routines old and new.
    pub(crate) fn adopt(&self, code: &BTreeMap<Digest, CodeImage>) {
        self.images.lock().insert_all(code);
        for (digest, image) in code {
            let routine = self.live.lock().get(digest).and_then(Weak::upgrade);
            routine
                .filter(|routine| !routine.is_compiled())
                .inspect(|routine| routine.install(image));
        }
    }

    fn worker(&self) -> Option<&Worker> {
        let start = || {
            let (isa, images) = (self.isa?, Arc::clone(&self.images));
            let (queue, jobs) = crossbeam_channel::unbounded();
            let backlog = jobs.clone();
            ensure_headroom(STACK_SIZE).ok()?;
            let body = move || serve(isa, &jobs, &images);
            let thread = spawn_thread("lacuna-jit", STACK_SIZE, body).ok()?;
            Some(Worker { queue, backlog, thread })
        };
        self.worker.get_or_init(start).as_ref()
    }
}

/// Unlike `eprint!`, this does not panic if stderr is closed.
fn print(text: &str) {
    _ = std::io::stderr().write_all(text.as_bytes());
}

/// A generous guess at what compiling takes.
fn llvm_headroom(function: &Function) -> Bytes {
    Bytes::mib(64) + Bytes(32 << 10) * function.size() as u64
}

fn serve(isa: Isa, jobs: &Receiver<Job>, images: &Mutex<RecentCode>) {
    let mut backend = None;
    while let Ok(Job::Compile { routine, done: _done }) = jobs.recv() {
        let Some(routine) = routine.upgrade().filter(|routine| !routine.is_compiled()) else {
            continue;
        };
        // LLVM aborts the process when it runs out of memory.
        if ensure_headroom(llvm_headroom(routine.function())).is_err() {
            continue;
        }
        let compile = std::panic::AssertUnwindSafe(|| {
            let backend = match &backend {
                Some(backend) => backend,
                None => backend.insert(Backend::new(isa)?),
            };
            backend.compile(routine.function())
        });
        match std::panic::catch_unwind(compile) {
            Ok(Ok(image)) => {
                images.lock().insert(routine.digest(), image.clone());
                routine.install(&image);
            }
            Ok(Err(error)) => print(&format!("lacuna: a routine stays interpreted: {error}\n")),
            Err(_) => print("lacuna: a routine stays interpreted: the compiler panicked\n"),
        }
    }
}

impl Drop for Compiler {
    fn drop(&mut self) {
        if let Some(Some(worker)) = self.worker.take() {
            worker.backlog.try_iter().for_each(drop);
            _ = worker.queue.send(Job::Stop);
            _ = worker.thread.join();
        }
    }
}
