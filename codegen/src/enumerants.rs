//! The values of each enum and flags type that our versions and extensions define.

use std::collections::{BTreeMap, HashMap};

use vk_parse::{Enum, EnumSpec, EnumsChild, ExtensionChild, InterfaceItem, RegistryChild};

use crate::registry::{Registry, is_vulkan};

/// Each extension owns a block of enumerant values, by its number.
const FIRST_EXTENSION_VALUE: i64 = 1_000_000_000;
const VALUES_PER_EXTENSION: i64 = 1000;

/// What an enumerant stands for.
#[derive(Clone, Copy)]
pub enum Value {
    /// One bit of a flags type, by its position.
    Bit(i64),
    /// A value of an enum, or a combination of bits.
    Number(i64),
}

impl Value {
    /// `extension` is the number of the one that defines `spec`. An alias has no value of its own.
    pub fn of(spec: &EnumSpec, extension: Option<i64>) -> Option<Self> {
        Some(match spec {
            EnumSpec::Bitpos { bitpos, .. } => Self::Bit(*bitpos),
            EnumSpec::Value { value, .. } => Self::Number(match value.strip_prefix("0x") {
                Some(digits) => i64::from_str_radix(digits, 16).ok()?,
                None => value.parse().ok()?,
            }),
            EnumSpec::Offset { offset, extnumber, dir, .. } => {
                let block = (extnumber.or(extension)? - 1) * VALUES_PER_EXTENSION;
                let value = FIRST_EXTENSION_VALUE + block + offset;
                Self::Number(if *dir { value } else { -value })
            }
            _ => return None,
        })
    }
}

/// The type that an enumerant of a version or an extension is added to.
pub fn extended_type(spec: &EnumSpec) -> Option<&str> {
    match spec {
        EnumSpec::Offset { extends, .. } => Some(extends),
        EnumSpec::Alias { extends, .. }
        | EnumSpec::Bitpos { extends, .. }
        | EnumSpec::Value { extends, .. } => extends.as_deref(),
        _ => None,
    }
}

/// By the canonical names of the type and of the enumerant.
pub struct Enumerants(HashMap<String, BTreeMap<String, Value>>);

impl Enumerants {
    pub fn new(registry: &Registry) -> Self {
        let (mut definitions, mut ours) = (HashMap::new(), Vec::new());
        let mut define = |one: &Enum, extension| {
            if is_vulkan(one.api.as_deref()) && !matches!(one.spec, EnumSpec::None) {
                definitions.entry(one.name.clone()).or_insert((one.spec.clone(), extension));
            }
        };
        for child in &registry.xml.0 {
            match child {
                RegistryChild::Enums(enums) => {
                    for child in &enums.children {
                        let EnumsChild::Enum(one) = child else { continue };
                        define(one, None);
                        ours.extend(enums.name.clone().map(|owner| (owner, one.name.clone())));
                    }
                }
                RegistryChild::Feature(feature) => {
                    listed(&feature.children).for_each(|one| define(one, None));
                }
                RegistryChild::Extensions(all) => {
                    for extension in &all.children {
                        listed(&extension.children).for_each(|one| define(one, extension.number));
                    }
                }
                _ => {}
            }
        }
        let mut types: HashMap<String, BTreeMap<_, _>> = HashMap::new();
        for (owner, name) in ours.iter().chain(&registry.added_enumerants) {
            let mut name = name;
            while let Some((EnumSpec::Alias { alias, .. }, _)) = definitions.get(name) {
                name = alias;
            }
            let value = definitions.get(name).and_then(|(spec, number)| Value::of(spec, *number));
            let all = types.entry(registry.canonical(owner).to_owned()).or_default();
            all.extend(value.map(|value| (name.clone(), value)));
        }
        Self(types)
    }

    /// Those of the type that [`Registry::enum_of`] gives.
    pub fn of(&self, name: &str) -> impl Iterator<Item = (&str, Value)> {
        self.0.get(name).into_iter().flatten().map(|(name, &value)| (name.as_str(), value))
    }
}

fn listed(blocks: &[ExtensionChild]) -> impl Iterator<Item = &Enum> {
    let items = blocks.iter().flat_map(|block| match block {
        ExtensionChild::Require { api, items, .. } if is_vulkan(api.as_deref()) => items.as_slice(),
        _ => &[],
    });
    items.filter_map(|item| match item {
        InterfaceItem::Enum(one) => Some(one),
        _ => None,
    })
}

impl Registry {
    /// The type that lists the values of an enum, or the bits of a flags type.
    pub fn enum_of(&self, name: &str) -> Option<String> {
        let name = self.canonical(name);
        match self.category(name)? {
            "enum" => Some(name.to_owned()),
            "bitmask" => Some(self.canonical(&name.replace("Flags", "FlagBits")).to_owned()),
            _ => None,
        }
    }
}

/// The constants and enumerants that an extension defines.
pub fn constants(extension: &vk_parse::Extension) -> impl Iterator<Item = &Enum> {
    listed(&extension.children)
}
