//! Long lists of numbers, packed for the page. `assets/data.js` unpacks them.

use std::collections::HashMap;
use std::hash::Hash;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Serialize;

/// The largest value that a column holds. Its differences stay exact in JavaScript's numbers.
pub const MAX_VALUE: u64 = 1 << 50;

/// Numbers as differences from their predecessors: divided by `unit`, zigzagged, as LEB128, in base64.
#[derive(Serialize)]
pub struct Column {
    length: usize,
    unit: u64,
    data: String,
}

impl Column {
    /// Packs one number of each row.
    pub fn of<T>(rows: &[T], value: impl Fn(&T) -> u64) -> Self {
        let all_bits = rows.iter().map(&value).fold(MAX_VALUE, |bits, value| bits | value);
        let shift = all_bits.trailing_zeros();
        let (mut bytes, mut previous) = (Vec::new(), 0);
        for value in rows.iter().map(|row| (value(row) >> shift) as i64) {
            let difference = value - previous;
            let mut bits = ((difference << 1) ^ (difference >> 63)) as u64;
            while bits >= 0x80 {
                bytes.push(bits as u8 | 0x80);
                bits >>= 7;
            }
            bytes.push(bits as u8);
            previous = value;
        }
        Self { length: rows.len(), unit: 1 << shift, data: BASE64_STANDARD.encode(bytes) }
    }
}

/// Values that repeat a lot: each of them once, and its place for every row.
#[derive(Serialize)]
pub struct Dictionary<T> {
    values: Vec<T>,
    #[serde(flatten)]
    places: Column,
}

impl<T: Copy + Eq + Hash> Dictionary<T> {
    /// Packs one value for each row.
    pub fn of(rows: impl Iterator<Item = T>) -> Self {
        let (mut values, mut known) = (Vec::new(), HashMap::new());
        let place = |value| {
            *known.entry(value).or_insert_with(|| {
                values.push(value);
                values.len() as u64 - 1
            })
        };
        let places: Vec<u64> = rows.map(place).collect();
        Self { values, places: Column::of(&places, |&place| place) }
    }
}
