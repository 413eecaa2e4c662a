//! Swapchains on headless, XCB, Xlib and Wayland surfaces.

mod alpha;

use std::ffi::{CString, c_char, c_int, c_void};
use std::process::Command;

use ash::{ext, khr};
use vk::CompositeAlphaFlagsKHR as Alpha;
use wayland_client::Proxy;
use x11rb::connection::Connection;
use x11rb::protocol::xproto::{
    ColormapAlloc, ConfigureWindowAux, ConnectionExt, CreateWindowAux, ImageFormat, WindowClass,
};
use x11rb::xcb_ffi::XCBConnection;

use crate::support::weston::{WaylandWindow, Weston};
use crate::support::xvfb::Xvfb;
use crate::support::*;

pub const SIZE: [u32; 2] = [150, 90];
pub const UNORM: vk::Format = vk::Format::B8G8R8A8_UNORM;
const SRGB: vk::Format = vk::Format::B8G8R8A8_SRGB;

/// A surface, and its current swapchain.
pub struct Presenter<'g> {
    gpu: &'g Gpu,
    surfaces: khr::surface::Instance,
    swapchains: khr::swapchain::Device,
    surface: vk::SurfaceKHR,
    swapchain: vk::SwapchainKHR,
    desc: ImageDesc,
    mode: vk::PresentModeKHR,
    alpha: Alpha,
    /// The word at each index of each frame.
    picture: fn(usize, usize) -> u32,
}

impl<'g> Presenter<'g> {
    fn new(gpu: &'g Gpu, surface: vk::SurfaceKHR) -> Self {
        Self {
            gpu,
            surfaces: khr::surface::Instance::new(gpu.instance().entry(), gpu.instance().raw()),
            swapchains: khr::swapchain::Device::new(gpu.instance().raw(), gpu.raw()),
            surface,
            swapchain: vk::SwapchainKHR::null(),
            desc: ImageDesc::d2(UNORM, SIZE),
            mode: vk::PresentModeKHR::FIFO,
            alpha: Alpha::OPAQUE,
            picture: pixel,
        }
    }

    pub fn headless(gpu: &'g Gpu) -> Result<Self> {
        let functions =
            ext::headless_surface::Instance::new(gpu.instance().entry(), gpu.instance().raw());
        // SAFETY: the extension is enabled.
        Ok(Self::new(gpu, unsafe { functions.create_headless_surface(&Default::default(), None) }?))
    }

    /// Replaces the swapchain, and returns the size that the surface asked for.
    pub fn configure(&mut self, format: vk::Format, [width, height]: [u32; 2]) -> Result<[u32; 2]> {
        let (physical, surface) = (self.gpu.instance().physical(), self.surface);
        // SAFETY: the surface and the physical device belong to the live instance.
        let (supported, formats, capabilities) = unsafe {
            (
                self.surfaces.get_physical_device_surface_support(physical, 0, surface)?,
                self.surfaces.get_physical_device_surface_formats(physical, surface)?,
                self.surfaces.get_physical_device_surface_capabilities(physical, surface)?,
            )
        };
        assert!(supported && formats.iter().any(|offered| offered.format == format));
        self.desc = ImageDesc::d2(format, [width, height]).attachment();
        let info = vk::SwapchainCreateInfoKHR::default()
            .surface(surface)
            .min_image_count(capabilities.min_image_count)
            .image_format(format)
            .image_extent(vk::Extent2D { width, height })
            .image_array_layers(1)
            .image_usage(self.desc.info().usage)
            .pre_transform(capabilities.current_transform)
            .composite_alpha(self.alpha)
            .present_mode(self.mode)
            .old_swapchain(self.swapchain);
        // SAFETY: the old swapchain is idle, and is destroyed only after it has been replaced.
        unsafe {
            let new = self.swapchains.create_swapchain(&info, None)?;
            self.swapchains.destroy_swapchain(std::mem::replace(&mut self.swapchain, new), None);
        }
        Ok([capabilities.current_extent.width, capabilities.current_extent.height])
    }

    pub fn swapchain(&self) -> (&khr::swapchain::Device, vk::SwapchainKHR) {
        (&self.swapchains, self.swapchain)
    }

