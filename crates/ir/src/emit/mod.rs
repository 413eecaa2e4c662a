//! Appends instructions, keeping track of scopes and of unreachable code.

mod simplify;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::repr::{Construct, ConstructId, Function, Inst, Op, SiteId, Value, Var};
use crate::{LANES, Type, VerifyError};

pub(crate) type Args = SmallVec<[Value; 4]>;

#[derive(Clone, Copy)]
enum Definition {
    /// Constants, parameters and arguments are visible everywhere.
    Prologue(usize),
    Body {
        position: usize,
        scope: Option<ConstructId>,
    },
    /// Made in unreachable code or by an ill-typed instruction. It stands for zero.
    Nowhere,
}

struct Scope {
    label: ConstructId,
    construct: Construct,
    /// False for an `If` on a constant, and for anything in unreachable code.
    is_emitted: bool,
    reachable_after: bool,
}

#[derive(Default)]
pub(crate) struct Emitter {
    pub function: Function,
    /// Where the next instructions come from.
    pub site: Option<SiteId>,
    prologue: Vec<Inst>,
    definitions: Vec<Definition>,
    /// For each value, whether it comes from constants and parameters alone.
    is_common: Vec<bool>,
    merged: FxHashMap<(Op, Args, Type, usize), Value>,
    scopes: Vec<Scope>,
    innermost_emitted: Vec<ConstructId>,
    is_open: Vec<bool>,
    /// For each label, its place in `scopes` while it is there.
    depths: Vec<usize>,
    unreachable: bool,
    /// The variable that carries each value that is used after its scope.
    escapes: FxHashMap<Value, Var>,
    pub error: Option<VerifyError>,
}

impl Emitter {
    pub fn size(&self) -> usize {
        let Function { insts, value_types, var_types, .. } = &self.function;
        insts.len().max(value_types.len()).max(var_types.len())
    }

    pub fn type_of(&self, value: Value) -> Type {
        self.function.type_of(value)
    }

    pub fn is_reachable(&self) -> bool {
        !self.unreachable
    }

    pub fn definition(&self, value: Value) -> Option<&Inst> {
        match self.definitions[value.index()] {
            Definition::Prologue(position) => Some(&self.prologue[position]),
            Definition::Body { position, .. } => Some(&self.function.insts[position]),
            Definition::Nowhere => None,
        }
    }

    pub fn as_constant(&self, value: Value) -> Option<u64> {
        match self.definition(value)?.op {
            Op::Const(bits) => Some(bits),
            _ => None,
        }
    }

    /// Whether all lanes have the same value, whichever way they came.
    pub fn is_common(&self, value: Value) -> bool {
        self.is_common[value.index()]
    }

    pub fn constant(&mut self, ty: Type, bits: u64) -> Value {
        self.append(Op::Const(bits), Args::new(), &[ty])
    }

    pub fn lanes(&mut self, values: [i32; LANES]) -> Value {
        if values == [values[0]; LANES] {
            return self.constant(Type::I32, values[0].cast_unsigned().into());
        }
        self.append(Op::Lanes(Box::new(values)), Args::new(), &[Type::I32])
    }

    pub fn variable(&mut self, ty: Type) -> Var {
        self.variable_since(ty, ConstructId(self.function.label_count))
    }

    /// A variable that counts as made just before `birth` opened.
    pub fn variable_since(&mut self, ty: Type, birth: ConstructId) -> Var {
        self.function.var_types.push(ty);
        self.function.births.push(birth);
        Var(self.function.var_types.len() as u32 - 1)
    }

    pub fn get(&mut self, var: Var) -> Value {
        self.emit(Op::Get(var), Args::new(), &[self.function.var_types[var.index()]])
    }

    pub fn set(&mut self, var: Var, value: Value) {
        if self.expect("Set", &[self.type_of(value)], &[self.function.var_types[var.index()]]) {
            self.emit(Op::Set(var), smallvec![value], &[]);
        }
    }

    pub fn fail(&mut self, error: VerifyError) {
        self.error.get_or_insert(error);
    }

    /// Whether the types are as expected. It is an error if not.
    pub fn expect(&mut self, op: &'static str, actual: &[Type], expected: &[Type]) -> bool {
        VerifyError::unless_equal(op, actual, expected).map_err(|error| self.fail(error)).is_ok()
    }

    /// Adds an instruction, or something simpler that equals it, and returns its first result.
    pub fn emit(&mut self, op: Op, mut args: Args, results: &[Type]) -> Value {
        let types: SmallVec<[Type; 8]> = args.iter().map(|&arg| self.type_of(arg)).collect();
        let checked = op.check_types(&types, results);
        if checked.is_err() || self.unreachable {
            self.error = self.error.take().or(checked.err());
            return self.define(results, Definition::Nowhere);
        }
        for arg in &mut args {
            *arg = self.visible(*arg);
        }
        if let &[result] = results
            && let Some(simpler) = self.simplify(&op, &args, result)
        {
            return simpler;
        }
        self.append(op, args, results)
    }

    pub fn is_visible(&self, value: Value) -> bool {
        match self.definitions[value.index()] {
            Definition::Body { scope: Some(label), .. } => self.is_open[label.index()],
            Definition::Body { scope: None, .. } | Definition::Prologue(_) => true,
            Definition::Nowhere => false,
        }
    }

