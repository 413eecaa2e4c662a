//! Wayland surfaces, through the application's own connection.

mod presenter;

use std::ffi::c_void;

pub(crate) use presenter::Presenter;
use wayland_client::backend::{Backend, ObjectId};
use wayland_client::protocol::wl_surface::WlSurface;
use wayland_client::{Connection, Proxy};

use crate::{Error, Result, lost};

/// A surface that the application owns.
#[derive(Clone)]
pub struct WaylandSurface {
    connection: Connection,
    surface: WlSurface,
}

impl WaylandSurface {
    /// Whether the client library is installed.
    pub fn is_available() -> bool {
        wayland_sys::client::is_lib_available()
    }

    /// # Safety
    ///
    /// `display` is a `wl_display`, and `surface` a `wl_surface` of it. Both stay alive for as long as the
    /// result is used.
    pub unsafe fn new(display: *mut c_void, surface: *mut c_void) -> Result<Self> {
        if !Self::is_available() {
            return Err(Error::Library("libwayland-client.so.0 is missing".to_owned()));
        }
        // SAFETY: the caller's promise. Neither is destroyed on drop.
        let (backend, id) = unsafe {
            (
                Backend::from_foreign_display(display.cast()),
                ObjectId::from_ptr(WlSurface::interface(), surface.cast()),
            )
        };
        let connection = Connection::from_backend(backend);
        let surface = WlSurface::from_id(&connection, id.map_err(lost)?).map_err(lost)?;
        Ok(Self { connection, surface })
    }
}
