//! The one list of settings. The driver can read no variable that is not on it.

use std::ffi::OsString;

macro_rules! settings {
    ($($variant:ident = $name:literal,)*) => {
        /// A variable of `docs/settings.md`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Setting {
            $(#[doc = $name] $variant,)*
        }

        impl Setting {
            /// Every one.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name of its variable.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

settings! {
    Profile = "LACUNA_PROFILE",
    Check = "LACUNA_CHECK",
    CheckLog = "LACUNA_CHECK_LOG",
    CheckJson = "LACUNA_CHECK_JSON",
    CheckStop = "LACUNA_CHECK_STOP",
    CheckSuppress = "LACUNA_CHECK_SUPPRESS",
    Faults = "LACUNA_FAULTS",
    FaultCounts = "LACUNA_FAULT_COUNTS",
    Trace = "LACUNA_TRACE",
    Threads = "LACUNA_THREADS",
    ScalingLog = "LACUNA_SCALING_LOG",
    ShaderTimeout = "LACUNA_SHADER_TIMEOUT",
    PrintIr = "LACUNA_PRINT_IR",
    PerfMap = "LACUNA_PERF_MAP",
    Cache = "LACUNA_CACHE",
    CacheSize = "LACUNA_CACHE_SIZE",
    Tier = "LACUNA_TIER",
    Isa = "LACUNA_ISA",
    RunDirectory = "LACUNA_RUN_DIRECTORY",
}

impl Setting {
    /// Its value in this process. An empty variable counts as unset.
    pub fn value(self) -> Option<OsString> {
        std::env::var_os(self.name()).filter(|value| !value.is_empty())
    }

    /// The setting without which this one does nothing.
    pub(crate) fn needs(self) -> Option<Self> {
        match self {
            Self::CheckLog | Self::CheckJson | Self::CheckStop | Self::CheckSuppress => {
                Some(Self::Check)
            }
            Self::FaultCounts => Some(Self::Faults),
            _ => None,
        }
    }
}
