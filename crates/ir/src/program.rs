//! A module that is ready to run.

use std::fmt;
use std::ops::Deref;
use std::sync::Arc;

use crate::passes::{self, Inlining};
use crate::repr::Op;
use crate::{Builder, Module, VerifyError};

/// A module that uses no import and gives no result, and whose variables are all phis.
#[derive(Clone, Debug, Hash)]
pub struct Program(Arc<Module>);

impl Program {
    /// Runs all passes on `module`.
    pub fn new(module: Module, inlining: Inlining) -> Result<Self, VerifyError> {
        let mut module = passes::optimize_fully(module, inlining)?;
        for inst in module.insts() {
            if let Op::Import(id, _) = inst.op {
                return Err(VerifyError::Unlinked(Arc::clone(&module.imports[id.index()].name)));
            }
        }
        module.imports.clear();
        let results = &module.functions[module.entry().index()].result_types;
        VerifyError::unless_equal("the entry of a program", results, &[])?;
        Ok(Self(Arc::new(module)))
    }

    /// The module.
    pub fn module(&self) -> &Arc<Module> {
        &self.0
    }
}

impl Deref for Program {
    type Target = Module;

    fn deref(&self) -> &Module {
        &self.0
    }
}

impl fmt::Display for Program {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl Builder {
    /// The module after all passes, ready to be linked.
    pub fn finish_module(self) -> Result<Module, VerifyError> {
        passes::optimize(self.into_module()?, Inlining::default())
    }

    /// The module after all passes, ready to run.
    pub fn finish(self) -> Result<Program, VerifyError> {
        Program::new(self.into_module()?, Inlining::default())
    }

    /// Fails as [`Self::finish`] would, at a small part of the cost. Otherwise it gives a bound on
    /// the instructions that finishing adds.
    pub fn check(self) -> Result<usize, VerifyError> {
        self.into_module()?.functions.iter().map(passes::count_joins).sum()
    }
}
