//! Which calls a plan picks, and how calls are numbered.

use lacuna_faults::*;
use lacuna_memory::{Bytes, HeapIndex};

fn failing(plan: &str, call: Call, among: u64) -> Vec<u64> {
    let plan: Plan = plan.parse().unwrap();
    (1..=among).filter(|&number| plan.failure(call, number).is_some()).collect()
}

#[test]
fn numbers_and_ranges_pick_their_own_calls() {
    assert_eq!(failing("device-oom@3", Call::Allocate, 9), [3]);
    assert_eq!(failing("device-oom@3", Call::Map, 9), []);
    assert_eq!(failing(" host-oom@2-3 , device-oom@8+,", Call::Allocate, 9), [2, 3, 8, 9]);
    let both: Plan = "host-oom@2,device-oom@1+".parse().unwrap();
    assert_eq!(both.failure(Call::Allocate, 2), Some(Failure::HostOom));
}

#[test]
fn a_rate_is_met_and_depends_on_its_seed_alone() {
    let hit = |plan| failing(plan, Call::Map, 10_000);
    assert!((900..1100).contains(&hit("map-failure@10%").len()));
    assert_eq!([hit("map-failure@0%").len(), hit("map-failure@100%").len()], [0, 10_000]);
    assert_eq!(hit("map-failure@10%,seed=7"), hit("seed=7,host-oom@50%,map-failure@10%"));
    assert_ne!(hit("map-failure@10%,seed=7"), hit("map-failure@10%,seed=8"));
    // A seed that someone saved picks the same calls in every release.
    assert_eq!(failing("device-oom@25%,seed=7", Call::Allocate, 20), [1, 2, 12, 17, 20]);
}

#[test]
fn a_budget_holds_from_its_call_on_and_stays_within_its_heap() {
    let plan: Plan = "budget@3:1=64MiB,submit-budget@2=25%".parse().unwrap();
    let reached = |call, number| -> Vec<_> {
        plan.budgets(call, number).map(|it| (it.heap, it.size.of(Bytes::mib(400)))).collect()
    };
    assert_eq!(reached(Call::Allocate, 2), []);
    assert_eq!(reached(Call::Allocate, 4), [(Some(HeapIndex(1)), Bytes::mib(64))]);
    assert_eq!(reached(Call::Submit, 2), [(None, Bytes::mib(100))]);
    assert_eq!(plan.budgets[0].size.of(Bytes::mib(8)), Bytes::mib(8));
}

#[test]
fn a_mistake_is_quoted_and_explained() {
    for (item, explanation) in [
        ("device_oom@3", "there are device-oom, host-oom"),
        ("device-oom", "as in device-oom@3"),
        ("device-oom=3", "as in device-oom@3"),
        ("device-oom@0", "from 1 up"),
        ("device-oom@-1", "from 1 up"),
        ("device-oom@0.5", "from 1 up"),
        ("device-oom@99999999999999999999", "from 1 up"),
        ("device-oom@5-3", "ends before"),
        ("device-oom@101%", "between 0% and 100%"),
        ("device-oom@NaN%", "between 0% and 100%"),
        ("seed=2", "once"),
        ("budget@3", "budget@N=SIZE"),
        ("budget@3:x=1MiB", "budget@N:HEAP=SIZE"),
        ("budget@3=0", "more than zero"),
        ("budget@3=much", "64MiB"),
    ] {
        let error = format!("seed=1,{item}").parse::<Plan>().unwrap_err().to_string();
        assert!(error.contains(item) && error.contains(explanation), "{error}");
    }
}

#[test]
fn shared_counts_give_each_number_once() {
    let directory = tempfile::tempdir().unwrap();
    let shared = SharedCounts::create(&directory.path().join("counts")).unwrap();
    let take = || -> Vec<u64> {
        let counts = Counts::new(Some(SharedCounts::open(shared.path()).unwrap()));
        (0..200).map(|_| counts.next(Call::Submit)).collect()
    };
    let mut numbers = std::thread::scope(|scope| {
        [(); 4].map(|()| scope.spawn(take)).map(|thread| thread.join().unwrap()).concat()
    });
    numbers.sort_unstable();
    assert!(numbers.into_iter().eq(1..=800));
    assert_eq!([Call::Submit, Call::Map].map(|call| shared.get(call).unwrap()), [800, 0]);

    let other = directory.path().join("notes");
    std::fs::write(&other, "x".repeat(100)).unwrap();
    assert!(SharedCounts::open(&other).is_err());
}
