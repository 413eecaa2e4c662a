//! Walks a function and lowers each instruction.

use lacuna_ir::analysis::{Likely, ModuleShapes, Shape, Shapes};
use lacuna_ir::repr::{Function, Inst, Op, Value, Var};
use lacuna_ir::{LANES, Module, Type};

use super::control::OpenConstruct;
use super::lane_loop::Shelf;
use super::parts::Parts;
use super::storage::{FrameLayout, Slot};
use super::text::{Block, MASK, Operand, Text, Ty};
use super::unit::{Form, RETURNED, Unit, function_name, part_name};
use super::vector::INDEX;
use crate::Isa;

pub(super) struct Lowerer<'f> {
    pub function: &'f Function,
    pub shapes: &'f Shapes,
    pub likely: Likely,
    pub module_shapes: &'f ModuleShapes,
    pub isa: Isa,
    pub form: Form,
    pub parts: Parts,
    pub layout: &'f mut FrameLayout,
    pub text: Text,
    /// A vector for a varying value, and the common scalar for any other.
    values: Vec<Operand>,
    /// Where each value waits that a later stretch uses.
    spills: Vec<Option<Slot>>,
    vars: Vec<Option<Slot>>,
    /// The active lanes, of which there is at least one wherever memory is touched. `None` means all.
    pub mask: Option<Operand>,
    pub mask_slot: Operand,
    pub open: Vec<OpenConstruct>,
    pub is_reachable: bool,
    /// Where lanes that take no part in a store write instead.
    pub sink: Operand,
    pub call_registers: Operand,
}

/// Gives `take` the LLVM modules of a program, each after those that it calls, and the entry's last.
/// Returns the cells of the frame.
pub(super) fn lower<E>(
    module: &Module,
    module_shapes: &ModuleShapes,
    (isa, form): (Isa, Form),
    mut take: impl FnMut(Unit) -> Result<(), E>,
) -> Result<usize, E> {
    let mut layout = FrameLayout::of(module);
    let functions = module.functions().iter().zip(&module_shapes.functions);
    for (index, (function, shapes)) in functions.enumerate() {
        let lowerer = Lowerer {
            function,
            shapes,
            likely: Likely::of(function, shapes),
            module_shapes,
            isa,
            form,
            parts: match form {
                Form::Whole => Parts::default(),
                Form::Parts(most) => Parts::of(function, shapes, most),
            },
            layout: &mut layout,
            text: Text::default(),
            values: Vec::new(),
            spills: Vec::new(),
            vars: vec![None; function.var_types.len()],
            mask: None,
            mask_slot: Ty::POINTER.operand("%mask"),
            open: Vec::new(),
            is_reachable: true,
            sink: Ty::POINTER.operand("%sink"),
            call_registers: Ty::POINTER.operand("%passed"),
        };
        lowerer.run(index, index == module.entry().index(), &mut take)?;
    }
    Ok(if form == Form::Whole { 0 } else { layout.cells() })
}

