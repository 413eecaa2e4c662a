//! Repeats a workload and keeps its times.

use std::hint::black_box;
use std::time::{Duration, Instant};

use anyhow::Result;
use lacuna_client::{Device, Recorder};

const MIN_REPETITIONS: usize = 3;

/// The times of one workload.
pub struct Timer {
    budget: Duration,
    times: Vec<Duration>,
    bytes_copied: Option<usize>,
    /// What a workload that scales multiplies its count of triangles, draws, pages or pipelines by.
    pub scale: u32,
}

impl Timer {
    /// A timer that repeats work for about `budget`.
    pub fn new(budget: Duration, scale: u32) -> Self {
        Self { budget, times: Vec::new(), bytes_copied: None, scale }
    }

    /// Times work that is only meaningful the first time.
    pub fn once<T>(&mut self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let start = Instant::now();
        let result = work()?;
        self.times.push(start.elapsed());
        Ok(result)
    }

    /// Times work in its steady state, once shaders are compiled and memory has been touched.
    pub fn repeat(&mut self, mut work: impl FnMut() -> Result<()>) -> Result<()> {
        for (duration, repetitions) in [(self.budget / 2, 1), (self.budget, MIN_REPETITIONS)] {
            self.times.clear();
            let start = Instant::now();
            while self.times.len() < repetitions || start.elapsed() < duration {
                self.once(&mut work)?;
            }
        }
        Ok(())
    }

    /// Times recording commands, submitting them and waiting for them.
    pub fn commands(&mut self, device: &Device, record: impl Fn(&Recorder<'_>)) -> Result<()> {
        self.repeat(|| Ok(device.run(&record)?))
    }

    /// Notes that the work is bound by memory, and moves as much as a copy of `bytes` does.
    pub fn like_copying(&mut self, bytes: usize) {
        self.bytes_copied = Some(bytes);
    }

    /// The median time of that copy on one thread.
    pub fn memcpy_ms(&self) -> Option<f64> {
        let source = vec![1_u8; self.bytes_copied?];
        let mut target = vec![2_u8; source.len()];
        let mut timer = Self::new(self.budget / 8, 1);
        let copy = || {
            black_box(&mut target).copy_from_slice(black_box(&source));
            Ok(())
        };
        timer.repeat(copy).ok()?;
        let times = timer.sorted_ms();
        Some(times[times.len() / 2])
    }

    /// Every time in milliseconds, in ascending order.
    pub fn sorted_ms(mut self) -> Vec<f64> {
        self.times.sort();
        self.times.iter().map(|time| time.as_secs_f64() * 1e3).collect()
    }
}
