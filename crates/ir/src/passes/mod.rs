//! Transformations. Each keeps what a module computes, and the sites of its instructions.

mod dead_code;
mod inline;
mod joins;
mod promote;

pub use dead_code::remove_dead_code;
pub use inline::{Inlining, inline};
pub(crate) use joins::count_joins;
pub use promote::promote;

use crate::{Module, VerifyError};

/// All passes, in their order.
pub fn optimize(module: Module, inlining: Inlining) -> Result<Module, VerifyError> {
    let module = remove_dead_code(promote(inline(module, inlining)?)?);
    debug_assert_eq!(module.verify(), Ok(()), "in\n{module}");
    Ok(module)
}
