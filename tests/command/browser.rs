//! Asking a report questions in headless Chromium.

use anyhow::Context;
use serde_json::Value;

use crate::shell::*;
use crate::support::*;

/// No name resolves, so a page that needed the network would fail.
const FLAGS: [&str; 7] = [
    "--headless",
    "--no-sandbox",
    "--disable-gpu",
    "--disable-background-networking",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--window-size=1280,800",
    "--dump-dom",
];

/// What a question can use. It acts on the page's controls and reads its text, as a user does.
const HELPERS: &str = r##"
    const all = (selector, root = document) => [...root.querySelectorAll(selector)];
    const words = node => node.innerText.replace(/\s+/g, " ").trim();
    const texts = selector => all(selector).map(words);
    const enter = (selector, value) => {
        const control = document.querySelector(selector);
        control.value = value;
        ["input", "change"].forEach(kind => control.dispatchEvent(new Event(kind)));
    };
    const colourAt = (canvas, x, y) => "#" + [...canvas.getContext("2d")
        .getImageData(x * canvas.width, y * canvas.height, 1, 1).data.slice(0, 3)]
        .map(byte => byte.toString(16).padStart(2, "0")).join("");
"##;

/// Makes a report of `trace`, opens it, and returns what the JavaScript `question` does.
pub fn ask(shell: &Shell, trace: &str, question: &str) -> Result<Value> {
    shell.lacuna(&format!("report {trace} --out page.html"))?.exits(0);
    let page = shell.read("page.html")?.replacen(
        "<style>",
        "<script>const errors = []; onerror = error => errors.push(error);</script><style>",
        1,
    );
    let script = format!(
        "let answer; try {{ {HELPERS} answer = (() => {{ {question} }})(); }}
         catch (error) {{ errors.push(String(error)); }}
         document.documentElement.textContent =
             '@@' + [...new TextEncoder().encode(JSON.stringify([errors, answer]))] + '@@';"
    );
    shell.write("asked.html", format!("{page}<script>{script}</script>"))?;

    let mut chromium = shell.command("chromium".as_ref(), "--user-data-dir=chromium");
    chromium.args(FLAGS).arg(shell.path("asked.html")).env("XDG_CONFIG_HOME", shell.path("config"));
    let dom = Ran::from(&mut chromium).context("cannot run chromium")?.exits(0).stdout;
    let bytes = dom.split("@@").nth(1).context("the page gave no answer")?.split(',');
    let bytes = bytes.map(str::parse).collect::<Result<Vec<u8>, _>>()?;
    let (errors, answer): (Vec<String>, Value) = serde_json::from_slice(&bytes)?;
    assert!(errors.is_empty(), "the page's scripts failed: {errors:?}");
    Ok(answer)
}
