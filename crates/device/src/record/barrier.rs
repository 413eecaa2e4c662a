//! Recording barriers and events. They reach the engine whole, in the form of `synchronization2`.

use std::sync::Arc;

use ash::vk;
use lacuna_engine::{Barrier, BarrierTarget, Command, Dependency, Scope, Transition};
use lacuna_memory::Margins;

use crate::{BufferSpan, Event, Image, Recorder, Result, room};

/// The stages and accesses on both sides of a barrier or a subpass dependency.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Scopes {
    pub(crate) source: Scope,
    pub(crate) destination: Scope,
}

impl Scopes {
    /// Each pair is the source, then the destination.
    pub fn new(stages: [vk::PipelineStageFlags2; 2], accesses: [vk::AccessFlags2; 2]) -> Self {
        let [source, destination] =
            [0, 1].map(|side| Scope { stages: stages[side], accesses: accesses[side] });
        Self { source, destination }
    }

    /// The same from the masks of Vulkan 1.0, whose bits are the first 32 of the newer.
    pub fn widen(stages: [vk::PipelineStageFlags; 2], accesses: [vk::AccessFlags; 2]) -> Self {
        let accesses = accesses.map(|mask| vk::AccessFlags2::from_raw(mask.as_raw().into()));
        Self::new(stages.map(widen_stages), accesses)
    }

    pub(crate) fn on(self, target: BarrierTarget) -> Barrier {
        Barrier { source: self.source, destination: self.destination, target }
    }

    fn execution_only(self) -> Self {
        Self::new([self.source.stages, self.destination.stages], Default::default())
    }
}

/// A stage mask of Vulkan 1.0 as one of `synchronization2`.
pub fn widen_stages(stages: vk::PipelineStageFlags) -> vk::PipelineStageFlags2 {
    vk::PipelineStageFlags2::from_raw(stages.as_raw().into())
}

/// The memory that a barrier is for. Each pair is the old value, then the new.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "the fields are those of the Vulkan barriers")]
pub enum BarrierResource<'a> {
    AllMemory,
    Buffer {
        span: BufferSpan<'a>,
        families: [u32; 2],
    },
    Image {
        image: &'a Image,
        subresources: vk::ImageSubresourceRange,
        layouts: [vk::ImageLayout; 2],
        families: [u32; 2],
    },
}

fn transition<T>([from, to]: [T; 2]) -> Transition<T> {
    Transition { from, to }
}

/// The barriers of one command.
pub struct Barriers {
    dependency: Dependency,
    /// A transition from the undefined layout may write all of an image's granules, so it spoils the
    /// linear resources that share one.
    spoiled: Vec<Margins>,
}

impl Barriers {
    /// What a `VkDependencyInfo` says.
    pub fn new<'a>(
        flags: vk::DependencyFlags,
        barriers: impl Iterator<Item = (Scopes, BarrierResource<'a>)>,
    ) -> Result<Self> {
        let mut spoiled = Vec::new();
        let barriers = room::gather(barriers.map(|(scopes, resource)| match resource {
            BarrierResource::AllMemory => scopes.on(BarrierTarget::AllMemory),
            BarrierResource::Buffer { span, families } => {
                scopes.on(BarrierTarget::Buffer {
                    range: span.range(),
                    families: transition(families),
                })
            }
            BarrierResource::Image { image, subresources, layouts, families } => {
                let (layouts, families) = (transition(layouts), transition(families));
                if layouts.from == vk::ImageLayout::UNDEFINED && layouts.to != layouts.from {
                    spoiled.extend(image.margins().cloned());
                }
                match image.bound() {
                    Ok(image) => {
                        scopes.on(BarrierTarget::Image { image, subresources, layouts, families })
                    }
                    // An image without memory has no accesses to order.
                    Err(_) => scopes.execution_only().on(BarrierTarget::AllMemory),
                }
            }
        }))?;
        let dependency = Dependency { flags, view_offset: 0, barriers: barriers.into() };
        Ok(Self { dependency, spoiled })
    }

