//! C declarations, and the Rust types that stand for them.

use heck::ToSnakeCase;
use vk_parse::{CommandParam, TypeMember, TypeMemberMarkup, TypeSpec};

use crate::registry::{Registry, is_vulkan};

/// A struct member or a command parameter.
pub struct Declaration {
    /// The name as `ash` spells it.
    pub name: String,
    pub c_name: String,
    pub c_type: String,
    /// The number of `*`.
    pub pointers: usize,
    pub is_const: bool,
    /// The bound of a fixed-size array.
    pub array: Option<String>,
    /// What the registry gives as the length of the array pointed at.
    pub len: Option<String>,
    pub optional: bool,
    /// Whether the value may be garbage, depending on other values.
    pub conditional: bool,
}

pub fn snake_case(name: &str) -> String {
    if name == "type" { "ty".to_owned() } else { name.to_snake_case() }
}

impl Declaration {
    fn new(
        name: &str,
        c_type: &str,
        code: &str,
        len: Option<&str>,
        optional: Option<&str>,
    ) -> Self {
        let array = code.split_once('[').and_then(|(_, rest)| rest.split_once(']'));
        Self {
            name: snake_case(name),
            c_name: name.to_owned(),
            c_type: c_type.to_owned(),
            pointers: code.matches('*').count(),
            is_const: code.trim_start().starts_with("const"),
            array: array.map(|(bound, _)| bound.to_owned()),
            len: len.map(str::to_owned),
            optional: optional.is_some_and(|levels| levels.starts_with("true")),
            conditional: false,
        }
    }

    pub fn parameter(parameter: &CommandParam) -> Self {
        let definition = &parameter.definition;
        let declaration = Self::new(
            &definition.name,
            definition.type_name.as_deref().unwrap_or("void"),
            &definition.code,
            parameter.len.as_deref(),
            parameter.optional.as_deref(),
        );
        Self { conditional: parameter.noautovalidity.is_some(), ..declaration }
    }

    /// The name without its `p_` or `pp_`.
    pub fn short_name(&self) -> &str {
        let name = &self.name;
        name.strip_prefix("pp_").or_else(|| name.strip_prefix("p_")).unwrap_or(name)
    }

    /// Whether an array may be null although its count is not zero.
    pub fn may_be_missing(&self) -> bool {
        self.optional || self.conditional
    }

    pub fn is_string(&self) -> bool {
        self.len.as_deref() == Some("null-terminated")
    }
}

impl Registry {
    /// The members of a struct or union; none for any other type.
    pub fn members(&self, name: &str) -> Vec<Declaration> {
        let Some(TypeSpec::Members(members)) =
            self.types.get(self.canonical(name)).map(|t| &t.spec)
        else {
            return Vec::new();
        };
        let declare = |member: &TypeMember| {
            let TypeMember::Definition(member) = member else { return None };
            let (mut name, mut c_type) = ("", "");
            for markup in &member.markup {
                match markup {
                    TypeMemberMarkup::Name(text) => name = text,
                    TypeMemberMarkup::Type(text) => c_type = text,
                    _ => {}
                }
            }
            let len = member.altlen.as_deref().or(member.len.as_deref());
            is_vulkan(member.api.as_deref()).then(|| Declaration {
                conditional: member.noautovalidity.is_some(),
                ..Declaration::new(name, c_type, &member.code, len, member.optional.as_deref())
            })
        };
        members.iter().filter_map(declare).collect()
    }

    /// The members after `sType` and `pNext`.
    pub fn payload(&self, name: &str) -> Vec<Declaration> {
        let mut members = self.members(name);
        members.retain(|member| member.name != "s_type" && member.name != "p_next");
        members
    }

    /// Our structs that can be chained to `head`.
    pub fn extending<'a>(&'a self, head: &'a str) -> impl Iterator<Item = &'a str> {
        self.required_types.iter().map(String::as_str).filter(move |name| {
            let heads = self.types.get(*name).and_then(|found| found.structextends.as_deref());
            heads.is_some_and(|heads| heads.split(',').any(|one| self.canonical(one) == head))
        })
    }

    pub fn category(&self, name: &str) -> Option<&str> {
        self.types.get(self.canonical(name))?.category.as_deref()
    }

    pub fn is_handle(&self, name: &str) -> bool {
        self.category(name) == Some("handle")
    }

    /// Whether a struct holds a pointer, so that `ash` gives it a lifetime.
    fn borrows(&self, name: &str) -> bool {
        self.members(name).iter().any(|member| member.pointers > 0 || self.borrows(&member.c_type))
    }

    /// Whether a struct holds pointers or handles, which only the application can vouch for.
    pub fn needs_trust(&self, name: &str) -> bool {
        self.members(name)
            .iter()
            .any(|m| m.pointers > 0 || self.is_handle(&m.c_type) || self.needs_trust(&m.c_type))
    }

    /// The name of a struct, enum or flags type in `ash::vk`, which may know only an older alias.
    pub fn ash_name(&self, name: &str) -> Option<String> {
        let canonical = self.canonical(name);
        let aliases = self.aliases.keys().filter(|alias| self.canonical(alias) == canonical);
        std::iter::once(canonical)
            .chain(aliases.map(String::as_str))
            .map(|name| name.trim_start_matches("Vk").replace("FlagBits", "Flags"))
            .find(|name| self.ash_types.contains(name))
    }

    /// The Rust type with the layout of a C type.
    pub fn rust_type(&self, name: &str) -> String {
        let primitive = match name {
            "void" => "c_void",
            "char" => "c_char",
            "float" => "f32",
            "size_t" => "usize",
            "int" | "int32_t" => "i32",
            "int64_t" => "i64",
            "uint8_t" => "u8",
            "uint16_t" => "u16",
            "uint32_t" => "u32",
            "uint64_t" => "u64",
            _ if self.is_handle(name) => return self.canonical(name).replacen("Vk", "vk::", 1),
            _ => {
                let bare = name.trim_start_matches("Vk");
                let path = match self.ash_name(name) {
                    Some(known) => format!("vk::{known}"),
                    None if self.category(name) == Some("struct") => format!("newer::{bare}"),
                    None => format!("vk::{bare}"),
                };
                return if self.borrows(name) { format!("{path}<'_>") } else { path };
            }
        };
        primitive.to_owned()
    }

    /// The type through which safe code sees a value that the application passed.
    pub fn trusted_type(&self, name: &str) -> String {
        match self.rust_type(name) {
            _ if name == "void" => "u8".to_owned(),
            rust if self.is_handle(name) => format!("Handle<{rust}>"),
            rust if self.needs_trust(name) => format!("Valid<{rust}>"),
            rust => rust,
        }
    }
}
