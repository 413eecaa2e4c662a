//! The accesses in which each quad of lanes works together.

use lacuna_ir::repr::Inst;
use lacuna_ir::{LANES, LoadKind, Type};

use super::lower::Lowerer;
use super::memory::zeros;
use super::text::{Operand, Ty};
use super::vector::INDEX;
use crate::Isa;

const WORDS: Ty = Ty::lanes(Type::I32);

impl Lowerer<'_> {
    fn quad_pointers(&mut self, inst: &Inst) -> [Operand; 4] {
        std::array::from_fn(|quad| {
            let address = self.first_lane(inst.args[quad]);
            self.pointer(&address)
        })
    }

    pub fn load_quads(&mut self, kind: LoadKind, inst: &Inst) -> Vec<Operand> {
        let record = self.loaded_record(inst);
        let pointers = self.quad_pointers(inst);
        self.load_chunks(&pointers, record, kind)
    }

    pub fn store_quads(&mut self, inst: &Inst) {
        let fields: Vec<_> = inst.args[5..].iter().map(|&value| self.vector(value)).collect();
        let (mask, pointers) = (self.active_where(inst.args[4]), self.quad_pointers(inst));
        self.store_chunks(&pointers, &fields, mask.as_ref());
    }

    pub fn load_lines(&mut self, inst: &Inst) -> Vec<Operand> {
        let mask = self.active_where(inst.args[2]);
        let lines = self.lane_pointers([inst.args[0], inst.args[1]], mask.as_ref(), &zeros());
        let picks = self.vector(inst.args[3]);
        let by_quad: Vec<_> = (0..4)
            .map(|quad| {
                // The quad's 16 picks: those of the first result, then those of the second.
                let own = self.text.pick(&picks, (0..LANES).map(|index| 4 * quad + index % 4));
                let shifts = INDEX.vector((0..LANES).map(|index| index / 4 * 8));
                let picks = self.text.binary("lshr", &own, &shifts);
                self.pick_words(&lines[4 * quad..][..4], &picks)
            })
            .collect();
        self.transpose_quads(&by_quad)
    }

    /// The words of four lines at the low six bits of `picks`.
    fn pick_words(&mut self, lines: &[Operand], picks: &Operand) -> Operand {
        let lines: Vec<_> = lines.iter().map(|line| self.text.load(WORDS, line)).collect();
        let [low, high] = [&lines[..2], &lines[2..]].map(|pair| {
            if self.isa == Isa::Avx512 {
                let args = [&pair[0], picks, &pair[1]];
                return self.text.intrinsic("x86.avx512.vpermi2var.d.512", WORDS, &args);
            }
            let [first, second] = [0, 1].map(|line| self.permute(&pair[line], Type::I32, picks));
            self.select_by_bit(picks, 16, &first, &second)
        });
        self.select_by_bit(picks, 32, &low, &high)
    }

    fn select_by_bit(
        &mut self,
        bits: &Operand,
        bit: u32,
        clear: &Operand,
        set: &Operand,
    ) -> Operand {
        let bit = self.text.binary("and", bits, &WORDS.splat(bit));
        let is_clear = self.text.compare("icmp eq", &bit, &WORDS.zero());
        self.text.select(&is_clear, clear, set)
    }

    /// Transposes four vectors as a 4 x 4 matrix of quads, in two rounds of one shuffle each.
    fn transpose_quads(&mut self, rows: &[Operand]) -> Vec<Operand> {
        (0..2).fold(rows.to_vec(), |rows, _| {
            let part = |index: usize| {
                let (first, odd) = (index % 2 * 2, index / 2);
                let source = |lane: usize| (lane / 4 * 2 + odd) * 4 + lane % 4;
                self.text.shuffle(&rows[first], &rows[first + 1], (0..LANES).map(source))
            };
            (0..4).map(part).collect()
        })
    }
}