    fn visible(&mut self, value: Value) -> Value {
        if self.is_visible(value) {
            return value;
        }
        let ty = self.type_of(value);
        if self.definition(value).is_none() {
            return self.constant(ty, 0);
        }
        let var = self.escape(value);
        self.get(var)
    }

    /// A variable that is set to `value` as soon as that is computed.
    pub fn escape(&mut self, value: Value) -> Var {
        let known = self.escapes.get(&value).copied();
        let var = known.unwrap_or_else(|| self.variable(self.type_of(value)));
        self.escapes.insert(value, var);
        var
    }

    fn define(&mut self, types: &[Type], definition: Definition) -> Value {
        let first = Value(self.definitions.len() as u32);
        self.function.value_types.extend(types);
        self.definitions.extend(types.iter().map(|_| definition));
        self.is_common.resize(self.definitions.len(), false);
        first
    }

    fn append(&mut self, op: Op, args: Args, results: &[Type]) -> Value {
        let merges = op.is_pure() && !results.is_empty();
        let key = merges.then(|| (op.clone(), args.clone(), results[0], results.len()));
        if let Some(&earlier) = key.as_ref().and_then(|key| self.merged.get(key))
            && self.is_visible(earlier)
            && self.function.value_types[earlier.index()..].starts_with(results)
        {
            return earlier;
        }
        let in_prologue = op.is_ambient() || matches!(op, Op::Arg(_));
        let site = self.site.filter(|_| !in_prologue && !matches!(op, Op::Close(_)));
        let definition = if in_prologue {
            Definition::Prologue(self.prologue.len())
        } else {
            let scope = self.innermost_emitted.last().copied();
            Definition::Body { position: self.function.insts.len(), scope }
        };
        let first = self.define(results, definition);
        let may_differ =
            matches!(op, Op::Lanes(_) | Op::Arg(_) | Op::Import(..) | Op::LoadQuads(_));
        if merges && !may_differ && args.iter().all(|&arg| self.is_common(arg)) {
            self.is_common[first.index()..].fill(true);
        }
        let inst = Inst { op, args, results: first.0..first.0 + results.len() as u32, site };
        if in_prologue { &mut self.prologue } else { &mut self.function.insts }.push(inst);
        if let Some(key) = key {
            self.merged.insert(key, first);
        }
        first
    }

    pub fn open(&mut self, construct: Construct, condition: Option<Value>) -> ConstructId {
        let label = ConstructId(self.function.label_count);
        self.function.label_count += 1;
        let reachable = self.is_reachable();
        let known = match condition {
            Some(condition) if self.type_of(condition) != Type::Bool => {
                self.emit(Op::Open(label, construct), smallvec![condition], &[]);
                Some(false)
            }
            Some(condition) => self.as_constant(condition).map(|bits| bits != 0),
            None => None,
        };
        let is_emitted = reachable && known.is_none();
        if is_emitted {
            self.emit(Op::Open(label, construct), condition.into_iter().collect(), &[]);
            self.innermost_emitted.push(label);
        }
        self.is_open.push(is_emitted);
        self.unreachable |= known == Some(false);
        let reachable_after = reachable && construct.is_if() && known != Some(true);
        self.depths.push(self.scopes.len());
        self.scopes.push(Scope { label, construct, is_emitted, reachable_after });
        label
    }

    pub fn break_to(&mut self, label: ConstructId) {
        if self.is_reachable() {
            self.emit(Op::Break(label), Args::new(), &[]);
            let scope = self.scopes.get_mut(self.depths[label.index()]);
            match scope.filter(|scope| scope.label == label) {
                Some(target) => target.reachable_after = true,
                None => self.fail(VerifyError::Nesting),
            }
            self.unreachable = true;
        }
    }

    pub fn close(&mut self) {
        match self.scopes.last().map(|scope| (scope.label, scope.construct)) {
            Some((label, Construct::Block)) => self.break_to(label),
            Some((_, Construct::Loop)) => {}
            Some((_, Construct::If(_))) if self.unreachable => {}
            _ => self.fail(VerifyError::Nesting),
        }
        let Some(scope) = self.scopes.pop() else { return };
        if scope.is_emitted {
            self.append(Op::Close(scope.label), Args::new(), &[]);
            self.innermost_emitted.pop();
            self.is_open[scope.label.index()] = false;
        }
        self.unreachable = !scope.reachable_after;
    }

    /// Ends the function with these results.
    pub fn give(&mut self, results: Args) {
        if !self.scopes.is_empty() || !self.function.result_types.is_empty() {
            return self.fail(VerifyError::Nesting);
        }
        self.function.result_types = results.iter().map(|&value| self.type_of(value)).collect();
        self.emit(Op::Return, results, &[]);
        self.unreachable = true;
    }

    pub fn finish(mut self) -> Result<Function, VerifyError> {
        if let Some(error) = self.error {
            return Err(error);
        }
        if !self.scopes.is_empty() {
            return Err(VerifyError::Nesting);
        }
        let mut insts = Vec::with_capacity(self.prologue.len() + self.function.insts.len());
        for inst in self.prologue.into_iter().chain(self.function.insts) {
            let (results, site) = (inst.results(), inst.site);
            insts.push(inst);
            insts.extend(results.filter_map(|value| {
                let op = Op::Set(*self.escapes.get(&value)?);
                Some(Inst { op, args: smallvec![value], results: 0..0, site })
            }));
        }
        self.function.insts = insts;
        Ok(self.function)
    }
}
