//! Checks the rules that the back ends rely on.

use std::sync::Arc;

use crate::repr::{Construct, ConstructId, Function, Inst, Op};
use crate::{AtomicOp, BinaryOp, Conversion, FunctionId, LoadKind, Module, Type, UnaryOp};

/// A rule of the IR that is broken.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum VerifyError {
    #[error("{op} cannot take {args:?} and give {results:?}")]
    Types { op: String, args: Vec<Type>, results: Vec<Type> },
    #[error("{op} has {actual:?} where {expected:?} is needed")]
    Mismatch { op: &'static str, actual: Vec<Type>, expected: Vec<Type> },
    #[error("a value is used where it is not visible")]
    Scope,
    #[error("the nesting of constructs is broken")]
    Nesting,
    #[error("lanes reach the end of a function that has results")]
    NoReturn,
    #[error("a function may call only those before it")]
    Recursion,
    #[error("the import {0:?} has not been linked")]
    Unlinked(Arc<str>),
    #[error("it exceeds the limit of {0} values that branches carry to where they join")]
    TooManyJoins(usize),
    #[error("instruction {position} of {name}, `{text}`: {error}")]
    At { function: FunctionId, name: String, position: usize, text: String, error: Box<Self> },
}

impl VerifyError {
    pub(crate) fn unless_equal(
        op: &'static str,
        actual: &[Type],
        expected: &[Type],
    ) -> Result<(), Self> {
        let error = || Self::Mismatch { op, actual: actual.to_vec(), expected: expected.to_vec() };
        (actual == expected).then_some(()).ok_or_else(error)
    }
}

impl Op {
    /// Checks the types of an instruction's arguments and results.
    pub(crate) fn check_types(&self, args: &[Type], results: &[Type]) -> Result<(), VerifyError> {
        use Type::{Bool, F16, I16, I32, I64};
        let is_data = |types: &[Type]| {
            (1..=4).contains(&types.len()) && types.iter().all(|&ty| ty == types[0] && ty != Bool)
        };
        let is_register = |types: &[Type]| types.iter().all(|ty| ty.bits() == 32);
        let computes = |ty: Type, is_float: bool| ty.is_float() == is_float && ty != F16;
        let valid = match (self, args, results) {
            (Self::Const(bits), [], [ty]) => bits & !ty.ones() == 0,
            (Self::Lanes(_) | Self::CallerMask, [], [I32]) | (Self::Param(0..4), [], [I64]) => true,
            (Self::Input(_), [], [ty]) | (Self::Output(_), [ty], []) => ty.bits() == 32,
            (Self::Unary(UnaryOp::HighBytes), args, results) => args == [I32] && results == [I32],
            (Self::Unary(op), &[a], &[r]) => a == r && a != Bool && computes(a, op.is_float()),
            (Self::Binary(BinaryOp::DotHalves), args, results) => {
                args == [I32; 2] && results == [I32]
            }
            (Self::Binary(op), &[a, b], &[r]) => {
                let is_bitwise = matches!(op, BinaryOp::And | BinaryOp::Or | BinaryOp::Xor);
                a == b && a == r && computes(a, op.is_float()) && (a != Bool || is_bitwise)
            }
            (Self::Compare(op), &[a, b], [Bool]) => {
                a == b && a != Bool && computes(a, op.is_float())
            }
            (Self::Convert(Conversion::Bits), [a], [r]) => a != r && a.bits() == r.bits(),
            (Self::Convert(_), &[a], &[r]) => {
                let half_goes_through_f32 = ![a, r].contains(&F16) || [a, r].contains(&Type::F32);
                a != r && r != Bool && half_goes_through_f32
            }
            (Self::Fma, &[a, b, c], &[r]) => [b, c, r] == [a; 3] && computes(a, true),
            (Self::Select, [Bool, a, b], [r]) => a == b && a == r,
            (Self::Shuffle, [a, I32], [r]) => a == r,
            (Self::Ballot, [Bool], [I32]) | (Self::Get(_), [], [_]) | (Self::Set(_), [_], []) => {
                true
            }
            (Self::Load(LoadKind::Table), [I64, I32, Bool], data) => data == [I32],
            (Self::LoadLines, [I64, I32, Bool, I32], data) => data == [I32; 4],
            (Self::Load(_), [I64, I32, Bool], data)
            | (Self::Store, [I64, I32, Bool, data @ ..], [])
            | (Self::LoadWithin(LoadKind::Plain | LoadKind::Invariant), [I64, I32, I32], data)
            | (Self::StoreWithin(_), [I64, I32, I32, data @ ..], [])
            | (Self::LoadQuads(_), [I64, I64, I64, I64], data)
            | (Self::StoreQuads, [I64, I64, I64, I64, Bool, data @ ..], []) => is_data(data),
            (Self::Atomic(op, _), [I64, I32, Bool, data @ ..], &[r @ (I16 | I32 | I64)]) => {
                data == &[r; 2][..1 + usize::from(*op == AtomicOp::CompareExchange)]
            }
            (Self::Call, [I64, I64, I64, I64, I64, inputs @ ..], outputs) => {
                is_register(inputs) && is_register(outputs)
            }
            (Self::StopIfSet, [I64], [])
            | (Self::GetGlobal(_) | Self::Arg(_), [], [_])
            | (Self::SetGlobal(_), [_], [])
            | (Self::Return, [_, ..], [])
            | (Self::Invoke(_) | Self::Import(..), _, _) => true,
            (Self::Open(_, Construct::If(_)), args, []) => args == [Bool],
            (Self::Fence | Self::Open(..) | Self::Close(_) | Self::Break(_), [], []) => true,
            _ => false,
        };
        valid.then_some(()).ok_or_else(|| VerifyError::Types {
            op: format!("{self:?}"),
            args: args.to_vec(),
            results: results.to_vec(),
        })
    }
}

