//! Accesses whose lanes lie at known distances from a common address, all of which may be touched.

use lacuna_ir::analysis::Pattern;
use lacuna_ir::{LANES, LoadKind, Sharing, Type};

use super::lane_loop::Shelf;
use super::lower::Lowerer;
use super::text::{MASK, Operand, Text, Ty};
use crate::Isa;

/// Lanes that read at most this many records between them get a scalar load for each.
const MAX_SHARED_RECORDS: usize = 4;
/// Elements that lie within this many are loaded together, and then picked.
const MAX_WINDOW: usize = 2 * LANES;

/// The consecutive elements that each lane accesses.
#[derive(Clone, Copy)]
pub(super) struct Record {
    pub ty: Type,
    pub count: usize,
}

impl Record {
    pub fn times(self, records: usize) -> Ty {
        Ty::scalar(self.ty).times(self.count * records)
    }

    pub fn size(self) -> u32 {
        self.ty.bytes() * self.count as u32
    }

    /// The most lanes, from each multiple of that number on, whose records follow each other.
    pub fn run_length(self, pattern: &Pattern) -> usize {
        let follows = |pair: &[i32]| pair[1].wrapping_sub(pair[0]).cast_unsigned() == self.size();
        let holds = |&length: &usize| pattern.chunks(length).all(|run| run.windows(2).all(follows));
        [16, 8, 4, 2].into_iter().find(holds).unwrap_or(1)
    }
}

/// The different offsets of a pattern, if they are few.
pub(super) fn few_offsets(pattern: &Pattern) -> Option<Vec<i32>> {
    let mut offsets = pattern.to_vec();
    offsets.sort_unstable();
    offsets.dedup();
    (offsets.len() <= MAX_SHARED_RECORDS).then_some(offsets)
}

/// The least offset, the element at which each lane starts from there, and how many elements that
/// takes, if they are few.
fn window(pattern: &Pattern, record: Record) -> Option<(i32, [usize; LANES], usize)> {
    let (start, size) = (*pattern.iter().min()?, record.ty.bytes());
    let distances = pattern.map(|offset| offset.abs_diff(start));
    let firsts = distances.map(|distance| (distance / size) as usize);
    let length = firsts.iter().max()? + record.count;
    (length <= MAX_WINDOW && distances.iter().all(|distance| distance % size == 0))
        .then_some((start, firsts, length))
}

