//! The names in the driver's Rust source, function by function.

use std::collections::{HashMap, HashSet};
use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result};
use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};

/// What a file is to the driver.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// Its public functions are those of commands.
    Api,
    Other,
}

/// The names in one function, or in one item that is not a function.
#[derive(Clone, Default)]
pub struct Scope {
    /// The segments of paths.
    pub names: HashSet<String>,
    /// The fields and methods that it uses.
    pub members: HashSet<String>,
}

/// The code that is not a test.
#[derive(Default)]
pub struct Source {
    pub scopes: Vec<Scope>,
    /// Each `Type::CONSTANT`.
    pub constants: HashSet<(String, String)>,
    /// For each of our own fields, tuple structs and type aliases, the names in its type.
    pub declared: HashMap<String, HashSet<String>>,
    /// For each function of a command, whether it uses each parameter.
    parameters: HashMap<String, Vec<bool>>,
}

impl Source {
    /// Reads every Rust file under `folders`.
    pub fn load(folders: &[PathBuf]) -> Result<Self> {
        let (mut source, mut paths) = (Self::default(), folders.to_vec());
        while let Some(path) = paths.pop() {
            if path.is_dir() {
                for entry in fs::read_dir(&path)? {
                    paths.push(entry?.path());
                }
            // The accessors name every member, whether or not anything calls them.
            } else if path.extension().is_some_and(|it| it == "rs")
                && !path.ends_with("generated/accessors.rs")
            {
                let is_api = path.ancestors().any(|folder| folder.ends_with("icd/src/api"));
                let role = if is_api { Role::Api } else { Role::Other };
                let added = source.add(&fs::read_to_string(&path)?, role);
                added.with_context(|| path.display().to_string())?;
            }
        }
        Ok(source)
    }

    pub fn add(&mut self, code: &str, role: Role) -> Result<()> {
        let file = syn::parse_file(code)?;
        let mut imports = Imports::default();
        imports.visit_file(&file);
        let mut reader = Reader { source: self, imports: &imports, role, scope: Scope::default() };
        reader.visit_file(&file);
        for (alias, name) in imports.renames.iter().filter(|_| role == Role::Api) {
            let uses = self.parameters.get(name).cloned();
            self.parameters.extend(uses.map(|uses| (alias.clone(), uses)));
        }
        Ok(())
    }

    pub fn parameter_uses(&self, function: &str) -> Option<&[bool]> {
        self.parameters.get(function).map(Vec::as_slice)
    }
}

/// What the short names of one file stand for.
#[derive(Default)]
struct Imports {
    /// From the `b` of `use a as b` to the `a`.
    renames: HashMap<String, String>,
    macros: HashMap<String, TokenStream>,
}

impl Visit<'_> for Imports {
    fn visit_use_rename(&mut self, it: &syn::UseRename) {
        self.renames.insert(it.rename.to_string(), it.ident.to_string());
    }

    fn visit_item_macro(&mut self, it: &syn::ItemMacro) {
        self.macros.extend(it.ident.iter().map(|name| (name.to_string(), it.mac.tokens.clone())));
    }
}

struct Reader<'a> {
    source: &'a mut Source,
    imports: &'a Imports,
    role: Role,
    scope: Scope,
}

fn is_test(attributes: &[syn::Attribute]) -> bool {
    let mut lists = attributes.iter().filter_map(|it| it.meta.require_list().ok());
    lists.any(|list| list.path.is_ident("cfg") && list.tokens.to_string() == "test")
}

