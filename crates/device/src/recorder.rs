//! Recording: binding, push descriptors, events and secondary buffers. Render passes and transfers
//! have files of their own.

use std::sync::Arc;

use lacuna_check::{ObjectId, Origin};
use lacuna_raster::{BindPoint, Command, StateChange};

use crate::render_pass::ActivePass;
use crate::room::{self, ensure_room_for};
use crate::{
    DescriptorSet, DeviceMask, Error, Event, Image, Pipeline, PipelineLayout, Recording, Result,
    SetWriter,
};

/// The commands of a buffer that is being recorded.
#[derive(Default)]
pub struct Recorder {
    commands: Vec<Command>,
    /// The Vulkan function that is being recorded, if any is.
    pub(crate) function: Option<&'static str>,
    /// How many commands the application has given, if a checker counts them.
    announced: u32,
    /// The first error, which `vkEndCommandBuffer` returns.
    error: Option<Error>,
    pushed_sets: Vec<DescriptorSet>,
    /// For each bind point, the position in `pushed_sets` of its latest push.
    latest_push: [Option<usize>; 2],
    secondaries: Vec<Arc<Recording>>,
    pub(crate) pass: Option<ActivePass>,
    /// The mask that recording began with. `None` until some command names devices.
    pub(crate) initial_devices: Option<DeviceMask>,
}

impl Recorder {
    /// Adds a command.
    #[inline]
    pub fn push(&mut self, command: Command) {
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

    /// Adds a change of graphics state.
    pub fn set(&mut self, change: StateChange) {
        self.push(Command::Set(change));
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
    pub fn try_push(&mut self, build: impl FnOnce() -> Result<Command>) {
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
        ensure_room_for::<Command>(self.commands.len().div_ceil(2))?;
        Ok(Recording {
            commands: self.commands.into(),
            _pushed_sets: self.pushed_sets,
            _secondaries: self.secondaries,
        })
    }

    /// Binds a pipeline at its own bind point.
    pub fn bind_pipeline(&mut self, pipeline: &Pipeline) {
        self.push(match pipeline {
            Pipeline::Graphics(pipeline) => Command::BindGraphicsPipeline(Arc::clone(pipeline)),
            Pipeline::Compute(pipeline) => Command::BindComputePipeline(Arc::clone(pipeline)),
        });
    }

    /// Binds consecutive sets, each of which takes its share of `dynamic_offsets`.
    pub fn bind_descriptor_sets<'a>(
        &mut self,
        bind_point: BindPoint,
        layout: &PipelineLayout,
        first: u32,
        sets: impl Iterator<Item = &'a DescriptorSet>,
        dynamic_offsets: &[u32],
    ) {
        let mut offsets = dynamic_offsets.iter().copied();
        for (set, index) in sets.zip(first..) {
            let count = set.layout.for_shaders.dynamic_offsets() as usize;
            self.push(Command::BindDescriptorSet {
                bind_point,
                index,
                memory: set.address,
                first_dynamic_offset: layout.for_shaders.first_dynamic_offset(index),
                dynamic_offsets: offsets.by_ref().take(count).collect(),
            });
        }
    }

    /// Binds a new set that holds the descriptors pushed so far, as changed by `write`.
    pub fn push_descriptors(
        &mut self,
        bind_point: BindPoint,
        layout: &PipelineLayout,
        index: u32,
        write: impl FnOnce(&mut SetWriter),
    ) {
        self.attempt(|recorder| {
            Error::check_index("the layout's set", index, layout.sets.len())?;
            let set = DescriptorSet::new(&layout.sets[index as usize], 0, None)?;
            let position = recorder.pushed_sets.len();
            if let Some(earlier) = recorder.latest_push[bind_point as usize].replace(position) {
                set.inherit(&recorder.pushed_sets[earlier]);
            }
            write(&mut set.writer());
            recorder.bind_descriptor_sets(bind_point, layout, index, std::iter::once(&set), &[]);
            room::try_push(&mut recorder.pushed_sets, set)
        });
    }

    /// Runs a secondary command buffer.
    pub fn execute(&mut self, secondary: Arc<Recording>) {
        self.push(Command::Execute(Arc::clone(&secondary.commands)));
        self.attempt(|recorder| room::try_push(&mut recorder.secondaries, secondary));
    }

    /// Any pipeline barrier. Layouts and queue ownership mean nothing to this device.
    pub fn barrier(&mut self) {
        if !matches!(self.commands.last(), Some(Command::Barrier)) {
            self.push(Command::Barrier);
        }
    }

    /// A transition from the undefined layout. It may write all of an image's granules, so it spoils
    /// the linear resources that share one.
    pub fn initialize_image(&mut self, image: &Image) {
        for margins in image.margins() {
            let margins = margins.clone();
            self.push(Command::Call(Arc::new(move || margins.spoil())));
        }
    }

    /// Sets `event` once earlier commands are done.
    pub fn set_event(&mut self, event: Arc<Event>) {
        self.push(Command::Call(Arc::new(move || event.set())));
    }

    /// Resets `event` once earlier commands are done.
    pub fn reset_event(&mut self, event: Arc<Event>) {
        self.push(Command::Call(Arc::new(move || event.reset())));
    }

    /// Holds later commands back until `event` is set.
    pub fn wait_event(&mut self, event: Arc<Event>) {
        // The wait fails only if the device is lost, which the queue sees after this buffer.
        self.push(Command::Call(Arc::new(move || _ = event.wait())));
    }
}
