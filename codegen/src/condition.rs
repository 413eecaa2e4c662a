//! The registry's `depends` expressions, reduced to what can hold on this driver.

use std::collections::BTreeSet;
use std::iter::Peekable;
use std::str::Chars;

use anyhow::{Result, ensure};

use crate::extensions;
use crate::registry::{MINOR_VERSION, Registry};

/// Alternatives, each a set of Rust expressions that must all hold. No alternative means never.
#[derive(Clone, Default)]
pub struct Condition(BTreeSet<BTreeSet<String>>);

impl Condition {
    /// In `expression`, `+` is "and" and `,` is "or"; they bind equally, from left to right.
    pub fn parse(expression: &str, registry: &Registry) -> Result<Self> {
        let mut input = expression.chars().peekable();
        let condition = Self::sequence(&mut input, registry)?;
        ensure!(input.next().is_none(), "unbalanced expression `{expression}`");
        Ok(condition)
    }

    pub fn is_never(&self) -> bool {
        self.0.is_empty()
    }

    /// Makes this condition hold whenever `other` does.
    pub fn allow(&mut self, other: &Self) {
        self.0.extend(other.0.iter().cloned());
    }

    /// A Rust expression over a `Scope` named `scope`.
    pub fn to_rust(&self) -> String {
        let alternatives =
            self.0.iter().map(|all| all.iter().cloned().collect::<Vec<_>>().join(" && "));
        alternatives.collect::<Vec<_>>().join(" || ")
    }

    fn sequence(input: &mut Peekable<Chars>, registry: &Registry) -> Result<Self> {
        let mut left = Self::operand(input, registry)?;
        while let Some(operator) = input.next_if(|c| matches!(c, '+' | ',')) {
            let right = Self::operand(input, registry)?;
            if operator == ',' {
                left.allow(&right);
            } else {
                left.0 = left.0.iter().flat_map(|a| right.0.iter().map(move |b| a | b)).collect();
            }
        }
        Ok(left)
    }

    fn operand(input: &mut Peekable<Chars>, registry: &Registry) -> Result<Self> {
        if input.next_if_eq(&'(').is_some() {
            let inner = Self::sequence(input, registry)?;
            ensure!(input.next() == Some(')'), "missing `)`");
            return Ok(inner);
        }
        let name: String = std::iter::from_fn(|| input.next_if(|c| !"+,()".contains(*c))).collect();
        let test = match name.split_once("_VERSION_1_") {
            Some((_, minor)) => (minor.parse::<u32>()? <= MINOR_VERSION)
                .then(|| format!("scope.version >= vk::API_VERSION_1_{minor}")),
            None => (registry.extensions.contains_key(&name))
                .then(|| format!("scope.has(Extension::{})", extensions::variant(&name))),
        };
        Ok(Self(test.into_iter().map(|test| BTreeSet::from([test])).collect()))
    }
}
