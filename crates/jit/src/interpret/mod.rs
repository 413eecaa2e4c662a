//! The first tier: runs a function as it stands, with no analysis.

mod arithmetic;
mod memory;

use std::sync::atomic::{Ordering, fence};

pub(crate) use arithmetic::evaluate;
use smallvec::SmallVec;

use crate::ir::{Construct, Inst, Op, Span};
use crate::{Entry, Function, LANES, Register};

/// The bits of a value in each lane, zero-extended.
pub(crate) type Lanes = [u64; LANES];

/// One bit for each lane.
type Mask = u16;

fn mask_of(condition: &Lanes) -> Mask {
    condition.iter().enumerate().fold(0, |mask, (lane, &bit)| mask | (bit as Mask) << lane)
}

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
}

impl Interpreter {
    pub fn new(function: Function) -> Self {
        Self { spans: function.spans(), function }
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
        let mut cells = vec![[0; LANES]; function.value_types.len() + function.var_types.len()];
        let (values, vars) = cells.split_at_mut(function.value_types.len());
        // The lanes that go on after each construct.
        let mut waiting = SmallVec::<[Mask; 64]>::from_elem(0, self.spans.len());
        let (mut mask, mut position, mut steps) = (Mask::MAX, 0, 0);

        while let Some(inst) = function.insts.get(position) {
            position += 1;
            steps += 1;
            let arg = |index: usize| &values[inst.args[index].index()];
            let result = match inst.op {
                Op::Const(bits) => [bits; LANES],
                Op::Lanes(ref lanes) => lanes.map(|lane| lane.cast_unsigned().into()),
                Op::Param(index) => [arguments.params[usize::from(index)]; LANES],
                Op::CallerMask => [arguments.mask.into(); LANES],
                Op::Ballot => [(mask & mask_of(arg(0))).into(); LANES],
                Op::Get(var) => vars[var.index()],
                Op::Set(var) => {
                    let (cell, value) = (&mut vars[var.index()], arg(0));
                    *cell =
                        std::array::from_fn(
                            |i| if mask >> i & 1 != 0 { value[i] } else { cell[i] },
                        );
                    continue;
                }
                Op::Open(label, construct) => {
                    let entering = if construct == Construct::If { mask_of(arg(0)) } else { mask };
                    waiting[label.index()] = mask & !entering;
                    mask &= entering;
                    if mask == 0 {
                        position = self.spans[label.index()].close;
                    }
                    continue;
                }
                Op::Break(label) => {
                    waiting[label.index()] |= std::mem::take(&mut mask);
                    continue;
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
                    continue;
                }
                Op::Unary(_)
                | Op::Binary(_)
                | Op::Compare(_)
                | Op::Convert(_)
                | Op::Fma
                | Op::Select
                | Op::Shuffle => {
                    let types = [inst.args[0], inst.result()].map(|value| function.type_of(value));
                    evaluate(&inst.op, types[0], types[1], arg).unwrap_or_default()
                }
                _ => {
                    // SAFETY: the caller vouches for every address that the function computes.
                    unsafe { self.effect(inst, values, mask, arguments.registers) };
                    continue;
                }
            };
            values[inst.result().index()] = result;
        }
        steps
    }

    /// Runs an instruction that reaches outside the function.
    #[inline(always)]
    unsafe fn effect(
        &self,
        inst: &Inst,
        values: &mut [Lanes],
        mask: Mask,
        registers: *mut Register,
    ) {
        // Values are numbered in order, so the arguments lie before the results.
        let (earlier, later) = values.split_at_mut(inst.results.start as usize);
        let results = &mut later[..inst.results.len()];
        let args: SmallVec<[&Lanes; 9]> =
            inst.args.iter().map(|arg| &earlier[arg.index()]).collect();
        let widen = |register: &Register| register.0.map(u64::from);
        let narrow = |lanes: &Lanes| Register(lanes.map(|bits| bits as u32));
        match inst.op {
            // SAFETY: the caller passes as many registers as the function uses.
            Op::Input(index) => results[0] = widen(unsafe { &*registers.add(index.into()) }),
            // SAFETY: as above.
            Op::Output(index) => unsafe { registers.add(index.into()).write(narrow(args[0])) },
            Op::Fence => fence(Ordering::SeqCst),
            Op::Call => {
                let (scalars, inputs) = args.split_at(Op::CALL_SCALARS);
                let [entry, a, b, c, d] =
                    std::array::from_fn(|index| scalars[index][mask.trailing_zeros() as usize]);
                let mut passed: SmallVec<[Register; 16]> =
                    inputs.iter().map(|one| narrow(one)).collect();
                passed.resize(inputs.len().max(results.len()), Register::default());
                // SAFETY: the function's author vouches that this is the address of an entry.
                unsafe {
                    let entry = std::mem::transmute::<usize, Entry>(entry as usize);
                    entry(a, b, c, d, passed.as_mut_ptr(), mask.into());
                }
                results.iter_mut().zip(&passed).for_each(|(result, back)| *result = widen(back));
            }
            _ => {
                let data = inst.results().next().or(inst.args.last().copied());
                let size = data.map_or(0, |value| self.function.type_of(value).bytes());
                // SAFETY: the caller vouches for the addresses.
                unsafe { memory::access(&inst.op, size.into(), &args, results, mask) }
            }
        }
    }
}
