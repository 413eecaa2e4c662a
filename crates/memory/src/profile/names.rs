//! The words that stand for flags and features in a profile file.

use std::fmt;

use ash::vk;
use serde::{Deserialize, Serialize};

/// An enum whose variants are spelt as the given words, in files and in messages.
macro_rules! words {
    ($(#[$meta:meta])* $name:ident { $($(#[$mark:meta])* $variant:ident = $word:literal,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        $(#[$meta])*
        pub enum $name {
            $(#[doc = concat!("`", $word, "`")] #[serde(rename = $word)] $(#[$mark])* $variant,)*
        }

        impl $name {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$variant),*];
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self { $(Self::$variant => $word,)* })
            }
        }
    };
}

/// Words for the bits of a Vulkan mask.
macro_rules! flags {
    ($(#[$meta:meta])* $name:ident: $mask:ty { $($variant:ident = $word:literal: $bit:ident,)* }) => {
        words!($(#[$meta])* $name { $($variant = $word,)* });

        impl $name {
            /// The mask with these bits.
            pub fn to_vk(flags: &[Self]) -> $mask {
                let bit = |flag: &Self| match flag { $(Self::$variant => <$mask>::$bit,)* };
                flags.iter().map(bit).fold(<$mask>::empty(), |mask, bit| mask | bit)
            }

            /// The bits of `mask` that a profile can name.
            pub fn from_vk(mask: $mask) -> Vec<Self> {
                Self::ALL.iter().copied().filter(|&flag| mask.contains(Self::to_vk(&[flag]))).collect()
            }
        }
    };
}

flags!(
    /// A property of a heap.
    HeapFlag: vk::MemoryHeapFlags {
        DeviceLocal = "device-local": DEVICE_LOCAL,
        MultiInstance = "multi-instance": MULTI_INSTANCE,
    }
);

flags!(
    /// A property of a memory type.
    TypeFlag: vk::MemoryPropertyFlags {
        DeviceLocal = "device-local": DEVICE_LOCAL,
        HostVisible = "host-visible": HOST_VISIBLE,
        HostCoherent = "host-coherent": HOST_COHERENT,
        HostCached = "host-cached": HOST_CACHED,
        LazilyAllocated = "lazily-allocated": LAZILY_ALLOCATED,
    }
);

flags!(
    /// A kind of work that a queue family accepts.
    QueueFlag: vk::QueueFlags {
        Graphics = "graphics": GRAPHICS,
        Compute = "compute": COMPUTE,
        Transfer = "transfer": TRANSFER,
        SparseBinding = "sparse-binding": SPARSE_BINDING,
    }
);

words!(
    /// Resources that a memory type does not accept. Colour and depth images are the optimal ones.
    Refusal {
        Buffers = "buffers",
        LinearImages = "linear-images",
        OptimalImages = "optimal-images",
        ColorImages = "color-images",
        DepthImages = "depth-images",
        SparseResources = "sparse-resources",
    }
);

words!(
    /// A member of `VkPhysicalDeviceFeatures` that concerns sparse resources.
    SparseFeature {
        Binding = "binding",
        Buffer = "buffer",
        Image2d = "image-2d",
        Image3d = "image-3d",
        Samples2 = "2-samples",
        Samples4 = "4-samples",
        Samples8 = "8-samples",
        Samples16 = "16-samples",
        Aliased = "aliased",
        ShaderResidency = "shader-residency",
    }
);

words!(
    /// `VkPhysicalDeviceType`.
    #[derive(Default)]
    DeviceType {
        #[default]
        Cpu = "cpu",
        Discrete = "discrete",
        Integrated = "integrated",
        Virtual = "virtual",
        Other = "other",
    }
);

impl DeviceType {
    /// What the device reports.
    pub fn to_vk(self) -> vk::PhysicalDeviceType {
        match self {
            Self::Cpu => vk::PhysicalDeviceType::CPU,
            Self::Discrete => vk::PhysicalDeviceType::DISCRETE_GPU,
            Self::Integrated => vk::PhysicalDeviceType::INTEGRATED_GPU,
            Self::Virtual => vk::PhysicalDeviceType::VIRTUAL_GPU,
            Self::Other => vk::PhysicalDeviceType::OTHER,
        }
    }
}
