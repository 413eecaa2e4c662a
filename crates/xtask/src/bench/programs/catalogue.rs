//! The whole programs: how each is started, and how its result is judged.

use std::ffi::OsString;
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::super::packages::{Packages, script};

/// Precision may differ between drivers by a few steps of 255, or by this share of a float.
const PIXEL_TOLERANCE: u8 = 6;
const FLOAT_TOLERANCE: f32 = 1e-3;
/// Drivers may also differ on edges.
const OUTLIER_SHARE: f64 = 0.01;
const PROMPT: &str = "A software renderer draws pictures without a graphics card. It is slower than real \
    hardware, but it is useful for testing programs, because";
pub(super) const CLIP: &str = "clip.mkv";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Program {
    Llama,
    Pygfx,
    Taichi,
    Glmark2,
    Mpv,
}

/// What a program produced.
pub(super) enum Product {
    Text(String),
    Pixels(Vec<u8>),
    Floats(Vec<u8>),
}

impl Program {
    pub const ALL: [Self; 5] = [Self::Llama, Self::Pygfx, Self::Taichi, Self::Glmark2, Self::Mpv];

    /// Its name on the command line, and in the table.
    pub fn names(self) -> [&'static str; 2] {
        match self {
            Self::Llama => ["program-llama", "llama.cpp: SmolLM2-135M, 27 + 8 tokens"],
            Self::Pygfx => ["program-pygfx", "pygfx: 12 frames of 25 shadowed meshes"],
            Self::Taichi => ["program-taichi", "taichi: stencil, n bodies, sum, particles"],
            Self::Glmark2 => ["program-glmark2", "glmark2 --validate, through Zink"],
            Self::Mpv => ["program-mpv", "mpv with libplacebo, gpu-hq, 20 frames"],
        }
    }

    /// Its command line. It starts in an empty folder below `shared`.
    pub fn words(self, packages: &Packages, shared: &Path, device_name: &str) -> Vec<OsString> {
        let split = |line: &str| Vec::from_iter(line.split_whitespace().map(OsString::from));
        match self {
            Self::Llama => [
                vec![packages.conda_program("llama-completion").into(), "--model".into(), packages.model().into()],
                split("--gpu-layers 99 --no-conversation --temp 0 --predict 8 --ctx-size 256 --verbose --prompt"),
                vec![PROMPT.into()],
            ]
            .concat(),
            Self::Pygfx => vec![packages.python().into(), script("meshes.py").into()],
            Self::Taichi => vec![packages.python().into(), script("kernels.py").into()],
            Self::Glmark2 => split("glmark2 --validate"),
            // Without the last two options mpv uploads padding that it has not initialised.
            Self::Mpv => [
                split(
                    "mpv --no-config --vo=gpu-next --gpu-api=vulkan --gpu-context=x11vk --untimed --no-audio \
                     --no-osc --osd-level=0 --geometry=1280x720 --keep-open --screenshot-png-compression=0 --profile=gpu-hq \
                     --cscale=bilinear --deband=no",
                ),
                vec![format!("--vulkan-device={device_name}").into()],
                vec![format!("--script={}", script("last_frame.lua").display()).into(), shared.join(CLIP).into()],
            ]
            .concat(),
        }
    }

