//! Which values of a type the driver knows, so that no query says yes to any other.

use std::fmt::Write;

use anyhow::{Context, Result};

use crate::enumerants::{Enumerants, Value};
use crate::registry::Registry;

/// The types that queries take, and that no `match` of the driver's goes through.
const TYPES: &[&str] = &[
    "VkBufferCreateFlags",
    "VkBufferUsageFlags2",
    "VkDescriptorSetLayoutCreateFlags",
    "VkDescriptorType",
    "VkImageCreateFlags",
    "VkImageUsageFlags",
];

pub fn generate(registry: &Registry) -> Result<String> {
    let enumerants = Enumerants::new(registry);
    let mut out = String::from(
        "use ash::vk;

        /// A type to which other versions and extensions of Vulkan add values.
        pub trait Known {
            /// Whether the value, or each of its bits, is from a version or extension of the driver's.
            fn is_known(&self) -> bool;
        }\n",
    );
    for name in TYPES {
        let listed = registry.enum_of(name).with_context(|| format!("{name} has no values"))?;
        let (mut bits, mut numbers) = (0u64, Vec::new());
        for (_, value) in enumerants.of(&listed) {
            match value {
                Value::Bit(position) => bits |= 1 << position,
                Value::Number(number) => numbers.push(number),
            }
        }
        numbers.sort_unstable();
        let test = match bits {
            0 => format!("{numbers:?}.contains(&self.as_raw())"),
            _ => format!("self.as_raw() & !{bits:#x} == 0"),
        };
        let rust = registry.rust_type(name);
        writeln!(out, "\nimpl Known for {rust} {{ fn is_known(&self) -> bool {{ {test} }} }}")?;
    }
    Ok(out)
}
