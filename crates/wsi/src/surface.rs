//! Surfaces, and what their swapchains can be.

use ash::vk::{self, Format, ImageUsageFlags as Usage};
use lacuna_device::PhysicalDevice;

use crate::{Result, WaylandSurface, XWindow};

/// Display servers take pixels in the order of the first two.
const FORMATS: [Format; 4] =
    [Format::B8G8R8A8_UNORM, Format::B8G8R8A8_SRGB, Format::R8G8B8A8_UNORM, Format::R8G8B8A8_SRGB];

/// The `currentExtent` of a surface that takes its size from its swapchain.
const ANY_EXTENT: vk::Extent2D = vk::Extent2D { width: u32::MAX, height: u32::MAX };

/// A `VkSurfaceKHR`.
#[derive(Clone)]
pub enum Surface {
    /// Shows nothing.
    Headless,
    /// A window, reached through XCB or Xlib.
    X11(XWindow),
    /// A Wayland surface, which takes its size from its swapchain.
    Wayland(WaylandSurface),
}

impl Surface {
    /// Only Wayland has a vertical blank for FIFO to wait for. Otherwise every image is shown at once.
    pub const PRESENT_MODES: [vk::PresentModeKHR; 3] =
        [vk::PresentModeKHR::FIFO, vk::PresentModeKHR::IMMEDIATE, vk::PresentModeKHR::MAILBOX];

    /// Whether images can be shown on it.
    pub fn is_supported(&self) -> Result<bool> {
        match self {
            Self::Headless | Self::Wayland(_) => Ok(true),
            Self::X11(window) => window.is_supported(),
        }
    }

    /// Whether the queues of `family` can present to it. A headless surface needs no copy, so all can.
    pub fn takes_presents_from(&self, physical: &PhysicalDevice, family: u32) -> Result<bool> {
        Ok(matches!(self, Self::Headless) || physical.can_present(family) && self.is_supported()?)
    }

    /// The formats of its swapchains.
    pub fn formats(&self) -> impl Iterator<Item = vk::SurfaceFormatKHR> {
        let formats = match self {
            Self::Headless => &FORMATS[..],
            Self::X11(_) | Self::Wayland(_) => &FORMATS[..2],
        };
        let color_space = vk::ColorSpaceKHR::SRGB_NONLINEAR;
        formats.iter().map(move |&format| vk::SurfaceFormatKHR { format, color_space })
    }

    /// The size that its swapchains must have now, if it has one.
    pub(crate) fn extent(&self) -> Result<Option<vk::Extent2D>> {
        match self {
            Self::Headless | Self::Wayland(_) => Ok(None),
            Self::X11(window) => window.extent().map(Some),
        }
    }

    /// Compositors take a window's alpha as premultiplied, and that is also what it inherits.
    fn composite_alpha(&self) -> Result<vk::CompositeAlphaFlagsKHR> {
        use vk::CompositeAlphaFlagsKHR as Alpha;
        let has_alpha = match self {
            Self::Headless | Self::Wayland(_) => true,
            Self::X11(window) => window.has_alpha()?,
        };
        let blended = if has_alpha { Alpha::PRE_MULTIPLIED } else { Alpha::empty() };
        Ok(Alpha::OPAQUE | Alpha::INHERIT | blended)
    }

    /// The limits of its swapchains.
    pub fn capabilities(&self, physical: &PhysicalDevice) -> Result<vk::SurfaceCapabilitiesKHR> {
        let extent = self.extent()?;
        let square = |side| vk::Extent2D { width: side, height: side };
        let largest = square(physical.properties().core.limits.max_image_dimension2_d);
        Ok(vk::SurfaceCapabilitiesKHR {
            min_image_count: 2,
            max_image_count: 0,
            current_extent: extent.unwrap_or(ANY_EXTENT),
            min_image_extent: extent.unwrap_or(square(1)),
            max_image_extent: extent.unwrap_or(largest),
            max_image_array_layers: 1,
            supported_transforms: vk::SurfaceTransformFlagsKHR::IDENTITY,
            current_transform: vk::SurfaceTransformFlagsKHR::IDENTITY,
            supported_composite_alpha: self.composite_alpha()?,
            supported_usage_flags: Usage::TRANSFER_SRC
                | Usage::TRANSFER_DST
                | Usage::SAMPLED
                | Usage::STORAGE
                | Usage::COLOR_ATTACHMENT
                | Usage::INPUT_ATTACHMENT,
        })
    }
}
