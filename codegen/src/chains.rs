//! One flat struct of features and one of properties, and the code that copies them to and from
//! every Vulkan struct that holds a part of them.

use std::collections::BTreeMap;
use std::fmt::Write;

use anyhow::{Result, ensure};

use crate::registry::Registry;
use crate::types::Declaration;

const CORE_FEATURES: &str = "VkPhysicalDeviceFeatures";

fn feature_structs(registry: &Registry) -> impl Iterator<Item = &str> {
    registry.extending("VkPhysicalDeviceFeatures2")
}

fn property_structs(registry: &Registry) -> impl Iterator<Item = &str> {
    registry.extending("VkPhysicalDeviceProperties2")
}

/// The flat name of a property. Vulkan 1.2 repeats the subgroup properties under longer names.
fn property_name(owner: &str, member: &Declaration) -> String {
    if owner == "VkPhysicalDeviceSubgroupProperties" && !member.name.starts_with("subgroup") {
        format!("subgroup_{}", member.name)
    } else {
        member.name.clone()
    }
}

pub fn flat_features(registry: &Registry) -> Result<String> {
    let mut owners = BTreeMap::new();
    for owner in std::iter::once(CORE_FEATURES).chain(feature_structs(registry)) {
        for member in registry.payload(owner) {
            owners.entry(member.name).or_insert(owner);
        }
    }
    let (mut fields, mut list) = (String::new(), String::new());
    for (name, owner) in &owners {
        writeln!(fields, "/// See `{owner}`.\npub {name}: bool,")?;
        write!(list, "(\"{name}\", self.{name}),")?;
    }
    Ok(format!(
        "/// Every feature of the versions and extensions that the driver implements.
        #[derive(Clone, Debug, Default)]
        pub struct Features {{ {fields} }}

        impl Features {{
            /// Each feature's name and whether it is on, always in the same order.
            pub fn list(&self) -> [(&'static str, bool); {}] {{ [{list}] }}
        }}",
        owners.len()
    ))
}

pub fn flat_properties(registry: &Registry) -> Result<String> {
    let mut fields = BTreeMap::new();
    for owner in property_structs(registry) {
        for member in registry.payload(owner) {
            ensure!(member.pointers == 0, "{owner} holds a pointer, which cannot be copied");
            let element = registry.rust_type(&member.c_type);
            let rust = match (member.c_type.as_str(), &member.array) {
                ("VkBool32", None) => "bool".to_owned(),
                ("char", Some(_)) => "&'static CStr".to_owned(),
                (_, Some(bound)) => format!("[{element}; {}]", bound.replace("VK_", "vk::")),
                (_, None) => element,
            };
            fields.entry(property_name(owner, &member)).or_insert((owner, rust));
        }
    }
    let mut out = String::from(
        "use std::ffi::CStr;\n\nuse ash::vk;

        /// Every property of the versions and extensions that the driver implements.
        #[derive(Clone, Debug, Default)]
        pub struct Properties {
        /// The properties of Vulkan 1.0.\npub core: vk::PhysicalDeviceProperties,\n",
    );
    for (name, (owner, rust)) in fields {
        writeln!(out, "/// See `{owner}`.\npub {name}: {rust},")?;
    }
    Ok(out + "}")
}

pub fn generate(registry: &Registry) -> Result<String> {
    let each = |owner: &str, line: &dyn Fn(&Declaration) -> String| -> String {
        registry.payload(owner).iter().map(line).collect()
    };
    let write = |m: &Declaration| format!("out.{0} = features.{0}.into();", m.name);
    let read = |m: &Declaration| format!("features.{0} |= given.{0} != vk::FALSE;", m.name);

    let (mut writes, mut reads, mut properties) = (String::new(), String::new(), String::new());
    for owner in feature_structs(registry) {
        let rust = registry.rust_type(owner);
        let (write, read) = (each(owner, &write), each(owner, &read));
        writeln!(writes, "head.fill_next(|out: &mut {rust}| {{ {write} }});")?;
        writeln!(reads, "if let Some(given) = head.next::<{rust}>() {{ {read} }}")?;
    }
    for owner in property_structs(registry) {
        let copy = each(owner, &|member| {
            let source = format!("properties.{}", property_name(owner, member));
            let value = match member.c_type.as_str() {
                "VkBool32" => format!("{source}.into()"),
                "char" => format!("fixed_string({source})"),
                _ => source,
            };
            format!("out.{} = {value};", member.name)
        });
        let rust = registry.rust_type(owner);
        writeln!(properties, "head.fill_next(|out: &mut {rust}| {{ {copy} }});")?;
    }
    let (write_core, read_core) = (each(CORE_FEATURES, &write), each(CORE_FEATURES, &read));
    Ok(format!(
        "use ash::vk;
        use lacuna_device::{{Features, Properties, fixed_string, newer}};

        use crate::abi::Valid;

        pub fn core_features(features: &Features) -> vk::PhysicalDeviceFeatures {{
            let mut core = vk::PhysicalDeviceFeatures::default();
            let out = &mut core;
            {write_core}
            core
        }}

        pub fn write_features(features: &Features, head: &mut Valid<vk::PhysicalDeviceFeatures2<'_>>) {{
            head.fill(|out| out.features = core_features(features));
            {writes}
        }}

        pub fn requested_features(head: &Valid<vk::DeviceCreateInfo<'_>>) -> Features {{
            let mut features = Features::default();
            let chained = head.next::<vk::PhysicalDeviceFeatures2<'_>>().map(|all| &all.features);
            if let Some(given) = chained.or(head.enabled_features()) {{ {read_core} }}
            {reads}
            features
        }}

        pub fn write_properties(properties: &Properties, head: &mut Valid<vk::PhysicalDeviceProperties2<'_>>) {{
            head.fill(|out| out.properties = properties.core);
            {properties}
        }}"
    ))
}
