//! Variables that look like settings and change nothing.

use lacuna_settings::{Mark, Run, Unheeded};

use crate::console::note;

/// Warns of each, unless a `lacuna run` around this command has.
pub fn warn_of(variables: &[Unheeded]) {
    let run = Run::current();
    for variable in variables {
        if run.as_ref().is_none_or(|run| run.leave(Mark::Warned(variable))) {
            note!("lacuna: warning: {variable}");
        }
    }
}
