//! The first tier: runs a module as it stands, with no analysis of its lanes.

mod halted;
mod kernel;
mod memory;
#[cfg(test)]
mod tests;

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering, fence};

pub(crate) use halted::{Halted, Verdict};
use kernel::Kernel;
use lacuna_ir::repr::{ConstructId, Function, Inst, Op, Span};
use lacuna_ir::{FunctionId, LANES, Lanes, Module, Register, Type, evaluate};
use smallvec::SmallVec;

use crate::Entry;
use crate::frame::{Arguments, Cell, Frame, Mask};

/// A function that is ready to run.
struct Prepared {
    spans: Vec<Span>,
    /// One for each instruction.
    kernels: Vec<Option<Kernel>>,
    /// Where its values and variables lie: past those of all that it can call, since none recurses.
    first_cell: usize,
    /// The same for its constructs.
    first_label: usize,
}

/// Where a run is.
#[derive(Clone, Copy)]
struct Cursor {
    function: FunctionId,
    position: usize,
    mask: Mask,
}

/// Why a function does not go on.
enum Pause {
    Calls(FunctionId),
    /// It is at the head of this loop, and is due to report.
    Reports(ConstructId),
    Returns,
    Stops,
}

/// What all functions of one run use.
struct Run<'f> {
    arguments: Arguments,
    globals: &'f mut [Cell],
    /// The arguments or the results of the latest call.
    passed: &'f mut [Cell],
    cells: &'f mut [Cell],
    /// The lanes that go on after each construct.
    waiting: &'f mut [Mask],
    /// Those since the last report.
    steps: u64,
    steps_to_report: u64,
}

/// Decides how a run goes on.
type Supervisor<'s> = &'s mut dyn FnMut(&mut Halted<'_, '_>) -> Verdict;

pub(crate) struct Interpreter {
    module: Arc<Module>,
    functions: Vec<Prepared>,
    most_passed: usize,
    cell_count: usize,
    label_count: usize,
}

impl Interpreter {
    pub fn new(module: Arc<Module>) -> Self {
        let (mut functions, mut ends) = (Vec::new(), Vec::<(usize, usize)>::new());
        let (mut most_passed, mut cell_count, mut label_count) = (0, 0, 0);
        for function in module.functions() {
            let below = function.callees().map(|callee| ends[callee.index()]);
            let (first_cell, first_label) =
                below.fold((0, 0), |most, end| (end.0.max(most.0), end.1.max(most.1)));
            let spans = function.spans();
            let own_cells = function.value_types.len() + function.var_types.len();
            (cell_count, label_count) = (first_cell + own_cells, first_label + spans.len());
            ends.push((cell_count, label_count));
            most_passed =
                most_passed.max(function.arg_types.len()).max(function.result_types.len());
            let kernels = function.insts.iter().map(|inst| Kernel::of(function, inst)).collect();
            functions.push(Prepared { spans, kernels, first_cell, first_label });
        }
        Self { module, functions, most_passed, cell_count, label_count }
    }

    /// Runs the entry, and returns the steps that `supervisor` has not taken. That is first asked at the
    /// head of a loop after so many `steps`.
    ///
    /// # Safety
    ///
    /// As for [`Routine::call`](crate::Routine::call).
    pub unsafe fn run(&self, arguments: Arguments, steps: u64, supervisor: Supervisor<'_>) -> u64 {
        #[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt")]
        unsafe fn with_avx2(
            interpreter: &Interpreter,
            arguments: Arguments,
            steps: u64,
            supervisor: Supervisor<'_>,
        ) -> u64 {
            // SAFETY: passed on from the caller.
            unsafe { interpreter.run_inline(arguments, steps, supervisor) }
        }
        // SAFETY: the host has the features that `with_avx2` uses. The rest is the caller's promise.
        unsafe {
            if crate::Isa::of_host().is_some() {
                with_avx2(self, arguments, steps, supervisor)
            } else {
                self.run_inline(arguments, steps, supervisor)
            }
        }
    }

