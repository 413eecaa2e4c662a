//! Swapchains.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use ash::vk;
use lacuna_device::{
    Device, DeviceMemory, Image, ImageInfo, ImageKind, ImageReader, Lack, MemoryInfo, MemoryOrigin,
    Monitor, Present, Progress, WaitFor, Waited, try_gather,
};
use lacuna_memory::{Bytes, Contents, TypeIndex};
use parking_lot::Mutex;

use crate::{Error, Result, Surface, lost, wayland, x11};

/// What matters of `VkSwapchainCreateInfoKHR`.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the fields are those of VkSwapchainCreateInfoKHR")]
pub struct SwapchainInfo {
    pub image_count: u32,
    pub flags: vk::SwapchainCreateFlagsKHR,
    pub format: vk::SurfaceFormatKHR,
    pub layers: u32,
    pub transform: vk::SurfaceTransformFlagsKHR,
    pub composite_alpha: vk::CompositeAlphaFlagsKHR,
    pub extent: vk::Extent2D,
    pub usage: vk::ImageUsageFlags,
    pub sharing: vk::SharingMode,
    pub present_mode: vk::PresentModeKHR,
}

impl SwapchainInfo {
    /// Fails for what the surface does not offer. The extent is not among that: a window's size can
    /// change at any time.
    fn check(&self, surface: &Surface, offered: &vk::SurfaceCapabilitiesKHR) -> Result<(), Lack> {
        let Self { image_count, flags, format, layers, transform, composite_alpha: alpha, .. } =
            *self;
        let (usage, mode) = (self.usage, self.present_mode);
        let split = vk::SwapchainCreateFlagsKHR::SPLIT_INSTANCE_BIND_REGIONS;
        let has_alpha =
            alpha.as_raw().is_power_of_two() && offered.supported_composite_alpha.contains(alpha);
        Lack::unless(image_count > 0, "number of images", image_count)?;
        Lack::unless(split.contains(flags), "swapchain flag among", flags)?;
        Lack::unless(surface.formats().any(|one| one == format), "surface format", format)?;
        Lack::unless(layers == offered.max_image_array_layers, "number of layers", layers)?;
        Lack::unless(offered.supported_usage_flags.contains(usage), "swapchain usage", usage)?;
        Lack::unless(transform == offered.supported_transforms, "transform", transform)?;
        Lack::unless(has_alpha, "composite alpha", alpha)?;
        Lack::unless(Surface::PRESENT_MODES.contains(&mode), "present mode", mode)
    }

    /// Whether the window system must not see the alpha of the images.
    pub(crate) fn is_opaque(&self) -> bool {
        self.composite_alpha == vk::CompositeAlphaFlagsKHR::OPAQUE
    }
}

enum Presenter {
    X11(x11::Presenter),
    Wayland(wayland::Presenter),
}

impl Presenter {
    fn show(&mut self, read: impl FnOnce(&mut [u8]) -> lacuna_device::Result) -> Result {
        match self {
            Self::X11(presenter) => {
                read(presenter.pixels())?;
                presenter.show().map_err(lost)
            }
            Self::Wayland(presenter) => {
                read(presenter.pixels()?)?;
                presenter.show()
            }
        }
    }
}

#[derive(Default)]
struct State {
    /// The images that neither the application nor a queue has, longest unused first.
    free: VecDeque<u32>,
    /// How many presents have been made.
    presents: u64,
    /// Whether a newer swapchain has taken the surface over.
    retired: bool,
    /// Why a present failed.
    failure: Option<String>,
}

/// What the presents on queues share with the swapchain.
struct Shared {
    monitor: Arc<Monitor>,
    state: Mutex<State>,
    /// How many presents have ended. It changes only under the lock on `state`.
    ended: Progress,
    /// Headless surfaces have none.
    presenter: Mutex<Option<Presenter>>,
}

impl Shared {
    fn wait_for_presents(&self) -> lacuna_device::Result {
        let presents = self.state.lock().presents;
        self.monitor.wait_forever(self.ended.at(presents))
    }
}

/// A `VkSwapchainKHR`.
pub struct Swapchain {
    surface: Surface,
    extent: vk::Extent2D,
    images: Vec<(Arc<Image>, DeviceMemory)>,
    shared: Arc<Shared>,
}

impl Swapchain {
    /// Makes the images, all free.
    pub fn new(device: &Arc<Device>, surface: &Surface, info: &SwapchainInfo) -> Result<Self> {
        let offered = surface.capabilities(device.physical())?;
        info.check(surface, &offered).map_err(lacuna_device::Error::from)?;
        let images = try_gather((0..info.image_count).map(|_| new_image(device, info)))?;
        let presenter = match surface {
            Surface::Headless => None,
            Surface::X11(window) => Some(Presenter::X11(x11::Presenter::new(window, info)?)),
            Surface::Wayland(target) => {
                Some(Presenter::Wayland(wayland::Presenter::new(target, info)?))
            }
        };
        let shared = Shared {
            monitor: Arc::clone(device.monitor()),
            state: Mutex::new(State { free: (0..info.image_count).collect(), ..State::default() }),
            ended: Progress::default(),
            presenter: presenter.into(),
        };
        Ok(Self { surface: surface.clone(), extent: info.extent, images, shared: shared.into() })
    }

    /// The images, in the order of their indices.
    pub fn images(&self) -> impl Iterator<Item = &Arc<Image>> {
        self.images.iter().map(|(image, _)| image)
    }

    /// Fails unless `index` names an image. [`Self::memory`] and [`Self::present`] need that.
    pub fn check_index(&self, index: u32) -> Result {
        Ok(lacuna_device::Error::check_index("the swapchain's image", index, self.images.len())?)
    }

