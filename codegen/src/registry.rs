//! `vk.xml`, indexed and cut down to the versions and extensions that the driver implements.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, ensure};
use cargo_metadata::{DependencyKind, Metadata};
use vk_parse::{Command, ExtensionChild, InterfaceItem, RegistryChild, TypesChild};

use crate::condition::Condition;
use crate::enumerants::extended_type;

/// The newest Vulkan 1.x that the driver implements.
pub const MINOR_VERSION: u32 = 3;

const EXTENSIONS: &str = include_str!("../extensions.txt");

pub struct Registry {
    /// The whole registry as parsed.
    pub xml: vk_parse::Registry,
    /// The extensions that we implement, by name.
    pub extensions: BTreeMap<String, vk_parse::Extension>,
    /// Each command name that we expose, aliases included, and when it is available.
    pub exposed_commands: BTreeMap<String, Condition>,
    /// The commands that must be found, though nothing may call them here, and when.
    pub idle_commands: BTreeMap<String, Condition>,
    /// The canonical names of the types that our versions and extensions require.
    pub required_types: BTreeSet<String>,
    /// The enumerants that they add to a type, each after the name of that type.
    pub added_enumerants: Vec<(String, String)>,
    pub types: HashMap<String, vk_parse::Type>,
    pub commands: HashMap<String, vk_parse::CommandDefinition>,
    /// From an alias of a type or command to the name that it stands for.
    pub aliases: BTreeMap<String, String>,
    /// The names of the types in `ash::vk`.
    pub ash_types: HashSet<String>,
    /// The `src` folders of the crates that make up the driver.
    pub driver_sources: Vec<PathBuf>,
}

/// It promises the command for each dynamic state, even of the extensions that a device lacks.
const BRINGS_ALL_COMMANDS: &str = "VK_EXT_shader_object";

/// Whether an element with this `api` attribute belongs to Vulkan, and not only to Vulkan SC.
pub fn is_vulkan(api: Option<&str>) -> bool {
    api.is_none_or(|list| list.split(',').any(|api| api == "vulkan"))
}

impl Registry {
    pub fn load(root: &Path) -> Result<Self> {
        let metadata = cargo_metadata::MetadataCommand::new().current_dir(root).exec()?;
        let source_of = |name: &str| -> Result<PathBuf> {
            let package = metadata.packages.iter().find(|package| package.name.as_str() == name);
            let package = package.with_context(|| format!("cargo does not know `{name}`"))?;
            Ok(package.manifest_path.with_file_name("src").into())
        };
        let (xml, _unknown_attributes) =
            vk_parse::parse_file(&source_of("vulkan-registry")?.join("vk.xml"))
                .map_err(|error| anyhow!("reading vk.xml: {error:?}"))?;
        let mut registry = Self {
            xml,
            extensions: BTreeMap::new(),
            exposed_commands: BTreeMap::new(),
            idle_commands: BTreeMap::new(),
            required_types: BTreeSet::new(),
            added_enumerants: Vec::new(),
            types: HashMap::new(),
            commands: HashMap::new(),
            aliases: BTreeMap::new(),
            ash_types: ash_types(&source_of("ash")?.join("vk"))?,
            driver_sources: (own_dependencies(&metadata, "lacuna-icd").into_iter())
                .map(source_of)
                .collect::<Result<_>>()?,
        };
        registry.index()?;
        registry.select()?;
        Ok(registry)
    }

    /// The name that `name` is an alias of, or `name` itself.
    pub fn canonical<'a>(&'a self, name: &'a str) -> &'a str {
        self.aliases.get(name).map_or(name, |target| self.canonical(target))
    }

