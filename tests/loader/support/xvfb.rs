//! An X server of the test's own.

use std::io::{BufRead, BufReader};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result, ensure};
use rustix::process::{Pid, Signal, kill_process};

/// A running Xvfb, which is stopped on drop.
pub struct Xvfb {
    server: Child,
    /// The display's name, such as `:1`.
    pub display: String,
}

impl Xvfb {
    /// Starts a server on a free display, and waits until it takes connections.
    pub fn start(options: &[&str]) -> Result<Self> {
        super::select_driver();
        let mut server = Command::new("Xvfb")
            .args(["-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", "640x600x24"])
            .args(options)
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .context("cannot run Xvfb")?;
        let mut announcement = BufReader::new(server.stdout.take().context("stdout is piped")?);
        let mut xvfb = Self { server, display: ":".to_owned() };
        ensure!(announcement.read_line(&mut xvfb.display)? > 0, "Xvfb did not start");
        xvfb.display.truncate(xvfb.display.trim_end().len());
        Ok(xvfb)
    }
}

impl Drop for Xvfb {
    fn drop(&mut self) {
        // Unlike SIGKILL, this lets the server remove its socket.
        if kill_process(Pid::from_child(&self.server), Signal::TERM).is_ok() {
            self.server.wait().ok();
        }
    }
}
