//! What the fuzz targets share. `docs/fuzzing.md` says how to run them.
//!
//! A target is a function that takes bytes, and panics if the code under test misbehaves. Under
//! `cargo xtask fuzz` it is linked with libFuzzer. In any other build it is a program that runs the
//! files named on its command line, so the workspace's lints cover it.

#![forbid(unsafe_code)]

mod mutate;

pub use mutate::{mutate_spirv, mutate_text};

/// Changes the first `size` bytes of `data`, and gives their new number, which is at most `data.len()`.
/// `None` leaves the change to libFuzzer.
pub type Mutator = fn(data: &mut [u8], size: usize, seed: u32) -> Option<usize>;

/// Makes a program of the function `$run`. A [`Mutator`] may help libFuzzer with the format.
#[macro_export]
macro_rules! target {
    ($run:path $(, $mutator:path)?) => {
        #[cfg(fuzzing)]
        libfuzzer_sys::fuzz_target!(|data: &[u8]| $run(data));

        $(
            const _: $crate::Mutator = $mutator;

            #[cfg(fuzzing)]
            libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], size: usize, most: usize, seed: u32| {
                $mutator(&mut data[..most], size.min(most), seed)
                    .unwrap_or_else(|| libfuzzer_sys::fuzzer_mutate(data, size, most))
            });
        )?

        #[cfg(not(fuzzing))]
        fn main() -> std::io::Result<()> {
            std::env::args_os().skip(1).try_for_each(|path| Ok($run(&std::fs::read(path)?)))
        }
    };
}
