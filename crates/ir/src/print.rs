//! Writes the text form. Everything is numbered in the order in which it first appears.

use std::fmt::{self, Display};

use rustc_hash::FxHashMap;

use crate::names::Named;
use crate::repr::{Construct, Function, Inst, Odds, Op};
use crate::{FunctionId, Import, Module, Position, Site, Type};

/// Deeper constructs are indented no further, so that the text grows as the module does.
const MAX_INDENT: usize = 40;

/// Numbers the things of one kind.
#[derive(Default)]
struct Numbers(FxHashMap<usize, usize>);

impl Numbers {
    fn of(&mut self, index: usize) -> usize {
        let next = self.0.len();
        *self.0.entry(index).or_insert(next)
    }
}

fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}

fn constant(ty: Type, bits: u64) -> String {
    let (single, double) = (f32::from_bits(bits as u32), f64::from_bits(bits));
    match ty {
        Type::F32 if single.is_finite() && bits <= ty.ones() => format!("{single:?}"),
        Type::F64 if double.is_finite() => format!("{double:?}"),
        _ if !ty.is_float() && bits < 1024 => bits.to_string(),
        _ => format!("{bits:#x}"),
    }
}

#[derive(Default)]
struct Printer {
    globals: Numbers,
    values: Numbers,
    vars: Numbers,
    labels: Numbers,
}

impl Printer {
    fn start_function(&mut self) {
        *self = Self { globals: std::mem::take(&mut self.globals), ..Self::default() };
    }

    fn operation(&mut self, module: &Module, op: &Op, result: Option<Type>) -> String {
        match *op {
            Op::Const(bits) => format!("Const {}", constant(result.unwrap_or(Type::I64), bits)),
            Op::Lanes(ref lanes) => format!("Lanes [{}]", list(**lanes)),
            Op::Param(index) => format!("Param {index}"),
            Op::Input(index) => format!("Input {index}"),
            Op::Output(index) => format!("Output {index}"),
            Op::Arg(index) => format!("Arg {index}"),
            Op::Unary(op) => op.name().into(),
            Op::Binary(op) => op.name().into(),
            Op::Compare(op) => op.name().into(),
            Op::Convert(conversion) => format!("Convert {}", conversion.name()),
            Op::Get(var) => format!("Get var{}", self.vars.of(var.index())),
            Op::Set(var) => format!("Set var{}", self.vars.of(var.index())),
            Op::GetGlobal(global) => format!("GetGlobal g{}", self.globals.of(global.index())),
            Op::SetGlobal(global) => format!("SetGlobal g{}", self.globals.of(global.index())),
            Op::Load(kind) => format!("Load {}", kind.name()),
            Op::LoadQuads(kind) => format!("LoadQuads {}", kind.name()),
            Op::LoadWithin(kind) => format!("LoadWithin {}", kind.name()),
            Op::StoreWithin(sharing) => format!("StoreWithin {}", sharing.name()),
            Op::Atomic(op, sharing) => format!("Atomic {} {}", op.name(), sharing.name()),
            Op::Invoke(callee) => format!("Invoke {}", module.name_of(callee)),
            Op::Import(id, _) => {
                let Import { name, constants, effect } = &module.imports[id.index()];
                let constants =
                    if constants.is_empty() { String::new() } else { format!(" {constants:?}") };
                format!("Import {} {name:?}{constants}", effect.name())
            }
            Op::Open(label, construct) => {
                let kind = match construct {
                    Construct::Block => "Block",
                    Construct::Loop => "Loop",
                    Construct::If(Odds::Unknown) => "If",
                    Construct::If(Odds::Rare) => "Rarely",
                    Construct::If(Odds::Usual) => "Usually",
                };
                format!("L{}: {kind}", self.labels.of(label.index()))
            }
            Op::Close(_) => "}".into(),
            Op::Break(label) => format!("Break L{}", self.labels.of(label.index())),
            Op::CallerMask
            | Op::Fma
            | Op::Select
            | Op::Shuffle
            | Op::Ballot
            | Op::Store
            | Op::LoadLines
            | Op::StoreQuads
            | Op::Fence
            | Op::StopIfSet
            | Op::Call
            | Op::Return => format!("{op:?}"),
        }
    }

    fn line(&mut self, module: &Module, function: &Function, inst: &Inst) -> String {
        let types = function.types_of(inst);
        let results = (inst.results().zip(types))
            .map(|(value, ty)| format!("v{}: {}", self.values.of(value.index()), ty.name()));
        let mut line = if types.is_empty() { String::new() } else { list(results) + " = " };
        line += &self.operation(module, &inst.op, types.first().copied());
        line.extend(inst.args.iter().map(|arg| format!(" v{}", self.values.of(arg.index()))));
        if let Some(Site { word, position }) = module.site(inst) {
            line += &format!(" @ {word}");
            if let Some(Position { file, line: row, column }) = position {
                line += &format!(" {file:?}:{row}:{column}");
            }
        }
        if matches!(inst.op, Op::Open(..)) { line + " {" } else { line }
    }
}

impl Module {
    pub(crate) fn name_of(&self, id: FunctionId) -> String {
        if id == self.entry() { "entry".into() } else { format!("f{}", id.0) }
    }

    /// One line of a function, as the whole module has it.
    pub(crate) fn text_of(&self, id: FunctionId, position: usize) -> String {
        let (mut printer, mut lines) = (Printer::default(), Vec::new());
        for function in &self.functions[..=id.index()] {
            printer.start_function();
            lines = function.insts.iter().map(|inst| printer.line(self, function, inst)).collect();
        }
        lines.into_iter().nth(position).unwrap_or_else(|| "}".into())
    }

    /// The text form, with a comment beside each instruction that `comment` has one for.
    pub fn annotated(&self, comment: impl Fn(FunctionId, &Inst) -> Option<String>) -> impl Display {
        fmt::from_fn(move |f| {
            let mut printer = Printer::default();
            for (function, id) in self.functions.iter().zip((0..).map(FunctionId)) {
                printer.start_function();
                let [args, results] = [&function.arg_types, &function.result_types]
                    .map(|types| list(types.iter().map(|ty| ty.name())));
                let arrow = if results.is_empty() { "" } else { " -> " };
                writeln!(f, "function {}({args}){arrow}{results} {{", self.name_of(id))?;
                let mut depth = 1;
                for inst in &function.insts {
                    depth -= usize::from(matches!(inst.op, Op::Close(_)));
                    let line = printer.line(self, function, inst);
                    write!(f, "{:1$}{line}", "", 2 * depth.min(MAX_INDENT))?;
                    comment(id, inst).map_or(Ok(()), |comment| write!(f, "  ; {comment}"))?;
                    writeln!(f)?;
                    depth += usize::from(matches!(inst.op, Op::Open(..)));
                }
                writeln!(f, "}}")?;
            }
            Ok(())
        })
    }
}

impl Display for Module {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.annotated(|_, _| None).fmt(f)
    }
}
