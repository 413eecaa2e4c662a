//! The routines that do not belong to a pipeline.

use std::sync::Arc;

use lacuna_jit::{Builder, Compiler, Routine, VerifyError};
use parking_lot::{Mutex, RwLock};
use rustc_hash::FxHashMap;

use crate::key_id::KeyId;
use crate::sampling::{ImageOp, Loads};

/// Past this many, shared routines that nothing holds are dropped.
const MAX_SHARED_ROUTINES: usize = 2048;

/// What a library's routines do beside their work.
#[derive(Clone, Copy, Debug, Default)]
pub struct Probes {
    /// They tell the watch of their worker of their accesses.
    pub checks: bool,
    /// They can log the pages that they store to.
    pub logs_writes: bool,
}

/// Makes routines, and keeps those that all pipelines share.
pub struct Library {
    compiler: Compiler,
    pub(crate) probes: Probes,
    shared: RwLock<FxHashMap<KeyId, Arc<Routine>>>,
    /// What the IDs that shaders pass to image calls stand for.
    operations: Mutex<FxHashMap<KeyId, ImageOp>>,
}

impl Library {
    /// An empty library.
    pub fn new(compiler: Compiler, probes: Probes) -> Arc<Self> {
        Arc::new(Self { compiler, probes, shared: RwLock::default(), operations: Mutex::default() })
    }

    /// The compiler.
    pub fn compiler(&self) -> &Compiler {
        &self.compiler
    }

    pub(crate) fn loads(&self) -> Loads {
        Loads::best_for(self.compiler.isa())
    }

    /// The routine that `write` writes.
    pub(crate) fn build<E: From<VerifyError>>(
        &self,
        write: impl FnOnce(&Builder) -> Result<(), E>,
    ) -> Result<Arc<Routine>, E> {
        let b = Builder::new();
        write(&b)?;
        Ok(self.compiler.routine(b.finish()?))
    }

    /// The routine for a key, which `write` writes the first time.
    pub(crate) fn shared(
        &self,
        id: KeyId,
        write: impl FnOnce(&Builder),
    ) -> Result<Arc<Routine>, VerifyError> {
        if let Some(routine) = self.shared.read().get(&id) {
            return Ok(Arc::clone(routine));
        }
        let routine = self.build::<VerifyError>(|b| {
            write(b);
            Ok(())
        })?;
        let mut shared = self.shared.write();
        if shared.len() >= MAX_SHARED_ROUTINES {
            shared.retain(|_, routine| Arc::strong_count(routine) > 1);
        }
        shared.insert(id, Arc::clone(&routine));
        Ok(routine)
    }

    /// The routines that all pipelines share.
    pub fn shared_routines(&self) -> Vec<Arc<Routine>> {
        self.shared.read().values().cloned().collect()
    }

    pub(crate) fn register(&self, id: KeyId, op: ImageOp) {
        self.operations.lock().insert(id, op);
    }

    pub(crate) fn operation(&self, id: KeyId) -> Option<ImageOp> {
        self.operations.lock().get(&id).copied()
    }
}
