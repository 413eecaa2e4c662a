//! Random programs that stay within an input and an output array.

use std::cell::RefCell;

use lacuna_ir::passes::{Inlining, optimize};
use lacuna_ir::*;

pub const INPUT_WORDS: usize = 1024;
pub const OUTPUT_WORDS: usize = 1024;
const VARIABLES: usize = 4;

/// A stream of choices, which proptest can shrink.
struct Dice(RefCell<std::vec::IntoIter<u32>>);

impl Dice {
    fn roll(&self, sides: u32) -> u32 {
        self.0.borrow_mut().next().unwrap_or(0) % sides
    }

    fn pick<T: Copy>(&self, options: &[T]) -> T {
        options[self.roll(options.len() as u32) as usize]
    }
}

struct Generator<'b> {
    b: &'b Builder,
    dice: Dice,
    variables: [Variable<'b>; VARIABLES],
    blocks: RefCell<Vec<Label>>,
    /// Those that are in scope, among them arguments and the values of outer functions.
    values: RefCell<Vec<Val<'b>>>,
    /// Those whose outer values are in scope.
    functions: RefCell<Vec<FunctionId>>,
    surroundings: Option<Surroundings<'b>>,
}

impl<'b> Generator<'b> {
    /// A byte offset that is uniform, affine in one of many patterns, or arbitrary.
    fn offset(&self, element: u32, depth: u32) -> Val<'b> {
        let (b, dice) = (self.b, &self.dice);
        let stride = 1 + dice.roll(5);
        let lanes = match dice.roll(6) {
            0 => b.int(0),
            1 => b.lane() / dice.pick(&[2, 4, 8]),
            2 => b.lane() % 8 + b.lane() / 8 * dice.roll(20),
            3 => self.int(depth) & 31,
            _ => b.lane(),
        };
        (lanes * stride + (self.int(depth.min(1)) & 63)) * element
    }

    fn place(&self, param: u8, ty: Type, depth: u32) -> Place<'b> {
        let place = self.b.param(param).at(self.offset(ty.bytes(), depth));
        if self.dice.roll(2) == 0 { place } else { place.only_if(self.condition(depth)) }
    }

    /// Its limit may cut through the lanes, and need not be the same in all.
    fn bounded(&self, param: u8, ty: Type, depth: u32) -> Bounded<'b> {
        let (b, dice) = (self.b, &self.dice);
        let limit = match dice.roll(4) {
            0 => b.int(4 * INPUT_WORDS.min(OUTPUT_WORDS) as u32),
            1 => b.int(dice.roll(400)),
            2 => self.int(0).first() & 1023,
            _ => self.int(0) & 1023,
        };
        let offset = self.offset(ty.bytes(), depth) - dice.pick(&[0, 0, 8]);
        // The same offsets, but of no known shape.
        let hidden =
            if dice.roll(3) == 0 { offset.max(b.lane() & 1) & !(ty.bytes() - 1) } else { offset };
        Bounded { base: b.param(param), offset: hidden, limit }
    }

    fn int_type(&self) -> Type {
        self.dice.pick(&[Type::I32, Type::I32, Type::I8, Type::I16, Type::I64])
    }

    fn int(&self, depth: u32) -> Val<'b> {
        use {BinaryOp::*, UnaryOp::*};
        let (b, dice) = (self.b, &self.dice);
        let inner = || self.int(depth - 1);
        match dice.roll(if depth == 0 { 5 } else { 20 }) {
            0 => b.int(dice.pick(&[0, 1, 2, 3, 16, 31, 0x8000_0000, u32::MAX, 0x1234_5678])),
            1 => b.param(0).field(4 * dice.roll(16) as usize, Type::I32) * dice.pick(&[1, 16]),
            2 => b.lane(),
            3 => dice.pick(&self.variables).get(),
            4 => dice.pick(&self.values.borrow()),
            13 => self.ask(inner()),
            5 | 6 | 14 => {
                let ops = [
                    Add, Add, Sub, Mul, DivU, DivS, RemU, RemS, And, Or, Xor, Shl, ShrU, ShrS,
                    MinU, MaxU, MinS, MaxS,
                ];
                let ty = self.int_type();
                let result = inner().to_signed(ty).binary(dice.pick(&ops), inner().to_signed(ty));
                (result ^ result >> 33).to(Type::I32)
            }
            7 => {
                let op = dice.pick(&[CountOnes, LeadingZeros, TrailingZeros, ReverseBits]);
                inner().to(self.int_type()).unary(op).to_signed(Type::I32)
            }
            8 => match dice.roll(4) {
                0 => self.condition(depth - 1).ballot(),
                1 => inner().first(),
                _ => self.condition(depth - 1).select(inner(), inner()),
            },
            9 => {
                let (ty, count) = (self.int_type(), 1 + dice.roll(4) as usize);
                let kind = dice.pick(&[LoadKind::Plain, LoadKind::Invariant, LoadKind::Volatile]);
                dice.pick(&self.place(0, ty, depth - 1).load_many(ty, count, kind)).to(Type::I32)
            }
            16 | 17 => {
                let (ty, count) = (self.int_type(), dice.pick(&[1, 1, 2, 3, 4]));
                dice.pick(&self.bounded(0, ty, depth - 1).load(ty, count, LoadKind::Plain))
                    .to(Type::I32)
            }
            18 => inner().unary(HighBytes),
            19 => {
                let (ty, from) = (self.int_type(), self.bounded(0, Type::I64, depth - 1));
                let nth = |index: u32| Bounded { offset: from.offset + index * ty.bytes(), ..from };
                let loaded = [1, 0, 3].map(|index| nth(index).load(ty, 1, LoadKind::Plain)[0]);
                loaded.into_iter().fold(b.int(0), |all, one| all * 31 + one.to(Type::I32))
            }
            11 => inner().binary(DotHalves, inner()),
            12 => dice.pick(&self.place(0, Type::I32, depth - 1).load_lines(inner())),
            10 => b.param(0).at((inner() & 15) * 4).load(Type::I32, LoadKind::Table),
            _ => {
                let float = self.float(depth - 1);
                if dice.roll(2) == 0 {
                    float.eq(float).select(float, 0).to(Type::F32).bits()
                } else {
                    let conversion = dice.pick(&[Conversion::Signed, Conversion::Unsigned]);
                    float.convert(conversion, self.int_type()).to(Type::I32)
                }
            }
        }
    }

    fn float(&self, depth: u32) -> Val<'b> {
        use {BinaryOp::*, UnaryOp::*};
        let dice = &self.dice;
        let ty = dice.pick(&[Type::F32, Type::F32, Type::F64, Type::F16]);
        let inner = || self.float(depth - 1).to(ty);
        match dice.roll(if depth == 0 { 2 } else { 5 }) {
            0 => self.int(depth).bitcast(Type::F32),
            1 => {
                self.int(depth).convert(dice.pick(&[Conversion::Signed, Conversion::Unsigned]), ty)
            }
            2 => inner().unary(dice.pick(&[FNeg, FAbs, Sqrt, Floor, Ceil, Trunc, RoundEven])),
            3 => inner().mul_add(inner(), inner()),
            _ => inner().binary(dice.pick(&[FAdd, FSub, FMul, FDiv, FMin, FMax]), inner()),
        }
    }

    fn condition(&self, depth: u32) -> Val<'b> {
        use CompareOp::*;
        let dice = &self.dice;
        match dice.roll(4) {
            0 => (self.int(depth) & 1).eq(0),
            1 => {
                let other = self.float(0).to(Type::F32);
                self.float(depth).to(Type::F32).compare(dice.pick(&[FEq, FLt, FLe]), other)
            }
            _ => self.int(depth).compare(dice.pick(&[Eq, LtU, LeU, LtS, LeS]), self.int(0)),
        }
    }

    fn statements(&self, depth: u32) {
        let (b, dice) = (self.b, &self.dice);
        let outer = (self.values.borrow().len(), self.functions.borrow().len());
        for _ in 0..=dice.roll(4) {
            let file = dice.pick(&["a.glsl", "odd \"name\"; = \\\n\u{7f}é"]).into();
            let position = (dice.roll(2) == 1).then_some(Position { file, line: 3, column: 7 });
            b.set_site(Some(Site { word: dice.roll(1000), position }));
            match dice.roll(if depth == 0 { 6 } else { 14 }) {
                0..=2 => dice.pick(&self.variables).set(self.int(2)),
                3 => {
                    let ty = self.int_type();
                    let values: Vec<_> = (0..=dice.roll(4)).map(|_| self.int(1).to(ty)).collect();
                    match dice.pick(&[None, Some(Sharing::Shared), Some(Sharing::Owned)]) {
                        Some(sharing) => self.bounded(1, ty, 1).store(&values, sharing),
                        None => self.place(1, ty, 1).store(&values),
                    }
                }
                4 => {
                    use AtomicOp::*;
                    let op = dice.pick(&[
                        Add,
                        And,
                        Or,
                        Xor,
                        MinU,
                        MaxU,
                        MinS,
                        MaxS,
                        Exchange,
                        CompareExchange,
                        FMin,
                        FMax,
                    ]);
                    let ty = dice.pick(&[Type::I16, Type::I32, Type::I64]);
                    let operands = [self.int(1).to_signed(ty), b.constant(ty, 0)];
                    let count = 1 + usize::from(op == CompareExchange);
                    let old = self.place(1, ty, 0).atomic(
                        op,
                        &operands[..count],
                        dice.pick(&[Sharing::Shared, Sharing::Owned]),
                    );
                    dice.pick(&self.variables).set(old.to(Type::I32));
                }
                5 => b.exit_if(self.condition(1), dice.pick(&self.blocks.borrow())),
                6 => b.when(self.condition(1), || self.statements(depth - 1)),
                7 => b.rarely(self.condition(1), || self.statements(depth - 1)),
                9 => {
                    let value = self.offset(4, 1);
                    self.values.borrow_mut().push(value);
                }
                10..=12 => self.invoke(depth - 1),
                8 => self.block(|| self.statements(depth - 1)),
                _ => self.block(|| {
                    let rounds = if dice.roll(3) == 0 { b.int(3) } else { self.int(1) & 3 };
                    b.count(b.int(0), rounds, |index| {
                        self.variables[0].set(self.variables[0].get() + index);
                        self.block(|| self.statements(depth - 1));
                    });
                }),
            }
        }
        self.values.borrow_mut().truncate(outer.0);
        self.functions.borrow_mut().truncate(outer.1);
    }

    fn ask(&self, arg: Val<'b>) -> Val<'b> {
        let which = self.dice.roll(5) as usize;
        if let Some(surroundings) = self.surroundings {
            return surroundings.serve(which, arg);
        }
        let (constants, effect) = (vec![which as u64], Surroundings::EFFECTS[which]);
        let import = self.b.declare(Import { name: "serve".into(), constants, effect });
        self.b.import(import, &[arg], &[Type::I32])[0]
    }

    fn function(&self, depth: u32) -> FunctionId {
        let (b, blocks, outer) = (self.b, self.blocks.take(), self.values.borrow().len());
        let args = b.begin_function(&[Type::I32, Type::Bool, Type::I64]);
        self.values
            .borrow_mut()
            .extend([args[0], args[1].select((args[2] >> 20).to(Type::I32), 9)]);
        self.block(|| self.statements(depth));
        let results = [self.int(1).to(Type::I64) << 8, self.condition(0)];
        self.values.borrow_mut().truncate(outer);
        self.blocks.replace(blocks);
        b.end_function(&results)
    }

    fn invoke(&self, depth: u32) {
        if self.functions.borrow().is_empty() || self.dice.roll(3) == 0 {
            let function = self.function(depth);
            self.functions.borrow_mut().push(function);
        }
        let function = self.dice.pick(&self.functions.borrow());
        let args = [self.offset(4, 1), self.condition(0), self.int(0).to(Type::I64) << 20];
        let results = self.b.invoke(function, &args);
        self.dice.pick(&self.variables).set(results[1].select((results[0] >> 8).to(Type::I32), 1));
    }

    fn block(&self, body: impl FnOnce()) {
        self.b.block(|label| {
            self.blocks.borrow_mut().push(label);
            body();
            self.blocks.borrow_mut().pop();
        });
    }
}

