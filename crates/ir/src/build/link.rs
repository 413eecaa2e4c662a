//! Copies a module into a builder, which simplifies it on the way.

use smallvec::SmallVec;

use super::draft::{Draft, Owned};
use super::{Builder, Val};
use crate::analysis::fixed_globals;
use crate::emit::Args;
use crate::repr::{ConstructId, Function, Inst, Op, SiteId, Value, Var};
use crate::{FunctionId, Import, ImportId, Module, Site, Type};

/// One use of an import, for the linker's caller to replace.
pub struct ImportUse<'m, 'b> {
    /// Its name in the module that is linked.
    pub id: ImportId,
    /// Its declaration.
    pub import: &'m Import,
    /// Its arguments, with constants folded.
    pub args: &'m [Val<'b>],
    /// The types that it must give.
    pub results: &'m [Type],
    /// Where it came from. What replaces it gets the same site.
    pub site: Option<&'m Site>,
}

/// What becomes of a function that is copied.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    Kept,
    /// Each call becomes a copy of its body.
    Inlined,
}

type Resolver<'r, 'b> = &'r mut dyn FnMut(ImportUse<'_, 'b>) -> SmallVec<[Val<'b>; 4]>;

/// One copy of a function's body that is under way.
struct Body<'m> {
    function: &'m Function,
    position: usize,
    args: Args,
    results: Option<Args>,
    values: Vec<Value>,
    vars: Vec<Option<Var>>,
    labels: Vec<ConstructId>,
}

impl<'m> Body<'m> {
    fn new(function: &'m Function, args: Args) -> Self {
        let values = vec![Value(0); function.value_types.len()];
        let vars = vec![None; function.var_types.len()];
        Self { function, position: 0, args, results: None, values, vars, labels: Vec::new() }
    }

    /// Takes the results of the instruction that was copied last.
    fn define(&mut self, results: impl IntoIterator<Item = Value>) {
        for (old, new) in self.function.insts[self.position - 1].results().zip(results) {
            self.values[old.index()] = new;
        }
    }

    fn var(&mut self, draft: &mut Draft, var: Var) -> Owned<Var> {
        let id = *self.vars[var.index()].get_or_insert_with(|| {
            let ty = self.function.var_types[var.index()];
            match self.labels.get(self.function.births[var.index()].index()) {
                Some(&birth) => draft.out().variable_since(ty, birth),
                None => draft.out().variable(ty),
            }
        });
        draft.own(id)
    }
}

fn zeros(draft: &mut Draft, types: &[Type]) -> Args {
    types.iter().map(|&ty| draft.out().constant(ty, 0)).collect()
}

struct Linker<'m, 'r, 'b> {
    b: &'b Builder,
    module: &'m Module,
    resolve: Resolver<'r, 'b>,
    globals: Vec<Owned<Var>>,
    /// The copy of each function that is kept.
    kept: Vec<Option<FunctionId>>,
    first_site: u32,
}

impl<'m> Linker<'m, '_, '_> {
    /// Copies a body to where the builder is. It does not recurse, since calls can nest deeply and
    /// the application's thread may have little stack.
    fn copy(&mut self, function: &'m Function, args: Args) -> Args {
        let (mut body, mut callers) = (Body::new(function, args), Vec::new());
        loop {
            if let Some(inst) = body.function.insts.get(body.position) {
                body.position += 1;
                if let Some(callee) = self.instruction(&mut body, inst) {
                    callers.push(std::mem::replace(&mut body, callee));
                }
                continue;
            }
            let never_reached = || zeros(&mut self.b.0.borrow_mut(), &body.function.result_types);
            let results = body.results.take().unwrap_or_else(never_reached);
            let Some(caller) = callers.pop() else { return results };
            body = caller;
            body.define(results);
        }
    }

