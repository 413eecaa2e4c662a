//! ASTC blocks of two dimensions and low dynamic range, as the Khronos Data Format Specification
//! defines them. The decoder crates round to eight bits, which Vulkan does not allow.

mod sequence;

use lacuna_image::{Format, Numeric};
use sequence::{LEVELS, Range};

use super::Rgba;

/// What is malformed, or has high dynamic range, is magenta.
const ERROR: [u32; 4] = [0xffff, 0, 0xffff, 0xffff];
const MAX_WEIGHTS: usize = 64;
const MAX_COLOUR_VALUES: usize = 18;

fn field(bits: u128, start: u32, count: u32) -> u32 {
    bits.checked_shr(start).unwrap_or(0) as u32 & ((1 << count) - 1)
}

/// Adds the texels of a block to `texels`, row by row.
pub(super) fn decode(format: Format, bits: u128, texels: &mut Vec<Rgba>) {
    let (extent, is_srgb) = (format.element_extent(), format.numeric() == Numeric::Srgb);
    let size = [extent.width, extent.height];
    let is_constant = field(bits, 0, 9) == 0x1fc;
    let constant = is_constant.then(|| constant_colour(bits)).flatten();
    let block = (!is_constant).then(|| Block::new(bits, size)).flatten();
    let to_float = |channel: u32| match channel {
        _ if is_srgb => (channel >> 8) as f32 / 255.0,
        0xffff => 1.0,
        _ => channel as f32 / 65536.0,
    };
    for at in (0..size[1]).flat_map(|y| (0..size[0]).map(move |x| [x, y])) {
        let texel = constant.or_else(|| block.as_ref()?.texel(at, is_srgb));
        texels.push(texel.unwrap_or(ERROR).map(to_float));
    }
}

/// The colour of a void-extent block.
fn constant_colour(bits: u128) -> Option<[u32; 4]> {
    let extent = [12, 25, 38, 51].map(|start| field(bits, start, 13));
    let has_extent = extent == [0x1fff; 4] || extent[0] < extent[1] && extent[2] < extent[3];
    (field(bits, 9, 3) == 0b110 && has_extent)
        .then(|| [64, 80, 96, 112].map(|start| field(bits, start, 16)))
}

/// The shape of a block's weights.
struct Grid {
    size: [u32; 2],
    planes: u32,
    range: Range,
}

impl Grid {
    fn new(bits: u128) -> Option<Self> {
        let mode = |start, count| field(bits, start, count);
        let (a, b) = (mode(5, 2), mode(7, 2));
        let (mut is_precise, mut planes) = (mode(9, 1), 1 + mode(10, 1));
        let (range, size) = match (mode(0, 2), mode(2, 2)) {
            (0, 0) => return None,
            (0, range) => match (b, a) {
                (0, _) => (range, [12, a + 2]),
                (1, _) => (range, [a + 2, 12]),
                (2, _) => {
                    (is_precise, planes) = (0, 1);
                    (range, [a + 6, mode(9, 2) + 6])
                }
                (_, 0) => (range, [6, 10]),
                (_, 1) => (range, [10, 6]),
                _ => return None,
            },
            (range, 0) => (range, [b + 4, a + 2]),
            (range, 1) => (range, [b + 8, a + 2]),
            (range, 2) => (range, [a + 2, b + 8]),
            (range, _) if b < 2 => (range, [a + 2, b + 6]),
            (range, _) => (range, [b, a + 2]),
        };
        let range = Range::new(LEVELS[(2 * range + mode(4, 1) - 2 + 6 * is_precise) as usize]);
        Some(Self { size, planes, range })
    }
}

struct Block {
    size: [u32; 2],
    grid: Grid,
    weights: [u32; MAX_WEIGHTS],
    /// The channel that the second plane of weights is for.
    second_plane: Option<usize>,
    partitions: u32,
    pattern: u32,
    /// Of each partition, unless it has high dynamic range.
    endpoints: [Option<[[u32; 4]; 2]>; 4],
}

impl Block {
    fn new(bits: u128, size: [u32; 2]) -> Option<Self> {
        let (grid, partitions) = (Grid::new(bits)?, field(bits, 11, 2) + 1);
        let count = grid.size[0] * grid.size[1] * grid.planes;
        let fits = grid.size[0] <= size[0] && grid.size[1] <= size[1];
        if !fits || !(24..=96).contains(&grid.range.size(count)) || partitions * grid.planes == 8 {
            return None;
        }
        let mut weights = [0; MAX_WEIGHTS];
        grid.range.read_weights(bits.reverse_bits(), weights.get_mut(..count as usize)?);

        // Fields that a block may lack lie just below the weights.
        let mut end = u128::BITS - grid.range.size(count);
        let (start, modes) = match (partitions, field(bits, 23, 2)) {
            (1, _) => (17, [field(bits, 13, 4); 4]),
            (_, 0) => (29, [field(bits, 25, 4); 4]),
            (_, class) => {
                end -= 3 * partitions - 4;
                let all =
                    u128::from(field(bits, end, 3 * partitions - 4) << 4 | field(bits, 25, 4));
                let mode =
                    |at| (class - 1 + field(all, at, 1)) << 2 | field(all, partitions + 2 * at, 2);
                (29, [0, 1, 2, 3].map(mode))
            }
        };
        let second_plane = (grid.planes == 2).then(|| {
            end -= 2;
            field(bits, end, 2) as usize
        });

        let (modes, value_count) = (&modes[..partitions as usize], |mode: u32| mode / 4 * 2 + 2);
        let (count, room) = (modes.iter().copied().map(value_count).sum(), end.checked_sub(start)?);
        let mut ranges = LEVELS.into_iter().filter(|&levels| levels >= 6).map(Range::new);
        let range = ranges.rfind(|range| range.size(count) <= room)?;
        let mut values = [0; MAX_COLOUR_VALUES];
        range.read_colours(bits >> start, values.get_mut(..count as usize)?);

        let (mut endpoints, mut values) = ([None; 4], values.into_iter());
        for (pair, &mode) in endpoints.iter_mut().zip(modes) {
            let mut own = values.by_ref().take(value_count(mode) as usize);
            *pair = endpoint_pair(mode, [(); 8].map(|()| own.next().unwrap_or(0).cast_signed()));
        }
        let pattern = field(bits, 13, 10);
        Some(Self { size, grid, weights, second_plane, partitions, pattern, endpoints })
    }

