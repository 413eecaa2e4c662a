//! Allocation, binding, dispatching and drawing on every queue at once, with every result checked.
//!
//! `LACUNA_TEST_SOAK_SECONDS=600` makes it the long version.

use std::time::{Duration, Instant};
use std::{env, fs, thread};

use anyhow::Context;
use vk::QueueFlags as Can;

use crate::support::*;

/// The run has so many parts. The first fills the driver's caches, and sets the level for the rest.
const PARTS: u32 = 4;
const LEAST_ROUNDS: u64 = 3;
/// The limit of the driver's pool of freed memory, which grows to the most that was in use at once.
const ALLOWED_RESIDENT_BYTES: u64 = 128 << 20;
/// LLVM may be at work in the background. Over the long version this is a few dozen bytes a round.
const ALLOWED_HEAP_BYTES: u64 = 8 << 20;
const ALLOWED_MAPPINGS: usize = 500;
/// The checker's quarantine of freed memory fills up too.
const QUARANTINE_BYTES: u64 = 256 << 20;

/// Two by two sparse blocks, of which three are cut short.
const SIDE: u32 = 160;
const ADDER: &str = "
    layout(local_size_x = 256) in;
    layout(constant_id = 0) const uint ADDEND = 0;
    layout(binding = 0) buffer Words { uint words[]; };
    void main() { words[gl_GlobalInvocationID.x] += ADDEND; }";

/// The work of one queue. What it cannot do itself goes to the first queue that can.
struct Soak<'s> {
    gpu: &'s Gpu,
    queue: Queue<'s>,
    adder: &'s [u32],
    rng: fastrand::Rng,
}

impl<'s> Soak<'s> {
    fn queue_that(&self, can: Can) -> Result<Queue<'s>> {
        Ok(if self.queue.flags().contains(can) { self.queue } else { self.gpu.queue(can)? })
    }

    /// Binds, and then runs commands, with only a semaphore between the two.
    fn bind_and_run(
        &self,
        binds: &SparseBinds,
        queue: Queue<'_>,
        record: impl FnOnce(&Recorder<'_>),
    ) -> Result<()> {
        let (bound, done) = (self.gpu.semaphore()?, self.gpu.fence()?);
        let (commands, point) = (queue.record(record)?, &[(&bound, 0)]);
        let ordering = Ordering { signal: point, ..Default::default() };
        self.queue_that(Can::SPARSE_BINDING)?.bind_sparse(binds, ordering)?;
        queue.submit(&commands, Ordering { wait: point, ..Ordering::fence(&done) })?;
        Ok(done.wait_and_reset()?)
    }

    /// Fills a sparse buffer and adds to it. Then shuffles its pages, unbinds some, and reads it.
    fn stream(&mut self) -> Result<()> {
        let (gpu, pages) = (self.gpu, self.rng.u64(1..24));
        let (size, first) = (pages * PAGE_SIZE, self.rng.usize(..1000));
        let source = gpu.buffer_with(&words(first + size as usize / 4)[first..])?;
        let sparse = gpu.sparse_buffer(size)?;
        let memory = gpu.pages(sparse.requirements(), pages)?;
        let (queue, bindings) =
            (self.queue_that(Can::TRANSFER)?, gpu.bindings(&[Binding::Storage(&sparse)])?);
        let addend = if queue.flags().contains(Can::COMPUTE) { self.rng.u32(1..40) } else { 0 };
        let pipeline = gpu.compute_pipeline(self.adder, &[addend], &bindings)?;
        let mut binds = SparseBinds::new();
        self.bind_and_run(binds.buffer(&sparse, 0, size, memory.at(0)), queue, |rec| {
            rec.copy_buffer(&source, 0, &sparse, 0, size);
            if addend > 0 {
                rec.barrier();
                rec.bind(&pipeline, &bindings);
                rec.dispatch([size as u32 / 4 / 256, 1, 1]);
            }
        })?;

        let mut origins: Vec<_> =
            (0..pages).map(|page| (self.rng.u32(..4) > 0).then_some(page)).collect();
        self.rng.shuffle(&mut origins);
        let mut binds = SparseBinds::new();
        for (page, origin) in (0..).zip(&origins) {
            binds.page(&sparse, page, origin.map_or(Backing::NONE, |at| memory.at(at * PAGE_SIZE)));
        }
        // The source holds no zero, so a hole that the copy skips does not pass for one that it read.
        self.bind_and_run(&binds, queue, |rec| rec.copy_buffer(&sparse, 0, &source, 0, size))?;
        check(&source.read::<u32>(), |index| {
            origins[index / PAGE_WORDS].map_or(0, |origin| {
                word(first + origin as usize * PAGE_WORDS + index % PAGE_WORDS).wrapping_add(addend)
            })
        });
        Ok(())
    }

    /// Draws random rectangles on an image that is either plain, or sparse with holes.
    fn draw(&mut self) -> Result<()> {
        let mut random_rectangle = |_| {
            let [left, top] = [(); 2].map(|()| self.rng.u32(..SIDE));
            (
                [left, top, self.rng.u32(left..=SIDE), self.rng.u32(top..=SIDE)],
                self.rng.u32(..).to_le_bytes(),
            )
        };
        let all: Vec<_> = (0..30).map(&mut random_rectangle).collect();
        let vertices: Vec<_> =
            all.iter().map(|&(bounds, color)| rectangle(SIDE, bounds, 0.5, color)).collect();
        let (gpu, desc) = (self.gpu, ImageDesc::d2(RGBA8, [SIDE; 2]).attachment());
        let (canvas, board) = match self.rng.bool() {
            true => Checkerboard::canvas(gpu, desc).map(|(canvas, board)| (canvas, Some(board)))?,
            false => (Canvas::new(gpu, desc)?, None),
        };
        let (vertices, bindings) = (gpu.buffer_with(&vertices)?, gpu.bindings(&[])?);
        let pipeline = gpu.graphics_pipeline(&colored(), &bindings)?;
        self.queue.run(|rec| {
            let colors = &[Attachment::clear(&canvas.view, unorm(BLUE))];
            rec.render(Pass { colors, depth_stencil: None }, || {
                rec.bind(&pipeline, &bindings);
                draw_all(rec, &vertices);
            });
        })?;
        check_2d(&canvas.pixels()?, SIDE, |x, y| match &board {
            Some(board) if !board.has(x, y) => BLANK,
            _ => all.iter().rfind(|(bounds, _)| inside(*bounds, x, y)).map_or(BLUE, |one| one.1),
        });
        Ok(())
    }

    /// Returns the number of rounds.
    fn run_until(&mut self, end: Instant) -> Result<u64> {
        let mut rounds = 0;
        while rounds < LEAST_ROUNDS || Instant::now() < end {
            self.stream()?;
            if self.queue.flags().contains(Can::GRAPHICS) {
                self.draw()?;
            }
            rounds += 1;
        }
        Ok(rounds)
    }
}

