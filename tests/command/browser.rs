//! Headless Chromium on a report's file, with a real pointer and real keys.
//!
//! It is driven by the DevTools protocol over a pipe: JSON messages that each end in a zero byte.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use anyhow::{Context, ensure};
use serde_json::{Value, json};

use crate::shell::*;
use crate::support::*;

/// No name resolves, so a page that needed the network would fail.
const FLAGS: [&str; 10] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--user-data-dir=chromium",
    "--remote-debugging-pipe",
];
/// Chromium reads from descriptor 3 and writes to 4.
const START: &str = r#"exec chromium "$@" 3<&0 4>&1 </dev/null >chromium.log 2>&1"#;
/// Only a browser that hangs takes so long.
const PATIENCE: Duration = Duration::from_secs(120);

/// What a script can use.
const HELPERS: &str = r##"
    const all = (selector, root = document) => [...root.querySelectorAll(selector)];
    const words = node => node.innerText.replace(/\s+/g, " ").trim();
    const texts = selector => all(selector).filter(node => node.checkVisibility()).map(words);
    const frame = () => new Promise(requestAnimationFrame);
    const enter = (selector, value) => {
        const control = document.querySelector(selector);
        control.value = value;
        ["input", "change"].forEach(kind => control.dispatchEvent(new Event(kind)));
    };
    const colourAt = (canvas, x, y) => "#" + [...canvas.getContext("2d")
        .getImageData(x * canvas.width, y * canvas.height, 1, 1).data.slice(0, 3)]
        .map(byte => byte.toString(16).padStart(2, "0")).join("");
"##;

/// A key that types no letter, as its Windows virtual key code.
#[derive(Clone, Copy, Debug)]
pub enum Key {
    Tab = 9,
    Enter = 13,
    End = 35,
    Home = 36,
    ArrowRight = 39,
    ArrowDown = 40,
}

/// A browser with one tab. An error in the page's scripts fails the next call.
pub struct Browser {
    process: Child,
    messages: Receiver<Value>,
    session: Option<Value>,
    calls: u64,
    address: String,
}

impl Browser {
    /// Opens a page of the shell's directory, in a wide window with the light theme.
    pub fn open(shell: &Shell, page: &str) -> Result<Self> {
        let mut command = shell.command("sh".as_ref(), "-c");
        command.args([START, "sh"]).args(FLAGS);
        // Its sandbox refuses to start as root.
        command.args(rustix::process::geteuid().is_root().then_some("--no-sandbox"));
        command.envs(["XDG_CONFIG_HOME", "XDG_CACHE_HOME"].map(|name| (name, shell.path("home"))));
        let mut process = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let output = BufReader::new(process.stdout.take().context("it is piped")?);
        let (sender, messages) = mpsc::channel();
        std::thread::spawn(move || {
            let mut parsed = output.split(0).map_while(|it| serde_json::from_slice(&it.ok()?).ok());
            parsed.try_for_each(|message| sender.send(message))
        });
        let address = format!("file://{}", shell.path(page).display());
        let mut browser = Self { process, messages, session: None, calls: 0, address };

        let tab = (browser.call("Target.createTarget", json!({ "url": "about:blank" })))
            .with_context(|| shell.read("chromium.log").unwrap_or_default())?;
        let attach = json!({ "targetId": tab["targetId"], "flatten": true });
        browser.session = Some(browser.call("Target.attachToTarget", attach)?["sessionId"].take());
        browser.call("Runtime.enable", json!({}))?;
        browser.resize(1280)?;
        browser.set_theme("light")?;
        browser.call("Page.navigate", json!({ "url": browser.address }))?;
        browser.wait_for("location.protocol === 'file:' && document.readyState === 'complete'")?;
        Ok(browser)
    }

    fn call(&mut self, method: &str, params: Value) -> Result<Value> {
        self.calls += 1;
        let mut call = json!({ "id": self.calls, "method": method, "params": params });
        if let Some(session) = &self.session {
            call["sessionId"] = session.clone();
        }
        let input = self.process.stdin.as_mut().context("it is piped")?;
        input.write_all(format!("{call}\0").as_bytes())?;
        loop {
            let mut message = self
                .messages
                .recv_timeout(PATIENCE)
                .with_context(|| format!("no answer to {call}"))?;
            ensure!(message["method"] != "Runtime.exceptionThrown", "the page failed: {message}");
            if message["id"] == self.calls {
                ensure!(message["error"].is_null(), "{method}: {message}");
                return Ok(message["result"].take());
            }
        }
    }