    #[inline(always)]
    unsafe fn run_inline(
        &self,
        arguments: Arguments,
        steps_to_report: u64,
        supervisor: Supervisor<'_>,
    ) -> u64 {
        let global_count = self.module.global_types().len();
        let mut frame = Frame::with_at_least(global_count + self.most_passed + self.cell_count);
        let (globals, rest) = frame.0.split_at_mut(global_count);
        let (passed, cells) = rest.split_at_mut(self.most_passed);
        globals.fill(Cell::default());
        let waiting = &mut SmallVec::<[Mask; 64]>::from_elem(0, self.label_count);
        let mut run = Run { arguments, globals, passed, cells, waiting, steps: 0, steps_to_report };
        let mut cursor = Cursor { function: self.module.entry(), position: 0, mask: Mask::MAX };
        let mut callers = Vec::new();
        loop {
            // SAFETY: passed on from the caller.
            let mut pause = unsafe { self.resume(&mut run, &mut cursor) };
            if let Pause::Reports(label) = pause {
                let called = callers.last().map_or(Mask::MAX, |caller: &Cursor| caller.mask);
                match supervisor(&mut Halted {
                    interpreter: self,
                    run: &mut run,
                    cursor,
                    label,
                    called,
                }) {
                    Verdict::ReportAfter(steps) => run.steps_to_report = steps,
                    Verdict::Returns => pause = Pause::Returns,
                    Verdict::Stops => pause = Pause::Stops,
                }
            }
            match pause {
                Pause::Reports(_) => {}
                Pause::Calls(function) => {
                    callers.push(cursor);
                    cursor = Cursor { function, position: 0, ..cursor };
                }
                Pause::Returns if let Some(caller) = callers.pop() => cursor = caller,
                Pause::Returns | Pause::Stops => return run.steps,
            }
        }
    }

    /// Runs a function from its start, from just after a call, or from the head of a loop.
    #[inline(always)]
    unsafe fn resume(&self, run: &mut Run<'_>, cursor: &mut Cursor) -> Pause {
        let function = &self.module.functions()[cursor.function.index()];
        let Prepared { spans, kernels, first_cell, first_label } =
            &self.functions[cursor.function.index()];
        let (values, vars) = run.cells[*first_cell..].split_at_mut(function.value_types.len());
        let (waiting, arguments) = (&mut run.waiting[*first_label..], run.arguments);
        let (mut mask, mut position, mut steps) = (cursor.mask, cursor.position, 0);
        match position.checked_sub(1) {
            None => vars[..function.var_types.len()].fill(Cell::default()),
            Some(call) => {
                let results = function.insts[call].results().zip(&*run.passed);
                results.for_each(|(result, cell)| values[result.index()] = *cell);
            }
        }

        let pause = loop {
            let Some(kernel) = kernels.get(position) else { break Pause::Returns };
            let inst = &function.insts[position];
            position += 1;
            steps += 1;
            if let Some(kernel) = kernel {
                kernel.run(values);
                continue;
            }
            let result = inst.result().index();
            let arg = |index: usize| &values[inst.args[index].index()];
            match inst.op {
                Op::Const(bits) => values[result].fill(function.value_types[result], bits),
                Op::Lanes(ref lanes) => values[result].low = lanes.map(i32::cast_unsigned),
                Op::Param(index) => {
                    values[result].fill(Type::I64, arguments.params[usize::from(index)])
                }
                Op::CallerMask => values[result].low = [arguments.mask as u32; LANES],
                Op::Ballot => values[result].low = [(mask & arg(0).mask()).into(); LANES],
                Op::Get(var) => values[result] = vars[var.index()],
                Op::Set(var) => vars[var.index()].merge(arg(0), mask),
                Op::GetGlobal(global) => values[result] = run.globals[global.index()],
                Op::SetGlobal(global) => run.globals[global.index()].merge(arg(0), mask),
                Op::Arg(index) => values[result] = run.passed[index as usize],
                Op::Invoke(_) | Op::Return => {
                    (0..inst.args.len()).for_each(|index| run.passed[index] = *arg(index));
                    if let Op::Invoke(callee) = inst.op {
                        break Pause::Calls(callee);
                    }
                }
                Op::Import(..) => unreachable!("a program has no imports"),
                Op::StopIfSet => {
                    let flag = arg(0).lane(mask.trailing_zeros() as usize) as usize;
                    // SAFETY: the caller vouches for the address.
                    let flag =
                        unsafe { AtomicU32::from_ptr(std::ptr::with_exposed_provenance_mut(flag)) };
                    if flag.load(Ordering::Relaxed) != 0 {
                        break Pause::Stops;
                    }
                }
                Op::Open(label, construct) => {
                    let entering = if construct.is_if() { arg(0).mask() } else { mask };
                    waiting[label.index()] = mask & !entering;
                    mask &= entering;
                    if mask == 0 {
                        position = spans[label.index()].close;
                    }
                }
                Op::Break(label) => {
                    waiting[label.index()] |= std::mem::take(&mut mask);
                }
                Op::Close(label) => {
                    let span = &spans[label.index()];
                    if mask != 0 {
                        position = span.open + 1;
                        if run.steps + steps >= run.steps_to_report {
                            break Pause::Reports(label);
                        }
                    } else if waiting[label.index()] != 0 {
                        mask = waiting[label.index()];
                    } else {
                        position = span.parent.map_or(usize::MAX, |up| spans[up.index()].close);
                    }
                }
                Op::Unary(_)
                | Op::Binary(_)
                | Op::Compare(_)
                | Op::Convert(_)
                | Op::Fma
                | Op::Select
                | Op::Shuffle => {
                    let args: [Lanes; 3] = std::array::from_fn(|index| {
                        let arg = inst.args.get(index).unwrap_or(&inst.args[0]);
                        values[arg.index()].get(function.type_of(*arg))
                    });
                    let [ty, result_ty] =
                        [inst.args[0], inst.result()].map(|value| function.type_of(value));
                    let lanes = evaluate(&inst.op, ty, result_ty, |index| &args[index]);
                    values[result].set(result_ty, &lanes.unwrap_or_default());
                }
                Op::Input(_)
                | Op::Output(_)
                | Op::Load(_)
                | Op::Store
                | Op::LoadWithin(_)
                | Op::StoreWithin(_)
                | Op::LoadLines
                | Op::LoadQuads(_)
                | Op::StoreQuads
                | Op::Atomic(..)
                | Op::Fence
                | Op::Call => {
                    // SAFETY: the caller vouches for every address that the program computes.
                    unsafe { Self::effect(function, inst, values, mask, arguments.registers) }
                }
            }
        };
        (cursor.mask, cursor.position) = (mask, position);
        run.steps += steps;
        pause
    }

