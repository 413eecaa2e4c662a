//! `OpSwitch`. Cases that fall through into each other form a chain, and chains follow one another,
//! so the IR nests only as deeply as the longest chain.

use lacuna_ir::Val;
use rustc_hash::{FxHashMap, FxHashSet};
use spirv::Op;

use super::Translator;
use super::control::BasicBlock;
use crate::binary::Id;
use crate::error::{Reason, Result};

#[derive(Clone, Copy)]
struct Case<'b> {
    /// Whether the selector equals its literal.
    matches: Val<'b>,
    target: Id,
}

#[derive(Default)]
struct Chain<'b> {
    /// The first block of each body. Each falls through into the next.
    bodies: Vec<Id>,
    /// The cases that go to one of those.
    cases: Vec<Case<'b>>,
}

impl<'b, 'm> Translator<'b, 'm> {
    pub fn switch(&mut self, block: &BasicBlock<'m>) -> Result<()> {
        let (default, cases) = (block.terminator.operands.get(1)?, self.cases(block)?);
        let mut seen = FxHashSet::default();
        let targets = cases.iter().map(|case| case.target).chain([default]);
        let bodies: Vec<Id> =
            targets.filter(|&id| self.exit_to(id).is_none() && seen.insert(id)).collect();
        let mut chains = self.chains(&bodies)?;
        let places = chains.iter().enumerate();
        let places: FxHashMap<Id, usize> = places
            .flat_map(|(place, chain)| chain.bodies.iter().map(move |&id| (id, place)))
            .collect();
        for case in cases {
            match places.get(&case.target) {
                Some(&place) => chains[place].cases.push(case),
                None => self.branch(case.matches, block.id, case.target)?,
            }
        }

        let last = places.get(&default).map(|&place| chains.remove(place)).unwrap_or_default();
        for chain in chains {
            let enters =
                chain.cases.iter().fold(self.b.bool(false), |any, case| any | case.matches);
            self.b.branch(enters, || self.chain(block.id, &chain, chain.bodies[0]))?;
        }
        self.chain(block.id, &last, default)
    }

    fn cases(&mut self, block: &BasicBlock<'m>) -> Result<Vec<Case<'b>>> {
        let operands = block.terminator.operands;
        let selector = self.values.scalar(operands, 0)?;
        let words = selector.ty().bits().div_ceil(32) as usize;
        let case = |case: &[u32]| {
            let literal = case[..words].iter().rfold(0, |bits, &word| bits << 32 | u64::from(word));
            let matches = selector.eq(self.b.constant(selector.ty(), literal));
            Case { matches, target: case[words] }
        };
        Ok(operands.from(2).chunks_exact(words + 1).map(case).collect())
    }

    /// Nests one IR block for each body, so that a body is reached by exiting, and falls through by
    /// exiting the next. The lanes that match no case go to `otherwise`.
    fn chain(&mut self, header: Id, chain: &Chain<'b>, otherwise: Id) -> Result<()> {
        chain.bodies.iter().rev().for_each(|&body| self.begin_before(body));
        for case in chain.cases.iter().filter(|case| case.target != otherwise) {
            self.branch(case.matches, header, case.target)?;
        }
        self.take_edge(header, otherwise)?;
        self.walk(otherwise)?;
        for &body in &chain.bodies {
            self.end_block();
            self.walk(body)?;
        }
        Ok(())
    }

    /// The other of `bodies` that `body` falls through into, if there is one.
    fn next_body(&self, body: Id, bodies: &FxHashSet<Id>) -> Result<Option<Id>> {
        let (mut pending, mut seen) = (vec![body], FxHashSet::from_iter([body]));
        while let Some(id) = pending.pop() {
            let BasicBlock { merge, terminator, .. } = self.basic_block(id)?;
            // A construct inside a case is left through its merge block, or by leaving the case.
            let successors = match terminator.op {
                Op::Branch => terminator.operands.0.get(..1),
                Op::BranchConditional => terminator.operands.0.get(1..3),
                _ => None,
            };
            let merge = merge.and_then(|merge| merge.operands.0.first());
            for &next in
                successors.into_iter().flatten().chain(merge).filter(|&&id| seen.insert(id))
            {
                if bodies.contains(&next) {
                    return Ok(Some(next));
                } else if self.exit_to(next).is_none() {
                    pending.push(next);
                }
            }
        }
        Ok(None)
    }

    fn chains(&self, bodies: &[Id]) -> Result<Vec<Chain<'b>>> {
        let (all, mut falls_to) = (bodies.iter().copied().collect(), FxHashMap::default());
        for &body in bodies {
            falls_to.extend(self.next_body(body, &all)?.map(|next| (body, next)));
        }
        let is_fallen_into: FxHashSet<Id> = falls_to.values().copied().collect();
        let joins = is_fallen_into.len() != falls_to.len();
        let chain = |&first| Chain {
            bodies: std::iter::successors(Some(first), |body| falls_to.remove(body)).collect(),
            cases: Vec::new(),
        };
        let chains =
            bodies.iter().filter(|body| !is_fallen_into.contains(body)).map(chain).collect();
        if joins || !falls_to.is_empty() {
            return Err(Reason::Malformed(
                "its cases fall through in a cycle or into one case twice",
            ));
        }
        Ok(chains)
    }
}
