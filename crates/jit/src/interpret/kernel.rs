//! The common operations, each as a copy of [`evaluate`] that is compiled for it alone.

use lacuna_ir::repr::{Function, Inst, Op};
use lacuna_ir::{BinaryOp, CompareOp, Conversion, Type, UnaryOp, evaluate};

use crate::Isa;
use crate::frame::Cell;

/// An instruction that is ready to run.
#[derive(Clone, Copy)]
pub(super) struct Kernel {
    /// It needs the features of [`Isa::Avx2`].
    run: unsafe fn(&mut [Cell], &Kernel),
    args: [u32; 3],
    result: u32,
}

/// Finds the function for `(op, type of the first argument, type of the result)`.
macro_rules! kernels {
    ($wanted:expr; $($kind:ident $(($op:ident))?: $ty:ident => $result:ident,)*) => {
        match $wanted {
            $((Op::$kind $(($op))?, $ty, $result) => {
                #[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt")]
                fn run(cells: &mut [Cell], kernel: &Kernel) {
                    let arg = |index: usize| cells[kernel.args[index] as usize].get($ty);
                    let args = [arg(0), arg(1), arg(2)];
                    let result = evaluate(&Op::$kind $(($op))?, $ty, $result, |index| &args[index]);
                    cells[kernel.result as usize].set($result, &result.unwrap_or_default());
                }
                run
            })*
            _ => return None,
        }
    };
}

impl Kernel {
    /// `None` for a rare operation, and on a host without AVX2.
    pub fn of(function: &Function, inst: &Inst) -> Option<Self> {
        use {BinaryOp::*, CompareOp::*, Conversion::*, Type::*, UnaryOp::*};
        Isa::of_host()?;
        let (first, result) = (*inst.args.first()?, inst.results().next()?);
        let (mut ty, mut result_ty) = (function.type_of(first), function.type_of(result));
        let only_moves_bits = matches!(
            inst.op,
            Op::Select | Op::Shuffle | Op::Convert(Bits) | Op::Binary(And | Or | Xor)
        );
        if only_moves_bits && result_ty.bits() <= 32 {
            (ty, result_ty) = (I32, I32);
        }
        let run: unsafe fn(&mut [Cell], &Self) = kernels! { (&inst.op, ty, result_ty);
            Select: I32 => I32, Shuffle: I32 => I32, Convert(Bits): I32 => I32,
            Binary(And): I32 => I32, Binary(Or): I32 => I32, Binary(Xor): I32 => I32,
            Binary(Add): I32 => I32, Binary(Sub): I32 => I32, Binary(Mul): I32 => I32,
            Binary(Shl): I32 => I32, Binary(ShrU): I32 => I32, Binary(ShrS): I32 => I32,
            Binary(MinU): I32 => I32, Binary(MaxU): I32 => I32,
            Binary(MinS): I32 => I32, Binary(MaxS): I32 => I32, Binary(DotHalves): I32 => I32,
            Compare(Eq): I32 => Bool, Compare(LtU): I32 => Bool, Compare(LeU): I32 => Bool,
            Compare(LtS): I32 => Bool, Compare(LeS): I32 => Bool,
            Binary(Add): I64 => I64, Compare(Eq): I64 => Bool,
            Binary(FAdd): F32 => F32, Binary(FSub): F32 => F32, Binary(FMul): F32 => F32,
            Binary(FDiv): F32 => F32, Binary(FMin): F32 => F32, Binary(FMax): F32 => F32,
            Fma: F32 => F32, Unary(FNeg): F32 => F32, Unary(FAbs): F32 => F32,
            Unary(Sqrt): F32 => F32, Unary(Floor): F32 => F32, Unary(RoundEven): F32 => F32,
            Compare(FEq): F32 => Bool, Compare(FLt): F32 => Bool, Compare(FLe): F32 => Bool,
            Unary(HighBytes): I32 => I32, Convert(Unsigned): I32 => F32, Convert(Unsigned): F32 => I32,
            Convert(Unsigned): I8 => I32, Convert(Unsigned): I32 => I16, Convert(Unsigned): I32 => I8,
            Convert(Signed): F32 => I32, Convert(Signed): I32 => F32,
            Convert(Unsigned): I32 => I64, Convert(Unsigned): I16 => I32, Convert(Unsigned): Bool => I32,
        };
        let args =
            std::array::from_fn(|index| inst.args.get(index).unwrap_or(&first).index() as u32);
        Some(Self { run, args, result: result.index() as u32 })
    }

    #[inline(always)]
    pub fn run(&self, cells: &mut [Cell]) {
        // SAFETY: `of` made sure that the host has the features.
        unsafe { (self.run)(cells, self) }
    }
}