    /// Presents the picture for `frame`, and returns whether the swapchain still suits the surface.
    pub fn present(&self, frame: usize) -> Result<bool> {
        let (gpu, level) = (self.gpu, self.desc.level(0));
        let (acquired, drawn) = (gpu.semaphore()?, gpu.semaphore()?);
        // SAFETY: the swapchain is live, and has no image acquired.
        let next = unsafe {
            self.swapchains.acquire_next_image(
                self.swapchain,
                u64::MAX,
                acquired.raw(),
                vk::Fence::null(),
            )
        };
        let (index, suboptimal) = match next {
            Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => return Ok(false),
            other => other?,
        };
        // SAFETY: the swapchain is live.
        let image =
            unsafe { self.swapchains.get_swapchain_images(self.swapchain) }?[index as usize];

        let pixels: Vec<_> =
            (0..level.texels()).map(|index| (self.picture)(frame, index)).collect();
        let (source, read_back) =
            (Canvas::texture(gpu, self.desc, &pixels)?.image, gpu.zeroed(pixels.len())?);
        let queue = gpu.universal_queue()?;
        let commands = queue.record(|rec| {
            use vk::ImageLayout as Layout;
            rec.transition(image, source.range(), [Layout::UNDEFINED, Layout::GENERAL]);
            rec.copy_image(&source, level, image, level);
            rec.barrier();
            rec.copy_image_to_buffer(image, level, &read_back);
            rec.transition(image, source.range(), [Layout::GENERAL, Layout::PRESENT_SRC_KHR]);
        })?;
        queue.submit(
            &commands,
            Ordering { wait: &[(&acquired, 0)], signal: &[(&drawn, 0)], fence: None },
        )?;
        let (waits, swapchains, indices) = ([drawn.raw()], [self.swapchain], [index]);
        let info = vk::PresentInfoKHR::default()
            .wait_semaphores(&waits)
            .swapchains(&swapchains)
            .image_indices(&indices);
        // SAFETY: the queue is locked, and the image is acquired.
        let presented = unsafe { self.swapchains.queue_present(*queue.lock(), &info) };
        queue.wait_idle()?;
        check(&read_back.read::<u32>(), |index| pixels[index]);
        match presented {
            Err(vk::Result::ERROR_OUT_OF_DATE_KHR) => Ok(false),
            other => Ok(!other? && !suboptimal),
        }
    }

    /// Presents one picture until its first image comes round again, and so has been shown.
    fn show(&self, frame: usize) -> Result<()> {
        // SAFETY: the swapchain is live.
        let images = unsafe { self.swapchains.get_swapchain_images(self.swapchain) }?;
        for _ in 0..=2 * images.len() {
            assert!(self.present(frame)?, "the swapchain is out of date");
        }
        Ok(())
    }
}

impl Drop for Presenter<'_> {
    fn drop(&mut self) {
        // SAFETY: both are ours, and the queue is idle after each present.
        unsafe {
            self.swapchains.destroy_swapchain(self.swapchain, None);
            self.surfaces.destroy_surface(self.surface, None);
        }
    }
}

fn pixel(frame: usize, index: usize) -> u32 {
    word(index * 8 + frame) | 0xff00_0000
}

/// A mapped window on a server of its own.
pub struct Window {
    connection: XCBConnection,
    id: u32,
    server: Xvfb,
}

impl Window {
    pub fn open(server_options: &[&str]) -> Result<Self> {
        Self::with_depth(24, server_options)
    }

    fn with_depth(depth: u8, server_options: &[&str]) -> Result<Self> {
        let server = Xvfb::start(server_options)?;
        let (connection, screen) =
            XCBConnection::connect(Some(&CString::new(server.display.as_str())?))?;
        let (id, colors) = (connection.generate_id()?, connection.generate_id()?);
        let screen = &connection.setup().roots[screen];
        let visuals = screen.allowed_depths.iter().find(|it| it.depth == depth);
        let (root, visual) =
            (screen.root, visuals.expect("Xvfb has the depth").visuals[0].visual_id);
        connection.create_colormap(ColormapAlloc::NONE, colors, root, visual)?;
        let ([width, height], class) = (SIZE.map(|side| side as u16), WindowClass::INPUT_OUTPUT);
        let own = CreateWindowAux::new().colormap(colors).border_pixel(0);
        connection.create_window(depth, id, root, 0, 0, width, height, 0, class, visual, &own)?;
        connection.map_window(id)?.check()?;
        Ok(Self { connection, id, server })
    }

