//! Pure operations. Each must give the bits that `interpret::arithmetic` gives, and never poison.

use lacuna_ir::analysis::Shape;
use lacuna_ir::repr::{Inst, Op, Value};
use lacuna_ir::{BinaryOp, CompareOp, Conversion, LANES, Type, UnaryOp};

use super::lower::{Lowerer, constant};
use super::text::{Operand, Text, Ty};
use super::vector::INDEX;
use crate::Isa;

impl Lowerer<'_> {
    pub fn arithmetic(&mut self, inst: &Inst) -> Operand {
        // The analysis calls a result affine only if the operation can be applied to the scalars.
        let is_varying = *self.shapes.value(inst.result()) == Shape::Varying;
        let operand = |&arg: &Value| if is_varying { self.vector(arg) } else { self.natural(arg) };
        let args: Vec<_> = inst.args.iter().map(operand).collect();
        let [ty, result] = [inst.args[0], inst.result()].map(|value| self.function.type_of(value));
        let text = &mut self.text;
        match inst.op {
            Op::Unary(op) => unary(text, op, &args[0]),
            Op::Binary(BinaryOp::DotHalves) => self.dot_halves(&args[0], &args[1]),
            Op::Binary(op) => binary(text, op, ty, &args[0], &args[1]),
            Op::Compare(op) => text.compare(comparison(op), &args[0], &args[1]),
            Op::Convert(conversion) => self.convert(conversion, ty, result, &args[0]),
            Op::Fma => text.intrinsic("fma", args[0].ty, &[&args[0], &args[1], &args[2]]),
            _ => text.select(&args[0], &args[1], &args[2]),
        }
    }

    fn convert(
        &mut self,
        conversion: Conversion,
        from: Type,
        to: Type,
        value: &Operand,
    ) -> Operand {
        use Conversion::{Bits, Signed};
        let (target, half) = (value.ty.of(Ty::scalar(to)), value.ty.of(Ty::named("half")));
        let by_sign = |signed, unsigned| if conversion == Signed { signed } else { unsigned };
        let opcode = match (conversion, from, to) {
            (Bits, ..) => "bitcast",
            (_, Type::F16, _) => {
                let value = self.text.cast("bitcast", value, half);
                let wide = self.text.cast("fpext", &value, target);
                // LLVM would narrow what follows to halves, which it then takes lane by lane.
                return self.text.intrinsic("arithmetic.fence", target, &[&wide]);
            }
            (_, _, Type::F16) => {
                let narrowed = self.text.cast("fptrunc", value, half);
                return self.text.cast("bitcast", &narrowed, target);
            }
            (_, Type::F32, Type::F64) => "fpext",
            (_, Type::F64, Type::F32) => "fptrunc",
            (Signed, Type::F32, Type::I32) => return self.truncate_to_i32(value),
            _ if from.is_float() => return saturate(&mut self.text, conversion, from, to, value),
            _ if to.is_float() => by_sign("sitofp", "uitofp"),
            _ if to.bits() < from.bits() => "trunc",
            _ => by_sign("sext", "zext"),
        };
        self.text.cast(opcode, value, target)
    }

    fn dot_halves(&mut self, a: &Operand, b: &Operand) -> Operand {
        let text = &mut self.text;
        let dot = |text: &mut Text, name, sides: [Operand; 2]| {
            let words = sides[0].ty;
            let halves = Ty::scalar(Type::I16).times(2 * sides[0].length());
            let [a, b] = sides.map(|side| text.cast("bitcast", &side, halves));
            text.intrinsic(name, words, &[&a, &b])
        };
        if a.ty.length.is_none() {
            let sides = [a, b].map(|side| text.insert(&INDEX.times(4).zero(), side, &INDEX.zero()));
            let sums = dot(text, "x86.sse2.pmadd.wd", sides);
            return text.extract(&sums, &INDEX.zero());
        }
        if self.isa == Isa::Avx512 {
            return dot(text, "x86.avx512.pmaddw.d.512", [a.clone(), b.clone()]);
        }
        let parts = [0..8, 8..16].map(|lanes| {
            let sides = [a, b].map(|side| text.pick(side, lanes.clone()));
            dot(text, "x86.avx2.pmadd.wd", sides)
        });
        text.concatenate(&parts)
    }

    /// The hardware's own conversion: the generic one is poison out of range.
    fn truncate_to_i32(&mut self, value: &Operand) -> Operand {
        let text = &mut self.text;
        if value.ty.length.is_none() {
            let vector = text.insert(&value.ty.times(4).zero(), value, &INDEX.zero());
            return text.intrinsic("x86.sse.cvttss2si", INDEX, &[&vector]);
        }
        if self.isa == Isa::Avx512 {
            let (ty, all, current_rounding) =
                (INDEX.times(LANES), Ty::scalar(Type::I16).operand(-1), INDEX.operand(4));
            let args = [value, &ty.zero(), &all, &current_rounding];
            return text.intrinsic("x86.avx512.mask.cvttps2dq.512", ty, &args);
        }
        let halves = [0..8, 8..16].map(|lanes| {
            let half = text.pick(value, lanes);
            text.intrinsic("x86.avx.cvtt.ps2dq.256", INDEX.times(8), &[&half])
        });
        text.concatenate(&halves)
    }

    pub fn shuffle(&mut self, value: Value, lane: Value) -> Operand {
        if self.is_uniform(value) {
            return self.natural(value);
        }
        if let Some(element) = self.look_up_among_four(value, lane) {
            return element;
        }
        let vector = self.vector(value);
        let last = LANES - 1;
        if self.is_uniform(lane) {
            let index = self.text.binary("and", &self.natural(lane), &INDEX.operand(last));
            return self.text.extract(&vector, &index);
        }
        if let &Shape::Affine { pattern, zeros } = self.shapes.value(lane)
            && zeros >= LANES.ilog2()
        {
            return self.text.pick(&vector, pattern.iter().map(|&lane| lane as usize & last));
        }
        let indices = self.vector(lane);
        self.permute(&vector, self.function.type_of(value), &indices)
    }

    /// A shuffle of constants that repeat in every quad, which needs no move between quads.
    fn look_up_among_four(&mut self, table: Value, lane: Value) -> Option<Operand> {
        let &Shape::Affine { pattern, zeros: 32 } = self.shapes.value(table) else { return None };
        let four: [i32; 4] = *pattern.first_chunk()?;
        if pattern.chunks(4).any(|quad| quad != four) {
            return None;
        }
        if self.is_uniform(lane) {
            let [first, second, third, fourth] = four;
            if first != 0 || fourth != second.wrapping_add(third) {
                return None;
            }
            // Each bit adds its own amount, and scalar arithmetic is cheaper than a way through memory.
            let (index, text) = (self.natural(lane), &mut self.text);
            let [low, high] = [(0, second), (1, third)].map(|(bit, amount)| {
                let shifted = text.binary("lshr", &index, &INDEX.operand(bit));
                let is_set = text.binary("and", &shifted, &INDEX.operand(1));
                text.binary("mul", &is_set, &INDEX.operand(amount))
            });
            return Some(text.binary("add", &low, &high));
        }
        if self.isa != Isa::Avx2 {
            return None;
        }
        let (indices, text) = (self.vector(lane), &mut self.text);
        let floats = Ty::scalar(Type::F32).times(8);
        let table = text.cast("bitcast", &INDEX.vector(pattern[..8].iter()), floats);
        let halves = [0..8, 8..16].map(|lanes| {
            let indices = text.pick(&indices, lanes);
            let picked = text.intrinsic("x86.avx.vpermilvar.ps.256", floats, &[&table, &indices]);
            text.cast("bitcast", &picked, indices.ty)
        });
        Some(text.concatenate(&halves))
    }

    /// Picks elements of `vector` by the low four bits of `indices`.
    pub fn permute(&mut self, vector: &Operand, ty: Type, indices: &Operand) -> Operand {
        let (text, words) = (&mut self.text, INDEX.times(LANES));
        if ty.bits() != 32 {
            let indices = text.binary("and", indices, &words.splat(LANES - 1));
            return (0..LANES).map(|lane| INDEX.operand(lane)).fold(
                vector.clone(),
                |result, lane| {
                    let index = text.extract(&indices, &lane);
                    let element = text.extract(vector, &index);
                    text.insert(&result, &element, &lane)
                },
            );
        }
        let source = text.cast("bitcast", vector, words);
        let permuted = if self.isa == Isa::Avx512 {
            text.intrinsic("x86.avx512.permvar.si.512", words, &[&source, indices])
        } else {
            let sources = [0..8, 8..16].map(|lanes| text.pick(&source, lanes));
            let halves = [0..8, 8..16].map(|lanes| {
                let indices = text.pick(indices, lanes);
                let [low, high] = [0, 1].map(|half| {
                    text.intrinsic("x86.avx2.permd", indices.ty, &[&sources[half], &indices])
                });
                let bit = text.binary("and", &indices, &indices.ty.splat(8));
                let is_low = text.compare("icmp eq", &bit, &bit.ty.zero());
                text.select(&is_low, &low, &high)
            });
            text.concatenate(&halves)
        };
        text.cast("bitcast", &permuted, vector.ty)
    }
}

