//! Writing modules.

mod draft;
mod functions;
mod link;
mod memory;
mod resume;
mod value;

use std::cell::RefCell;

use draft::{Draft, Owned};
pub(crate) use link::Fate;
pub use link::ImportUse;
pub use memory::{Bounded, Place};
pub use resume::{LoopHead, Resumption, Saved};
use smallvec::SmallVec;
pub use value::{Operand, Val};

use crate::emit::Args;
use crate::repr::{Construct, ConstructId, Odds, Op, Value, Var};
use crate::{LANES, Module, Type, VerifyError};

/// Builds one [`Module`]. Constants are folded and equal instructions merged on the way.
///
/// Code is written as if for one lane. A [`Val`] may be used after its construct has closed: it then
/// stands for what the lane computed there, in this round of any loop that is still open. A type error
/// does not panic, since the types can come from an application's shader; it is kept for
/// [`Self::error`] and [`Self::finish`].
#[derive(Default)]
pub struct Builder(RefCell<Draft>);

/// The name of a block. Within a function, an outer one has the lesser name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Label(Owned<ConstructId>);

/// A mutable cell for each lane. It starts as zero. One that is made inside a loop need not keep its
/// value from one round of that loop to the next.
#[derive(Clone, Copy)]
pub struct Variable<'b> {
    builder: &'b Builder,
    var: Owned<Var>,
}

impl<'b> Variable<'b> {
    /// The current value.
    pub fn get(self) -> Val<'b> {
        self.builder.make(|draft| draft.get(self.var))
    }

    /// Changes the value in the active lanes.
    pub fn set(self, value: Val<'b>) {
        let mut draft = self.builder.0.borrow_mut();
        let value = draft.local(value.id);
        draft.set(self.var, value);
    }
}

impl Builder {
    /// An empty module, in whose entry the builder starts.
    pub fn new() -> Self {
        Self::default()
    }

    /// The first type error so far.
    pub fn error(&self) -> Option<VerifyError> {
        self.0.borrow().error()
    }

    /// The number of instructions so far.
    pub fn size(&self) -> usize {
        self.0.borrow().size()
    }

    /// The module as it was written, before any pass.
    pub fn into_module(self) -> Result<Module, VerifyError> {
        self.0.into_inner().finish()
    }

