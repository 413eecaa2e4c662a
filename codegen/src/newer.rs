//! The structs and enumerants of our extensions that are newer than `ash`.

use std::fmt::Write;

use anyhow::{Context, Result};
use vk_parse::{ExtensionChild, InterfaceItem, TypeMember, TypeSpec};

use crate::enumerants::{Value, constants, extended_type};
use crate::registry::Registry;

pub fn generate(registry: &Registry) -> Result<String> {
    let mut out =
        String::from("use std::ffi::c_void;\nuse std::marker::PhantomData;\n\nuse ash::vk;\n");
    for extension in registry.extensions.values() {
        let structs = missing_structs(registry, extension);
        // An extension with a struct that `ash` lacks is newer than `ash`, enumerants and all.
        if !structs.is_empty() {
            write_enumerants(&mut out, registry, extension)?;
        }
        for name in structs {
            write_struct(&mut out, registry, name)?;
        }
    }
    Ok(out)
}

fn missing_structs<'a>(registry: &Registry, extension: &'a vk_parse::Extension) -> Vec<&'a str> {
    let items = extension.children.iter().flat_map(|block| match block {
        ExtensionChild::Require { items, .. } => items.as_slice(),
        _ => &[],
    });
    items
        .filter_map(|item| match item {
            InterfaceItem::Type { name, .. } => Some(name.as_str()),
            _ => None,
        })
        .filter(|name| registry.required_types.contains(*name))
        .filter(|name| registry.category(name) == Some("struct"))
        .filter(|name| registry.ash_name(name).is_none())
        .collect()
}

fn write_enumerants(
    out: &mut String,
    registry: &Registry,
    extension: &vk_parse::Extension,
) -> Result<()> {
    for constant in constants(extension) {
        let Some(extends) = extended_type(&constant.spec) else { continue };
        let value = match Value::of(&constant.spec, extension.number) {
            Some(Value::Bit(position)) => format!("1 << {position}"),
            Some(Value::Number(number)) => number.to_string(),
            None => continue,
        };
        let (name, rust) = (&constant.name, registry.rust_type(extends));
        let short = name.trim_start_matches("VK_");
        writeln!(out, "\n/// `{name}`\npub const {short}: {rust} = {rust}::from_raw({value});")?;
    }
    Ok(())
}

fn write_struct(out: &mut String, registry: &Registry, name: &str) -> Result<()> {
    let short = name.trim_start_matches("Vk");
    writeln!(out, "\n/// `{name}`\n#[repr(C)]\npub struct {short}<'a> {{")?;
    for member in registry.members(name) {
        let pointers = "*mut ".repeat(member.pointers);
        let rust = registry.rust_type(&member.c_type);
        writeln!(out, "/// As in C.\npub {}: {pointers}{rust},", member.name)?;
    }
    let tag = match &registry.types[name].spec {
        TypeSpec::Members(members) => members.iter().find_map(|member| match member {
            TypeMember::Definition(member) => member.values.as_deref(),
            _ => None,
        }),
        _ => None,
    };
    let tag = tag.with_context(|| format!("{name} has no structure type"))?;
    writeln!(
        out,
        "chain: PhantomData<&'a ()>, }}

        // SAFETY: the struct starts with `sType` and `pNext`, and this is its tag in the registry.
        unsafe impl vk::TaggedStructure for {short}<'_> {{
            const STRUCTURE_TYPE: vk::StructureType = {};
        }}",
        tag.trim_start_matches("VK_")
    )?;
    Ok(())
}
