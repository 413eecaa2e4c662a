//! Checks the rules that the back ends rely on.

use super::{AtomicOp, BinaryOp, Construct, Conversion, Function, Inst, Label, LoadKind, Op, Type};

/// A function that breaks a rule of the IR.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum VerifyError {
    #[error("{op} cannot take {args:?} and give {results:?}")]
    Types { op: String, args: Vec<Type>, results: Vec<Type> },
    #[error("instruction {0} uses a value that is not visible there")]
    Scope(usize),
    #[error("instruction {0} breaks the nesting of constructs")]
    Nesting(usize),
    #[error("it exceeds the limit of {0} values that branches carry to where they join")]
    TooManyJoins(usize),
}

impl Op {
    /// Checks the types of an instruction's arguments and results.
    pub(crate) fn check_types(&self, args: &[Type], results: &[Type]) -> Result<(), VerifyError> {
        use Type::{Bool, F16, I32, I64};
        let is_data = |types: &[Type]| {
            (1..=4).contains(&types.len()) && types.iter().all(|&ty| ty == types[0] && ty != Bool)
        };
        let is_register = |types: &[Type]| types.iter().all(|ty| ty.bits() == 32);
        let computes = |ty: Type, is_float: bool| ty.is_float() == is_float && ty != F16;
        let valid = match (self, args, results) {
            (Self::Const(bits), [], [ty]) => bits & !ty.ones() == 0,
            (Self::Lanes(_) | Self::CallerMask, [], [I32]) | (Self::Param(0..4), [], [I64]) => true,
            (Self::Input(_), [], [ty]) | (Self::Output(_), [ty], []) => ty.bits() == 32,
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
            | (Self::LoadQuads(_), [I64, I64, I64, I64], data)
            | (Self::StoreQuads, [I64, I64, I64, I64, Bool, data @ ..], []) => is_data(data),
            (Self::Atomic(op), [I64, I32, Bool, data @ ..], &[r @ (I32 | I64)]) => {
                data == &[r; 2][..1 + usize::from(*op == AtomicOp::CompareExchange)]
            }
            (Self::Call, [I64, I64, I64, I64, I64, inputs @ ..], outputs) => {
                is_register(inputs) && is_register(outputs)
            }
            (Self::StopIfSet, [I64], []) => true,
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
    label: Label,
    construct: Construct,
    is_break_target: bool,
    /// How many values were visible when it opened.
    visible: usize,
}

impl Function {
    /// Checks types, visibility and nesting.
    pub fn verify(&self) -> Result<(), VerifyError> {
        let mut is_visible = vec![false; self.value_types.len()];
        let mut visible = Vec::new();
        let mut open: Vec<Open> = Vec::new();
        let mut reachable = true;
        for (position, inst) in self.insts.iter().enumerate() {
            if !inst.args.iter().all(|arg| is_visible[arg.index()]) {
                return Err(VerifyError::Scope(position));
            }
            self.verify_types(inst)?;
            let nesting = VerifyError::Nesting(position);
            match inst.op {
                Op::Close(label) => {
                    let closed =
                        open.pop().filter(|top| top.label == label).ok_or(nesting.clone())?;
                    if reachable && closed.construct != Construct::Loop {
                        return Err(nesting);
                    }
                    reachable = closed.is_break_target || closed.construct.is_if();
                    for value in visible.drain(closed.visible..) {
                        is_visible[value as usize] = false;
                    }
                }
                _ if !reachable => return Err(nesting),
                Op::Open(label, construct) => {
                    open.push(Open {
                        label,
                        construct,
                        is_break_target: false,
                        visible: visible.len(),
                    });
                }
                Op::Break(label) => {
                    let is_target =
                        |one: &&mut Open| one.label == label && one.construct == Construct::Block;
                    open.iter_mut().rfind(is_target).ok_or(nesting)?.is_break_target = true;
                    reachable = false;
                }
                _ => {}
            }
            visible.extend(inst.results.clone());
            inst.results().for_each(|value| is_visible[value.index()] = true);
        }
        if open.is_empty() { Ok(()) } else { Err(VerifyError::Nesting(self.insts.len())) }
    }

    fn verify_types(&self, inst: &Inst) -> Result<(), VerifyError> {
        let args: Vec<_> = inst.args.iter().map(|&arg| self.type_of(arg)).collect();
        let results: Vec<_> = inst.results().map(|value| self.type_of(value)).collect();
        inst.op.check_types(&args, &results)?;
        match inst.op {
            Op::Get(var) | Op::Set(var)
                if args.iter().chain(&results).ne([&self.var_types[var.index()]]) =>
            {
                Err(VerifyError::Types { op: format!("{:?}", inst.op), args, results })
            }
            _ => Ok(()),
        }
    }
}
