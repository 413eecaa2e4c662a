//! Programs that take over from the interpreter, at the head of a loop.
//!
//! Such a program is the function that holds the loop, with a way in: each construct around the loop
//! is entered with saved values in place of the code that came before it. Those keep their shapes, so
//! the code is as fast as the original's.

use super::link::{Body, Fate, Linker};
use super::{Builder, Place, Val};
use crate::analysis::{ModuleShapes, Shape, Shapes};
use crate::passes::Inlining;
use crate::repr::{Construct, ConstructId, Function, Global, Inst, Op, Value, Var};
use crate::{FunctionId, LANES, Lanes, LoadKind, Module, Program, Type, VerifyError};

/// The head of a loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are the parts")]
pub struct LoopHead {
    pub function: FunctionId,
    pub label: ConstructId,
}

/// A part of a halted run. Sets of lanes are 1 in those lanes, and 0 in the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Saved {
    /// A value of the function.
    Value(Value),
    /// A variable of the function.
    Var(Var),
    /// A global. The program leaves its last value in the same row.
    Global(Global),
    /// The routine's first parameter.
    FirstParam,
    /// The lanes that have broken to a block.
    Waiting(ConstructId),
    /// The lanes in which the function was called.
    Called,
    /// Where the program leaves one of the function's results.
    Result(usize),
    /// Where the program leaves other bits than zeros, unless it is stopped.
    HasReturned,
}

/// The rest of one function, from the head of a loop on.
pub struct Resumption {
    /// Its first parameter is the address of its [state](Self::state). The rest are the routine's.
    pub program: Program,
    rows: Vec<(Saved, Shape)>,
}

impl Resumption {
    /// The resumption of `program` at `head`.
    pub fn new(program: &Program, head: LoopHead) -> Result<Self, VerifyError> {
        let (b, shapes) = (Builder::new(), ModuleShapes::of(program));
        let function = &program.functions()[head.function.index()];
        let own = &shapes.functions[head.function.index()];
        let mut writer = Writer { b: &b, function, shapes: own, rows: Vec::new() };
        writer.write(program, head, &shapes.globals);
        let rows = writer.rows;
        Ok(Self { program: Program::new(b.into_module()?, Inlining::default())?, rows })
    }

    /// What each row of the state holds.
    pub fn rows(&self) -> impl Iterator<Item = Saved> {
        self.rows.iter().map(|&(saved, _)| saved)
    }

    /// The rows for a run in which `lane` is active.
    pub fn state(&self, lane: usize, read: impl Fn(Saved) -> Lanes) -> Vec<Lanes> {
        let row = |&(saved, shape): &(Saved, Shape)| match (read(saved), shape) {
            (lanes, Shape::Varying) => lanes,
            (lanes, Shape::Affine { pattern, .. }) => {
                [lanes[lane].wrapping_add_signed(-i64::from(pattern[lane])); LANES]
            }
        };
        self.rows.iter().map(row).collect()
    }
}

struct Writer<'b, 'm> {
    b: &'b Builder,
    function: &'m Function,
    shapes: &'m Shapes,
    rows: Vec<(Saved, Shape)>,
}

/// The variables that `insts` start by reading.
fn phis(insts: &[Inst]) -> impl Iterator<Item = Var> {
    insts.iter().map_while(|inst| if let Op::Get(var) = inst.op { Some(var) } else { None })
}

