//! A module while it is written.
//!
//! A function may use the values and variables of any other. Such a variable becomes a global, and
//! such a value passes through one.

use rustc_hash::FxHashMap;

use crate::emit::{Args, Emitter};
use crate::repr::{ConstructId, Global, Op, SiteId, Value, Var};
use crate::{FunctionId, Import, ImportId, Module, Site, Type, VerifyError};

/// A function, numbered in the order in which they were begun.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Owner(u32);

impl Owner {
    const ENTRY: Self = Self(0);
}

/// Something that has its name in one function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Owned<T> {
    pub owner: Owner,
    pub id: T,
}

pub(super) struct Draft {
    emitters: Vec<Emitter>,
    current: Owner,
    /// The functions that wait for the current one to end.
    suspended: Vec<Owner>,
    /// The owner for each [`FunctionId`].
    ended: Vec<Owner>,
    globals: FxHashMap<Owned<Var>, Global>,
    global_types: Vec<Type>,
    imports: Vec<Import>,
    import_ids: FxHashMap<Import, ImportId>,
    pub sites: Vec<Site>,
    /// The size of all functions but the current one.
    other_size: usize,
}

impl Default for Draft {
    fn default() -> Self {
        Self {
            emitters: vec![Emitter::default()],
            current: Owner::ENTRY,
            suspended: Vec::new(),
            ended: Vec::new(),
            globals: FxHashMap::default(),
            global_types: Vec::new(),
            imports: Vec::new(),
            import_ids: FxHashMap::default(),
            sites: Vec::new(),
            other_size: 0,
        }
    }
}

impl Draft {
    pub fn of(&self, owner: Owner) -> &Emitter {
        &self.emitters[owner.0 as usize]
    }

    /// The function that is being written.
    pub fn out(&mut self) -> &mut Emitter {
        &mut self.emitters[self.current.0 as usize]
    }

    pub fn own<T>(&self, id: T) -> Owned<T> {
        Owned { owner: self.current, id }
    }

    pub fn size(&self) -> usize {
        self.other_size + self.of(self.current).size()
    }

    /// Errors move with the current function, so the first is always here.
    pub fn error(&self) -> Option<VerifyError> {
        self.of(self.current).error.clone()
    }

    pub fn set_site(&mut self, site: Option<Site>) {
        let id = site.map(|site| {
            if self.sites.last() != Some(&site) {
                self.sites.push(site);
            }
            SiteId(self.sites.len() as u32 - 1)
        });
        self.out().site = id;
    }

    pub fn declare(&mut self, import: Import) -> ImportId {
        *self.import_ids.entry(import).or_insert_with_key(|import| {
            self.imports.push(import.clone());
            ImportId(self.imports.len() as u32 - 1)
        })
    }

    pub fn import_op(&self, id: ImportId) -> Op {
        Op::Import(id, self.imports[id.index()].effect)
    }

    /// The name of a value in the current function.
    #[inline]
    pub fn local(&mut self, value: Owned<Value>) -> Value {
        if value.owner == self.current { value.id } else { self.capture(value) }
    }

    fn capture(&mut self, Owned { owner, id }: Owned<Value>) -> Value {
        let source = &mut self.emitters[owner.0 as usize];
        let ty = source.type_of(id);
        match source.definition(id).map(|inst| inst.op.clone()) {
            None => self.out().constant(ty, 0),
            Some(op) if op.is_ambient() => self.out().emit(op, Args::new(), &[ty]),
            Some(_) => {
                let id = source.escape(id);
                self.get(Owned { owner, id })
            }
        }
    }

    /// A variable that keeps its value for the whole run.
    pub fn lasting_variable(&mut self, ty: Type) -> Owned<Var> {
        let entry = &mut self.emitters[Owner::ENTRY.0 as usize];
        Owned { owner: Owner::ENTRY, id: entry.variable_since(ty, ConstructId(0)) }
    }

