//! Makes routines, shares equal ones, and has the hot ones compiled.

use std::collections::BTreeMap;
use std::sync::{Arc, Weak};

use lacuna_cache::Cache;
use lacuna_host::write_to_stderr;
use lacuna_ir::Program;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::background::Background;
use crate::code::{CodeImage, Digest};
use crate::library::{Library, identity};
use crate::setback::Setback;
use crate::subject::{Patience, Subject};
use crate::{Isa, PartLimits, Routine};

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

/// How a [`Compiler`] works. Nothing here changes a result.
#[derive(Clone, Debug, Default)]
pub struct CompilerConfig {
    /// When code is compiled.
    pub policy: TierPolicy,
    /// The widest instruction set to use. The default is the widest that the host has.
    pub cap: Option<Isa>,
    /// The sizes of the pieces that LLVM compiles.
    pub limits: PartLimits,
    /// How long the interpreter goes on.
    pub patience: Patience,
    /// Where machine code is kept between processes.
    pub cache: Option<Arc<Cache>>,
    /// Whether each new routine is printed to stderr.
    pub prints_ir: bool,
    /// Whether `perf` is told where machine code lies.
    pub tells_perf: bool,
}

/// The source of routines. Its threads start with the first compiles, and end as [`Self::stop`] says.
pub struct Compiler {
    config: CompilerConfig,
    isa: Option<Isa>,
    live: Mutex<FxHashMap<Digest, Weak<Routine>>>,
    background: Option<Arc<Background>>,
}

impl Compiler {
    /// A compiler for the host, using no set wider than `cap`.
    pub fn new(policy: TierPolicy, cap: Option<Isa>) -> Self {
        Self::with(CompilerConfig { policy, cap, ..CompilerConfig::default() })
    }

    /// A compiler for the host.
    pub fn with(config: CompilerConfig) -> Self {
        let host = Isa::of_host().filter(|_| config.policy != TierPolicy::Interpret);
        let isa = host.map(|host| host.min(config.cap.unwrap_or(host)));
        let background = isa.map(|isa| {
            let library = Library::new(isa, config.cache.clone(), config.tells_perf);
            Background::new(library, config.limits)
        });
        Self { config, isa, live: Mutex::default(), background }
    }

    /// The set that code is compiled for, if any is.
    pub fn isa(&self) -> Option<Isa> {
        self.isa
    }

    /// The disk cache, if there is one.
    pub fn cache(&self) -> Option<&Cache> {
        self.config.cache.as_deref()
    }

    /// A routine for `program`. Equal programs share one.
    pub fn routine(&self, program: Program) -> Arc<Routine> {
        let subject = Subject::new(program, self.isa);
        let digest = subject.digest;
        if self.isa.is_none() && self.config.policy != TierPolicy::Interpret {
            Setback::NoIsa.tell();
        }

        let mut live = self.live.lock();
        let routine = live.get(&digest).and_then(Weak::upgrade).unwrap_or_else(|| {
            if live.len() == live.capacity() {
                live.retain(|_, routine| routine.strong_count() > 0);
            }
            if self.config.prints_ir {
                write_to_stderr(&format!("routine {digest}\n{}\n", subject.program));
            }
            let routine =
                Arc::new(Routine::new(subject, self.config.patience, self.background.clone()));
            live.insert(digest, Arc::downgrade(&routine));
            routine
        });
        drop(live);

        if let Some(background) = &self.background
            && !background.library.supply(routine.subject())
            && self.config.policy == TierPolicy::Compile
        {
            self.compile_now(&routine);
        }
        routine
    }

    /// Differs between compilers that cannot run each other's machine code.
    pub fn identity(&self) -> [u8; 16] {
        identity(self.isa).0.to_le_bytes()
    }

    /// Whether any routine is being compiled or waits for that.
    pub fn is_busy(&self) -> bool {
        self.background.as_ref().is_some_and(|background| background.is_busy())
    }

    /// Gives up every compile, ends every wait for one, and starts none until [`Self::resume`].
    pub fn pause(&self) {
        self.background.iter().for_each(|background| background.pause());
    }

    /// Pauses, and waits for its threads to end. One that is in a long compile is left to end by itself.
    pub fn stop(&self) {
        self.background.iter().for_each(|background| background.stop());
    }

    /// Compiles again.
    pub fn resume(&self) {
        self.background.iter().for_each(|background| background.resume());
    }

    /// Waits until the routine is compiled, or has failed to be.
    pub(crate) fn compile_now(&self, routine: &Routine) {
        self.background.iter().for_each(|background| background.compile_now(routine.subject()));
    }

    /// The machine code of a routine, if it was compiled or adopted lately.
    pub(crate) fn image(&self, digest: Digest) -> Option<CodeImage> {
        self.background.as_ref()?.library.recent.lock().get(digest)
    }

    /// Takes code that a compiler of the same identity made, for routines old and new.
    pub(crate) fn adopt(&self, code: &BTreeMap<Digest, CodeImage>) {
        let Some(background) = &self.background else { return };
        background.library.recent.lock().insert_all(code);
        for digest in code.keys() {
            let routine = self.live.lock().get(digest).and_then(Weak::upgrade);
            routine.inspect(|routine| _ = background.library.supply(routine.subject()));
        }
    }
}

impl Drop for Compiler {
    fn drop(&mut self) {
        self.stop();
    }
}
