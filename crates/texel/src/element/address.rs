//! The formula of `LevelLayout::element_offset`, and the walk through the page table, in the lane IR.
//!
//! An offset is a sum with one term for each axis, so a filter computes two terms for each axis
//! instead of an offset for each tap.

use lacuna_image::{Arrangement, TILE_SIDE};
use lacuna_ir::{Builder, LoadKind, Place, Type, Val};
use lacuna_memory::PAGE_SHIFT;

use super::{WordLayout, Words};
use crate::abi::{Ptr, field};
use crate::accessor::paging::{self, PAGE_MASK, entry_offset, garbage, in_page};
use crate::resource::LevelTable;
use crate::{PlaneKey, PlaneRecord};

/// The words of an element, and whether its page is bound.
pub type Tap<'b> = (Words<'b>, Val<'b>);

/// One plane of a view or of an attachment.
#[derive(Clone, Copy)]
pub struct Plane<'b> {
    /// What is known of it now.
    pub key: PlaneKey,
    /// What is read of it at run time.
    pub record: Ptr<'b, PlaneRecord>,
}

/// A level of a plane, which may differ between lanes.
#[derive(Clone, Copy)]
pub struct Level<'b> {
    pub(crate) plane: Plane<'b>,
    index: Val<'b>,
}

impl<'b> Plane<'b> {
    pub(crate) fn builder(&self) -> &'b Builder {
        self.record.builder()
    }

    pub(crate) fn layers(&self) -> Val<'b> {
        field!(self.record => PlaneRecord.layers).get()
    }

    /// `index` must be below the level count in every lane.
    pub fn level(self, index: Val<'b>) -> Level<'b> {
        Level { plane: self, index }
    }

    fn offset_type(&self) -> Type {
        if self.key.wide { Type::I64 } else { Type::I32 }
    }

    pub(crate) fn address(&self) -> Val<'b> {
        field!(self.record => PlaneRecord.address).get()
    }

    /// The page-table entry for an offset, and a number whose low bits are its place in that page.
    pub(crate) fn entry(&self, offset: Val<'b>) -> (Place<'b>, Val<'b>) {
        let table = paging::table(self.builder());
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
    pub(crate) fn place_nearby(&self, offset: Val<'b>) -> Place<'b> {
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
    pub(crate) fn load_apart(&self, offsets: &[Val<'b>]) -> Vec<Tap<'b>> {
        let always = self.builder().bool(true);
        offsets.iter().map(|&offset| self.load(offset, always, LoadKind::Invariant)).collect()
    }

    /// The same, with one walk of the page table where all taps are in one page.
    pub(crate) fn load_taps(&self, offsets: &[Val<'b>]) -> Vec<Tap<'b>> {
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
    pub(crate) fn index(&self) -> Val<'b> {
        self.index
    }

    /// A value of a table that is kept in [`PlaneRecord::PITCH_UNIT`]s, in bytes.
    fn pitch(&self, table: Ptr<'b, LevelTable>) -> Val<'b> {
        self.widen(table.look_up(self.index)) * PlaneRecord::PITCH_UNIT
    }

    fn widen(&self, value: Val<'b>) -> Val<'b> {
        value.to(self.plane.offset_type())
    }

    /// The size in texels along an axis.
    pub fn size(&self, axis: usize) -> Val<'b> {
        field!(self.plane.record => PlaneRecord.size).element(axis).look_up(self.index)
    }

    /// The term for the elements that are `coordinate` along an axis.
    pub fn along(&self, axis: usize, mut coordinate: Val<'b>) -> Val<'b> {
        let PlaneKey { format, arrangement, samples, .. } = self.plane.key;
        let (record, element) = (self.plane.record, format.element_size().0 as u32);
        let mut blocks = self.widen(coordinate.like(0));
        if let Arrangement::Blocked(block) = arrangement {
            let side = block.to_array()[axis];
            let table = field!(record => PlaneRecord.block_pitch).element(axis);
            blocks = self.widen(coordinate / side) * self.pitch(table);
            coordinate = coordinate % side;
        }
        let row_pitch = self.widen(field!(record => PlaneRecord.row_pitch).look_up(self.index));
        let morton = |step: u32| {
            let place = |at: u32| ((at & 1) + (at & 2) * 2) * step;
            coordinate.builder().lanes(place).shuffle(coordinate)
        };
        let tile = element * TILE_SIDE * TILE_SIDE * samples.count();
        blocks
            + match (axis, arrangement) {
                (0, Arrangement::Linear) => self.widen(coordinate) * element,
                (1, Arrangement::Linear) => self.widen(coordinate) * row_pitch,
                (0, _) => self.widen(coordinate / TILE_SIDE * tile + morton(element)),
                (1, _) => {
                    self.widen(coordinate / TILE_SIDE) * row_pitch + self.widen(morton(2 * element))
                }
                _ => self.widen(coordinate) * self.pitch(field!(record => PlaneRecord.slice_pitch)),
            }
    }

    /// The term for this level of a layer. A 3D view has no layers, and takes `None`.
    pub fn start(&self, layer: Option<Val<'b>>) -> Val<'b> {
        let record = self.plane.record;
        let level = self.pitch(field!(record => PlaneRecord.offset));
        match layer {
            None => level,
            Some(layer) if self.plane.key.volume => {
                level + self.along(2, layer + field!(record => PlaneRecord.first_slice).get())
            }
            Some(layer) => {
                level
                    + self.widen(layer)
                        * field!(record => PlaneRecord.layer_pitch).get().to(level.ty())
            }
        }
    }

    /// The term for a sample.
    pub fn sample(&self, sample: Val<'b>) -> Val<'b> {
        self.widen(sample * (self.plane.key.format.element_size().0 as u32 * TILE_SIDE * TILE_SIDE))
    }
}
