// Generated from vk.xml by `cargo run -p lacuna-codegen`. Do not edit.

use ash::vk;

/// A type to which other versions and extensions of Vulkan add values.
pub trait Known {
    /// Whether the value, or each of its bits, is from a version or extension of the driver's.
    fn is_known(&self) -> bool;
}

impl Known for vk::BufferCreateFlags {
    fn is_known(&self) -> bool {
        self.as_raw() & !0x1f == 0
    }
}

impl Known for vk::BufferUsageFlags2KHR {
    fn is_known(&self) -> bool {
        self.as_raw() & !0x21bff == 0
    }
}

impl Known for vk::DescriptorSetLayoutCreateFlags {
    fn is_known(&self) -> bool {
        self.as_raw() & !0x3 == 0
    }
}

impl Known for vk::DescriptorType {
    fn is_known(&self) -> bool {
        [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 1000138000].contains(&self.as_raw())
    }
}

impl Known for vk::ImageCreateFlags {
    fn is_known(&self) -> bool {
        self.as_raw() & !0xfff == 0
    }
}

impl Known for vk::ImageUsageFlags {
    fn is_known(&self) -> bool {
        self.as_raw() & !0xff == 0
    }
}
