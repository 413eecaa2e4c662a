//! A shader, and the routines that have been linked from it.

use std::any::Any;
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use lacuna_cache::{Cache, Key as CacheKey};
use lacuna_jit::Routine;
use lacuna_spirv::{
    EntrySelection, PipelineLayout, ShaderError, ShaderInfo, ShaderKey, Specialization,
    SpirvModule, Stage, Translation,
};
use parking_lot::RwLock;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A shorter module is translated about as quickly as a file is read.
const MIN_CACHED_WORDS: usize = 512;

/// One stage, translated. It depends on no other stage and on no state, so pipelines, their libraries
/// and shader objects are all sets of these. Clones share everything.
#[derive(Clone)]
pub struct Shader(Arc<Shared>);

/// A routine, and the key that it was linked for.
type Variant = (Box<dyn Any + Send + Sync>, Arc<Routine>);

struct Shared {
    translation: Translation,
    /// By the hashes of their keys, whose type depends on the stage.
    variants: RwLock<FxHashMap<u64, Vec<Variant>>>,
}

impl Shader {
    /// Translates the entry point `name`. Of `layout`, only the bindings that it uses count.
    pub fn new(
        module: &SpirvModule,
        stage: Stage,
        name: &str,
        specialization: &Specialization,
        layout: &PipelineLayout,
    ) -> Result<Self, ShaderError> {
        Translation::new(
            module,
            EntrySelection {
                stage,
                name,
                specialization,
                layout,
                instrumentation: Default::default(),
            },
        )
        .map(Self::of)
    }

    /// The same, from the cache if that has it.
    pub fn cached(
        cache: Option<&Cache>,
        module: &SpirvModule,
        entry: EntrySelection<'_>,
    ) -> Result<Self, ShaderError> {
        let cache = cache.filter(|_| module.word_count() >= MIN_CACHED_WORDS);
        let place = cache.map(|cache| (cache, CacheKey::of(&Translation::recipe(module, entry))));
        if let Some(found) =
            place.and_then(|(cache, key)| Translation::from_bytes(&cache.get(key)?))
        {
            return Ok(Self::of(found));
        }
        let translation = Translation::new(module, entry)?;
        if let Some((cache, key)) = place
            && let Some(bytes) = translation.to_bytes()
        {
            cache.put(key, &bytes);
        }
        Ok(Self::of(translation))
    }

    fn of(translation: Translation) -> Self {
        Self(Arc::new(Shared { translation, variants: RwLock::default() }))
    }

    /// The stage that it is for.
    pub fn stage(&self) -> Stage {
        self.0.translation.stage()
    }

    /// Equal for shaders that are the same.
    pub fn key(&self) -> ShaderKey {
        self.0.translation.key()
    }

    /// What the shader needs from its stage.
    pub fn info(&self) -> &ShaderInfo {
        self.0.translation.info()
    }

    pub(crate) fn translation(&self) -> &Translation {
        &self.0.translation
    }

    /// The routine for `key`. No lock is held during `link`, so two threads may both run it.
    pub(crate) fn variant<Key: Any + Eq + Hash + Send + Sync>(
        &self,
        key: Key,
        link: impl FnOnce() -> Result<Arc<Routine>, ShaderError>,
    ) -> Result<Arc<Routine>, ShaderError> {
        let hash = FxBuildHasher.hash_one(&key);
        let find = |variants: &[Variant]| {
            let found = variants.iter().find(|(known, _)| known.downcast_ref() == Some(&key));
            found.map(|(_, routine)| Arc::clone(routine))
        };
        if let Some(routine) = self.0.variants.read().get(&hash).and_then(|all| find(all)) {
            return Ok(routine);
        }
        let routine = link()?;
        let mut variants = self.0.variants.write();
        let variants = variants.entry(hash).or_default();
        if find(variants).is_none() {
            variants.push((Box::new(key), Arc::clone(&routine)));
        }
        Ok(routine)
    }
}
