//! Heaps and the page table, checked against plain models.

use std::collections::HashMap;
use std::os::fd::AsFd;
use std::sync::Arc;

use lacuna_memory::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const LAZY: TypeIndex = TypeIndex(2);

fn request(size: Bytes) -> AllocationRequest<'static> {
    let memory_type = TypeIndex(0);
    AllocationRequest { memory_type, size, source: Source::Private, contents: Contents::Zeroed }
}

fn small_system(heap: Bytes) -> Arc<MemorySystem> {
    let mut profile = Profile::native();
    profile.heaps[0].size = heap;
    MemorySystem::new(profile)
}

fn read<const N: usize>(system: &MemorySystem, address: DeviceAddress) -> [u8; N] {
    let mut bytes = [0xaa; N];
    // SAFETY: the tests read only reservations and live allocations.
    unsafe { system.access().read(address, &mut bytes) };
    bytes
}

fn write(system: &MemorySystem, address: DeviceAddress, bytes: &[u8]) {
    // SAFETY: the tests write only reservations and live allocations.
    unsafe { system.access().write(address, bytes) };
}

fn run(first: u64, count: u64) -> PageRun {
    PageRun { first: Pages(first), count: Pages(count) }
}

#[test]
fn a_full_heap_refuses_and_changes_nothing() {
    let system = small_system(Bytes::mib(4));
    let first = system.allocate(&request(Bytes::mib(3))).unwrap();
    for size in [Bytes::mib(2), Bytes(u64::MAX)] {
        assert!(matches!(system.allocate(&request(size)), Err(MemoryError::HeapFull { .. })));
    }
    assert_eq!(system.usage(HeapIndex(0)).used, Bytes::mib(3));
    drop(first);
    assert!(system.allocate(&request(Bytes::mib(4))).is_ok());
}

#[test]
fn reused_memory_is_zeroed_on_request() {
    let system = small_system(Bytes::mib(4));
    let first = system.allocate(&request(PAGE_SIZE)).unwrap();
    let address = first.backing().address();
    write(&system, address, &[7; 4]);
    drop(first);
    let second = system.allocate(&request(PAGE_SIZE)).unwrap();
    assert_eq!(second.backing().address(), address, "the pool should reuse the block");
    assert_eq!(read(&system, address), [0; 4]);
}

#[test]
fn lazy_memory_commits_what_is_touched() {
    let system = small_system(Bytes::mib(64));
    let lazy = AllocationRequest { memory_type: LAZY, ..request(Bytes::mib(16)) };
    let memory = system.allocate(&lazy).unwrap();
    assert_eq!(memory.commitment(), Bytes::ZERO);
    write(&system, memory.backing().address() + Bytes::mib(5), &[1; 8192]);
    assert_eq!(memory.commitment(), Bytes(8192));
}

/// There are so many that the later ones share files.
#[test]
fn an_import_keeps_its_bytes_whatever_its_exporter_does_next() {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
    let limit = getrlimit(Resource::Nofile);
    setrlimit(Resource::Nofile, Rlimit { current: Some(256), ..limit }).unwrap();
    let system = small_system(Bytes::mib(64));
    let allocate = |source| system.allocate(&AllocationRequest { source, ..request(PAGE_SIZE) });
    let marked = |mark: u8| {
        let memory = allocate(Source::Exportable).unwrap();
        assert_eq!(read(&system, memory.backing().address() + Bytes(100)), [0]);
        write(&system, memory.backing().address() + Bytes(100), &[mark]);
        memory
    };
    let originals: Vec<_> = (1..=200).map(marked).collect();
    let import = |original: &Allocation| {
        let file = original.export().unwrap();
        rustix::fs::seek(&file, rustix::fs::SeekFrom::End(0)).unwrap();
        let request = request(PAGE_SIZE);
        let source = Source::File(file.as_fd(), Reexport::Never);
        let too_large = AllocationRequest { source, size: PAGE_SIZE + Bytes(1), ..request };
        assert!(matches!(system.allocate(&too_large), Err(MemoryError::ImportTooSmall { .. })));
        let import = system.allocate(&AllocationRequest { source, ..request }).unwrap();
        assert_eq!(import.shared_identity(), original.shared_identity());
        import
    };
    let imports: Vec<_> = originals.iter().map(import).collect();
    drop(originals);
    let _successors: Vec<_> = [255; 200].map(marked).into();
    for (import, mark) in imports.iter().zip(1..) {
        assert_eq!(read(&system, import.backing().address() + Bytes(100)), [mark]);
    }
}

