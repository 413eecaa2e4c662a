//! `lacuna cache`.

use anyhow::{Context, Result};
use lacuna_cache::{Cache, Choice, Usage};
use lacuna_memory::Bytes;
use lacuna_settings::Setting;

use crate::console::print;

pub const HELP: &str = "\
LACUNA_CACHE names another directory, or turns the cache off. LACUNA_CACHE_SIZE sets its limit.";

/// The options of `lacuna cache`.
#[derive(clap::Args)]
pub struct Options {
    #[command(subcommand)]
    action: Option<Action>,
}

#[derive(Clone, Copy, Default, clap::Subcommand)]
enum Action {
    /// Say where the cache is, and how much it holds [default]
    #[default]
    Show,
    /// Remove all its entries
    Clear,
}

fn mib(size: Bytes) -> String {
    format!("{:.1} MiB", size.0 as f64 / Bytes::mib(1).0 as f64)
}

fn act(cache: &Cache, action: Action) -> Result<String> {
    let (Usage { entries, size }, path) = (cache.usage()?, cache.path().display());
    let (size, limit) = (mib(size), mib(cache.limit()));
    Ok(match action {
        Action::Show => {
            format!("Directory: {path}\nEntries:   {entries}\nSize:      {size} of {limit}\n")
        }
        Action::Clear => {
            cache.clear()?;
            format!("Cleared {path}, which held {size}.\n")
        }
    })
}

pub fn run(options: &Options) -> Result<()> {
    print(&match Choice::from_environment().context(Setting::CacheSize.name())? {
        Choice::On(cache) => act(&cache, options.action.unwrap_or_default())
            .with_context(|| format!("cannot use the cache in {}", cache.path().display()))?,
        Choice::Off => "The cache is off, as LACUNA_CACHE says.\n".into(),
        Choice::Nowhere => "There is no cache. Set HOME, XDG_CACHE_HOME or LACUNA_CACHE.\n".into(),
    })
}
