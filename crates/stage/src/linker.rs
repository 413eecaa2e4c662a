//! What all routines of a device have in common, and those that belong to no shader.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use lacuna_check::SiteTable;
use lacuna_ir::{Builder, VerifyError};
use lacuna_jit::{Compiler, Isa, Routine};
use lacuna_spirv::Instrumentation;
use lacuna_texel::KeyId;
use lacuna_texel::accessor::Probes;
use lacuna_texel::sampling::{ImageOp, Loads};
use parking_lot::{Mutex, RwLock};
use rustc_hash::FxHashMap;

/// Past this many, shared routines that nothing holds are dropped.
const MAX_SHARED_ROUTINES: usize = 2048;

/// Makes routines, and keeps those that all shaders share.
pub struct Linker {
    /// Tells its routines from those of other linkers.
    pub(crate) id: u64,
    compiler: Compiler,
    pub(crate) probes: Probes,
    sites: Arc<SiteTable>,
    shared: RwLock<FxHashMap<KeyId, Arc<Routine>>>,
    /// What the IDs that shaders pass to image calls stand for.
    operations: Mutex<FxHashMap<KeyId, ImageOp>>,
}

impl Linker {
    /// A linker that has made no routine yet.
    pub fn new(compiler: Compiler, probes: Probes) -> Arc<Self> {
        static MADE: AtomicU64 = AtomicU64::new(0);
        let id = MADE.fetch_add(1, Ordering::Relaxed);
        Arc::new(Self {
            id,
            compiler,
            probes,
            sites: Arc::default(),
            shared: RwLock::default(),
            operations: Mutex::default(),
        })
    }

    /// The compiler.
    pub fn compiler(&self) -> &Compiler {
        &self.compiler
    }

    /// The sites of the shaders that it has linked.
    pub fn sites(&self) -> &Arc<SiteTable> {
        &self.sites
    }

    /// What the shaders that it links must have been translated with.
    pub fn instrumentation(&self) -> Instrumentation {
        if self.probes.tracks { Instrumentation::Full } else { Instrumentation::None }
    }

    pub(crate) fn loads(&self) -> Loads {
        if self.compiler.isa() == Some(Isa::Avx2) { Loads::Apart } else { Loads::Together }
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
    pub(crate) fn shared<E: From<VerifyError>>(
        &self,
        id: KeyId,
        write: impl FnOnce(&Builder) -> Result<(), E>,
    ) -> Result<Arc<Routine>, E> {
        if let Some(routine) = self.shared.read().get(&id) {
            return Ok(Arc::clone(routine));
        }
        let routine = self.build(write)?;
        let mut shared = self.shared.write();
        if shared.len() >= MAX_SHARED_ROUTINES {
            shared.retain(|_, routine| Arc::strong_count(routine) > 1);
        }
        shared.insert(id, Arc::clone(&routine));
        Ok(routine)
    }

    /// The routines that all shaders share.
    pub fn shared_routines(&self) -> Vec<Arc<Routine>> {
        self.shared.read().values().cloned().collect()
    }

    pub(crate) fn register(&self, op: ImageOp) -> KeyId {
        let id = KeyId::of(&op);
        self.operations.lock().insert(id, op);
        id
    }

    pub(crate) fn operation(&self, id: KeyId) -> Option<ImageOp> {
        self.operations.lock().get(&id).copied()
    }
}