impl Lowerer<'_> {
    /// Loads each of `offsets` once, for the lanes of `mask` that have it.
    pub fn load_shared_records(
        &mut self,
        (common, pattern): (&Operand, &Pattern),
        offsets: &[i32],
        mask: Option<&Operand>,
        (record, kind): (Record, LoadKind),
    ) -> Vec<Operand> {
        let mut fields = vec![Ty::lanes(record.ty).zero(); record.count];
        for &offset in offsets {
            let sharers = MASK.vector(pattern.map(|own| own == offset));
            let readers = mask.map(|mask| self.text.binary("and", mask, &sharers));
            let is_read = readers.as_ref().map(|readers| self.text.any(readers));
            let pointer = self.text.offset_by(common, offset.into());
            let scalars = self.load_scalars(&pointer, is_read.as_ref(), record, kind);
            for (field, scalar) in fields.iter_mut().zip(scalars) {
                let value = self.text.broadcast(&scalar);
                *field = self.text.select(readers.as_ref().unwrap_or(&sharers), &value, field);
            }
        }
        fields
    }

    /// Loads the records of all lanes. What lies between them is touched only if it `is_readable`.
    pub fn load_pattern(
        &mut self,
        (common, pattern): (&Operand, &Pattern),
        is_readable: bool,
        (record, kind): (Record, LoadKind),
    ) -> Vec<Operand> {
        if let Some(offsets) = few_offsets(pattern) {
            return self.load_shared_records((common, pattern), &offsets, None, (record, kind));
        }
        let length = if kind == LoadKind::Volatile { 1 } else { record.run_length(pattern) };
        if let Some((start, firsts, count)) =
            window(pattern, record).filter(|_| is_readable && length < 4)
        {
            let pointer = self.text.offset_by(common, start.into());
            let all = self.load_as(Ty::scalar(record.ty).times(count), &pointer, kind);
            let field = |field| self.text.pick(&all, firsts.iter().map(|first| first + field));
            return (0..record.count).map(field).collect();
        }
        let starts = pattern.iter().step_by(length);
        let pointers =
            Vec::from_iter(starts.map(|&start| self.text.offset_by(common, start.into())));
        self.load_chunks(&pointers, record, kind)
    }

    /// Whether [`Self::store_pattern`] can take a mask.
    pub fn can_store_partly(&self, pattern: &Pattern, record: Record, sharing: Sharing) -> bool {
        record.run_length(pattern) >= 4 && (sharing == Sharing::Owned || self.isa == Isa::Avx512)
    }

    /// The records of all lanes in one vector, and the elements from one to the next.
    fn records(&mut self, fields: &[Operand]) -> (Operand, usize) {
        // Padding each record to a power of two keeps every shuffle within whole registers.
        let mut padded = fields.to_vec();
        padded.resize(fields.len().next_power_of_two(), fields[0].clone());
        let is_wide = matches!(fields[0].ty.element, "i32" | "float");
        if !(is_wide && self.transposes(Record { ty: Type::I32, count: fields.len() })) {
            return (self.text.interleave(&padded), padded.len());
        }
        let rows = self.text.transpose_fours([0, 1, 2, 3].map(|field| &padded[field]));
        let own = |lane: usize| self.text.pick(&rows[lane % 4], lane / 4 * 4..lane / 4 * 4 + 4);
        let records = Vec::from_iter((0..LANES).map(own));
        (self.text.concatenate(&records), padded.len())
    }

    /// Stores an equal share of the lanes' records at each pointer, in order. The records of lanes
    /// outside `mask` may be read and written back.
    pub fn store_chunks(
        &mut self,
        pointers: &[Operand],
        fields: &[Operand],
        mask: Option<&Operand>,
    ) {
        let ((records, stride), count) = (self.records(fields), fields.len());
        let elements = LANES / pointers.len() * count;
        for (chunk, pointer) in pointers.iter().enumerate() {
            let own = chunk * elements..(chunk + 1) * elements;
            let mut new =
                self.text.pick(&records, own.clone().map(|at| at / count * stride + at % count));
            if let Some(mask) = mask {
                let changed = self.text.pick(mask, own.map(|element| element / count));
                if self.isa == Isa::Avx512 {
                    self.masked_store("masked.store", &new, pointer, &changed);
                    continue;
                }
                // Chunks can share an address, so each is read after the one before is written.
                let old = self.text.load(new.ty, pointer);
                new = self.text.select(&changed, &new, &old);
            }
            self.text.store(&new, pointer);
        }
    }

    pub fn store_pattern(
        &mut self,
        (common, pattern): (&Operand, &Pattern),
        record: Record,
        fields: &[Operand],
        mask: Option<&Operand>,
    ) {
        let starts = pattern.iter().step_by(record.run_length(pattern));
        let pointers =
            Vec::from_iter(starts.map(|&start| self.text.offset_by(common, start.into())));
        self.store_chunks(&pointers, fields, mask);
    }

    /// Stores the record of each lane in `mask`, one after the other.
    pub fn store_by_lane(
        &mut self,
        base: &Operand,
        offsets: &Operand,
        fields: &[Operand],
        mask: &Operand,
    ) {
        let (records, stride) = self.records(fields);
        let element = Ty::named(records.ty.element);
        self.text.shelve(&records, Shelf::Data);
        let name = format!("store.{element}.{}", fields.len());
        self.text.by_lane(name, (base, offsets, mask), Shelf::Data, |text, to, shelf, lane| {
            let from = text.element(element.times(stride), shelf, lane);
            let own = text.load(element.times(fields.len()), &from);
            text.store(&own, to);
        });
    }

    /// Loads the record of each lane in `mask`, one after the other. The rest get zeros.
    pub fn load_by_lane(
        &mut self,
        base: &Operand,
        offsets: &Operand,
        record: Record,
        mask: &Operand,
    ) -> Vec<Operand> {
        let (scalar, vector, size) =
            (Ty::scalar(record.ty), Ty::lanes(record.ty), i64::from(record.ty.bytes()));
        let row = |text: &mut Text, shelf: &Operand, field: usize| {
            text.offset_by(shelf, (field * LANES) as i64 * size)
        };
        let rows =
            (0..record.count).map(|field| row(&mut self.text, &Shelf::Results.pointer(), field));
        let rows = Vec::from_iter(rows);
        rows.iter().for_each(|row| self.text.store(&vector.zero(), row));
        let name = format!("load.{scalar}.{}", record.count);
        self.text.by_lane(
            name,
            (base, offsets, mask),
            Shelf::Results,
            |text, first, shelf, lane| {
                for field in 0..record.count {
                    let (from, row) =
                        (text.offset_by(first, field as i64 * size), row(text, shelf, field));
                    let (value, to) = (text.load(scalar, &from), text.element(scalar, &row, lane));
                    text.store(&value, &to);
                }
            },
        );
        rows.iter().map(|row| self.text.load(vector, row)).collect()
    }
}
