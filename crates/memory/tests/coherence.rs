//! Non-coherent memory, checked against a model that is told of every store.

use std::io::Write;
use std::ops::Range;
use std::sync::Arc;

use lacuna_memory::profile::{NewMemory, StaleReads};
use lacuna_memory::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const SIZE: usize = 3 * 4096;
const BOTH: [StaleReads; 2] = [StaleReads::Old, StaleReads::Garbage];

struct Memory {
    system: Arc<MemorySystem>,
    allocation: Allocation,
    host: usize,
}

fn offsets(range: Range<usize>) -> Range<Bytes> {
    Bytes(range.start as u64)..Bytes(range.end as u64)
}

impl Memory {
    fn new(atom: usize, stale_reads: StaleReads, size: usize) -> Self {
        Self::holding(Source::Private, Contents::Zeroed, atom, stale_reads, size)
    }

    fn holding(
        source: Source,
        contents: Contents,
        atom: usize,
        stale_reads: StaleReads,
        size: usize,
    ) -> Self {
        let mut profile = Profile::load("mobile".as_ref()).unwrap();
        profile.atom_size = Bytes(atom as u64);
        profile.behaviour.stale_reads = stale_reads;
        profile.behaviour.new_memory = NewMemory::Garbage;
        let system = MemorySystem::new(profile);
        let (memory_type, size) = (TypeIndex(1), Bytes(size as u64));
        let allocation =
            system.allocate(&AllocationRequest { memory_type, size, source, contents }).unwrap();
        Self { host: allocation.map().unwrap().expose_provenance(), system, allocation }
    }

    fn host_address(&self, offset: usize) -> DeviceAddress {
        DeviceAddress((self.host + offset) as u64)
    }

    fn device_address(&self, offset: usize) -> DeviceAddress {
        self.allocation.backing().address() + Bytes(offset as u64)
    }

    fn store(&self, address: DeviceAddress, bytes: &[u8]) {
        // SAFETY: the tests stay within the allocation.
        unsafe { self.system.access().write(address, bytes) };
    }

    fn load(&self, address: DeviceAddress) -> Vec<u8> {
        let mut bytes = vec![0; self.allocation.size().as_usize()];
        // SAFETY: both copies hold that much.
        unsafe { self.system.access().read(address, &mut bytes) };
        bytes
    }

    fn device_store(&self, offset: usize, bytes: &[u8]) {
        self.store(self.device_address(offset), bytes);
        self.system.before_signal();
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
}

fn step() -> impl Strategy<Value = Step> {
    let words = prop_oneof![1..4usize, 1..2000usize];
    let range = (0..SIZE / 4, words).prop_map(|(at, count)| 4 * at..(4 * (at + count)).min(SIZE));
    // So few values that most stores repeat what one side or the other holds.
    (0..4, range, 0..3u8).prop_map(|(kind, range, value)| match kind {
        0 => Step::Host(range, value),
        1 => Step::Device(range, value),
        2 => Step::Flush(range),
        _ => Step::Invalidate(range),
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(5),
        failure_persistence: None,
        ..ProptestConfig::with_cases(400)
    })]

