//! A headless Weston of the test's own, and a window that fills its screen.

use std::fs::{self, File};
use std::io::BufReader;
use std::os::unix::net::UnixStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use tempfile::TempDir;
use wayland_client::globals::{GlobalListContents, registry_queue_init};
use wayland_client::protocol::{
    wl_compositor::WlCompositor, wl_registry::WlRegistry, wl_surface::WlSurface,
};
use wayland_client::{Connection, Dispatch, EventQueue, Proxy, QueueHandle, delegate_noop};
use wayland_protocols::xdg::shell::client::{
    xdg_surface, xdg_toplevel::XdgToplevel, xdg_wm_base::XdgWmBase,
};

use super::output_of;

const CONFIG: &str =
    "[shell]\nstartup-animation=none\npanel-position=none\n[input-method]\npath=\n";
const SOCKET: &str = "wayland-test";

/// A running compositor, which is stopped on drop.
pub struct Weston {
    server: Child,
    directory: TempDir,
}

impl Weston {
    /// Starts a compositor with a screen of this size, and waits until it takes connections.
    pub fn start([width, height]: [u32; 2]) -> Result<Self> {
        let directory = tempfile::tempdir()?;
        fs::write(directory.path().join("weston.ini"), CONFIG)?;
        // `--debug` is what allows screenshots.
        let server = Command::new("weston")
            .args(["--backend=headless-backend.so", "--use-pixman", "--debug"])
            .args([
                format!("--socket={SOCKET}"),
                format!("--width={width}"),
                format!("--height={height}"),
            ])
            .env("XDG_RUNTIME_DIR", directory.path())
            .env("XDG_CONFIG_HOME", directory.path())
            .stderr(Stdio::null())
            .spawn()
            .context("cannot run weston")?;
        let mut weston = Self { server, directory };
        while weston.connect().is_err() {
            ensure!(weston.server.try_wait()?.is_none(), "weston did not start");
            std::thread::sleep(Duration::from_millis(10));
        }
        Ok(weston)
    }

    fn connect(&self) -> std::io::Result<UnixStream> {
        UnixStream::connect(self.directory.path().join(SOCKET))
    }

    /// A program that connects to this compositor.
    pub fn client(&self, program: &str) -> Command {
        let (mut command, directory) = (Command::new(program), self.directory.path());
        command.env("WAYLAND_DISPLAY", SOCKET).current_dir(directory);
        command.envs([("XDG_RUNTIME_DIR", directory), ("XDG_PICTURES_DIR", directory)]);
        command
    }

    /// The screen, as opaque ARGB words.
    pub fn screenshot(&self) -> Result<Vec<u32>> {
        output_of(&mut self.client("weston-screenshooter"))?;
        let mut paths = fs::read_dir(self.directory.path())?.flatten().map(|entry| entry.path());
        let Some(path) = paths.find(|path| path.extension().is_some_and(|it| it == "png")) else {
            bail!("weston-screenshooter wrote no picture");
        };
        let mut reader = png::Decoder::new(BufReader::new(File::open(&path)?)).read_info()?;
        let mut bytes = vec![0; reader.output_buffer_size().context("the picture is too large")?];
        let channels = reader.next_frame(&mut bytes)?.color_type.samples();
        fs::remove_file(path)?;
        Ok(bytes
            .chunks(channels)
            .map(|rgb| u32::from_be_bytes([0xff, rgb[0], rgb[1], rgb[2]]))
            .collect())
    }

    /// Opens a window, which is ready for its first picture.
    pub fn window(&self) -> Result<WaylandWindow> {
        let connection = Connection::from_socket(self.connect()?)?;
        let (globals, mut events) = registry_queue_init(&connection)?;
        let queue = events.handle();
        let surface =
            globals.bind::<WlCompositor, _, _>(&queue, 1..=4, ())?.create_surface(&queue, ());
        let shell: XdgWmBase = globals.bind(&queue, 1..=1, ())?;
        shell.get_xdg_surface(&surface, &queue, ()).get_toplevel(&queue, ()).set_fullscreen(None);
        surface.commit();
        let mut is_configured = Configured(false);
        while !is_configured.0 {
            events.blocking_dispatch(&mut is_configured)?;
        }
        Ok(WaylandWindow { connection, surface, _events: events })
    }
}

impl Drop for Weston {
    fn drop(&mut self) {
        if self.server.kill().is_ok() {
            self.server.wait().ok();
        }
    }
}

/// A window and its connection.
pub struct WaylandWindow {
    /// The connection.
    pub connection: Connection,
    /// The window's surface.
    pub surface: WlSurface,
    _events: EventQueue<Configured>,
}

struct Configured(bool);

impl Dispatch<xdg_surface::XdgSurface, ()> for Configured {
    fn event(
        state: &mut Self,
        surface: &xdg_surface::XdgSurface,
        event: xdg_surface::Event,
        _: &(),
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
        if let xdg_surface::Event::Configure { serial } = event {
            surface.ack_configure(serial);
            state.0 = true;
        }
    }
}

impl Dispatch<WlRegistry, GlobalListContents> for Configured {
    fn event(
        _: &mut Self,
        _: &WlRegistry,
        _: <WlRegistry as Proxy>::Event,
        _: &GlobalListContents,
        _: &Connection,
        _: &QueueHandle<Self>,
    ) {
    }
}

delegate_noop!(Configured: WlCompositor);
delegate_noop!(Configured: ignore WlSurface);
delegate_noop!(Configured: ignore XdgWmBase);
delegate_noop!(Configured: ignore XdgToplevel);
