//! Writing LLVM's text form.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display, Write};
use std::rc::Rc;

use lacuna_ir::repr::Odds;
use lacuna_ir::{LANES, Type};

pub(super) const MASK: Ty = Ty::lanes(Type::Bool);

/// A scalar type, or a vector of it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Ty {
    pub element: &'static str,
    pub length: Option<usize>,
}

impl Ty {
    pub const POINTER: Self = Self::named("ptr");

    pub const fn named(element: &'static str) -> Self {
        Self { element, length: None }
    }

    pub const fn scalar(ty: Type) -> Self {
        Self::named(match ty {
            Type::Bool => "i1",
            Type::I8 => "i8",
            Type::I16 | Type::F16 => "i16",
            Type::I32 => "i32",
            Type::I64 => "i64",
            Type::F32 => "float",
            Type::F64 => "double",
        })
    }

    pub const fn lanes(ty: Type) -> Self {
        Self::scalar(ty).times(LANES)
    }

    pub const fn times(self, length: usize) -> Self {
        Self { length: Some(length), ..self }
    }

    /// The type with as many elements as this, each of type `element`.
    pub const fn of(self, element: Self) -> Self {
        Self { element: element.element, ..self }
    }

    /// The constant whose every element is written `literal`.
    pub fn splat(self, literal: impl Display) -> Operand {
        match self.length {
            None => self.operand(literal),
            Some(_) => self.operand(format_args!("splat ({} {literal})", self.element)),
        }
    }

    pub fn zero(self) -> Operand {
        self.operand("zeroinitializer")
    }

    pub fn poison(self) -> Operand {
        self.operand("poison")
    }

    pub fn operand(self, name: impl Display) -> Operand {
        Operand { ty: self, name: name.to_string().into() }
    }

    /// A vector constant of this element type.
    pub fn vector<T: Display>(self, elements: impl IntoIterator<Item = T>) -> Operand {
        let elements: Vec<_> =
            elements.into_iter().map(|one| format!("{} {one}", self.element)).collect();
        self.times(elements.len()).operand(format_args!("<{}>", elements.join(", ")))
    }
}

impl Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.length {
            None => f.write_str(self.element),
            Some(length) => write!(f, "<{length} x {}>", self.element),
        }
    }
}

/// A register or a constant. It prints with its type.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Operand {
    pub ty: Ty,
    pub name: Rc<str>,
}

impl Operand {
    pub fn length(&self) -> usize {
        self.ty.length.unwrap_or(1)
    }
}

impl Display for Operand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.ty, self.name)
    }
}

/// The name of a basic block.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Block {
    part: u32,
    number: u32,
}

impl Block {
    pub const FIRST: Self = Self { part: 0, number: 0 };
    pub const PART_SHIFT: u32 = 32;

    /// What stands for the block while control passes between parts.
    pub fn code(self) -> u64 {
        u64::from(self.part) << Self::PART_SHIFT | u64::from(self.number)
    }
}

impl Display for Block {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "label %b{}", self.number)
    }
}

/// The part of a function that is being written.
#[derive(Default)]
pub(super) struct Text {
    pub allocas: String,
    pub body: String,
    pub part: u32,
    /// The blocks of other parts that this one goes to.
    pub exits: BTreeSet<Block>,
    /// The functions that it calls.
    pub callees: BTreeSet<String>,
    /// The definitions of the small functions that it has for itself, by name.
    pub helpers: BTreeMap<String, String>,
    /// The blocks of this and later parts at which control comes in from outside.
    entries: BTreeSet<Block>,
    names: u32,
}

impl Text {
    fn fresh(&mut self) -> u32 {
        self.names += 1;
        self.names
    }

    pub fn statement(&mut self, statement: fmt::Arguments<'_>) {
        _ = writeln!(self.body, "{statement}");
    }

    pub fn assign(&mut self, ty: Ty, expression: fmt::Arguments<'_>) -> Operand {
        let result = ty.operand(format_args!("%v{}", self.fresh()));
        self.statement(format_args!("{} = {expression}", result.name));
        result
    }

