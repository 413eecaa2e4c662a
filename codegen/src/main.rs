//! Generates the driver's tables and entry points from `vk.xml`.
//!
//! `cargo run -p lacuna-codegen` writes every file in [`OUTPUTS`]; with `-- --check` it writes
//! nothing and fails if one is stale. `extensions.txt` says which extensions the output covers.
//! The check also fails if the driver leaves an input unread without a reason: see [`audit`].

#![forbid(unsafe_code)]

mod accessors;
mod audit;
mod chains;
mod condition;
mod entry_points;
mod enumerants;
mod extensions;
mod formats;
mod known;
mod lookup;
mod newer;
mod registry;
mod types;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};

use registry::Registry;

type Generator = fn(&Registry) -> Result<String>;

/// Each generated file, relative to the workspace root, and what writes it.
const OUTPUTS: &[(&str, Generator)] = &[
    ("crates/device/src/generated/extensions.rs", extensions::generate),
    ("crates/device/src/generated/features.rs", chains::flat_features),
    ("crates/device/src/generated/known.rs", known::generate),
    ("crates/device/src/generated/newer.rs", newer::generate),
    ("crates/device/src/generated/properties.rs", chains::flat_properties),
    ("crates/icd/src/generated/accessors.rs", accessors::generate),
    ("crates/icd/src/generated/chains.rs", chains::generate),
    ("crates/icd/src/generated/entry_points.rs", entry_points::generate),
    ("crates/icd/src/generated/lookup.rs", lookup::generate),
    ("crates/image/src/generated.rs", formats::generate),
];

const BANNER: &str = "// Generated from vk.xml by `cargo run -p lacuna-codegen`. Do not edit.\n\n";

fn main() -> Result<()> {
    let check = match env::args().nth(1).as_deref() {
        None => false,
        Some("--check") => true,
        Some(other) => bail!("unknown argument `{other}`: the only one is `--check`"),
    };
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let registry = Registry::load(&root)?;

    let mut stale = Vec::new();
    for &(name, generate) in OUTPUTS {
        let source = generate(&registry).with_context(|| format!("generating {name}"))?;
        let text = rustfmt(&root, &format!("{BANNER}{source}"))
            .with_context(|| format!("formatting {name}"))?;
        let path = root.join(name);
        if fs::read_to_string(&path).is_ok_and(|current| current == text) {
            continue;
        }
        if check {
            stale.push(name);
        } else {
            fs::create_dir_all(path.parent().context("an output has no folder")?)?;
            fs::write(&path, text).with_context(|| format!("writing {name}"))?;
            println!("wrote {name}");
        }
    }
    ensure!(stale.is_empty(), "stale, run `cargo run -p lacuna-codegen`: {}", stale.join(", "));
    if check { audit::check(&root, &registry) } else { Ok(()) }
}

fn rustfmt(root: &Path, source: &str) -> Result<String> {
    let mut child = Command::new("rustfmt")
        .args(["--edition", "2024"])
        .current_dir(root)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .context("starting rustfmt")?;
    child.stdin.take().context("rustfmt has no input")?.write_all(source.as_bytes())?;
    let output = child.wait_with_output()?;
    ensure!(output.status.success(), "rustfmt refused the generated code");
    Ok(String::from_utf8(output.stdout)?)
}
