//! What a user has asked to go wrong.

use lacuna_memory::{Bytes, HeapIndex};

use crate::{Call, Failure};

/// A parsed `LACUNA_FAULTS`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Plan {
    /// The calls that fail. If two rules name one call, the first decides how.
    pub rules: Vec<Rule>,
    /// The budgets that shrink.
    pub budgets: Vec<Budget>,
    /// Chooses the calls that a rate hits.
    pub seed: u64,
}

/// Calls that fail.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rule {
    /// How they fail.
    pub failure: Failure,
    /// Which of them do.
    pub trigger: Trigger,
}

/// A choice among numbered calls.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trigger {
    /// These and all between them.
    Calls {
        /// The first.
        first: u64,
        /// The last.
        last: u64,
    },
    /// Each with this probability.
    Rate(f64),
}

/// A budget that holds from a certain call on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Budget {
    /// What is counted.
    pub call: Call,
    /// The first call that meets the new budget.
    pub from: u64,
    /// One heap, or else all.
    pub heap: Option<HeapIndex>,
    /// What is left.
    pub size: BudgetSize,
}

/// How large a budget is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BudgetSize {
    /// So many bytes.
    Absolute(Bytes),
    /// This share of the heap's size.
    Share(f64),
}

impl BudgetSize {
    /// The budget of a heap of `size`. Vulkan wants it to be neither zero nor more than that.
    pub fn of(self, size: Bytes) -> Bytes {
        let wanted = match self {
            Self::Absolute(bytes) => bytes,
            Self::Share(share) => Bytes((size.0 as f64 * share) as u64),
        };
        wanted.min(size).max(Bytes(1))
    }
}

impl Plan {
    /// Whether anything depends on the count of `call`.
    pub fn counts(&self, call: Call) -> bool {
        self.rules.iter().any(|rule| rule.failure.call() == call)
            || self.budgets.iter().any(|budget| budget.call == call)
    }

    /// How the call with this `number` fails, if it does.
    pub fn failure(&self, call: Call, number: u64) -> Option<Failure> {
        let hits = |rule: &&Rule| match rule.trigger {
            Trigger::Calls { first, last } => (first..=last).contains(&number),
            Trigger::Rate(rate) => self.draw(rule.failure, number) < rate,
        };
        let mut rules = self.rules.iter().filter(|rule| rule.failure.call() == call);
        rules.find(hits).map(|rule| rule.failure)
    }

    /// The budgets that the call with this `number` has reached.
    pub fn budgets(&self, call: Call, number: u64) -> impl Iterator<Item = &Budget> {
        self.budgets.iter().filter(move |budget| budget.call == call && budget.from <= number)
    }

    /// A number in `0..1`. People keep seeds, so this is SplitMix64 for good, and no library's choice.
    fn draw(&self, failure: Failure, number: u64) -> f64 {
        let mix = |state: u64, input: u64| {
            let mut bits = state.wrapping_add(input.wrapping_mul(0x9e37_79b9_7f4a_7c15));
            bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
            bits ^ (bits >> 31)
        };
        let stream = failure.name().bytes().map(u64::from).fold(self.seed, mix);
        (mix(stream, number) >> 11) as f64 / (1_u64 << 53) as f64
    }
}