impl Reader<'_> {
    /// Reads a scope that also sees the names so far, such as the type of its `impl`.
    fn nested(&mut self, read: impl FnOnce(&mut Self)) -> Scope {
        let outer = self.scope.clone();
        read(self);
        std::mem::replace(&mut self.scope, outer)
    }

    fn declare(&mut self, name: &syn::Ident, ty: &syn::Type) {
        let outer = std::mem::take(&mut self.scope);
        self.visit_type(ty);
        let names = std::mem::replace(&mut self.scope, outer).names;
        self.source.declared.entry(name.to_string()).or_default().extend(names);
    }

    /// Notes one segment of a path, and returns what it stands for.
    fn segment(&mut self, before: Option<String>, name: &syn::Ident) -> String {
        let name = name.to_string();
        let name = self.imports.renames.get(&name).cloned().unwrap_or(name);
        self.source.constants.extend(before.map(|before| (before, name.clone())));
        self.scope.names.insert(name.clone());
        name
    }

    /// The input of a macro has no syntax to go by, so each word may be anything.
    fn tokens(&mut self, tokens: TokenStream, expanding: &mut Vec<String>) {
        let mut before = None;
        for token in tokens {
            match token {
                TokenTree::Ident(word) => {
                    self.scope.members.insert(word.to_string());
                    before = Some(self.segment(before, &word));
                }
                TokenTree::Punct(mark) if mark.as_char() == ':' => {}
                TokenTree::Punct(mark) if mark.as_char() == '!' => {
                    before.take().into_iter().for_each(|name| self.expand(name, expanding));
                }
                TokenTree::Group(group) => self.tokens(group.stream(), expanding),
                _ => before = None,
            }
        }
    }

    fn expand(&mut self, name: String, expanded: &mut Vec<String>) {
        if let Some(body) = self.imports.macros.get(&name).filter(|_| !expanded.contains(&name)) {
            expanded.push(name);
            self.tokens(body.clone(), expanded);
        }
    }
}

impl Visit<'_> for Reader<'_> {
    fn visit_item(&mut self, it: &syn::Item) {
        match it {
            syn::Item::Mod(module) if is_test(&module.attrs) => {}
            syn::Item::Use(_) => {}
            _ => {
                let scope = self.nested(|this| visit::visit_item(this, it));
                self.source.scopes.push(scope);
            }
        }
    }

    fn visit_impl_item(&mut self, it: &syn::ImplItem) {
        let scope = self.nested(|this| visit::visit_impl_item(this, it));
        self.source.scopes.push(scope);
    }

    fn visit_item_fn(&mut self, it: &syn::ItemFn) {
        if self.role == Role::Api && matches!(it.vis, syn::Visibility::Public(_)) {
            // The compiler warns of any other parameter that is not used.
            let is_used = |input: &syn::FnArg| match input {
                syn::FnArg::Typed(typed) => match &*typed.pat {
                    syn::Pat::Wild(_) => false,
                    syn::Pat::Ident(name) => !name.ident.to_string().starts_with('_'),
                    _ => true,
                },
                syn::FnArg::Receiver(_) => true,
            };
            let uses = it.sig.inputs.iter().map(is_used).collect();
            self.source.parameters.insert(it.sig.ident.to_string(), uses);
        }
        visit::visit_item_fn(self, it);
    }

    fn visit_item_type(&mut self, it: &syn::ItemType) {
        self.declare(&it.ident, &it.ty);
    }

    fn visit_item_struct(&mut self, it: &syn::ItemStruct) {
        for field in &it.fields {
            self.declare(field.ident.as_ref().unwrap_or(&it.ident), &field.ty);
        }
    }

    fn visit_field(&mut self, it: &syn::Field) {
        it.ident.iter().for_each(|name| self.declare(name, &it.ty));
    }

    fn visit_path(&mut self, it: &syn::Path) {
        it.segments.iter().fold(None, |before, one| Some(self.segment(before, &one.ident)));
        visit::visit_path(self, it);
    }

    fn visit_member(&mut self, it: &syn::Member) {
        if let syn::Member::Named(name) = it {
            self.scope.members.insert(name.to_string());
        }
    }

    /// To set a field is not to read it.
    fn visit_field_value(&mut self, it: &syn::FieldValue) {
        self.visit_expr(&it.expr);
    }

    fn visit_expr_method_call(&mut self, it: &syn::ExprMethodCall) {
        // An accessor takes no argument, and a builder's method does.
        if it.args.is_empty() {
            self.scope.members.insert(it.method.to_string());
        }
        visit::visit_expr_method_call(self, it);
    }

    fn visit_macro(&mut self, it: &syn::Macro) {
        let expanded = &mut Vec::new();
        it.path.get_ident().into_iter().for_each(|name| self.expand(name.to_string(), expanded));
        self.tokens(it.tokens.clone(), expanded);
    }
}
