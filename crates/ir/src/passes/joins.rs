//! Finds the variables that need a phi where control joins.

use crate::VerifyError;
use crate::repr::{Construct, ConstructId, Function, Op, Span, Var};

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
fn postpone_births(function: &Function, spans: &[Span], births: &mut [ConstructId]) {
    #[derive(Clone, Copy)]
    enum Seen {
        Never,
        SetFirst { birth: ConstructId, until: usize },
        Otherwise,
    }
    let mut seen = vec![Seen::Never; births.len()];
    let (mut innermost, mut next_label) = (None, ConstructId(0));
    for (position, inst) in function.insts.iter().enumerate() {
        match inst.op {
            Op::Open(label, _) => (innermost, next_label) = (Some(label), ConstructId(label.0 + 1)),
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
fn last_reads(function: &Function, spans: &[Span], births: &[ConstructId]) -> Vec<usize> {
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

/// The join of each construct, by label.
pub(super) fn joins(function: &Function, spans: &[Span]) -> Result<Vec<Join>, VerifyError> {
    let mut births = function.births.clone();
    postpone_births(function, spans, &mut births);
    let last_reads = last_reads(function, spans, &births);
    let (mut joins, mut cost) = (vec![Join::default(); spans.len()], 0);
    let mut innermost = None;
    let mut just_set = Vec::new();
    for (position, inst) in function.insts.iter().enumerate() {
        // What is set just before a break reaches the end of no construct inside the target. So a
        // function whose variables are phis already gets no more of them.
        let receiver = match inst.op {
            Op::Set(var) => {
                just_set.push(var);
                continue;
            }
            Op::Break(target) => Some(target),
            _ => innermost,
        };
        match receiver {
            Some(label) => joins[label.index()].variables.append(&mut just_set),
            None => just_set.clear(),
        }
        match inst.op {
            Op::Open(label, _) => innermost = Some(label),
            Op::Break(label) => joins[label.index()].breaks += 1,
            Op::Close(label) => {
                innermost = spans[label.index()].parent;
                let mut set = std::mem::take(&mut joins[label.index()].variables);
                set.retain(|var| last_reads[var.index()] > position);
                set.sort_unstable();
                set.dedup();
                innermost.inspect(|outer| joins[outer.index()].variables.extend(&set));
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
pub(crate) fn count_joins(function: &Function) -> Result<usize, VerifyError> {
    Ok(joins(function, &function.spans())?.iter().map(Join::cost).sum())
}
