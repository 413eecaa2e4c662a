//! The instructions of shaders that access memory.

use std::sync::Arc;

use parking_lot::RwLock;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::Stage;

/// One instruction.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Site {
    /// Where it starts in its module.
    pub word: u32,
    /// The name of the variable that it goes through.
    pub variable: Option<Arc<str>>,
    /// Its source file and line.
    pub line: Option<(Arc<str>, u32)>,
}

/// Names a site in any process, so that code which has it can be cached.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct SiteId(pub u64);

impl SiteId {
    const INDEX_BITS: u32 = 24;

    /// The site at `index` among those of the same shader.
    pub fn with_index(self, index: u32) -> Self {
        Self(
            self.0 >> Self::INDEX_BITS << Self::INDEX_BITS
                | u64::from(index.min((1 << Self::INDEX_BITS) - 1)),
        )
    }

    /// The same shader, at no instruction.
    pub fn nowhere(self) -> Self {
        self.with_index(u32::MAX)
    }

    pub(crate) fn index(self) -> u32 {
        self.0 as u32 % (1 << Self::INDEX_BITS)
    }
}

/// The sites of all shaders that have been linked.
#[derive(Debug, Default)]
pub struct SiteTable(RwLock<FxHashMap<SiteId, Box<[Site]>>>);

impl SiteTable {
    /// Takes the sites of the shader with this hash, and gives the ID of the first.
    pub fn register(&self, shader: u64, sites: &[Site]) -> SiteId {
        let first = SiteId(shader).with_index(0);
        self.0.write().entry(first).or_insert_with(|| sites.into());
        first
    }

    pub(crate) fn get(&self, site: SiteId) -> Option<Site> {
        self.0.read().get(&site.with_index(0))?.get(site.index() as usize).cloned()
    }
}

/// One invocation at one site.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShaderPlace {
    pub(crate) site: SiteId,
    pub(crate) stage: Stage,
    /// `GlobalInvocationId`, or what [`crate::Lanes::who`] holds.
    pub(crate) who: [u32; 3],
}

impl ShaderPlace {
    pub(crate) fn invocation(&self) -> String {
        let [x, y, z] = self.who;
        match self.stage {
            Stage::Compute => format!("invocation ({x}, {y}, {z})"),
            Stage::VertexInput | Stage::Vertex => format!("vertex {x}"),
            Stage::TessellationControl | Stage::TessellationEvaluation | Stage::Geometry => {
                format!("primitive {x}")
            }
            _ => format!("pixel ({}, {})", x & 0xffff, x >> 16),
        }
    }
}
