//! Chromium's WebGL, through ANGLE on Vulkan.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::output;
use crate::workspace::Driver;

const FLAGS: &[&str] = &[
    "--headless",
    "--no-sandbox",
    "--enable-gpu",
    "--ignore-gpu-blocklist",
    "--use-gl=angle",
    "--use-angle=vulkan",
    "--disable-background-networking",
    "--host-resolver-rules=MAP * ~NOTFOUND",
    "--user-data-dir=profile",
    "--dump-dom",
    "webgl.html",
];

pub(super) fn webgl(scratch: &Path) -> Result<String> {
    fs::write(scratch.join("webgl.html"), include_str!("webgl.html"))?;
    let mut command = Driver::lacuna().command("chromium");
    command
        .args(FLAGS)
        .current_dir(scratch)
        .envs([("XDG_CONFIG_HOME", scratch), ("XDG_CACHE_HOME", scratch)]);
    let page = output(&mut command)?;
    let verdict = page.split_once("<output>").and_then(|(_, rest)| rest.split_once("</output>"));
    let (verdict, _) = verdict.context("Chromium did not print the page")?;
    ensure!(
        verdict.contains("Lacuna") && verdict.ends_with(": 0 wrong pixels"),
        "the page says: {verdict}"
    );
    Ok("every pixel of a textured, depth-tested, multisampled canvas is exact".to_owned())
}
