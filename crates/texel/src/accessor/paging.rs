//! The page table, as generated code walks it.

use lacuna_ir::{Builder, LoadKind, Place, Type, Val};
use lacuna_memory::{DeviceAddress, PAGE_SHIFT, PAGE_SIZE, PageTableView, UNBOUND_BYTE};

use super::{Accessor, accessor};
use crate::abi::field;

/// The bits of an address that stay the same in translation.
pub(crate) const PAGE_MASK: u32 = PAGE_SIZE.0 as u32 - 1;

/// The address of the thread's page table.
pub(crate) fn table(b: &Builder) -> Val<'_> {
    field!(accessor(b) => Accessor.page_table).get()
}

/// Where the entry for the page of an `I64` address lies, counted from the table's start.
pub(crate) fn entry_offset(address: Val<'_>) -> Val<'_> {
    ((address >> PAGE_SHIFT).to(Type::I32) & PageTableView::INDEX_MASK as u32) * 8
}

/// The place `offset` bytes into the page that `entry` names, in the lanes where it is bound.
pub(crate) fn in_page<'b>(entry: Place<'b>, offset: Val<'b>) -> Place<'b> {
    let page = entry.load(Type::I64, LoadKind::Plain);
    page.at(offset & PAGE_MASK).only_if(page.ne(0))
}

/// The host location of a device location that may or may not be paged, and lies within one page.
pub fn translate(place: Place<'_>) -> Place<'_> {
    let b = place.base.builder();
    let table = table(b);
    let address = place.base + place.offset.to_signed(Type::I64);
    let is_paged = (address & b.constant(Type::I64, DeviceAddress::PAGED_BIT)).ne(0);
    let entry = table.at(entry_offset(address)).only_if(place.predicate & is_paged & table.ne(0));
    let paged = in_page(entry, address.to(Type::I32));
    Place {
        base: is_paged.select(paged.base, address),
        offset: is_paged.select(paged.offset, 0),
        predicate: is_paged.select(paged.predicate, place.predicate),
    }
}

/// What an unbound page holds on a device that is not strict, as a value of any type.
pub(crate) fn garbage(b: &Builder, ty: Type) -> Val<'_> {
    b.constant(ty, u64::from_le_bytes([UNBOUND_BYTE; 8]) >> (u64::BITS - ty.bits()))
}

/// Loads from a device location that [`translate`] can take.
pub fn load_paged(place: Place<'_>, ty: Type, kind: LoadKind) -> Val<'_> {
    let (b, host) = (place.base.builder(), translate(place));
    let is_loose = (place.base & b.constant(Type::I64, DeviceAddress::LOOSE_BIT)).ne(0);
    (is_loose & place.predicate & !host.predicate).select(garbage(b, ty), host.load(ty, kind))
}
