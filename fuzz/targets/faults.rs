//! `LACUNA_FAULTS`. A plan that is accepted must answer for any call, with budgets that Vulkan allows.

#![cfg_attr(fuzzing, no_main)]

use lacuna_faults::{Call, Plan};
use lacuna_memory::Bytes;

lacuna_fuzz::target!(run, lacuna_fuzz::mutate_text);

fn run(data: &[u8]) {
    let plan = match String::from_utf8_lossy(data).parse::<Plan>() {
        Ok(plan) => plan,
        Err(error) => return assert!(!error.to_string().contains('\n')),
    };
    for call in Call::ALL {
        for number in [1, 7, u64::MAX] {
            let failure = plan.failure(call, number);
            assert!(failure.is_none_or(|failure| failure.call() == call && plan.counts(call)));
        }
        for budget in plan.budgets(call, u64::MAX) {
            for heap in [Bytes(1), Bytes::mib(256), Bytes(u64::MAX)] {
                assert!((Bytes(1)..=heap).contains(&budget.size.of(heap)));
            }
        }
    }
}
