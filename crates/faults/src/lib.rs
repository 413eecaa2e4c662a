//! Which calls fail on demand: the language of `LACUNA_FAULTS`, and the counting of calls.
//!
//! Each [`Call`] has its own count, from 1. Whether a call fails depends on nothing but the
//! [`Plan`] and that number, which is what makes a fault repeatable. The driver carries faults out,
//! and the `lacuna` command uses [`SharedCounts`] to count across a program's processes.

#![forbid(unsafe_code)]

mod counts;
mod kind;
mod parse;
mod plan;

pub use counts::{Counts, SharedCounts};
pub use kind::{Call, Failure};
pub use parse::PlanError;
pub use plan::{Budget, BudgetSize, Plan, Rule, Trigger};
