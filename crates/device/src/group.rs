//! Device groups: the instances of an allocation, and the masks that choose devices.

use std::sync::Arc;

use ash::vk;
use lacuna_engine::{Command, DeviceChange};
use lacuna_memory::{Allocation, AllocationRequest, MemoryError, Source};

use crate::{Device, Recorder, Recording, Result};

/// A bit for each physical device of a logical one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DeviceMask(pub u32);

impl DeviceMask {
    /// Every device, however many there are.
    pub const ALL: Self = Self(u32::MAX);

    fn contains(self, device_index: u32) -> bool {
        self.0 & 1 << device_index != 0
    }
}

/// Where `VkDeviceGroupBindSparseInfo` applies a batch.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BindDevices {
    /// The device whose pages change.
    pub resource: u32,
    /// The device whose instance of the memory they get.
    pub memory: u32,
}

/// The memory of a `VkDeviceMemory` on each device of a group.
pub(crate) enum Instances {
    /// All devices share it.
    Single(Arc<Allocation>),
    /// By device index. At least two devices have one.
    Several(Vec<Option<Arc<Allocation>>>),
}

impl Instances {
    /// In a multi-instance heap, each device of `mask` pays for an instance of its own.
    pub fn allocate(
        device: &Device,
        request: &AllocationRequest<'_>,
        mask: DeviceMask,
    ) -> Result<Self, MemoryError> {
        let profile = device.profile();
        let is_per_device = device.members().len() > 1
            && matches!(request.source, Source::Private | Source::Placeable | Source::Exportable)
            && profile.types.get(request.memory_type.0 as usize).is_some_and(|of| {
                let heap = &profile.heaps[of.heap.0 as usize];
                heap.flags.contains(vk::MemoryHeapFlags::MULTI_INSTANCE)
            });
        if !is_per_device {
            return Ok(Self::Single(
                device.with_room(|| device.memory().allocate(request))?.into(),
            ));
        }
        let allocate = |(member, index): (&Arc<crate::PhysicalDevice>, u32)| {
            mask.contains(index)
                .then(|| device.with_room(|| member.memory().allocate(request)).map(Arc::new))
                .transpose()
        };
        let all: Vec<_> =
            device.members().iter().zip(0..).map(allocate).collect::<Result<_, _>>()?;
        match all.iter().flatten().collect::<Vec<_>>()[..] {
            [] => Err(MemoryError::NoInstance(mask.0.trailing_zeros())),
            [only] => Ok(Self::Single(Arc::clone(only))),
            _ => Ok(Self::Several(all)),
        }
    }

    /// The instance that `device_index` names.
    #[inline]
    pub fn get(&self, device_index: u32) -> Result<&Arc<Allocation>, MemoryError> {
        match self {
            Self::Single(only) => Ok(only),
            Self::Several(all) => (all.get(device_index as usize).and_then(Option::as_ref))
                .ok_or(MemoryError::NoInstance(device_index)),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &Arc<Allocation>> {
        let (only, all) = match self {
            Self::Single(only) => (Some(only), &[][..]),
            Self::Several(all) => (None, &all[..]),
        };
        only.into_iter().chain(all.iter().flatten())
    }
}

impl Recorder {
    /// Bounds the devices of all that follows, as `VkDeviceGroupCommandBufferBeginInfo` does.
    pub fn begin_on_devices(&mut self, mask: DeviceMask) {
        self.initial_devices = Some(mask);
        self.set_device_mask(mask);
    }

    /// Chooses the devices that run the following commands.
    pub fn set_device_mask(&mut self, mask: DeviceMask) {
        self.initial_devices.get_or_insert(DeviceMask::ALL);
        self.push(Command::Devices(DeviceChange::Mask(mask.0)));
    }

    /// Comes before each render pass instance, with its `VkDeviceGroupRenderPassBeginInfo` if any.
    pub fn choose_pass_devices(&mut self, given: Option<(DeviceMask, &[vk::Rect2D])>) {
        if let Some((mask, areas)) = given.or(self.initial_devices.map(|mask| (mask, &[][..]))) {
            self.initial_devices.get_or_insert(DeviceMask::ALL);
            self.push(Command::Devices(DeviceChange::Pass { mask: mask.0, areas: areas.into() }));
        }
    }
}

impl Recording {
    /// The same commands, submitted only to the devices of `mask`.
    pub fn on_devices(self: Arc<Self>, device: &Device, mask: DeviceMask) -> Result<Arc<Self>> {
        if (0..device.members().len() as u32).all(|index| mask.contains(index)) {
            return Ok(self);
        }
        let mut recorder = Recorder::default();
        recorder.set_device_mask(mask);
        recorder.execute(self);
        recorder.finish().map(Arc::new)
    }
}