    /// What a command of Vulkan 1.0 says. Its barriers share its `stages`, which order execution even
    /// if there is no barrier.
    pub fn between<'a>(
        stages: [vk::PipelineStageFlags; 2],
        flags: vk::DependencyFlags,
        barriers: impl Iterator<Item = ([vk::AccessFlags; 2], BarrierResource<'a>)>,
    ) -> Result<Self> {
        let all = [(Default::default(), BarrierResource::AllMemory)].into_iter().chain(barriers);
        Self::new(flags, all.map(|(accesses, on)| (Scopes::widen(stages, accesses), on)))
    }

    /// The same scopes, with every resource left in its old layout and queue family.
    fn without_transitions(&self) -> Result<Dependency> {
        let mut barriers = room::gather(self.dependency.barriers.iter().cloned())?;
        for barrier in &mut barriers {
            match &mut barrier.target {
                BarrierTarget::AllMemory => {}
                BarrierTarget::Buffer { families, .. } => families.to = families.from,
                BarrierTarget::Image { layouts, families, .. } => {
                    (layouts.to, families.to) = (layouts.from, families.from);
                }
            }
        }
        Ok(Dependency { barriers: barriers.into(), ..self.dependency })
    }
}

impl Recorder {
    /// A pipeline barrier.
    pub fn pipeline_barrier(&mut self, barriers: Barriers) {
        self.push(Command::PipelineBarrier(barriers.dependency));
        self.spoil(barriers.spoiled);
    }

    /// Sets `event` after the source scopes of `barriers`.
    pub fn set_event(&mut self, event: &Arc<Event>, barriers: Barriers) {
        let (event, dependency) = (Arc::clone(event), barriers.dependency.into());
        self.push(Command::SetEvent { event, dependency });
    }

    /// Resets `event` after `stages`.
    pub fn reset_event(&mut self, event: &Arc<Event>, stages: vk::PipelineStageFlags2) {
        self.push(Command::ResetEvent { event: Arc::clone(event) as _, stages });
    }

    /// Holds the destination scopes of `barriers` back until all `events` are set.
    pub fn wait_events<'a>(
        &mut self,
        mut events: impl DoubleEndedIterator<Item = &'a Arc<Event>>,
        barriers: Barriers,
    ) {
        let wait = |event: &Arc<Event>, dependency: Dependency| Command::WaitEvent {
            event: Arc::clone(event) as _,
            dependency: dependency.into(),
        };
        // A transition happens once, after the last of them.
        let Some(last) = events.next_back() else { return };
        for event in events {
            self.try_push(|| Ok(wait(event, barriers.without_transitions()?)));
        }
        self.push(wait(last, barriers.dependency));
        self.spoil(barriers.spoiled);
    }

    fn spoil(&mut self, spoiled: Vec<Margins>) {
        for margins in spoiled {
            self.push(Command::Call(Arc::new(move || margins.spoil())));
        }
    }
}

#[cfg(test)]
mod tests {
    use ash::vk::{
        AccessFlags as Access, AccessFlags2 as Access2, ImageLayout as Layout,
        PipelineStageFlags as Stage, PipelineStageFlags2 as Stage2,
    };
    use lacuna_memory::Bytes;

    use super::*;
    use crate::testing;

    const LAYERS: vk::ImageSubresourceRange = vk::ImageSubresourceRange {
        aspect_mask: vk::ImageAspectFlags::COLOR,
        base_mip_level: 0,
        level_count: 1,
        base_array_layer: 1,
        layer_count: 2,
    };