impl<'b, 'm> Writer<'b, 'm> {
    fn row(&mut self, saved: Saved, shape: Shape) -> Place<'b> {
        let start = self.b.int((self.rows.len() * size_of::<Lanes>()) as u32);
        self.rows.push((saved, shape));
        self.b.param(0).at(if shape == Shape::Varying { start + self.b.lane() * 8 } else { start })
    }

    fn restore(&mut self, saved: Saved, ty: Type, shape: Shape) -> Val<'b> {
        let bits = self.row(saved, shape).load(Type::I64, LoadKind::Plain);
        let value =
            if ty == Type::Bool { (bits & 1).ne(0) } else { bits.to(ty.as_int()).bitcast(ty) };
        match shape {
            Shape::Affine { pattern, zeros } if ty == Type::I32 => {
                let common = value & u32::MAX.unbounded_shl(zeros);
                common + self.b.lanes(|lane| pattern[lane as usize].cast_unsigned())
            }
            _ => value,
        }
    }

    fn restore_phis(&mut self, body: &mut Body<'m>, first: usize) {
        for var in phis(&self.function.insts[first..]) {
            let ty = self.function.var_types[var.index()];
            body.variable(self.b, var).set(self.restore(Saved::Var(var), ty, self.shapes.var(var)));
        }
    }

    fn write(&mut self, module: &'m Module, head: LoopHead, global_shapes: &[Shape]) {
        let b = self.b;
        let mut globals = Vec::new();
        for ((&ty, &shape), number) in module.global_types.iter().zip(global_shapes).zip(0..) {
            let global = b.global(ty);
            global.set(self.restore(Saved::Global(Global(number)), ty, shape));
            globals.push((global, self.rows.len() - 1));
        }
        // Every function may read it, and a value of the entry reaches them all.
        let first_param = self.restore(Saved::FirstParam, Type::I64, Shape::UNIFORM);
        let vars = globals.iter().map(|(global, _)| global.var).collect();
        let resolve = &mut |_: super::ImportUse<'_, 'b>| unreachable!("a program has no imports");
        let mut linker = Linker::new(b, module, vars, resolve);
        linker.first_param = Some(first_param);
        linker.copy_callees(head.function, &vec![Fate::Kept; module.functions.len()]);

        let is_called = match head.function == module.entry() {
            true => b.bool(true),
            false => self.restore(Saved::Called, Type::Bool, Shape::Varying),
        };
        b.when(is_called, || {
            let mut body = Body::new(self.function, Default::default());
            self.enter(&mut linker, &mut body, head.label);
            let store =
                |place: Place<'b>, value: Val<'b>| place.store(&[value.bits().to(Type::I64)]);
            for (index, result) in linker.copy(body).into_iter().enumerate() {
                store(self.row(Saved::Result(index), Shape::Varying), b.val(result));
            }
            for &(global, row) in &globals {
                let offset = b.lane() * 8 + (row * size_of::<Lanes>()) as u32;
                store(b.param(0).at(offset), global.get());
            }
            store(self.row(Saved::HasReturned, Shape::Varying), b.int(1));
        });
    }

    /// Copies the function up to the start of the loop `target`, with the way in.
    fn enter(&mut self, linker: &mut Linker<'m, '_, 'b>, body: &mut Body<'m>, target: ConstructId) {
        let (b, insts, spans) = (self.b, &self.function.insts, &self.shapes.spans);
        let mut last_uses = vec![0; self.function.value_types.len()];
        for (position, inst) in insts.iter().enumerate() {
            inst.args.iter().for_each(|arg| last_uses[arg.index()] = position);
        }
        let prologue =
            insts.iter().take_while(|it| it.op.is_ambient() || matches!(it.op, Op::Arg(_)));
        for (position, _) in prologue.enumerate().filter(|(_, inst)| inst.op.is_ambient()) {
            body.position = position;
            linker.copy_until(body, position + 1);
        }
        body.position = 0;

        let around = std::iter::successors(Some(target), |label| spans[label.index()].parent);
        // `None` outside all loops, where earlier code never runs again.
        let mut is_resuming: Option<Val<'b>> = None;
        for label in Vec::from_iter(around).into_iter().rev() {
            let open = spans[label.index()].open;
            let earlier = insts[body.position..open].iter().filter(|inst| !inst.op.is_ambient());
            let live = earlier.flat_map(Inst::results).filter(|it| last_uses[it.index()] >= open);
            let live = Vec::from_iter(live);
            let values = match is_resuming {
                None => self.skip_to(body, label, &live),
                Some(is_resuming) => {
                    let cells = Vec::from_iter(
                        live.iter().map(|&it| b.variable(self.function.type_of(it))),
                    );
                    let keep = |values: Vec<Val<'b>>| {
                        cells.iter().zip(values).for_each(|(cell, it)| cell.set(it))
                    };
                    b.block(|done| {
                        b.branch(is_resuming, || {
                            keep(self.skip_to(body, label, &live));
                            b.exit(done);
                        });
                        linker.copy_until(body, open);
                        keep(live.iter().map(|it| b.val(body.values[it.index()])).collect());
                    });
                    cells.iter().map(|cell| cell.get()).collect()
                }
            };
            live.iter()
                .zip(b.locals(&values))
                .for_each(|(old, new)| body.values[old.index()] = new);

            // A flag for each loop stays uniform, where one for all would not.
            let is_loop = spans[label.index()].construct == Construct::Loop;
            let flag = is_loop.then(|| b.variable_with(is_resuming.unwrap_or(b.bool(true))));
            body.position = open;
            linker.copy_until(body, open + 1);
            if let Some(flag) = flag {
                is_resuming = Some(flag.get());
                flag.set(b.bool(false));
            }
        }
    }

    /// Stands in for the code between the start of a construct's parent and its own.
    fn skip_to(&mut self, body: &mut Body<'m>, label: ConstructId, live: &[Value]) -> Vec<Val<'b>> {
        let (b, shapes) = (self.b, self.shapes);
        let span = shapes.spans[label.index()];
        if let Some(parent) = span.parent.filter(|&parent| shapes.is_divergent(parent))
            && let block = shapes.spans[parent.index()]
            && block.construct == Construct::Block
        {
            b.branch(self.restore(Saved::Waiting(parent), Type::Bool, Shape::Varying), || {
                self.restore_phis(body, block.close + 1);
                b.exit(body.label(b, parent));
            });
        }
        if span.construct == Construct::Loop {
            self.restore_phis(body, span.open + 1);
        }
        let restore = |&value: &Value| {
            self.restore(Saved::Value(value), self.function.type_of(value), *shapes.value(value))
        };
        live.iter().map(restore).collect()
    }
}
