//! Sending pixels to a Wayland surface in shared memory.

use std::io::ErrorKind;
use std::os::fd::AsFd;
use std::time::{Duration, Instant};

use ash::vk;
use memmap2::MmapMut;
use rustix::event::{PollFd, PollFlags, Timespec, poll};
use wayland_client::backend::WaylandError;
use wayland_client::protocol::wl_buffer::{self, WlBuffer};
use wayland_client::protocol::wl_callback::{self, WlCallback};
use wayland_client::protocol::wl_registry::{self, WlRegistry};
use wayland_client::protocol::wl_shm::{Format, WlShm};
use wayland_client::protocol::wl_shm_pool::WlShmPool;
use wayland_client::{Connection, Dispatch, EventQueue, QueueHandle, delegate_noop};

use super::WaylandSurface;
use crate::shared_pixels::shared_pixels;
use crate::{Result, SwapchainInfo, lost};

/// A compositor never asks for the next frame of a hidden window, but a present must end.
const FRAME_PATIENCE: Duration = Duration::from_millis(250);
/// With this many buffers in the compositor's hands, a present waits for one.
const MAX_BUFFERS: usize = 4;
/// A compositor that keeps all buffers for this long has hung.
const BUFFER_PATIENCE: Duration = Duration::from_secs(60);

struct Buffer {
    proxy: WlBuffer,
    pixels: MmapMut,
    is_free: bool,
}

/// What the compositor's events change.
#[derive(Default)]
struct State {
    shm: Option<WlShm>,
    buffers: Vec<Buffer>,
    is_frame_pending: bool,
}

/// The buffers of one swapchain. Its events have a queue of their own, apart from the application's.
pub struct Presenter {
    target: WaylandSurface,
    events: EventQueue<State>,
    state: State,
    size: [i32; 2],
    format: Format,
    /// Whether each frame waits until the one before has been shown.
    is_paced: bool,
    /// The buffer that is being filled.
    current: usize,
}

impl Presenter {
    pub fn new(target: &WaylandSurface, info: &SwapchainInfo) -> Result<Self> {
        let (mut events, mut state) = (target.connection.new_event_queue(), State::default());
        target.connection.display().get_registry(&events.handle(), ());
        events.roundtrip(&mut state).map_err(lost)?;
        let size = [info.extent.width, info.extent.height].map(u32::cast_signed);
        // Every compositor takes these two.
        let format = if info.is_opaque() { Format::Xrgb8888 } else { Format::Argb8888 };
        let is_paced = info.present_mode == vk::PresentModeKHR::FIFO;
        let mut presenter =
            Self { target: target.clone(), events, state, size, format, is_paced, current: 0 };
        presenter.add_buffer()?;
        Ok(presenter)
    }

    fn add_buffer(&mut self) -> Result {
        let shm = self.state.shm.as_ref().ok_or_else(|| lost("the compositor has no wl_shm"))?;
        let ([width, height], queue) = (self.size, self.events.handle());
        let bytes = i32::try_from(4 * i64::from(width) * i64::from(height)).map_err(lost)?;
        let (file, pixels) =
            shared_pixels(bytes as usize).map_err(|_| lacuna_device::Error::OutOfHostMemory)?;
        let pool = shm.create_pool(file.as_fd(), bytes, &queue, ());
        let proxy = pool.create_buffer(
            0,
            width,
            height,
            4 * width,
            self.format,
            &queue,
            self.state.buffers.len(),
        );
        pool.destroy();
        self.state.buffers.push(Buffer { proxy, pixels, is_free: true });
        Ok(())
    }

    fn flush(&self) -> Result {
        match self.events.flush() {
            Err(WaylandError::Io(error)) if error.kind() == ErrorKind::WouldBlock => Ok(()),
            other => other.map_err(lost),
        }
    }

    /// Handles events until `is_done`, or until the time is up.
    fn wait(&mut self, patience: Duration, is_done: impl Fn(&State) -> bool) -> Result {
        let deadline = Instant::now() + patience;
        loop {
            self.events.dispatch_pending(&mut self.state).map_err(lost)?;
            let left = deadline.saturating_duration_since(Instant::now());
            if is_done(&self.state) || left.is_zero() {
                return Ok(());
            }
            self.flush()?;
            let Some(guard) = self.events.prepare_read() else { continue };
            let (socket, timeout) =
                (guard.connection_fd(), Timespec::try_from(left).map_err(lost)?);
            // An interrupted poll is only tried again.
            if poll(&mut [PollFd::new(&socket, PollFlags::IN)], Some(&timeout))
                .is_ok_and(|ready| ready > 0)
            {
                match guard.read() {
                    Err(WaylandError::Io(error)) if error.kind() == ErrorKind::WouldBlock => {}
                    other => _ = other.map_err(lost)?,
                }
            }
        }
    }

    /// The rows that [`Self::show`] shows next.
    pub fn pixels(&mut self) -> Result<&mut [u8]> {
        let first_free = |state: &State| state.buffers.iter().position(|buffer| buffer.is_free);
        self.wait(BUFFER_PATIENCE, |state| {
            first_free(state).is_some() || state.buffers.len() < MAX_BUFFERS
        })?;
        if first_free(&self.state).is_none() && self.state.buffers.len() < MAX_BUFFERS {
            self.add_buffer()?;
        }
        self.current =
            first_free(&self.state).ok_or_else(|| lost("the compositor releases no buffer"))?;
        Ok(&mut self.state.buffers[self.current].pixels)
    }

    pub fn show(&mut self) -> Result {
        self.wait(FRAME_PATIENCE, |state| !state.is_frame_pending)?;
        let (surface, buffer) = (&self.target.surface, &mut self.state.buffers[self.current]);
        buffer.is_free = false;
        surface.attach(Some(&buffer.proxy), 0, 0);
        surface.damage(0, 0, i32::MAX, i32::MAX);
        if self.is_paced && !self.state.is_frame_pending {
            surface.frame(&self.events.handle(), ());
            self.state.is_frame_pending = true;
        }
        surface.commit();
        self.flush()
    }
}

impl Drop for Presenter {
    fn drop(&mut self) {
        self.state.buffers.iter().for_each(|buffer| buffer.proxy.destroy());
        // If the connection is broken, the compositor has freed them already.
        _ = self.flush();
    }
}

impl Dispatch<WlRegistry, ()> for State {
    fn event(
        state: &mut Self,
        registry: &WlRegistry,
        event: wl_registry::Event,
        _: &(),
        _: &Connection,
        queue: &QueueHandle<Self>,
    ) {
        if let wl_registry::Event::Global { name, interface, .. } = event
            && interface == "wl_shm"
        {
            state.shm = Some(registry.bind(name, 1, queue, ()));
        }
    }
}

/// A buffer's one event is its release.
impl Dispatch<WlBuffer, usize> for State {
    fn event(
        state: &mut Self,
        _: &WlBuffer,
        _: wl_buffer::Event,
        index: &usize,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        state.buffers[*index].is_free = true;
    }
}

impl Dispatch<WlCallback, ()> for State {
    fn event(
        state: &mut Self,
        _: &WlCallback,
        _: wl_callback::Event,
        _: &(),
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        state.is_frame_pending = false;
    }
}

delegate_noop!(State: ignore WlShm);
delegate_noop!(State: WlShmPool);
