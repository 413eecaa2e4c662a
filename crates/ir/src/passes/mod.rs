//! Transformations. Each keeps what a module computes, and the sites of its instructions.

mod dead_code;
mod inline;
mod joins;
mod merge_loads;
mod promote;
mod unroll;

pub use dead_code::remove_dead_code;
pub use inline::{Inlining, inline};
pub(crate) use joins::count_joins;
pub use merge_loads::merge_loads;
pub use promote::promote;
pub use unroll::unroll;

use crate::{Module, VerifyError};

/// How deep a nest of loops can be unrolled.
const UNROLLED_DEPTH: usize = 3;

/// The passes that suit a module which will be linked, in their order.
pub fn optimize(module: Module, inlining: Inlining) -> Result<Module, VerifyError> {
    let module = remove_dead_code(promote(inline(module, inlining)?)?);
    debug_assert_eq!(module.verify(), Ok(()), "in\n{module}");
    Ok(module)
}

/// Those, and then the ones that make code larger.
pub fn optimize_fully(module: Module, inlining: Inlining) -> Result<Module, VerifyError> {
    let mut module = optimize(module, inlining)?;
    for _ in 0..UNROLLED_DEPTH {
        // Each copy brings its own phis, which can pass the limit on them.
        let Ok(Some(unrolled)) = unroll(&module).and_then(|it| it.map(promote).transpose()) else {
            break;
        };
        // The blocks whose other ways out have folded away go only now.
        module = remove_dead_code(promote(remove_dead_code(unrolled))?);
    }
    if let Ok(Some(merged)) = merge_loads(&module).and_then(|it| it.map(promote).transpose()) {
        module = remove_dead_code(merged);
    }
    debug_assert_eq!(module.verify(), Ok(()), "in\n{module}");
    Ok(module)
}
