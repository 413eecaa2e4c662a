//! Loads, stores and atomics, each in the cheapest form that the shapes of its operands allow.

use lacuna_ir::analysis::{Pattern, Shape};
use lacuna_ir::repr::{Inst, Odds, Value};
use lacuna_ir::{AtomicOp, LANES, LoadKind, Type};

use super::lower::Lowerer;
use super::text::{MASK, Operand, Ty};
use super::vector::INDEX;
use crate::Isa;

/// The most elements that one masked vector access may span.
const MAX_WINDOW: usize = 4 * LANES;
/// Lanes that read at most this many records between them get a scalar load for each.
const MAX_SHARED_RECORDS: usize = 4;

/// The consecutive elements that each lane accesses.
#[derive(Clone, Copy)]
pub(super) struct Record {
    pub ty: Type,
    pub count: usize,
}

impl Record {
    fn times(self, records: usize) -> Ty {
        Ty::scalar(self.ty).times(self.count * records)
    }
}

/// Nearby elements that cover the records of all lanes.
struct Window {
    /// The offset of the first element from the common scalar address.
    start: i32,
    /// The element at which each lane's record starts.
    firsts: [usize; LANES],
    /// The lane and field of each use of each element.
    uses: Vec<Vec<(usize, usize)>>,
}

impl Window {
    fn covering(pattern: &Pattern, record: Record) -> Option<Self> {
        let (start, size) = (*pattern.iter().min()?, record.ty.bytes());
        let distances = pattern.map(|offset| offset.abs_diff(start));
        let firsts = distances.map(|distance| (distance / size) as usize);
        let length = firsts.iter().max()? + record.count;
        if length > MAX_WINDOW || distances.iter().any(|distance| distance % size != 0) {
            return None;
        }
        let mut uses = vec![Vec::new(); length.next_power_of_two()];
        for (lane, first) in firsts.iter().enumerate() {
            (0..record.count).for_each(|field| uses[first + field].push((lane, field)));
        }
        Some(Self { start, firsts, uses })
    }