    fn on_image(image: &Image) -> BarrierResource<'_> {
        let layouts = [Layout::TRANSFER_DST_OPTIMAL, Layout::GENERAL];
        BarrierResource::Image { image, subresources: LAYERS, layouts, families: [1, 0] }
    }

    fn scopes_of(barrier: &Barrier) -> Scopes {
        Scopes { source: barrier.source, destination: barrier.destination }
    }

    #[test]
    fn each_barrier_keeps_its_own_scopes_and_range() {
        let device = testing::device();
        let buffer = testing::buffer(&device, Bytes(256));
        let image = testing::image(&device, vk::Format::R8G8B8A8_UNORM);
        let span = BufferSpan { buffer: Some(&buffer), offset: Bytes(64), size: Bytes(u64::MAX) };
        let copied = Scopes::new(
            [Stage2::COPY, Stage2::INDEX_INPUT],
            [Access2::TRANSFER_WRITE, Access2::INDEX_READ],
        );
        let cleared = Scopes::new(
            [Stage2::CLEAR, Stage2::COMPUTE_SHADER],
            [Access2::TRANSFER_WRITE, Access2::SHADER_STORAGE_READ],
        );
        let given = [
            (copied, BarrierResource::Buffer { span, families: [2, 0] }),
            (cleared, on_image(&image)),
        ];
        let (mut recorder, flags) = (Recorder::default(), vk::DependencyFlags::BY_REGION);
        recorder.pipeline_barrier(Barriers::new(flags, given.into_iter()).unwrap());

        let [Command::PipelineBarrier(dependency)] = &recorder.commands[..] else { panic!() };
        let [first, second] = &dependency.barriers[..] else { panic!("{dependency:?}") };
        assert_eq!(
            (dependency.flags, scopes_of(first), scopes_of(second)),
            (flags, copied, cleared)
        );
        let BarrierTarget::Buffer { range, families } = first.target else { panic!("{first:?}") };
        let start = buffer.device_address() + Bytes(64);
        assert_eq!((range.address, range.size, families), (start, Bytes(192), transition([2, 0])));
        let BarrierTarget::Image { image: bound, subresources, layouts, families } = &second.target
        else {
            panic!("{second:?}")
        };
        assert_eq!(bound.planes, image.bound().unwrap().planes);
        assert_eq!((subresources.base_array_layer, subresources.layer_count), (1, 2));
        assert_eq!(*layouts, transition([Layout::TRANSFER_DST_OPTIMAL, Layout::GENERAL]));
        assert_eq!(*families, transition([1, 0]));
    }

    #[test]
    fn an_older_wait_shares_its_stages_and_makes_each_transition_once() {
        let device = testing::device();
        let image = testing::image(&device, vk::Format::R8G8B8A8_UNORM);
        let given = [([Access::TRANSFER_WRITE, Access::SHADER_READ], on_image(&image))];
        let stages = [Stage::TRANSFER, Stage::FRAGMENT_SHADER];
        let barriers = Barriers::between(stages, Default::default(), given.into_iter()).unwrap();
        let events = [(); 2].map(|()| Arc::new(Event::new(&device)));
        let mut recorder = Recorder::default();
        recorder.wait_events(events.iter(), barriers);

        let stages = [Stage2::TRANSFER, Stage2::FRAGMENT_SHADER];
        let expected = [[Access2::NONE; 2], [Access2::TRANSFER_WRITE, Access2::SHADER_READ]];
        let new_layouts = recorder.commands.iter().zip(&events).map(|(command, wanted)| {
            let Command::WaitEvent { event, dependency } = command else { panic!() };
            assert!(std::ptr::addr_eq(Arc::as_ptr(event), Arc::as_ptr(wanted)));
            let scopes = Vec::from_iter(dependency.barriers.iter().map(scopes_of));
            assert_eq!(scopes, expected.map(|accesses| Scopes::new(stages, accesses)));
            let BarrierTarget::Image { layouts, .. } = dependency.barriers[1].target else {
                panic!()
            };
            layouts.to
        });
        assert_eq!(Vec::from_iter(new_layouts), [Layout::TRANSFER_DST_OPTIMAL, Layout::GENERAL]);
    }

    #[test]
    fn setting_and_resetting_an_event_keep_their_stages() {
        let (event, mut recorder) = (Arc::new(Event::new(&testing::device())), Recorder::default());
        let stages = [Stage::COMPUTE_SHADER, Stage::NONE];
        let after = Barriers::between(stages, Default::default(), std::iter::empty()).unwrap();
        recorder.set_event(&event, after);
        recorder.reset_event(&event, widen_stages(Stage::DRAW_INDIRECT));
        let [Command::SetEvent { dependency, .. }, Command::ResetEvent { stages, .. }] =
            &recorder.commands[..]
        else {
            panic!()
        };
        assert_eq!(dependency.barriers[0].source.stages, Stage2::COMPUTE_SHADER);
        assert_eq!(*stages, Stage2::DRAW_INDIRECT);
    }
}
