//! Merges loads of neighbouring bytes, where each would cost a load for each lane.
//!
//! A merged load gives zeros if any part of it is out of bounds. So the separate loads stay, for the
//! rare case that some lane is that close to its limit.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use crate::analysis::{Likely, ModuleShapes, Pattern};
use crate::repr::{Function, Inst, Op, Value};
use crate::{BinaryOp, Bounded, Builder, LoadKind, Module, Type, Val, VerifyError};

const WORD: u32 = 4;
const MAX_BYTES: u32 = 4 * WORD;
const MAX_TERMS: usize = 8;

/// Values and their factors, in order.
type Terms = SmallVec<[(Value, u32); 4]>;

/// An `I32` as a wrapping sum.
#[derive(Clone)]
struct Sum {
    terms: Terms,
    constant: u32,
}

impl Sum {
    fn times(mut self, factor: u32) -> Self {
        self.terms.iter_mut().for_each(|(_, own)| *own = own.wrapping_mul(factor));
        Self { constant: self.constant.wrapping_mul(factor), ..self }
    }

    fn plus(mut self, other: Self) -> Self {
        for (value, factor) in other.terms {
            match self.terms.binary_search_by_key(&value, |term| term.0) {
                Ok(at) => self.terms[at].1 = self.terms[at].1.wrapping_add(factor),
                Err(at) => self.terms.insert(at, (value, factor)),
            }
        }
        Self { constant: self.constant.wrapping_add(other.constant), ..self }
    }
}

/// The sums of those values that are more than one term.
#[derive(Default)]
struct Sums(FxHashMap<Value, Sum>);

impl Sums {
    fn of(&self, value: Value) -> Sum {
        self.0.get(&value).cloned().unwrap_or(Sum { terms: smallvec![(value, 1)], constant: 0 })
    }

    fn note(&mut self, inst: &Inst) {
        let sum = match inst.op {
            Op::Const(bits) => Sum { terms: Terms::new(), constant: bits as u32 },
            Op::Binary(op @ (BinaryOp::Add | BinaryOp::Sub | BinaryOp::Mul | BinaryOp::Shl)) => {
                match (op, self.of(inst.args[0]), self.of(inst.args[1])) {
                    (BinaryOp::Add, a, b) => a.plus(b),
                    (BinaryOp::Sub, a, b) => a.plus(b.times(u32::MAX)),
                    (BinaryOp::Shl, a, b) if b.terms.is_empty() => a.times(1 << (b.constant % 32)),
                    (BinaryOp::Mul, a, b) if b.terms.is_empty() => a.times(b.constant),
                    (BinaryOp::Mul, a, b) if a.terms.is_empty() => b.times(a.constant),
                    _ => return,
                }
            }
            _ => return,
        };
        if sum.terms.len() <= MAX_TERMS {
            self.0.insert(inst.result(), sum);
        }
    }
}

#[derive(Clone, Copy)]
struct Member {
    position: usize,
    /// In bytes, from the start of the merged load once that is known.
    start: u32,
    ty: Type,
    count: usize,
}

impl Member {
    fn end(self) -> u32 {
        self.start.wrapping_add(self.ty.bytes() * self.count as u32)
    }

    /// The word of each element, and its bit in that.
    fn places(self) -> impl Iterator<Item = (usize, u32)> {
        let starts = (0..self.count as u32).map(move |index| self.start + index * self.ty.bytes());
        starts.map(|start| ((start / WORD) as usize, start % WORD * 8))
    }
}

/// Loads that differ only in a constant, and the likely pattern of their offsets.
type Family = (Vec<Member>, Option<Pattern>);

/// Cuts a family into groups that are worth merging.
fn groups((mut members, pattern): Family, found: &mut Vec<Vec<Member>>) {
    members.sort_by_key(|member| member.start.cast_signed());
    // Where lanes overlap, each load is cheap by itself.
    let gaps =
        pattern.iter().flat_map(|all| all.iter().flat_map(|a| all.iter().map(|b| a.abs_diff(*b))));
    let most = gaps.filter(|&gap| gap > 0).fold(MAX_BYTES, u32::min);
    let mut rest = &members[..];
    while let [first, ..] = rest {
        let mut end = 0;
        let moved =
            rest.iter().map(|it| Member { start: it.start.wrapping_sub(first.start), ..*it });
        let fits = |it: &Member| {
            let is_next = (std::mem::replace(&mut end, it.end())..most).contains(&it.start);
            is_next && it.end() <= most && it.start.is_multiple_of(it.ty.bytes())
        };
        let group = Vec::from_iter(moved.take_while(fits));
        rest = &rest[group.len().max(1)..];
        found.extend(Some(group).filter(|group| group.len() > 1));
    }
}