    /// The memory of an image, which the application may bind an image of its own to.
    pub fn memory(&self, index: u32) -> &DeviceMemory {
        &self.images[index as usize].1
    }

    /// Gives the surface up to a newer swapchain. Acquired images can still be presented.
    pub fn retire(&self) {
        self.shared.state.lock().retired = true;
    }

    /// Fails if the window is gone, or no longer has the size of the images.
    pub fn status(&self) -> Result {
        if let Some(failure) = self.shared.state.lock().failure.clone() {
            return Err(Error::SurfaceLost(failure));
        }
        match self.surface.extent()? {
            Some(extent) if extent != self.extent => Err(Error::OutOfDate),
            _ => Ok(()),
        }
    }

    /// The index of an image that nothing uses any more, unless the time runs out first.
    pub fn acquire(&self, timeout: Duration) -> Result<Option<u32>> {
        let Shared { monitor, state, ended, .. } = &*self.shared;
        if state.lock().retired {
            return Err(Error::OutOfDate);
        }
        self.status()?;
        let next_free = {
            let state = state.lock();
            ended.at(ended.value() + u64::from(state.free.is_empty()))
        };
        Ok(match monitor.wait(timeout, WaitFor::All, [next_free].into_iter())? {
            Waited::Ready => state.lock().free.pop_front(),
            Waited::TimedOut => None,
        })
    }

    /// The image at an index that [`Self::acquire`] has given.
    pub fn acquired(&self, index: u32) -> &Image {
        &self.images[index as usize].0
    }

    /// The work that shows an acquired image. The image is free once that is dropped.
    ///
    /// # Safety
    ///
    /// It goes to a queue of the swapchain's device, and runs while no work writes to the image.
    #[expect(unsafe_code, reason = "takes the application's promise")]
    pub unsafe fn present(&self, index: u32) -> Present {
        let image = Arc::clone(&self.images[index as usize].0);
        self.shared.state.lock().presents += 1;
        let pending = PendingPresent { shared: Arc::clone(&self.shared), image, index };
        Box::new(move |reader| pending.show(reader))
    }

    /// Waits for the queued presents, if the surface may be touched only during `vkQueuePresentKHR`.
    /// On Wayland the application orders its own commits around that call.
    pub fn finish_presenting(&self) -> Result {
        if matches!(self.surface, Surface::Wayland(_)) {
            self.shared.wait_for_presents()?;
        }
        Ok(())
    }
}

impl Drop for Swapchain {
    fn drop(&mut self) {
        // The application may close the window next, and has no way to wait for presents itself.
        // The wait fails only on a lost device, whose presents will not start any more.
        _ = self.shared.wait_for_presents();
        self.shared.presenter.lock().take();
    }
}

struct PendingPresent {
    shared: Arc<Shared>,
    image: Arc<Image>,
    index: u32,
}

impl PendingPresent {
    #[expect(unsafe_code, reason = "reads an image")]
    fn show(&self, reader: &mut ImageReader) -> lacuna_device::Result {
        reader.announce(&self.image);
        // SAFETY: the swapchain takes its presenter away before it frees its memory. The rest is the
        // promise of `Swapchain::present`.
        let read = |rows: &mut [u8]| unsafe { reader.read(&self.image, rows) };
        let shown = self.shared.presenter.lock().as_mut().map(|it| it.show(read));
        match shown {
            Some(Err(Error::Device(error))) => return Err(error),
            // A window that is gone is the swapchain's loss, not the device's.
            Some(Err(Error::SurfaceLost(cause))) => self.shared.state.lock().failure = Some(cause),
            Some(Err(error)) => self.shared.state.lock().failure = Some(error.to_string()),
            Some(Ok(())) | None => {}
        }
        Ok(())
    }
}

impl Drop for PendingPresent {
    fn drop(&mut self) {
        let mut state = self.shared.state.lock();
        state.free.push_back(self.index);
        self.shared.ended.advance_to(self.shared.ended.value() + 1);
    }
}

fn new_image(device: &Arc<Device>, info: &SwapchainInfo) -> Result<(Arc<Image>, DeviceMemory)> {
    let kind = ImageKind {
        format: info.format.format,
        image_type: vk::ImageType::TYPE_2D,
        tiling: vk::ImageTiling::OPTIMAL,
        usage: info.usage,
        // An image that the application binds to this one's memory has the flag too, and so its layout.
        flags: match info.flags.contains(vk::SwapchainCreateFlagsKHR::SPLIT_INSTANCE_BIND_REGIONS) {
            true => vk::ImageCreateFlags::SPLIT_INSTANCE_BIND_REGIONS,
            false => vk::ImageCreateFlags::empty(),
        },
        handle_types: vk::ExternalMemoryHandleTypeFlags::empty(),
    };
    let extent = vk::Extent3D::from(info.extent).into();
    let samples = vk::SampleCountFlags::TYPE_1;
    let image = Image::new(
        device,
        None,
        &ImageInfo { kind, extent, levels: 1, layers: 1, samples, sharing: info.sharing },
    )?;

    let whole = vk::ImageAspectFlags::empty();
    let requirements = image.plan().requirements(device, whole);
    let memory = MemoryInfo {
        memory_type: TypeIndex(requirements.type_bits.trailing_zeros()),
        size: requirements.size,
        origin: MemoryOrigin::Internal,
        // What an earlier allocation left must not reach the screen.
        contents: Contents::Zeroed,
    };
    let memory = DeviceMemory::new(device, None, &memory)?;
    image.bind(device, whole, &memory, Bytes::ZERO)?;
    Ok((image.into(), memory))
}
