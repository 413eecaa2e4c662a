//! Sending pixels to a window: through MIT-SHM where the server has it, or else down the socket.

use std::os::fd::{AsRawFd, BorrowedFd};

use memmap2::MmapMut;
use rustix::net::{AddressFamily, getsockname};
use x11rb::connection::{Connection, RequestConnection};
use x11rb::protocol::shm::{self, ConnectionExt as _};
use x11rb::protocol::xproto::{ConnectionExt as _, CreateGCAux, Gcontext, ImageFormat};
use x11rb::xcb_ffi::XCBConnection;

use super::{BITS_PER_PIXEL, XResult, XWindow, lost};
use crate::shared_pixels::shared_pixels;
use crate::{Result, SwapchainInfo};

/// The first version of MIT-SHM that takes a file descriptor.
const SHM_WITH_FILES: (u16, u16) = (1, 2);
/// What a `PutImage` request needs beside its pixels, with a long length field.
const PUT_IMAGE_HEADER: usize = 28;

/// One frame of pixels, and the means to show it.
pub struct Presenter {
    window: XWindow,
    context: Gcontext,
    depth: u8,
    /// Whether the window has alpha, and must show none of the image's.
    hides_alpha: bool,
    width: u16,
    height: u16,
    pixels: MmapMut,
    /// The server's name for `pixels`, if it shares them.
    segment: Option<shm::Seg>,
}

impl Presenter {
    pub fn new(window: &XWindow, info: &SwapchainInfo) -> Result<Self> {
        let side = |side: u32| u16::try_from(side).map_err(lost);
        let (width, height) = (side(info.extent.width)?, side(info.extent.height)?);
        let size = row_size(width) * usize::from(height);
        let depth = window.geometry().map_err(lost)?.depth;
        let hides_alpha = info.is_opaque() && depth == BITS_PER_PIXEL;
        let (pixels, segment) = match share(window.xcb(), size) {
            Some((pixels, segment)) => (pixels, Some(segment)),
            None => {
                (MmapMut::map_anon(size).map_err(|_| lacuna_device::Error::OutOfHostMemory)?, None)
            }
        };
        let context = window.xcb().generate_id().map_err(lost)?;
        let presenter = Self {
            window: window.clone(),
            context,
            depth,
            hides_alpha,
            width,
            height,
            pixels,
            segment,
        };
        let quiet = CreateGCAux::new().graphics_exposures(0);
        window.xcb().create_gc(context, window.id, &quiet).map_err(lost)?.check().map_err(lost)?;
        Ok(presenter)
    }

    /// The rows that [`Self::show`] shows.
    pub fn pixels(&mut self) -> &mut [u8] {
        &mut self.pixels
    }

    /// Returns once the server has taken the pixels, so that they can be overwritten.
    pub fn show(&mut self) -> XResult<()> {
        if self.hides_alpha {
            for pixel in self.pixels.as_chunks_mut().0 {
                *pixel = (u32::from_le_bytes(*pixel) | 0xff00_0000).to_le_bytes();
            }
        }
        let Self { context, depth, width, height, .. } = *self;
        let (xcb, window, format) = (self.window.xcb(), self.window.id, ImageFormat::Z_PIXMAP);
        if let Some(segment) = self.segment {
            let format = format.into();
            let request = xcb.shm_put_image(
                window, context, width, height, 0, 0, width, height, 0, 0, depth, format, false,
                segment, 0,
            );
            return Ok(request?.check()?);
        }
        let band_rows = ((xcb.maximum_request_bytes() - PUT_IMAGE_HEADER) / row_size(width)).max(1);
        let bands = self.pixels.chunks(band_rows * row_size(width));
        for (band, top) in bands.zip((0..).step_by(band_rows)) {
            let (rows, top) = ((band.len() / row_size(width)) as u16, top as i16);
            xcb.put_image(format, window, context, width, rows, 0, top, 0, depth, band)?.check()?;
        }
        Ok(())
    }
}

impl Drop for Presenter {
    fn drop(&mut self) {
        // If the connection is broken, the server has freed these already.
        let xcb = self.window.xcb();
        let detached = self.segment.map(|segment| xcb.shm_detach(segment));
        for request in detached.into_iter().chain([xcb.free_gc(self.context)]).flatten() {
            request.ignore_error();
        }
        _ = xcb.flush();
    }
}

fn row_size(width: u16) -> usize {
    usize::from(width) * usize::from(BITS_PER_PIXEL / 8)
}

/// Memory that the server has mapped too, if it can.
fn share(xcb: &XCBConnection, size: usize) -> Option<(MmapMut, shm::Seg)> {
    // SAFETY: the socket is open for as long as the connection is.
    let socket = unsafe { BorrowedFd::borrow_raw(xcb.as_raw_fd()) };
    if getsockname(socket).ok()?.address_family() != AddressFamily::UNIX {
        return None;
    }
    xcb.extension_information(shm::X11_EXTENSION_NAME).ok()??;
    let version = xcb.shm_query_version().ok()?.reply().ok()?;
    if (version.major_version, version.minor_version) < SHM_WITH_FILES {
        return None;
    }
    let (file, pixels) = shared_pixels(size).ok()?;
    let segment = xcb.generate_id().ok()?;
    xcb.shm_attach_fd(segment, file, true).ok()?.check().ok()?;
    Some((pixels, segment))
}
