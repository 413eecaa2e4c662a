//! Replaces calls with copies of the functions that they name, within a budget.

use crate::build::Fate;
use crate::{Builder, FunctionId, Module, VerifyError};

/// What a call costs beside its arguments and results, in instructions.
const CALL_SIZE: usize = 8;

/// How far calls are inlined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inlining {
    /// Every call stays.
    Never,
    /// Functions that are called once or are no larger than a call are inlined. So are others, the
    /// smallest first, while the module stays within this many instructions or grows by a quarter.
    Within(usize),
}

impl Default for Inlining {
    /// Ordinary shaders are far smaller than this, and so keep no call.
    fn default() -> Self {
        Self::Within(1 << 15)
    }
}

struct Costs {
    calls: usize,
    own_size: usize,
    call_size: usize,
    callees: Vec<FunctionId>,
}

/// The fate of each function, and the module's size, if those up to `threshold` are inlined.
fn plan(functions: &[Costs], threshold: usize) -> (Vec<Fate>, usize) {
    let (mut fates, mut sizes_in_caller, mut total) = (Vec::new(), Vec::new(), 0usize);
    for (index, function) in functions.iter().enumerate() {
        let callees = function.callees.iter().map(|callee| sizes_in_caller[callee.index()]);
        let size = callees.fold(function.own_size, usize::saturating_add);
        let is_entry = index + 1 == functions.len();
        if is_entry || function.calls > 1 && size > threshold.max(function.call_size) {
            total = total.saturating_add(size);
            fates.push(Fate::Kept);
            sizes_in_caller.push(function.call_size);
        } else {
            fates.push(Fate::Inlined);
            sizes_in_caller.push(size);
        }
    }
    (fates, total)
}

/// Globals that only the entry uses afterwards become its variables.
pub fn inline(module: Module, inlining: Inlining) -> Result<Module, VerifyError> {
    let Inlining::Within(budget) = inlining else { return Ok(module) };
    if module.functions.len() == 1 && module.global_types.is_empty() {
        return Ok(module);
    }
    let costs: Vec<_> = (module.functions.iter().zip(module.call_counts()))
        .map(|(function, calls)| Costs {
            calls,
            own_size: function.insts.len().max(function.value_types.len()),
            call_size: CALL_SIZE + function.arg_types.len() + function.result_types.len(),
            callees: function.callees().collect(),
        })
        .collect();
    let (fewest, least_size) = plan(&costs, 0);
    let limit = budget.max(least_size.saturating_add(least_size / 4));
    let thresholds = std::iter::successors(Some(limit), |&size| (size > 1).then_some(size / 2));
    let fitting = thresholds.map(|size| plan(&costs, size)).find(|&(_, size)| size <= limit);
    Builder::copy_of(&module, &fitting.map_or(fewest, |(fates, _)| fates)).into_module()
}
