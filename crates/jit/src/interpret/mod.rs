//! The first tier: runs a function as it stands, with no analysis of its lanes.

mod arithmetic;
mod frame;
mod kernel;
mod memory;

use std::sync::atomic::{AtomicU32, Ordering, fence};

pub(crate) use arithmetic::evaluate;
use frame::{Cell, Frame};
use kernel::Kernel;
use smallvec::SmallVec;

use crate::ir::{Inst, Op, Span};
use crate::{Entry, Function, LANES, Register, Type};

/// The bits of a value in each lane, zero-extended.
pub(crate) type Lanes = [u64; LANES];

/// One bit for each lane.
type Mask = u16;

fn lanes_in(mask: Mask) -> impl Iterator<Item = usize> {
    (0..LANES).filter(move |lane| mask >> lane & 1 != 0)
}

/// The arguments of an [`Entry`].
#[derive(Clone, Copy)]
pub(crate) struct Arguments {
    pub params: [u64; 4],
    pub registers: *mut Register,
    pub mask: u32,
}

pub(crate) struct Interpreter {
    pub function: Function,
    spans: Vec<Span>,
    /// One for each instruction.
    kernels: Vec<Option<Kernel>>,
}

impl Interpreter {
    pub fn new(function: Function) -> Self {
        let kernels = function.insts.iter().map(|inst| Kernel::of(&function, inst)).collect();
        Self { spans: function.spans(), kernels, function }
    }

    /// Runs the function, and returns how many instructions that took.
    ///
    /// # Safety
    ///
    /// As for [`Routine::call`](crate::Routine::call).
    pub unsafe fn run(&self, arguments: Arguments) -> u64 {
        #[target_feature(enable = "avx2,fma,bmi1,bmi2,lzcnt,popcnt")]
        unsafe fn with_avx2(interpreter: &Interpreter, arguments: Arguments) -> u64 {
            // SAFETY: passed on from the caller.
            unsafe { interpreter.run_inline(arguments) }
        }
        // SAFETY: the host has the features that `with_avx2` uses. The rest is the caller's promise.
        unsafe {
            if crate::Isa::of_host().is_some() {
                with_avx2(self, arguments)
            } else {
                self.run_inline(arguments)
            }
        }
    }

    #[inline(always)]
    unsafe fn run_inline(&self, arguments: Arguments) -> u64 {
        let function = &self.function;
        let (value_count, var_count) = (function.value_types.len(), function.var_types.len());
        let mut frame = Frame::with_at_least(value_count + var_count);
        let (values, vars) = frame.0.split_at_mut(value_count);
        vars[..var_count].fill(Cell::default());
        // The lanes that go on after each construct.
        let mut waiting = SmallVec::<[Mask; 64]>::from_elem(0, self.spans.len());
        let (mut mask, mut position, mut steps) = (Mask::MAX, 0, 0);

        while let Some(kernel) = self.kernels.get(position) {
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
                Op::CallerMask => values[result].low = [arguments.mask; LANES],
                Op::Ballot => values[result].low = [(mask & arg(0).mask()).into(); LANES],
                Op::Get(var) => values[result] = vars[var.index()],
                Op::Set(var) => vars[var.index()].merge(arg(0), mask),
                Op::StopIfSet => {
                    let flag = arg(0).lane(mask.trailing_zeros() as usize) as usize;
                    // SAFETY: the caller vouches for the address.
                    let flag =
                        unsafe { AtomicU32::from_ptr(std::ptr::with_exposed_provenance_mut(flag)) };
                    if flag.load(Ordering::Relaxed) != 0 {
                        break;
                    }
                }
                Op::Open(label, construct) => {
                    let entering = if construct.is_if() { arg(0).mask() } else { mask };
                    waiting[label.index()] = mask & !entering;
                    mask &= entering;
                    if mask == 0 {
                        position = self.spans[label.index()].close;
                    }
                }
                Op::Break(label) => {
                    waiting[label.index()] |= std::mem::take(&mut mask);
                }
                Op::Close(label) => {
                    let span = &self.spans[label.index()];
                    if mask != 0 {
                        position = span.open + 1;
                    } else if waiting[label.index()] != 0 {
                        mask = waiting[label.index()];
                    } else {
                        position =
                            span.parent.map_or(usize::MAX, |up| self.spans[up.index()].close);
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
                // SAFETY: the caller vouches for every address that the function computes.
                _ => unsafe { self.effect(inst, values, mask, arguments.registers) },
            }
        }
        steps
    }

    /// Runs an instruction that reaches outside the function.
    #[inline(always)]
    unsafe fn effect(
        &self,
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
                let ty = data.map_or(Type::I32, |value| self.function.type_of(value));
                // SAFETY: the caller vouches for the addresses.
                unsafe { memory::access(inst, ty, arg, results, mask) }
            }
        }
    }
}