    /// Copies an instruction, or gives the body to copy in its place.
    fn instruction(&mut self, body: &mut Body<'m>, inst: &'m Inst) -> Option<Body<'m>> {
        let args: Args = inst.args.iter().map(|arg| body.values[arg.index()]).collect();
        let types = body.function.types_of(inst);
        let mut draft = self.b.0.borrow_mut();
        draft.out().site = inst.site.map(|site| SiteId(self.first_site + site.0));
        match inst.op {
            Op::Invoke(_) | Op::Import(..) if !draft.out().is_reachable() => {
                body.define(zeros(&mut draft, types));
            }
            Op::Invoke(callee) => match self.kept[callee.index()] {
                Some(copy) => body.define(draft.invoke(copy, args)),
                None => return Some(Body::new(&self.module.functions[callee.index()], args)),
            },
            Op::Import(id, _) => {
                drop(draft);
                body.define(self.import(id, inst, &args, types));
            }
            Op::Arg(index) => body.define([body.args[index as usize]]),
            Op::Return => body.results = Some(args),
            Op::Get(var) => {
                let var = body.var(&mut draft, var);
                body.define([draft.get(var)]);
            }
            Op::Set(var) => {
                let var = body.var(&mut draft, var);
                draft.set(var, args[0]);
            }
            Op::GetGlobal(global) => body.define([draft.get(self.globals[global.index()])]),
            Op::SetGlobal(global) => draft.set(self.globals[global.index()], args[0]),
            Op::Open(label, construct) => {
                let copy = draft.out().open(construct, args.first().copied());
                body.labels.resize(label.index() + 1, copy);
            }
            Op::Break(label) => draft.out().break_to(body.labels[label.index()]),
            Op::Close(_) => draft.out().close(),
            _ => body.define((draft.out().emit(inst.op.clone(), args, types).0..).map(Value)),
        }
        None
    }

    fn import(&mut self, id: ImportId, inst: &Inst, args: &[Value], results: &[Type]) -> Args {
        let args: SmallVec<[_; 8]> = args.iter().map(|&arg| self.b.val(arg)).collect();
        let (import, site) = (&self.module.imports[id.index()], self.module.site(inst));
        let given = (self.resolve)(ImportUse { id, import, args: &args, results, site });
        let types: SmallVec<[_; 8]> = given.iter().map(|value| value.ty()).collect();
        if self.b.0.borrow_mut().out().expect("Import", &types, results) {
            self.b.locals(&given)
        } else {
            zeros(&mut self.b.0.borrow_mut(), results)
        }
    }
}

impl Builder {
    /// Runs the entry of `module` here, in the active lanes, and gives its results.
    ///
    /// `resolve` writes what each use of an import stands for, and gives its results. It is called in
    /// no particular order, and in whichever function has the use. So it may use the values and
    /// variables that were made before the link, but not those labels, nor values from its other calls.
    pub fn link<'b>(
        &'b self,
        module: &Module,
        mut resolve: impl FnMut(ImportUse<'_, 'b>) -> SmallVec<[Val<'b>; 4]>,
    ) -> Vec<Val<'b>> {
        let globals: Vec<_> = module.global_types.iter().map(|&ty| self.variable(ty)).collect();
        // The module may be run many times, and each run starts afresh.
        for (index, is_fixed) in fixed_globals(module).into_iter().enumerate() {
            if !is_fixed {
                globals[index].set(self.constant(module.global_types[index], 0));
            }
        }
        let globals = globals.into_iter().map(|global| global.var).collect();
        let fates = vec![Fate::Kept; module.functions.len()];
        let results = self.splice(module, &fates, globals, &mut resolve);
        results.into_iter().map(|id| self.val(id)).collect()
    }

    /// A builder that holds a copy of `module`.
    pub(crate) fn copy_of(module: &Module, fates: &[Fate]) -> Self {
        let b = Self::new();
        module.imports.iter().for_each(|import| _ = b.declare(import.clone()));
        let globals = module.global_types.iter().map(|&ty| b.global(ty).var).collect();
        let results =
            b.splice(module, fates, globals, &mut |it| b.import(it.id, it.args, it.results));
        let mut draft = b.0.borrow_mut();
        let given = module.functions[module.entry().index()].insts.last();
        draft.out().site = given.and_then(|inst| inst.site);
        draft.give(results);
        drop(draft);
        b
    }

    fn splice<'b>(
        &'b self,
        module: &Module,
        fates: &[Fate],
        globals: Vec<Owned<Var>>,
        resolve: Resolver<'_, 'b>,
    ) -> Args {
        let mut draft = self.0.borrow_mut();
        let (own_site, first_site) = (draft.out().site, draft.sites.len() as u32);
        draft.sites.extend_from_slice(&module.sites);
        drop(draft);
        let mut linker = Linker { b: self, module, resolve, globals, kept: Vec::new(), first_site };
        let (others, entry) = module.functions.split_at(module.entry().index());
        for (function, &fate) in others.iter().zip(fates) {
            let copy = (fate == Fate::Kept).then(|| {
                let args = self.begin_function(&function.arg_types);
                let results = linker.copy(function, self.locals(&args));
                let mut draft = self.0.borrow_mut();
                draft.give(results);
                draft.end_function()
            });
            linker.kept.push(copy);
        }
        let results = linker.copy(&entry[0], Args::new());
        self.0.borrow_mut().out().site = own_site;
        results
    }
}
