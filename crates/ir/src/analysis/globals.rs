//! Finds the globals that only carry a value of the entry into other functions.

use crate::Module;
use crate::repr::Op;

/// The first and the last instruction of the entry during which something can happen.
type Period = Option<(usize, usize)>;

fn extend(period: &mut Period, (first, last): (usize, usize)) {
    *period = Some(period.map_or((first, last), |own| (own.0.min(first), own.1.max(last))));
}

/// Whether each global is set in one place, in the entry, and is read only where the value that it
/// gets there is visible. Every lane that reads it then gets that value.
pub(crate) fn fixed_globals(module: &Module) -> Vec<bool> {
    let count = module.global_types.len();
    if count == 0 {
        return Vec::new();
    }
    let (mut reads, mut sets) = (vec![None; count], vec![0; count]);
    let mut runs: Vec<Period> = vec![None; module.functions.len()];
    let mut visible = vec![0..0; count];
    for (index, function) in module.functions.iter().enumerate().rev() {
        let is_entry = index == module.entry().index();
        let (spans, mut ends) = (function.spans(), Vec::new());
        for (position, inst) in function.insts.iter().enumerate() {
            let Some(now) = (if is_entry { Some((position, position)) } else { runs[index] })
            else {
                break;
            };
            match inst.op {
                Op::Open(label, _) => ends.push(spans[label.index()].close),
                Op::Close(_) => _ = ends.pop(),
                Op::Invoke(callee) => extend(&mut runs[callee.index()], now),
                Op::GetGlobal(global) => extend(&mut reads[global.index()], now),
                Op::SetGlobal(global) => {
                    sets[global.index()] += 1;
                    if is_entry {
                        visible[global.index()] = position..*ends.last().unwrap_or(&usize::MAX);
                    }
                }
                _ => {}
            }
        }
    }
    let is_fixed = |index: usize| {
        let sees = |position| visible[index].contains(&position);
        sets[index] == 1 && reads[index].is_some_and(|(first, last)| sees(first) && sees(last))
    };
    (0..count).map(is_fixed).collect()
}
