//! Each composite alpha that a surface offers.

use super::*;

/// Half transparent, and valid as a premultiplied colour.
fn translucent(frame: usize, index: usize) -> u32 {
    pixel(frame, index) & 0x007f_7f7f | 0x8000_0010
}

impl Presenter<'_> {
    fn offered_alpha(&self) -> Result<Vec<Alpha>> {
        let physical = self.gpu.instance().physical();
        // SAFETY: the surface and the physical device belong to the live instance.
        let offered = unsafe {
            self.surfaces.get_physical_device_surface_capabilities(physical, self.surface)
        }?;
        let all = [Alpha::OPAQUE, Alpha::PRE_MULTIPLIED, Alpha::POST_MULTIPLIED, Alpha::INHERIT];
        Ok(all.into_iter().filter(|&one| offered.supported_composite_alpha.contains(one)).collect())
    }

    fn show_translucent(&mut self, alpha: Alpha, frame: usize) -> Result<()> {
        (self.alpha, self.picture) = (alpha, translucent);
        self.configure(UNORM, SIZE)?;
        self.show(frame)
    }
}

#[test]
fn an_x11_window_gets_alpha_only_if_it_has_some_and_is_not_opaque() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::presenting(khr::xcb_surface::NAME)?;
    for (depth, server_options) in [(24, &[][..]), (32, &[]), (32, &["-extension", "MIT-SHM"])] {
        let window = Window::with_depth(depth, server_options)?;
        let mut presenter = window.presenter(&gpu)?;
        let offered = presenter.offered_alpha()?;
        assert_eq!(offered.contains(&Alpha::PRE_MULTIPLIED), depth == 32);
        for (frame, alpha) in offered.into_iter().enumerate() {
            presenter.show_translucent(alpha, frame)?;
            let absent = if depth == 24 { 0xff00_0000 } else { 0 };
            let hidden = if alpha == Alpha::OPAQUE { 0xff00_0000 } else { absent };
            let shown: Vec<_> = window.pixels(SIZE)?.iter().map(|word| word | absent).collect();
            check(&shown, |index| translucent(frame, index) | hidden);
        }
    }
    Ok(())
}

/// A full-screen window has black behind it, so the picture cannot show that alpha is heeded. The format
/// of the buffers does, and the client library can print that.
#[test]
fn a_wayland_compositor_gets_alpha_unless_the_swapchain_is_opaque() -> Result<()> {
    const OFFERED: [Alpha; 3] = [Alpha::OPAQUE, Alpha::PRE_MULTIPLIED, Alpha::INHERIT];
    lacuna_only!();
    if in_child() {
        let (gpu, weston) = (Gpu::presenting(khr::wayland_surface::NAME)?, Weston::start(SIZE)?);
        let window = weston.window()?;
        let mut presenter = wayland_presenter(&gpu, &window)?;
        assert_eq!(presenter.offered_alpha()?, OFFERED);
        for (frame, alpha) in OFFERED.into_iter().enumerate() {
            eprintln!("next swapchain");
            presenter.show_translucent(alpha, frame)?;
            // Weston's screenshots take the unused byte of an opaque window for alpha.
            let over_black = |index| translucent(frame, index) | 0xff00_0000;
            check(&screen_of(&weston, &window)?, |at| {
                (alpha != Alpha::OPAQUE).then(|| over_black(at))
            });
        }
        return Ok(());
    }
    let log = text(&rerun_in_child(&[("WAYLAND_DEBUG", "client")])?.stderr);
    let formats = log.split("next swapchain").skip(1).map(|part| {
        let request = part.lines().find(|line| line.contains(".create_buffer("))?;
        request.trim_end_matches(')').rsplit(' ').next()
    });
    // The protocol's numbers for XRGB8888 and ARGB8888.
    assert_eq!(formats.collect::<Vec<_>>(), ["1", "0", "0"].map(Some));
    Ok(())
}

#[test]
fn a_composite_alpha_that_is_not_offered_is_refused() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::build(false, &[khr::surface::NAME, ext::headless_surface::NAME], |instance| {
        let options = DeviceOptions { extensions: &[khr::swapchain::NAME], chain: Vec::new() };
        Ok(Device::new(instance, options)?)
    })?;
    let mut presenter = Presenter::headless(&gpu)?;
    for alpha in [Alpha::POST_MULTIPLIED, Alpha::OPAQUE | Alpha::INHERIT, Alpha::empty()] {
        let error = presenter.show_translucent(alpha, 0).unwrap_err();
        assert_eq!(error.downcast::<vk::Result>()?, vk::Result::ERROR_UNKNOWN);
    }
    presenter.show_translucent(Alpha::OPAQUE, 0)
}