    fn share(&mut self, var: Owned<Var>) -> (Global, Type) {
        let ty = self.of(var.owner).function.var_types[var.id.index()];
        let global = self.globals.entry(var).or_insert_with(|| {
            self.global_types.push(ty);
            Global(self.global_types.len() as u32 - 1)
        });
        (*global, ty)
    }

    pub fn get(&mut self, var: Owned<Var>) -> Value {
        if var.owner == self.current {
            return self.out().get(var.id);
        }
        let (global, ty) = self.share(var);
        self.out().emit(Op::GetGlobal(global), Args::new(), &[ty])
    }

    pub fn set(&mut self, var: Owned<Var>, value: Value) {
        if var.owner == self.current {
            return self.out().set(var.id, value);
        }
        let ((global, ty), out) = (self.share(var), self.out());
        if out.expect("Set", &[out.type_of(value)], &[ty]) {
            out.emit(Op::SetGlobal(global), Args::from_elem(value, 1), &[]);
        }
    }

    pub fn exit(&mut self, block: Owned<ConstructId>) {
        if block.owner == self.current {
            self.out().break_to(block.id);
        } else {
            self.out().fail(VerifyError::Nesting);
        }
    }

    fn switch_to(&mut self, owner: Owner) {
        let (size, site, error) = (self.size(), self.out().site, self.out().error.take());
        self.current = owner;
        self.other_size = size.saturating_sub(self.out().size());
        (self.out().site, self.out().error) = (site, error);
    }

    pub fn begin_function(&mut self) {
        self.suspended.push(self.current);
        self.emitters.push(Emitter::default());
        self.switch_to(Owner(self.emitters.len() as u32 - 1));
    }

    pub fn end_function(&mut self) -> FunctionId {
        self.ended.push(self.current);
        match self.suspended.pop() {
            Some(outer) => self.switch_to(outer),
            None => self.out().fail(VerifyError::Nesting),
        }
        FunctionId(self.ended.len() as u32 - 1)
    }

    /// Adds arguments to the current function.
    pub fn take(&mut self, types: &[Type]) -> Args {
        let out = self.out();
        let first = out.function.arg_types.len() as u32;
        out.function.arg_types.extend(types);
        (first..).zip(types).map(|(at, &ty)| out.emit(Op::Arg(at), Args::new(), &[ty])).collect()
    }

    /// Gives the current function its results.
    pub fn give(&mut self, results: Args) {
        if !results.is_empty() {
            self.out().give(results);
        }
    }

    /// Emits a call, and gives its results.
    pub fn invoke(&mut self, callee: FunctionId, args: Args) -> Args {
        let function = &self.of(self.ended[callee.index()]).function;
        let (expected, results) = (function.arg_types.clone(), function.result_types.clone());
        let out = self.out();
        let actual: Vec<_> = args.iter().map(|&arg| out.type_of(arg)).collect();
        out.expect("Invoke", &actual, &expected);
        let first = out.emit(Op::Invoke(callee), args, &results);
        (first.0..).take(results.len()).map(Value).collect()
    }

    pub fn finish(mut self) -> Result<Module, VerifyError> {
        if let Some(error) = self.error() {
            return Err(error);
        }
        if !self.suspended.is_empty() {
            return Err(VerifyError::Nesting);
        }
        let mut functions = Vec::new();
        for owner in self.ended.into_iter().chain([Owner::ENTRY]) {
            let mut function = std::mem::take(&mut self.emitters[owner.0 as usize]).finish()?;
            let global = |id| self.globals.get(&Owned { owner, id }).copied();
            for inst in function.insts.iter_mut().take_while(|_| !self.globals.is_empty()) {
                match inst.op {
                    Op::Get(var) if let Some(it) = global(var) => inst.op = Op::GetGlobal(it),
                    Op::Set(var) if let Some(it) = global(var) => inst.op = Op::SetGlobal(it),
                    _ => {}
                }
            }
            functions.push(function);
        }
        let Self { global_types, imports, sites, .. } = self;
        Ok(Module { functions, global_types, imports, sites })
    }
}
