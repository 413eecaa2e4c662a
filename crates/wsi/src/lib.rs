//! Surfaces and swapchains, headless or on X11 or Wayland.
//!
//! A swapchain's images are ordinary device images. A present is an item on a queue, which reads the
//! image into rows and sends those to the window; the image can be acquired again when it has.
//!
//! # Safety contract
//!
//! A display connection is the application's, and must stay open while its surface is used. The display
//! libraries are opened on first use, so the driver loads without them.

#![deny(unsafe_code)]

#[expect(unsafe_code, reason = "maps shared memory")]
mod shared_pixels;
mod surface;
mod swapchain;
#[expect(unsafe_code, reason = "borrows the application's display and surface")]
mod wayland;
#[expect(unsafe_code, reason = "borrows the application's connection")]
mod x11;

pub use surface::Surface;
pub use swapchain::{Swapchain, SwapchainInfo};
pub use wayland::WaylandSurface;
pub use x11::{XConnection, XWindow};

/// The result of anything that can fail.
pub type Result<T = (), E = Error> = std::result::Result<T, E>;

/// A failure to present.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("the swapchain no longer fits its surface")]
    OutOfDate,
    #[error("the window is lost: {0}")]
    SurfaceLost(String),
    #[error("cannot use the display libraries: {0}")]
    Library(String),
    #[error(transparent)]
    Device(#[from] lacuna_device::Error),
}

fn lost(error: impl ToString) -> Error {
    Error::SurfaceLost(error.to_string())
}
