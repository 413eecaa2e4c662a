//! Makes routines, shares equal ones, and compiles the hot ones on a thread of its own.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use lacuna_host::write_to_stderr;
use lacuna_ir::Program;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;
use xxhash_rust::xxh3::xxh3_128_with_seed;

use crate::background::Background;
use crate::code::{CodeImage, Digest};
use crate::setback::Setback;
use crate::{PartLimits, Routine};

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
        let v4 = has!("avx512f", "avx512bw", "avx512cd", "avx512dq", "avx512vl");
        has!("avx2", "fma", "f16c", "bmi1", "bmi2", "lzcnt", "movbe", "popcnt").then_some(if v4 {
            Isa::Avx512
        } else {
            Isa::Avx2
        })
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

/// The source of routines. Its thread starts with the first compile, and ends as [`Self::stop`] says.
pub struct Compiler {
    policy: TierPolicy,
    isa: Option<Isa>,
    prints: bool,
    live: Mutex<FxHashMap<Digest, Weak<Routine>>>,
    background: Option<Arc<Background>>,
}

impl Compiler {
    /// A compiler for the host, using no set wider than `cap`.
    pub fn new(policy: TierPolicy, cap: Option<Isa>) -> Self {
        Self::with_limits(policy, cap, PartLimits::default())
    }

    /// The same, with other sizes for the pieces that LLVM compiles. They change no result.
    pub fn with_limits(policy: TierPolicy, cap: Option<Isa>, limits: PartLimits) -> Self {
        let host = Isa::of_host().filter(|_| policy != TierPolicy::Interpret);
        let isa = host.map(|host| host.min(cap.unwrap_or(host)));
        let background = isa.map(|isa| Background::new(isa, limits));
        Self { policy, isa, prints: false, live: Mutex::default(), background }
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

    /// A routine for `program`. Equal programs share one.
    pub fn routine(&self, program: Program) -> Arc<Routine> {
        let digest = Digest::of(&(self.isa, &program));
        if self.isa.is_none() && self.policy != TierPolicy::Interpret {
            Setback::NoIsa.tell();
        }

        let mut live = self.live.lock();
        let routine = live.get(&digest).and_then(Weak::upgrade).unwrap_or_else(|| {
            if live.len() == live.capacity() {
                live.retain(|_, routine| routine.strong_count() > 0);
            }
            if self.prints {
                write_to_stderr(&format!("routine {:032x}\n{program}\n", digest.0));
            }
            let routine = Arc::new(Routine::new(program, digest, self.background.clone()));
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

    /// Gives up every compile, ends every wait for one, and starts none until [`Self::resume`].
    pub fn pause(&self) {
        self.background.iter().for_each(|background| background.pause());
    }

    /// Pauses, and waits for its thread to end. One that is in a long compile is left to end by itself.
    pub fn stop(&self) {
        self.background.iter().for_each(|background| background.stop());
    }

    /// Compiles again.
    pub fn resume(&self) {
        self.background.iter().for_each(|background| background.resume());
    }

    /// Waits until the routine is compiled, or has failed to be.
    pub(crate) fn compile_now(&self, routine: &Arc<Routine>) {
        let Some(background) = &self.background else { return };
        let (done, finished) = crossbeam_channel::bounded(0);
        background.request(routine, Some(done));
        _ = finished.recv();
    }

    /// The machine code of a routine, if it was compiled or adopted lately.
    pub(crate) fn image(&self, digest: Digest) -> Option<CodeImage> {
        self.background.as_ref()?.images.lock().get(digest)
    }

    /// Takes code that a compiler of the same identity made, for routines old and new.
    pub(crate) fn adopt(&self, code: &BTreeMap<Digest, CodeImage>) {
        let Some(background) = &self.background else { return };
        background.images.lock().insert_all(code);
        for (digest, image) in code {
            let routine = self.live.lock().get(digest).and_then(Weak::upgrade);
            routine
                .filter(|routine| !routine.is_compiled())
                .inspect(|routine| routine.install(image));
        }
    }
}

impl Drop for Compiler {
    fn drop(&mut self) {
        self.stop();
    }
}