    fn index(&mut self) -> Result<()> {
        let wanted: BTreeSet<_> =
            EXTENSIONS.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).collect();
        for child in self.xml.0.clone() {
            match child {
                RegistryChild::Types(types) => {
                    types.children.into_iter().for_each(|child| self.index_type(child));
                }
                RegistryChild::Commands(commands) => {
                    commands.children.into_iter().for_each(|command| self.index_command(command));
                }
                RegistryChild::Extensions(all) => self.extensions.extend(
                    (all.children.into_iter())
                        .filter(|extension| wanted.contains(extension.name.as_str()))
                        .map(|extension| (extension.name.clone(), extension)),
                ),
                _ => {}
            }
        }
        for name in wanted {
            ensure!(self.extensions.contains_key(name), "vk.xml has no extension {name}");
        }
        Ok(())
    }

    fn index_type(&mut self, child: TypesChild) {
        let TypesChild::Type(definition) = child else { return };
        let name = definition.name.clone().or_else(|| match &definition.spec {
            vk_parse::TypeSpec::Code(code) => code.markup.iter().find_map(|markup| match markup {
                vk_parse::TypeCodeMarkup::Name(name) => Some(name.clone()),
                _ => None,
            }),
            _ => None,
        });
        let Some(name) = name.filter(|_| is_vulkan(definition.api.as_deref())) else { return };
        if let Some(target) = definition.alias {
            self.aliases.insert(name, target);
        } else {
            self.types.insert(name, definition);
        }
    }

    fn index_command(&mut self, command: Command) {
        match command {
            Command::Alias { name, alias } => {
                self.aliases.insert(name, alias);
            }
            Command::Definition(definition) if is_vulkan(definition.api.as_deref()) => {
                self.commands.insert(definition.proto.name.clone(), definition);
            }
            _ => {}
        }
    }

    /// Collects what our versions and extensions require.
    fn select(&mut self) -> Result<()> {
        let mut sources = Vec::new();
        for child in &self.xml.0 {
            if let RegistryChild::Feature(feature) = child
                && is_vulkan(Some(&feature.api))
            {
                sources.push((feature.name.clone(), feature.children.clone()));
            }
        }
        sources.extend(self.extensions.values().map(|e| (e.name.clone(), e.children.clone())));

        for (source, blocks) in sources {
            for block in blocks {
                let ExtensionChild::Require { api, depends, items, .. } = block else { continue };
                let expression = depends.map_or(source.clone(), |d| format!("{source}+({d})"));
                let condition = Condition::parse(&expression, self)?;
                if !is_vulkan(api.as_deref()) || condition.is_never() {
                    if source == BRINGS_ALL_COMMANDS {
                        let condition = Condition::parse(&source, self)?;
                        for item in items {
                            if let InterfaceItem::Command { name, .. } = item {
                                self.idle_commands.entry(name).or_default().allow(&condition);
                            }
                        }
                    }
                    continue;
                }
                for item in items {
                    match item {
                        InterfaceItem::Command { name, .. } => {
                            self.exposed_commands.entry(name).or_default().allow(&condition);
                        }
                        InterfaceItem::Type { name, .. } => {
                            self.required_types.insert(self.canonical(&name).to_owned());
                        }
                        InterfaceItem::Enum(one) if is_vulkan(one.api.as_deref()) => {
                            let owner = extended_type(&one.spec).map(str::to_owned);
                            self.added_enumerants.extend(owner.map(|owner| (owner, one.name)));
                        }
                        _ => {}
                    }
                }
            }
        }
        Ok(())
    }
}

/// `name`, and the crates of the workspace that it links.
fn own_dependencies<'a>(metadata: &'a Metadata, name: &'a str) -> BTreeSet<&'a str> {
    let packages = metadata.packages.iter().filter(|package| package.name.as_str() == name);
    (packages.flat_map(|package| &package.dependencies))
        .filter(|it| it.path.is_some() && it.kind == DependencyKind::Normal)
        .flat_map(|it| own_dependencies(metadata, &it.name))
        .chain([name])
        .collect()
}

fn ash_types(folder: &Path) -> Result<HashSet<String>> {
    let mut names = HashSet::new();
    for entry in fs::read_dir(folder)? {
        for line in fs::read_to_string(entry?.path())?.lines() {
            let declared = ["pub struct ", "pub union ", "pub type "]
                .iter()
                .find_map(|keyword| line.strip_prefix(keyword));
            let name = declared.and_then(|rest| rest.split(['<', '(', ' ']).next());
            names.extend(name.map(str::to_owned));
        }
    }
    Ok(names)
}
