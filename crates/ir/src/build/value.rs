//! Values, with operators.

use std::ops;

use super::Builder;
use super::draft::Owned;
use crate::repr::{Op, Value};
use crate::{BinaryOp, CompareOp, Conversion, Type, UnaryOp};

/// A value in each lane. Operators follow its type, and treat integers as unsigned.
#[derive(Clone, Copy)]
pub struct Val<'b> {
    pub(super) builder: &'b Builder,
    pub(super) id: Owned<Value>,
}

/// The other side of an operation: a value, or a literal that takes the type of the first side.
pub trait Operand<'b>: Copy {
    /// The operand as a value beside `other`.
    fn beside(self, other: Val<'b>) -> Val<'b>;
}

impl<'b> Operand<'b> for Val<'b> {
    fn beside(self, _: Val<'b>) -> Val<'b> {
        self
    }
}

macro_rules! literal_operands {
    ($($ty:ty),*) => {$(
        impl<'b> Operand<'b> for $ty {
            fn beside(self, other: Val<'b>) -> Val<'b> {
                other.builder.number(other.ty(), self.into())
            }
        }
    )*};
}
literal_operands!(i32, u32, f32, f64);

macro_rules! operators {
    ($($trait:ident $method:ident $int:ident $float:ident;)*) => {$(
        impl<'b, R: Operand<'b>> ops::$trait<R> for Val<'b> {
            type Output = Self;
            fn $method(self, other: R) -> Self {
                self.binary(if self.ty().is_float() { BinaryOp::$float } else { BinaryOp::$int }, other)
            }
        }
    )*};
}
operators! {
    Add add Add FAdd;
    Sub sub Sub FSub;
    Mul mul Mul FMul;
    Div div DivU FDiv;
    Rem rem RemU RemU;
    BitAnd bitand And And;
    BitOr bitor Or Or;
    BitXor bitxor Xor Xor;
    Shl shl Shl Shl;
    Shr shr ShrU ShrU;
}

impl ops::Not for Val<'_> {
    type Output = Self;
    fn not(self) -> Self {
        self ^ self.builder.constant(self.ty(), u64::MAX)
    }
}

impl ops::Neg for Val<'_> {
    type Output = Self;
    fn neg(self) -> Self {
        if self.ty().is_float() { self.unary(UnaryOp::FNeg) } else { self.like(0) - self }
    }
}

