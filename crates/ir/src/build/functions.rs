//! Functions, imports and source sites.

use smallvec::SmallVec;

use super::{Builder, Val, Variable};
use crate::{FunctionId, Import, ImportId, Site, Type};

impl Builder {
    /// Starts a function, and gives its arguments. The one that was being written waits until
    /// [`Self::end_function`].
    ///
    /// The body may use any [`Val`] or [`Variable`] of the builder, but only its own labels. A value
    /// from outside stands for what the lane last computed there.
    pub fn begin_function(&self, args: &[Type]) -> Vec<Val<'_>> {
        self.0.borrow_mut().begin_function();
        let args = self.0.borrow_mut().take(args);
        args.into_iter().map(|id| self.val(id)).collect()
    }

    /// Ends the function. All its constructs must have ended.
    pub fn end_function<'b>(&'b self, results: &[Val<'b>]) -> FunctionId {
        self.returns(results);
        self.0.borrow_mut().end_function()
    }

    /// Gives the entry results, for [`Self::link`] to pass on. Nothing after this is run.
    pub fn returns<'b>(&'b self, results: &[Val<'b>]) {
        let results = self.locals(results);
        self.0.borrow_mut().give(results);
    }

    /// Runs a function in the active lanes, and gives its results.
    pub fn invoke<'b>(&'b self, function: FunctionId, args: &[Val<'b>]) -> SmallVec<[Val<'b>; 4]> {
        let args = self.locals(args);
        let results = self.0.borrow_mut().invoke(function, args);
        results.into_iter().map(|id| self.val(id)).collect()
    }

    /// A variable that keeps its value for the whole run, wherever it is made.
    pub fn global(&self, ty: Type) -> Variable<'_> {
        Variable { builder: self, var: self.0.borrow_mut().lasting_variable(ty) }
    }

    /// Names an import. Equal ones get the same name.
    pub fn declare(&self, import: Import) -> ImportId {
        self.0.borrow_mut().declare(import)
    }

    /// Uses an import, and gives its results.
    pub fn import<'b>(
        &'b self,
        import: ImportId,
        args: &[Val<'b>],
        results: &[Type],
    ) -> SmallVec<[Val<'b>; 4]> {
        let op = self.0.borrow().import_op(import);
        self.emit(op, args, results)
    }

    /// Says where the instructions from here on come from.
    pub fn set_site(&self, site: Option<Site>) {
        self.0.borrow_mut().set_site(site);
    }
}
