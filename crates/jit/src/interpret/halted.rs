//! A run that waits at the head of a loop, and how machine code takes it over.

use lacuna_ir::repr::{ConstructId, Function};
use lacuna_ir::{LANES, Lanes, LoopHead, Resumption, Saved, Type};

use super::{Cursor, Interpreter, Prepared, Run};
use crate::frame::{Arguments, Cell, Mask};

/// How a run goes on.
pub(crate) enum Verdict {
    /// On the interpreter, until the first head of a loop that comes after so many more steps.
    ReportAfter(u64),
    /// The function has been finished.
    Returns,
    /// The routine has been stopped.
    Stops,
}

pub(crate) struct Halted<'h, 'f> {
    pub(super) interpreter: &'h Interpreter,
    pub(super) run: &'h mut Run<'f>,
    pub(super) cursor: Cursor,
    pub(super) label: ConstructId,
    /// The lanes in which the function was called.
    pub(super) called: Mask,
}

fn lanes_of(mask: Mask) -> Lanes {
    std::array::from_fn(|lane| (mask >> lane & 1).into())
}

impl Halted<'_, '_> {
    pub fn head(&self) -> LoopHead {
        LoopHead { function: self.cursor.function, label: self.label }
    }

    /// The steps since the last call.
    pub fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.run.steps)
    }

    fn function(&self) -> &Function {
        &self.interpreter.module.functions()[self.cursor.function.index()]
    }

    fn read(&self, saved: Saved) -> Lanes {
        let Prepared { first_cell, first_label, .. } =
            self.interpreter.functions[self.cursor.function.index()];
        let (values, vars) =
            self.run.cells[first_cell..].split_at(self.function().value_types.len());
        match saved {
            Saved::Value(value) => values[value.index()].get(Type::I64),
            Saved::Var(var) => vars[var.index()].get(Type::I64),
            Saved::Global(global) => self.run.globals[global.index()].get(Type::I64),
            Saved::FirstParam => [self.run.arguments.params[0]; LANES],
            Saved::Waiting(label) => lanes_of(self.run.waiting[first_label + label.index()]),
            Saved::Called => lanes_of(self.called),
            Saved::Result(_) | Saved::HasReturned => [0; LANES],
        }
    }

    /// Has `finish` run the program of `resumption`, which must be that for [`Self::head`].
    pub fn hand_over(
        &mut self,
        resumption: &Resumption,
        finish: impl FnOnce(Arguments),
    ) -> Verdict {
        let lane = self.cursor.mask.trailing_zeros() as usize;
        let mut state = resumption.state(lane, |saved| self.read(saved));
        let mut arguments = self.run.arguments;
        arguments.params[0] = state.as_mut_ptr().expose_provenance() as u64;
        finish(arguments);

        let mut verdict = Verdict::Stops;
        for (saved, lanes) in resumption.rows().zip(&state) {
            let mut cell = Cell::default();
            cell.set(Type::I64, lanes);
            match saved {
                Saved::Global(global) => self.run.globals[global.index()].merge(&cell, self.called),
                Saved::Result(index) => self.run.passed[index] = cell,
                Saved::HasReturned if *lanes != [0; LANES] => verdict = Verdict::Returns,
                _ => {}
            }
        }
        verdict
    }
}
