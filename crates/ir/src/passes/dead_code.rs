//! Removes what no effect depends on, and numbers the rest densely.

use std::mem::take;

use crate::repr::{Function, Global, Op, Value, Var};
use crate::{FunctionId, Module};

fn live_instructions(function: &Function, is_read: &[bool]) -> Vec<bool> {
    let mut defined_at = vec![0; function.value_types.len()];
    let mut set_at = vec![Vec::new(); function.var_types.len()];
    let mut pending = Vec::new();
    for (position, inst) in function.insts.iter().enumerate() {
        inst.results().for_each(|value| defined_at[value.index()] = position);
        if let Op::Set(var) = inst.op {
            set_at[var.index()].push(position);
        } else if inst.op.has_effect()
            || matches!(inst.op, Op::SetGlobal(it) if is_read[it.index()])
        {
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

/// Functions that nothing calls go too, and so do globals that nothing reads.
pub fn remove_dead_code(mut module: Module) -> Module {
    let calls = module.call_counts();
    let mut is_read = vec![false; module.global_types.len()];
    for (function, _) in module.functions.iter().zip(&calls).filter(|&(_, &calls)| calls > 0) {
        for inst in &function.insts {
            if let Op::GetGlobal(global) = inst.op {
                is_read[global.index()] = true;
            }
        }
    }
    let (functions, types) = (take(&mut module.functions), take(&mut module.global_types));
    let (mut function_ids, mut globals) = (Vec::new(), vec![None; types.len()]);
    for (function, calls) in functions.into_iter().zip(calls) {
        function_ids.push(FunctionId(module.functions.len() as u32));
        if calls == 0 {
            continue;
        }
        let mut function = live_part(function, &is_read);
        for inst in &mut function.insts {
            match &mut inst.op {
                Op::Invoke(callee) => *callee = function_ids[callee.index()],
                Op::GetGlobal(global) | Op::SetGlobal(global) => {
                    *global = *globals[global.index()].get_or_insert_with(|| {
                        module.global_types.push(types[global.index()]);
                        Global(module.global_types.len() as u32 - 1)
                    });
                }
                _ => {}
            }
        }
        module.functions.push(function);
    }
    module
}

fn live_part(function: Function, is_read: &[bool]) -> Function {
    let is_live = live_instructions(&function, is_read);
    let Function { arg_types, result_types, label_count, .. } = function;
    let mut kept = Function { arg_types, result_types, label_count, ..Function::default() };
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
            let (ty, birth) = (function.var_types[var.index()], function.births[var.index()]);
            *var = *vars[var.index()].get_or_insert_with(|| {
                kept.var_types.push(ty);
                kept.births.push(birth);
                Var(kept.var_types.len() as u32 - 1)
            });
        }
        kept.insts.push(inst);
    }
    kept
}
