//! The transfers that convert texels: blits, resolves, and packing a clear value.

use std::mem::offset_of;
use std::sync::Arc;

use ash::vk::ResolveModeFlags as Mode;
use lacuna_image::{Arrangement, Format, NumericClass, TILE_SIDE};
use lacuna_jit::{BinaryOp, Builder, LoadKind, Routine, Type, Val, VerifyError};
use lacuna_memory::DeviceAddress;

use crate::key_id::KeyId;
use crate::sampling::{Filter, Loads, Location};
use crate::texel::{Plane, QuadPositions, QuadTarget, Texel, WordLayout, Words, decode, encode};
use crate::{Library, PlaneKey};

/// How each destination texel is made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Method {
    /// From the nearest source texel.
    Nearest,
    /// By linear filtering.
    Linear,
    /// By linear filtering of a 2D source at exactly twice the coordinates: the mean of one quad.
    Halve,
    /// From the samples of one source texel.
    Resolve {
        /// How the samples are joined.
        mode: Mode,
        /// Whether the two texels have the same coordinates.
        in_place: bool,
    },
}

/// What a transfer routine is specialised on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names say it all")]
pub struct TransferKey {
    pub source: PlaneKey,
    pub destination: PlaneKey,
    pub method: Method,
}

/// Parameter 1 of a transfer routine: a rectangle of one destination layer.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct TransferBatch {
    /// The address of the source's `PlaneRecord`.
    pub source: DeviceAddress,
    /// The address of the destination's.
    pub destination: DeviceAddress,
    /// The rectangle's first texel.
    pub start: [u32; 2],
    /// The texel past its last.
    pub end: [u32; 2],
    /// The destination's layer.
    pub destination_layer: u32,
    /// The source's layer, or its depth coordinate if it is 3D.
    pub source_layer: f32,
    /// A corner of the whole destination region.
    pub anchor: [i32; 2],
    /// The source coordinates of that corner.
    pub source_anchor: [f32; 2],
    /// Source texels for each destination texel.
    pub scale: [f32; 2],
}

impl Library {
    /// The routine for a blit or a resolve.
    pub fn transfer_routine(&self, key: &TransferKey) -> Result<Arc<Routine>, VerifyError> {
        self.shared(KeyId::of(key), |b| write_transfer(b, key, self.loads()))
    }

    /// A routine that reads four 32-bit components at parameter 1, and writes one element at 2.
    pub fn pack_routine(&self, format: Format) -> Result<Arc<Routine>, VerifyError> {
        self.shared(KeyId::of(&format), |b| {
            let components = std::array::from_fn(|index| b.param(1).field(4 * index, Type::I32));
            b.param(2).at(b.int(0)).store(&encode(format, components));
        })
    }
}

fn pair(b: &Builder, field: usize, ty: Type) -> [Val<'_>; 2] {
    [0, 4].map(|extra| b.param(1).field(field + extra, ty))
}

fn write_transfer(b: &Builder, key: &TransferKey, loads: Loads) {
    let field = |offset, ty| b.param(1).field(offset, ty);
    let source =
        Plane { key: key.source, record: field(offset_of!(TransferBatch, source), Type::I64) };
    let plane = Plane {
        key: key.destination,
        record: field(offset_of!(TransferBatch, destination), Type::I64),
    };
    let [start, end] = [offset_of!(TransferBatch, start), offset_of!(TransferBatch, end)]
        .map(|at| pair(b, at, Type::I32));
    b.count(start[1] / TILE_SIDE, (end[1] + (TILE_SIDE - 1)) / TILE_SIDE, |row| {
        b.count(start[0] / TILE_SIDE, (end[0] + (TILE_SIDE - 1)) / TILE_SIDE, |column| {
            let positions = QuadPositions::tile(b, [column * TILE_SIDE, row * TILE_SIDE]);
            let is_within =
                |axis: usize| (positions.lanes[axis] - start[axis]).lt(end[axis] - start[axis]);
            let inside = is_within(0) & is_within(1);
            let layer = field(offset_of!(TransferBatch, destination_layer), Type::I32);
            QuadTarget { plane, layer, positions }.store(
                b.int(0),
                inside,
                &make_texels(key, source, positions, inside, loads),
            );
        });
    });
}