    pub fn presenter<'g>(&self, gpu: &'g Gpu) -> Result<Presenter<'g>> {
        let info = vk::XcbSurfaceCreateInfoKHR::default()
            .connection(self.connection.get_raw_xcb_connection())
            .window(self.id);
        let functions =
            khr::xcb_surface::Instance::new(gpu.instance().entry(), gpu.instance().raw());
        // SAFETY: each test drops its presenter before its window.
        Ok(Presenter::new(gpu, unsafe { functions.create_xcb_surface(&info, None) }?))
    }

    fn pixels(&self, size: [u32; 2]) -> Result<Vec<u32>> {
        let [width, height] = size.map(|side| side as u16);
        let shot = self
            .connection
            .get_image(ImageFormat::Z_PIXMAP, self.id, 0, 0, width, height, !0)?
            .reply()?;
        Ok(shot.data.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect())
    }

    fn check_shows(&self, frame: usize, size: [u32; 2]) -> Result<()> {
        let shown: Vec<_> = self.pixels(size)?.iter().map(|bgrx| bgrx | 0xff00_0000).collect();
        check(&shown, |index| pixel(frame, index));
        Ok(())
    }
}

#[test]
fn a_headless_swapchain_cycles_in_both_formats_and_any_size() -> Result<()> {
    let gpu = Gpu::presenting(ext::headless_surface::NAME)?;
    let mut presenter = Presenter::headless(&gpu)?;
    let surface = presenter.surface;
    for queue in gpu.queues() {
        let (physical, surfaces) = (gpu.instance().physical(), &presenter.surfaces);
        // SAFETY: the surface and the physical device belong to the live instance.
        assert!(unsafe {
            surfaces.get_physical_device_surface_support(physical, queue.family(), surface)
        }?);
    }
    assert_eq!(presenter.configure(UNORM, SIZE)?, [u32::MAX; 2]);
    presenter.show(0)?;
    presenter.configure(if is_lacuna() { SRGB } else { UNORM }, [33, 200])?;
    presenter.show(1)
}

#[test]
fn an_xcb_window_shows_what_was_presented_with_and_without_shared_memory() -> Result<()> {
    let gpu = Gpu::presenting(khr::xcb_surface::NAME)?;
    for server_options in [&[][..], &["-extension", "MIT-SHM"]] {
        let window = Window::open(server_options)?;
        let mut presenter = window.presenter(&gpu)?;
        for (frame, format) in [UNORM, SRGB].into_iter().enumerate() {
            assert_eq!(presenter.configure(format, SIZE)?, SIZE);
            presenter.show(frame)?;
            window.check_shows(frame, SIZE)?;
        }
    }
    Ok(())
}

#[test]
fn resizing_a_window_outdates_its_swapchain() -> Result<()> {
    const LARGER: [u32; 2] = [601, 555];
    let gpu = Gpu::presenting(khr::xcb_surface::NAME)?;
    let window = Window::open(&[])?;
    let mut presenter = window.presenter(&gpu)?;
    presenter.configure(UNORM, SIZE)?;
    presenter.show(0)?;
    let resize = ConfigureWindowAux::new().width(LARGER[0]).height(LARGER[1]);
    window.connection.configure_window(window.id, &resize)?.check()?;
    let mut frames = 0;
    while presenter.present(0)? {
        frames += 1;
        assert!(frames < 20, "the swapchain never noticed the new size");
    }
    assert_eq!(presenter.configure(UNORM, LARGER)?, LARGER);
    presenter.show(1)?;
    window.check_shows(1, LARGER)
}

