//! Pipelines: shaders, and the routines that have been made from them for the states seen so far.

use std::hash::Hash;
use std::sync::Arc;

use lacuna_jit::{Routine, RoutineLog};
use lacuna_shader::stage::fragment::FragmentKey;
use lacuna_shader::stage::{PatchLayout, RecordLayout, VertexKey};
use lacuna_shader::{Library, Shader, ShaderError, TessellationModes};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::state::StateChange;

type RoutineResult = Result<Arc<Routine>, ShaderError>;

/// The routines that have been made from one shader.
pub struct Variants<Key> {
    known: Mutex<FxHashMap<Key, Arc<Routine>>>,
    /// Where each new one is noted.
    pub log: Arc<RoutineLog>,
}

impl<Key: Clone + Eq + Hash> Variants<Key> {
    /// None so far.
    pub fn new(log: &Arc<RoutineLog>) -> Self {
        Self { known: Mutex::default(), log: Arc::clone(log) }
    }

    /// The routine for `key`. No lock is held while `make` makes it.
    pub fn get(&self, key: &Key, make: impl FnOnce() -> RoutineResult) -> RoutineResult {
        if let Some(routine) = self.known.lock().get(key) {
            return Ok(Arc::clone(routine));
        }
        let routine = make()?;
        let mut known = self.known.lock();
        Ok(Arc::clone(known.entry(key.clone()).or_insert_with(|| {
            self.log.note(&routine);
            routine
        })))
    }
}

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
    library: Arc<Library>,
    vertex: Variants<VertexKey>,
    control: Variants<bool>,
    evaluation: Variants<bool>,
    geometry: Variants<bool>,
    fragment: Variants<FragmentKey>,
}

impl GraphicsPipeline {
    /// Routines are made at the first draw that needs them. `state` lists all state that is not dynamic.
    pub fn new(
        library: &Arc<Library>,
        shaders: GraphicsShaders,
        state: Vec<StateChange>,
    ) -> Result<Arc<Self>, ShaderError> {
        let log = Arc::default();
        Ok(Arc::new(Self {
            vertex_layout: RecordLayout::of(&shaders.vertex),
            assembled_layout: RecordLayout::of(shaders.assembled()),
            layout: RecordLayout::of(shaders.last()),
            shaders,
            state,
            library: Arc::clone(library),
            vertex: Variants::new(&log),
            control: Variants::new(&log),
            evaluation: Variants::new(&log),
            geometry: Variants::new(&log),
            fragment: Variants::new(&log),
        }))
    }

    /// The routines that the pipeline has made so far.
    pub fn routine_log(&self) -> Arc<RoutineLog> {
        Arc::clone(&self.vertex.log)
    }

    pub(crate) fn vertex_routine(&self, key: &VertexKey) -> RoutineResult {
        self.vertex.get(key, || {
            self.library.vertex_routine(&self.shaders.vertex, &self.vertex_layout, key)
        })
    }

    /// The control routine, then the evaluation routine.
    pub(crate) fn tessellation_routines(
        &self,
        TessellationShaders { control, evaluation, layout, .. }: &TessellationShaders,
        paged: bool,
    ) -> Result<[Arc<Routine>; 2], ShaderError> {
        let (library, inputs, outputs) =
            (&self.library, &self.vertex_layout, &self.assembled_layout);
        Ok([
            self.control.get(&paged, || library.control_routine(control, inputs, layout, paged))?,
            self.evaluation
                .get(&paged, || library.evaluation_routine(evaluation, layout, outputs, paged))?,
        ])
    }

    pub(crate) fn geometry_routine(&self, paged: bool) -> Option<RoutineResult> {
        let (shader, layouts) =
            (self.shaders.geometry.as_ref()?, [&self.assembled_layout, &self.layout]);
        Some(self.geometry.get(&paged, || self.library.geometry_routine(shader, layouts, paged)))
    }

    pub(crate) fn fragment_routine(&self, key: &FragmentKey) -> RoutineResult {
        self.fragment.get(key, || {
            self.library.fragment_routine(self.shaders.fragment.as_ref(), &self.layout, key)
        })
    }
}
