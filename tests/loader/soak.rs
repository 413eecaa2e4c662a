//! Allocation, binding, dispatching and drawing on every queue at once, with every result checked.
//!
//! `LACUNA_TEST_SOAK_SECONDS=600` makes it the long version.

use std::thread;
use std::time::{Duration, Instant};

use vk::QueueFlags as Can;

use crate::support::*;

const SIDE: u32 = 96;
/// The pool of freed memory and the cache of machine code both fill up, within their limits.
const ALLOWED_GROWTH: u64 = 48 << 20;

struct Soak<'s> {
    gpu: &'s Gpu,
    queue: Queue<'s>,
    adder: &'s [u32],
    rng: fastrand::Rng,
}

impl Soak<'_> {
    /// Fills a sparse buffer with random holes, adds to it if the queue can, and reads it back.
    fn stream(&mut self) -> Result<()> {
        let (gpu, pages) = (self.gpu, self.rng.u64(1..24));
        let (size, first, addend) = (pages * PAGE_SIZE, self.rng.usize(..1000), self.rng.u32(..40));
        let (sparse, copy) = (gpu.sparse_buffer(size)?, gpu.buffer(size)?);
        let source = gpu.buffer_with(&words(first + size as usize / 4)[first..])?;
        let memory = gpu.pages(sparse.requirements(), pages)?;
        let is_bound: Vec<_> = (0..pages).map(|_| self.rng.u32(..4) > 0).collect();
        let mut binds = SparseBinds::new();
        for page in (0..pages).filter(|&page| is_bound[page as usize]) {
            binds.page(&sparse, page, memory.at((pages - 1 - page) * PAGE_SIZE));
        }
        match self.queue.flags().contains(Can::SPARSE_BINDING) {
            true => self.queue.bind_sparse_and_wait(&binds)?,
            false => gpu.bind_sparse(&binds)?,
        }
        let (bindings, computes) = (
            gpu.bindings(&[Binding::Storage(&sparse)])?,
            self.queue.flags().contains(Can::COMPUTE),
        );
        let pipeline = gpu.compute_pipeline(self.adder, &[addend], &bindings)?;
        self.queue.run(|rec| {
            rec.copy_buffer(&source, 0, &sparse, 0, size);
            rec.barrier();
            if computes {
                rec.bind(&pipeline, &bindings);
                rec.dispatch([size as u32 / 4 / 256, 1, 1]);
                rec.barrier();
            }
            rec.copy_buffer(&sparse, 0, &copy, 0, size);
        })?;
        let value = |index: usize| word(first + index).wrapping_add(addend * u32::from(computes));
        check(
            &copy.read::<u32>(),
            |index| if is_bound[index / PAGE_WORDS] { value(index) } else { 0 },
        );
        Ok(())
    }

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
            all.iter().flat_map(|&(bounds, color)| rectangle(SIDE, bounds, 0.5, color)).collect();
        let canvas = Canvas::target(self.gpu, RGBA8, [SIDE; 2])?;
        canvas.paint_vertices(self.gpu, &colored(), &vertices)?;
        check_2d(&canvas.pixels()?, SIDE, |x, y| {
            all.iter().rfind(|(bounds, _)| inside(*bounds, x, y)).map_or([0; 4], |one| one.1)
        });
        Ok(())
    }
}

#[test]
fn every_result_is_right_and_memory_stays_flat() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        eprint!("{}", text(&rerun_in_child(&[])?.stderr));
        return Ok(());
    }
    let seconds = std::env::var("LACUNA_TEST_SOAK_SECONDS").map_or(Ok(3), |text| text.parse())?;
    let gpu = &Gpu::unvalidated(&[], Vec::new())?;
    let adder = &glsl::compute(
        "layout(local_size_x = 256) in;
        layout(constant_id = 0) const uint ADDEND = 0;
        layout(binding = 0) buffer Words { uint words[]; };
        void main() { words[gl_GlobalInvocationID.x] += ADDEND; }",
    );
    let mut resident = Vec::new();
    for third in 0..3 {
        let end = Instant::now() + Duration::from_secs(seconds) / 3;
        let soak = |queue: Queue<'_>| -> Result<u64> {
            let rng = fastrand::Rng::with_seed(third << 8 | u64::from(queue.family()));
            let (mut soak, mut rounds) = (Soak { gpu, queue, adder, rng }, 0);
            while rounds < 10 || Instant::now() < end {
                soak.stream()?;
                if soak.queue.flags().contains(Can::GRAPHICS) {
                    soak.draw()?;
                }
                rounds += 1;
            }
            Ok(rounds)
        };
        let rounds = thread::scope(|scope| {
            let threads: Vec<_> =
                gpu.queues().map(|queue| scope.spawn(move || soak(queue))).collect();
            threads
                .into_iter()
                .map(|one| one.join().expect("a result was wrong"))
                .sum::<Result<u64>>()
        })?;
        resident.push(own_memory("RssAnon")?);
        eprintln!("{rounds} rounds, then {} MiB resident", resident[resident.len() - 1] >> 20);
    }
    // The checker's quarantine of freed memory fills up too.
    let is_checked = std::env::var_os("LACUNA_CHECK").is_some_and(|value| value == "1");
    let allowed = ALLOWED_GROWTH + if is_checked { 256 << 20 } else { 0 };
    assert!(resident[2] < resident[0] + allowed, "resident memory grew: {resident:?}");
    Ok(())
}
