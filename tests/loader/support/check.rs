//! Comparisons that say where the first differences are.

use std::fmt::Debug;

use lacuna_client::{Error, vk};

/// The Vulkan error behind a failure.
pub fn code<T>(outcome: Result<T, impl Into<anyhow::Error>>) -> Option<vk::Result> {
    outcome.err()?.into().downcast_ref::<Error>()?.code()
}

/// What a value may be compared with.
pub trait Expected<T>: Debug {
    /// Whether `actual` will do.
    fn accepts(&self, actual: &T) -> bool;
}

impl<T: PartialEq + Debug> Expected<T> for T {
    fn accepts(&self, actual: &T) -> bool {
        self == actual
    }
}

/// `None` is for a value that Vulkan leaves undefined.
impl<T: PartialEq + Debug> Expected<T> for Option<T> {
    fn accepts(&self, actual: &T) -> bool {
        self.as_ref().is_none_or(|expected| expected == actual)
    }
}

/// Channels, and how far each may be off. Bytes are compared as UNORM values. NaN accepts anything.
#[derive(Debug)]
pub struct Near(pub [f32; 4], pub f32);

/// Allows for rounding to 8 bits either way.
pub const ONE_STEP: f32 = 1.01 / 255.0;

impl Near {
    /// For a value that Vulkan leaves undefined.
    pub const ANY: Self = Self([f32::NAN; 4], 0.0);
}

impl Expected<[f32; 4]> for Near {
    fn accepts(&self, actual: &[f32; 4]) -> bool {
        self.0.iter().zip(actual).all(|(a, b)| a.is_nan() || (a - b).abs() <= self.1)
    }
}

impl Expected<[u8; 4]> for Near {
    fn accepts(&self, actual: &[u8; 4]) -> bool {
        self.accepts(&unorm(*actual))
    }
}

/// Bytes as values from 0 to 1.
pub fn unorm(texel: [u8; 4]) -> [f32; 4] {
    texel.map(|channel| f32::from(channel) / 255.0)
}

/// The mean of four colours.
pub fn mean(colors: [[f32; 4]; 4]) -> [f32; 4] {
    std::array::from_fn(|channel| colors.iter().map(|color| color[channel]).sum::<f32>() / 4.0)
}

/// Checks each value against a function of its index.
#[track_caller]
pub fn check<T: Debug, E: Expected<T>>(actual: &[T], expected: impl Fn(usize) -> E) {
    compare(actual, expected, |index| index.to_string());
}

/// Checks each value of a picture against a function of its column and row.
#[track_caller]
pub fn check_2d<T: Debug, E: Expected<T>>(
    actual: &[T],
    width: u32,
    expected: impl Fn(u32, u32) -> E,
) {
    let position = |index: usize| (index as u32 % width, index as u32 / width);
    let expected = |index| expected(position(index).0, position(index).1);
    compare(actual, expected, |index| format!("{:?}", position(index)));
}

#[track_caller]
fn compare<T: Debug, E: Expected<T>>(
    actual: &[T],
    expected: impl Fn(usize) -> E,
    place: impl Fn(usize) -> String,
) {
    assert!(!actual.is_empty(), "there is nothing to check");
    let wrong: Vec<_> =
        (0..actual.len()).filter(|&at| !expected(at).accepts(&actual[at])).collect();
    let first: String = (wrong.iter().take(6))
        .map(|&at| format!("\n  at {}: {:?}, expected {:?}", place(at), actual[at], expected(at)))
        .collect();
    assert!(wrong.is_empty(), "{} of {} values are wrong:{first}", wrong.len(), actual.len());
}
