//! Non-coherent memory, checked against a model that is told of every store.

use std::io::Write;
use std::ops::Range;
use std::sync::Arc;

use lacuna_memory::profile::{NewMemory, StaleReads};
use lacuna_memory::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const SIZE: usize = 3 * 4096;

/// How the host's side of the memory is kept.
#[derive(Clone, Copy, Debug)]
struct Way(StoreWatch, StaleReads, Source<'static>);

const WAYS: [Way; 4] = [
    Way(StoreWatch::IfAllowed, StaleReads::Old, Source::Private),
    Way(StoreWatch::IfAllowed, StaleReads::Garbage, Source::Private),
    Way(StoreWatch::Never, StaleReads::Old, Source::Private),
    Way(StoreWatch::IfAllowed, StaleReads::Old, Source::Placeable),
];

struct Memory {
    system: Arc<MemorySystem>,
    allocation: Allocation,
}

fn offsets(range: Range<usize>) -> Range<Bytes> {
    Bytes(range.start as u64)..Bytes(range.end as u64)
}

impl Memory {
    fn new(way: Way, atom: usize, size: usize, contents: Contents) -> Self {
        let Way(watch, stale_reads, source) = way;
        let mut profile = Profile::load("mobile".as_ref()).unwrap();
        profile.atom_size = Bytes(atom as u64);
        profile.behaviour.stale_reads = stale_reads;
        profile.behaviour.new_memory = NewMemory::Garbage;
        let system = MemorySystem::group(&profile, watch).remove(0);
        let (memory_type, size) = (TypeIndex(1), Bytes(size as u64));
        let allocation =
            system.allocate(&AllocationRequest { memory_type, size, source, contents }).unwrap();
        Self { system, allocation }
    }

    fn host_address(&self, offset: usize) -> DeviceAddress {
        let view = self.allocation.map(Bytes(offset as u64), Bytes(1), Placing::ANYWHERE);
        DeviceAddress::direct(view.unwrap().pointer())
    }

    fn device_address(&self, offset: usize) -> DeviceAddress {
        self.allocation.backing().address() + Bytes(offset as u64)
    }

    fn host_store(&self, offset: usize, bytes: &[u8]) {
        // SAFETY: the tests stay within the allocation.
        unsafe { self.system.access().write(self.host_address(offset), bytes) };
    }

    fn device_store(&self, offset: usize, bytes: &[u8]) {
        let (access, address) = (self.system.access(), self.device_address(offset));
        access.note_write(DeviceRange { address, size: Bytes(bytes.len() as u64) });
        // SAFETY: as above.
        unsafe { access.write(address, bytes) };
    }

    fn load(&self, address: DeviceAddress) -> Vec<u8> {
        let mut bytes = vec![0; self.allocation.size().as_usize()];
        // SAFETY: both copies hold that much.
        unsafe { self.system.access().read(address, &mut bytes) };
        bytes
    }

    fn host(&self) -> Vec<u8> {
        self.load(self.host_address(0))
    }

    fn device(&self) -> Vec<u8> {
        self.load(self.device_address(0))
    }
}

#[derive(Clone, Debug)]
enum Step {
    Host(Range<usize>, u8),
    Device(Range<usize>, u8),
    Flush(Range<usize>),
    Invalidate(Range<usize>),
    Look,
}

fn step() -> impl Strategy<Value = Step> {
    let length = prop_oneof![1..12usize, 1..8000usize];
    let range = (0..SIZE, length).prop_map(|(at, length)| at..(at + length).min(SIZE));
    // So few values that most stores repeat what one side or the other holds.
    (0..5, range, 0..3u8).prop_map(|(kind, range, value)| match kind {
        0 => Step::Host(range, value),
        1 => Step::Device(range, value),
        2 => Step::Flush(range),
        3 => Step::Invalidate(range),
        _ => Step::Look,
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::with_cases(600)
    })]

    #[test]
    fn a_flush_carries_exactly_the_bytes_that_the_host_stored(
        atom in prop::sample::select(&[1usize, 4, 64, 256][..]),
        way in 0..WAYS.len(),
        steps in prop::collection::vec(step(), 1..40),
    ) {
        let memory = Memory::new(WAYS[way], atom, SIZE, Contents::Zeroed);
        // What the host sees is unknown from a device's write until an invalidate or its own store.
        let (mut host, mut device, mut dirty) = (vec![Some(0); SIZE], vec![0; SIZE], vec![false; SIZE]);
        let atoms = |of: &Range<usize>| of.start / atom * atom..of.end.next_multiple_of(atom);
        for step in steps {
            match step {
                Step::Host(range, value) => {
                    memory.host_store(range.start, &vec![value; range.len()]);
                    dirty[range.clone()].fill(true);
                    host[range].fill(Some(value));
                }
                // A device write to a byte with an unflushed store is a race.
                Step::Device(range, _) if dirty[range.clone()].contains(&true) => {}
                Step::Device(range, value) => {
                    memory.device_store(range.start, &vec![value; range.len()]);
                    host[range.clone()].fill(None);
                    device[range].fill(value);
                }
                Step::Flush(range) => {
                    memory.allocation.flush(offsets(range.clone()));
                    for at in atoms(&range).filter(|&at| std::mem::take(&mut dirty[at])) {
                        device[at] = host[at].unwrap();
                    }
                }
                Step::Invalidate(range) => {
                    // Only memory that is mapped can be invalidated.
                    memory.host_address(0);
                    memory.allocation.invalidate(offsets(range.clone()));
                    atoms(&range).for_each(|at| (host[at], dirty[at]) = (Some(device[at]), false));
                }
                Step::Look => {
                    let seen = memory.host();
                    let is_wrong = |&at: &usize| host[at].is_some_and(|known| known != seen[at]);
                    prop_assert_eq!((0..SIZE).find(is_wrong), None);
                }
            }
            prop_assert!(memory.device() == device);
            let mut reported = vec![false; SIZE / 4];
            for run in memory.allocation.backing().unflushed(offsets(0..SIZE)) {
                reported[run.start.as_usize() / 4..run.end.as_usize() / 4].fill(true);
            }
            let is_pending = |at: usize| dirty[at] && host[at] != Some(device[at]);
            let is_wrong = |&word: &usize| reported[word] != (4 * word..4 * word + 4).any(is_pending);
            prop_assert_eq!((0..SIZE / 4).find(is_wrong), None);
        }
    }
}