struct Open {
    label: ConstructId,
    construct: Construct,
    is_break_target: bool,
    /// How many values were visible when it opened.
    visible: usize,
}

/// What is known at one point of a function.
struct Verifier<'m> {
    module: &'m Module,
    id: FunctionId,
    function: &'m Function,
    is_visible: Vec<bool>,
    visible: Vec<u32>,
    open: Vec<Open>,
    is_reachable: bool,
}

impl Verifier<'_> {
    fn instruction(&mut self, inst: &Inst) -> Result<(), VerifyError> {
        if !inst.args.iter().all(|arg| self.is_visible[arg.index()]) {
            return Err(VerifyError::Scope);
        }
        self.types(inst)?;
        self.nesting(inst).ok_or(VerifyError::Nesting)?;
        self.visible.extend(inst.results.clone());
        inst.results().for_each(|value| self.is_visible[value.index()] = true);
        Ok(())
    }

    fn types(&self, inst: &Inst) -> Result<(), VerifyError> {
        let Self { module, function, .. } = self;
        let args: Vec<_> = inst.args.iter().map(|&arg| function.type_of(arg)).collect();
        let (results, expect) = (function.types_of(inst), VerifyError::unless_equal);
        inst.op.check_types(&args, results)?;
        match inst.op {
            Op::Get(var) => expect("Get", results, &[function.var_types[var.index()]]),
            Op::Set(var) => expect("Set", &args, &[function.var_types[var.index()]]),
            Op::GetGlobal(it) => expect("GetGlobal", results, &[module.global_types[it.index()]]),
            Op::SetGlobal(it) => expect("SetGlobal", &args, &[module.global_types[it.index()]]),
            Op::Arg(index) => {
                expect("Arg", results, function.arg_types.get(index as usize).copied().as_slice())
            }
            Op::Return => expect("Return", &args, &function.result_types),
            Op::Invoke(callee) if callee >= self.id => Err(VerifyError::Recursion),
            Op::Invoke(callee) => {
                let callee = &module.functions[callee.index()];
                expect("Invoke", &args, &callee.arg_types)?;
                expect("Invoke", results, &callee.result_types)
            }
            _ => Ok(()),
        }
    }

    fn nesting(&mut self, inst: &Inst) -> Option<()> {
        match inst.op {
            Op::Close(label) => {
                let closed = self.open.pop().filter(|top| top.label == label)?;
                if self.is_reachable && closed.construct != Construct::Loop {
                    return None;
                }
                self.is_reachable = closed.is_break_target || closed.construct.is_if();
                for value in self.visible.drain(closed.visible..) {
                    self.is_visible[value as usize] = false;
                }
            }
            _ if !self.is_reachable => return None,
            Op::Open(label, construct) => {
                let visible = self.visible.len();
                self.open.push(Open { label, construct, is_break_target: false, visible });
            }
            Op::Break(label) => {
                let depth = self.open.binary_search_by_key(&label, |one| one.label).ok()?;
                let target = &mut self.open[depth];
                (target.is_break_target, self.is_reachable) = (true, false);
                return (target.construct == Construct::Block).then_some(());
            }
            Op::Return if !self.open.is_empty() => return None,
            Op::Return => self.is_reachable = false,
            _ => {}
        }
        Some(())
    }

    fn end(&self) -> Result<(), VerifyError> {
        if !self.open.is_empty() {
            Err(VerifyError::Nesting)
        } else if self.is_reachable && !self.function.result_types.is_empty() {
            Err(VerifyError::NoReturn)
        } else {
            Ok(())
        }
    }
}

impl Module {
    /// Checks types, visibility, nesting and calls. An error is a [`VerifyError::At`].
    pub fn verify(&self) -> Result<(), VerifyError> {
        for (function, id) in self.functions.iter().zip((0..).map(FunctionId)) {
            let blame = |position, error| VerifyError::At {
                function: id,
                name: self.name_of(id),
                position,
                text: self.text_of(id, position),
                error: Box::new(error),
            };
            let mut verifier = Verifier {
                module: self,
                id,
                function,
                is_visible: vec![false; function.value_types.len()],
                visible: Vec::new(),
                open: Vec::new(),
                is_reachable: true,
            };
            for (position, inst) in function.insts.iter().enumerate() {
                verifier.instruction(inst).map_err(|error| blame(position, error))?;
            }
            verifier.end().map_err(|error| blame(function.insts.len(), error))?;
        }
        Ok(())
    }
}