fn make_texels<'b>(
    key: &TransferKey,
    source: Plane<'b>,
    positions: QuadPositions<'b>,
    inside: Val<'b>,
    loads: Loads,
) -> Words<'b> {
    let b = source.builder();
    let (anchor, scale) = (
        pair(b, offset_of!(TransferBatch, anchor), Type::I32),
        pair(b, offset_of!(TransferBatch, scale), Type::F32),
    );
    let source_anchor = pair(b, offset_of!(TransferBatch, source_anchor), Type::F32);
    let depth = b.param(1).field(offset_of!(TransferBatch, source_layer), Type::F32);
    let (level, layer) = (source.level(b.int(0)), depth.to_signed(Type::I32));
    let [x, y] = [0, 1].map(|axis| {
        ((positions.lanes[axis] - anchor[axis]).to_signed(Type::F32) + 0.5)
            .mul_add(scale[axis], source_anchor[axis])
    });

    let texel = match key.method {
        Method::Nearest | Method::Linear => {
            let mut at = Location::default();
            at.coordinates.extend([x, y].into_iter().chain(source.key.volume.then_some(depth)));
            at.layer = (!source.key.volume).then_some(layer);
            Filter::plain(b.bool(key.method == Method::Linear), loads).sample(&level, &at).0
        }
        Method::Halve => mean(
            &source_quads(source, layer, positions, inside)
                .map(|words| decode(source.key.format, &words)),
        ),
        Method::Resolve { mode, in_place } => {
            let [x, y] = [x, y].map(|at| at.to_signed(Type::I32));
            let load = |sample: u32| {
                if in_place {
                    return QuadTarget { plane: source, layer, positions }
                        .load(b.int(sample), inside);
                }
                let offset = level.start(Some(layer))
                    + level.along(0, x)
                    + level.along(1, y)
                    + level.sample(b.int(sample));
                source.load(offset, inside, LoadKind::Plain).0
            };
            if mode == Mode::SAMPLE_ZERO {
                return load(0);
            }
            let samples: Vec<_> = (0..source.key.samples.count())
                .map(|sample| decode(source.key.format, &load(sample)))
                .collect();
            match mode {
                Mode::MIN => join(&samples, Val::min),
                Mode::MAX => join(&samples, Val::max),
                _ => mean(&samples),
            }
        }
    };
    encode(key.destination.format, clamp_to(key.destination.format, texel))
}

/// The four source texels under each destination texel of a tile, which together are four tiles.
fn source_quads<'b>(
    source: Plane<'b>,
    layer: Val<'b>,
    positions: QuadPositions<'b>,
    inside: Val<'b>,
) -> [Words<'b>; 4] {
    let (b, level) = (source.builder(), source.level(source.builder().int(0)));
    let offset =
        |[x, y]: [Val<'b>; 2]| level.start(Some(layer)) + level.along(0, x) + level.along(1, y);
    let WordLayout { ty, count } = WordLayout::of(source.key.format);
    if source.key.arrangement == Arrangement::Linear || count > 1 || source.key.loose {
        let [x, y] = positions.lanes.map(|at| at * 2);
        return [0, 1, 2, 3]
            .map(|tap| source.load(offset([x + tap % 2, y + tap / 2]), inside, LoadKind::Plain).0);
    }
    // A source tile is four records of four texels, one record for each lane of a destination quad.
    let tiles = positions.corners.map(|corner| {
        let exists = (corner[0] * 2).lt(level.size(0)) & (corner[1] * 2).lt(level.size(1));
        let place = source.place(offset(corner.map(|at| at * 2)), exists);
        let zeros = b.param(0) + offset_of!(crate::runtime::WorkerHeader, zeros) as u32;
        place.predicate.select(place.base + place.offset.to(Type::I64), zeros)
    });
    let taps = b.load_quads(tiles, ty, 4);
    [0, 1, 2, 3].map(|tap| Words::from_elem(taps[tap], 1))
}

fn join<'b>(texels: &[Texel<'b>], f: impl Fn(Val<'b>, Val<'b>) -> Val<'b>) -> Texel<'b> {
    std::array::from_fn(|index| {
        texels[1..].iter().fold(texels[0][index], |all, texel| f(all, texel[index]))
    })
}

fn mean<'b>(texels: &[Texel<'b>]) -> Texel<'b> {
    if !texels[0][0].ty().is_float() {
        return texels[0];
    }
    // Scaling first keeps large values from overflowing.
    let share = 1.0 / texels.len() as f32;
    join(
        &texels.iter().map(|texel| texel.map(|value| value * share)).collect::<Vec<_>>(),
        |a, b| a + b,
    )
}

/// Brings integers into the range of narrower channels, which encoding would wrap.
fn clamp_to<'b>(format: Format, mut texel: Texel<'b>) -> Texel<'b> {
    for channel in format.channels().iter().filter(|channel| (1..32).contains(&channel.bits)) {
        let (value, half) = (&mut texel[channel.component.index()], 1i32 << (channel.bits - 1));
        *value = match format.class() {
            NumericClass::Uint => value.bits().binary(BinaryOp::MinU, 2 * half - 1),
            NumericClass::Sint => value.bits().clamp(-half, half - 1),
            NumericClass::Float => *value,
        };
    }
    texel
}
