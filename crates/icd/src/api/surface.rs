//! Surfaces.

use ash::vk;
use lacuna_wsi::{Surface, WaylandSurface, XConnection};

use crate::abi::{Enumeration, Handle, New, Opaque, Out, Valid};
use crate::failure::Result;

pub fn create_headless_surface_ext(
    _: &Handle<vk::Instance>,
    _: &Valid<vk::HeadlessSurfaceCreateInfoEXT>,
    new: New<vk::SurfaceKHR>,
) -> Result {
    new.put(Surface::Headless)
}

pub fn create_xcb_surface_khr(
    _: &Handle<vk::Instance>,
    info: &Valid<vk::XcbSurfaceCreateInfoKHR>,
    new: New<vk::SurfaceKHR>,
) -> Result {
    // SAFETY: the application keeps its connection open for as long as it uses the surface.
    let connection = unsafe { XConnection::from_xcb(info.connection) }?;
    new.put(Surface::X11(connection.into_window(info.window)))
}

pub fn create_xlib_surface_khr(
    _: &Handle<vk::Instance>,
    info: &Valid<vk::XlibSurfaceCreateInfoKHR>,
    new: New<vk::SurfaceKHR>,
) -> Result {
    // SAFETY: the application keeps its display open for as long as it uses the surface.
    let connection = unsafe { XConnection::from_xlib(info.dpy) }?;
    // Xlib holds the protocol's 32-bit identifiers in a `long`.
    new.put(Surface::X11(connection.into_window(info.window as u32)))
}

pub fn create_wayland_surface_khr(
    _: &Handle<vk::Instance>,
    info: &Valid<vk::WaylandSurfaceCreateInfoKHR>,
    new: New<vk::SurfaceKHR>,
) -> Result {
    // SAFETY: the application keeps both alive for as long as it uses the surface.
    new.put(Surface::Wayland(unsafe { WaylandSurface::new(info.display, info.surface) }?))
}

pub fn get_physical_device_wayland_presentation_support_khr(
    physical: &Handle<vk::PhysicalDevice>,
    family: u32,
    _display: Opaque,
) -> vk::Bool32 {
    (physical.can_present(family) && WaylandSurface::is_available()).into()
}

pub fn get_physical_device_xcb_presentation_support_khr(
    physical: &Handle<vk::PhysicalDevice>,
    family: u32,
    connection: Opaque,
    visual: vk::xcb_visualid_t,
) -> vk::Bool32 {
    // SAFETY: valid usage makes it an open connection.
    let connection = unsafe { XConnection::from_xcb(connection.get()) };
    (physical.can_present(family) && connection.is_ok_and(|x| x.supports_visual(visual))).into()
}

pub fn get_physical_device_xlib_presentation_support_khr(
    physical: &Handle<vk::PhysicalDevice>,
    family: u32,
    display: Opaque,
    visual: vk::VisualID,
) -> vk::Bool32 {
    // SAFETY: valid usage makes it an open display.
    let connection = unsafe { XConnection::from_xlib(display.get()) };
    (physical.can_present(family) && connection.is_ok_and(|x| x.supports_visual(visual))).into()
}

pub fn get_physical_device_surface_support_khr(
    physical: &Handle<vk::PhysicalDevice>,
    family: u32,
    surface: &Handle<vk::SurfaceKHR>,
    out: &mut Out<vk::Bool32>,
) -> Result {
    out.write(surface.takes_presents_from(physical, family)?.into());
    Ok(())
}

pub fn get_physical_device_surface_capabilities_khr(
    physical: &Handle<vk::PhysicalDevice>,
    surface: &Handle<vk::SurfaceKHR>,
    out: &mut Out<vk::SurfaceCapabilitiesKHR>,
) -> Result {
    out.write(surface.capabilities(physical)?);
    Ok(())
}

pub fn get_physical_device_surface_capabilities2_khr(
    physical: &Handle<vk::PhysicalDevice>,
    info: &Valid<vk::PhysicalDeviceSurfaceInfo2KHR>,
    out: &mut Valid<vk::SurfaceCapabilities2KHR>,
) -> Result {
    let capabilities = surface_of(info).capabilities(physical)?;
    out.fill(|out| out.surface_capabilities = capabilities);
    Ok(())
}

fn surface_of<'a>(info: &'a Valid<vk::PhysicalDeviceSurfaceInfo2KHR>) -> &'a Surface {
    // SAFETY: only `VK_GOOGLE_surfaceless_query` makes the surface optional.
    unsafe { info.surface() }
}

pub fn get_physical_device_surface_formats_khr(
    _: &Handle<vk::PhysicalDevice>,
    surface: &Handle<vk::SurfaceKHR>,
    out: Enumeration<vk::SurfaceFormatKHR>,
) -> vk::Result {
    out.write(surface.formats())
}

pub fn get_physical_device_surface_formats2_khr(
    _: &Handle<vk::PhysicalDevice>,
    info: &Valid<vk::PhysicalDeviceSurfaceInfo2KHR>,
    out: Enumeration<vk::SurfaceFormat2KHR>,
) -> vk::Result {
    out.fill(surface_of(info).formats(), |out, format| out.surface_format = format)
}

pub fn get_physical_device_surface_present_modes_khr(
    _: &Handle<vk::PhysicalDevice>,
    _: &Handle<vk::SurfaceKHR>,
    out: Enumeration<vk::PresentModeKHR>,
) -> vk::Result {
    out.write(Surface::PRESENT_MODES)
}

pub fn get_physical_device_present_rectangles_khr(
    physical: &Handle<vk::PhysicalDevice>,
    surface: &Handle<vk::SurfaceKHR>,
    out: Enumeration<vk::Rect2D>,
) -> Result<vk::Result> {
    Ok(out.write([surface.capabilities(physical)?.max_image_extent.into()]))
}

pub fn get_device_group_surface_present_modes_khr(
    _: &Handle<vk::Device>,
    _: &Handle<vk::SurfaceKHR>,
    out: &mut Out<vk::DeviceGroupPresentModeFlagsKHR>,
) {
    out.write(vk::DeviceGroupPresentModeFlagsKHR::LOCAL);
}

pub fn get_device_group_present_capabilities_khr(
    device: &Handle<vk::Device>,
    out: &mut Valid<vk::DeviceGroupPresentCapabilitiesKHR>,
) {
    out.fill(|out| {
        out.modes = vk::DeviceGroupPresentModeFlagsKHR::LOCAL;
        // Each device presents its own instance of an image.
        let count = device.members().len();
        out.present_mask = std::array::from_fn(|index| u32::from(index < count) << index);
    });
}
