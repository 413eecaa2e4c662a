//! Walks a function and lowers each instruction.

use super::control::Frame;
use super::text::{Operand, Text, Ty};
use super::vector::INDEX;
use crate::ir::{Inst, Op, Value, Var};
use crate::passes::{Shape, Shapes};
use crate::{Function, Isa, LANES, MAX_STACK_FRAME, Register, Type};

pub(super) const MASK: Ty = Ty::lanes(Type::Bool);

pub(super) struct Lowerer<'f> {
    pub function: &'f Function,
    pub shapes: Shapes,
    pub isa: Isa,
    pub text: Text,
    /// A vector for a varying value, and the common scalar for any other.
    values: Vec<Operand>,
    vars: Vec<Operand>,
    /// The active lanes, of which there is at least one wherever memory is touched. `None` means all.
    pub mask: Option<Operand>,
    pub mask_slot: Operand,
    pub frames: Vec<Frame>,
    pub is_reachable: bool,
    /// Where lanes that take no part in a store write instead.
    pub sink: Operand,
    call_registers: Operand,
}

/// The LLVM module for `function`.
pub(super) fn lower(function: &Function, isa: Isa) -> String {
    let mut text = Text::default();
    let calls = function.insts.iter().filter(|inst| inst.op == Op::Call);
    let registers = calls.map(|call| call.results.len().max(call.args.len())).max().unwrap_or(1);
    let mut lowerer = Lowerer {
        function,
        shapes: Shapes::of(function),
        isa,
        values: Vec::new(),
        vars: Vec::new(),
        mask: None,
        mask_slot: text.alloca(MASK),
        frames: Vec::new(),
        is_reachable: true,
        sink: text.alloca(Ty::scalar(Type::I64).times(4)),
        call_registers: text.alloca(INDEX.times(LANES * registers)),
        text,
    };
    for var in (0..function.var_types.len() as u32).map(Var) {
        let slot = lowerer.text.alloca(lowerer.var_type(var));
        lowerer.vars.push(slot);
    }
    lowerer.set_mask(None);
    for (position, inst) in function.insts.iter().enumerate() {
        let results = lowerer.instruction(position, inst);
        lowerer.values.extend(results);
    }
    let Text { allocas, body, .. } = lowerer.text;
    format!(
        "@zeros = private unnamed_addr constant [8 x i64] zeroinitializer, align 64
        define void @routine(i64 %p0, i64 %p1, i64 %p2, i64 %p3, ptr %registers, i32 %caller) #0 {{
        {allocas}{body}ret void
        }}
        attributes #0 = {{ nounwind \"no-builtins\" \"no-jump-tables\"=\"true\" \
            \"probe-stack\"=\"inline-asm\" \"prefer-vector-width\"=\"512\" \
            \"min-legal-vector-width\"=\"512\" \"warn-stack-size\"=\"{MAX_STACK_FRAME}\" }}
        !0 = !{{}}
        !1 = !{{!\"branch_weights\", i32 1, i32 100000}}\n"
    )
}

impl Lowerer<'_> {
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

    fn active_bits(&mut self) -> Operand {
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

    fn var_type(&self, var: Var) -> Ty {
        let ty = self.function.var_types[var.index()];
        if self.shapes.var(var) == Shape::Varying { Ty::lanes(ty) } else { Ty::scalar(ty) }
    }

    /// Gives a phi a value before lanes start to set it apart, so it depends on nothing earlier.
    pub fn reset(&mut self, var: Var) {
        let zero = self.var_type(var).zero();
        self.text.store(&zero, &self.vars[var.index()]);
    }

    fn set(&mut self, var: Var, value: Value) {
        let (ty, slot) = (self.var_type(var), self.vars[var.index()].clone());
        let mut new = if ty.length.is_some() { self.vector(value) } else { self.natural(value) };
        if let Some(mask) = self.mask.clone().filter(|_| self.shapes.is_set_apart(var)) {
            let old = self.text.load(ty, &slot);
            new = self.text.select(&mask, &new, &old);
        }
        self.text.store(&new, &slot);
    }

    fn register(&mut self, registers: &Operand, index: usize) -> Operand {
        self.text.offset_by(registers, (index * size_of::<Register>()) as i64)
    }

    fn call(&mut self, inst: &Inst) -> Vec<Operand> {
        let (scalars, inputs) = inst.args.split_at(Op::CALL_SCALARS);
        let registers = self.call_registers.clone();
        for (index, &input) in inputs.iter().enumerate() {
            let (value, register) = (self.vector(input), self.register(&registers, index));
            self.text.store(&value, &register);
        }
        let [entry, a, b, c, d] = std::array::from_fn(|index| self.first_lane(scalars[index]));
        let (entry, mask) =
            (self.text.cast("inttoptr", &entry, Ty::POINTER).name, self.active_bits());
        // Without these attributes, no load that follows a call could leave its loop.
        self.text.statement(format_args!(
            "call void {entry}({a}, {b}, {c}, {d}, {registers}, {mask}) nounwind willreturn"
        ));
        let output = |(index, result)| {
            let register = self.register(&registers, index);
            self.text.load(Ty::lanes(self.function.type_of(result)), &register)
        };
        inst.results().enumerate().map(output).collect()
    }

    fn instruction(&mut self, position: usize, inst: &Inst) -> Vec<Operand> {
        let ty = inst.results().next().map_or(Type::Bool, |result| self.function.type_of(result));
        let own_registers = || Ty::POINTER.operand("%registers");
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
                let (ty, slot) = (self.var_type(var), self.vars[var.index()].clone());
                self.text.load(ty, &slot)
            }
            Op::Atomic(op) => self.atomic(op, inst),
            Op::Load(kind) => return self.load(kind, inst),
            Op::LoadLines => return self.load_lines(inst),
            Op::LoadQuads(kind) => return self.load_quads(kind, inst),
            Op::Call => return self.call(inst),
            _ => {
                match inst.op {
                    Op::Output(index) => {
                        let register = self.register(&own_registers(), index.into());
                        let value = self.vector(inst.args[0]);
                        self.text.store(&value, &register);
                    }
                    Op::Set(var) => self.set(var, inst.args[0]),
                    Op::Store => self.store(inst),
                    Op::StoreQuads => self.store_quads(inst),
                    Op::StopIfSet => self.stop_if_set(inst.args[0]),
                    Op::Fence => self.text.statement(format_args!("fence seq_cst")),
                    _ => self.control(position, inst),
                }
                return Vec::new();
            }
        };
        vec![result]
    }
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
