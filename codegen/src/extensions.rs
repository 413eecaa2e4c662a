//! The `Extension` enum, with each extension's name and revision.

use std::fmt::Write;

use anyhow::{Context, Result};
use heck::ToUpperCamelCase;
use vk_parse::EnumSpec;

use crate::enumerants::constants;
use crate::registry::Registry;

pub fn variant(name: &str) -> String {
    name.trim_start_matches("VK_").to_upper_camel_case()
}

pub fn generate(registry: &Registry) -> Result<String> {
    let (mut variants, mut instance, mut device, mut descriptions) =
        (String::new(), String::new(), String::new(), String::new());
    for (name, extension) in &registry.extensions {
        let variant = variant(name);
        let revision = constants(extension)
            .find_map(|constant| match &constant.spec {
                EnumSpec::Value { value, .. } if constant.name.ends_with("_SPEC_VERSION") => {
                    Some(value)
                }
                _ => None,
            })
            .with_context(|| format!("{name} has no revision"))?;
        let is_instance = extension.ext_type.as_deref() == Some("instance");
        writeln!(variants, "/// `{name}`\n{variant},")?;
        write!(if is_instance { &mut instance } else { &mut device }, "Self::{variant},")?;
        writeln!(descriptions, "Self::{variant} => (c\"{name}\", {revision}),")?;
    }
    Ok(format!(
        "use std::ffi::CStr;

        /// An extension that the driver implements.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Extension {{ {variants} }}

        impl Extension {{
            /// The instance extensions.
            pub const INSTANCE: &[Self] = &[{instance}];
            /// The device extensions.
            pub const DEVICE: &[Self] = &[{device}];

            /// The extension's name and revision.
            pub const fn description(self) -> (&'static CStr, u32) {{
                match self {{ {descriptions} }}
            }}
        }}"
    ))
}
