//! The result of the front end.

use std::hash::Hash;

use lacuna_host::{Bytes, ensure_heap_room};
use lacuna_ir::passes::{Inlining, optimize};
use lacuna_ir::{Builder, ImportId, Module};
use xxhash_rust::xxh3::Xxh3Default;

use crate::binary::SpirvModule;
use crate::budget::{Budget, SizeLimit};
use crate::error::ShaderError;
use crate::info::ShaderInfo;
use crate::request::Request;
use crate::stage::{EntrySelection, Stage};
use crate::translate::translate;
use crate::validate::validate;

/// What the IR takes in memory, with room for its tables to grow.
const MEMORY_PER_STORED_BYTE: u32 = 16;

/// A hash of all that a translation depends on: its SPIR-V, its entry point, its specialisation and the
/// layouts of the bindings that it uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct ShaderKey(pub u128);

/// One specialised entry point of a module, as IR with source sites, and what it needs.
#[derive(serde::Serialize, serde::Deserialize)]
pub struct Translation {
    stage: Stage,
    key: ShaderKey,
    ir: Module,
    requests: Vec<Request>,
    info: ShaderInfo,
}

impl Translation {
    /// Validates the module, and translates one entry point.
    pub fn new(module: &SpirvModule, entry: EntrySelection<'_>) -> Result<Self, ShaderError> {
        Self::with_inlining(module, entry, Inlining::default())
    }

    /// The same, with a budget for inlining.
    pub fn with_inlining(
        module: &SpirvModule,
        entry: EntrySelection<'_>,
        inlining: Inlining,
    ) -> Result<Self, ShaderError> {
        let (id_bound, instructions) = module.parse()?;
        validate(id_bound, &instructions)?;
        let b = Builder::new();
        let (info, requests) = translate(&b, &Budget::new(&b), id_bound, &instructions, entry)?;
        let ir = optimize(b.into_module()?, inlining)?;
        SizeLimit::admit_inlined(ir.inlined_size())?;

        let mut hasher = Xxh3Default::new();
        (module, entry.stage, entry.name, entry.specialization, entry.instrumentation)
            .hash(&mut hasher);
        info.bindings.iter().for_each(|(point, used)| (point, used.layout).hash(&mut hasher));
        Ok(Self { stage: entry.stage, key: ShaderKey(hasher.digest128()), ir, requests, info })
    }

    /// All that the outcome of [`Self::new`] depends on, the translator's own source included.
    pub fn recipe(module: &SpirvModule, entry: EntrySelection<'_>) -> impl Hash {
        (env!("LACUNA_SOURCE_HASH"), module, entry)
    }

    /// A form that only this build can read.
    pub fn to_bytes(&self) -> Option<Vec<u8>> {
        postcard::to_allocvec(self).ok()
    }

    /// The opposite of [`Self::to_bytes`].
    pub fn from_bytes(bytes: &[u8]) -> Option<Self> {
        ensure_heap_room(Bytes(bytes.len() as u64) * MEMORY_PER_STORED_BYTE).ok()?;
        postcard::from_bytes(bytes).ok()
    }

    /// The stage that it is for.
    pub fn stage(&self) -> Stage {
        self.stage
    }

    /// Equal for translations that are the same.
    pub fn key(&self) -> ShaderKey {
        self.key
    }

    /// The code. Its results are a word for each of [`ShaderInfo::outputs`], then whether the lane
    /// ended as a helper invocation.
    pub fn ir(&self) -> &Module {
        &self.ir
    }

    /// What an import of [`Self::ir`] asks for.
    pub fn request(&self, import: ImportId) -> &Request {
        &self.requests[import.index()]
    }

    /// What the shader needs from its stage.
    pub fn info(&self) -> &ShaderInfo {
        &self.info
    }
}
