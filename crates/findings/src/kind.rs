//! The kinds of report. Their names are what users type, so none may change.

macro_rules! kinds {
    ($($group:ident = $group_id:literal { $($kind:ident = $id:literal, $meaning:literal;)* })*) => {
        /// Kinds that are chosen together.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Group {
            $(#[doc = $group_id] $group,)*
        }

        /// What is wrong.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize)]
        pub enum Kind {
            $($(#[doc = $meaning] #[serde(rename = $id)] $kind,)*)*
        }

        impl Group {
            /// Every one.
            pub const ALL: &[Self] = &[$(Self::$group),*];

            /// Its name.
            pub fn id(self) -> &'static str {
                match self {
                    $(Self::$group => $group_id,)*
                }
            }
        }

        impl Kind {
            /// Every one.
            pub const ALL: &[Self] = &[$($(Self::$kind,)*)*];

            /// The word that starts a report, and is its `pMessageIdName`.
            pub fn id(self) -> &'static str {
                match self {
                    $($(Self::$kind => $id,)*)*
                }
            }

            /// What it means, in a sentence.
            pub fn meaning(self) -> &'static str {
                match self {
                    $($(Self::$kind => $meaning,)*)*
                }
            }

            /// The group that it belongs to.
            pub fn group(self) -> Group {
                match self {
                    $($(Self::$kind)|* => Group::$group,)*
                }
            }
        }
    };
}

kinds! {
    Memory = "memory" {
        UnflushedWrite = "unflushed-write", "The device reads bytes that the host wrote and did not flush.";
        FreedMemory = "freed-memory", "Work uses memory that is freed.";
        DestroyedResource = "destroyed-resource", "Work uses a buffer or an image that is destroyed.";
        WildAddress = "wild-address", "Work uses an address that belongs to no allocation.";
        NotFullyBound = "not-fully-bound", "Work uses a sparse resource that lacks residency and is not fully bound.";
        UnboundMetadata = "unbound-metadata", "Work uses a sparse image whose metadata is not bound.";
        OutOfRange = "out-of-range", "An access lies outside its buffer.";
        GranularityConflict = "granularity-conflict", "A linear and a non-linear resource share a granule.";
        MisalignedBind = "misaligned-bind", "A bind has an offset or a size in the wrong units.";
        BindOutOfRange = "bind-out-of-range", "A bind reaches past its resource or its memory.";
        WrongMemoryType = "wrong-memory-type", "A resource is bound to a type of memory that it does not accept.";
        BindRace = "bind-race", "Nothing orders a sparse bind against work that uses its pages.";
        Leak = "leak", "An object outlives its device.";
    }
    Hazards = "hazards" {
        ReadAfterWrite = "read-after-write", "A command reads bytes whose last write is not visible to it.";
        WriteAfterWrite = "write-after-write", "A command writes bytes whose last write is not available yet.";
        WriteAfterRead = "write-after-read", "A command writes bytes that another may still be reading.";
        QueueOwnership = "queue-ownership", "A queue reads an exclusive resource that its family does not own.";
    }
    Host = "host" {
        HostStoreRace = "host-store-race", "The host stores to bytes that submitted work uses, before it has waited.";
        DestroyedInUse = "destroyed-in-use", "The host destroys a resource of submitted work, before it has waited.";
        MissingInvalidate = "missing-invalidate", "The host reads non-coherent memory that the device wrote, without an invalidate.";
        MisalignedRange = "misaligned-range", "The range of a flush or an invalidate is off its atoms or its mapping.";
        DoubleWait = "double-wait", "A binary semaphore is waited for more often than it is signalled.";
    }
    Races = "races" {
        WorkgroupRace = "workgroup-race", "Two invocations race in workgroup memory.";
        DispatchRace = "dispatch-race", "Two invocations of one dispatch race in a buffer or an image.";
    }
    Undefined = "undefined" {
        UndefinedData = "undefined-data", "Work uses bytes that nothing has defined.";
    }
    Overruns = "overruns" {
        ArrayOverrun = "array-overrun", "A shader indexes outside a workgroup or private array.";
        RobustOverrun = "robust-overrun", "An access lies outside its buffer or image, and robustness hides that.";
    }
}
