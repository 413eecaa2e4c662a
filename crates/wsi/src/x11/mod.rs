//! X11 windows, through the application's own connection.

mod presenter;

use std::ffi::c_void;
use std::sync::{Arc, LazyLock};

use ash::vk;
use libloading::Library;
use x11rb::connection::Connection;
use x11rb::errors::ReplyOrIdError;
use x11rb::protocol::xproto::{ConnectionExt, GetGeometryReply, ImageOrder, Visualtype, Window};
use x11rb::xcb_ffi::{XCBConnection, load_libxcb};

pub(crate) use presenter::Presenter;

use crate::{Error, Result, lost};

const BITS_PER_PIXEL: u8 = 32;

type XResult<T> = std::result::Result<T, ReplyOrIdError>;

/// A connection that the application owns.
#[derive(Clone)]
pub struct XConnection(Arc<XCBConnection>);

impl XConnection {
    /// # Safety
    ///
    /// `connection` is an `xcb_connection_t` that stays open for as long as the result is used.
    pub unsafe fn from_xcb(connection: *mut c_void) -> Result<Self> {
        load_libxcb().map_err(|error| Error::Library(error.to_string()))?;
        // SAFETY: the caller's promise. The connection is not closed on drop.
        let connection = unsafe { XCBConnection::from_raw_xcb_connection(connection, false) };
        Ok(Self(connection.map_err(lost)?.into()))
    }

    /// # Safety
    ///
    /// `display` is an Xlib `Display` that stays open for as long as the result is used.
    pub unsafe fn from_xlib(display: *mut c_void) -> Result<Self> {
        type GetConnection = unsafe extern "C" fn(*mut c_void) -> *mut c_void;
        static BRIDGE: LazyLock<std::result::Result<Library, libloading::Error>> =
            // SAFETY: this library has no initialiser with preconditions.
            LazyLock::new(|| unsafe { Library::new("libX11-xcb.so.1") });

        let missing = |error: &libloading::Error| Error::Library(error.to_string());
        let bridge = BRIDGE.as_ref().map_err(missing)?;
        // SAFETY: this is the function's type, and its result lives as long as the display.
        unsafe {
            let get =
                bridge.get::<GetConnection>(b"XGetXCBConnection\0").map_err(|e| missing(&e))?;
            Self::from_xcb(get(display))
        }
    }

    /// Whether windows of `visual` take pixels as blue, green, red and one more byte.
    pub fn supports_visual(&self, visual: impl Into<u64>) -> bool {
        let (setup, visual) = (self.0.setup(), visual.into());
        let is_bgr = |found: &Visualtype| {
            u64::from(found.visual_id) == visual
                && [found.red_mask, found.green_mask, found.blue_mask] == [0xff_0000, 0xff00, 0xff]
        };
        let is_word_sized = |depth: u8| {
            (setup.pixmap_formats.iter())
                .any(|format| format.depth == depth && format.bits_per_pixel == BITS_PER_PIXEL)
        };
        let mut depths = setup.roots.iter().flat_map(|screen| &screen.allowed_depths);
        setup.image_byte_order == ImageOrder::LSB_FIRST
            && depths.any(|depth| is_word_sized(depth.depth) && depth.visuals.iter().any(is_bgr))
    }

    /// A window on this connection.
    pub fn into_window(self, id: Window) -> XWindow {
        XWindow { connection: self, id }
    }
}

/// A window that the application owns.
#[derive(Clone)]
pub struct XWindow {
    connection: XConnection,
    id: Window,
}

impl XWindow {
    fn xcb(&self) -> &XCBConnection {
        &self.connection.0
    }

    fn geometry(&self) -> XResult<GetGeometryReply> {
        Ok(self.xcb().get_geometry(self.id)?.reply()?)
    }

    pub(crate) fn extent(&self) -> Result<vk::Extent2D> {
        let geometry = self.geometry().map_err(lost)?;
        Ok(vk::Extent2D { width: geometry.width.into(), height: geometry.height.into() })
    }

    /// Whether the fourth byte of a pixel is a part of the window.
    pub(crate) fn has_alpha(&self) -> Result<bool> {
        Ok(self.geometry().map_err(lost)?.depth == BITS_PER_PIXEL)
    }

    pub(crate) fn is_supported(&self) -> Result<bool> {
        let attributes = self.xcb().get_window_attributes(self.id).map_err(lost)?.reply();
        Ok(self.connection.supports_visual(attributes.map_err(lost)?.visual))
    }
}
