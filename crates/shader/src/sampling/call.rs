//! The convention between a shader and an image routine.

use std::mem::offset_of;

use lacuna_check::Direction;
use lacuna_jit::{AtomicOp, Builder, Type, Val};
use smallvec::SmallVec;

use crate::key_id::KeyId;
use crate::runtime::{Library, WorkerHeader};

/// Four components, then the residency code.
pub(crate) const RESULT_REGISTERS: usize = 5;

type Vector<'b> = SmallVec<[Val<'b>; 4]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Action {
    Sample,
    /// Of this component.
    Gather(u8),
    QueryLod,
    Fetch,
    Write,
    Atomic(AtomicOp),
}

impl Action {
    pub fn direction(self) -> Direction {
        match self {
            Self::Write => Direction::Write,
            Self::Atomic(_) => Direction::Update,
            _ => Direction::Read,
        }
    }

    /// Whether its coordinates are integers, and it uses no sampler.
    pub fn addresses_texels(self) -> bool {
        matches!(self, Self::Fetch | Self::Write | Self::Atomic(_))
    }
}

/// What the coordinates range over.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Space {
    Line,
    Plane,
    Volume,
    Cube,
}

impl Space {
    pub fn coordinate_count(self) -> usize {
        if self == Self::Cube { 3 } else { self.axes() }
    }

    /// The axes of a layer.
    pub fn axes(self) -> usize {
        match self {
            Self::Line => 1,
            Self::Plane | Self::Cube => 2,
            Self::Volume => 3,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum LodMode {
    Implicit,
    Bias,
    Explicit,
    Gradient,
}

/// The operands of an image instruction. Those that it lacks are empty.
#[derive(Clone, Default)]
pub(crate) struct ImageArgs<'b> {
    pub coordinates: Vector<'b>,
    pub layer: Option<Val<'b>>,
    pub reference: Option<Val<'b>>,
    /// A bias or a level.
    pub lod: Option<Val<'b>>,
    pub gradients: [Vector<'b>; 2],
    pub offset: Vector<'b>,
    pub min_lod: Option<Val<'b>>,
    pub sample: Option<Val<'b>>,
    pub data: Vector<'b>,
}

const ARGUMENTS: usize = 10;

impl<'b> ImageArgs<'b> {
    /// In the order of their registers.
    fn in_order(&self) -> [&[Val<'b>]; ARGUMENTS] {
        let Self {
            coordinates,
            layer,
            reference,
            lod,
            gradients: [along_x, along_y],
            offset,
            min_lod,
            sample,
            data,
        } = self;
        let [layer, reference, lod, min_lod, sample] =
            [layer, reference, lod, min_lod, sample].map(Option::as_slice);
        [coordinates, layer, reference, lod, along_x, along_y, offset, min_lod, sample, data]
    }
}

/// The part of an image instruction that its routine is specialised on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ImageOp {
    pub action: Action,
    pub space: Space,
    pub lod: LodMode,
    pub reports_residency: bool,
    /// How many registers each operand takes.
    registers: [u8; ARGUMENTS],
}

impl ImageOp {
    pub fn new(action: Action, space: Space) -> Self {
        Self {
            action,
            space,
            lod: LodMode::Implicit,
            reports_residency: false,
            registers: [0; ARGUMENTS],
        }
    }

    /// The operands, as the routine finds them.
    pub(super) fn receive<'b>(&self, b: &'b Builder) -> ImageArgs<'b> {
        let position = if self.action.addresses_texels() { Type::I32 } else { Type::F32 };
        let (mut counts, mut registers) = (self.registers.into_iter(), 0..);
        let mut next = |ty| -> Vector<'b> {
            let count = counts.next().unwrap_or(0).into();
            registers.by_ref().take(count).map(|register| b.input(register, ty)).collect()
        };
        ImageArgs {
            coordinates: next(position),
            layer: next(position).pop(),
            reference: next(Type::F32).pop(),
            lod: next(position).pop(),
            gradients: [next(Type::F32), next(Type::F32)],
            offset: next(Type::I32),
            min_lod: next(Type::F32).pop(),
            sample: next(Type::I32).pop(),
            data: next(Type::I32),
        }
    }
}

pub(crate) struct ImageResult<'b> {
    /// The `I32` bits of the components.
    pub words: [Val<'b>; 4],
    /// The residency code: not zero if a texel was not resident.
    pub missing: Val<'b>,
}

/// An image instruction in a shader.
pub(crate) struct ImageCall<'b> {
    pub op: ImageOp,
    pub args: ImageArgs<'b>,
    pub view: Val<'b>,
    pub sampler: Val<'b>,
    /// What a projective instruction has divided its coordinates by.
    pub divisor: Option<Val<'b>>,
}

impl<'b> ImageCall<'b> {
    /// Calls the routine once for each view and sampler among the lanes. Where they are uniform, the
    /// loop folds away.
    pub fn emit(&self, worker: Val<'b>, library: Option<&Library>) -> ImageResult<'b> {
        let (b, operands) = (worker.builder(), self.args.in_order());
        let op = ImageOp { registers: operands.map(|operand| operand.len() as u8), ..self.op };
        let id = KeyId::of(&op);
        library.inspect(|library| library.register(id, op));
        let entry = worker.field(offset_of!(WorkerHeader, image_entry), Type::I64);
        let sampler =
            if op.action.addresses_texels() { self.sampler.like(0) } else { self.sampler };
        let params = [worker, self.view, sampler, b.constant(Type::I64, id.0)];
        let results = b.block(|done| {
            b.forever(|| {
                b.branch(self.view.eq(self.view.first()) & sampler.eq(sampler.first()), || {
                    let results =
                        b.call(entry, params, &operands.concat(), &[Type::I32; RESULT_REGISTERS]);
                    b.exit(done);
                    results
                })
            })
        });
        ImageResult { words: std::array::from_fn(|index| results[index]), missing: results[4] }
    }
}
