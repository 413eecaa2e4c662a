//! Removes what no effect depends on, and numbers the rest densely.

use crate::Function;
use crate::ir::{Op, Value, Var};

fn live_instructions(function: &Function) -> Vec<bool> {
    let mut defined_at = vec![0; function.value_types.len()];
    let mut set_at = vec![Vec::new(); function.var_types.len()];
    let mut pending = Vec::new();
    for (position, inst) in function.insts.iter().enumerate() {
        inst.results().for_each(|value| defined_at[value.index()] = position);
        if let Op::Set(var) = inst.op {
            set_at[var.index()].push(position);
        } else if inst.op.has_effect() {
            pending.push(position);
        }
    }
    let mut is_live = vec![false; function.insts.len()];
    while let Some(position) = pending.pop() {
        if !std::mem::replace(&mut is_live[position], true) {
            let inst = &function.insts[position];
            pending.extend(inst.args.iter().map(|arg| defined_at[arg.index()]));
            if let Op::Get(var) = inst.op {
                pending.append(&mut set_at[var.index()]);
            }
        }
    }
    is_live
}

pub(crate) fn remove_dead_code(function: Function) -> Function {
    let is_live = live_instructions(&function);
    let mut kept = Function { label_count: function.label_count, ..Function::default() };
    let mut values = vec![Value(0); function.value_types.len()];
    let mut vars = vec![None; function.var_types.len()];
    for (mut inst, _) in function.insts.into_iter().zip(is_live).filter(|&(_, is_live)| is_live) {
        for arg in &mut inst.args {
            *arg = values[arg.index()];
        }
        let first = kept.value_types.len() as u32;
        for old in inst.results() {
            values[old.index()] = Value(kept.value_types.len() as u32);
            kept.value_types.push(function.value_types[old.index()]);
        }
        inst.results = first..kept.value_types.len() as u32;
        if let Op::Get(var) | Op::Set(var) = &mut inst.op {
            let ty = function.var_types[var.index()];
            *var = *vars[var.index()].get_or_insert_with(|| {
                kept.var_types.push(ty);
                Var(kept.var_types.len() as u32 - 1)
            });
        }
        kept.insts.push(inst);
    }
    kept
}