    /// The channels of a texel, in 16 bits.
    fn texel(&self, at: [u32; 2], is_srgb: bool) -> Option<[u32; 4]> {
        let [low, high] = self.endpoints[self.partition(at)]?;
        let widen = |value: u32| value << 8 | if is_srgb { 0x80 } else { value };
        let first = self.weight(at, 0);
        Some(std::array::from_fn(|channel| {
            let weight =
                if self.second_plane == Some(channel) { self.weight(at, 1) } else { first };
            (widen(low[channel]) * (64 - weight) + widen(high[channel]) * weight + 32) / 64
        }))
    }

    /// A texel's weight, filtered from the grid.
    fn weight(&self, at: [u32; 2], plane: u32) -> u32 {
        let [x, y] = [0, 1].map(|axis| {
            let step = (1024 + self.size[axis] / 2) / (self.size[axis] - 1);
            (step * at[axis] * (self.grid.size[axis] - 1) + 32) >> 6
        });
        let stored = |right: u32, down: u32| {
            let index = (y / 16 + down) * self.grid.size[0] + x / 16 + right;
            self.weights.get((index * self.grid.planes + plane) as usize).copied().unwrap_or(0)
        };
        let (across, down) = (x % 16, y % 16);
        let both = (across * down + 8) >> 4;
        let upper = stored(0, 0) * (16 + both - across - down) + stored(1, 0) * (across - both);
        (upper + stored(0, 1) * (down - both) + stored(1, 1) * both + 8) >> 4
    }

    /// Each partition is a sawtooth wave across the block, and a texel belongs to the highest.
    fn partition(&self, at: [u32; 2]) -> usize {
        if self.partitions == 1 {
            return 0;
        }
        let [x, y] = at.map(|along| along << u32::from(self.size[0] * self.size[1] < 31));
        let random = hash(self.pattern + (self.partitions - 1) * 1024);
        let mut shifts =
            [if self.partitions == 3 { 6 } else { 5 }, if self.pattern & 2 == 0 { 5 } else { 4 }];
        shifts.rotate_left(self.pattern as usize & 1);
        let height = |&partition: &u32| {
            let slope = |axis: u32| {
                field(random.into(), 8 * partition + 4 * axis, 4).pow(2) >> shifts[axis as usize]
            };
            (slope(0) * x + slope(1) * y + (random >> (14 - 4 * partition))) % 64
        };
        // Of equals, the lowest partition wins.
        (0..self.partitions).rev().max_by_key(height).unwrap_or(0) as usize
    }
}

fn hash(mut seed: u32) -> u32 {
    seed ^= seed >> 15;
    seed = seed.wrapping_mul(0xeede_0891);
    seed ^= seed >> 5;
    seed = seed.wrapping_add(seed << 16);
    seed ^= seed >> 7;
    seed ^= seed >> 3;
    seed ^= seed << 6;
    seed ^ seed >> 17
}

/// The two colours that a partition lies between. `None` for a mode with high dynamic range.
fn endpoint_pair(mode: u32, v: [i32; 8]) -> Option<[[u32; 4]; 2]> {
    let opaque = [255; 2];
    let direct = |index: usize| [v[index], v[index + 1]];
    // The second value lends its top bit to the first, and keeps a signed offset of six bits.
    let offset = |index: usize| {
        let base = v[index] >> 1 | v[index + 1] & 0x80;
        [base, base + (v[index + 1] << 25 >> 26)]
    };
    let scaled = |index: usize| [(v[index] * v[3]) >> 8, v[index]];
    // Each channel is a pair. Colours in falling order are swapped, and pulled towards blue.
    let ordered = |channels: [[i32; 2]; 4]| {
        let sum = |end: usize| channels[..3].iter().map(|pair| pair[end]).sum::<i32>();
        let [red, green, blue, alpha] = channels.map(|[low, high]| [high, low]);
        let pulled = |pair: [i32; 2]| [0, 1].map(|end| (pair[end] + blue[end]) >> 1);
        if sum(1) >= sum(0) { channels } else { [pulled(red), pulled(green), blue, alpha] }
    };
    let grey = |luminance: [i32; 2], alpha: [i32; 2]| [luminance, luminance, luminance, alpha];
    let channels = match mode {
        0 => grey(direct(0), opaque),
        1 => {
            let base = v[0] >> 2 | v[1] & 0xc0;
            grey([base, base + (v[1] & 0x3f)], opaque)
        }
        4 => grey(direct(0), direct(2)),
        5 => grey(offset(0), offset(2)),
        6 => [scaled(0), scaled(1), scaled(2), opaque],
        8 => ordered([direct(0), direct(2), direct(4), opaque]),
        9 => ordered([offset(0), offset(2), offset(4), opaque]),
        10 => [scaled(0), scaled(1), scaled(2), direct(4)],
        12 => ordered([0, 2, 4, 6].map(direct)),
        13 => ordered([0, 2, 4, 6].map(offset)),
        _ => return None,
    };
    Some([0, 1].map(|end| channels.map(|pair| pair[end].clamp(0, 255).cast_unsigned())))
}