macro_rules! methods {
    ($via:ident: $($(#[$doc:meta])* $method:ident = $int:expr, $float:expr;)*) => {$(
        $(#[$doc])*
        pub fn $method(self, other: impl Operand<'b>) -> Self {
            self.$via(if self.ty().is_float() { $float } else { $int }, other)
        }
    )*};
}

impl<'b> Val<'b> {
    /// The builder that the value belongs to.
    pub fn builder(self) -> &'b Builder {
        self.builder
    }

    /// The type of each lane.
    pub fn ty(self) -> Type {
        self.builder.0.borrow().of(self.id.owner).type_of(self.id.id)
    }

    /// The bits, if they are known now and the same in all lanes.
    pub fn as_constant(self) -> Option<u64> {
        self.builder.0.borrow().of(self.id.owner).as_constant(self.id.id)
    }

    /// Whether it is known by now to be the same in all lanes.
    pub fn is_common(self) -> bool {
        self.builder.0.borrow().of(self.id.owner).is_common(self.id.id)
    }

    /// The factors, if the value is a product of floats.
    pub fn as_product(self) -> Option<[Self; 2]> {
        let (draft, Owned { owner, id }) = (self.builder.0.borrow(), self.id);
        let inst = draft.of(owner).definition(id);
        let inst = inst.filter(|inst| inst.op == Op::Binary(BinaryOp::FMul))?;
        Some([0, 1].map(|index| Self { id: Owned { owner, id: inst.args[index] }, ..self }))
    }

    /// `operand` in the type of this value.
    pub fn like(self, operand: impl Operand<'b>) -> Self {
        operand.beside(self)
    }

    fn widened(self) -> Self {
        if self.ty() == Type::F16 { self.to(Type::F32) } else { self }
    }

    fn arithmetic<const N: usize>(self, op: Op, args: [Self; N]) -> Self {
        let args = args.map(Self::widened);
        self.builder.emit_one(op, &args, args[0].ty()).to(self.ty())
    }

    /// Applies `op`.
    pub fn unary(self, op: UnaryOp) -> Self {
        self.arithmetic(Op::Unary(op), [self])
    }

    /// Applies `op`.
    pub fn binary(self, op: BinaryOp, other: impl Operand<'b>) -> Self {
        self.arithmetic(Op::Binary(op), [self, other.beside(self)])
    }

    /// Applies `op`.
    pub fn compare(self, op: CompareOp, other: impl Operand<'b>) -> Self {
        let other = other.beside(self);
        if self.ty() == Type::Bool && op == CompareOp::Eq {
            return !(self ^ other);
        }
        self.builder.emit_one(Op::Compare(op), &[self.widened(), other.widened()], Type::Bool)
    }

    /// `self * factor + addend`. Floats round once.
    pub fn mul_add(self, factor: impl Operand<'b>, addend: impl Operand<'b>) -> Self {
        if !self.ty().is_float() {
            return self * factor + addend;
        }
        self.arithmetic(Op::Fma, [self, factor.beside(self), addend.beside(self)])
    }

    methods! { binary:
        /// The smaller. Integers are unsigned, and a NaN gives `other`.
        min = BinaryOp::MinU, BinaryOp::FMin;
        /// The larger. Integers are unsigned, and a NaN gives `other`.
        max = BinaryOp::MaxU, BinaryOp::FMax;
        /// The smaller, where integers are signed.
        min_signed = BinaryOp::MinS, BinaryOp::FMin;
        /// The larger, where integers are signed.
        max_signed = BinaryOp::MaxS, BinaryOp::FMax;
        /// Shifts right, keeping the sign.
        shr_signed = BinaryOp::ShrS, BinaryOp::ShrS;
    }

    methods! { compare:
        /// Whether the two are equal.
        eq = CompareOp::Eq, CompareOp::FEq;
        /// Whether this is less. Integers are unsigned.
        lt = CompareOp::LtU, CompareOp::FLt;
        /// Whether this is less or equal. Integers are unsigned.
        le = CompareOp::LeU, CompareOp::FLe;
        /// Whether this is less, where integers are signed.
        lt_signed = CompareOp::LtS, CompareOp::FLt;
    }

    /// Whether the two differ. A NaN differs from everything.
    pub fn ne(self, other: impl Operand<'b>) -> Self {
        !self.eq(other)
    }

    /// Whether this is greater. Integers are unsigned.
    pub fn gt(self, other: impl Operand<'b>) -> Self {
        other.beside(self).lt(self)
    }

    /// Whether this is greater or equal. Integers are unsigned.
    pub fn ge(self, other: impl Operand<'b>) -> Self {
        other.beside(self).le(self)
    }

    /// The value brought into a range, where integers are signed. A NaN gives `low`.
    pub fn clamp(self, low: impl Operand<'b>, high: impl Operand<'b>) -> Self {
        self.max_signed(low).min_signed(high)
    }

    /// The magnitude, where integers are signed.
    pub fn abs(self) -> Self {
        if self.ty().is_float() { self.unary(UnaryOp::FAbs) } else { self.max_signed(-self) }
    }

    /// The square root.
    pub fn sqrt(self) -> Self {
        self.unary(UnaryOp::Sqrt)
    }

    /// The largest whole number that is not greater.
    pub fn floor(self) -> Self {
        self.unary(UnaryOp::Floor)
    }

    /// The nearest whole number, and the even one of two.
    pub fn round(self) -> Self {
        self.unary(UnaryOp::RoundEven)
    }

    /// `then` in the lanes where this holds, and `otherwise` in the rest.
    pub fn select(self, then: Self, otherwise: impl Operand<'b>) -> Self {
        self.builder.emit_one(Op::Select, &[self, then, otherwise.beside(then)], then.ty())
    }

    /// The value as another type.
    pub fn convert(self, conversion: Conversion, ty: Type) -> Self {
        let types = [self.ty(), ty];
        if self.ty() == ty {
            self
        } else if conversion != Conversion::Bits
            && types.contains(&Type::F16)
            && !types.contains(&Type::F32)
        {
            self.convert(conversion, Type::F32).convert(conversion, ty)
        } else {
            self.builder.emit_one(Op::Convert(conversion), &[self], ty)
        }
    }

    /// The same number as another type, where integers are unsigned.
    pub fn to(self, ty: Type) -> Self {
        self.convert(Conversion::Unsigned, ty)
    }

    /// The same number as another type, where integers are signed.
    pub fn to_signed(self, ty: Type) -> Self {
        self.convert(Conversion::Signed, ty)
    }

    /// The same bits as another type.
    pub fn bitcast(self, ty: Type) -> Self {
        self.convert(Conversion::Bits, ty)
    }

    /// The same bits as an integer.
    pub fn bits(self) -> Self {
        self.bitcast(self.ty().as_int())
    }

    /// The value in lane `lane`, modulo 16. If that lane is inactive, the result is any value.
    pub fn shuffle(self, lane: Self) -> Self {
        self.builder.emit_one(Op::Shuffle, &[self, lane], self.ty())
    }

    /// The active lanes in which this holds, as `I32` bits.
    pub fn ballot(self) -> Self {
        self.builder.emit_one(Op::Ballot, &[self], Type::I32)
    }

    /// The opposite of [`Self::ballot`]: whether this lane's bit is set.
    pub fn lane_bit(self) -> Self {
        (self & self.builder.lanes(|lane| 1 << lane)).ne(0)
    }

    /// Whether this holds in any active lane.
    pub fn any(self) -> Self {
        self.ballot().ne(0)
    }

    /// Whether this holds in every active lane.
    pub fn all(self) -> Self {
        !(!self).any()
    }

    /// The value in the first active lane.
    pub fn first(self) -> Self {
        self.shuffle(self.builder.bool(true).ballot().unary(UnaryOp::TrailingZeros))
    }
}
