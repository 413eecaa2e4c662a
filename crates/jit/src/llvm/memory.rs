//! Loads and stores, each in the cheapest form that the shapes of its operands allow.

use lacuna_ir::analysis::{Pattern, Shape};
use lacuna_ir::repr::{Inst, Odds, Value};
use lacuna_ir::{LANES, LoadKind, Sharing, Type};

use super::lower::Lowerer;
use super::patterns::{Record, few_offsets};
use super::text::{MASK, Operand, Text, Ty};
use super::vector::INDEX;
use crate::Isa;

impl Text {
    fn load_as(&mut self, ty: Ty, pointer: &Operand, kind: LoadKind) -> Operand {
        let (volatile, metadata) = match kind {
            LoadKind::Plain => ("", ""),
            LoadKind::Volatile => ("volatile ", ""),
            LoadKind::Invariant | LoadKind::Table => ("", ", !invariant.load !0"),
        };
        self.assign(ty, format_args!("load {volatile}{ty}, {pointer}, align 1{metadata}"))
    }
}

impl Lowerer<'_> {
    pub fn pointer(&mut self, address: &Operand) -> Operand {
        self.text.cast("inttoptr", address, address.ty.of(Ty::POINTER))
    }

    /// The common scalar address of an access, and what each lane adds, if it has that shape.
    fn affine_address(&mut self, base: Value, offset: Value) -> Option<(Operand, Pattern)> {
        let &Shape::Affine { pattern, .. } = self.shapes.value(offset) else { return None };
        if !self.is_uniform(base) {
            return None;
        }
        let base = self.pointer(&self.natural(base));
        Some((self.text.offset(&base, &self.natural(offset)), pattern))
    }

    pub fn lane_addresses(&mut self, base: Value, offset: Value) -> Operand {
        let base = if self.is_uniform(base) { self.natural(base) } else { self.vector(base) };
        let (base, offset) = (self.pointer(&base), self.vector(offset));
        self.text.offset(&base, &offset)
    }

    /// A scalar pointer for each lane. Lanes outside `mask` get `idle`, so no branch is needed.
    pub fn lane_pointers(
        &mut self,
        [base, offset]: [Value; 2],
        mask: Option<&Operand>,
        idle: &Operand,
    ) -> Vec<Operand> {
        if mask.is_none() && self.is_uniform(base) {
            if let Some((common, pattern)) = self.affine_address(base, offset) {
                return pattern.map(|extra| self.text.offset_by(&common, extra.into())).into();
            }
            let (base, offsets) = (self.pointer(&self.natural(base)), self.vector(offset));
            return self
                .text
                .map_scalars(self.isa, &offsets, |text, offset| text.offset(&base, &offset));
        }
        let mut addresses = self.lane_addresses(base, offset);
        if let Some(mask) = mask {
            let idle = self.text.broadcast(idle);
            addresses = self.text.select(mask, &addresses, &idle);
        }
        self.text.map_scalars(self.isa, &addresses, |_, pointer| pointer)
    }

    pub fn load_as(&mut self, ty: Ty, pointer: &Operand, kind: LoadKind) -> Operand {
        self.text.load_as(ty, pointer, kind)
    }

    pub fn loaded_record(&self, inst: &Inst) -> Record {
        Record { ty: self.function.type_of(inst.result()), count: inst.results.len() }
    }

    /// Loads a record as scalars, or zeros unless `condition` holds.
    pub fn load_scalars(
        &mut self,
        pointer: &Operand,
        condition: Option<&Operand>,
        record: Record,
        kind: LoadKind,
    ) -> Vec<Operand> {
        let pointer = match condition {
            Some(condition) => self.text.select(condition, pointer, &zeros()),
            None => pointer.clone(),
        };
        let field = |field: usize| {
            let at = self.text.offset_by(&pointer, field as i64 * i64::from(record.ty.bytes()));
            self.load_as(Ty::scalar(record.ty), &at, kind)
        };
        (0..record.count).map(field).collect()
    }

    /// Loads an equal share of the lanes' records from each pointer.
    pub fn load_chunks(
        &mut self,
        pointers: &[Operand],
        record: Record,
        kind: LoadKind,
    ) -> Vec<Operand> {
        let records = LANES / pointers.len();
        if records > 1 && self.transposes(record) {
            let own = |lane: usize| {
                self.text.offset_by(
                    &pointers[lane / records],
                    (lane % records) as i64 * i64::from(record.size()),
                )
            };
            let pointers = Vec::from_iter((0..LANES).map(own));
            return self.load_chunks(&pointers, record, kind);
        }
        let ty = record.times(records);
        let chunks = pointers.iter().map(|pointer| self.load_as(ty, pointer, kind)).collect();
        self.fields_of(chunks, record)
    }

    /// Loads a record for each lane. Each follows its offset at once, which keeps few registers busy.
    pub fn load_at_offsets(
        &mut self,
        base: &Operand,
        offsets: &Operand,
        record: Record,
        kind: LoadKind,
    ) -> Vec<Operand> {
        let chunks = self.text.map_scalars(self.isa, offsets, |text, offset| {
            let pointer = text.offset(base, &offset);
            text.load_as(record.times(1), &pointer, kind)
        });
        self.fields_of(chunks, record)
    }

    /// Whether records and fields are best exchanged by [`Text::transpose_fours`]. Left to itself, LLVM
    /// takes several times as many of AVX2's shuffles.
    pub fn transposes(&self, record: Record) -> bool {
        self.isa == Isa::Avx2 && record.ty.bits() == 32 && record.count > 2
    }

    /// Loads a record in the lanes of `mask`. The others read what one of those does, and drop it.
    fn load_where(
        &mut self,
        base: &Operand,
        offsets: &Operand,
        mask: &Operand,
        (record, kind): (Record, LoadKind),
    ) -> Vec<Operand> {
        let text = &mut self.text;
        let (bits, has_any) = (text.mask_bits(mask), text.any(mask));
        let bits = text.binary("or", &bits, &INDEX.operand(1 << (LANES - 1)));
        let lane = text.lowest_lane(&bits);
        let safe = text.extract(offsets, &lane);
        let safe = text.select(&has_any, &safe, &INDEX.zero());
        let (base, safe) = (text.select(&has_any, base, &zeros()), text.broadcast(&safe));
        let offsets = text.select(mask, offsets, &safe);
        let fields = self.load_at_offsets(&base, &offsets, record, kind);
        fields.iter().map(|field| self.text.select(mask, field, &field.ty.zero())).collect()
    }

    /// From vectors that each hold an equal share of the lanes' records, to one for each field.
    fn fields_of(&mut self, chunks: Vec<Operand>, record: Record) -> Vec<Operand> {
        let records = LANES / chunks.len();
        if records * record.count == 1 {
            let insert = |vector: Operand, (chunk, lane): (&Operand, usize)| {
                let element = self.text.cast("bitcast", chunk, Ty::scalar(record.ty));
                self.text.insert(&vector, &element, &INDEX.operand(lane))
            };
            return vec![chunks.iter().zip(0..).fold(Ty::lanes(record.ty).poison(), insert)];
        }
        // Padding each record to a power of two keeps every shuffle within whole registers.
        let stride = record.count.next_power_of_two();
        let source =
            |index: usize| index / stride * record.count + (index % stride).min(record.count - 1);
        let padded = |chunk| self.text.pick(chunk, (0..records * stride).map(source));
        let chunks = Vec::from_iter(chunks.iter().map(padded));
        let mut fields = if records == 1 && self.transposes(record) {
            let rows = [0, 1, 2, 3].map(|row| {
                self.text.concatenate(&Vec::from_iter(chunks[row..].iter().step_by(4).cloned()))
            });
            self.text.transpose_fours(rows.each_ref()).into()
        } else {
            let all = self.text.concatenate(&chunks);
            self.text.deinterleave(&all, stride)
        };
        fields.truncate(record.count);
        fields
    }

    /// Loads the lanes in `mask` without a pointer for each, if their pattern allows that.
    fn load_partly(
        &mut self,
        (common, pattern): (&Operand, &Pattern),
        mask: &Operand,
        (record, kind): (Record, LoadKind),
    ) -> Option<Vec<Operand>> {
        if let Some(offsets) = few_offsets(pattern) {
            return Some(self.load_shared_records(
                (common, pattern),
                &offsets,
                Some(mask),
                (record, kind),
            ));
        }
        let has_masked_load = self.isa == Isa::Avx512 || record.ty.bits() >= 32;
        if !has_masked_load || kind == LoadKind::Volatile || record.run_length(pattern) < LANES {
            return None;
        }
        let used = self.text.pick(mask, (0..LANES * record.count).map(|at| at / record.count));
        let (pointer, ty) = (self.text.offset_by(common, pattern[0].into()), record.times(LANES));
        let all = self.text.intrinsic(
            "masked.load",
            ty,
            &[&pointer, &INDEX.operand(1), &used, &ty.zero()],
        );
        Some(self.fields_of(vec![all], record))
    }

    pub fn load(&mut self, kind: LoadKind, inst: &Inst) -> Vec<Operand> {
        let [base, offset, predicate] = [0, 1, 2].map(|index| inst.args[index]);
        let record = self.loaded_record(inst);
        let is_unconditional = self.shapes.constants[predicate.index()] == Some(1);
        let affine = self.affine_address(base, offset);
        if let Some((pointer, _)) = affine.as_ref().filter(|_| self.is_uniform(inst.result())) {
            let condition = (!is_unconditional).then(|| self.natural(predicate));
            return self.load_scalars(pointer, condition.as_ref(), record, kind);
        }
        if kind == LoadKind::Table && is_unconditional && self.is_uniform(base) {
            let (table, offsets) = (self.pointer(&self.natural(base)), self.vector(offset));
            let table = self.load_as(Ty::lanes(Type::I32), &table, kind);
            let indices = self.text.binary("lshr", &offsets, &offsets.ty.splat(2));
            return vec![self.permute(&table, Type::I32, &indices)];
        }
        let mask = self.active_where(predicate);
        // A load for each lane is no slower than a gather instruction, and on some CPUs much faster.
        match (&affine, &mask) {
            (Some((common, pattern)), None) => {
                self.load_pattern((common, pattern), false, (record, kind))
            }
            (Some((common, pattern)), Some(mask))
                if let Some(fields) = self.load_partly((common, pattern), mask, (record, kind)) =>
            {
                fields
            }
            _ if self.is_uniform(base) => {
                let (base, offsets) = (self.pointer(&self.natural(base)), self.vector(offset));
                match &mask {
                    Some(mask) => self.load_where(&base, &offsets, mask, (record, kind)),
                    None => self.load_at_offsets(&base, &offsets, record, kind),
                }
            }
            _ => {
                let pointers = self.lane_pointers([base, offset], mask.as_ref(), &zeros());
                self.load_chunks(&pointers, record, kind)
            }
        }
    }

    pub fn masked_store(
        &mut self,
        intrinsic: &str,
        values: &Operand,
        pointer: &Operand,
        mask: &Operand,
    ) {
        self.text.statement(format_args!(
            "call void @llvm.{intrinsic}({values}, {pointer}, i32 1, {mask})"
        ));
    }

    /// Stores uniform values at a uniform place, if a scalar holds.
    pub fn store_scalars(
        &mut self,
        [base, offset]: [Value; 2],
        condition: &Operand,
        data: &[Value],
    ) {
        let base = self.pointer(&self.natural(base));
        let pointer = self.text.offset(&base, &self.natural(offset));
        let pointer = self.text.select(condition, &pointer, &self.sink.clone());
        for (&value, field) in data.iter().zip(0..) {
            let at = self
                .text
                .offset_by(&pointer, field * i64::from(self.function.type_of(value).bytes()));
            self.text.store(&self.natural(value), &at);
        }
    }

    pub fn scatter(
        &mut self,
        [base, offset]: [Value; 2],
        fields: &[Operand],
        mask: Option<&Operand>,
    ) {
        if let [only] = fields
            && self.isa == Isa::Avx512
            && !matches!(only.ty.element, "i8" | "i16")
        {
            let addresses = self.lane_addresses(base, offset);
            return self.masked_store(
                "masked.scatter",
                only,
                &addresses,
                mask.unwrap_or(&MASK.splat(true)),
            );
        }
        let pointers = self.lane_pointers([base, offset], mask, &self.sink.clone());
        self.store_chunks(&pointers, fields, None);
    }

    pub fn store(&mut self, inst: &Inst) {
        let ([base, offset, predicate], data) =
            ([0, 1, 2].map(|index| inst.args[index]), &inst.args[3..]);
        if inst.args.iter().all(|&arg| self.is_uniform(arg)) {
            return self.store_scalars([base, offset], &self.natural(predicate), data);
        }
        let record = Record { ty: self.function.type_of(data[0]), count: data.len() };
        let fields: Vec<_> = data.iter().map(|&value| self.vector(value)).collect();
        let mask = self.active_where(predicate);
        let Some((common, pattern)) = self.affine_address(base, offset) else {
            return self.scatter([base, offset], &fields, mask.as_ref());
        };
        let at = (&common, &pattern);
        match mask {
            // AVX2 has no masked store for small elements, and some CPUs are slow with the rest.
            Some(mask) if !self.can_store_partly(&pattern, record, Sharing::Shared) => {
                let whole = |this: &mut Self| {
                    this.store_pattern(at, record, &fields, None);
                    Vec::new()
                };
                let is_full = self.text.all(&mask);
                self.either((&is_full, Odds::Usual), whole, |this| {
                    this.store_by_lane(&common, &INDEX.vector(pattern), &fields, &mask);
                    Vec::new()
                });
            }
            mask => self.store_pattern(at, record, &fields, mask.as_ref()),
        }
    }
}

/// Where lanes that take no part in a load read instead.
pub(super) fn zeros() -> Operand {
    Ty::POINTER.operand("@zeros")
}
