//! The LLVM modules that a program becomes. Each exports one function.
//!
//! A small program is one [`Entry`](crate::Entry). In any other, each function and each part takes the
//! frame and a block to start at, and gives a block to go on with, [`RETURNED`] or [`STOPPED`].

use std::fmt::Write;
use std::mem::{offset_of, take};

use lacuna_ir::Type;

use super::storage::Slot;
use super::text::{Block, MASK, Operand, Text, Ty};
use crate::frame::Arguments;

pub(super) const CODE: Ty = Ty::scalar(Type::I64);
pub(super) const RETURNED: i64 = -1;
pub(super) const STOPPED: i64 = -2;

/// How a program is laid out as machine code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Form {
    Whole,
    /// In parts of at most this weight.
    Parts(usize),
}

pub(super) struct Unit {
    pub name: String,
    pub source: String,
}

pub(super) fn function_name(function: usize) -> String {
    format!("f{function}")
}

pub(super) fn part_name(function: usize, part: u32) -> String {
    format!("f{function}.{part}")
}

impl Unit {
    /// Any size of stack frame draws a warning, which is how [`super::diagnostics`] learns it.
    fn new(name: String, [result, params]: [&str; 2], body: &str, callees: &[String]) -> Self {
        let mut source = format!(
            "@zeros = private unnamed_addr constant [8 x i64] zeroinitializer, align 64
            define {result} @{name}({params}) #0 {{
            {body}}}
            attributes #0 = {{ nounwind \"no-builtins\" \"no-jump-tables\"=\"true\" \
                \"probe-stack\"=\"inline-asm\" \"prefer-vector-width\"=\"512\" \
                \"min-legal-vector-width\"=\"512\" \"warn-stack-size\"=\"0\" }}
            !0 = !{{}}
            !1 = !{{!\"branch_weights\", i32 1, i32 100000}}
            !2 = !{{!\"branch_weights\", i32 100000, i32 1}}\n"
        );
        for callee in callees {
            _ = writeln!(source, "declare hidden i64 @{callee}(ptr, i64) nounwind");
        }
        Self { name, source: source + "\0" }
    }

    fn with_frame(name: String, body: &str, callees: &[String]) -> Self {
        Self::new(name, ["i64", "ptr noalias align 64 %frame, i64 %start"], body, callees)
    }

    pub fn whole(name: String, text: &Text) -> Self {
        let params = "i64 %p0, i64 %p1, i64 %p2, i64 %p3, ptr %registers, i32 %caller";
        Self::new(name, ["void", params], &[text.allocas.as_str(), &text.body].concat(), &[])
    }

    /// Takes the part that has been written, whose active lanes are in `mask_slot`.
    pub fn part(name: String, text: &mut Text, mask_slot: &Operand) -> Self {
        for target in take(&mut text.exits) {
            text.start(target);
            let mask = text.load(MASK, mask_slot);
            text.write(&mask, &Slot::ACTIVE_LANES);
            text.statement(format_args!("ret i64 {}", target.code()));
        }
        let body = take(&mut text.body);
        let params =
            (0..4).map(|n| (format!("p{n}"), "i64", offset_of!(Arguments, params) + 8 * n));
        for (name, ty, offset) in params.chain([
            ("registers".into(), "ptr", offset_of!(Arguments, registers)),
            ("caller".into(), "i32", offset_of!(Arguments, mask)),
        ]) {
            let pointer = text.offset_by(&Ty::POINTER.operand("%frame"), offset as i64);
            text.statement(format_args!("%{name} = load {ty}, {pointer}"));
        }
        let mask = text.read(MASK, &Slot::ACTIVE_LANES);
        text.store(&mask, mask_slot);
        let case = |block: &Block| format!("i64 {}, {block} ", block.code());
        let cases: String = text.take_entries().iter().map(case).collect();
        text.statement(format_args!("switch i64 %start, label %nowhere [{cases}]"));
        text.statement(format_args!("nowhere: unreachable"));
        let all = [take(&mut text.allocas), take(&mut text.body), body].concat();
        Self::with_frame(name, &all, &Vec::from_iter(take(&mut text.callees)))
    }

    /// The function that runs one part after another.
    pub fn driver(function: usize, parts: u32) -> Self {
        let callees: Vec<_> = (0..parts).map(|part| part_name(function, part)).collect();
        let (mut cases, mut calls) = (String::new(), String::new());
        for (part, name) in callees.iter().enumerate() {
            _ = write!(cases, "i64 {part}, label %part{part} ");
            _ = writeln!(
                calls,
                "part{part}: %after{part} = call i64 @{name}(ptr %frame, i64 %code)
                store i64 %after{part}, ptr %slot
                br label %next"
            );
        }
        let body = format!(
            "%slot = alloca i64
            store i64 %start, ptr %slot
            br label %next
            next: %code = load i64, ptr %slot
            %part = lshr i64 %code, {shift}
            switch i64 %part, label %done [{cases}]
            {calls}done: ret i64 %code\n",
            shift = Block::PART_SHIFT
        );
        Self::with_frame(function_name(function), &body, &callees)
    }
}
