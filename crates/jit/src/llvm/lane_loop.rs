//! Loops over single lanes, and branches that meet again. Both keep rare cases small.

use lacuna_ir::repr::Odds;

use super::text::{Operand, Text, Ty};
use super::vector::INDEX;

/// Room on the stack that holds a vector for a moment, so that its lanes can be taken by number.
#[derive(Clone, Copy)]
pub(super) enum Shelf {
    Addresses,
    Data,
    Comparands,
    Results,
}

impl Shelf {
    pub const ALL: [Self; 4] = [Self::Addresses, Self::Data, Self::Comparands, Self::Results];
    /// Four fields of 64 bits for each lane.
    pub const ROOM: Ty = Ty::named("i64").times(4 * lacuna_ir::LANES);

    pub fn pointer(self) -> Operand {
        Ty::POINTER.operand(format_args!("%shelf{}", self as u8))
    }
}

impl Text {
    pub fn shelve(&mut self, vector: &Operand, shelf: Shelf) {
        self.store(vector, &shelf.pointer());
    }

    /// The address of element `index` of an array of `ty`.
    pub fn element(&mut self, ty: Ty, array: &Operand, index: &Operand) -> Operand {
        self.assign(Ty::POINTER, format_args!("getelementptr {ty}, {array}, {index}"))
    }

    /// One lane of the vector of `ty` that is on a shelf.
    pub fn shelved(&mut self, ty: Ty, shelf: Shelf, lane: &Operand) -> Operand {
        let pointer = self.element(ty, &shelf.pointer(), lane);
        self.load(ty, &pointer)
    }

    /// Runs `body` with the lowest of `bits` that are left, and all of those. It gives the ones that
    /// are left after it.
    pub fn while_any(
        &mut self,
        bits: &Operand,
        body: impl FnOnce(&mut Self, &Operand, &Operand) -> Operand,
    ) {
        let (pending, next, done) = (self.alloca(INDEX), self.new_block(), self.new_block());
        self.store(bits, &pending);
        self.jump(next);
        self.start(next);
        let bits = self.load(INDEX, &pending);
        let has_lane = self.compare("icmp ne", &bits, &INDEX.zero());
        self.continue_if(&has_lane, Odds::Unknown, done);
        let lane = self.lowest_lane(&bits);
        let rest = body(self, &lane, &bits);
        self.store(&rest, &pending);
        self.jump(next);
        self.start(done);
    }

    /// Runs `body` with the address of each lane in `mask`, that of `shelf`, and the lane's number.
    ///
    /// The loop is a function that all accesses with this `name` share. A shader can have hundreds, and
    /// LLVM takes long over each loop. The call keeps all registers, so nothing is spilled for it.
    pub fn by_lane(
        &mut self,
        name: String,
        (base, offsets, mask): (&Operand, &Operand, &Operand),
        shelf: Shelf,
        body: impl FnOnce(&mut Self, &Operand, &Operand, &Operand),
    ) {
        self.shelve(offsets, Shelf::Addresses);
        let (bits, [offsets, shelf]) =
            (self.mask_bits(mask), [Shelf::Addresses, shelf].map(Shelf::pointer));
        self.statement(format_args!(
            "call preserve_allcc void @{name}({base}, {offsets}, {shelf}, {bits})"
        ));
        self.helpers.entry(name).or_insert_with_key(|name| {
            let [base, data] = ["%base", "%data"].map(|name| Ty::POINTER.operand(name));
            let (mut text, bits) = (Self::default(), INDEX.operand("%bits"));
            text.for_each_lane(&bits, |text, lane| {
                let offset = text.shelved(INDEX, Shelf::Addresses, lane);
                let address = text.offset(&base, &offset);
                body(text, &address, &data, lane);
            });
            // LLVM would end it with `vzeroupper`, which clears half of each register that it has kept.
            format!(
                "define private preserve_allcc void @{name}({base}, {offsets}, {data}, {bits}) \
                 nounwind willreturn noinline memory(argmem: readwrite) \"no-builtins\" \
                 \"target-features\"=\"+avx2,-vzeroupper\" {{\n{}{}ret void }}\n",
                text.allocas, text.body
            )
        });
    }

    /// Runs `body` with the number of each of `bits`, from the lowest up.
    pub fn for_each_lane(&mut self, bits: &Operand, body: impl FnOnce(&mut Self, &Operand)) {
        self.while_any(bits, |text, lane, bits| {
            body(text, lane);
            let below = text.binary("sub", bits, &INDEX.operand(1));
            text.binary("and", bits, &below)
        });
    }
}

impl super::lower::Lowerer<'_> {
    /// The values of `then` if a scalar holds, and otherwise those of `otherwise`.
    pub fn either(
        &mut self,
        (condition, odds): (&Operand, Odds),
        then: impl FnOnce(&mut Self) -> Vec<Operand>,
        otherwise: impl FnOnce(&mut Self) -> Vec<Operand>,
    ) -> Vec<Operand> {
        let (other, done) = (self.text.new_block(), self.text.new_block());
        self.text.continue_if(condition, odds, other);
        let values = then(self);
        let slots = Vec::from_iter(values.iter().map(|value| self.text.alloca(value.ty)));
        let leave = |text: &mut Text, values: &[Operand]| {
            values.iter().zip(&slots).for_each(|(value, slot)| text.store(value, slot));
            text.jump(done);
        };
        leave(&mut self.text, &values);
        self.text.start(other);
        let others = otherwise(self);
        leave(&mut self.text, &others);
        self.text.start(done);
        values.iter().zip(&slots).map(|(value, slot)| self.text.load(value.ty, slot)).collect()
    }
}