    #[test]
    fn only_flushes_and_invalidates_carry_atoms(
        atom in prop::sample::select(&[1usize, 4, 64, 256][..]),
        stale_reads in prop::sample::select(&BOTH[..]),
        steps in prop::collection::vec(step(), 1..30),
    ) {
        let memory = Memory::new(atom, stale_reads, SIZE);
        let (mut host, mut device, mut dirty) = (vec![0; SIZE], vec![0; SIZE], vec![false; SIZE]);
        let mut stale = vec![false; SIZE];
        let atoms = |of: &Range<usize>| of.start / atom * atom..of.end.next_multiple_of(atom);
        for step in steps {
            // A store that changes nothing on either side need not carry the rest of its atom.
            let is_moot = |range: &Range<usize>, value: u8, first: usize| {
                let mut stored = (first..first + atom).filter(|at| range.contains(at));
                stale[first..first + atom].contains(&true)
                    && stored.all(|at| host[at] == value && device[at] == value)
            };
            match step {
                Step::Host(range, value)
                    if atoms(&range).step_by(atom).any(|first| is_moot(&range, value, first)) => {}
                Step::Host(range, value) => {
                    memory.store(memory.host_address(range.start), &vec![value; range.len()]);
                    dirty[atoms(&range)].fill(true);
                    host[range].fill(value);
                }
                // A device write to an atom with unflushed host writes is a race.
                Step::Device(range, _) if dirty[range.clone()].contains(&true) => {}
                Step::Device(range, value) => {
                    memory.device_store(range.start, &vec![value; range.len()]);
                    stale[range.clone()].fill(true);
                    device[range].fill(value);
                }
                Step::Flush(range) => {
                    memory.allocation.flush(offsets(atoms(&range)));
                    for at in atoms(&range).filter(|&at| std::mem::take(&mut dirty[at])) {
                        (device[at], stale[at]) = (host[at], false);
                    }
                }
                Step::Invalidate(range) => {
                    memory.allocation.invalidate(offsets(atoms(&range)));
                    for at in atoms(&range) {
                        (host[at], dirty[at], stale[at]) = (device[at], false, false);
                    }
                }
            }
            prop_assert!(memory.device() == device);
            let seen = memory.load(memory.host_address(0));
            let is_right = |at: usize| seen[at] == host[at] || stale[at] && seen[at] > 2;
            prop_assert_eq!((0..SIZE).find(|&at| !is_right(at)), None);
            let mut reported = vec![false; SIZE];
            for run in memory.allocation.backing().unflushed(offsets(0..SIZE)) {
                reported[run.start.as_usize()..run.end.as_usize()].fill(true);
            }
            let is_right = |at: usize| reported[at] == dirty[at] || dirty[at] && host[at] == device[at];
            prop_assert_eq!((0..SIZE).find(|&at| !is_right(at)), None);
        }
    }
}

#[test]
fn one_stored_byte_carries_its_atom_as_the_host_saw_it() {
    for stale_reads in BOTH {
        let memory = Memory::new(64, stale_reads, 4096);
        memory.device_store(0, &[9; 4096]);
        let mut expected = vec![9; 4096];
        for (at, value) in [(70, 5), (131, 0), (1000, 9)] {
            memory.store(memory.host_address(at), &[value]);
            expected[at / 64 * 64..][..64].fill(0);
            expected[at] = value;
        }
        memory.allocation.flush(offsets(0..4096));
        assert_eq!(memory.device(), expected);
    }
}

#[test]
fn a_system_call_can_store_unchanged_values() {
    for stale_reads in BOTH {
        let memory = Memory::new(256, stale_reads, SIZE);
        memory.device_store(0, &[9; SIZE]);
        let (reader, mut writer) = std::io::pipe().unwrap();
        writer.write_all(&[0; 8192]).unwrap();
        let target = std::ptr::with_exposed_provenance_mut::<u8>(memory.host + 512);
        // SAFETY: the range is inside the mapping, and nothing else uses it.
        let target = unsafe { std::slice::from_raw_parts_mut(target, 8192) };
        assert_eq!(rustix::io::read(&reader, target), Ok(8192));
        memory.allocation.flush(offsets(0..SIZE));
        assert_eq!(memory.device(), [vec![9; 512], vec![0; 8192], vec![9; 3584]].concat());
    }
}

#[test]
fn threads_that_share_pages_lose_no_store() {
    const THREADS: usize = 4;
    for stale_reads in BOTH {
        let memory = &Memory::new(64, stale_reads, SIZE);
        let work = |thread: usize| {
            for at in (thread * 64..SIZE).step_by(THREADS * 64).cycle().take(600) {
                memory.device_store(at, &[9; 64]);
                memory.store(memory.host_address(at), &[thread as u8; 64]);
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
    let sources = [(Source::Private, LARGE), (Source::Shareable, 8 << 20)];
    for (stale_reads, (source, filled)) in
        BOTH.into_iter().flat_map(|one| sources.map(|of| (one, of)))
    {
        let memory = Memory::holding(source, Contents::Undefined, 64, stale_reads, LARGE);
        let mut expected = memory.device();
        assert!(!expected[..filled].contains(&0));
        for (at, value) in [(5 << 20, 0), (LARGE - 1, 1)] {
            memory.store(memory.host_address(at), &[value]);
            expected[at] = value;
        }
        memory.allocation.invalidate(offsets(1 << 20..2 << 20));
        memory.allocation.flush(offsets(0..LARGE));
        assert!(memory.load(memory.host_address(0)) == expected && memory.device() == expected);
    }
}
