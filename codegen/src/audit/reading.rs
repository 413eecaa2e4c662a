//! Which of Vulkan's names the names in the source stand for.
//!
//! There are no types to go by. A function reads a member if it uses a field of that name and has the
//! struct in reach: it names the struct, or uses a field that holds it.

use std::collections::{HashMap, HashSet};

use super::source::{Scope, Source};
use crate::enumerants::Enumerants;
use crate::registry::Registry;
use crate::types::Declaration;

/// What the driver's source names, by the canonical names of the registry.
#[derive(Default)]
pub struct Reading {
    types: HashSet<String>,
    members: HashSet<(String, String)>,
    enumerants: HashSet<String>,
}

/// From each name that `ash` may have for a type to the type.
type Spellings<'a> = HashMap<String, &'a str>;

impl Reading {
    pub fn new(registry: &Registry, enumerants: &Enumerants, source: &Source) -> Self {
        let spellings: Spellings = (registry.types.keys().chain(registry.aliases.keys()))
            .filter_map(|name| {
                Some((name.strip_prefix("Vk")?.to_owned(), registry.canonical(name)))
            })
            .collect();
        let mut reading = Self::default();
        for scope in &source.scopes {
            reading.add_scope(registry, &spellings, source, scope);
        }
        for (owner, constant) in &source.constants {
            let listed = spellings.get(owner).and_then(|name| registry.enum_of(name));
            let found = match listed {
                Some(listed) => enumerant(enumerants, &listed, constant).map(str::to_owned),
                None => (owner == "newer").then(|| format!("VK_{constant}")),
            };
            reading.enumerants.extend(found);
        }
        reading
    }

    fn add_scope(
        &mut self,
        registry: &Registry,
        spellings: &Spellings,
        source: &Source,
        scope: &Scope,
    ) {
        let aliases = scope.names.iter().filter(|name| name.starts_with(char::is_uppercase));
        let own = aliases.chain(&scope.members).filter_map(|name| source.declared.get(name));
        let named = scope.names.iter().chain(own.flatten()).filter_map(|name| spellings.get(name));
        let mut reach: Vec<String> = named.map(|&name| name.to_owned()).collect();
        self.types.extend(reach.iter().cloned());
        let mut seen = HashSet::new();
        while let Some(name) = reach.pop() {
            if !seen.insert(name.clone()) {
                continue;
            }
            for member in registry.payload(&name) {
                if scope.members.contains(&member.name)
                    || scope.members.contains(member.short_name())
                {
                    reach.push(registry.canonical(&member.c_type).to_owned());
                    self.members.insert((name.clone(), member.c_name));
                }
            }
        }
    }

    pub fn has_type(&self, name: &str) -> bool {
        self.types.contains(name)
    }

    pub fn has_member(&self, owner: &str, member: &Declaration) -> bool {
        self.members.contains(&(owner.to_owned(), member.c_name.clone()))
    }

    pub fn has_enumerant(&self, name: &str) -> bool {
        self.enumerants.contains(name)
    }
}

/// The enumerant of a type that `ash` calls `constant`: the shortest that ends in the same words.
fn enumerant<'a>(enumerants: &'a Enumerants, listed: &str, constant: &str) -> Option<&'a str> {
    fn words(name: &str) -> Vec<&str> {
        name.split('_').filter(|word| !["BIT", "EXT", "KHR", "TYPE"].contains(word)).collect()
    }
    let names = enumerants.of(listed).map(|(name, _)| name);
    names.filter(|name| words(name).ends_with(&words(constant))).min_by_key(|it| words(it).len())
}
