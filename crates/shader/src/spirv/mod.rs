//! The SPIR-V front end.
//!
//! A module is translated straight into the lane IR, with functions inlined and composites split
//! into scalars. [`Shader::new`] validates the module, and does that once to learn what the shader
//! needs and whether it is supported. Each routine that wraps the shader does it again, into its own
//! builder.

mod alu;
mod atomic;
mod binary;
mod budget;
mod cells;
mod composite;
mod control;
mod declare;
mod decorations;
mod glsl;
mod image;
mod info;
mod interface;
mod memory;
mod object;
mod pointer;
mod subgroup;
mod switch;
mod translator;
mod types;
mod validate;
mod variable;

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

pub use binary::Module;
pub use info::{
    BufferUse, Capture, Domain, GeometryModes, OutputPrimitive, ShaderInfo, Spacing,
    TessellationModes, Winding,
};
pub use interface::Slot;
pub(crate) use interface::{Interpolation, Port, SamplePoint, StageIo};
use lacuna_jit::{Builder, Type, Val};
use translator::Translator;
pub(crate) use translator::{Environment, Outcome};

use crate::{PipelineLayout, ShaderError};

/// A pipeline stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum Stage {
    Vertex,
    TessellationControl,
    TessellationEvaluation,
    Geometry,
    Fragment,
    Compute,
}

/// The little-endian bits of specialisation constants, by constant ID.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Specialization(pub BTreeMap<u32, u64>);

/// One specialised entry point of a module.
#[derive(Clone)]
pub struct Shader {
    module: Module,
    stage: Stage,
    name: String,
    specialization: Specialization,
    layout: PipelineLayout,
    info: ShaderInfo,
}

/// Stands in for a stage while a shader is only being examined, and collects its attributes.
struct NoStage<'b>(&'b Builder, Stage, RefCell<BTreeSet<u32>>);

impl<'b> StageIo<'b> for NoStage<'b> {
    fn input(&self, port: &Port, _: Option<SamplePoint<'b>>) -> Option<Val<'b>> {
        if let (Stage::Vertex, Slot::User(word)) = (self.1, port.slot) {
            self.2.borrow_mut().insert(word / 4);
        }
        let is_supplied = match port.slot {
            Slot::BuiltIn(built_in, _) => self.1.built_in_inputs().contains(&built_in),
            Slot::User(_) => !matches!(self.1, Stage::TessellationControl | Stage::Compute),
            Slot::Patch(_) => self.1 == Stage::TessellationEvaluation,
            Slot::SecondSource(_) => false,
        };
        is_supplied.then(|| self.0.input(0, Type::I32))
    }

    fn vertex_input(&self, _: Slot, _: Val<'b>) -> Option<Val<'b>> {
        Some(self.0.input(0, Type::I32))
    }

    fn load_output(&self, _: Slot, _: Option<Val<'b>>) -> Option<Val<'b>> {
        Some(self.0.input(0, Type::I32))
    }
}

impl Stage {
    /// What the stage's routine supplies, so that anything else fails when the pipeline is created.
    fn built_in_inputs(self) -> &'static [spirv::BuiltIn] {
        use spirv::BuiltIn::*;
        match self {
            Self::Vertex => {
                &[VertexIndex, InstanceIndex, BaseVertex, BaseInstance, DrawIndex, ViewIndex]
            }
            Self::TessellationControl => &[InvocationId, PatchVertices, PrimitiveId, ViewIndex],
            Self::TessellationEvaluation => {
                &[TessCoord, TessLevelOuter, TessLevelInner, PatchVertices, PrimitiveId, ViewIndex]
            }
            Self::Geometry => &[PrimitiveId, InvocationId, ViewIndex],
            Self::Fragment => &[
                FragCoord,
                FrontFacing,
                PointCoord,
                PrimitiveId,
                SampleId,
                SamplePosition,
                SampleMask,
                Layer,
                ViewIndex,
                ViewportIndex,
                ClipDistance,
                CullDistance,
            ],
            Self::Compute => &[
                LocalInvocationIndex,
                LocalInvocationId,
                WorkgroupId,
                GlobalInvocationId,
                NumWorkgroups,
                WorkgroupSize,
                NumSubgroups,
                SubgroupId,
            ],
        }
    }
}

impl Shader {
    /// Checks that the entry point `name` can be compiled.
    pub fn new(
        module: &Module,
        stage: Stage,
        name: &str,
        specialization: &Specialization,
        layout: &PipelineLayout,
    ) -> Result<Self, ShaderError> {
        validate::validate(module)?;
        let mut shader = Self {
            module: module.clone(),
            stage,
            name: name.into(),
            specialization: specialization.clone(),
            layout: layout.clone(),
            info: ShaderInfo::default(),
        };
        let b = Builder::new();
        let io = NoStage(&b, stage, RefCell::default());
        let info = shader.translate(&Environment::new(&b, None, &io, b.param(3), false))?.info;
        shader.info = ShaderInfo { attributes: io.2.take(), ..info };
        let size = b.size();
        budget::ensure_room(size + b.check()?).or(Err(ShaderError::OutOfMemory))?;
        Ok(shader)
    }

    /// The stage that it is for.
    pub fn stage(&self) -> Stage {
        self.stage
    }

    /// What the shader needs from its stage.
    pub fn info(&self) -> &ShaderInfo {
        &self.info
    }

    /// Runs the entry point in the active lanes of the environment's builder.
    pub(crate) fn translate<'b>(
        &self,
        env: &Environment<'b, '_>,
    ) -> Result<Outcome<'b>, ShaderError> {
        Translator::run(self, env)
    }
}
