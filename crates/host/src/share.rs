//! The driver's share of what the kernel counts for each process.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use rustix::process::{Resource, getrlimit};

/// Linux's own `vm.max_map_count`, for where that cannot be read.
const USUAL_MAPPINGS: u64 = 65_530;

/// Something of which a process has a limited number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Supply {
    /// Entries in its map of memory. The driver takes at most half.
    Mappings,
    /// Open files. The driver takes at most a quarter.
    Files,
}

impl Supply {
    fn share(self) -> u64 {
        match self {
            Self::Mappings => mapping_limit() / 2,
            Self::Files => getrlimit(Resource::Nofile).current.unwrap_or(u64::MAX) / 4,
        }
    }

    fn taken(self) -> &'static AtomicU64 {
        static TAKEN: [AtomicU64; 2] = [const { AtomicU64::new(0) }; 2];
        &TAKEN[self as usize]
    }

    fn words(self) -> &'static str {
        match self {
            Self::Mappings => "half of the mappings that vm.max_map_count allows",
            Self::Files => "a quarter of the files that `ulimit -n` allows",
        }
    }
}

/// The driver may have no more of something.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("the driver has taken its share of the process: {}", .0.words())]
pub struct ShareTaken(pub Supply);

fn mapping_limit() -> u64 {
    static KNOWN: AtomicU64 = AtomicU64::new(0);
    if KNOWN.load(Relaxed) == 0 {
        let text = std::fs::read_to_string("/proc/sys/vm/max_map_count").unwrap_or_default();
        KNOWN.store(text.trim().parse().unwrap_or(USUAL_MAPPINGS), Relaxed);
    }
    KNOWN.load(Relaxed)
}

/// A part of the driver's share, which returns on drop.
#[derive(Debug)]
pub struct Claim {
    supply: Supply,
    count: u64,
}

impl Claim {
    /// For what cannot be done in another way.
    pub fn need(supply: Supply, count: u64) -> Result<Self, ShareTaken> {
        Self::within(supply.share(), supply, count)
    }

    /// For what is only better. It leaves half of the share for needs.
    pub fn want(supply: Supply, count: u64) -> Option<Self> {
        Self::within(supply.share() / 2, supply, count).ok()
    }

    fn within(limit: u64, supply: Supply, count: u64) -> Result<Self, ShareTaken> {
        let take = |taken: u64| taken.checked_add(count).filter(|&total| total <= limit);
        match supply.taken().fetch_update(Relaxed, Relaxed, take) {
            Ok(_) => Ok(Self { supply, count }),
            Err(_) => Err(ShareTaken(supply)),
        }
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.supply.taken().fetch_sub(self.count, Relaxed);
    }
}