    /// What it needs in its environment. lavapipe is faster without its cooperative matrices.
    pub fn environment(self, is_peer: bool) -> &'static [(&'static str, &'static str)] {
        match self {
            Self::Llama if is_peer => &[
                ("GGML_VK_VISIBLE_DEVICES", "0"),
                ("GGML_VK_DISABLE_COOPMAT", "1"),
                ("GGML_VK_DISABLE_COOPMAT2", "1"),
            ],
            Self::Llama => &[("GGML_VK_VISIBLE_DEVICES", "0")],
            Self::Taichi => &[("TI_SKIP_VERSION_CHECK", "ON")],
            Self::Glmark2 => &crate::clients::ZINK,
            Self::Pygfx | Self::Mpv => &[],
        }
    }

    /// What a run left in its folder, and printed.
    pub fn product(self, folder: &Path, [stdout, stderr]: [&str; 2]) -> Result<Product> {
        let file =
            |name: &str| fs::read(folder.join(name)).with_context(|| format!("it left no {name}"));
        Ok(match self {
            Self::Llama => {
                ensure!(stderr.contains("Vulkan0 compute buffer"), "it did not use Vulkan");
                ensure!(stdout.trim().len() > PROMPT.len(), "it added nothing to the prompt");
                Product::Text(stdout.trim().into())
            }
            Self::Glmark2 => {
                let verdicts =
                    String::from_iter(stdout.lines().filter(|line| line.contains("Validation: ")));
                ensure!(
                    stdout.contains("zink") && verdicts.contains("Success"),
                    "no scene ran on Zink"
                );
                ensure!(!verdicts.contains("Failure"), "a scene failed");
                Product::Text(verdicts)
            }
            Self::Pygfx => Product::Pixels(file("output")?),
            Self::Taichi => Product::Floats(file("output")?),
            Self::Mpv => {
                let mut reader = png::Decoder::new(std::io::Cursor::new(file("output.png")?));
                reader.set_transformations(
                    png::Transformations::STRIP_16 | png::Transformations::ALPHA,
                );
                let mut reader = reader.read_info()?;
                let mut pixels =
                    vec![0; reader.output_buffer_size().context("its picture is too large")?];
                reader.next_frame(&mut pixels)?;
                Product::Pixels(pixels)
            }
        })
    }
}

impl Product {
    /// Fails if it differs from `reference` by more than drivers may.
    pub fn agrees_with(&self, reference: &Self) -> Result<()> {
        type Near = fn([u8; 4], [u8; 4]) -> bool;
        let (ours, theirs, is_near): (_, _, Near) = match (self, reference) {
            (Self::Text(ours), Self::Text(theirs)) => {
                ensure!(ours == theirs, "it says {ours:?}, not {theirs:?}");
                return Ok(());
            }
            (Self::Pixels(ours), Self::Pixels(theirs)) => (ours, theirs, |a, b| {
                a.iter().zip(b).all(|(a, b)| a.abs_diff(b) <= PIXEL_TOLERANCE)
            }),
            (Self::Floats(ours), Self::Floats(theirs)) => (ours, theirs, |a, b| {
                let [a, b] = [a, b].map(f32::from_ne_bytes);
                (a - b).abs() <= FLOAT_TOLERANCE * b.abs().max(1.0)
            }),
            _ => unreachable!("a program has one kind of product"),
        };
        ensure!(ours.len() == theirs.len(), "it has {} bytes, not {}", ours.len(), theirs.len());
        let (ours, theirs) = (ours.as_chunks().0, theirs.as_chunks().0);
        ensure!(ours.iter().any(|value| *value != ours[0]), "it is blank");
        let wrong = ours.iter().zip(theirs).filter(|(a, b)| !is_near(**a, **b)).count();
        ensure!(
            wrong as f64 <= OUTLIER_SHARE * ours.len() as f64,
            "{wrong} of {} values differ",
            ours.len()
        );
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_product_that_is_blank_or_far_off_does_not_agree() {
        let ramp = |start: u8| Product::Pixels((start..start + 100).collect());
        assert!(ramp(3).agrees_with(&ramp(0)).is_ok() && ramp(9).agrees_with(&ramp(0)).is_err());
        assert!(Product::Pixels(vec![0; 8]).agrees_with(&Product::Pixels(vec![0; 8])).is_err());
        let floats = |last: f32| Product::Floats([0.0, last].map(f32::to_ne_bytes).concat());
        assert!(floats(5.001).agrees_with(&floats(5.0)).is_ok());
        assert!(floats(f32::NAN).agrees_with(&floats(5.0)).is_err());
    }
}