fn unary(text: &mut Text, op: UnaryOp, value: &Operand) -> Operand {
    let zero_is_defined = Ty::scalar(Type::Bool).operand(false);
    let name = match op {
        UnaryOp::FNeg => return text.assign(value.ty, format_args!("fneg {value}")),
        UnaryOp::LeadingZeros => {
            return text.intrinsic("ctlz", value.ty, &[value, &zero_is_defined]);
        }
        UnaryOp::TrailingZeros => {
            return text.intrinsic("cttz", value.ty, &[value, &zero_is_defined]);
        }
        UnaryOp::HighBytes => {
            let halves =
                text.cast("bitcast", value, Ty::scalar(Type::I16).times(2 * value.length()));
            let shifted = text.binary("ashr", &halves, &halves.ty.splat(8));
            return text.cast("bitcast", &shifted, value.ty);
        }
        UnaryOp::CountOnes => "ctpop",
        UnaryOp::ReverseBits => "bitreverse",
        UnaryOp::FAbs => "fabs",
        UnaryOp::Sqrt => "sqrt",
        UnaryOp::Floor => "floor",
        UnaryOp::Ceil => "ceil",
        UnaryOp::Trunc => "trunc",
        UnaryOp::RoundEven => "roundeven",
    };
    text.intrinsic(name, value.ty, &[value])
}

