//! What must hold across calls that stay calls.

use std::sync::atomic::{AtomicU32, Ordering};

use super::*;

fn with_calls(b: Builder) -> Program {
    Program::new(b.into_module().unwrap(), Inlining::Never).unwrap()
}

/// Takes the address of a flag and a count. It counts the active lanes, and sets the flag at 20.
unsafe extern "C" fn tick(state: u64, _: u64, _: u64, _: u64, _: *mut Register, mask: u32) {
    // SAFETY: the test passes the address of two atomics that outlive the run.
    let [flag, count] =
        unsafe { &*std::ptr::with_exposed_provenance::<[AtomicU32; 2]>(state as usize) };
    if count.fetch_add(mask.count_ones(), Ordering::Relaxed) + mask.count_ones() >= 20 {
        flag.store(1, Ordering::Relaxed);
    }
}

#[test]
fn a_stop_in_a_callee_ends_its_callers() {
    let b = Builder::new();
    let host = b.constant(Type::I64, (tick as *const ()).expose_provenance() as u64);
    b.begin_function(&[]);
    b.forever(|| {
        b.stop_if_set(b.param(0));
        b.call(host, [b.param(0); 4], &[], &[]);
    });
    let endless = b.end_function(&[]);
    b.begin_function(&[]);
    b.when(b.lane().lt(5), || b.invoke(endless, &[]));
    b.output(0, b.int(1));
    let outer = b.end_function(&[]);
    b.invoke(outer, &[]);
    b.output(0, b.int(2));
    let program = with_calls(b);
    for compiler in tiers() {
        let (state, mut register) = ([0, 0].map(AtomicU32::new), Register([7; LANES]));
        let routine = compiler.routine(program.clone());
        assert_eq!(routine.is_compiled(), compiler.isa().is_some());
        let params = [state.as_ptr().expose_provenance() as u64, 0, 0, 0];
        // SAFETY: the program touches only the two atomics and its one register.
        unsafe { routine.call(params, &raw mut register, 0) };
        assert_eq!((state.map(AtomicU32::into_inner), register.0), ([1, 20], [7; LANES]));
    }
}

#[test]
fn globals_start_as_zero_in_each_run() {
    let b = Builder::new();
    b.begin_function(&[]);
    let count = b.global(Type::I32);
    count.set(count.get() + 1);
    let step = b.end_function(&[]);
    b.count(b.int(0), b.lane(), |_| b.invoke(step, &[]));
    b.param(1).at(b.lane() * 4).store(&[count.get()]);
    let program = with_calls(b);
    for compiler in tiers() {
        for _ in 0..2 {
            assert_eq!(run(&compiler, &program, &[])[..LANES], Vec::from_iter(0..LANES as u32));
        }
    }
}

#[test]
fn the_stack_of_a_whole_chain_of_calls_counts() {
    let compiler = Compiler::new(TierPolicy::Compile, None);
    for (depth, fits) in [(3, true), (4, false)] {
        let (b, mut inner) = (Builder::new(), None);
        for _ in 0..depth {
            b.begin_function(&[]);
            inner.inspect(|&inner| _ = b.invoke(inner, &[]));
            let registers = MAX_STACK_FRAME / 4 / size_of::<Register>();
            b.call(b.param(0), [b.param(1); 4], &[], &vec![Type::I32; registers]);
            inner = Some(b.end_function(&[]));
        }
        b.invoke(inner.unwrap(), &[]);
        assert_eq!(compiler.routine(with_calls(b)).is_compiled(), fits && compiler.isa().is_some());
    }
}

#[test]
fn programs_that_differ_only_in_their_sites_share_a_routine() {
    let compiler = interpreter();
    let routine = |word, factor: u32| {
        let b = Builder::new();
        b.set_site(Some(Site { word, position: None }));
        b.output(0, b.input(0, Type::I32) * factor);
        compiler.routine(b.finish().unwrap())
    };
    assert!(std::sync::Arc::ptr_eq(&routine(10, 3), &routine(20, 3)));
    assert!(!std::sync::Arc::ptr_eq(&routine(10, 3), &routine(10, 5)));
}

#[test]
fn a_label_does_not_reach_into_a_function() {
    let b = Builder::new();
    b.block(|outer| {
        b.begin_function(&[]);
        b.block(|_| b.exit(outer));
        b.end_function(&[]);
    });
    assert_eq!(b.finish().unwrap_err(), VerifyError::Nesting);
}
