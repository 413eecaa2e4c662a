//! Accesses to memory of a known size. Where lanes lie in a pattern, one scalar test bounds them all.

use lacuna_ir::analysis::{Pattern, Shape};
use lacuna_ir::repr::{Inst, Odds, Value};
use lacuna_ir::{LoadKind, Sharing, Type};

use super::lower::Lowerer;
use super::memory::zeros;
use super::patterns::Record;
use super::text::{Operand, Ty};
use super::vector::INDEX;

const WIDE: Ty = Ty::scalar(Type::I64);

/// The operands of an access.
#[derive(Clone, Copy)]
struct Access {
    base: Value,
    offset: Value,
    limit: Value,
    record: Record,
}

/// Where the lanes lie, if a scalar holds.
struct Guess {
    holds: Operand,
    odds: Odds,
    common: Operand,
    pattern: Pattern,
}

impl Lowerer<'_> {
    /// The offsets below which a record fits.
    fn room(&mut self, limit: &Operand, record: Record) -> Operand {
        self.text.intrinsic("usub.sat", limit.ty, &[limit, &limit.ty.splat(record.size() - 1)])
    }

    /// Whether the record fits, as a scalar if all lanes agree.
    fn fits(&mut self, Access { offset, limit, record, .. }: Access) -> Operand {
        let mut room = self.room(&self.natural(limit), record);
        if self.is_uniform(offset) && self.is_uniform(limit) {
            return self.text.compare("icmp ult", &self.natural(offset), &room);
        }
        if self.is_uniform(limit) {
            room = self.text.broadcast(&room);
        } else {
            let limit = self.vector(limit);
            room = self.room(&limit, record);
        }
        let offsets = self.vector(offset);
        self.text.compare("icmp ult", &offsets, &room)
    }

    fn active_and_fitting(&mut self, access: Access) -> Operand {
        let mut fits = self.fits(access);
        if fits.ty.length.is_none() {
            fits = self.text.broadcast(&fits);
        }
        let active = self.active();
        self.text.binary("and", &active, &fits)
    }

    /// That all lanes, active or not, are in bounds and in the pattern that is known or likely.
    fn guess(&mut self, Access { base, offset, limit, record }: Access) -> Option<Guess> {
        let (pattern, mut first, mut is_as_guessed) =
            (self.likely.pattern(offset)?, self.natural(offset), None);
        if *self.shapes.value(offset) == Shape::Varying {
            let commons = self.text.binary("sub", &first, &INDEX.vector(pattern));
            first = self.text.extract(&commons, &INDEX.zero());
            let expected = self.text.broadcast(&first);
            let agrees = self.text.compare("icmp eq", &commons, &expected);
            is_as_guessed = Some(self.text.all(&agrees));
        }
        let least = pattern.into_iter().fold(i32::MAX, i32::min);
        let pattern = pattern.map(|own| own.wrapping_sub(least));
        let reach = pattern.into_iter().fold(0, |most, own| own.cast_unsigned().max(most));
        let (base, limit) = (self.pointer(&self.natural(base)), self.natural(limit));
        let text = &mut self.text;
        let start = text.binary("add", &first, &INDEX.operand(least));
        let [start, limit] = [start, limit].map(|narrow| text.cast("zext", &narrow, WIDE));
        let end =
            text.binary("add", &start, &WIDE.operand(u64::from(reach) + u64::from(record.size())));
        let (fits, common) = (text.compare("icmp ule", &end, &limit), text.offset(&base, &start));
        let odds = if is_as_guessed.is_some() { Odds::Unknown } else { Odds::Usual };
        let holds = is_as_guessed.map_or(fits.clone(), |also| text.binary("and", &fits, &also));
        Some(Guess { holds, odds, common, pattern })
    }

    /// A load for each lane. Those that are out of bounds read the first record, and drop it.
    fn gather(&mut self, access: Access, kind: LoadKind) -> Vec<Operand> {
        let Access { base, offset, limit, record } = access;
        let (fits, offsets) = (self.fits(access), self.natural(offset));
        let offsets = self.text.select(&fits, &offsets, &offsets.ty.zero());
        let has_record =
            self.text.compare("icmp uge", &self.natural(limit), &INDEX.operand(record.size()));
        let base = self.pointer(&self.natural(base));
        let base = self.text.select(&has_record, &base, &zeros());
        let fields = self.load_at_offsets(&base, &offsets, record, kind);
        fields.iter().map(|field| self.text.select(&fits, field, &field.ty.zero())).collect()
    }

    pub fn load_within(&mut self, kind: LoadKind, inst: &Inst) -> Vec<Operand> {
        let [base, offset, limit] = [0, 1, 2].map(|index| inst.args[index]);
        let record = self.loaded_record(inst);
        let access = Access { base, offset, limit, record };
        if !(self.is_uniform(base) && self.is_uniform(limit)) {
            let mask = self.active_and_fitting(access);
            let pointers = self.lane_pointers([base, offset], Some(&mask), &zeros());
            return self.load_chunks(&pointers, record, kind);
        }
        let first = self.pointer(&self.natural(base));
        if self.is_uniform(offset) {
            let (fits, pointer) =
                (self.fits(access), self.text.offset(&first, &self.natural(offset)));
            return self.load_scalars(&pointer, Some(&fits), record, kind);
        }
        let by_lane = |this: &mut Self| {
            let (mask, offsets) = (this.active_and_fitting(access), this.vector(offset));
            this.load_by_lane(&first, &offsets, record, &mask)
        };
        if self.is_cold() {
            return by_lane(self);
        }
        let Some(Guess { holds, odds, common, pattern }) = self.guess(access) else {
            return self.gather(access, kind);
        };
        let whole = |this: &mut Self| this.load_pattern((&common, &pattern), true, (record, kind));
        let otherwise = |this: &mut Self| {
            if odds == Odds::Usual { by_lane(this) } else { this.gather(access, kind) }
        };
        self.either((&holds, odds), whole, otherwise)
    }

    pub fn store_within(&mut self, sharing: Sharing, inst: &Inst) {
        let ([base, offset, limit], data) =
            ([0, 1, 2].map(|index| inst.args[index]), &inst.args[3..]);
        let record = Record { ty: self.function.type_of(data[0]), count: data.len() };
        let access = Access { base, offset, limit, record };
        if inst.args.iter().all(|&arg| self.is_uniform(arg)) {
            let fits = self.fits(access);
            return self.store_scalars([base, offset], &fits, data);
        }
        let fields = Vec::from_iter(data.iter().map(|&value| self.vector(value)));
        if !(self.is_uniform(base) && self.is_uniform(limit)) {
            let mask = self.active_and_fitting(access);
            return self.scatter([base, offset], &fields, Some(&mask));
        }
        let by_lane = |this: &mut Self| {
            let (mask, offsets) = (this.active_and_fitting(access), this.vector(offset));
            let first = this.pointer(&this.natural(base));
            this.store_by_lane(&first, &offsets, &fields, &mask);
            Vec::new()
        };
        // Where the offset is uniform, only one lane is active as a rule.
        let guess = if self.is_uniform(offset) { None } else { self.guess(access) };
        let Some(Guess { mut holds, mut odds, common, pattern }) = guess else {
            return drop(by_lane(self));
        };
        let mut mask = self.mask.clone();
        if let Some(mask) = mask.take_if(|_| !self.can_store_partly(&pattern, record, sharing)) {
            let is_full = self.text.all(&mask);
            (holds, odds) = (self.text.binary("and", &holds, &is_full), Odds::Unknown);
        }
        let whole = |this: &mut Self| {
            this.store_pattern((&common, &pattern), record, &fields, mask.as_ref());
            Vec::new()
        };
        self.either((&holds, odds), whole, by_lane);
    }
}
