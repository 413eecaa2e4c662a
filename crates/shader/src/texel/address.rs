//! The formula of `LevelLayout::element_offset`, and the walk through the page table, in the lane IR.
//!
//! An offset is a sum with one term for each axis, so a filter computes two terms for each axis
//! instead of an offset for each tap.

use std::mem::offset_of;

use lacuna_image::{Arrangement, TILE_SIDE};
use lacuna_jit::{Builder, LoadKind, Place, Type, Val};
use lacuna_memory::PAGE_SHIFT;

use super::{WordLayout, Words};
use crate::paging::{PAGE_MASK, entry_offset, garbage, in_page};
use crate::runtime::WorkerHeader;
use crate::{PlaneKey, PlaneRecord};

/// The words of an element, and whether its page is bound.
pub(crate) type Tap<'b> = (Words<'b>, Val<'b>);

/// One plane of a view or of an attachment.
#[derive(Clone, Copy)]
pub(crate) struct Plane<'b> {
    pub key: PlaneKey,
    /// The address of its [`PlaneRecord`].
    pub record: Val<'b>,
}

/// A level of a plane, which may differ between lanes.
#[derive(Clone, Copy)]
pub(crate) struct Level<'b> {
    pub plane: Plane<'b>,
    index: Val<'b>,
}