    fn most_uses(&self) -> usize {
        self.uses.iter().map(Vec::len).max().unwrap_or(0)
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

    fn lane_addresses(&mut self, base: Value, offset: Value) -> Operand {
        let base = if self.is_uniform(base) { self.natural(base) } else { self.vector(base) };
        let (base, offset) = (self.pointer(&base), self.vector(offset));
        self.text.offset(&base, &offset)
    }

    /// A scalar pointer for each lane. Lanes outside `mask` get `idle`, so no branch is needed.
    pub fn lane_pointers(
        &mut self,
        inst: &Inst,
        mask: Option<&Operand>,
        idle: &Operand,
    ) -> Vec<Operand> {
        let (base, offset) = (inst.args[0], inst.args[1]);
        if mask.is_none() && self.is_uniform(base) {
            if let Some((common, pattern)) = self.affine_address(base, offset) {
                return pattern.map(|extra| self.text.offset_by(&common, extra.into())).into();
            }
            let (base, offsets) = (self.pointer(&self.natural(base)), self.vector(offset));
            let offsets = self.text.scalars(&offsets, 4);
            return offsets.iter().map(|offset| self.text.offset(&base, offset)).collect();
        }
        let mut addresses = self.lane_addresses(base, offset);
        if let Some(mask) = mask {
            let idle = self.text.broadcast(idle);
            addresses = self.text.select(mask, &addresses, &idle);
        }
        self.text.scalars(&addresses, 8)
    }

    fn load_as(&mut self, ty: Ty, pointer: &Operand, kind: LoadKind) -> Operand {
        let (volatile, metadata) = match kind {
            LoadKind::Plain => ("", ""),
            LoadKind::Volatile => ("volatile ", ""),
            LoadKind::Invariant | LoadKind::Table => ("", ", !invariant.load !0"),
        };
        self.text.assign(ty, format_args!("load {volatile}{ty}, {pointer}, align 1{metadata}"))
    }

    /// Loads a record as scalars, or zeros unless `condition` holds.
    fn load_scalars(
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
        if records * record.count == 1 {
            let insert = |vector: Operand, (pointer, lane): (&Operand, usize)| {
                let element = self.load_as(Ty::scalar(record.ty), pointer, kind);
                self.text.insert(&vector, &element, &INDEX.operand(lane))
            };
            return vec![pointers.iter().zip(0..).fold(Ty::lanes(record.ty).poison(), insert)];
        }
        // Padding each record to a power of two keeps every shuffle within whole registers.
        let stride = record.count.next_power_of_two();
        let chunk = |pointer| {
            let chunk = self.load_as(record.times(records), pointer, kind);
            let source = |index: usize| {
                index / stride * record.count + (index % stride).min(record.count - 1)
            };
            self.text.pick(&chunk, (0..records * stride).map(source))
        };
        let chunks: Vec<_> = pointers.iter().map(chunk).collect();
        let all = self.text.concatenate(&chunks);
        let mut fields = self.text.deinterleave(&all, stride);
        fields.truncate(record.count);
        fields
    }

    /// Which elements of a window the lanes in `mask` use.
    fn window_mask(&mut self, window: &Window, mask: &Operand) -> Operand {
        let none = MASK.times(window.uses.len()).zero();
        (0..window.most_uses()).fold(none, |earlier, nth| {
            let user = |uses: &Vec<(usize, usize)>| uses.get(nth).map_or(LANES, |&(lane, _)| lane);
            let used = self.text.pick(mask, window.uses.iter().map(user));
            self.text.binary("or", &earlier, &used)
        })
    }

    fn load_affine(
        &mut self,
        (common, pattern): (Operand, Pattern),
        mask: Option<&Operand>,
        record: Record,
        kind: LoadKind,
    ) -> Option<Vec<Operand>> {
        let zero = Ty::lanes(record.ty).zero();
        let mut offsets = pattern.to_vec();
        offsets.sort_unstable();
        offsets.dedup();
        let mut fields = vec![zero.clone(); record.count];
        if offsets.len() <= MAX_SHARED_RECORDS {
            for offset in offsets {
                let sharers = MASK.vector(pattern.map(|own| own == offset));
                let readers = mask.map(|mask| self.text.binary("and", mask, &sharers));
                let is_read = readers.as_ref().map(|readers| self.text.any(readers));
                let pointer = self.text.offset_by(&common, offset.into());
                let scalars = self.load_scalars(&pointer, is_read.as_ref(), record, kind);
                for (field, scalar) in fields.iter_mut().zip(scalars) {
                    let value = self.text.broadcast(&scalar);
                    *field = self.text.select(readers.as_ref().unwrap_or(&sharers), &value, field);
                }
            }
            return Some(fields);
        }

        let window = Window::covering(&pattern, record).filter(|_| kind != LoadKind::Volatile)?;
        let used = self.window_mask(&window, mask.unwrap_or(&MASK.splat(true)));
        let (pointer, ty) =
            (self.text.offset_by(&common, window.start.into()), used.ty.of(zero.ty));
        let all = self.text.intrinsic(
            "masked.load",
            ty,
            &[&pointer, &INDEX.operand(1), &used, &ty.zero()],
        );
        for (index, field) in fields.iter_mut().enumerate() {
            *field = self.text.pick(&all, window.firsts.iter().map(|first| first + index));
            if let Some(mask) = mask.filter(|_| window.most_uses() > 1) {
                *field = self.text.select(mask, field, &zero);
            }
        }
        Some(fields)
    }

    pub fn load(&mut self, kind: LoadKind, inst: &Inst) -> Vec<Operand> {
        let [base, offset, predicate] = [0, 1, 2].map(|index| inst.args[index]);
        let record = Record { ty: self.function.type_of(inst.result()), count: inst.results.len() };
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
        if let Some(fields) =
            affine.and_then(|at| self.load_affine(at, mask.as_ref(), record, kind))
        {
            return fields;
        }
        // A load for each lane is no slower than a gather instruction, and on some CPUs much faster.
        let pointers = self.lane_pointers(inst, mask.as_ref(), &zeros());
        self.load_chunks(&pointers, record, kind)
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

    pub fn store(&mut self, inst: &Inst) {
        let ([base, offset, predicate], data) =
            ([0, 1, 2].map(|index| inst.args[index]), &inst.args[3..]);
        let record = Record { ty: self.function.type_of(data[0]), count: data.len() };
        let (affine, sink) = (self.affine_address(base, offset), self.sink.clone());
        if let Some((pointer, _)) =
            affine.as_ref().filter(|_| inst.args.iter().all(|&arg| self.is_uniform(arg)))
        {
            let pointer = self.text.select(&self.natural(predicate), pointer, &sink);
            for (&value, field) in data.iter().zip(0..) {
                let at = self.text.offset_by(&pointer, field * i64::from(record.ty.bytes()));
                self.text.store(&self.natural(value), &at);
            }
            return;
        }
        let fields: Vec<_> = data.iter().map(|&value| self.vector(value)).collect();
        let mask = self.active_where(predicate);
        let lanes = mask.clone().unwrap_or(MASK.splat(true));
        if let Some((common, pattern)) = affine
            && let Some(window) =
                Window::covering(&pattern, record).filter(|one| one.most_uses() == 1)
        {
            let source =
                |uses: &Vec<_>| uses.first().map_or(0, |&(lane, field)| field * LANES + lane);
            let all = self.text.concatenate(&fields);
            let values = self.text.pick(&all, window.uses.iter().map(source));
            let used = self.window_mask(&window, &lanes);
            let pointer = self.text.offset_by(&common, window.start.into());
            return self.masked_store("masked.store", &values, &pointer, &used);
        }
        if self.isa == Isa::Avx512 && record.count == 1 && record.ty.bits() >= 32 {
            let addresses = self.lane_addresses(base, offset);
            return self.masked_store("masked.scatter", &fields[0], &addresses, &lanes);
        }
        let mut padded = fields.clone();
        padded.resize(record.count.next_power_of_two(), fields[0].clone());
        let records = self.text.interleave(&padded);
        for (lane, pointer) in self.lane_pointers(inst, mask.as_ref(), &sink).iter().enumerate() {
            let first = lane * padded.len();
            let own = self.text.pick(&records, first..first + record.count);
            self.text.store(&own, pointer);
        }
    }

    /// A loop over the lanes that take part, in order.
    pub fn atomic(&mut self, op: AtomicOp, inst: &Inst) -> Operand {
        let addresses = self.lane_addresses(inst.args[0], inst.args[1]);
        let data: Vec<_> = inst.args[3..].iter().map(|&value| self.vector(value)).collect();
        let mask = self.active_where(inst.args[2]).unwrap_or(MASK.splat(true));
        let (text, ty) = (&mut self.text, data[0].ty);
        let (pending, results) = (text.alloca(INDEX), text.alloca(ty));
        let bits = text.mask_bits(&mask);
        text.store(&bits, &pending);
        text.store(&ty.zero(), &results);
        let (next, done) = (text.new_block(), text.new_block());
        text.jump(next);

        text.start(next);
        let bits = text.load(INDEX, &pending);
        let has_lane = text.compare("icmp ne", &bits, &INDEX.zero());
        text.continue_if(&has_lane, Odds::Unknown, done);
        let lane = text.lowest_lane(&bits);
        let (pointer, operand) = (text.extract(&addresses, &lane), text.extract(&data[0], &lane));
        let old = if let Some(name) = read_modify_write(op) {
            text.assign(operand.ty, format_args!("atomicrmw {name} {pointer}, {operand} seq_cst"))
        } else {
            let comparand = text.extract(&data[1], &lane);
            let exchange =
                format_args!("cmpxchg {pointer}, {comparand}, {operand} seq_cst seq_cst");
            let pair = text.assign(operand.ty, exchange).name;
            text.assign(operand.ty, format_args!("extractvalue {{ {}, i1 }} {pair}, 0", operand.ty))
        };
        let earlier = text.load(ty, &results);
        let updated = text.insert(&earlier, &old, &lane);
        text.store(&updated, &results);
        let below = text.binary("sub", &bits, &INDEX.operand(1));
        let rest = text.binary("and", &bits, &below);
        text.store(&rest, &pending);
        text.jump(next);

        text.start(done);
        text.load(ty, &results)
    }
}

/// Where lanes that take no part in a load read instead.
pub(super) fn zeros() -> Operand {
    Ty::POINTER.operand("@zeros")
}

fn read_modify_write(op: AtomicOp) -> Option<&'static str> {
    Some(match op {
        AtomicOp::Add => "add",
        AtomicOp::And => "and",
        AtomicOp::Or => "or",
        AtomicOp::Xor => "xor",
        AtomicOp::MinU => "umin",
        AtomicOp::MaxU => "umax",
        AtomicOp::MinS => "min",
        AtomicOp::MaxS => "max",
        AtomicOp::Exchange => "xchg",
        AtomicOp::CompareExchange => return None,
    })
}
