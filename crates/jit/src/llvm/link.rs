//! Turns an object file into a flat, position-independent image.

use object::read::elf::ElfFile64;
use object::{
    Endianness, Object, ObjectSection, ObjectSymbol, RelocationKind, RelocationTarget, SectionKind,
};
use rustc_hash::FxHashMap;

use super::CompileError;
use crate::CodeImage;

pub(super) fn link(object: &[u8]) -> Result<CodeImage, CompileError> {
    let file = ElfFile64::<Endianness>::parse(object)?;
    let of_kind = |kind| file.sections().filter(move |section| section.kind() == kind);
    // The one function comes first, so that the image starts with its entry.
    let sections = || of_kind(SectionKind::Text).chain(of_kind(SectionKind::ReadOnlyData));

    let mut image = Vec::new();
    let mut starts = FxHashMap::default();
    for section in sections() {
        image.resize(image.len().next_multiple_of(section.align().max(1) as usize), 0);
        starts.insert(section.index(), image.len());
        image.extend_from_slice(section.data()?);
    }
    for section in sections() {
        for (offset, relocation) in section.relocations() {
            let RelocationTarget::Symbol(symbol) = relocation.target() else {
                return Err(CompileError::Unresolved("an absolute address".into()));
            };
            let symbol = file.symbol_by_index(symbol)?;
            let is_relative =
                relocation.kind() == RelocationKind::Relative && relocation.size() == 32;
            let start = symbol.section_index().and_then(|index| starts.get(&index));
            let Some(&start) = start.filter(|_| is_relative) else {
                return Err(CompileError::Unresolved(symbol.name()?.into()));
            };
            let place = starts[&section.index()] + offset as usize;
            let target = start as i64 + symbol.address() as i64 + relocation.addend();
            image[place..place + 4]
                .copy_from_slice(&((target - place as i64) as i32).to_le_bytes());
        }
    }
    Ok(CodeImage(image.into()))
}
