//! `LACUNA_PROFILE`: each device behaves as it reports.

/// Makes the rest of the test run in a process of its own under each of these profiles.
macro_rules! under {
    ($($profile:expr),+) => {
        lacuna_only!();
        if !in_child() {
            $(rerun_in_child(&[("LACUNA_PROFILE", $profile)])?;)+
            return Ok(());
        }
    };
}

/// Like [`under`], for each way in which memory can lack coherence, with and without `userfaultfd`.
macro_rules! non_coherent {
    () => {
        lacuna_only!();
        if !in_child() {
            let spoiling = Saved::new(format!("{MOBILE}\n[behaviour]\nstale-reads = \"garbage\""))?;
            for profile in ["mobile", "hostile", spoiling.path()] {
                rerun_in_child(&[("LACUNA_PROFILE", profile)])?;
                rerun_in_child(&[("LACUNA_PROFILE", profile), NO_USERFAULTFD])?;
            }
            return Ok(());
        }
    };
}

mod choosing;
mod coherence;
mod coherence_model;
mod descriptor_pools;
mod group;
mod heaps;
mod sparse;

use tempfile::NamedTempFile;

use crate::support::*;

const MOBILE: &str = include_str!("../../../crates/memory/profiles/mobile.toml");

/// A profile file that lasts as long as the value.
struct Saved(NamedTempFile);

impl Saved {
    fn new(contents: impl AsRef<[u8]>) -> Result<Self> {
        let file = NamedTempFile::new()?;
        std::fs::write(&file, contents)?;
        Ok(Self(file))
    }

    fn path(&self) -> &str {
        self.0.path().to_str().expect("temporary paths are text")
    }
}

fn allocate(gpu: &Gpu, memory_type: u32, size: u64) -> lacuna_client::Result<Memory> {
    let info = vk::MemoryAllocateInfo::default();
    gpu.memory_from(&info.allocation_size(size).memory_type_index(memory_type))
}
