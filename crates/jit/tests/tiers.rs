//! Random programs give the same bits on the interpreter and on LLVM, and structured control flow
//! does for each lane what it would do for a lane by itself.

use std::cell::RefCell;

use lacuna_jit::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const INPUT_WORDS: usize = 1024;
const OUTPUT_WORDS: usize = 1024;
const VARIABLES: usize = 4;

fn tiers() -> [Compiler; 3] {
    [
        Compiler::new(TierPolicy::Interpret, None),
        Compiler::new(TierPolicy::Compile, Some(Isa::Avx2)),
        Compiler::new(TierPolicy::Compile, None),
    ]
}

/// Runs `function` with the input's address in parameter 0 and the output's in parameter 1.
fn run(compiler: &Compiler, function: &Function, input: &[u32]) -> Vec<u32> {
    let routine = compiler.routine(function.clone());
    assert_eq!(routine.is_compiled(), compiler.isa().is_some(), "did not compile:\n{function}");
    let mut output = vec![0u64; OUTPUT_WORDS / 2];
    let params =
        [input.as_ptr().expose_provenance(), output.as_mut_ptr().expose_provenance(), 0, 0];
    // SAFETY: the generated programs keep their offsets inside the two arrays, and use no register.
    unsafe { routine.call(params.map(|param| param as u64), std::ptr::null_mut(), 0) };
    output.into_iter().flat_map(|pair| [pair as u32, (pair >> 32) as u32]).collect()
}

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

    fn int_type(&self) -> Type {
        self.dice.pick(&[Type::I32, Type::I32, Type::I8, Type::I16, Type::I64])
    }

    fn int(&self, depth: u32) -> Val<'b> {
        use {BinaryOp::*, UnaryOp::*};
        let (b, dice) = (self.b, &self.dice);
        let inner = || self.int(depth - 1);
        match dice.roll(if depth == 0 { 4 } else { 14 }) {
            0 => b.int(dice.pick(&[0, 1, 2, 3, 16, 31, 0x8000_0000, u32::MAX, 0x1234_5678])),
            1 => b.param(0).field(4 * dice.roll(16) as usize, Type::I32) * dice.pick(&[1, 16]),
            2 => b.lane(),
            3 => dice.pick(&self.variables).get(),
            4..=6 => {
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
        for _ in 0..=dice.roll(4) {
            match dice.roll(if depth == 0 { 6 } else { 10 }) {
                0..=2 => dice.pick(&self.variables).set(self.int(2)),
                3 => {
                    let ty = self.int_type();
                    let values: Vec<_> = (0..=dice.roll(4)).map(|_| self.int(1).to(ty)).collect();
                    self.place(1, ty, 1).store(&values);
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
                    ]);
                    let ty = dice.pick(&[Type::I32, Type::I64]);
                    let operands = [self.int(1).to_signed(ty), b.constant(ty, 0)];
                    let count = 1 + usize::from(op == CompareExchange);
                    let old = self.place(1, ty, 0).atomic(op, &operands[..count]);
                    dice.pick(&self.variables).set(old.to(Type::I32));
                }
                5 => b.exit_if(self.condition(1), dice.pick(&self.blocks.borrow())),
                6 => b.when(self.condition(1), || self.statements(depth - 1)),
                7 => b.rarely(self.condition(1), || self.statements(depth - 1)),
                8 => self.block(|| self.statements(depth - 1)),
                _ => self.block(|| {
                    b.count(b.int(0), self.int(1) & 3, |index| {
                        self.variables[0].set(self.variables[0].get() + index);
                        self.block(|| self.statements(depth - 1));
                    });
                }),
            }
        }
    }

    fn block(&self, body: impl FnOnce()) {
        self.b.block(|label| {
            self.blocks.borrow_mut().push(label);
            body();
            self.blocks.borrow_mut().pop();
        });
    }
}

fn random_function(choices: Vec<u32>) -> Function {
    let b = Builder::new();
    let generator = Generator {
        b: &b,
        dice: Dice(RefCell::new(choices.into_iter())),
        variables: std::array::from_fn(|_| b.variable(Type::I32)),
        blocks: RefCell::default(),
    };
    (0..3).for_each(|_| generator.block(|| generator.statements(3)));
    let last = b.param(1).at(b.lane() * 16 + 4 * (OUTPUT_WORDS - 4 * LANES) as u32);
    last.store(
        &generator.variables.map(|variable| variable.get().shuffle(variable.get() + b.lane())),
    );
    b.finish().unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(0x1ac0a),
        failure_persistence: None,
        max_shrink_iters: 300,
        ..ProptestConfig::with_cases(200)
    })]

    #[test]
    fn both_tiers_give_the_same_bits(
        choices in prop::collection::vec(0..1u32 << 16, 0..1500),
        input in prop::collection::vec(any::<u32>(), INPUT_WORDS).no_shrink(),
    ) {
        let function = random_function(choices);
        prop_assert_eq!(function.verify(), Ok(()));
        let [interpreted, narrow, wide] = tiers().map(|compiler| run(&compiler, &function, &input));
        prop_assert!(interpreted == narrow, "AVX2 differs on\n{}", function);
        prop_assert!(interpreted == wide, "the host's set differs on\n{}", function);
    }
}

#[test]
fn lanes_leave_a_loop_with_their_own_values() {
    let b = Builder::new();
    let number = b.variable_with(b.param(0).at(b.lane() * 4).load(Type::I32, LoadKind::Plain));
    let steps = b.variable(Type::I32);
    let last_count = b.block(|done| {
        b.forever(|| {
            let (n, count) = (number.get(), steps.get() + 1);
            b.exit_if(n.eq(1), done);
            let [next] = b.choose((n & 1).eq(0), || [n / 2], || [n * 3 + 1]);
            number.set(next);
            steps.set(count);
            count
        })
    });
    b.param(1).at(b.lane() * 4).store(&[last_count]);
    let function = b.finish().unwrap();

    let input: Vec<u32> = (1..=LANES as u32).map(|lane| lane * 3 - 2).collect();
    let collatz = |&start: &u32| {
        let next = |&n: &u32| (n != 1).then_some(if n % 2 == 0 { n / 2 } else { n * 3 + 1 });
        std::iter::successors(Some(start), next).count() as u32
    };
    let expected: Vec<u32> = input.iter().map(collatz).collect();
    for compiler in tiers() {
        assert_eq!(run(&compiler, &function, &input)[..LANES], expected);
    }
}

#[test]
fn a_type_error_is_reported_instead_of_panicking() {
    let b = Builder::new();
    b.output(0, b.input(0, Type::F32) + b.input(1, Type::I32));
    assert!(matches!(b.finish(), Err(VerifyError::Types { .. })));
}

#[test]
fn a_routine_that_would_take_llvm_too_long_stays_interpreted() {
    let b = Builder::new();
    b.output(0, (0..40_000).fold(b.lane() + b.input(0, Type::I32), |x, with| (x ^ with) * 5));
    let routine = Compiler::new(TierPolicy::Compile, None).routine(b.finish().unwrap());
    assert!(!routine.is_compiled());
}

#[test]
fn machine_code_whose_frame_is_too_large_is_not_used() {
    let compiler = Compiler::new(TierPolicy::Compile, None);
    for (registers, fits) in [(100, true), (MAX_STACK_FRAME / size_of::<Register>(), false)] {
        let b = Builder::new();
        b.call(b.param(0), [b.param(1); 4], &[], &vec![Type::I32; registers]);
        let routine = compiler.routine(b.finish().unwrap());
        assert_eq!(routine.is_compiled(), fits && compiler.isa().is_some());
    }
}
