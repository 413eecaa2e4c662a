//! Surfaces and swapchains, headless or on X11.
//!
//! A swapchain's images are ordinary device images. A present is an item on a queue, which reads the
//! image into rows and sends those to the window; the image can be acquired again when it has.
//!
//! # Safety contract
//!
//! An X connection is the application's, and must stay open while its surface is used. The X
//! libraries are opened on first use, so the driver loads without them. `unsafe` is confined to `x11`.

#![deny(unsafe_code)]

mod surface;
mod swapchain;
#[expect(unsafe_code, reason = "borrows the application's connection and maps shared memory")]
mod x11;

pub use surface::Surface;
pub use swapchain::{Swapchain, SwapchainInfo};
pub use x11::{XConnection, XWindow};

/// The result of anything that can fail.
pub type Result<T = ()> = std::result::Result<T, Error>;

/// A failure to present.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("the swapchain no longer fits its surface")]
    OutOfDate,
    #[error("the window is lost: {0}")]
    SurfaceLost(String),
    #[error("cannot use the X libraries: {0}")]
    Library(String),
    #[error(transparent)]
    Device(#[from] lacuna_device::Error),
}
