//! The `extern "system"` functions. Each turns its C arguments into references, slices and
//! handles as the registry describes them, and calls the function of the same name in the driver's
//! `api` module under a panic guard.

use std::collections::BTreeSet;
use std::fmt::Write;

use anyhow::{Context, Result};

use crate::registry::{Registry, is_vulkan};
use crate::types::{Declaration, snake_case};

/// The Rust name of a command's entry point, shared by its aliases.
pub fn function_name(registry: &Registry, command: &str) -> String {
    snake_case(registry.canonical(command).trim_start_matches("vk"))
}

pub fn parameters(registry: &Registry, command: &str) -> Vec<Declaration> {
    let all = registry.commands[registry.canonical(command)].params.iter();
    all.filter(|p| is_vulkan(p.api.as_deref())).map(Declaration::parameter).collect()
}

/// The parameters that a command's function in `api` has. The others are folded into them.
pub fn api_parameters(registry: &Registry, command: &str) -> Vec<Declaration> {
    let (all, mut passed) = (parameters(registry, command), parameters(registry, command));
    passed.retain(|parameter| argument(registry, parameter, &all).is_some());
    passed
}

pub fn generate(registry: &Registry) -> Result<String> {
    let mut out = String::from(
        "use std::ffi::{c_char, c_void};

        use ash::vk;

        use crate::abi::{Allocator, Enumeration, Handle, New, destroy, pointer};
        use crate::{api, guard};\n",
    );
    let commands: BTreeSet<_> =
        registry.exposed_commands.keys().map(|name| registry.canonical(name)).collect();
    for command in commands {
        write_entry_point(&mut out, registry, command).with_context(|| command.to_owned())?;
    }
    Ok(out)
}

fn write_entry_point(out: &mut String, registry: &Registry, command: &str) -> Result<()> {
    let name = function_name(registry, command);
    let parameters = parameters(registry, command);
    let signature: String =
        parameters.iter().map(|p| format!("{}: {},", p.name, c_type(registry, p))).collect();
    let result = registry.commands[command].proto.type_name.as_deref().context("no result")?;
    let returns = match result {
        "void" => String::new(),
        _ => format!("-> {}", registry.rust_type(result)),
    };

    let mut arguments: Vec<_> =
        parameters.iter().filter_map(|p| argument(registry, p, &parameters)).collect();
    let first = parameters.first().context("no parameters")?;
    let body = if let [parents @ .., object, allocator] = parameters.as_slice()
        && allocator.c_type == "VkAllocationCallbacks"
        && result == "void"
    {
        // Every object is destroyed the same way, so these commands need no function in `api`.
        let unused: String = parents.iter().map(|p| format!("let _ = {};", p.name)).collect();
        let call = format!("destroy({}, Allocator::new({}))", object.name, allocator.name);
        format!("{unused} guard::value(\"{command}\", || {call})")
    } else if command.starts_with("vkCmd") {
        let buffer = std::mem::replace(&mut arguments[0], "recorder".to_owned());
        let call = format!("api::{name}({})", arguments.join(","));
        format!("guard::record(\"{command}\", {buffer}, |recorder| {call})")
    } else {
        let call = format!("|| api::{name}({})", arguments.join(","));
        match result {
            "VkResult" => format!("guard::result(\"{command}\", {call})"),
            _ if first.c_type == "VkDevice" => {
                format!("guard::device(\"{command}\", {}, {call})", arguments[0])
            }
            _ => format!("guard::value(\"{command}\", {call})"),
        }
    };
    writeln!(
        out,
        "\npub unsafe extern \"system\" fn {name}({signature}) {returns} {{
            // SAFETY: the application follows the valid usage of `{command}`.
            unsafe {{ {body} }}
        }}"
    )?;
    Ok(())
}

fn c_type(registry: &Registry, parameter: &Declaration) -> String {
    let element = registry.rust_type(&parameter.c_type);
    let pointer = if parameter.is_const { "*const " } else { "*mut " };
    match &parameter.array {
        Some(bound) => format!("{pointer}[{element}; {bound}]"),
        None => pointer.repeat(parameter.pointers) + &element,
    }
}

/// The expression that `api` receives for a parameter, unless it is folded into another one.
fn argument(registry: &Registry, parameter: &Declaration, all: &[Declaration]) -> Option<String> {
    let Declaration { name, c_name, .. } = parameter;
    let length_of = |p: &Declaration| p.len.as_deref().map(snake_case);
    if all.iter().any(|other| length_of(other).as_ref() == Some(name)) {
        return None;
    }
    let is_handle = registry.is_handle(&parameter.c_type);
    // An object that brings no callbacks uses its parent's.
    let allocator = all.iter().find(|p| p.c_type == "VkAllocationCallbacks").map(|callbacks| {
        let own = format!("Allocator::new({})", callbacks.name);
        match all.first().filter(|first| registry.is_handle(&first.c_type)) {
            Some(parent) => format!("{own}.or(Handle::new({}).allocator())", parent.name),
            None => own,
        }
    });
    let creates_one = allocator.is_some() && all.last().is_some_and(|last| last.len.is_none());

    if parameter.c_type == "VkAllocationCallbacks" {
        return allocator.filter(|_| !creates_one);
    }
    if parameter.pointers == 0 && parameter.array.is_none() {
        return Some(match parameter.c_type.as_str() {
            "VkBool32" => format!("{name} != vk::FALSE"),
            _ if is_handle => format!("&Handle::new({name})"),
            _ => name.clone(),
        });
    }
    if parameter.is_string() {
        return Some(format!("pointer::string({name})"));
    }
    // A sample mask's length is a formula, which gives one word for every count that we offer.
    if parameter.c_type == "VkSampleMask" {
        return Some(format!("pointer::optional({name})"));
    }
    if let Some(len) = &parameter.len {
        let data =
            if parameter.c_type == "void" { format!("{name}.cast::<u8>()") } else { name.clone() };
        let count = match len.split_once("->") {
            Some((owner, member)) => format!("(*{}).{}", snake_case(owner), snake_case(member)),
            None => snake_case(len),
        };
        let function = if parameter.is_const { "slice" } else { "out_slice" };
        return Some(match all.iter().find(|p| p.name == count) {
            Some(out) if out.pointers > 0 => {
                format!("Enumeration::new({data}, {count}, {:?})", out.c_name)
            }
            _ if parameter.may_be_missing() => format!("pointer::{function}({data}, {count})"),
            _ => format!("pointer::required_{function}({data}, {count}, {c_name:?})"),
        });
    }
    // The registry does not describe what these point at: window-system objects and raw bytes.
    let is_opaque = registry.category(&parameter.c_type).is_none()
        && parameter.pointers == 1
        && !parameter.c_type.contains("int");
    let (named, parent) = (format!("{name}, {c_name:?}"), all.first()?);
    Some(match allocator {
        _ if is_opaque => format!("pointer::Opaque::new({name})"),
        _ if parameter.is_const && parameter.optional => format!("pointer::optional({name})"),
        _ if parameter.is_const => format!("pointer::required({named})"),
        Some(allocator) if parent.c_type == "VkDevice" => {
            format!("New::on(&Handle::new({}), pointer::out({named}), {allocator})", parent.name)
        }
        Some(allocator) => format!("New::at(pointer::out({named}), {allocator})"),
        None if parameter.optional && registry.needs_trust(&parameter.c_type) => {
            format!("(!{name}.is_null()).then(|| pointer::chained_out({named}))")
        }
        None if registry.needs_trust(&parameter.c_type) => format!("pointer::chained_out({named})"),
        None => format!("pointer::out({named})"),
    })
}
