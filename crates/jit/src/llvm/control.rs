//! Structured control flow as branches and masks.
//!
//! Where all active lanes go one way, a break is a jump. Where they can part, a break only adds its
//! lanes to those waiting at the target, and control moves on to the innermost construct at whose
//! end other lanes may be waiting.

use lacuna_ir::repr::{Construct, ConstructId, Inst, Odds, Op, Value};

use super::lower::Lowerer;
use super::storage::Slot;
use super::text::{Block, MASK, Operand};
use super::unit::RETURNED;
use super::vector::INDEX;

/// Straight-line code up to this long runs faster under an empty mask than behind a branch.
const MAX_UNGUARDED: usize = 24;

/// A construct that is open.
pub(super) struct OpenConstruct {
    label: ConstructId,
    /// The start of a loop, or what follows any other construct.
    block: Block,
    /// The lanes that were active when it opened.
    entry_mask: Option<HeldMask>,
    waiting: Waiting,
    is_break_target: bool,
}

enum Waiting {
    /// The construct is not divergent.
    Nobody,
    /// The lanes that skipped an `If`.
    Lanes(HeldMask),
    /// The slot that collects the lanes that break to a block.
    Slot(Slot),
}

/// A mask that is needed again where a construct closes.
enum HeldMask {
    Register(Operand),
    Spilled(Slot),
}

