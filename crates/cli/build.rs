//! Compiles every shader under `shaders/` with glslangValidator, into one module of constants.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=shaders");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    let mut module = String::new();
    for directory in ["bench", "demo"] {
        let mut sources = fs::read_dir(Path::new("shaders").join(directory))?
            .map(|entry| Ok(entry?.path()))
            .collect::<io::Result<Vec<_>>>()?;
        sources.retain(|source| source.extension().is_some_and(|stage| stage != "glsl"));
        sources.sort();
        module += &format!("pub mod {directory} {{\n");
        for source in sources {
            let name = source.file_name().unwrap_or_default().to_string_lossy();
            let name = name.replace('.', "_").to_uppercase();
            match compile(&source, &out.join("shader.spv")) {
                Ok(words) => module += &format!("pub const {name}: &[u32] = &{words:?};\n"),
                Err(error) => {
                    error.to_string().lines().for_each(|line| println!("cargo::error={line}"));
                }
            }
        }
        module += "}\n";
    }
    fs::write(out.join("shaders.rs"), module)
}

fn compile(source: &Path, binary: &Path) -> io::Result<Vec<u32>> {
    let output = Command::new("glslangValidator")
        .args(["--target-env", "vulkan1.2", "-o"])
        .args([binary, source])
        .output()
        .map_err(|error| {
            io::Error::other(format!("cannot run glslangValidator (from glslang-tools): {error}"))
        })?;
    if !output.status.success() {
        return Err(io::Error::other(String::from_utf8_lossy(&output.stdout).into_owned()));
    }
    Ok(fs::read(binary)?.as_chunks().0.iter().copied().map(u32::from_ne_bytes).collect())
}