impl Lowerer<'_> {
    fn run<E>(
        mut self,
        index: usize,
        is_entry: bool,
        take: &mut impl FnMut(Unit) -> Result<(), E>,
    ) -> Result<(), E> {
        let insts = &self.function.insts;
        if self.form != Form::Whole {
            self.text.start_entry(Block::FIRST);
        }
        if is_entry {
            self.set_mask(None)
        } else {
            self.reload_mask()
        }
        let mut first = 0;
        for (position, inst) in insts.iter().enumerate() {
            let part = self.parts.part_at(position);
            if part != self.text.part {
                let next = self.is_reachable.then(|| self.text.block_in(part));
                next.inspect(|&next| self.text.jump(next));
                take(self.unit(part_name(index, part - 1), &insts[first..position]))?;
                (self.text.part, first) = (part, position);
                if let Some(next) = next {
                    self.text.start(next);
                    self.renew_mask();
                }
            }
            self.fetch(position, inst);
            let results = self.instruction(position, inst);
            inst.results().zip(results).for_each(|(value, operand)| self.define(value, operand));
        }
        self.leave(RETURNED);
        match self.parts.count() {
            1 => take(self.unit(function_name(index), insts)),
            count => {
                take(self.unit(part_name(index, count - 1), &insts[first..]))?;
                take(Unit::driver(index, count))
            }
        }
    }

    /// Takes what has been written for `insts`.
    fn unit(&mut self, name: String, insts: &[Inst]) -> Unit {
        let calls = insts.iter().filter(|inst| inst.op == Op::Call);
        let registers = calls.map(|call| call.results.len().max(call.args.len())).max();
        self.text.allocate(&self.mask_slot, MASK);
        Shelf::ALL.iter().for_each(|shelf| self.text.allocate(&shelf.pointer(), Shelf::ROOM));
        self.text.allocate(&self.sink, Ty::scalar(Type::I64).times(4));
        self.text.allocate(&self.call_registers, INDEX.times(LANES * registers.unwrap_or(1)));
        let mut unit = match self.form {
            Form::Whole => Unit::whole(name, &self.text),
            Form::Parts(_) => Unit::part(name, &mut self.text, &self.mask_slot),
        };
        unit.source.insert_str(
            0,
            &String::from_iter(std::mem::take(&mut self.text.helpers).into_values()),
        );
        unit
    }

    fn define(&mut self, value: Value, operand: Operand) {
        let slot = self.parts.end_of(value).map(|_| self.layout.take(operand.ty));
        slot.iter().for_each(|slot| self.text.write(&operand, slot));
        self.spills.push(slot);
        self.values.push(operand);
    }

    /// Brings the arguments that earlier stretches defined back from the frame.
    fn fetch(&mut self, position: usize, inst: &Inst) {
        for &arg in &inst.args {
            if let Some(slot) = &self.spills[arg.index()]
                && self.parts.end_of(arg).is_some_and(|end| end <= position)
            {
                self.values[arg.index()] = self.text.read(self.values[arg.index()].ty, slot);
            }
        }
    }

    /// New room, which lasts beyond this stretch if it `is_shared`.
    pub fn slot(&mut self, ty: Ty, is_shared: bool) -> Slot {
        if is_shared { self.layout.take(ty) } else { Slot::Local(self.text.alloca(ty)) }
    }

    /// The common scalar of a value that is not varying, or the vector of one that is.
    pub fn natural(&self, value: Value) -> Operand {
        self.values[value.index()].clone()
    }

    pub fn is_uniform(&self, value: Value) -> bool {
        self.shapes.value(value).is_uniform()
    }

    /// A value in all its lanes.
    pub fn vector(&mut self, value: Value) -> Operand {
        let natural = self.natural(value);
        let shape = *self.shapes.value(value);
        let Shape::Affine { pattern, .. } = shape else { return natural };
        let common = self.text.broadcast(&natural);
        if shape.is_uniform() {
            common
        } else {
            self.text.binary("add", &common, &INDEX.vector(pattern))
        }
    }

    /// A value in the first active lane.
    pub fn first_lane(&mut self, value: Value) -> Operand {
        if self.is_uniform(value) {
            return self.natural(value);
        }
        let active = self.active_bits();
        let (vector, lane) = (self.vector(value), self.text.lowest_lane(&active));
        self.text.extract(&vector, &lane)
    }

    pub fn active(&self) -> Operand {
        self.mask.clone().unwrap_or_else(|| MASK.splat(true))
    }

    pub fn active_bits(&mut self) -> Operand {
        let active = self.active();
        self.text.mask_bits(&active)
    }

    /// The active lanes in which `condition` holds. `None` means all lanes.
    pub fn active_where(&mut self, condition: Value) -> Option<Operand> {
        if self.shapes.constants[condition.index()] == Some(1) {
            return self.mask.clone();
        }
        let condition = self.vector(condition);
        Some(match self.mask.clone() {
            Some(mask) => self.text.binary("and", &mask, &condition),
            None => condition,
        })
    }

    /// A value as something of `shape` holds it. The shape must cover the value's.
    pub fn in_shape(&mut self, value: Value, shape: &Shape) -> Operand {
        if *shape == Shape::Varying { self.vector(value) } else { self.natural(value) }
    }

    fn var(&mut self, var: Var) -> (Ty, Slot) {
        let ty = shaped(self.function.var_types[var.index()], &self.shapes.var(var));
        let known = self.vars[var.index()].take();
        let slot = known.unwrap_or_else(|| self.slot(ty, self.parts.shares(var)));
        (ty, self.vars[var.index()].insert(slot).clone())
    }

    /// Gives a phi a value before lanes start to set it apart, so it depends on nothing earlier.
    pub fn reset(&mut self, var: Var) {
        let (ty, slot) = self.var(var);
        self.text.write(&ty.zero(), &slot);
    }

    /// Stores a value. If lanes set it apart, the inactive ones keep what they had.
    fn set(&mut self, slot: &Slot, value: Value, shape: &Shape, is_set_apart: bool) {
        let mut new = self.in_shape(value, shape);
        if let Some(mask) = self.mask.clone().filter(|_| is_set_apart) {
            let old = self.text.read(new.ty, slot);
            new = self.text.select(&mask, &new, &old);
        }
        self.text.write(&new, slot);
    }

    fn instruction(&mut self, position: usize, inst: &Inst) -> Vec<Operand> {
        let ty = inst.results().next().map_or(Type::Bool, |result| self.function.type_of(result));
        let result = match inst.op {
            Op::Const(bits) => constant(ty, bits),
            Op::Lanes(_) => INDEX.operand(0),
            Op::Param(index) => Ty::scalar(ty).operand(format_args!("%p{index}")),
            Op::CallerMask => INDEX.operand("%caller"),
            Op::Input(index) => {
                let register = self.register(&own_registers(), index.into());
                self.text.load(Ty::lanes(ty), &register)
            }
            Op::Unary(_)
            | Op::Binary(_)
            | Op::Compare(_)
            | Op::Convert(_)
            | Op::Fma
            | Op::Select => self.arithmetic(inst),
            Op::Shuffle => self.shuffle(inst.args[0], inst.args[1]),
            Op::Ballot => {
                let lanes = self.active_where(inst.args[0]).unwrap_or_else(|| self.active());
                self.text.mask_bits(&lanes)
            }
            Op::Get(var) => {
                let (ty, slot) = self.var(var);
                self.text.read(ty, &slot)
            }
            Op::GetGlobal(global) => {
                let ty = shaped(ty, &self.module_shapes.globals[global.index()]);
                self.text.read(ty, &Slot::global(global))
            }
            Op::Arg(index) => {
                let ty = shaped(ty, &self.shapes.args[index as usize]);
                self.text.read(ty, &self.layout.passed(index as usize))
            }
            Op::Invoke(callee) => return self.invoke(callee, inst),
            Op::Atomic(op, sharing) => self.atomic(op, sharing, inst),
            Op::LoadWithin(kind) => return self.load_within(kind, inst),
            Op::Load(kind) => return self.load(kind, inst),
            Op::LoadLines => return self.load_lines(inst),
            Op::LoadQuads(kind) => return self.load_quads(kind, inst),
            Op::Call => return self.call(inst),
            _ => {
                self.statement(position, inst);
                return Vec::new();
            }
        };
        vec![result]
    }

    /// Lowers an instruction that has no result.
    fn statement(&mut self, position: usize, inst: &Inst) {
        match inst.op {
            Op::Output(index) => {
                let register = self.register(&own_registers(), index.into());
                let value = self.vector(inst.args[0]);
                self.text.store(&value, &register);
            }
            Op::Set(var) => {
                let (slot, shapes) = (self.var(var).1, self.shapes);
                self.set(&slot, inst.args[0], &shapes.var(var), shapes.is_set_apart(var));
            }
            Op::SetGlobal(global) => {
                let shape = self.module_shapes.globals[global.index()];
                self.set(&Slot::global(global), inst.args[0], &shape, shape == Shape::Varying);
            }
            Op::Store => self.store(inst),
            Op::StoreWithin(sharing) => self.store_within(sharing, inst),
            Op::StoreQuads => self.store_quads(inst),
            Op::StopIfSet => self.stop_if_set(inst.args[0]),
            Op::Return => self.give_results(inst),
            Op::Fence => self.text.statement(format_args!("fence seq_cst")),
            Op::Open(label, construct) => self.open(position, inst, label, construct),
            Op::Break(label) => self.break_to(label),
            Op::Close(_) => self.close(position),
            ref other => unreachable!("{other:?} has no machine code"),
        }
    }
}

fn own_registers() -> Operand {
    Ty::POINTER.operand("%registers")
}

/// The type in which something of `shape` is held.
fn shaped(ty: Type, shape: &Shape) -> Ty {
    if *shape == Shape::Varying { Ty::lanes(ty) } else { Ty::scalar(ty) }
}

pub(super) fn constant(ty: Type, bits: u64) -> Operand {
    let scalar = Ty::scalar(ty);
    match ty {
        Type::Bool => scalar.operand(bits != 0),
        Type::F32 | Type::F64 => {
            scalar.operand(format_args!("bitcast (i{} {bits} to {scalar})", ty.bits()))
        }
        _ => scalar.operand(bits),
    }
}