    /// Runs an instruction that reaches outside the program.
    #[inline(always)]
    unsafe fn effect(
        function: &Function,
        inst: &Inst,
        values: &mut [Cell],
        mask: Mask,
        registers: *mut Register,
    ) {
        // Values are numbered in order, so the arguments lie before the results.
        let (earlier, later) = values.split_at_mut(inst.results.start as usize);
        let results = &mut later[..inst.results.len()];
        let arg = |index: usize| &earlier[inst.args[index].index()];
        match inst.op {
            // SAFETY: the caller passes as many registers as the function uses.
            Op::Input(index) => results[0].low = unsafe { registers.add(index.into()).read().0 },
            // SAFETY: as above.
            Op::Output(index) => unsafe { registers.add(index.into()).write(Register(arg(0).low)) },
            Op::Fence => fence(Ordering::SeqCst),
            Op::Call => {
                let first = mask.trailing_zeros() as usize;
                let [entry, a, b, c, d] = std::array::from_fn(|index| arg(index).lane(first));
                let mut passed: SmallVec<[Register; 16]> = (Op::CALL_SCALARS..inst.args.len())
                    .map(|index| Register(arg(index).low))
                    .collect();
                passed.resize(passed.len().max(results.len()), Register::default());
                // SAFETY: the function's author vouches that this is the address of an entry.
                unsafe {
                    let entry = std::mem::transmute::<usize, Entry>(entry as usize);
                    entry(a, b, c, d, passed.as_mut_ptr(), mask.into());
                }
                results.iter_mut().zip(&passed).for_each(|(result, back)| result.low = back.0);
            }
            _ => {
                let data = inst.results().next().or(inst.args.last().copied());
                let ty = data.map_or(Type::I32, |value| function.type_of(value));
                // SAFETY: the caller vouches for the addresses.
                unsafe { memory::access(inst, ty, arg, results, mask) }
            }
        }
    }
}