/// What the process holds while no work is running.
#[derive(Debug)]
struct Holdings {
    heap: u64,
    resident: u64,
    mappings: usize,
    descriptors: usize,
    device_memory: u64,
}

impl Holdings {
    fn of(gpu: &Gpu) -> Result<Self> {
        Ok(Self {
            heap: trimmed_heap(),
            resident: own_memory("VmRSS")?,
            mappings: fs::read_to_string("/proc/self/maps")?.lines().count(),
            descriptors: fs::read_dir("/proc/self/fd")?.count(),
            device_memory: gpu.instance().memory_budget().heap_usage.iter().sum(),
        })
    }
}

#[test]
fn every_result_is_right_and_memory_stays_flat() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        // Blocks in the threads' caches would count as in use.
        let uncached = ("GLIBC_TUNABLES", "glibc.malloc.tcache_count=0");
        eprint!("{}", text(&rerun_in_child(&[uncached])?.stderr));
        return Ok(());
    }
    let seconds = env::var("LACUNA_TEST_SOAK_SECONDS").map_or(Ok(3), |text| text.parse());
    let length = Duration::from_secs(seconds.context("LACUNA_TEST_SOAK_SECONDS is not a number")?);
    // The validation layer's own memory would be measured too.
    let gpu = &Gpu::build(false, &[], |instance| {
        Ok(Device::with_every_queue(instance, DeviceOptions::default())?)
    })?;
    let adder = &glsl::compute(ADDER);
    let mut soaks: Vec<_> = (0..)
        .zip(gpu.queues())
        .map(|(seed, queue)| Soak { gpu, queue, adder, rng: fastrand::Rng::with_seed(seed) })
        .collect();
    let is_checked = env::var_os("LACUNA_CHECK").is_some_and(|value| value == "1");
    let allowed = ALLOWED_RESIDENT_BYTES + if is_checked { QUARANTINE_BYTES } else { 0 };
    let mut first = None;
    for _ in 0..PARTS {
        let end = Instant::now() + length / PARTS;
        let rounds = thread::scope(|scope| {
            let threads: Vec<_> =
                soaks.iter_mut().map(|soak| scope.spawn(move || soak.run_until(end))).collect();
            threads
                .into_iter()
                .map(|one| one.join().expect("a result was wrong"))
                .sum::<Result<u64>>()
        })?;
        let now = Holdings::of(gpu)?;
        let (queues, mib, kib) = (soaks.len(), now.resident >> 20, now.heap >> 10);
        eprintln!(
            "{rounds} rounds on {queues} queues, then {mib} MiB resident and {kib} KiB of heap"
        );
        assert_eq!(now.device_memory, 0, "freed memory still counts against its heap");
        let Some(first) = &first else {
            first = Some(now);
            continue;
        };
        assert!(
            now.heap < first.heap + ALLOWED_HEAP_BYTES
                && now.resident < first.resident + allowed
                && now.mappings < first.mappings + ALLOWED_MAPPINGS
                && now.descriptors == first.descriptors,
            "the process grew from {first:?} to {now:?}"
        );
    }
    Ok(())
}
