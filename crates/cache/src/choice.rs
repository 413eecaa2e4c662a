//! Which cache the settings ask for.

use std::ffi::OsString;
use std::path::PathBuf;

use lacuna_host::Bytes;
use lacuna_memory::profile::{NotASize, Size};
use lacuna_settings::Setting;
use rustix::process::{geteuid, getuid};

use crate::Cache;

const DEFAULT_LIMIT: Bytes = Bytes::mib(512);

/// A cache, or why there is none.
#[derive(Debug)]
pub enum Choice {
    /// This one.
    On(Cache),
    /// The user has turned it off.
    Off,
    /// There is no home, or the environment is that of another user than the process acts as.
    Nowhere,
}

impl Choice {
    /// What this process's environment says. Only the size can be wrong.
    pub fn from_environment() -> Result<Self, NotASize> {
        let choice = Self::of(&|name| std::env::var_os(name).filter(|value| !value.is_empty()))?;
        Ok(if getuid() == geteuid() { choice } else { Self::Nowhere })
    }

    pub(crate) fn of(variable: &dyn Fn(&str) -> Option<OsString>) -> Result<Self, NotASize> {
        let size = variable(Setting::CacheSize.name()).map(|text| text.to_string_lossy().parse());
        let limit = size.transpose()?;
        let absolute = |name| variable(name).map(PathBuf::from).filter(|path| path.is_absolute());
        let path = match variable(Setting::Cache.name()) {
            Some(word) if is_off(&word.to_string_lossy()) => return Ok(Self::Off),
            Some(word) if !is_on(&word.to_string_lossy()) => std::path::absolute(word).ok(),
            _ => absolute("XDG_CACHE_HOME")
                .or_else(|| Some(absolute("HOME")?.join(".cache")))
                .map(|all| all.join("lacuna")),
        };
        let limit = limit.map_or(DEFAULT_LIMIT, |Size(bytes)| bytes);
        Ok(path.map_or(Self::Nowhere, |path| Self::On(Cache::new(path, limit))))
    }

    /// The cache, if there is one.
    pub fn cache(self) -> Option<Cache> {
        if let Self::On(cache) = self { Some(cache) } else { None }
    }
}

/// Nobody who writes one of these words means a directory.
fn is_off(word: &str) -> bool {
    ["off", "0", "false", "no"].iter().any(|known| known.eq_ignore_ascii_case(word.trim()))
}

fn is_on(word: &str) -> bool {
    ["on", "1", "true", "yes"].iter().any(|known| known.eq_ignore_ascii_case(word.trim()))
}
