//! Finds what an application can pass that the driver never looks at.
//!
//! From each command it follows the parameters to every struct, member, chained struct, flag bit and
//! enumerant of our versions and extensions. Each must be named by the driver's source, or be in
//! `unread.txt` with the reason why that is right. Nothing is followed past what is unread, so one
//! entry covers all that lies behind it.

mod excuses;
mod reading;
mod source;

use std::collections::{BTreeSet, HashSet};
use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};

use self::excuses::Excuses;
use self::reading::Reading;
use self::source::Source;
use crate::entry_points::{api_parameters, function_name};
use crate::enumerants::{Enumerants, Value};
use crate::registry::Registry;
use crate::types::Declaration;

const EXCUSES: &str = "codegen/unread.txt";

/// Fails unless the list of excuses covers exactly what the driver leaves unread.
pub fn check(root: &Path, registry: &Registry) -> Result<()> {
    let text = fs::read_to_string(root.join(EXCUSES)).context(EXCUSES)?;
    let excuses = Excuses::parse(&text).context(EXCUSES)?;
    let source = Source::load(&registry.driver_sources)?;
    let problems = excuses.compare(&unread(registry, &source));
    if !problems.is_empty() {
        bail!("{EXCUSES} does not match the driver's source:\n  {}", problems.join("\n  "));
    }
    Ok(())
}

/// Who fills a struct in.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Direction {
    In,
    Out,
}

struct Walk<'a> {
    registry: &'a Registry,
    enumerants: &'a Enumerants,
    reading: Reading,
    seen: HashSet<(String, Direction)>,
    unread: BTreeSet<String>,
}

fn unread(registry: &Registry, source: &Source) -> BTreeSet<String> {
    let enumerants = &Enumerants::new(registry);
    let reading = Reading::new(registry, enumerants, source);
    let mut walk =
        Walk { registry, enumerants, reading, seen: HashSet::new(), unread: BTreeSet::new() };
    let commands = registry.exposed_commands.keys().map(|name| registry.canonical(name));
    for command in commands.collect::<BTreeSet<_>>() {
        // A command that only destroys has no function of its own.
        let Some(uses) = source.parameter_uses(&function_name(registry, command)) else { continue };
        for (position, (parameter, &is_used)) in
            api_parameters(registry, command).iter().zip(uses).enumerate()
        {
            // An object knows its own parent.
            if position > 0 || !registry.is_handle(&parameter.c_type) {
                walk.declaration(command, parameter, is_used);
            }
        }
    }
    walk.unread
}

impl Walk<'_> {
    /// A parameter, or a member of a struct that the application fills in.
    fn declaration(&mut self, owner: &str, declaration: &Declaration, is_read: bool) {
        let Declaration { c_name, c_type, pointers, is_const, .. } = declaration;
        let values = self.registry.enum_of(c_type);
        let is_reserved =
            values.as_ref().is_some_and(|name| self.enumerants.of(name).next().is_none());
        let direction = if *pointers > 0 && !is_const { Direction::Out } else { Direction::In };
        match values {
            _ if is_reserved => {}
            // A struct that is dropped whole still has each of its members to answer for.
            None if owner.starts_with("vk") && self.is_struct(c_type) => {
                self.structure(c_type, direction);
                self.unread.extend((!is_read).then(|| format!("{owner}.{c_name}")));
            }
            _ if !is_read => _ = self.unread.insert(format!("{owner}.{c_name}")),
            Some(name) if direction == Direction::In => self.values(&name),
            None if self.is_struct(c_type) => self.structure(c_type, direction),
            _ => {}
        }
    }

    fn is_struct(&self, name: &str) -> bool {
        self.registry.category(name) == Some("struct")
    }

    fn structure(&mut self, name: &str, direction: Direction) {
        let registry = self.registry;
        let name = registry.canonical(name);
        if !self.seen.insert((name.to_owned(), direction)) {
            return;
        }
        if direction == Direction::In {
            let members = registry.payload(name);
            let is_count = |member: &Declaration| {
                let mut lengths = members.iter().filter_map(|other| other.len.as_deref());
                lengths.any(|len| len.split([',', ' ']).next() == Some(&member.c_name))
            };
            for member in members.iter().filter(|member| !is_count(member)) {
                self.declaration(name, member, self.reading.has_member(name, member));
            }
        }
        for link in registry.extending(name) {
            if self.reading.has_type(link) {
                self.structure(link, direction);
            } else {
                self.unread.insert(link.to_owned());
            }
        }
    }

    fn values(&mut self, name: &str) {
        let is_flags = name.contains("FlagBits");
        for (enumerant, value) in self.enumerants.of(name) {
            let is_combination = is_flags && matches!(value, Value::Number(_));
            if !is_combination && !self.reading.has_enumerant(enumerant) {
                self.unread.insert(enumerant.to_owned());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What is unread of the driver that has only this source.
    fn unread_by(code: &str) -> BTreeSet<String> {
        let registry = Registry::load(&Path::new(env!("CARGO_MANIFEST_DIR")).join("..")).unwrap();
        let mut source = Source::default();
        source.add(code, source::Role::Api).unwrap();
        unread(&registry, &source)
    }

    #[test]
    fn each_kind_of_unread_input_is_found_until_it_is_read() {
        let lazy = unread_by(
            "pub fn create_fence(_: &Device, info: &Valid<vk::FenceCreateInfo>, new: New) { info.flags; }
            pub fn create_event(_: &Device, info: &Valid<vk::EventCreateInfo>, new: New) { let flags = 0; }
            pub fn create_semaphore(_: &Device, info: &Valid<vk::SemaphoreCreateInfo>, new: New) {}
            pub fn cmd_set_line_width(recorder: &mut Recorder, _width: f32) {}
            #[cfg(test)] mod tests { fn test() { vk::FenceCreateFlags::SIGNALED; } }",
        );
        let careful = unread_by(
            "use ash::vk::FenceCreateFlags as Create;
            pub fn create_fence(_: &Device, info: &Valid<vk::FenceCreateInfo>, new: New) {
                matches!(info.flags, Create::SIGNALED);
            }
            pub fn create_event(_: &Device, info: &Valid<vk::EventCreateInfo>, new: New) { info.flags; }
            pub fn create_semaphore(_: &Device, info: &Valid<vk::SemaphoreCreateInfo>, new: New) {
                info.next::<vk::SemaphoreTypeCreateInfo>();
            }
            pub fn cmd_set_line_width(recorder: &mut Recorder, width: f32) {}",
        );
        for name in [
            "VK_FENCE_CREATE_SIGNALED_BIT",
            "VkEventCreateInfo.flags",
            "VkSemaphoreTypeCreateInfo",
            "vkCmdSetLineWidth.lineWidth",
        ] {
            assert!(lazy.contains(name) && !careful.contains(name), "{name}");
        }
        assert!(careful.contains("VkSemaphoreTypeCreateInfo.initialValue"));
    }
}
