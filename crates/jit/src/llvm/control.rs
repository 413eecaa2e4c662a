//! Structured control flow as branches and masks.
//!
//! Where all active lanes go one way, a break is a jump. Where they can part, a break only adds its
//! lanes to those waiting at the target, and control moves on to the innermost construct at whose
//! end other lanes may be waiting.

use super::lower::{Lowerer, MASK};
use super::text::{Block, Operand};
use super::vector::INDEX;
use crate::Label;
use crate::ir::{Construct, Inst, Odds, Op, Value};

/// Straight-line code up to this long runs faster under an empty mask than behind a branch.
const MAX_UNGUARDED: usize = 24;

/// A construct that is open.
pub(super) struct Frame {
    label: Label,
    /// The start of a loop, or what follows any other construct.
    block: Block,
    /// The lanes that were active when it opened.
    entry_mask: Option<Operand>,
    waiting: Waiting,
    is_break_target: bool,
}

enum Waiting {
    /// The construct is not divergent.
    Nobody,
    /// The lanes that skipped an `If`.
    Lanes(Operand),
    /// The slot that collects the lanes that break to a block.
    Slot(Operand),
}

impl Lowerer<'_> {
    pub fn control(&mut self, position: usize, inst: &Inst) {
        match inst.op {
            Op::Open(label, construct) => self.open(position, inst, label, construct),
            Op::Break(label) => self.break_to(label),
            _ => self.close(position),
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
                Op::Load(_) | Op::LoadQuads(_) => return false,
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

    pub fn stop_if_set(&mut self, flag: Value) {
        let address = self.first_lane(flag);
        let (pointer, text) = (self.pointer(&address), &mut self.text);
        let word =
            text.assign(INDEX, format_args!("load atomic i32, {pointer} monotonic, align 4"));
        let is_set = text.compare("icmp ne", &word, &INDEX.zero());
        let go_on = text.new_block();
        text.continue_if(&is_set, Odds::Rare, go_on);
        text.statement(format_args!("ret void"));
        text.start(go_on);
    }

    pub fn set_mask(&mut self, mask: Option<Operand>) {
        self.mask = mask;
        self.text.store(&self.active(), &self.mask_slot);
    }

    /// Picks up the mask where paths that may have lost different lanes meet.
    fn reload_mask(&mut self) {
        self.mask = Some(self.text.load(MASK, &self.mask_slot));
    }

    /// Ends the current basic block, now that no lane is active.
    fn resume_waiting_lanes(&mut self) {
        match self.frames.iter().rfind(|frame| !matches!(frame.waiting, Waiting::Nobody)) {
            Some(frame) => self.text.jump(frame.block),
            None => self.text.statement(format_args!("ret void")),
        }
    }

    fn open(&mut self, position: usize, inst: &Inst, label: Label, construct: Construct) {
        let (block, active) = (self.text.new_block(), self.active());
        let mut entering = None;
        let waiting = match (construct, self.shapes.is_divergent(label)) {
            (Construct::Loop, _) => {
                self.text.jump(block);
                self.text.start(block);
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
                Waiting::Lanes(skipping)
            }
            (Construct::Block, false) => Waiting::Nobody,
            (Construct::Block, true) => {
                let after = &self.function.insts[self.shapes.spans[label.index()].close + 1..];
                for phi in after {
                    let Op::Get(var) = phi.op else { break };
                    self.reset(var);
                }
                let slot = self.text.alloca(MASK);
                self.text.store(&MASK.zero(), &slot);
                Waiting::Slot(slot)
            }
        };
        let entry_mask = self.mask.clone();
        self.frames.push(Frame { label, block, entry_mask, waiting, is_break_target: false });
        if let Some(taken) = entering {
            self.enter(position + 1, taken);
        }
    }

    fn break_to(&mut self, label: Label) {
        let active = self.active();
        let Some(target) = self.frames.iter_mut().rfind(|frame| frame.label == label) else {
            return;
        };
        target.is_break_target = true;
        if let Waiting::Slot(slot) = &target.waiting {
            let earlier = self.text.load(MASK, slot);
            let arrived = self.text.binary("or", &earlier, &active);
            self.text.store(&arrived, slot);
            self.resume_waiting_lanes();
        } else {
            self.text.jump(target.block);
        }
        self.is_reachable = false;
    }

    fn close(&mut self, position: usize) {
        let Some(frame) = self.frames.pop() else { return };
        let construct = self.shapes.spans[frame.label.index()].construct;
        if construct == Construct::Loop && self.is_reachable {
            self.text.jump(frame.block);
        }
        self.is_reachable = frame.is_break_target || construct.is_if();
        if !self.is_reachable {
            return;
        }
        self.text.start(frame.block);
        let loses_lanes = construct == Construct::Block && self.shapes.loses_lanes(frame.label);
        match frame.waiting {
            Waiting::Lanes(skipped) => self.enter(position + 1, skipped),
            Waiting::Slot(slot) if loses_lanes => {
                let arrived = self.text.load(MASK, &slot);
                self.enter(position + 1, arrived);
            }
            Waiting::Nobody if loses_lanes => self.reload_mask(),
            Waiting::Slot(_) | Waiting::Nobody => self.set_mask(frame.entry_mask),
        }
    }
}