impl<'b> Plane<'b> {
    pub fn builder(&self) -> &'b Builder {
        self.record.builder()
    }

    pub fn layers(&self) -> Val<'b> {
        self.record.field(offset_of!(PlaneRecord, layers), Type::I32)
    }

    /// `index` must be below the level count in every lane.
    pub fn level(self, index: Val<'b>) -> Level<'b> {
        Level { plane: self, index }
    }

    fn offset_type(&self) -> Type {
        if self.key.wide { Type::I64 } else { Type::I32 }
    }

    pub fn address(&self) -> Val<'b> {
        self.record.field(offset_of!(PlaneRecord, address), Type::I64)
    }

    /// The page-table entry for an offset, and a number whose low bits are its place in that page.
    pub fn entry(&self, offset: Val<'b>) -> (Place<'b>, Val<'b>) {
        let table = self.builder().param(0).field(offset_of!(WorkerHeader, page_table), Type::I64);
        let from_page_start = offset + (self.address() & PAGE_MASK).to(offset.ty());
        let first_entry = table + entry_offset(self.address()).to(Type::I64);
        (
            first_entry.at((from_page_start >> PAGE_SHIFT).to(Type::I32) * 8),
            from_page_start.to(Type::I32),
        )
    }

    /// Where an offset lies, in the lanes where `wanted` holds and its page is bound.
    pub fn place(&self, offset: Val<'b>, wanted: Val<'b>) -> Place<'b> {
        if self.key.paged {
            let (entry, within) = self.entry(offset);
            in_page(entry.only_if(wanted), within)
        } else if self.key.wide {
            (self.address() + offset).at(self.builder().int(0)).only_if(wanted)
        } else {
            self.address().at(offset).only_if(wanted)
        }
    }

    /// The words of an element, and whether they were read. If not, they are zero, or garbage where a
    /// device that is not strict has no page.
    pub fn load(&self, offset: Val<'b>, wanted: Val<'b>, kind: LoadKind) -> Tap<'b> {
        let (mut words, was_read) = self.load_or_zero(offset, wanted, kind);
        for word in words.iter_mut().filter(|_| self.key.loose) {
            *word = (wanted & !was_read).select(garbage(self.builder(), word.ty()), *word);
        }
        (words, was_read)
    }

    fn load_or_zero(&self, offset: Val<'b>, wanted: Val<'b>, kind: LoadKind) -> Tap<'b> {
        let WordLayout { ty, count } = WordLayout::of(self.key.format);
        let place = self.place(offset, wanted);
        if !self.key.paged || count.is_power_of_two() {
            return (place.load_many(ty, count, kind), place.predicate);
        }
        let word =
            |word: usize| self.place(offset + ty.bytes() * word as u32, wanted).load(ty, kind);
        ((0..count).map(word).collect(), place.predicate)
    }

    /// [`Self::place`] in all lanes, for offsets that are nearly always in one page.
    pub fn place_nearby(&self, offset: Val<'b>) -> Place<'b> {
        let b = self.builder();
        if !self.key.paged {
            return self.place(offset, b.bool(true));
        }
        let (entry, within) = self.entry(offset);
        let shared = Place { offset: entry.offset.first(), ..entry };
        let page = |entry| [in_page(entry, within).base];
        let [page] =
            b.choose(entry.offset.eq(shared.offset).all(), || page(shared), || page(entry));
        page.at(within & PAGE_MASK).only_if(page.ne(0))
    }

    /// Loads each tap of a filter by itself.
    pub fn load_apart(&self, offsets: &[Val<'b>]) -> Vec<Tap<'b>> {
        let always = self.builder().bool(true);
        offsets.iter().map(|&offset| self.load(offset, always, LoadKind::Invariant)).collect()
    }

    /// The same, with one walk of the page table where all taps are in one page.
    pub fn load_taps(&self, offsets: &[Val<'b>]) -> Vec<Tap<'b>> {
        let (b, WordLayout { ty, count }) = (self.builder(), WordLayout::of(self.key.format));
        if !self.key.paged || self.key.loose || !count.is_power_of_two() {
            return self.load_apart(offsets);
        }
        let entries: Vec<_> = offsets.iter().map(|&offset| self.entry(offset)).collect();
        let shared = Place { offset: entries[0].0.offset.first(), ..entries[0].0 };
        let differences =
            entries.iter().fold(b.int(0), |all, (entry, _)| all | entry.offset ^ shared.offset);
        let in_one_page = || {
            let page = in_page(shared, b.int(0));
            let tap = |&(_, within): &(_, Val<'b>)| {
                let place = Place { offset: within & PAGE_MASK, ..page };
                (place.load_many(ty, count, LoadKind::Invariant), page.predicate)
            };
            entries.iter().map(tap).collect()
        };
        choose_taps(differences.eq(0).all(), in_one_page, || self.load_apart(offsets))
    }
}

/// The taps of `then` where `condition` holds, and those of `otherwise` elsewhere.
pub(crate) fn choose_taps<'b>(
    condition: Val<'b>,
    then: impl FnOnce() -> Vec<Tap<'b>>,
    otherwise: impl FnOnce() -> Vec<Tap<'b>>,
) -> Vec<Tap<'b>> {
    let flatten = |taps: Vec<Tap<'b>>| {
        taps.into_iter().flat_map(|(words, is_resident)| words.into_iter().chain([is_resident]))
    };
    let values =
        condition.builder().choose_many(condition, || flatten(then()), || flatten(otherwise()));
    let tap = |values: &[Val<'b>]| {
        let (words, is_resident) = values.split_at(values.len() - 1);
        (words.into(), is_resident[0])
    };
    values.split_inclusive(|value| value.ty() == Type::Bool).map(tap).collect()
}

impl<'b> Level<'b> {
    pub fn index(&self) -> Val<'b> {
        self.index
    }

    fn lookup(&self, table: usize) -> Val<'b> {
        (self.plane.record + table as u32).at(self.index * 4).load(Type::I32, LoadKind::Table)
    }

    /// A value of a table that is kept in [`PlaneRecord::PITCH_UNIT`]s, in bytes.
    fn pitch(&self, table: usize) -> Val<'b> {
        self.widen(self.lookup(table)) * PlaneRecord::PITCH_UNIT
    }

    fn widen(&self, value: Val<'b>) -> Val<'b> {
        value.to(self.plane.offset_type())
    }

    /// The size in texels along an axis.
    pub fn size(&self, axis: usize) -> Val<'b> {
        self.lookup(
            [
                offset_of!(PlaneRecord, width),
                offset_of!(PlaneRecord, height),
                offset_of!(PlaneRecord, depth),
            ][axis],
        )
    }

    /// The term for the elements that are `coordinate` along an axis.
    pub fn along(&self, axis: usize, mut coordinate: Val<'b>) -> Val<'b> {
        let PlaneKey { format, arrangement, samples, .. } = self.plane.key;
        let element = format.element_size().0 as u32;
        let mut blocks = self.widen(coordinate.like(0));
        if let Arrangement::Blocked(block) = arrangement {
            let side = block.to_array()[axis];
            let table = offset_of!(PlaneRecord, block_pitch)
                + axis * size_of::<[u32; lacuna_image::MAX_LEVELS]>();
            blocks = self.widen(coordinate / side) * self.pitch(table);
            coordinate = coordinate % side;
        }
        let row_pitch = self.widen(self.lookup(offset_of!(PlaneRecord, row_pitch)));
        let morton = (coordinate & 1) + (coordinate & 2) * 2;
        let tile = element * TILE_SIDE * TILE_SIDE * samples.count();
        blocks
            + match (axis, arrangement) {
                (0, Arrangement::Linear) => self.widen(coordinate) * element,
                (1, Arrangement::Linear) => self.widen(coordinate) * row_pitch,
                (0, _) => self.widen(coordinate / TILE_SIDE * tile + morton * element),
                (1, _) => {
                    self.widen(coordinate / TILE_SIDE) * row_pitch
                        + self.widen(morton * (2 * element))
                }
                _ => self.widen(coordinate) * self.pitch(offset_of!(PlaneRecord, slice_pitch)),
            }
    }

    /// The term for this level of a layer. A 3D view has no layers, and takes `None`.
    pub fn start(&self, layer: Option<Val<'b>>) -> Val<'b> {
        let (record, level) = (self.plane.record, self.pitch(offset_of!(PlaneRecord, offset)));
        match layer {
            None => level,
            Some(layer) if self.plane.key.volume => {
                level
                    + self.along(
                        2,
                        layer + record.field(offset_of!(PlaneRecord, first_slice), Type::I32),
                    )
            }
            Some(layer) => {
                level
                    + self.widen(layer)
                        * record.field(offset_of!(PlaneRecord, layer_pitch), level.ty())
            }
        }
    }

    /// The term for a sample.
    pub fn sample(&self, sample: Val<'b>) -> Val<'b> {
        self.widen(sample * (self.plane.key.format.element_size().0 as u32 * TILE_SIDE * TILE_SIDE))
    }
}
