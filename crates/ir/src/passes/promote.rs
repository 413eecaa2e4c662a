//! Turns variables into SSA values.
//!
//! Afterwards each remaining variable is a phi of one construct. That of a block is set just before
//! each break to it, and read just after it. That of a loop is set just before it and at its end, and
//! read at its start. The function is rebuilt through an [`Emitter`], so it is also folded again.

use super::joins::joins;
use crate::emit::Emitter;
use crate::repr::{Construct, ConstructId, Function, Op, Value, Var};
use crate::{Module, VerifyError};

/// A construct as it is rebuilt.
#[derive(Clone, Default)]
struct Rebuilt {
    /// `None` for a block that only ever runs to its end, and is dropped.
    label: Option<ConstructId>,
    /// Each joined variable and its phi.
    phis: Vec<(Var, Var)>,
    /// What the breaks so far have brought to each phi of a block.
    arrivals: Vec<Arrival>,
    /// The length of the undo log when it opened.
    log_length: usize,
}

#[derive(Clone, Copy)]
enum Arrival {
    Nothing,
    Always(Value),
    Various,
}

struct Promoter<'f> {
    function: &'f Function,
    out: Emitter,
    /// What each old variable holds now. `None` is its initial zero.
    current: Vec<Option<Value>>,
    undo_log: Vec<(Var, Option<Value>)>,
}

impl Promoter<'_> {
    fn read(&mut self, var: Var) -> Value {
        let ty = self.function.var_types[var.index()];
        self.current[var.index()].unwrap_or_else(|| self.out.constant(ty, 0))
    }

    fn write(&mut self, var: Var, value: Value) {
        self.undo_log.push((var, self.current[var.index()].replace(value)));
    }

    fn set_phis(&mut self, phis: &[(Var, Var)]) {
        for &(var, phi) in phis {
            let value = self.read(var);
            self.out.set(phi, value);
        }
    }

    fn get_phis(&mut self, phis: &[(Var, Var)]) {
        for &(var, phi) in phis {
            let value = self.out.get(phi);
            self.write(var, value);
        }
    }

    fn open(&mut self, construct: Construct, condition: Option<Value>, joined: &[Var]) -> Rebuilt {
        let joined = joined.iter().filter(|_| !construct.is_if());
        let types = &self.function.var_types;
        let phis: Vec<_> =
            joined.map(|&var| (var, self.out.variable(types[var.index()]))).collect();
        let log_length = self.undo_log.len();
        let loop_phis = if construct == Construct::Loop { &phis[..] } else { &[] };
        self.set_phis(loop_phis);
        let label = Some(self.out.open(construct, condition));
        self.get_phis(loop_phis);
        Rebuilt { label, arrivals: vec![Arrival::Nothing; phis.len()], phis, log_length }
    }

    fn break_to(&mut self, target: &mut Rebuilt) {
        let Some(label) = target.label.filter(|_| self.out.is_reachable()) else { return };
        for (&(var, _), arrival) in target.phis.iter().zip(&mut target.arrivals) {
            *arrival = match (*arrival, self.read(var)) {
                (Arrival::Nothing, value) => Arrival::Always(value),
                (Arrival::Always(earlier), value) if earlier == value => *arrival,
                _ => Arrival::Various,
            };
        }
        self.set_phis(&target.phis);
        self.out.break_to(label);
    }

    fn close(&mut self, construct: Construct, rebuilt: &Rebuilt) {
        if construct == Construct::Loop {
            self.set_phis(&rebuilt.phis);
        }
        self.out.close();
        for (var, earlier) in self.undo_log.drain(rebuilt.log_length..).rev() {
            self.current[var.index()] = earlier;
        }
        if construct == Construct::Block {
            for (&pair, &arrival) in rebuilt.phis.iter().zip(&rebuilt.arrivals) {
                match arrival {
                    Arrival::Always(value) if self.out.is_visible(value) => {
                        self.write(pair.0, value)
                    }
                    _ => self.get_phis(&[pair]),
                }
            }
        }
    }
}

/// Leaves only phis as variables. Globals stay as they are.
pub fn promote(mut module: Module) -> Result<Module, VerifyError> {
    for function in &mut module.functions {
        *function = rebuild(function)?;
    }
    Ok(module)
}

fn rebuild(function: &Function) -> Result<Function, VerifyError> {
    let spans = function.spans();
    let joins = joins(function, &spans)?;
    let mut rebuilt = vec![Rebuilt::default(); spans.len()];
    let mut values = vec![Value(0); function.value_types.len()];
    let current = vec![None; function.var_types.len()];
    let mut promoter =
        Promoter { function, out: Emitter::default(), current, undo_log: Vec::new() };

    for inst in &function.insts {
        promoter.out.site = inst.site;
        let mut args = inst.args.iter().map(|arg| values[arg.index()]);
        match inst.op {
            Op::Get(var) => values[inst.result().index()] = promoter.read(var),
            Op::Set(var) => args.for_each(|value| promoter.write(var, value)),
            Op::Open(label, construct) => {
                let join = &joins[label.index()];
                let last = &function.insts[spans[label.index()].close - 1];
                if join.breaks != 1 || last.op != Op::Break(label) {
                    rebuilt[label.index()] = promoter.open(construct, args.next(), &join.variables);
                }
            }
            Op::Break(label) => promoter.break_to(&mut rebuilt[label.index()]),
            Op::Close(label) if rebuilt[label.index()].label.is_none() => {}
            Op::Close(label) => {
                promoter.close(spans[label.index()].construct, &rebuilt[label.index()])
            }
            _ => {
                let types = function.types_of(inst);
                let first = promoter.out.emit(inst.op.clone(), args.collect(), types);
                for (old, new) in inst.results().zip(first.0..) {
                    values[old.index()] = Value(new);
                }
            }
        }
    }
    let (arg_types, result_types) = (function.arg_types.clone(), function.result_types.clone());
    Ok(Function { arg_types, result_types, ..promoter.out.finish()? })
}