fn binary(text: &mut Text, op: BinaryOp, ty: Type, a: &Operand, b: &Operand) -> Operand {
    let mut b = b.clone();
    match op {
        BinaryOp::Shl | BinaryOp::ShrU | BinaryOp::ShrS => {
            b = text.binary("and", &b, &b.ty.splat(ty.bits() - 1));
        }
        BinaryOp::DivU | BinaryOp::RemU => b = text.intrinsic("umax", b.ty, &[&b, &b.ty.splat(1)]),
        BinaryOp::DivS | BinaryOp::RemS => {
            let is_zero = text.compare("icmp eq", &b, &b.ty.zero());
            let is_minus_one = text.compare("icmp eq", &b, &b.ty.splat(-1));
            let is_lowest = text.compare("icmp eq", a, &a.ty.splat(1u64 << (ty.bits() - 1)));
            let overflows = text.binary("and", &is_minus_one, &is_lowest);
            let traps = text.binary("or", &is_zero, &overflows);
            b = text.select(&traps, &b.ty.splat(1), &b);
        }
        _ => {}
    }
    let opcode = match op {
        BinaryOp::MinU => return text.intrinsic("umin", a.ty, &[a, &b]),
        BinaryOp::MaxU => return text.intrinsic("umax", a.ty, &[a, &b]),
        BinaryOp::MinS => return text.intrinsic("smin", a.ty, &[a, &b]),
        BinaryOp::MaxS => return text.intrinsic("smax", a.ty, &[a, &b]),
        // LLVM can turn the generic scalar form into a call to the C library.
        BinaryOp::FMin | BinaryOp::FMax if a.ty.length.is_none() => {
            let which = if op == BinaryOp::FMin { "min" } else { "max" };
            let (set, suffix, length) =
                if ty == Type::F32 { ("sse", "ss", 4) } else { ("sse2", "sd", 2) };
            let [a, b] =
                [a, &b].map(|one| text.insert(&one.ty.times(length).poison(), one, &INDEX.zero()));
            let chosen = text.intrinsic(&format!("x86.{set}.{which}.{suffix}"), a.ty, &[&a, &b]);
            return text.extract(&chosen, &INDEX.zero());
        }
        BinaryOp::FMin | BinaryOp::FMax => {
            let keeps_a =
                text.compare(if op == BinaryOp::FMin { "fcmp olt" } else { "fcmp ogt" }, a, &b);
            return text.select(&keeps_a, a, &b);
        }
        BinaryOp::DotHalves => unreachable!("it depends on the instruction set"),
        BinaryOp::Add => "add",
        BinaryOp::Sub => "sub",
        BinaryOp::Mul => "mul",
        BinaryOp::DivU => "udiv",
        BinaryOp::DivS => "sdiv",
        BinaryOp::RemU => "urem",
        BinaryOp::RemS => "srem",
        BinaryOp::And => "and",
        BinaryOp::Or => "or",
        BinaryOp::Xor => "xor",
        BinaryOp::Shl => "shl",
        BinaryOp::ShrU => "lshr",
        BinaryOp::ShrS => "ashr",
        BinaryOp::FAdd => "fadd",
        BinaryOp::FSub => "fsub",
        BinaryOp::FMul => "fmul",
        BinaryOp::FDiv => "fdiv",
    };
    text.binary(opcode, a, &b)
}