    /// What the body of an asynchronous JavaScript function returns.
    pub fn run(&mut self, body: &str) -> Result<Value> {
        let expression = format!("(async () => {{ {HELPERS} {body} }})()");
        let params =
            json!({ "expression": expression, "awaitPromise": true, "returnByValue": true });
        let mut outcome = self.call("Runtime.evaluate", params)?;
        ensure!(outcome["exceptionDetails"].is_null(), "{body}: {}", outcome["result"]);
        Ok(outcome["result"]["value"].take())
    }

    /// Waits until a JavaScript expression holds.
    pub fn wait_for(&mut self, condition: &str) -> Result<()> {
        let script = format!(
            "for (let left = 1200; !({condition}); await frame()) if (!left--) throw 'never';"
        );
        self.run(&script).map(drop)
    }

    /// The text of each visible element that a selector matches.
    pub fn texts(&mut self, selector: &str) -> Result<Vec<String>> {
        Ok(serde_json::from_value(self.run(&format!("return texts({selector:?})"))?)?)
    }

    /// That of the first.
    pub fn text(&mut self, selector: &str) -> Result<String> {
        self.texts(selector)?.into_iter().next().with_context(|| format!("no {selector} is shown"))
    }

    /// Goes to a fragment, as by typing it into the address bar.
    pub fn go_to(&mut self, fragment: &str) -> Result<()> {
        self.run(
            "globalThis.arrival = new Promise(done => addEventListener('hashchange', done));",
        )?;
        self.call("Page.navigate", json!({ "url": format!("{}#{fragment}", self.address) }))?;
        self.run("await arrival;").map(drop)
    }

    pub fn resize(&mut self, width: u32) -> Result<()> {
        let screen =
            json!({ "width": width, "height": 800, "deviceScaleFactor": 1, "mobile": false });
        self.call("Emulation.setDeviceMetricsOverride", screen).map(drop)
    }

    /// Sets the system's theme to `light` or `dark`.
    pub fn set_theme(&mut self, theme: &str) -> Result<()> {
        let features = json!({ "features": [{ "name": "prefers-color-scheme", "value": theme }] });
        self.call("Emulation.setEmulatedMedia", features).map(drop)
    }

    /// Clicks the middle of the first element that a selector matches.
    pub fn click(&mut self, selector: &str) -> Result<()> {
        self.click_at(selector, 0.5)
    }

    /// Clicks so far across it, from 0 to 1. As under a finger, the button is down for several frames.
    pub fn click_at(&mut self, selector: &str, across: f64) -> Result<()> {
        let place = self.run(&format!(
            "const target = all({selector:?})[0];
             target.scrollIntoView({{ block: 'center' }});
             const box = target.getBoundingClientRect();
             return [box.left + {across} * box.width, box.top + box.height / 2];"
        ))?;
        let mouse = |kind| json!({ "type": kind, "x": place[0], "y": place[1], "button": "left", "clickCount": 1 });
        self.call("Input.dispatchMouseEvent", mouse("mousePressed"))?;
        self.run("await frame(); await frame();")?;
        self.call("Input.dispatchMouseEvent", mouse("mouseReleased")).map(drop)
    }

    pub fn press(&mut self, key: Key) -> Result<()> {
        let text = if matches!(key, Key::Enter) { "\r" } else { "" };
        for kind in ["keyDown", "keyUp"] {
            let (name, code) = (format!("{key:?}"), key as u8);
            let event =
                json!({ "type": kind, "key": name, "windowsVirtualKeyCode": code, "text": text });
            self.call("Input.dispatchKeyEvent", event)?;
        }
        Ok(())
    }

    /// Moves the focus to a control, and types over what it holds.
    pub fn type_into(&mut self, selector: &str, text: &str) -> Result<()> {
        self.run(&format!("const field = all({selector:?})[0]; field.focus(); field.select?.();"))?;
        text.chars().try_for_each(|letter| {
            let event = json!({ "type": "keyDown", "key": letter, "text": letter });
            self.call("Input.dispatchKeyEvent", event).map(drop)
        })
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        // Closing lets it finish with its files, before their directory is removed.
        self.session = None;
        if self.call("Browser.close", json!({})).is_err() {
            _ = self.process.kill();
        }
        _ = self.process.wait();
    }
}
