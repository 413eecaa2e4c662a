//! Joins object files into a flat, position-independent image.

use object::read::elf::{ElfFile64, ElfSymbol64};
use object::{
    Endianness, Object, ObjectSection, ObjectSymbol, RelocationKind, RelocationTarget, SectionKind,
};
use rustc_hash::FxHashMap;

use super::CompileError;

/// What a call takes beside the frame: the return address, alignment and the red zone.
const CALL_STACK: usize = 256;

/// A function in the image.
#[derive(Clone, Copy, Default)]
pub(super) struct Symbol {
    pub start: usize,
    /// The bytes of stack that it takes, with all that it calls.
    pub stack: usize,
}

#[derive(Default)]
pub(super) struct Linker {
    pub image: Vec<u8>,
    symbols: FxHashMap<String, Symbol>,
}

impl Linker {
    /// Adds an object that has one function. All that it calls must have been added.
    pub fn add(
        &mut self,
        name: String,
        object: &[u8],
        frame: usize,
    ) -> Result<Symbol, CompileError> {
        let file = ElfFile64::<Endianness>::parse(object)?;
        let of_kind = |kind| file.sections().filter(move |section| section.kind() == kind);
        let sections = || of_kind(SectionKind::Text).chain(of_kind(SectionKind::ReadOnlyData));

        let (image, mut starts) = (&mut self.image, FxHashMap::default());
        for section in sections() {
            image.resize(image.len().next_multiple_of(section.align().max(1) as usize), 0);
            starts.insert(section.index(), image.len());
            image.extend_from_slice(section.data()?);
        }
        let start_of = |symbol: &ElfSymbol64<'_, '_>| {
            Some(starts.get(&symbol.section_index()?)? + symbol.address() as usize)
        };
        let mut callee_stack = 0;
        for section in sections() {
            for (offset, relocation) in section.relocations() {
                let RelocationTarget::Symbol(symbol) = relocation.target() else {
                    return Err(CompileError::Unresolved("an absolute address".into()));
                };
                let symbol = file.symbol_by_index(symbol)?;
                let callee = self.symbols.get(symbol.name()?);
                callee_stack = callee_stack.max(callee.map_or(0, |callee| callee.stack));
                let is_relative = relocation.size() == 32
                    && matches!(
                        relocation.kind(),
                        RelocationKind::Relative | RelocationKind::PltRelative
                    );
                let start = start_of(&symbol).or(callee.map(|callee| callee.start));
                let place = starts[&section.index()] + offset as usize;
                let distance = start.filter(|_| is_relative).and_then(|start| {
                    i32::try_from(start as i64 + relocation.addend() - place as i64).ok()
                });
                let Some(distance) = distance else {
                    return Err(CompileError::Unresolved(symbol.name()?.into()));
                };
                image[place..place + 4].copy_from_slice(&distance.to_le_bytes());
            }
        }
        let Some(start) = file.symbol_by_name(&name).as_ref().and_then(start_of) else {
            return Err(CompileError::Unresolved(name));
        };
        let symbol = Symbol { start, stack: CALL_STACK + frame + callee_stack };
        self.symbols.insert(name, symbol);
        Ok(symbol)
    }
}
