//! Copies a module into a builder, which simplifies it on the way.

use smallvec::SmallVec;

use super::draft::{Draft, Owned};
use super::{Builder, Label, Val, Variable};
use crate::analysis::fixed_globals;
use crate::emit::Args;
use crate::repr::{Construct, ConstructId, Function, Inst, Op, SiteId, Value, Var};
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
    /// Whether anything uses the result at an index.
    pub is_used: &'m dyn Fn(usize) -> bool,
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
pub(super) struct Body<'m> {
    function: &'m Function,
    pub position: usize,
    args: Args,
    results: Option<Args>,
    pub values: Vec<Value>,
    vars: Vec<Option<Var>>,
    labels: Vec<ConstructId>,
    /// How many copies of each loop's body go in front of it, by label.
    copies: &'m [u32],
    /// The loop whose body is being copied in front of it.
    peeling: Option<Peeling>,
    /// Whether each value is an argument of something.
    uses: std::cell::OnceCell<Vec<bool>>,
}

#[derive(Clone, Copy)]
struct Peeling {
    label: ConstructId,
    first: usize,
    copies_left: u32,
    /// Whether a loop has opened inside it.
    has_inner_loop: bool,
}

impl<'m> Body<'m> {
    pub fn new(function: &'m Function, args: Args) -> Self {
        let values = vec![Value(0); function.value_types.len()];
        let vars = vec![None; function.var_types.len()];
        let (results, labels, copies, peeling, uses) = Default::default();
        Self { function, position: 0, args, results, values, vars, labels, copies, peeling, uses }
    }

    fn is_used(&self, value: Value) -> bool {
        let uses = self.uses.get_or_init(|| {
            let mut uses = vec![false; self.values.len()];
            self.function
                .insts
                .iter()
                .flat_map(|inst| &inst.args)
                .for_each(|arg| uses[arg.index()] = true);
            uses
        });
        uses[value.index()]
    }

    /// The copy of a variable.
    pub fn variable<'b>(&mut self, b: &'b Builder, var: Var) -> Variable<'b> {
        Variable { builder: b, var: self.var(&mut b.0.borrow_mut(), var) }
    }

    /// The copy of a block that is open.
    pub fn label(&self, b: &Builder, label: ConstructId) -> Label {
        Label(b.0.borrow().own(self.labels[label.index()]))
    }

    fn open(&mut self, draft: &mut Draft, label: ConstructId, kind: Construct, arg: Option<Value>) {
        let copy = draft.out().open(kind, arg);
        self.labels.truncate(label.index());
        self.labels.resize(label.index() + 1, copy);
    }

    /// Goes through the body of a loop once for each copy. Says whether `op` needs no more than that.
    fn peel(&mut self, draft: &mut Draft, op: &Op) -> bool {
        match (op, &mut self.peeling) {
            (&Op::Open(label, _), None)
                if let Some(&copies_left @ 1..) = self.copies.get(label.index()) =>
            {
                self.peeling = Some(Peeling {
                    label,
                    first: self.position,
                    copies_left,
                    has_inner_loop: false,
                });
            }
            (&Op::Close(label), Some(peeling)) if label == peeling.label => {
                self.position = peeling.first;
                peeling.copies_left -= 1;
                if peeling.copies_left == 0 {
                    self.peeling = None;
                    self.open(draft, label, Construct::Loop, None);
                }
            }
            // Straight code ends by itself.
            (Op::StopIfSet, Some(Peeling { has_inner_loop: false, .. })) => {}
            (Op::Open(_, Construct::Loop), Some(peeling)) => {
                peeling.has_inner_loop = true;
                return false;
            }
            _ => return false,
        }
        true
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

pub(super) struct Linker<'m, 'r, 'b> {
    b: &'b Builder,
    module: &'m Module,
    resolve: Resolver<'r, 'b>,
    globals: Vec<Owned<Var>>,
    /// The copy of each function that is kept.
    kept: Vec<Option<FunctionId>>,
    first_site: u32,
    /// For each function, what [`Body::copies`] is.
    copies: &'m [Vec<u32>],
    /// What stands for the routine's first parameter, if not the new one's.
    pub first_param: Option<Val<'b>>,
}

impl<'m, 'r, 'b> Linker<'m, 'r, 'b> {
    pub fn new(
        b: &'b Builder,
        module: &'m Module,
        globals: Vec<Owned<Var>>,
        resolve: Resolver<'r, 'b>,
    ) -> Self {
        let mut draft = b.0.borrow_mut();
        let first_site = draft.sites.len() as u32;
        draft.sites.extend_from_slice(&module.sites);
        let (kept, copies, first_param) = Default::default();
        Self { b, module, resolve, globals, kept, first_site, copies, first_param }
    }

