//! What a workload produced, and how closely two drivers must agree on it.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result};

/// Filtering and blending precision differ between drivers by a few steps of 255.
const PIXEL_TOLERANCE: u8 = 6;
const FLOAT_TOLERANCE: f32 = 1e-4;
/// Drivers may also differ on edge pixels, on ties in depth, and where a chaotic loop ends.
const OUTLIER_SHARE: f64 = 0.01;

/// The result of a workload.
pub enum Output {
    /// Data that was only moved, and must be identical.
    Exact(Vec<u32>),
    /// Pixels that were shaded or filtered.
    Pixels(Vec<[u8; 4]>),
    /// Results of floating-point arithmetic.
    Floats(Vec<f32>),
}

impl Output {
    /// Writes the output to a file.
    pub fn save(&self, path: &Path) -> Result<()> {
        (path.parent().map_or(Ok(()), fs::create_dir_all))
            .and_then(|()| fs::write(path, self.elements()))
            .with_context(|| format!("cannot write {}", path.display()))
    }

    /// How the output differs from a saved one, if by more than drivers may.
    pub fn mismatch(&self, path: &Path) -> Result<Option<String>> {
        let saved = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        Ok(self.compare(&saved))
    }

    fn elements(&self) -> &[u8] {
        match self {
            Self::Exact(words) => bytemuck::cast_slice(words),
            Self::Pixels(pixels) => pixels.as_flattened(),
            Self::Floats(floats) => bytemuck::cast_slice(floats),
        }
    }

    fn compare(&self, saved: &[u8]) -> Option<String> {
        let ours = self.elements();
        if ours.len() != saved.len() {
            return Some(format!("it has {} bytes, not {}", ours.len(), saved.len()));
        }
        let agree = |a: [u8; 4], b: [u8; 4]| match self {
            Self::Exact(_) => a == b,
            Self::Pixels(_) => a.iter().zip(b).all(|(a, b)| a.abs_diff(b) <= PIXEL_TOLERANCE),
            Self::Floats(_) => {
                let (a, b) = (f32::from_ne_bytes(a), f32::from_ne_bytes(b));
                (a - b).abs() <= FLOAT_TOLERANCE * b.abs().max(1.0)
            }
        };
        let pairs = ours.as_chunks().0.iter().zip(saved.as_chunks().0);
        let (total, wrong) = (pairs.len(), pairs.filter(|(a, b)| !agree(**a, **b)).count());
        let allowed = if matches!(self, Self::Exact(_)) { 0.0 } else { OUTLIER_SHARE };
        (wrong as f64 > allowed * total as f64).then(|| format!("{wrong} of {total} values differ"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pixels_may_differ_slightly_or_rarely() {
        let ours = Output::Pixels(vec![[100; 4]; 1000]);
        let mut saved = vec![103; 4000];
        saved[0] = 0;
        assert_eq!(ours.compare(&saved), None);
        saved[..80].fill(0);
        assert_eq!(ours.compare(&saved).unwrap(), "20 of 1000 values differ");
    }

    #[test]
    fn one_wrong_word_a_wrong_length_and_nans_are_mismatches() {
        let mut saved = vec![0; 4000];
        assert!(Output::Floats(vec![f32::NAN; 1000]).compare(&saved).is_some());
        assert!(Output::Exact(vec![0; 999]).compare(&saved).is_some());
        saved[7] = 1;
        assert!(Output::Exact(vec![0; 1000]).compare(&saved).is_some());
    }
}
