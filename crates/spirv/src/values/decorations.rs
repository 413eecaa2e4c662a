//! The decorations of IDs and of their members.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use spirv::Decoration;

use crate::binary::Id;

/// An ID, or one member of it.
pub(crate) type Target = (Id, Option<u32>);

/// Each decoration with its first operand. A target has each at most once, so its list is short.
#[derive(Default)]
pub(crate) struct Decorations(FxHashMap<Target, SmallVec<[(Decoration, u32); 3]>>);

impl Decorations {
    /// An unknown decoration is left out.
    pub fn add(&mut self, target: Target, words: &[u32]) {
        if let Some(decoration) = words.first().copied().and_then(Decoration::from_u32) {
            self.insert(target, decoration, words.get(1).copied().unwrap_or(0));
        }
    }

    /// Gives `target` the decorations of `group`, and says how many those are.
    pub fn add_group(&mut self, target: Target, group: Id) -> usize {
        let shared = self.0.get(&(group, None)).cloned().unwrap_or_default();
        shared.iter().for_each(|&(decoration, operand)| self.insert(target, decoration, operand));
        shared.len()
    }

    fn insert(&mut self, target: Target, decoration: Decoration, operand: u32) {
        let own = self.0.entry(target).or_default();
        if own.iter().all(|&(known, _)| known != decoration) {
            own.push((decoration, operand));
        }
    }

    pub fn of(&self, target: Target, decoration: Decoration) -> Option<u32> {
        let found = self.0.get(&target)?.iter().find(|(own, _)| *own == decoration);
        found.map(|&(_, operand)| operand)
    }

    pub fn get(&self, id: Id, decoration: Decoration) -> Option<u32> {
        self.of((id, None), decoration)
    }
}
