//! Cuts a large function into parts that LLVM compiles one by one.
//!
//! Several of LLVM's passes take the square of a function's size, and none can be stopped. A cut can
//! lie anywhere: control passes between parts by returning the block to go on with, and what must
//! outlast a part waits in a frame in memory.

use lacuna_ir::analysis::Shapes;
use lacuna_ir::repr::{Construct, ConstructId, Function, Inst, Op, Span, Value, Var};

/// How much LLVM is given at once, as a weight in which an instruction of arithmetic counts one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PartLimits {
    /// A program of one function stays in one piece up to this.
    pub whole: usize,
    /// Any other is cut into parts of about this at most.
    pub part: usize,
}

impl Default for PartLimits {
    fn default() -> Self {
        Self { whole: 16_384, part: 2048 }
    }
}

/// Roughly what LLVM takes for an instruction, where arithmetic takes one.
fn weight(inst: &Inst, shapes: &Shapes) -> usize {
    let is_uniform = || inst.args.iter().take(3).all(|&arg| shapes.value(arg).is_uniform());
    match inst.op {
        Op::Const(_) | Op::Lanes(_) | Op::Close(_) => 0,
        Op::Open(_, Construct::Loop) | Op::Atomic(..) => 32,
        Op::Load(_) | Op::LoadWithin(_) | Op::Store | Op::StoreWithin(_) if is_uniform() => 1,
        Op::LoadWithin(_) | Op::StoreWithin(_) => 24,
        ref op if op.touches_memory() => 8,
        Op::Open(..) | Op::StopIfSet => 4,
        Op::Call | Op::Invoke(_) | Op::Return => 8 + inst.args.len() + inst.results.len(),
        _ => 1,
    }
}

pub(super) fn total_weight(function: &Function, shapes: &Shapes) -> usize {
    function.insts.iter().map(|inst| weight(inst, shapes)).sum()
}

/// The first position of each part but the first. Each cut lies in as few loops as it can, and then
/// in as few constructs.
fn cuts(function: &Function, shapes: &Shapes, most: usize) -> Vec<usize> {
    let (mut cuts, mut loops, mut depth) = (Vec::new(), 0, 0);
    let (mut total, mut part_start) = (0, 0);
    // The nesting at the best place so far, its position, and the weight before it.
    let mut best: Option<((u32, u32), usize, usize)> = None;
    for (position, inst) in function.insts.iter().enumerate() {
        if total - part_start > most / 2
            && best.is_none_or(|(nesting, ..)| (loops, depth) <= nesting)
        {
            best = Some(((loops, depth), position, total));
        }
        total += weight(inst, shapes);
        if let Some((_, position, before)) = best.take_if(|_| total - part_start > most) {
            cuts.push(position);
            part_start = before;
        }
        let is_loop = |label: ConstructId| shapes.spans[label.index()].construct == Construct::Loop;
        match inst.op {
            Op::Open(label, _) => (loops, depth) = (loops + u32::from(is_loop(label)), depth + 1),
            Op::Close(label) => (loops, depth) = (loops - u32::from(is_loop(label)), depth - 1),
            _ => {}
        }
    }
    cuts
}

/// How a function is cut.
///
/// A *stretch* is a run of instructions through which registers last. One begins with each part, and
/// with the body of each loop that ends in another part, since control comes back there from outside.
#[derive(Default)]
pub(super) struct Parts {
    cuts: Vec<usize>,
    /// The first position of each stretch but the first.
    stretches: Vec<usize>,
    /// For each value that a later stretch uses, the position at which its own ends.
    value_ends: Vec<Option<usize>>,
    shared_vars: Vec<bool>,
}

impl Parts {
    /// Parts that weigh about `most` at most.
    pub fn of(function: &Function, shapes: &Shapes, most: usize) -> Self {
        let mut parts = Self { cuts: cuts(function, shapes, most), ..Self::default() };
        if parts.cuts.is_empty() {
            return parts;
        }
        let is_cut_loop = |span: &&Span| {
            span.construct == Construct::Loop
                && parts.part_at(span.open) != parts.part_at(span.close)
        };
        let bodies = shapes.spans.iter().filter(is_cut_loop).map(|span| span.open + 1);
        parts.stretches = bodies.chain(parts.cuts.iter().copied()).collect();
        parts.stretches.sort_unstable();
        parts.stretches.dedup();
        parts.find_lasting(function, &shapes.spans);
        parts
    }

    fn find_lasting(&mut self, function: &Function, spans: &[Span]) {
        self.value_ends = vec![None; function.value_types.len()];
        self.shared_vars = vec![false; function.var_types.len()];
        let mut defined_in = vec![None; function.value_types.len()];
        let mut first_used_in = vec![None; function.var_types.len()];
        let mut follows_cut_construct = false;
        for (position, inst) in function.insts.iter().enumerate() {
            let stretch = self.stretch_at(position);
            for arg in &inst.args {
                let earlier = defined_in[arg.index()].filter(|&own| own != stretch);
                self.value_ends[arg.index()] = earlier.map(|own: usize| self.stretches[own]);
            }
            if !inst.op.is_ambient() {
                inst.results().for_each(|value| defined_in[value.index()] = Some(stretch));
            }
            if let Op::Get(var) | Op::Set(var) = inst.op {
                // The phis of a block are also reset where it opens.
                self.shared_vars[var.index()] |= follows_cut_construct
                    || *first_used_in[var.index()].get_or_insert(stretch) != stretch;
            }
            follows_cut_construct = match inst.op {
                Op::Close(label) => self.is_cut(&spans[label.index()]),
                Op::Get(_) => follows_cut_construct,
                _ => false,
            };
        }
    }

    fn stretch_at(&self, position: usize) -> usize {
        self.stretches.partition_point(|&start| start <= position)
    }

    pub fn count(&self) -> u32 {
        self.cuts.len() as u32 + 1
    }

    pub fn part_at(&self, position: usize) -> u32 {
        self.cuts.partition_point(|&start| start <= position) as u32
    }

    /// Whether the construct's two ends are in different stretches.
    pub fn is_cut(&self, span: &Span) -> bool {
        self.stretch_at(span.open) != self.stretch_at(span.close)
    }

    /// The position from which on a value must come from the frame, if there is one.
    pub fn end_of(&self, value: Value) -> Option<usize> {
        *self.value_ends.get(value.index())?
    }

    /// Whether a variable must be in the frame.
    pub fn shares(&self, var: Var) -> bool {
        self.shared_vars.get(var.index()).is_some_and(|&is_shared| is_shared)
    }
}