#[test]
fn a_system_call_can_store_unchanged_values() {
    for way in WAYS {
        let memory = Memory::new(way, 256, SIZE, Contents::Zeroed);
        let target = std::ptr::with_exposed_provenance_mut(memory.host_address(512).0 as usize);
        memory.device_store(0, &[9; SIZE]);
        let (reader, mut writer) = std::io::pipe().unwrap();
        writer.write_all(&[0; 8192]).unwrap();
        // SAFETY: the range is inside the mapping, and nothing else uses it.
        let target = unsafe { std::slice::from_raw_parts_mut::<u8>(target, 8192) };
        assert_eq!(rustix::io::read(&reader, target), Ok(8192));
        memory.allocation.flush(offsets(0..SIZE));
        assert_eq!(memory.device(), [vec![9; 512], vec![0; 8192], vec![9; 3584]].concat());
    }
}

#[test]
fn threads_that_share_pages_lose_no_store() {
    const THREADS: usize = 4;
    for way in WAYS {
        let memory = &Memory::new(way, 64, SIZE, Contents::Zeroed);
        let work = |thread: usize| {
            for at in (thread * 64..SIZE).step_by(THREADS * 64).cycle().take(600) {
                memory.device_store(at, &[9; 64]);
                memory.host_store(at, &[thread as u8; 64]);
                memory.allocation.flush(offsets(at..at + 64));
                assert_eq!(memory.device()[at..at + 64], [thread as u8; 64]);
            }
        };
        std::thread::scope(|scope| (0..THREADS).for_each(|one| _ = scope.spawn(move || work(one))));
    }
}

#[test]
fn both_sides_start_with_the_same_garbage_whatever_touches_it_first() {
    const LARGE: usize = 9 << 20;
    for way in WAYS {
        let memory = Memory::new(way, 64, LARGE, Contents::Undefined);
        let filled = if matches!(way.2, Source::Placeable) { 8 << 20 } else { LARGE };
        let mut expected = memory.device();
        assert!(!expected[..filled].contains(&0));
        for (at, value) in [(5 << 20, 0), (LARGE - 1, 1)] {
            memory.host_store(at, &[value]);
            expected[at] = value;
        }
        memory.allocation.invalidate(offsets(1 << 20..2 << 20));
        memory.allocation.flush(offsets(0..LARGE));
        assert!(memory.host() == expected && memory.device() == expected);
    }
}