    fn body(&self, index: usize, args: Args) -> Body<'m> {
        let copies = self.copies.get(index).map_or(&[][..], |copies| copies);
        Body { copies, ..Body::new(&self.module.functions[index], args) }
    }

    /// Copies the functions that come before `caller` and are kept.
    pub fn copy_callees(&mut self, caller: FunctionId, fates: &[Fate]) {
        for (index, &fate) in fates[..caller.index()].iter().enumerate() {
            let copy = (fate == Fate::Kept).then(|| {
                let args = self.b.begin_function(&self.module.functions[index].arg_types);
                let results = self.copy(self.body(index, self.b.locals(&args)));
                let mut draft = self.b.0.borrow_mut();
                draft.give(results);
                draft.end_function()
            });
            self.kept.push(copy);
        }
    }

    /// Runs the module's entry where the builder is.
    fn splice(mut self, fates: &[Fate]) -> Args {
        let (entry, own_site) = (self.module.entry(), self.b.0.borrow_mut().out().site);
        self.copy_callees(entry, fates);
        let results = self.copy(self.body(entry.index(), Args::new()));
        self.b.0.borrow_mut().out().site = own_site;
        results
    }

    /// Copies a part of a body whose callees are all kept.
    pub fn copy_until(&mut self, body: &mut Body<'m>, end: usize) {
        for inst in &body.function.insts[body.position..end] {
            body.position += 1;
            self.instruction(body, inst);
        }
    }

    /// Copies the rest of a body to where the builder is. It does not recurse, since calls can nest
    /// deeply and the application's thread may have little stack.
    pub fn copy(&mut self, mut body: Body<'m>) -> Args {
        let mut callers = Vec::new();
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
            _ if body.peel(&mut draft, &inst.op) => {}
            Op::Param(0) if let Some(other) = self.first_param => {
                body.define([draft.local(other.id)])
            }
            Op::Invoke(_) | Op::Import(..) if !draft.out().is_reachable() => {
                body.define(zeros(&mut draft, types));
            }
            Op::Invoke(callee) => match self.kept[callee.index()] {
                Some(copy) => body.define(draft.invoke(copy, args)),
                None => return Some(self.body(callee.index(), args)),
            },
            Op::Import(id, _) => {
                drop(draft);
                let is_used =
                    |index| inst.results().nth(index).is_some_and(|value| body.is_used(value));
                let results = self.import(id, inst, &args, types, &is_used);
                body.define(results);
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
            Op::Open(label, kind) => body.open(&mut draft, label, kind, args.first().copied()),
            Op::Break(label) => draft.out().break_to(body.labels[label.index()]),
            Op::Close(_) => draft.out().close(),
            _ => body.define((draft.out().emit(inst.op.clone(), args, types).0..).map(Value)),
        }
        None
    }

    fn import(
        &mut self,
        id: ImportId,
        inst: &Inst,
        args: &[Value],
        results: &[Type],
        is_used: &dyn Fn(usize) -> bool,
    ) -> Args {
        let args: SmallVec<[_; 8]> = args.iter().map(|&arg| self.b.val(arg)).collect();
        let (import, site) = (&self.module.imports[id.index()], self.module.site(inst));
        let given = (self.resolve)(ImportUse { id, import, args: &args, results, site, is_used });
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
        let results = Linker::new(self, module, globals, &mut resolve).splice(&fates);
        results.into_iter().map(|id| self.val(id)).collect()
    }

    /// A builder that holds a copy of `module`.
    pub(crate) fn copy_of(module: &Module, fates: &[Fate]) -> Self {
        Self::reshaped(module, fates, &[])
    }

    /// The same, with so many `copies` of each function's loops' bodies in front of those loops.
    pub(crate) fn peeled(module: &Module, copies: &[Vec<u32>]) -> Self {
        Self::reshaped(module, &vec![Fate::Kept; module.functions.len()], copies)
    }

    /// Copies a module. In its entry, the instruction at each of the
    /// ascending `positions` becomes what `replace` writes for it and its arguments.
    pub(crate) fn copy_replacing<'b>(
        &'b self,
        module: &Module,
        positions: impl Iterator<Item = usize>,
        mut replace: impl FnMut(&Inst, &[Val<'b>]) -> Vec<Val<'b>>,
    ) {
        module.imports.iter().for_each(|import| _ = self.declare(import.clone()));
        let globals = module.global_types.iter().map(|&ty| self.global(ty).var).collect();
        let keep = &mut |it: ImportUse<'_, 'b>| self.import(it.id, it.args, it.results);
        let mut linker = Linker::new(self, module, globals, keep);
        linker.copy_callees(module.entry(), &vec![Fate::Kept; module.functions.len()]);
        let mut body = linker.body(module.entry().index(), Args::new());
        for position in positions {
            linker.copy_until(&mut body, position);
            let inst = &body.function.insts[position];
            self.0.borrow_mut().out().site =
                inst.site.map(|site| SiteId(linker.first_site + site.0));
            let args =
                Vec::from_iter(inst.args.iter().map(|arg| self.val(body.values[arg.index()])));
            body.position += 1;
            body.define(self.locals(&replace(inst, &args)));
        }
        let results = linker.copy(body);
        self.0.borrow_mut().give(results);
    }

    fn reshaped(module: &Module, fates: &[Fate], copies: &[Vec<u32>]) -> Self {
        let b = Self::new();
        module.imports.iter().for_each(|import| _ = b.declare(import.clone()));
        let globals = module.global_types.iter().map(|&ty| b.global(ty).var).collect();
        let results = Linker {
            copies,
            ..Linker::new(&b, module, globals, &mut |it| b.import(it.id, it.args, it.results))
        }
        .splice(fates);
        let mut draft = b.0.borrow_mut();
        let given = module.functions[module.entry().index()].insts.last();
        draft.out().site = given.and_then(|inst| inst.site);
        draft.give(results);
        drop(draft);
        b
    }
}