/// What a program needs from around it. It is written in place, or imported and then linked.
#[derive(Clone, Copy)]
struct Surroundings<'b> {
    /// A uniform value, an affine one and a varying one.
    values: [Val<'b>; 3],
    total: Variable<'b>,
}

impl<'b> Surroundings<'b> {
    const EFFECTS: [Effect; 5] =
        [Effect::Pure, Effect::Pure, Effect::Pure, Effect::Reads, Effect::Writes];

    fn around(b: &'b Builder, body: impl FnOnce(Self)) {
        let total = b.variable_with(b.lane());
        let word = b.param(0).field(64, Type::I32);
        let values = [word, word * 16 + b.lane(), word ^ b.lane()];
        b.count(b.int(0), b.int(2), |_| body(Self { values, total }));
        b.param(1).at(b.lane() * 4 + 4 * (OUTPUT_WORDS - 5 * LANES) as u32).store(&[total.get()]);
    }

    fn serve(self, which: usize, arg: Val<'b>) -> Val<'b> {
        match Self::EFFECTS[which] {
            Effect::Pure => return self.values[which] + arg,
            Effect::Reads => {}
            Effect::Writes => {
                arg.builder().when(arg.ne(3), || self.total.set(self.total.get() * 3 + arg));
            }
        }
        self.total.get()
    }
}

fn write<'b>(b: &'b Builder, choices: &[u32], surroundings: Option<Surroundings<'b>>) {
    let generator = Generator {
        b,
        dice: Dice(RefCell::new(Vec::from(choices).into_iter())),
        variables: std::array::from_fn(|_| b.variable(Type::I32)),
        blocks: RefCell::default(),
        values: RefCell::new(vec![b.lane()]),
        functions: RefCell::default(),
        surroundings,
    };
    if surroundings.is_some() {
        // The linker does this for a module.
        generator.variables.iter().for_each(|variable| variable.set(b.int(0)));
    }
    (0..3).for_each(|_| generator.block(|| generator.statements(3)));
    let last = b.param(1).at(b.lane() * 16 + 4 * (OUTPUT_WORDS - 4 * LANES) as u32);
    last.store(
        &generator.variables.map(|variable| variable.get().shuffle(variable.get() + b.lane())),
    );
}

/// The module with imports, before any pass.
pub fn open_module(choices: &[u32]) -> Module {
    let b = Builder::new();
    write(&b, choices, None);
    b.into_module().unwrap()
}

/// A module that was finished by itself, and then linked.
pub fn linked(module: Module, inlining: Inlining) -> Program {
    let (b, module) = (Builder::new(), optimize(module, inlining).unwrap());
    Surroundings::around(&b, |surroundings| {
        b.link(&module, |it| {
            [surroundings.serve(it.import.constants[0] as usize, it.args[0])][..].into()
        });
    });
    Program::new(b.into_module().unwrap(), inlining).unwrap()
}

/// The same program, written in one go.
pub fn direct(choices: &[u32], inlining: Inlining) -> Program {
    let b = Builder::new();
    Surroundings::around(&b, |surroundings| write(&b, choices, Some(surroundings)));
    Program::new(b.into_module().unwrap(), inlining).unwrap()
}
