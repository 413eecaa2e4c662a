//! Safe accessors for the pointers and handles inside the structs that an application passes.
//!
//! A member that the registry marks `noautovalidity` may hold garbage in a valid call, so its
//! accessor is `unsafe`.

use std::fmt::Write;

use anyhow::Result;

use crate::registry::Registry;
use crate::types::{Declaration, snake_case};

pub fn generate(registry: &Registry) -> Result<String> {
    let mut out = String::from(
        "#![allow(dead_code, deprecated, reason = \"every member gets an accessor, needed or not\")]

        use std::ffi::CStr;

        use ash::vk;

        use crate::abi::{Handle, Name, Valid, pointer};\n",
    );
    for name in &registry.required_types {
        let is_input = registry.types.get(name).is_some_and(|found| found.returnedonly.is_none());
        if !is_input || registry.category(name) != Some("struct") {
            continue;
        }
        let mut methods = String::new();
        for member in registry.payload(name) {
            let Some((result, body)) = accessor(registry, name, &member) else { continue };
            let (qualifier, reason) = if member.conditional {
                methods +=
                    "/// # Safety\n///\n/// Vulkan must not ignore this member in this call.\n";
                ("unsafe", "the caller has established that this member is in use")
            } else {
                ("", "`Valid` vouches for this member")
            };
            writeln!(
                methods,
                "pub {qualifier} fn {}(&self) -> {result} {{
                    // SAFETY: {reason}.
                    unsafe {{ {body} }}
                }}\n",
                member.short_name()
            )?;
        }
        if !methods.is_empty() {
            writeln!(out, "\nimpl Valid<{}> {{\n{methods}}}", registry.rust_type(name))?;
        }
    }
    Ok(out)
}

/// The result type and the body of a member's accessor, if it needs one.
fn accessor(registry: &Registry, owner: &str, member: &Declaration) -> Option<(String, String)> {
    let field = format!("self.{}", member.name);
    let name = format!("\"{owner}::{}\"", member.c_name);
    let element = registry.trusted_type(&member.c_type);
    if member.pointers == 0 {
        let wrapped = registry.is_handle(&member.c_type) || registry.needs_trust(&member.c_type);
        return (wrapped && member.array.is_none())
            .then(|| (format!("&{element}"), format!("pointer::member(&{field})")));
    }
    if !member.is_const {
        return None;
    }
    let count = member.len.as_deref().and_then(count);
    let slice = |data: &str, count: &str| match member.may_be_missing() {
        true => format!("pointer::slice({data}, {count})"),
        false => format!("pointer::required_slice({data}, {count}, {name})"),
    };
    Some(match count {
        _ if member.is_string() => ("&CStr".into(), format!("pointer::string({field})")),
        Some(count) if member.c_type == "char" => ("&[Name]".into(), slice(&field, &count)),
        _ if member.pointers > 1 => return None,
        Some(count) if member.c_type == "void" => {
            ("&[u8]".into(), slice(&format!("{field}.cast::<u8>()"), &count))
        }
        Some(count) => (format!("&[{element}]"), slice(&field, &count)),
        None if member.c_type == "void" => return None,
        None if member.optional || member.conditional => {
            (format!("Option<&{element}>"), format!("pointer::optional({field})"))
        }
        None => (format!("&{element}"), format!("pointer::required({field}, {name})")),
    })
}

/// A length of the form `member` or `member / n`. Of an array with any other kind of length (a
/// sample mask) only the first element is exposed.
fn count(len: &str) -> Option<String> {
    let len = len.split(',').next()?;
    let (member, divisor) = len.split_at(len.find(" / ").unwrap_or(len.len()));
    member
        .chars()
        .all(char::is_alphanumeric)
        .then(|| format!("self.{}{divisor}", snake_case(member)))
}