    /// A value of the function that is being written.
    fn val(&self, id: Value) -> Val<'_> {
        self.make(|_| id)
    }

    fn make(&self, value: impl FnOnce(&mut Draft) -> Value) -> Val<'_> {
        let mut draft = self.0.borrow_mut();
        let id = value(&mut draft);
        Val { builder: self, id: draft.own(id) }
    }

    /// The names of values in the function that is being written.
    fn locals(&self, values: &[Val<'_>]) -> Args {
        let mut draft = self.0.borrow_mut();
        values.iter().map(|value| draft.local(value.id)).collect()
    }

    fn emit<'b>(&'b self, op: Op, args: &[Val<'b>], results: &[Type]) -> SmallVec<[Val<'b>; 4]> {
        let (args, mut draft) = (self.locals(args), self.0.borrow_mut());
        let first = draft.out().emit(op, args, results);
        let val = |number| Val { builder: self, id: draft.own(Value(number)) };
        (first.0..).take(results.len()).map(val).collect()
    }

    fn emit_one<'b>(&'b self, op: Op, args: &[Val<'b>], result: Type) -> Val<'b> {
        self.emit(op, args, &[result])[0]
    }

    /// A constant with these bits.
    pub fn constant(&self, ty: Type, bits: u64) -> Val<'_> {
        self.make(|draft| draft.out().constant(ty, bits & ty.ones()))
    }

    /// The constant of type `ty` that is nearest to `number`.
    pub fn number(&self, ty: Type, number: f64) -> Val<'_> {
        let bits = match ty {
            Type::F16 => half::f16::from_f64(number).to_bits().into(),
            Type::F32 => (number as f32).to_bits().into(),
            Type::F64 => number.to_bits(),
            _ => (number as i64).cast_unsigned(),
        };
        self.constant(ty, bits)
    }

    /// A `Bool` constant.
    pub fn bool(&self, value: bool) -> Val<'_> {
        self.constant(Type::Bool, value.into())
    }

    /// An `I32` constant.
    pub fn int(&self, value: u32) -> Val<'_> {
        self.constant(Type::I32, value.into())
    }

    /// An `F32` constant.
    pub fn float(&self, value: f32) -> Val<'_> {
        self.constant(Type::F32, value.to_bits().into())
    }

    /// An `I32` constant that is `of_lane(n)` in lane `n`.
    pub fn lanes(&self, of_lane: impl Fn(u32) -> u32) -> Val<'_> {
        let values: [i32; LANES] = std::array::from_fn(|lane| of_lane(lane as u32).cast_signed());
        self.make(|draft| draft.out().lanes(values))
    }

    /// The number of each lane.
    pub fn lane(&self) -> Val<'_> {
        self.lanes(|lane| lane)
    }

    /// One of the routine's four `I64` parameters.
    pub fn param(&self, index: u8) -> Val<'_> {
        self.emit_one(Op::Param(index), &[], Type::I64)
    }

    /// Whether the lane was active in the caller. A routine itself starts with all lanes active.
    pub fn is_active_in_caller(&self) -> Val<'_> {
        self.emit_one(Op::CallerMask, &[], Type::I32).lane_bit()
    }

    /// Reads one of the caller's registers as a 32-bit type.
    pub fn input(&self, register: u8, ty: Type) -> Val<'_> {
        self.emit_one(Op::Input(register), &[], ty)
    }

    /// Writes a 32-bit value to one of the caller's registers.
    pub fn output<'b>(&'b self, register: u8, value: Val<'b>) {
        self.emit(Op::Output(register), &[value], &[]);
    }

    /// Calls the host code at `entry` with `inputs` in its registers, and gives the
    /// first registers afterwards. The first active lane supplies `entry` and `params`.
    pub fn call<'b>(
        &'b self,
        entry: Val<'b>,
        params: [Val<'b>; 4],
        inputs: &[Val<'b>],
        outputs: &[Type],
    ) -> SmallVec<[Val<'b>; 4]> {
        self.emit(Op::Call, &[&[entry][..], &params, inputs].concat(), outputs)
    }

    /// Orders earlier memory accesses before later ones, as other threads see them.
    pub fn fence(&self) {
        self.emit(Op::Fence, &[], &[]);
    }

    /// Ends the routine for all lanes if another thread has set the 32-bit word at `flag`.
    pub fn stop_if_set<'b>(&'b self, flag: Val<'b>) {
        self.emit(Op::StopIfSet, &[flag], &[]);
    }

    /// A new variable.
    pub fn variable(&self, ty: Type) -> Variable<'_> {
        let mut draft = self.0.borrow_mut();
        let var = draft.out().variable(ty);
        Variable { builder: self, var: draft.own(var) }
    }

    /// A new variable that holds `value`.
    pub fn variable_with<'b>(&'b self, value: Val<'b>) -> Variable<'b> {
        let variable = self.variable(value.ty());
        variable.set(value);
        variable
    }

    /// Starts a block, for callers that cannot use [`Self::block`]. [`Self::end`] ends it.
    pub fn begin_block(&self) -> Label {
        let mut draft = self.0.borrow_mut();
        let block = draft.out().open(Construct::Block, None);
        Label(draft.own(block))
    }

    /// Ends the innermost block.
    pub fn end(&self) {
        self.0.borrow_mut().out().close();
    }

    /// Runs `body`, which lanes can leave early with [`Self::exit`].
    pub fn block<R>(&self, body: impl FnOnce(Label) -> R) -> R {
        let result = body(self.begin_block());
        self.end();
        result
    }

    /// Sends the active lanes to the end of the enclosing block `block`.
    pub fn exit(&self, block: Label) {
        self.0.borrow_mut().exit(block.0);
    }

    /// Runs `body` in the lanes where `condition` holds. It must end by exiting a block.
    pub fn branch<'b, R>(&'b self, condition: Val<'b>, body: impl FnOnce() -> R) -> R {
        self.branch_with(Odds::Unknown, condition, body)
    }

    fn branch_with<'b, R>(&'b self, odds: Odds, condition: Val<'b>, body: impl FnOnce() -> R) -> R {
        let condition = self.locals(&[condition])[0];
        self.0.borrow_mut().out().open(Construct::If(odds), Some(condition));
        let result = body();
        self.end();
        result
    }

    /// Sends the lanes where `condition` holds to the end of `block`.
    pub fn exit_if<'b>(&'b self, condition: Val<'b>, block: Label) {
        self.branch(condition, || self.exit(block));
    }

    /// Runs `body` again and again, until every lane has exited an enclosing block.
    pub fn forever<R>(&self, body: impl FnOnce() -> R) -> R {
        self.0.borrow_mut().out().open(Construct::Loop, None);
        let result = body();
        self.end();
        result
    }

    /// Runs `body` in the lanes where `condition` holds.
    pub fn when<'b, R>(&'b self, condition: Val<'b>, body: impl FnOnce() -> R) -> R {
        self.when_with(Odds::Unknown, condition, body)
    }

    /// [`Self::when`] for a uniform condition that seldom holds, so that `body` slows nothing around it.
    pub fn rarely<'b, R>(&'b self, condition: Val<'b>, body: impl FnOnce() -> R) -> R {
        self.when_with(Odds::Rare, condition, body)
    }

    fn when_with<'b, R>(&'b self, odds: Odds, condition: Val<'b>, body: impl FnOnce() -> R) -> R {
        self.block(|done| {
            self.branch_with(odds, condition, || {
                let result = body();
                self.exit(done);
                result
            })
        })
    }

    /// The values of `then` in the lanes where `condition` holds, and those of `otherwise` in the rest.
    pub fn choose<'b, const N: usize>(
        &'b self,
        condition: Val<'b>,
        then: impl FnOnce() -> [Val<'b>; N],
        otherwise: impl FnOnce() -> [Val<'b>; N],
    ) -> [Val<'b>; N] {
        let results = self.choose_many(condition, then, otherwise);
        std::array::from_fn(|index| results[index])
    }

    /// [`Self::choose`] for any number of values.
    pub fn choose_many<'b, Then, Otherwise>(
        &'b self,
        condition: Val<'b>,
        then: impl FnOnce() -> Then,
        otherwise: impl FnOnce() -> Otherwise,
    ) -> SmallVec<[Val<'b>; 4]>
    where
        Then: IntoIterator<Item = Val<'b>>,
        Otherwise: IntoIterator<Item = Val<'b>>,
    {
        let results = self.block(|done| {
            let results: Vec<_> = self.branch(condition, || {
                let results = then().into_iter().map(|value| self.variable_with(value)).collect();
                self.exit(done);
                results
            });
            results.iter().zip(otherwise()).for_each(|(result, value)| result.set(value));
            results
        });
        results.into_iter().map(Variable::get).collect()
    }

    /// Runs `body` with each `I32` from `start` up to, but not including, `end`.
    pub fn count<'b, R>(
        &'b self,
        start: Val<'b>,
        end: Val<'b>,
        body: impl FnOnce(Val<'b>) -> R,
    ) -> R {
        let counter = self.variable_with(start);
        self.block(|done| {
            self.forever(|| {
                let index = counter.get();
                self.exit_if(end.le(index), done);
                let result = body(index);
                counter.set(index + 1);
                result
            })
        })
    }
}
