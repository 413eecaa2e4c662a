//! Pipelines: shaders that draw together, and the layouts of what each hands to the next.

use std::sync::Arc;

use lacuna_jit::RoutineLog;
use lacuna_spirv::{ShaderError, TessellationModes};
use lacuna_stage::fragment::FragmentKey;
use lacuna_stage::kind::{Control, Evaluation, Fragment, Geometry, Vertex};
use lacuna_stage::{Linked, RoutineKind};
use lacuna_stage::{Linker, Shader};
use lacuna_stage::{PatchLayout, RecordLayout, VertexKey};

use crate::state::StateChange;

type Link<Kind> = Result<Linked<Kind>, ShaderError>;

/// The two tessellation shaders of a pipeline.
pub struct TessellationShaders {
    pub(crate) control: Shader,
    pub(crate) evaluation: Shader,
    pub(crate) modes: TessellationModes,
    pub(crate) layout: Arc<PatchLayout>,
}

impl TessellationShaders {
    /// Joins the shaders, and the execution modes that each gives.
    pub fn new(control: Shader, evaluation: Shader) -> Self {
        let modes = control.info().tessellation.or(evaluation.info().tessellation);
        let layout = Arc::new(PatchLayout::of(&control, modes.output_vertices.unwrap_or(1)));
        Self { control, evaluation, modes, layout }
    }
}

/// The shaders of a graphics pipeline.
#[expect(missing_docs, reason = "the fields are the stages")]
pub struct GraphicsShaders {
    pub vertex: Shader,
    pub tessellation: Option<TessellationShaders>,
    pub geometry: Option<Shader>,
    pub fragment: Option<Shader>,
}

impl GraphicsShaders {
    /// Those before rasterisation.
    pub(crate) fn early(&self) -> impl Iterator<Item = &Shader> {
        let tessellation =
            self.tessellation.iter().flat_map(|both| [&both.control, &both.evaluation]);
        [&self.vertex].into_iter().chain(tessellation).chain(&self.geometry)
    }

    /// The shader whose vertices are assembled into points, lines or triangles.
    fn assembled(&self) -> &Shader {
        self.tessellation.as_ref().map_or(&self.vertex, |both| &both.evaluation)
    }

    /// The last shader before rasterisation.
    pub(crate) fn last(&self) -> &Shader {
        self.geometry.as_ref().unwrap_or(self.assembled())
    }
}

/// Shaders, and the state that binding them sets.
pub struct GraphicsPipeline {
    pub(crate) shaders: GraphicsShaders,
    pub(crate) state: Vec<StateChange>,
    /// The records that the vertex shader writes.
    pub(crate) vertex_layout: RecordLayout,
    /// The records of the points, lines or triangles that a geometry shader would take.
    pub(crate) assembled_layout: RecordLayout,
    /// The records that are rasterised.
    pub(crate) layout: RecordLayout,
    linker: Arc<Linker>,
    log: Arc<RoutineLog>,
}

impl GraphicsPipeline {
    /// Routines are made at the first draw that needs them. `state` lists all state that is not dynamic.
    pub fn new(
        linker: &Arc<Linker>,
        shaders: GraphicsShaders,
        state: Vec<StateChange>,
    ) -> Result<Arc<Self>, ShaderError> {
        Ok(Arc::new(Self {
            vertex_layout: RecordLayout::of(&shaders.vertex),
            assembled_layout: RecordLayout::of(shaders.assembled()),
            layout: RecordLayout::of(shaders.last()),
            shaders,
            state,
            linker: Arc::clone(linker),
            log: Arc::default(),
        }))
    }

    /// The routines that the pipeline has made so far.
    pub fn routine_log(&self) -> Arc<RoutineLog> {
        Arc::clone(&self.log)
    }

    fn noted<Kind: RoutineKind>(&self, link: Link<Kind>) -> Link<Kind> {
        link.inspect(|linked| self.log.note(linked.routine()))
    }

    pub(crate) fn vertex_routine(&self, key: &VertexKey) -> Link<Vertex> {
        self.noted(self.linker.vertex_routine(&self.shaders.vertex, &self.vertex_layout, key))
    }

    pub(crate) fn tessellation_routines(
        &self,
        TessellationShaders { control, evaluation, layout, .. }: &TessellationShaders,
        paged: bool,
    ) -> Result<(Linked<Control>, Linked<Evaluation>), ShaderError> {
        let (linker, inputs, outputs) = (&self.linker, &self.vertex_layout, &self.assembled_layout);
        Ok((
            self.noted(linker.control_routine(control, inputs, layout, paged))?,
            self.noted(linker.evaluation_routine(evaluation, layout, outputs, paged))?,
        ))
    }

    pub(crate) fn geometry_routine(&self, paged: bool) -> Option<Link<Geometry>> {
        let (shader, layouts) =
            (self.shaders.geometry.as_ref()?, [&self.assembled_layout, &self.layout]);
        Some(self.noted(self.linker.geometry_routine(shader, layouts, paged)))
    }

    pub(crate) fn fragment_routine(&self, key: &FragmentKey) -> Link<Fragment> {
        self.noted(self.linker.fragment_routine(self.shaders.fragment.as_ref(), &self.layout, key))
    }
}
