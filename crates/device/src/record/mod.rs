//! Recording. Each method takes objects, and is the only maker of the engine's commands, so every address
//! in one comes from an object.

mod barrier;
mod bind;
mod draw;
mod query;
mod rendering;
mod state;
mod transfer;

use std::sync::Arc;

use lacuna_check::{Note, ObjectId, Origin};
use lacuna_engine::Command;

pub use self::barrier::{BarrierResource, Barriers, Scopes, widen_stages};
pub use self::bind::bind_points;
pub use self::draw::{BufferPlace, IndirectDraws};
pub use self::rendering::{AttachmentUse, ClearBits, RenderingInfo};
pub use self::transfer::{BufferImageDirection, ImageTransfer};
use crate::pipeline::BoundShaders;
use crate::render_pass::ActivePass;
use crate::{DescriptorSet, DeviceMask, Error, Recording, Result, room};

/// The commands of a buffer that is being recorded.
#[derive(Default)]
pub struct Recorder {
    commands: Vec<Command>,
    /// The Vulkan function that is being recorded, if any is.
    pub(crate) function: Option<&'static str>,
    /// How many commands the application has given, if a checker counts them.
    announced: u32,
    /// Whether that checker is thorough.
    pub(crate) takes_notes: bool,
    /// Whether the current dynamic render pass instance will be resumed.
    pub(crate) is_suspending: bool,
    /// The first error, which `vkEndCommandBuffer` returns.
    error: Option<Error>,
    pushed_sets: Vec<DescriptorSet>,
    /// For each bind point, the position in `pushed_sets` of its latest push.
    latest_push: [Option<usize>; 2],
    secondaries: Vec<Arc<Recording>>,
    /// `None` unless shader objects have been bound since the last graphics pipeline.
    shaders: Option<BoundShaders>,
    pub(crate) pass: Option<ActivePass>,
    /// The mask that recording began with. `None` until some command names devices.
    pub(crate) initial_devices: Option<DeviceMask>,
}

impl Recorder {
    /// Adds a command, unless the host has no room for it.
    #[inline]
    pub(crate) fn push(&mut self, command: Command) {
        if self.error.is_none()
            && let Err(error) = room::try_push(&mut self.commands, command)
        {
            self.fail(error);
        }
    }

    /// Tells the checker that what follows stands for the next command of `buffer`.
    pub(crate) fn announce(&mut self, function: &'static str, buffer: ObjectId) {
        self.announced += 1;
        self.push(Command::Origin(Origin { function, position: Some((buffer, self.announced)) }));
    }

    pub(crate) fn note(&mut self, note: impl FnOnce() -> Note) {
        if self.takes_notes {
            self.push(Command::Note(note()));
        }
    }

    /// Opens a debug label, or with none closes the innermost.
    pub fn label(&mut self, name: Option<&std::ffi::CStr>) {
        self.note(|| {
            name.map_or(Note::EndLabel, |name| Note::BeginLabel(name.to_string_lossy().into()))
        });
    }

    /// Says which pipeline is bound, or with none that shader objects are.
    pub fn name_pipeline(&mut self, point: ash::vk::PipelineBindPoint, pipeline: Option<ObjectId>) {
        self.note(|| Note::Pipeline(point, pipeline));
    }

    /// Runs `record`, and fails the whole recording if it fails.
    pub fn attempt(&mut self, record: impl FnOnce(&mut Self) -> Result) {
        if self.error.is_none()
            && let Err(error) = record(self)
        {
            self.fail(error);
        }
    }

    /// Adds the command that `build` returns, or fails the whole recording.
    pub(crate) fn try_push(&mut self, build: impl FnOnce() -> Result<Command>) {
        self.attempt(|recorder| build().map(|command| recorder.push(command)));
    }

    /// Makes `vkEndCommandBuffer` fail. The commands will never run, so their memory returns at once.
    #[cold]
    pub fn fail(&mut self, error: Error) {
        (self.commands, self.secondaries) = Default::default();
        self.error.get_or_insert_with(|| match self.function {
            Some(function) if !error.is_routine() => {
                Error::Recording { function, cause: error.into() }
            }
            _ => error,
        });
    }

    pub(crate) fn finish(self) -> Result<Recording> {
        self.error.map_or(Ok(()), Err)?;
        // The commands move once more, into a block of their exact size.
        room::ask_for::<Command>(self.commands.len().div_ceil(2))?;
        Ok(Recording {
            commands: self.commands.into(),
            _pushed_sets: self.pushed_sets,
            _secondaries: self.secondaries,
        })
    }

    /// Runs a secondary command buffer.
    pub fn execute(&mut self, secondary: Arc<Recording>) {
        self.push(Command::Execute(Arc::clone(&secondary.commands)));
        self.attempt(|recorder| room::try_push(&mut recorder.secondaries, secondary));
    }
}