fn comparison(op: CompareOp) -> &'static str {
    match op {
        CompareOp::Eq => "icmp eq",
        CompareOp::LtU => "icmp ult",
        CompareOp::LeU => "icmp ule",
        CompareOp::LtS => "icmp slt",
        CompareOp::LeS => "icmp sle",
        CompareOp::FEq => "fcmp oeq",
        CompareOp::FLt => "fcmp olt",
        CompareOp::FLe => "fcmp ole",
    }
}

/// Float to integer with saturation. LLVM's own intrinsic for it goes lane by lane.
fn saturate(
    text: &mut Text,
    conversion: Conversion,
    from: Type,
    to: Type,
    value: &Operand,
) -> Operand {
    let float = |number: f64| {
        let bits =
            if from == Type::F32 { (number as f32).to_bits().into() } else { number.to_bits() };
        value.ty.splat(constant(from, bits).name)
    };
    let is_signed = conversion == Conversion::Signed;
    let max = to.ones() >> u32::from(is_signed);
    let limit = 2f64.powi(max.count_ones().cast_signed());
    let lowest = float(if is_signed { -limit } else { 0.0 });
    let target = value.ty.of(Ty::scalar(to));

    let in_range = binary(text, BinaryOp::FMax, from, value, &lowest);
    let converted = text.cast(if is_signed { "fptosi" } else { "fptoui" }, &in_range, target);
    let is_too_large = text.compare("fcmp oge", value, &float(limit));
    let saturated = text.select(&is_too_large, &target.splat(max), &converted);
    let is_nan = text.compare("fcmp uno", value, value);
    text.select(&is_nan, &target.zero(), &saturated)
}