fn plan(module: &Module, function: &Function) -> Vec<Vec<Member>> {
    let shapes = &ModuleShapes::of(module).functions[module.entry().index()];
    let (likely, mut sums) = (Likely::of(function, shapes), Sums::default());
    let mut families: FxHashMap<(Value, Value, LoadKind, Terms), Family> = FxHashMap::default();
    let mut found = Vec::new();
    for (position, inst) in function.insts.iter().enumerate() {
        match (&inst.op, function.types_of(inst), &inst.args[..]) {
            (&Op::LoadWithin(kind), types @ &[ty, ..], &[base, offset, limit])
                if ty.bytes() <= WORD && !shapes.value(offset).is_uniform() =>
            {
                let Sum { terms, constant: start } = sums.of(offset);
                let family = families.entry((base, limit, kind, terms)).or_default();
                family.0.push(Member { position, start, ty, count: types.len() });
                family.1 = likely.pattern(offset);
            }
            (op, ..) if op.has_effect() && !families.is_empty() => {
                std::mem::take(&mut families).into_values().for_each(|it| groups(it, &mut found));
            }
            (_, [Type::I32], _) => sums.note(inst),
            _ => {}
        }
    }
    families.into_values().for_each(|family| groups(family, &mut found));
    found
}

/// The words that hold a group.
fn load_words<'b>(from: Bounded<'b>, kind: LoadKind, group: &[Member]) -> Vec<Val<'b>> {
    let (b, count) = (from.base.builder(), group[group.len() - 1].end().div_ceil(WORD));
    let merged = from.load(Type::I32, count as usize, kind);
    let cells = Vec::from_iter(merged.into_iter().map(|word| b.variable_with(word)));
    b.rarely(!from.place(count * WORD).predicate.all(), || {
        cells.iter().for_each(|cell| cell.set(b.int(0)));
        for member in group {
            let own = Bounded { offset: from.offset + member.start, ..from };
            for (element, (word, bit)) in
                own.load(member.ty, member.count, kind).iter().zip(member.places())
            {
                cells[word].set(cells[word].get() | element.bits().to(Type::I32) << bit);
            }
        }
    });
    cells.into_iter().map(|cell| cell.get()).collect()
}

/// `None` if the entry has nothing to merge. The variables of `module` must be phis, and those of the
/// result are not.
pub fn merge_loads(module: &Module) -> Result<Option<Module>, VerifyError> {
    let function = &module.functions[module.entry().index()];
    let has_two =
        function.insts.iter().filter(|it| matches!(it.op, Op::LoadWithin(_))).nth(1).is_some();
    let groups = if has_two { plan(module, function) } else { Vec::new() };
    if groups.is_empty() {
        return Ok(None);
    }
    let numbered = groups.iter().enumerate();
    let members = numbered.flat_map(|(group, all)| all.iter().map(move |&member| (member, group)));
    let mut members = Vec::from_iter(members);
    members.sort_unstable_by_key(|(member, _)| member.position);

    let (b, positions) = (Builder::new(), members.iter().map(|(member, _)| member.position));
    let (mut words, mut next) = (vec![None; groups.len()], members.iter());
    b.copy_replacing(module, positions, |inst, args| {
        let (Some(&(member, group)), &Op::LoadWithin(kind)) = (next.next(), &inst.op) else {
            unreachable!("each position is that of a member")
        };
        let from = Bounded { base: args[0], offset: args[1] - member.start, limit: args[2] };
        let words = words[group].get_or_insert_with(|| load_words(from, kind, &groups[group]));
        let element = |(word, bit): (usize, u32)| {
            (words[word] >> bit).to(member.ty.as_int()).bitcast(member.ty)
        };
        member.places().map(element).collect()
    });
    b.into_module().map(Some)
}
