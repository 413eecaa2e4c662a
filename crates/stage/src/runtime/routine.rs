//! The parameters of a routine, as the host passes them and as generated code finds them.

use std::any::Any;
use std::hash::Hash;
use std::marker::PhantomData;
use std::sync::Arc;

use lacuna_ir::{Builder, VerifyError};
use lacuna_jit::Routine;
use lacuna_spirv::{ShaderError, Stage};
use lacuna_texel::KeyId;
use lacuna_texel::abi::{HostMut, HostPtr, Ptr};

use super::thread::RoutineThread;
use crate::linker::Linker;
use crate::shader::Shader;

/// What a kind of routine takes, after its thread.
pub trait RoutineKind: 'static {
    /// What its shader reaches resources through.
    type Resources;
    /// What is the same for a whole draw or dispatch.
    type State;
    /// One batch of work, and what the routine says about it.
    type Batch;
}

/// The parameters, in the routine.
pub(crate) struct Params<'b, Kind: RoutineKind> {
    pub b: &'b Builder,
    pub resources: Ptr<'b, Kind::Resources>,
    pub state: Ptr<'b, Kind::State>,
    pub batch: Ptr<'b, Kind::Batch>,
}

impl<Kind: RoutineKind> Clone for Params<'_, Kind> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Kind: RoutineKind> Copy for Params<'_, Kind> {}

impl<'b, Kind: RoutineKind> Params<'b, Kind> {
    /// In the order of [`Linked::run`].
    fn of(b: &'b Builder) -> Self {
        let [resources, state, batch] = [1, 2, 3].map(|index| b.param(index));
        Self { b, resources: Ptr::new(resources), state: Ptr::new(state), batch: Ptr::new(batch) }
    }
}

/// A routine of one kind.
pub struct Linked<Kind>(Arc<Routine>, PhantomData<fn(Kind)>);

impl<Kind> Clone for Linked<Kind> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0), PhantomData)
    }
}

impl<Kind: RoutineKind> Linked<Kind> {
    /// Its code, for caches and for tools.
    pub fn routine(&self) -> &Arc<Routine> {
        &self.0
    }

    /// Runs the routine, as one beat of the thread's pulse.
    ///
    /// # Safety
    ///
    /// All that the parameters point at, directly or through descriptors, must be alive and as large as
    /// their fields say, and must be what the routine was linked for. `thread` must belong to the same
    /// linker, and have a watch if that checks, and the page table if any address is paged.
    #[inline]
    pub unsafe fn run(
        &self,
        thread: &RoutineThread,
        resources: &Kind::Resources,
        state: &Kind::State,
        batch: &mut Kind::Batch,
    ) {
        let params = [
            HostPtr::of(thread).address(),
            HostPtr::of(resources).address(),
            HostPtr::of(state).address(),
            HostMut::of(batch).address(),
        ];
        // SAFETY: the routine was written for these types, and the caller vouches for what they point
        // at. It uses no registers.
        thread.pulse().beat(|| unsafe { self.0.call(params, std::ptr::null_mut(), 0) });
    }
}

impl Linker {
    /// The routine of `shader` for `key`, which `write` writes the first time. The key must hold all
    /// that `write` depends on beside the shader.
    pub(crate) fn link<Kind: RoutineKind>(
        &self,
        shader: &Shader,
        stage: Stage,
        key: impl Any + Eq + Hash + Send + Sync,
        write: impl FnOnce(Params<'_, Kind>) -> Result<(), ShaderError>,
    ) -> Result<Linked<Kind>, ShaderError> {
        if shader.stage() != stage {
            return Err(ShaderError::WrongStage { made_for: shader.stage(), used_for: stage });
        }
        let routine = shader.variant((self.id, key), || self.build(|b| write(Params::of(b))))?;
        Ok(Linked(routine, PhantomData))
    }

    /// The same for a routine that has no shader.
    pub(crate) fn link_fixed<Kind: RoutineKind, E: From<VerifyError>>(
        &self,
        key: &impl Hash,
        write: impl FnOnce(Params<'_, Kind>) -> Result<(), E>,
    ) -> Result<Linked<Kind>, E> {
        let id = KeyId::of(&(std::any::TypeId::of::<Kind>(), key));
        Ok(Linked(self.shared(id, |b| write(Params::of(b)))?, PhantomData))
    }
}
