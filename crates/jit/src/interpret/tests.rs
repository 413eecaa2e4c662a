//! The passes keep what a function computes. The reference is the function as it was written.

use std::sync::Arc;

use lacuna_ir::{Builder, Label, Module, Register, Type, Variable};
use proptest::prelude::*;

use super::{Interpreter, Verdict};
use crate::frame::Arguments;

/// Writes statements that `choices` picks. Each variable is used little, so that many are local to a
/// construct, and each value that is read ends up in `sum`.
struct Writer<'b, 'c> {
    b: &'b Builder,
    choices: std::slice::Iter<'c, u8>,
    variables: Vec<Variable<'b>>,
    blocks: Vec<Label>,
    sum: Variable<'b>,
}

impl Writer<'_, '_> {
    fn roll(&mut self, sides: usize) -> usize {
        self.choices.next().map_or(0, |&choice| usize::from(choice) % sides)
    }

    fn statements(&mut self, depth: u32) {
        let (b, outer) = (self.b, self.variables.len());
        for _ in 0..self.roll(6) {
            let (sum, which) = (self.sum.get(), self.roll(self.variables.len()));
            let (variable, holds) = (self.variables[which], (sum >> self.roll(8) as u32 & 1).eq(0));
            match self.roll(if depth == 0 { 6 } else { 9 }) {
                0 | 1 => self.sum.set(sum * 31 + variable.get() + 7),
                2 => variable.set(sum),
                3 => self.variables.push(b.variable_with(sum)),
                4 => self.sum.set(b.choose(holds, || [variable.get() ^ sum], || [sum + 1])[0]),
                5 if let Some(&block) = self.blocks.get(which % 3) => b.exit_if(holds, block),
                5 => {}
                6 => b.when(holds, || self.statements(depth - 1)),
                7 => {
                    b.count(b.int(0), (sum & which as u32 & 1) + 2, |_| self.statements(depth - 1))
                }
                _ => b.block(|block| {
                    self.blocks.push(block);
                    self.statements(depth - 1);
                    self.blocks.pop();
                }),
            }
        }
        self.variables.truncate(outer);
    }
}

fn write(choices: &[u8]) -> Builder {
    let b = Builder::new();
    let (variables, sum) =
        ((0..5).map(|_| b.variable(Type::I32)).collect(), b.variable_with(b.lane()));
    let mut writer = Writer { b: &b, choices: choices.iter(), variables, blocks: Vec::new(), sum };
    b.count(b.int(0), b.int(3), |_| writer.statements(4));
    b.output(0, sum.get());
    b
}

fn run(module: Module) -> Register {
    let mut register = Register::default();
    let arguments = Arguments { params: [0; 4], registers: &raw mut register, mask: 0 };
    // SAFETY: the function touches only its one register.
    unsafe { Interpreter::new(Arc::new(module)).run(arguments, u64::MAX, &mut |_| Verdict::Stops) };
    register
}

proptest! {
    #![proptest_config(ProptestConfig { failure_persistence: None, ..ProptestConfig::with_cases(5000) })]

    #[test]
    fn variables_become_the_right_values(choices in prop::collection::vec(any::<u8>(), 0..200)) {
        let written = write(&choices).into_module().unwrap();
        prop_assert_eq!(run(Module::clone(&write(&choices).finish().unwrap())), run(written.clone()), "in\n{}", written);
    }
}
