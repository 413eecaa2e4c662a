//! A set of functions, and what they share.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::{Effect, Function, FunctionId, Inst, Type};

/// An operation that a module leaves to whoever links it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Import {
    /// Which operation it is.
    pub name: Arc<str>,
    /// Its arguments that are no values.
    pub constants: Vec<u64>,
    /// What passes may do with it.
    pub effect: Effect,
}

/// A place in a source file.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[expect(missing_docs, reason = "the names are the parts")]
pub struct Position {
    pub file: Arc<str>,
    pub line: u32,
    pub column: u32,
}

/// Where an instruction came from.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Site {
    /// The offset of the SPIR-V instruction, in words.
    pub word: u32,
    /// What that was compiled from, if it is known.
    pub position: Option<Position>,
}

/// Valid functions, of which one is the entry. It prints as text, and parses from that.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Module {
    /// Each comes after all that it calls, so the entry is the last.
    pub(crate) functions: Vec<Function>,
    pub(crate) global_types: Vec<Type>,
    pub(crate) imports: Vec<Import>,
    pub(crate) sites: Vec<Site>,
}

/// Covers what decides the machine code, so not the sites.
impl Hash for Module {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.functions, &self.global_types, &self.imports).hash(state);
    }
}

impl Module {
    /// The functions. Each comes after all that it calls.
    pub fn functions(&self) -> &[Function] {
        &self.functions
    }

    /// The function at which a run starts. It is the last.
    pub fn entry(&self) -> FunctionId {
        FunctionId(self.functions.len() as u32 - 1)
    }

    /// The type of each global.
    pub fn global_types(&self) -> &[Type] {
        &self.global_types
    }

    /// All imports that were declared, whether or not they are still used.
    pub fn imports(&self) -> &[Import] {
        &self.imports
    }

    /// Where one of its instructions came from.
    pub fn site(&self, inst: &Inst) -> Option<&Site> {
        inst.site.map(|site| &self.sites[site.index()])
    }

    /// The instructions of all functions.
    pub fn insts(&self) -> impl Iterator<Item = &Inst> {
        self.functions.iter().flat_map(|function| &function.insts)
    }

    /// The number of instructions.
    pub fn size(&self) -> usize {
        self.functions.iter().map(|function| function.insts.len()).sum()
    }

    /// The number of instructions if every call were inlined, which bounds those that run between
    /// two rounds of a loop. It saturates.
    pub fn inlined_size(&self) -> usize {
        let mut sizes = Vec::new();
        for function in &self.functions {
            let callees = function.callees().map(|callee| sizes[callee.index()]);
            sizes.push(callees.fold(function.insts.len(), usize::saturating_add));
        }
        sizes[self.entry().index()]
    }

    /// How many calls of each function there are in those that the entry can reach. The entry has one.
    pub(crate) fn call_counts(&self) -> Vec<usize> {
        let mut counts = vec![0; self.functions.len()];
        counts[self.entry().index()] = 1;
        for (index, function) in self.functions.iter().enumerate().rev() {
            if counts[index] > 0 {
                function.callees().for_each(|callee| counts[callee.index()] += 1);
            }
        }
        counts
    }
}
