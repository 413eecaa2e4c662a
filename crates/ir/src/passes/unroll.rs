//! Unrolls the loops whose rounds can be counted now.
//!
//! That matters most where the counter indexes an array of variables: each access is a choice among
//! all elements until the counter is a constant. The rounds are only copied here, in front of the loop,
//! so a wrong count costs nothing but size. [`promote`](super::promote) then finds the loop unreachable.

use crate::repr::{Construct, ConstructId, Function, Inst, Op, Span};
use crate::{BinaryOp, Builder, LANES, Lanes, Module, VerifyError, evaluate};

const MAX_ROUNDS: u32 = 65;
/// Longer loops are not looked at.
const MAX_BODY: usize = 4096;
/// What all rounds of a loop may weigh, and what they may if that spares choices.
const MAX_WEIGHT: usize = 384;
const MAX_WEIGHT_FOR_CHOICES: usize = 1536;
/// What all unrolled loops of a function may weigh.
const MAX_TOTAL_WEIGHT: usize = 6144;

/// Runs one loop on those of its values that are constants.
struct Trial<'f> {
    function: &'f Function,
    spans: &'f [Span],
    values: &'f mut [Option<u64>],
    vars: &'f mut [Option<u64>],
    weight: usize,
    spares_choices: bool,
}

#[derive(PartialEq, Eq)]
enum Round {
    GoesOn,
    IsLast,
    /// No way out of the loop depends on constants alone.
    Unknown,
}

impl Trial<'_> {
    fn fold(&mut self, inst: &Inst) -> Option<u64> {
        let known = |index: usize| self.values[inst.args.get(index)?.index()];
        match inst.op {
            Op::Binary(BinaryOp::And) if [known(0), known(1)].contains(&Some(0)) => return Some(0),
            Op::Select if known(0).is_some() => {
                self.spares_choices = true;
                return None;
            }
            _ => {}
        }
        if inst.results.len() == 1 && (0..inst.args.len()).all(|index| known(index).is_some()) {
            let args: [Lanes; 3] = std::array::from_fn(|index| [known(index).unwrap_or(0); LANES]);
            let ty = self.function.type_of(*inst.args.first()?);
            let result = self.function.type_of(inst.result());
            if let Some(lanes) = evaluate(&inst.op, ty, result, |index| &args[index]) {
                return Some(lanes[0]);
            }
        }
        self.weight += match inst.op {
            Op::Call | Op::Invoke(_) | Op::Open(_, Construct::Loop) => 32,
            Op::Atomic(..) => 32,
            ref op if op.touches_memory() => 8,
            Op::Close(_) | Op::Break(_) | Op::StopIfSet => 0,
            _ => 1,
        };
        None
    }

    fn round(&mut self, label: ConstructId) -> Round {
        let (Span { open, close, .. }, insts) = (self.spans[label.index()], &self.function.insts);
        let (mut position, mut outcome, mut is_header) = (open + 1, Round::Unknown, true);
        while position < close {
            let inst = &insts[position];
            is_header &= matches!(inst.op, Op::Get(_));
            match inst.op {
                Op::Get(var) => {
                    self.values[inst.result().index()] =
                        self.vars[var.index()].filter(|_| is_header)
                }
                Op::Set(var) => self.vars[var.index()] = self.values[inst.args[0].index()],
                Op::Open(branch, Construct::If(_))
                    if let Some(holds) = self.values[inst.args[0].index()] =>
                {
                    let end = self.spans[branch.index()].close;
                    if matches!(insts[end - 1].op, Op::Break(target) if target < label) {
                        if holds != 0 {
                            return Round::IsLast;
                        }
                        outcome = Round::GoesOn;
                    }
                    if holds == 0 {
                        position = end;
                    }
                }
                _ => {
                    let folded = self.fold(inst);
                    inst.results().for_each(|value| self.values[value.index()] = folded);
                }
            }
            position += 1;
        }
        outcome
    }

    /// How many times the loop's body is entered, if copying it so often is worth while.
    fn count(&mut self, label: ConstructId) -> Option<u32> {
        let Span { open, close, .. } = self.spans[label.index()];
        for inst in self.function.insts[..open].iter().rev() {
            let Op::Set(var) = inst.op else { break };
            self.vars[var.index()] = self.values[inst.args[0].index()];
        }
        let mut rounds = (1..=MAX_ROUNDS).map_while(|count| {
            let round = self.round(label);
            (round != Round::Unknown && self.weight <= MAX_WEIGHT_FOR_CHOICES)
                .then_some((count, round))
        });
        let last = rounds.find(|(_, round)| *round == Round::IsLast);
        // The next trial must not take this one's last values for constants.
        for value in self.function.insts[open..close].iter().flat_map(Inst::results) {
            self.values[value.index()] = None;
        }
        last.map(|(count, _)| count).filter(|_| self.spares_choices || self.weight <= MAX_WEIGHT)
    }
}

/// The copies to make of each loop's body, by label. Of nested loops only the innermost gets any.
fn plan(function: &Function) -> Vec<u32> {
    let (spans, mut values) = (function.spans(), function.constants());
    let (mut copies, mut vars) = (vec![0; spans.len()], vec![None; function.var_types.len()]);
    let (mut room, mut last_chosen) = (MAX_TOTAL_WEIGHT, 0);
    for inst in &function.insts {
        let Op::Close(label) = inst.op else { continue };
        let Span { construct, open, close, .. } = spans[label.index()];
        if construct != Construct::Loop || close - open > MAX_BODY || last_chosen > open {
            continue;
        }
        let (values, vars) = (&mut values[..], &mut vars[..]);
        let mut trial =
            Trial { function, spans: &spans, values, vars, weight: 0, spares_choices: false };
        if let Some(count) = trial.count(label)
            && let Some(rest) = room.checked_sub(trial.weight.max(count as usize))
        {
            (copies[label.index()], room, last_chosen) = (count, rest, close);
        }
    }
    copies
}

/// `None` if no loop is worth it. The variables of `module` must be phis, and those of the result
/// are not.
pub fn unroll(module: &Module) -> Result<Option<Module>, VerifyError> {
    let copies: Vec<_> = module.functions.iter().map(plan).collect();
    let has_any = copies.iter().flatten().any(|&count| count > 0);
    has_any.then(|| Builder::peeled(module, &copies).into_module()).transpose()
}
