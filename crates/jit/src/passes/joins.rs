//! Finds the variables that need a phi where control joins.

use crate::ir::{Construct, Op, Span, Var};
use crate::{Function, Label, VerifyError};

/// Each break sets each phi of its block, so their number can grow as the square of a function's size.
const MAX_JOINS: usize = 1 << 21;

/// What must be known about a construct before it is rebuilt.
#[derive(Clone, Default)]
pub(super) struct Join {
    /// The variables that it sets and that may be read after control joins there.
    pub variables: Vec<Var>,
    pub breaks: usize,
}

impl Join {
    /// How many instructions its phis take, at most.
    fn cost(&self) -> usize {
        self.variables.len() * (self.breaks + 1)
    }
}

/// A variable that is first of all set, and is used only in the rest of that construct, begins there.
fn postpone_births(function: &Function, spans: &[Span], births: &mut [Label]) {
    #[derive(Clone, Copy)]
    enum Seen {
        Never,
        SetFirst { birth: Label, until: usize },
        Otherwise,
    }
    let mut seen = vec![Seen::Never; births.len()];
    let (mut innermost, mut next_label) = (None, Label(0));
    for (position, inst) in function.insts.iter().enumerate() {
        match inst.op {
            Op::Open(label, _) => (innermost, next_label) = (Some(label), Label(label.0 + 1)),
            Op::Close(label) => innermost = spans[label.index()].parent,
            Op::Get(var) | Op::Set(var) => {
                seen[var.index()] = match seen[var.index()] {
                    Seen::Never if inst.op == Op::Set(var) => {
                        let until =
                            innermost.map_or(usize::MAX, |label| spans[label.index()].close);
                        Seen::SetFirst { birth: next_label, until }
                    }
                    first @ Seen::SetFirst { until, .. } if position < until => first,
                    _ => Seen::Otherwise,
                }
            }
            _ => {}
        }
    }
    for (earliest, seen) in births.iter_mut().zip(seen) {
        if let Seen::SetFirst { birth, .. } = seen {
            *earliest = birth;
        }
    }
}

/// Where each variable is last needed. A read can follow anything else in a loop that is younger than
/// the variable, so it counts as after that loop's end.
fn last_reads(function: &Function, spans: &[Span], births: &[Label]) -> Vec<usize> {
    let mut last_reads = vec![0; births.len()];
    let mut loops = Vec::new();
    for (position, inst) in function.insts.iter().enumerate() {
        match inst.op {
            Op::Open(label, Construct::Loop) => loops.push(label),
            Op::Close(label) => _ = loops.pop_if(|innermost| *innermost == label),
            Op::Get(var) => {
                let younger = loops.get(loops.partition_point(|&it| it < births[var.index()]));
                last_reads[var.index()] =
                    younger.map_or(position, |label| spans[label.index()].close + 1);
            }
            _ => {}
        }
    }
    last_reads
}

/// The join of each construct, by label. `births` has the first label after each variable was made.
pub(super) fn joins(
    function: &Function,
    spans: &[Span],
    mut births: Vec<Label>,
) -> Result<Vec<Join>, VerifyError> {
    postpone_births(function, spans, &mut births);
    let last_reads = last_reads(function, spans, &births);
    let (mut joins, mut cost) = (vec![Join::default(); spans.len()], 0);
    let mut set_in_open: Vec<Vec<Var>> = Vec::new();
    for (position, inst) in function.insts.iter().enumerate() {
        match inst.op {
            Op::Open(..) => set_in_open.push(Vec::new()),
            Op::Set(var) => set_in_open.last_mut().into_iter().for_each(|set| set.push(var)),
            Op::Break(label) => joins[label.index()].breaks += 1,
            Op::Close(label) => {
                let mut set = set_in_open.pop().unwrap_or_default();
                set.retain(|var| last_reads[var.index()] > position);
                set.sort_unstable();
                set.dedup();
                set_in_open.last_mut().into_iter().for_each(|outer| outer.extend(&set));
                joins[label.index()].variables = set;
                cost += joins[label.index()].cost();
                if cost > MAX_JOINS {
                    return Err(VerifyError::TooManyJoins(MAX_JOINS));
                }
            }
            _ => {}
        }
    }
    Ok(joins)
}

/// How many instructions all phis take, at most.
pub(crate) fn count_joins(function: &Function, births: Vec<Label>) -> Result<usize, VerifyError> {
    Ok(joins(function, &function.spans(), births)?.iter().map(Join::cost).sum())
}
