//! Random programs give the same bits on the interpreter and on LLVM, and structured control flow
//! does for each lane what it would do for a lane by itself.

mod calls;
mod random;

use std::cell::Cell;

use lacuna_ir::passes::Inlining;
use lacuna_ir::*;
use lacuna_jit::{
    Compiler, CompilerConfig, Isa, MAX_STACK_FRAME, PartLimits, Patience, Routine, TierPolicy,
};
use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestRunner};
use random::{INPUT_WORDS, OUTPUT_WORDS, direct, linked, open_module};

fn interpreter() -> Compiler {
    Compiler::new(TierPolicy::Interpret, None)
}

fn tiers() -> [Compiler; 3] {
    [
        interpreter(),
        Compiler::new(TierPolicy::Compile, Some(Isa::Avx2)),
        Compiler::new(TierPolicy::Compile, None),
    ]
}

/// Runs `program` with the input's address in parameter 0 and the output's in parameter 1.
fn run(compiler: &Compiler, program: &Program, input: &[u32]) -> Vec<u32> {
    let routine = compiler.routine(program.clone());
    assert_eq!(routine.is_compiled(), compiler.isa().is_some(), "did not compile:\n{program}");
    call(&routine, input)
}

fn call(routine: &Routine, input: &[u32]) -> Vec<u32> {
    let mut output = vec![0u64; OUTPUT_WORDS / 2];
    let params =
        [input.as_ptr().expose_provenance(), output.as_mut_ptr().expose_provenance(), 0, 0];
    // SAFETY: the generated programs keep their offsets inside the two arrays, and use no register.
    unsafe { routine.call(params.map(|param| param as u64), std::ptr::null_mut(), 0) };
    output.into_iter().flat_map(|pair| [pair as u32, (pair >> 32) as u32]).collect()
}

fn choices() -> impl Strategy<Value = Vec<u32>> {
    prop::collection::vec(0..1u32 << 16, 0..1000)
}

fn input() -> impl Strategy<Value = Vec<u32>> {
    prop::collection::vec(any::<u32>(), INPUT_WORDS).no_shrink()
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        rng_seed: RngSeed::Fixed(0x1ac0a),
        failure_persistence: None,
        max_shrink_iters: 300,
        ..ProptestConfig::with_cases(cases)
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn both_tiers_give_the_same_bits(choices in choices(), input in input()) {
        let program = direct(&choices, Inlining::default());
        prop_assert_eq!(program.verify(), Ok(()));
        let [interpreted, narrow, wide] = tiers().map(|compiler| run(&compiler, &program, &input));
        prop_assert!(interpreted == narrow, "AVX2 differs on\n{}", program);
        prop_assert!(interpreted == wide, "the host's set differs on\n{}", program);
    }

    #[test]
    fn calls_and_parts_change_no_bit(
        choices in choices(),
        input in input(),
        part in prop::sample::select(&[12, 50, 200, 2000][..]),
        cap in prop::sample::select(&[None, Some(Isa::Avx2)][..]),
    ) {
        let expected = run(&interpreter(), &direct(&choices, Inlining::default()), &input);
        let program = direct(&choices, Inlining::Never);
        let compiler = Compiler::with(CompilerConfig { policy: TierPolicy::Compile, cap, limits: PartLimits { whole: 0, part }, ..Default::default() });
        prop_assert!(expected == run(&compiler, &program, &input), "in\n{}", program);
    }
}

#[test]
fn a_run_that_moves_to_machine_code_changes_no_bit() {
    let (cases, resumed) = ((choices(), input(), 1..400u64, any::<bool>()), Cell::new(0));
    let outcome = TestRunner::new(config(60)).run(&cases, |(choices, input, fixed, has_calls)| {
        let program =
            direct(&choices, if has_calls { Inlining::Never } else { Inlining::default() });
        let patience = Patience { fixed, per_instruction: 0, between_reports: 0 };
        let compiler = Compiler::with(CompilerConfig { patience, ..Default::default() });
        let routine = compiler.routine(program.clone());
        prop_assert!(
            call(&routine, &input) == run(&interpreter(), &program, &input),
            "in\n{}",
            program
        );
        resumed.update(|count| count + u32::from(routine.has_resumed()));
        Ok(())
    });
    outcome.unwrap();
    assert!(resumed.get() > 20 || Isa::of_host().is_none(), "only {} moved", resumed.get());
}

#[test]
fn a_sum_of_floats_takes_the_lanes_in_order() {
    let terms: [f32; LANES] =
        std::array::from_fn(|lane| [1e8, 1.0, -1e8, 0.1][lane % 4] * lane as f32);
    let b = Builder::new();
    let term = b.param(0).at(b.lane() * 4).load(Type::I32, LoadKind::Plain);
    let old = b.param(1).at(b.lane() % 3 * 4).atomic(AtomicOp::FAdd, &[term], Sharing::Shared);
    b.param(1).at(b.lane() * 4 + 12).store(&[old]);
    let program = b.finish().unwrap();

    let mut expected = vec![0f32; 3];
    for (lane, term) in terms.iter().enumerate() {
        expected.push(expected[lane % 3]);
        expected[lane % 3] += term;
    }
    let expected = Vec::from_iter(expected.into_iter().map(f32::to_bits));
    for compiler in tiers() {
        assert_eq!(run(&compiler, &program, &terms.map(f32::to_bits))[..expected.len()], expected);
    }
}

proptest! {
    #![proptest_config(config(100))]

    #[test]
    fn linking_and_inlining_change_no_bit(choices in choices(), input in input()) {
        let expected = run(&interpreter(), &direct(&choices, Inlining::Never), &input);
        for inlining in [Inlining::Never, Inlining::Within(0), Inlining::default()] {
            for program in [direct(&choices, inlining), linked(open_module(&choices), inlining)] {
                prop_assert_eq!(program.verify(), Ok(()));
                prop_assert!(expected == run(&interpreter(), &program, &input), "in\n{}", program);
            }
        }
    }

    #[test]
    fn text_parses_back(choices in choices(), input in input()) {
        let (written, finished) = (open_module(&choices), direct(&choices, Inlining::Never));
        for text in [written.to_string(), finished.to_string()] {
            prop_assert_eq!(text.parse::<Module>().map(|module| module.to_string()), Ok(text));
        }
        let parsed = linked(written.to_string().parse().unwrap(), Inlining::default());
        let [expected, actual] = [finished, parsed].map(|it| run(&interpreter(), &it, &input));
        prop_assert!(expected == actual, "in\n{}", written);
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
    let program = b.finish().unwrap();

    let input: Vec<u32> = (1..=LANES as u32).map(|lane| lane * 3 - 2).collect();
    let collatz = |&start: &u32| {
        let next = |&n: &u32| (n != 1).then_some(if n % 2 == 0 { n / 2 } else { n * 3 + 1 });
        std::iter::successors(Some(start), next).count() as u32
    };
    let expected: Vec<u32> = input.iter().map(collatz).collect();
    for compiler in tiers() {
        assert_eq!(run(&compiler, &program, &input)[..LANES], expected);
    }
}

#[test]
fn a_type_error_is_reported_instead_of_panicking() {
    let b = Builder::new();
    b.output(0, b.input(0, Type::F32) + b.input(1, Type::I32));
    assert!(matches!(b.finish(), Err(VerifyError::Types { .. })));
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
