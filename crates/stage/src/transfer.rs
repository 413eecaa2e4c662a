//! The transfers that convert texels: blits, resolves, and packing a clear value.

use ash::vk::ResolveModeFlags as Mode;
use lacuna_image::{Arrangement, Format, TILE_SIDE};
use lacuna_ir::{LoadKind, Type, Val, VerifyError};
use lacuna_texel::abi::{HostPtr, Ptr, Scalar, field};
use lacuna_texel::accessor::zero_quad;
use lacuna_texel::element::{
    Plane, QuadPositions, QuadTarget, Texel, WordLayout, Words, decode, encode, saturate,
};
use lacuna_texel::sampling::{Filter, Loads, Location, mean_of_bytes};
use lacuna_texel::{PlaneKey, PlaneRecord};

use crate::linker::Linker;
use crate::runtime::{Linked, Params, RoutineKind};

/// The routine of a blit or a resolve.
pub enum Transfer {}

impl RoutineKind for Transfer {
    type Resources = ();
    type State = ();
    type Batch = TransferBatch;
}

/// The routine that encodes the bits of four components as one element.
pub enum Pack {}

impl RoutineKind for Pack {
    type Resources = ();
    type State = [u32; 4];
    type Batch = PackedElement;
}

/// Room for an element of any format.
pub type PackedElement = [u8; 32];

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

/// A rectangle of one destination layer.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct TransferBatch {
    /// What is read.
    pub source: HostPtr<PlaneRecord>,
    /// What is written.
    pub destination: HostPtr<PlaneRecord>,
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

impl Linker {
    /// The routine for a blit or a resolve.
    pub fn transfer_routine(&self, key: &TransferKey) -> Result<Linked<Transfer>, VerifyError> {
        self.link_fixed(key, |params: Params<'_, Transfer>| {
            write_transfer(params.batch, key, self.loads());
            Ok(())
        })
    }

    /// The routine that packs a clear value.
    pub fn pack_routine(&self, format: Format) -> Result<Linked<Pack>, VerifyError> {
        self.link_fixed(&format, |params: Params<'_, Pack>| {
            params.batch.place().store(&encode(format, values(params.state)));
            Ok(())
        })
    }
}

fn values<T: Scalar, const N: usize>(array: Ptr<'_, [T; N]>) -> [Val<'_>; N] {
    array.each().map(Ptr::get)
}

fn write_transfer(batch: Ptr<'_, TransferBatch>, key: &TransferKey, loads: Loads) {
    let b = batch.builder();
    let record = field!(batch => TransferBatch.destination).follow();
    let plane = Plane { key: key.destination, record };
    let start = values(field!(batch => TransferBatch.start));
    let end = values(field!(batch => TransferBatch.end));
    b.count(start[1] / TILE_SIDE, (end[1] + (TILE_SIDE - 1)) / TILE_SIDE, |row| {
        b.count(start[0] / TILE_SIDE, (end[0] + (TILE_SIDE - 1)) / TILE_SIDE, |column| {
            let positions = QuadPositions::tile(b, [column * TILE_SIDE, row * TILE_SIDE]);
            let is_within =
                |axis: usize| (positions.lanes[axis] - start[axis]).lt(end[axis] - start[axis]);
            let inside = is_within(0) & is_within(1);
            let layer = field!(batch => TransferBatch.destination_layer).get();
            QuadTarget { plane, layer, positions }.store(
                b.int(0),
                inside,
                &make_texels(key, batch, positions, inside, loads),
            );
        });
    });
}

fn make_texels<'b>(
    key: &TransferKey,
    batch: Ptr<'b, TransferBatch>,
    positions: QuadPositions<'b>,
    inside: Val<'b>,
    loads: Loads,
) -> Words<'b> {
    let b = batch.builder();
    let source = Plane { key: key.source, record: field!(batch => TransferBatch.source).follow() };
    let anchor = values(field!(batch => TransferBatch.anchor));
    let scale = values(field!(batch => TransferBatch.scale));
    let source_anchor = values(field!(batch => TransferBatch.source_anchor));
    let depth = field!(batch => TransferBatch.source_layer).get();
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
        Method::Halve => {
            let (format, taps) =
                (source.key.format, source_quads(source, layer, positions, inside));
            if format == key.destination.format
                && let Some(word) = mean_of_bytes(format, taps.each_ref().map(|words| words[0]))
            {
                return Words::from_elem(word, 1);
            }
            mean(&taps.map(|words| decode(format, &words)))
        }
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
    encode(key.destination.format, saturate(key.destination.format, texel))
}

/// The four source texels under each destination texel of a tile, which together are four tiles.
fn source_quads<'b>(
    source: Plane<'b>,
    layer: Val<'b>,
    positions: QuadPositions<'b>,
    inside: Val<'b>,
) -> [Words<'b>; 4] {
    let (b, level) = (layer.builder(), source.level(layer.like(0)));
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
        place.predicate.select(place.base + place.offset.to(Type::I64), zero_quad(b))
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