#[test]
fn a_terabyte_binds_at_its_far_end_and_returns_unbound() {
    let system = small_system(Bytes::mib(4));
    let memory = system.allocate(&request(PAGE_SIZE)).unwrap();
    let size = Bytes(1 << 40);
    let resource = system.reserve(size).unwrap();
    let last = resource.size() - Pages(1);
    resource.bind(run(last.0, 1), &memory, Bytes::ZERO).unwrap();
    let address = resource.address() + last.bytes();
    write(&system, address, b"last");
    assert_eq!(&read(&system, memory.backing().address()), b"last");
    assert!(resource.bind(run(last.0, 2), &memory, Bytes::ZERO).is_err());
    drop(resource);
    let successor = system.reserve(size).unwrap();
    assert_eq!(read(&system, successor.address() + last.bytes()), [0; 4]);
}

#[test]
fn freed_pages_stay_mapped_for_running_work() {
    let system = small_system(Bytes::mib(4));
    let memory = system.allocate(&request(PAGE_SIZE)).unwrap();
    let backing = Arc::downgrade(memory.backing());
    let resource = system.reserve(PAGE_SIZE).unwrap();
    resource.bind(run(0, 1), &memory, Bytes::ZERO).unwrap();
    let work = system.access();
    drop(memory);
    assert!(work.resolve(resource.address()).is_none());
    assert!(backing.upgrade().is_some());
    drop(work);
    assert!(backing.upgrade().is_none());
}

const RESOURCE_PAGES: u64 = 48;
const MEMORY_PAGES: u64 = 4;

#[derive(Clone, Debug)]
enum Step {
    Bind {
        page: u64,
        count: u64,
        memory: usize,
        offset: u64,
    },
    Unbind {
        page: u64,
        count: u64,
    },
    Reallocate {
        memory: usize,
    },
    /// Writes two bytes across the boundary at the end of `page`.
    Write {
        page: u64,
        value: u8,
    },
}

fn step() -> impl Strategy<Value = Step> {
    let page = || 0..RESOURCE_PAGES - 2;
    prop_oneof![
        30 => (page(), 1..3u64, 0..3usize, 0..MEMORY_PAGES - 1)
            .prop_map(|(page, count, memory, offset)| Step::Bind { page, count, memory, offset }),
        5 => (page(), 1..3u64).prop_map(|(page, count)| Step::Unbind { page, count }),
        1 => (0..3usize).prop_map(|memory| Step::Reallocate { memory }),
        20 => (page(), 1..=255u8).prop_map(|(page, value)| Step::Write { page, value }),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(0x1ac0a),
        failure_persistence: None,
        ..ProptestConfig::with_cases(128)
    })]

    #[test]
    fn the_page_table_matches_a_map(steps in prop::collection::vec(step(), 1..600)) {
        let system = small_system(Bytes::mib(4));
        let allocate = || system.allocate(&request(Pages(MEMORY_PAGES).bytes())).unwrap();
        let mut memories = [allocate(), allocate(), allocate()];
        let resource = system.reserve(Pages(RESOURCE_PAGES).bytes()).unwrap();
        let boundary = |page: u64| resource.address() + Pages(page + 1).bytes() + Bytes(u64::MAX);

        let mut bound: HashMap<u64, (usize, u64)> = HashMap::new();
        // The last and the first byte of each page of each allocation.
        let mut ends = [[[0u8; 2]; MEMORY_PAGES as usize]; 3];
        for step in steps {
            match step {
                Step::Bind { page, count, memory, offset } => {
                    let start = Pages(offset).bytes();
                    resource.bind(run(page, count), &memories[memory], start).unwrap();
                    bound.extend((0..count).map(|i| (page + i, (memory, offset + i))));
                }
                Step::Unbind { page, count } => {
                    resource.unbind(run(page, count)).unwrap();
                    bound.retain(|key, _| !(page..page + count).contains(key));
                }
                Step::Reallocate { memory } => {
                    memories[memory] = allocate();
                    bound.retain(|_, &mut (owner, _)| owner != memory);
                    ends[memory] = Default::default();
                }
                Step::Write { page, value } => {
                    write(&system, boundary(page), &[value; 2]);
                    for side in 0..2 {
                        if let Some(&(memory, offset)) = bound.get(&(page + side)) {
                            ends[memory][offset as usize][side as usize] = value;
                        }
                    }
                }
            }
            for page in 0..RESOURCE_PAGES - 1 {
                let expected = [0, 1].map(|side| {
                    let target = bound.get(&(page + side));
                    target.map_or(0, |&(memory, at)| ends[memory][at as usize][side as usize])
                });
                prop_assert_eq!(read(&system, boundary(page)), expected);
            }
        }
    }
}