#[test]
fn an_xlib_window_shows_what_was_presented() -> Result<()> {
    type OpenDisplay = unsafe extern "C" fn(*const c_char) -> *mut c_void;
    type CloseDisplay = unsafe extern "C" fn(*mut c_void) -> c_int;
    let gpu = Gpu::presenting(khr::xlib_surface::NAME)?;
    let window = Window::open(&[])?;
    let name = CString::new(window.server.display.as_str())?;
    // SAFETY: this is the system's Xlib.
    let xlib = unsafe { libloading::Library::new("libX11.so.6") }?;
    // SAFETY: the signature is that of XOpenDisplay, and the name is a C string.
    let display = unsafe { xlib.get::<OpenDisplay>(b"XOpenDisplay")?(name.as_ptr()) };
    assert!(!display.is_null());

    let info = vk::XlibSurfaceCreateInfoKHR::default().dpy(display.cast()).window(window.id.into());
    let functions = khr::xlib_surface::Instance::new(gpu.instance().entry(), gpu.instance().raw());
    // SAFETY: the display stays open until the presenter has been dropped.
    let mut presenter =
        Presenter::new(&gpu, unsafe { functions.create_xlib_surface(&info, None) }?);
    assert_eq!(presenter.configure(UNORM, SIZE)?, SIZE);
    presenter.show(2)?;
    drop(presenter);
    // SAFETY: the signature is that of XCloseDisplay, and nothing uses the display any more.
    unsafe { xlib.get::<CloseDisplay>(b"XCloseDisplay")?(display) };
    window.check_shows(2, SIZE)
}

pub fn wayland_presenter<'g>(gpu: &'g Gpu, window: &WaylandWindow) -> Result<Presenter<'g>> {
    let info = vk::WaylandSurfaceCreateInfoKHR::default()
        .display(window.connection.backend().display_ptr().cast())
        .surface(window.surface.id().as_ptr().cast());
    let functions =
        khr::wayland_surface::Instance::new(gpu.instance().entry(), gpu.instance().raw());
    // SAFETY: each test drops its presenter before its window.
    Ok(Presenter::new(gpu, unsafe { functions.create_wayland_surface(&info, None) }?))
}

fn screen_of(weston: &Weston, window: &WaylandWindow) -> Result<Vec<u32>> {
    window.connection.roundtrip()?;
    // The screen stays black until Weston's own shell has started.
    let mut shots = std::iter::repeat_with(|| weston.screenshot()).take(100);
    let shown = shots.find(|shot| !shot.as_ref().is_ok_and(|all| all[0] == 0xff00_0000));
    shown.expect("the screen stayed black")
}

#[test]
fn a_wayland_window_shows_what_was_presented_in_each_mode() -> Result<()> {
    let (gpu, weston) = (Gpu::presenting(khr::wayland_surface::NAME)?, Weston::start(SIZE)?);
    let window = weston.window()?;
    let mut presenter = wayland_presenter(&gpu, &window)?;
    let modes = [(vk::PresentModeKHR::FIFO, UNORM), (vk::PresentModeKHR::MAILBOX, SRGB)];
    for (frame, (mode, format)) in modes.into_iter().enumerate() {
        presenter.mode = mode;
        assert_eq!(presenter.configure(format, SIZE)?, [u32::MAX; 2]);
        presenter.show(frame)?;
        check(&screen_of(&weston, &window)?, |index| pixel(frame, index));
    }
    Ok(())
}

#[test]
fn a_compositor_that_ends_loses_the_surface_and_not_the_device() -> Result<()> {
    lacuna_only!();
    let (gpu, weston) = (Gpu::presenting(khr::wayland_surface::NAME)?, Weston::start(SIZE)?);
    let window = weston.window()?;
    let mut presenter = wayland_presenter(&gpu, &window)?;
    presenter.configure(UNORM, SIZE)?;
    presenter.show(0)?;
    drop(weston);
    let error = presenter.show(1).unwrap_err().downcast::<vk::Result>()?;
    assert_eq!(error, vk::Result::ERROR_SURFACE_LOST_KHR);
    Ok(gpu.run(|_| {})?)
}

#[test]
fn vkcube_runs_without_a_validation_message() -> Result<()> {
    let (server, weston) = (Xvfb::start(&[])?, Weston::start([500; 2])?);
    for mut vkcube in [Command::new("vkcube"), weston.client("vkcube-wayland")] {
        let output =
            output_of(vkcube.args(["--c", "20", "--validate"]).env("DISPLAY", &server.display))?;
        let printed = text(&output.stdout) + &text(&output.stderr);
        assert!(printed.contains(&bare_instance()?.device_name()), "{printed}");
        assert!(!printed.contains("VUID") && !printed.contains("lacuna:"), "{printed}");
    }
    Ok(())
}
