//! The whole programs and the newer lavapipe, from conda-forge and PyPI.

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::workspace;

const CONDA: [&str; 2] = ["mesa-lavapipe=26", "llama.cpp=9222=cpu_mkl*"];
const PIP: [&str; 4] = ["pygfx==0.17.0", "taichi==1.7.4", "gguf", "huggingface_hub"];
const MODEL: &str = "HuggingFaceTB/SmolLM2-135M-Instruct";

/// A folder that holds them.
pub(super) struct Packages(pub PathBuf);

/// One of the Python files beside this one.
pub(super) fn script(name: &str) -> PathBuf {
    workspace::root().join("crates/xtask/src/bench/programs").join(name)
}

impl Packages {
    pub fn conda_program(&self, name: &str) -> PathBuf {
        self.0.join("conda/bin").join(name)
    }

    pub fn lavapipe(&self) -> PathBuf {
        self.0.join("conda/share/vulkan/icd.d/lvp_icd.x86_64.json")
    }

    pub fn python(&self) -> PathBuf {
        self.0.join("venv/bin/python")
    }

    pub fn model(&self) -> PathBuf {
        self.0.join("model.gguf")
    }

    /// Gets what is missing.
    pub fn install(&self) -> Result<()> {
        let (venv, draft) = (self.0.join("venv"), self.0.join("model.draft"));
        std::fs::create_dir_all(&self.0)?;
        workspace::run(Command::new("python3").args(["-m", "venv"]).arg(venv))?;
        workspace::run(
            Command::new(self.python()).args(["-m", "pip", "install", "--quiet"]).args(PIP),
        )?;
        if !self.model().exists() {
            workspace::run(
                Command::new(self.python()).arg(script("model.py")).arg(MODEL).arg(&draft),
            )?;
            std::fs::rename(draft, self.model())?;
        }
        if !self.lavapipe().exists() {
            let mut command = Command::new("micromamba");
            command.args(["create", "--yes", "--quiet", "--channel", "conda-forge", "--prefix"]);
            workspace::run(command.arg(self.0.join("conda")).args(CONDA))
                .context("lavapipe 26 and llama.cpp need micromamba")?;
        }
        Ok(())
    }
}

/// The libraries that conda-forge's lavapipe needs in newer versions than a Debian program has loaded.
pub(super) fn preloads(manifest: &Path) -> Vec<PathBuf> {
    let Some(prefix) = manifest.ancestors().nth(4).filter(|it| it.join("conda-meta").is_dir())
    else {
        return Vec::new();
    };
    let is_needed = |name: &str| {
        let (stem, version) = name.split_once(".so.").unwrap_or_default();
        let is_known = ["libstdc++", "libdrm", "libwayland-client", "libxcb"].contains(&stem)
            || ["dri3", "present", "randr", "shm", "sync", "xfixes"]
                .contains(&stem.trim_start_matches("libxcb-"));
        is_known && !version.contains('.')
    };
    let files = prefix.join("lib").read_dir().into_iter().flatten().flatten();
    files
        .filter(|file| is_needed(&file.file_name().to_string_lossy()))
        .map(|it| it.path())
        .collect()
}