impl Lowerer<'_> {
    fn hold(&mut self, mask: Operand, is_cut: bool) -> HeldMask {
        if !is_cut {
            return HeldMask::Register(mask);
        }
        let slot = self.layout.take(MASK);
        self.text.write(&mask, &slot);
        HeldMask::Spilled(slot)
    }

    fn release(&mut self, held: HeldMask) -> Operand {
        match held {
            HeldMask::Register(mask) => mask,
            HeldMask::Spilled(slot) => self.text.read(MASK, &slot),
        }
    }

    /// Whether the code at `position` is short, harmless with no lane active, and ends in a break
    /// that only collects lanes.
    fn can_run_unguarded(&self, position: usize) -> bool {
        let mut cost = 0;
        for inst in &self.function.insts[position..] {
            cost += match inst.op {
                Op::Break(label) => return self.shapes.is_divergent(label),
                Op::Set(_) | Op::Get(_) => 0,
                ref op if op.touches_memory() => return false,
                ref op if op.is_pure() && cost < MAX_UNGUARDED => 1,
                _ => return false,
            };
        }
        false
    }

    /// Makes `mask` the active lanes of the code at `position`, which is skipped if there are none.
    fn enter(&mut self, position: usize, mask: Operand) {
        if !self.can_run_unguarded(position) {
            let any = self.text.any(&mask);
            let (skip, run) = (self.text.new_block(), self.text.new_block());
            self.text.statement(format_args!("br {any}, {run}, {skip}"));
            self.text.start(skip);
            self.resume_waiting_lanes();
            self.text.start(run);
        }
        self.set_mask(Some(mask));
    }

    /// Whether this code seldom runs, so that it should be small.
    pub fn is_cold(&self) -> bool {
        let is_rare = |open: &OpenConstruct| {
            self.shapes.spans[open.label.index()].construct == Construct::If(Odds::Rare)
        };
        self.open.iter().any(is_rare)
    }

    pub fn stop_if_set(&mut self, flag: Value) {
        let address = self.first_lane(flag);
        let (pointer, text) = (self.pointer(&address), &mut self.text);
        let word =
            text.assign(INDEX, format_args!("load atomic i32, {pointer} monotonic, align 4"));
        let is_set = text.compare("icmp ne", &word, &INDEX.zero());
        self.stop_if(&is_set);
    }

    pub fn set_mask(&mut self, mask: Option<Operand>) {
        self.mask = mask;
        self.text.store(&self.active(), &self.mask_slot);
    }

    /// Picks up the mask where paths that may have lost different lanes meet.
    pub fn reload_mask(&mut self) {
        self.mask = Some(self.text.load(MASK, &self.mask_slot));
    }

    /// Picks up the same mask at the start of a stretch.
    pub fn renew_mask(&mut self) {
        if self.mask.is_some() {
            self.reload_mask();
        }
    }

    /// Ends the current basic block, now that no lane is active.
    fn resume_waiting_lanes(&mut self) {
        match self.open.iter().rfind(|open| !matches!(open.waiting, Waiting::Nobody)) {
            Some(open) => self.text.jump(open.block),
            None => self.leave(RETURNED),
        }
    }

    pub fn open(&mut self, position: usize, inst: &Inst, label: ConstructId, construct: Construct) {
        let span = self.shapes.spans[label.index()];
        let (is_cut, active) = (self.parts.is_cut(&span), self.active());
        let target = if construct == Construct::Loop { span.open } else { span.close };
        let block = self.text.block_in(self.parts.part_at(target));
        let mut entering = None;
        let waiting = match (construct, self.shapes.is_divergent(label)) {
            (Construct::Loop, _) => {
                self.text.jump(block);
                if is_cut {
                    self.text.start_entry(block);
                    self.renew_mask();
                } else {
                    self.text.start(block);
                }
                if self.shapes.loses_lanes(label) {
                    self.reload_mask();
                }
                Waiting::Nobody
            }
            (Construct::If(odds), false) => {
                self.text.continue_if(&self.natural(inst.args[0]), odds, block);
                Waiting::Nobody
            }
            (Construct::If(_), true) => {
                let taken = self.active_where(inst.args[0]).unwrap_or_else(|| active.clone());
                let skipping = self.text.binary("xor", &active, &taken);
                entering = Some(taken);
                Waiting::Lanes(self.hold(skipping, is_cut))
            }
            (Construct::Block, false) => Waiting::Nobody,
            (Construct::Block, true) => {
                let after = &self.function.insts[span.close + 1..];
                for phi in after {
                    let Op::Get(var) = phi.op else { break };
                    self.reset(var);
                }
                let slot = self.slot(MASK, is_cut);
                self.text.write(&MASK.zero(), &slot);
                Waiting::Slot(slot)
            }
        };
        let entry_mask = self.mask.clone().map(|mask| self.hold(mask, is_cut));
        self.open.push(OpenConstruct { label, block, entry_mask, waiting, is_break_target: false });
        if let Some(taken) = entering {
            self.enter(position + 1, taken);
        }
    }

    pub fn break_to(&mut self, label: ConstructId) {
        let active = self.active();
        let Some(target) = self.open.iter_mut().rfind(|open| open.label == label) else {
            return;
        };
        target.is_break_target = true;
        if let Waiting::Slot(slot) = &target.waiting {
            let earlier = self.text.read(MASK, slot);
            let arrived = self.text.binary("or", &earlier, &active);
            self.text.write(&arrived, slot);
            self.resume_waiting_lanes();
        } else {
            self.text.jump(target.block);
        }
        self.is_reachable = false;
    }

    pub fn close(&mut self, position: usize) {
        let Some(open) = self.open.pop() else { return };
        let construct = self.shapes.spans[open.label.index()].construct;
        if construct == Construct::Loop && self.is_reachable {
            self.text.jump(open.block);
        }
        self.is_reachable = open.is_break_target || construct.is_if();
        if !self.is_reachable {
            return;
        }
        self.text.start(open.block);
        let loses_lanes = construct == Construct::Block && self.shapes.loses_lanes(open.label);
        match open.waiting {
            Waiting::Lanes(skipped) => {
                let skipped = self.release(skipped);
                self.enter(position + 1, skipped);
            }
            Waiting::Slot(slot) if loses_lanes => {
                let arrived = self.text.read(MASK, &slot);
                self.enter(position + 1, arrived);
            }
            Waiting::Nobody if loses_lanes => self.reload_mask(),
            Waiting::Slot(_) | Waiting::Nobody => {
                let mask = open.entry_mask.map(|mask| self.release(mask));
                self.set_mask(mask);
            }
        }
    }
}
