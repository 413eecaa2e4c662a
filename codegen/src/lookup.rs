//! The table behind `vkGet*ProcAddr`: each command's name, level and availability.

use std::collections::BTreeMap;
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
    let all: BTreeMap<_, _> =
        registry.idle_commands.iter().chain(&registry.exposed_commands).collect();
    for (name, condition) in all {
        let function = match registry.exposed_commands.contains_key(name) {
            true => format!("entry_points::{}", function_name(registry, name)),
            false => "crate::guard::refuse_command".into(),
        };
        let level = match parameters(registry, name)[0].c_type.as_str() {
            "VkInstance" => "Instance",
            "VkPhysicalDevice" => "PhysicalDevice",
            "VkDevice" | "VkQueue" | "VkCommandBuffer" => "Device",
            _ => "Global",
        };
        writeln!(
            out,
            "Entry {{ name: c\"{name}\", level: Level::{level}, available: |scope| {},
                function: {function} as *const () }},",
            condition.to_rust(),
        )?;
    }
    Ok(out + "];")
}