    pub fn alloca(&mut self, ty: Ty) -> Operand {
        let slot = Ty::POINTER.operand(format_args!("%v{}", self.fresh()));
        self.allocate(&slot, ty);
        slot
    }

    pub fn allocate(&mut self, slot: &Operand, ty: Ty) {
        _ = writeln!(self.allocas, "{} = alloca {ty}, align 64", slot.name);
    }

    pub fn new_block(&mut self) -> Block {
        self.block_in(self.part)
    }

    pub fn block_in(&mut self, part: u32) -> Block {
        Block { part, number: self.fresh() }
    }

    /// Starts a block that a caller or a later part may go to.
    pub fn start_entry(&mut self, block: Block) {
        self.entries.insert(block);
        self.start(block);
    }

    /// The blocks of this part at which control comes in.
    pub fn take_entries(&mut self) -> BTreeSet<Block> {
        let later = self.entries.split_off(&Block { part: self.part + 1, number: 0 });
        std::mem::replace(&mut self.entries, later)
    }

    fn note_target(&mut self, target: Block) {
        if target.part != self.part {
            self.exits.insert(target);
        }
        if target.part > self.part {
            self.entries.insert(target);
        }
    }

    pub fn start(&mut self, block: Block) {
        self.statement(format_args!("b{}:", block.number));
    }

    pub fn jump(&mut self, target: Block) {
        self.note_target(target);
        self.statement(format_args!("br {target}"));
    }

    /// Goes to `otherwise` unless `condition` holds, and continues in a new block if it does.
    pub fn continue_if(&mut self, condition: &Operand, odds: Odds, otherwise: Block) {
        self.note_target(otherwise);
        let (next, weights) = (
            self.new_block(),
            match odds {
                Odds::Unknown => "",
                Odds::Rare => ", !prof !1",
                Odds::Usual => ", !prof !2",
            },
        );
        self.statement(format_args!("br {condition}, {next}, {otherwise}{weights}"));
        self.start(next);
    }

    pub fn binary(&mut self, opcode: &str, a: &Operand, b: &Operand) -> Operand {
        self.assign(a.ty, format_args!("{opcode} {a}, {}", b.name))
    }

    pub fn compare(&mut self, opcode: &str, a: &Operand, b: &Operand) -> Operand {
        self.assign(a.ty.of(Ty::scalar(Type::Bool)), format_args!("{opcode} {a}, {}", b.name))
    }

    pub fn cast(&mut self, opcode: &str, value: &Operand, to: Ty) -> Operand {
        self.assign(to, format_args!("{opcode} {value} to {to}"))
    }

    pub fn select(&mut self, condition: &Operand, then: &Operand, otherwise: &Operand) -> Operand {
        self.assign(then.ty, format_args!("select {condition}, {then}, {otherwise}"))
    }

    /// Calls an intrinsic. The parser declares it, and adds the type suffixes to its name.
    pub fn intrinsic(&mut self, name: &str, ty: Ty, args: &[&Operand]) -> Operand {
        let args: Vec<_> = args.iter().map(ToString::to_string).collect();
        self.assign(ty, format_args!("call {ty} @llvm.{name}({})", args.join(", ")))
    }

    pub fn load(&mut self, ty: Ty, pointer: &Operand) -> Operand {
        self.assign(ty, format_args!("load {ty}, {pointer}, align 1"))
    }

    pub fn store(&mut self, value: &Operand, pointer: &Operand) {
        self.statement(format_args!("store {value}, {pointer}, align 1"));
    }

    /// Adds a signed number of bytes to a pointer. If either is a vector, so is the result.
    pub fn offset(&mut self, pointer: &Operand, bytes: &Operand) -> Operand {
        let ty = Ty { length: pointer.ty.length.or(bytes.ty.length), ..Ty::POINTER };
        self.assign(ty, format_args!("getelementptr i8, {pointer}, {bytes}"))
    }

    pub fn offset_by(&mut self, pointer: &Operand, bytes: i64) -> Operand {
        self.offset(pointer, &Ty::scalar(Type::I64).operand(bytes))
    }
}
