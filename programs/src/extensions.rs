//! The page of what the driver offers.

use std::fmt::Write;

use anyhow::Result;
use lacuna_client::{Instance, InstanceOptions, vk};

/// The loader adds these to every driver's list.
const FROM_THE_LOADER: [&str; 3] =
    ["VK_EXT_debug_report", "VK_KHR_portability_enumeration", "VK_LUNARG_direct_driver_loading"];

fn table(title: &str, extensions: &[vk::ExtensionProperties]) -> Result<String> {
    let mut rows = Vec::new();
    for extension in extensions {
        let name = extension.extension_name_as_c_str()?.to_str()?;
        if !FROM_THE_LOADER.contains(&name) {
            rows.push(format!("| `{name}` |\n"));
        }
    }
    rows.sort();
    Ok(format!("\n## {title}\n\n| Name |\n|---|\n{}", rows.concat()))
}

pub fn page() -> Result<String> {
    let instance = Instance::new(InstanceOptions::default())?;
    // SAFETY: the instance and its physical device are live.
    let (of_instance, of_device) = unsafe {
        (
            instance.entry().enumerate_instance_extension_properties(None)?,
            instance.raw().enumerate_device_extension_properties(instance.physical())?,
        )
    };
    let mut page = String::from(
        "# Extensions and features\n\n\
         What the `native` profile offers. `cargo xtask clients --update-docs` writes this page from the driver.\n\
         \n## Core features that are off\n\nEvery other feature of Vulkan 1.0 to 1.3 is on.\n\n\
         | Version | Features |\n|---|---|\n",
    );
    let all = instance.features();
    let listings = [
        format!("{:#?}", all.v10),
        format!("{:#?}", all.v11),
        format!("{:#?}", all.v12),
        format!("{:#?}", all.v13),
    ];
    for (minor, listing) in listings.iter().enumerate() {
        let off: Vec<_> = listing
            .lines()
            .filter_map(|line| Some(format!("`{}`", line.trim().strip_suffix(": 0,")?)))
            .collect();
        writeln!(
            page,
            "| 1.{minor} | {} |",
            if off.is_empty() { "none".to_owned() } else { off.join(", ") }
        )?;
    }
    page +=
        &(table("Instance extensions", &of_instance)? + &table("Device extensions", &of_device)?);
    Ok(page.trim_end().to_owned())
}
