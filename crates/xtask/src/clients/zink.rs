//! OpenGL through Mesa's Zink.

use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::output;
use crate::workspace::Driver;

/// What makes OpenGL go through Zink, which takes a CPU device only when software rendering is asked for.
pub const ZINK: [(&str, &str); 3] = [
    ("GALLIUM_DRIVER", "zink"),
    ("MESA_LOADER_DRIVER_OVERRIDE", "zink"),
    ("LIBGL_ALWAYS_SOFTWARE", "1"),
];

pub(super) fn glmark2(scratch: &Path) -> Result<String> {
    let mut command = Driver::lacuna().command("xvfb-run");
    command.args([
        "--auto-servernum",
        "--server-args=-screen 0 1024x768x24",
        "glmark2",
        "--validate",
    ]);
    command.envs(ZINK);
    judge(&output(command.env("XDG_CACHE_HOME", scratch))?)
}

fn judge(log: &str) -> Result<String> {
    let field = |name: &str| Some(log.split_once(name)?.1.lines().next()?.trim());
    let renderer = field("GL_RENDERER:").context("glmark2 names no renderer")?;
    ensure!(renderer.contains("zink") && renderer.contains("Lacuna"), "it ran on {renderer}");
    let version = field("GL_VERSION:")
        .and_then(|text| text.split(' ').next())
        .context("it names no version")?;
    let count = |verdict| {
        log.lines().filter(|line| line.ends_with(&format!("Validation: {verdict}"))).count()
    };
    let [passed, failed, unchecked] = ["Success", "Failure", "Unknown"].map(count);
    ensure!(passed > 0 && failed == 0, "{failed} scenes failed and {passed} succeeded:\n{log}");
    Ok(format!(
        "OpenGL {version}; {passed} scenes succeed, none fails, and {unchecked} have no reference"
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_scene_or_another_renderer_is_an_error() {
        let good = "GL_RENDERER: zink (Lacuna)\nGL_VERSION: 4.6 Mesa\n[a] Validation: Success\n";
        assert!(judge(good).unwrap().starts_with("OpenGL 4.6; 1 scenes succeed"));
        assert!(judge(&format!("{good}[b] Validation: Failure\n")).is_err());
        assert!(judge(&good.replace("Lacuna", "llvmpipe")).is_err());
    }
}
