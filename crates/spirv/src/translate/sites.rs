//! Where in the module, and in its source, the instruction at hand is.

use std::sync::Arc;

use lacuna_ir::{Position, Site};
use rustc_hash::FxHashMap;

use crate::binary::{Id, Instruction, Operands};
use crate::error::Result;
use crate::values::Values;

pub(super) const DEBUG_INFO: &str = "NonSemantic.Shader.DebugInfo.100";
const DEBUG_SOURCE: u32 = 35;
const DEBUG_LINE: u32 = 103;
const DEBUG_NO_LINE: u32 = 104;

pub(super) struct Sites<'m> {
    /// The instruction that an error is blamed on.
    pub current: Instruction<'m>,
    /// What the last line instruction of the block said.
    pub position: Option<Position>,
    /// Each `OpString`, and each `DebugSource` as its file's. Most are never a file's name.
    strings: FxHashMap<Id, Operands<'m>>,
    files: FxHashMap<Id, Arc<str>>,
}

impl<'m> Sites<'m> {
    /// Longer names are cut, so that naming one many times costs little.
    const MAX_NAME_WORDS: usize = 1024;

    pub fn new(current: Instruction<'m>) -> Self {
        Self { current, position: None, strings: FxHashMap::default(), files: FxHashMap::default() }
    }

    pub fn site(&self) -> Site {
        Site { word: self.current.word as u32, position: self.position.clone() }
    }

    /// Takes an `OpString`.
    pub fn string(&mut self, operands: Operands<'m>) -> Result<()> {
        self.strings.insert(operands.get(0)?, operands);
        Ok(())
    }

    /// Takes an `OpLine`.
    pub fn line(&mut self, operands: Operands<'_>) -> Result<()> {
        self.move_to(operands.get(0)?, operands.get(1)?, operands.get(2)?);
        Ok(())
    }

    /// Takes the instruction `id` of [`DEBUG_INFO`]. One that makes no sense says nothing, since the
    /// set has no semantics.
    pub fn debug_info(&mut self, id: Id, args: Operands<'_>, values: &Values<'_, '_>) {
        match *args.from(1) {
            [DEBUG_SOURCE, name, ..] => {
                let name = self.strings.get(&name).copied();
                self.strings.extend(name.map(|name| (id, name)));
            }
            [DEBUG_LINE, source, ..] => match [3, 5].map(|index| values.constant(args, index)) {
                [Ok(line), Ok(column)] => self.move_to(source, line, column),
                _ => self.position = None,
            },
            [DEBUG_NO_LINE, ..] => self.position = None,
            _ => {}
        }
    }

    fn move_to(&mut self, file: Id, line: u32, column: u32) {
        self.position = self.strings.get(&file).map(|&Operands(words)| {
            let name =
                || Operands(&words[..words.len().min(Self::MAX_NAME_WORDS)]).string(1).0.into();
            let file = Arc::clone(self.files.entry(words[0]).or_insert_with(name));
            Position { file, line, column }
        });
    }
}
