//! The table behind `vkGet*ProcAddr`: each command's name, level and availability.

use std::fmt::Write;

use anyhow::Result;

use crate::entry_points::{function_name, parameters};
use crate::registry::Registry;

pub fn generate(registry: &Registry) -> Result<String> {
    let mut out = String::from(
        "use ash::vk;
        use lacuna_device::Extension;

        use super::entry_points;
        use crate::lookup::{Entry, Level};

        /// Sorted by name.
        pub const ENTRIES: &[Entry] = &[",
    );
    for (name, condition) in &registry.exposed_commands {
        let level = match parameters(registry, name)[0].c_type.as_str() {
            "VkInstance" => "Instance",
            "VkPhysicalDevice" => "PhysicalDevice",
            "VkDevice" | "VkQueue" | "VkCommandBuffer" => "Device",
            _ => "Global",
        };
        writeln!(
            out,
            "Entry {{ name: c\"{name}\", level: Level::{level}, available: |scope| {},
                function: entry_points::{} as *const () }},",
            condition.to_rust(),
            function_name(registry, name)
        )?;
    }
    Ok(out + "];")
}
