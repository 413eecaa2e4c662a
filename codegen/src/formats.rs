//! The format table of `lacuna-image`.

use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;

use anyhow::{Context, Result};
use heck::ToUpperCamelCase;
use vk_parse::{EnumSpec, EnumsChild, ExtensionChild, FormatChild, InterfaceItem, RegistryChild};

use crate::registry::Registry;

pub fn generate(registry: &Registry) -> Result<String> {
    let values = enum_values(&registry.xml);
    let formats = registry.xml.0.iter().filter_map(|child| match child {
        RegistryChild::Formats(formats) => Some(&formats.children),
        _ => None,
    });
    let mut rows = BTreeMap::new();
    for format in formats.flatten() {
        let has_decoder =
            matches!(format.compressed.as_deref(), None | Some("BC" | "ETC2" | "EAC" | "ASTC LDR"));
        // The formats of extensions that no core version took over have no value here.
        if let Some(&value) = values.get(format.name.as_str()).filter(|_| has_decoder) {
            rows.insert(value, row(format, &values).with_context(|| format.name.clone())?);
        }
    }
    Ok(format!(
        "use crate::format::{{Channel, Component, Component::*, Encoding, FormatInfo}};
        use crate::format::{{Numeric, Numeric::*}};

        const fn channel(component: Component, numeric: Numeric, shift: u32, bits: u32) -> Channel {{
            Channel {{ component, numeric, shift, bits }}
        }}

        /// Sorted by `raw`.
        #[rustfmt::skip]
        pub(crate) static FORMATS: &[FormatInfo] = &[\n{}];",
        rows.into_values().collect::<String>()
    ))
}

/// The value of every enumerant of the core versions.
fn enum_values(xml: &vk_parse::Registry) -> HashMap<&str, i64> {
    let mut enumerants = Vec::new();
    for child in &xml.0 {
        match child {
            RegistryChild::Enums(enums) => {
                enumerants.extend(enums.children.iter().filter_map(|child| match child {
                    EnumsChild::Enum(enumerant) => Some(enumerant),
                    _ => None,
                }));
            }
            RegistryChild::Feature(feature) => {
                for child in &feature.children {
                    let ExtensionChild::Require { items, .. } = child else { continue };
                    enumerants.extend(items.iter().filter_map(|item| match item {
                        InterfaceItem::Enum(enumerant) => Some(enumerant),
                        _ => None,
                    }));
                }
            }
            _ => {}
        }
    }
    let value = |spec: &EnumSpec| match spec {
        EnumSpec::Value { value, .. } => value.parse().ok(),
        EnumSpec::Offset { offset, extnumber, .. } => {
            Some(1_000_000_000 + ((*extnumber)? - 1) * 1000 + offset)
        }
        _ => None,
    };
    enumerants.into_iter().filter_map(|one| Some((one.name.as_str(), value(&one.spec)?))).collect()
}

fn row(format: &vk_parse::Format, values: &HashMap<&str, i64>) -> Result<String> {
    let value = |name: &str| values.get(name).with_context(|| format!("{name} has no value"));
    let mut components = Vec::new();
    let mut planes = String::new();
    for child in &format.children {
        match child {
            FormatChild::Component { name, bits, numericFormat, .. } => {
                // The registry gives EAC channels a width, though they have no bits of their own.
                let bits = bits.parse().ok().filter(|_| format.compressed.is_none());
                components.push((name.as_str(), bits.unwrap_or(0u32), numericFormat));
            }
            FormatChild::Plane { widthDivisor, heightDivisor, compatible, .. } => {
                write!(planes, "({}, [{widthDivisor}, {heightDivisor}]), ", value(compatible)?)?;
            }
            _ => {}
        }
    }
    let encoding = match components[..] {
        [("D", bits, _), ("S", ..)] => {
            let depth = match bits {
                16 => "VK_FORMAT_D16_UNORM",
                24 => "VK_FORMAT_X8_D24_UNORM_PACK32",
                _ => "VK_FORMAT_D32_SFLOAT",
            };
            let (depth, stencil) = (value(depth)?, value("VK_FORMAT_S8_UINT")?);
            planes = format!("({depth}, [1, 1]), ({stencil}, [1, 1])");
            "DepthStencil"
        }
        _ if !planes.is_empty() => "Planar",
        _ if format.compressed.as_deref() == Some("BC") => "Bc",
        _ if format.compressed.as_deref() == Some("ASTC LDR") => "Astc",
        _ if format.compressed.is_some() => "Etc",
        _ if format.chroma.as_deref() == Some("422") => "Chroma422",
        _ if format.name.starts_with("VK_FORMAT_E5") => "SharedExponent",
        _ => "Plain",
    };

    let word_bits = format.packed.map_or(components[0].1, u32::from);
    let padded = |bits: u32| format.name.contains(&format!("{bits}X"));
    let mut channels = String::new();
    let mut below: u32 = components.iter().map(|component| component.1).sum();
    for (&(name, bits, numeric), index) in components.iter().zip(0..) {
        below -= bits;
        let shift = match format.packed {
            _ if !planes.is_empty() => 0,
            // A padded channel has the top of a word to itself. Others share one, first on top.
            Some(_) if padded(bits) => (index + 1) * word_bits - bits,
            Some(_) => below,
            None => index * bits,
        };
        let component = match name {
            "D" => "Depth",
            "S" => "Stencil",
            colour => colour,
        };
        let is_linear_alpha = name == "A" && numeric == "SRGB";
        let numeric = if is_linear_alpha { "UNORM" } else { numeric }.to_upper_camel_case();
        write!(channels, "channel({component}, {numeric}, {shift}, {bits}), ")?;
    }

    let extent = format.blockExtent.as_deref().unwrap_or("1,1,1");
    let block = extent.split(',').take(2).collect::<Vec<_>>().join(", ");
    let word_bytes = if word_bits == 0 { format.blockSize.into() } else { word_bits / 8 };
    Ok(format!(
        "    // {}\n    FormatInfo {{ raw: {}, bytes: {}, block: [{block}], word_bytes: {word_bytes}, \
         encoding: Encoding::{encoding}, channels: &[{}], planes: &[{}] }},\n",
        format.name,
        value(&format.name)?,
        format.blockSize,
        channels.trim_end_matches(", "),
        planes.trim_end_matches(", "),
    ))
}
