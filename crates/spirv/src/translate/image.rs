//! Image instructions. Each calls a routine that is specialised on its view and sampler.

use lacuna_check::Usage;
use lacuna_ir::{AtomicOp, Type, Val};
use lacuna_texel::sampling::{
    Action, ImageArgs, ImageOp, LodMode, RESULT_REGISTERS, Space, ViewQuery,
};
use smallvec::smallvec;
use spirv::{BuiltIn, Dim, ImageOperands, Op};

use super::Translator;
use crate::binary::{Id, Operands};
use crate::error::{Reason, Result};
use crate::request::{Request, ResourceOrigin};
use crate::values::{
    Data, ImageType, Kind, Object, Operation, Parts, Port, TexelPointer, reinterpret,
};

/// The inputs that say which texel of an input attachment is the fragment's own.
const SUBPASS_POSITION: [Port; 4] = [
    Port::built_in(BuiltIn::FragCoord, 0, Type::F32),
    Port::built_in(BuiltIn::FragCoord, 1, Type::F32),
    Port::built_in(BuiltIn::Layer, 0, Type::I32),
    Port::built_in(BuiltIn::ViewIndex, 0, Type::I32),
];

/// An image operand with its type.
#[derive(Clone, Copy)]
struct Image<'b> {
    ty: ImageType,
    view: Val<'b>,
    sampler: Val<'b>,
    origin: ResourceOrigin,
    variable: Option<Id>,
}

/// An image instruction, as its operands are read.
struct ImageCall<'b> {
    op: ImageOp,
    args: ImageArgs<'b>,
    image: Image<'b>,
    /// What a projective instruction has divided its coordinates by.
    divisor: Option<Val<'b>>,
}

struct ImageResult<'b> {
    /// The `I32` bits of the components.
    words: [Val<'b>; 4],
    /// The residency code: not zero if a texel was not resident.
    missing: Val<'b>,
}

impl Image<'_> {
    fn space(&self) -> Result<Space> {
        Ok(match self.ty.dim {
            Dim::Dim1D | Dim::DimBuffer => Space::Line,
            Dim::Dim2D | Dim::DimRect | Dim::DimSubpassData => Space::Plane,
            Dim::Dim3D => Space::Volume,
            Dim::DimCube => Space::Cube,
            other => return Err(Reason::Unsupported(format!("{other:?}"))),
        })
    }
}

/// A 32-bit form of an operand.
fn widen(value: Val<'_>) -> Val<'_> {
    value.to_signed(if value.ty().is_float() { Type::F32 } else { Type::I32 })
}

/// The words of a texel's components, of which a 64-bit texel has only one.
fn texel_words<'b>(values: &[Val<'b>]) -> Parts<'b> {
    if values[0].ty().bits() == 64 {
        return reinterpret(values, Type::I32).into_iter().take(4).collect();
    }
    values.iter().map(|&value| widen(value).bits()).collect()
}

/// The opposite of [`texel_words`].
fn texel_values<'b>(words: [Val<'b>; 4], ty: Type) -> Parts<'b> {
    match ty {
        Type::I64 => {
            let red = reinterpret(&words[..2], ty)[0];
            smallvec![red, red.like(0), red.like(0), words[3].to(ty)]
        }
        _ if ty.is_float() => words.iter().map(|word| word.bitcast(Type::F32).to(ty)).collect(),
        _ => words.iter().map(|word| word.to(ty)).collect(),
    }
}

/// How an instruction that reads texels differs from the plainest.
struct Form {
    action: Action,
    compares: bool,
    projects: bool,
    is_sparse: bool,
}

fn form(op: Op) -> Option<Form> {
    use Op::*;
    let action = match op {
        ImageSampleImplicitLod
        | ImageSampleDrefImplicitLod
        | ImageSampleProjImplicitLod
        | ImageSampleProjDrefImplicitLod
        | ImageSparseSampleImplicitLod
        | ImageSparseSampleDrefImplicitLod
        | ImageSampleExplicitLod
        | ImageSampleDrefExplicitLod
        | ImageSampleProjExplicitLod
        | ImageSampleProjDrefExplicitLod
        | ImageSparseSampleExplicitLod
        | ImageSparseSampleDrefExplicitLod => Action::Sample,
        ImageGather | ImageDrefGather | ImageSparseGather | ImageSparseDrefGather => {
            Action::Gather(0)
        }
        ImageFetch | ImageRead | ImageSparseFetch | ImageSparseRead => Action::Fetch,
        ImageQueryLod => Action::QueryLod,
        _ => return None,
    };
    let compares = matches!(
        op,
        ImageSampleDrefImplicitLod
            | ImageSampleDrefExplicitLod
            | ImageSampleProjDrefImplicitLod
            | ImageSampleProjDrefExplicitLod
            | ImageSparseSampleDrefImplicitLod
            | ImageSparseSampleDrefExplicitLod
            | ImageDrefGather
            | ImageSparseDrefGather
    );
    let is_within = |first: Op, last: Op| (first as u32..=last as u32).contains(&(op as u32));
    let projects = is_within(ImageSampleProjImplicitLod, ImageSampleProjDrefExplicitLod);
    let is_sparse = is_within(ImageSparseSampleImplicitLod, ImageSparseRead);
    Some(Form { action, compares, projects, is_sparse })
}

impl<'b> Translator<'b, '_> {
    fn as_image(&self, data: &Data<'b>) -> Result<Image<'b>> {
        let (origin, variable) = (data.qualifiers.origin, data.qualifiers.variable);
        match (self.values.types.kind(data.ty)?, &data.parts[..]) {
            (&Kind::Image(ty), &[view]) => {
                Ok(Image { ty, view, sampler: view.like(0), origin, variable })
            }
            (&Kind::SampledImage(ty), &[view, sampler]) => {
                Ok(Image { ty, view, sampler, origin, variable })
            }
            _ => Err(Reason::Malformed("its operand is not an image")),
        }
    }

    fn image_operand(&mut self, id: Id) -> Result<Image<'b>> {
        let data = self.data(id)?;
        self.as_image(&data)
    }

    pub fn image(&mut self, operation: Operation<'_>) -> Result<Option<Parts<'b>>> {
        let Operation { op, ty, args, .. } = operation;
        Ok(Some(match op {
            Op::Image => smallvec![self.values.scalar(args, 0)?],
            Op::ImageSparseTexelsResident => smallvec![self.values.scalar(args, 0)?.eq(0)],
            Op::ImageQueryLevels | Op::ImageQuerySamples => {
                let query =
                    if op == Op::ImageQueryLevels { ViewQuery::Levels } else { ViewQuery::Samples };
                smallvec![
                    self.query(query, self.values.scalar(args, 0)?, self.b.int(0))
                        .to(self.values.types.scalar(ty)?)
                ]
            }
            Op::ImageQuerySize | Op::ImageQuerySizeLod => {
                let (image, result) =
                    (self.image_operand(args.get(0)?)?, self.values.types.scalar(ty)?);
                let level = if op == Op::ImageQuerySizeLod {
                    widen(self.values.scalar(args, 1)?)
                } else {
                    self.b.int(0)
                };
                let space = image.space()?;
                let axes = (0..space.axes() as u8).map(ViewQuery::Size);
                let mut size: Parts<'b> =
                    axes.map(|query| self.query(query, image.view, level)).collect();
                if image.ty.arrayed {
                    let faces = if space == Space::Cube { 6 } else { 1 };
                    size.push(self.query(ViewQuery::Layers, image.view, self.b.int(0)) / faces);
                }
                size.into_iter().map(|side| side.to(result)).collect()
            }
            _ => match form(op) {
                Some(form) => self.read_texels(operation, form)?,
                None => return Ok(None),
            },
        }))
    }

    fn query(&mut self, query: ViewQuery, view: Val<'b>, level: Val<'b>) -> Val<'b> {
        self.imports.word(Request::Query(query), &[view, level])
    }

    /// Starts a call with the coordinates in `id`.
    fn begin_call(
        &mut self,
        image: Image<'b>,
        action: Action,
        id: Id,
        projects: bool,
    ) -> Result<ImageCall<'b>> {
        let (mut space, mut arrayed) =
            (image.space()?, image.ty.arrayed && action != Action::QueryLod);
        if space == Space::Cube && action.addresses_texels() {
            (space, arrayed) = (Space::Plane, true);
        }
        let mut given: Parts<'b> = self.data(id)?.parts.into_iter().map(widen).collect();
        if image.ty.dim == Dim::DimSubpassData {
            let own: Vec<_> = SUBPASS_POSITION
                .iter()
                .map(|port| self.read_port(port, None))
                .collect::<Result<_>>()?;
            let last_layer = self.query(ViewQuery::Layers, image.view, self.b.int(0)) - 1;
            let position =
                given.iter().zip(&own).map(|(&offset, own)| offset + own.to_signed(Type::I32));
            given = position.take(2).chain([(own[2] + own[3]).min(last_layer)]).collect();
            arrayed = true;
            self.info.reads_attachments = true;
        }
        let axes = space.coordinate_count();
        if given.len() < axes + usize::from(arrayed || projects) {
            return Err(Reason::Malformed("its coordinate has too few components"));
        }
        let divisor = projects.then(|| given[axes]);
        let coordinates =
            given[..axes].iter().map(|&one| divisor.map_or(one, |by| one / by)).collect();
        let args =
            ImageArgs { coordinates, layer: arrayed.then(|| given[axes]), ..ImageArgs::default() };
        let op = ImageOp::new(action, space);
        Ok(ImageCall { op, args, image, divisor })
    }

    /// Reads the optional operands, and gives the four offsets of a gather that has them.
    fn image_operands(
        &mut self,
        call: &mut ImageCall<'b>,
        words: &[u32],
    ) -> Result<Option<Parts<'b>>> {
        let Some((&mask, ids)) = words.split_first() else { return Ok(None) };
        let (ids, mut next) = (Operands(ids), 0);
        let mut take = |this: &mut Self| {
            next += 1;
            this.values
                .parts(ids, next - 1)
                .map(|parts| parts.into_iter().map(widen).collect::<Parts<'b>>())
        };
        let mut four_offsets = None;
        for flag in ImageOperands::from_bits_truncate(mask).iter() {
            match flag {
                ImageOperands::BIAS => {
                    (call.op.lod, call.args.lod) = (LodMode::Bias, Some(take(self)?[0]))
                }
                ImageOperands::LOD => {
                    (call.op.lod, call.args.lod) = (LodMode::Explicit, Some(take(self)?[0]))
                }
                ImageOperands::GRAD => {
                    (call.op.lod, call.args.gradients) =
                        (LodMode::Gradient, [take(self)?, take(self)?])
                }
                ImageOperands::CONST_OFFSET | ImageOperands::OFFSET => {
                    call.args.offset = take(self)?
                }
                ImageOperands::CONST_OFFSETS | ImageOperands::OFFSETS => {
                    four_offsets = Some(take(self)?)
                }
                ImageOperands::SAMPLE => call.args.sample = Some(take(self)?[0]),
                ImageOperands::MIN_LOD => call.args.min_lod = Some(take(self)?[0]),
                ImageOperands::MAKE_TEXEL_AVAILABLE | ImageOperands::MAKE_TEXEL_VISIBLE => {
                    _ = take(self)?
                }
                _ => {}
            }
        }
        Ok(four_offsets)
    }

    fn finish_call(&mut self, call: &ImageCall<'b>) -> ImageResult<'b> {
        let Image { view, sampler, .. } = call.image;
        let sampler = if call.op.action.addresses_texels() { sampler.like(0) } else { sampler };
        let args = [&[view, sampler, self.is_real()][..], &call.args.in_order().concat()].concat();
        let usage = match call.image.ty {
            ImageType { dim: Dim::DimSubpassData, .. } => Usage::InputAttachment,
            ImageType { is_storage: true, .. } => Usage::Storage,
            _ => Usage::Sampled,
        };
        self.place(call.image.variable, usage, self.instrument.atomic);
        let request = Request::Image(call.op.taking(&call.args));
        let results = self.imports.ask(request, &args, &[Type::I32; RESULT_REGISTERS]);
        ImageResult { words: std::array::from_fn(|index| results[index]), missing: results[4] }
    }

    fn read_texels(
        &mut self,
        Operation { ty, args, .. }: Operation<'_>,
        form: Form,
    ) -> Result<Parts<'b>> {
        let image = self.image_operand(args.get(0)?)?;
        let mut call = self.begin_call(image, form.action, args.get(1)?, form.projects)?;
        call.op.reports_residency = form.is_sparse;
        let is_gather = matches!(form.action, Action::Gather(_));
        if form.compares {
            let reference = widen(self.values.scalar(args, 2)?);
            call.args.reference = Some(call.divisor.map_or(reference, |by| reference / by));
        } else if is_gather {
            call.op.action = Action::Gather((self.values.constant(args, 2)? % 4) as u8);
        }
        let optional = args.from(2 + usize::from(form.compares || is_gather));
        let result = match self.image_operands(&mut call, optional)? {
            None => self.finish_call(&call),
            Some(offsets) => {
                let mut all = ImageResult { words: [self.b.int(0); 4], missing: self.b.int(0) };
                for (word, offset) in all.words.iter_mut().zip(offsets.chunks(2)) {
                    call.args.offset = offset.into();
                    // The last texel of a gather is the one at its origin.
                    let one = self.finish_call(&call);
                    (*word, all.missing) = (one.words[3], all.missing | one.missing);
                }
                all
            }
        };
        let texel_type = if form.is_sparse { self.values.types.child(ty, 1)? } else { ty };
        let count = self.values.types.get(texel_type)?.parts as usize;
        let texel = texel_values(result.words, self.values.types.scalar(texel_type)?)
            .into_iter()
            .take(count);
        Ok(form.is_sparse.then_some(result.missing).into_iter().chain(texel).collect())
    }

    fn write_texel(&mut self, call: &ImageCall<'b>) -> ImageResult<'b> {
        self.note_write(call.image.origin);
        self.b.when(self.is_real(), || self.finish_call(call))
    }

    pub fn image_write(&mut self, words: Operands<'_>) -> Result<()> {
        let image = self.image_operand(words.get(0)?)?;
        let mut call = self.begin_call(image, Action::Write, words.get(1)?, false)?;
        call.args.data = texel_words(&self.values.parts(words, 2)?);
        self.image_operands(&mut call, words.from(3))?;
        self.write_texel(&call);
        Ok(())
    }

    pub fn image_atomic(
        &mut self,
        texel: TexelPointer,
        op: AtomicOp,
        operands: &[Val<'b>],
    ) -> Result<Val<'b>> {
        let variable = self.data(texel.image)?;
        let (ty, qualifiers) = (self.pointer(&variable)?.pointee, variable.qualifiers);
        let parts = self.load(&Object::Data(variable), false)?;
        let image = self.as_image(&Data { ty, parts, qualifiers })?;
        let mut call = self.begin_call(image, Action::Atomic(op), texel.coordinate, false)?;
        if image.ty.multisampled {
            call.args.sample = Some(widen(self.values.scalar(Operands(&[texel.sample]), 0)?));
        }
        call.args.data = texel_words(operands);
        Ok(texel_values(self.write_texel(&call).words, operands[0].ty())[0])
    }
}

#[cfg(test)]
mod tests {
    use lacuna_ir::Builder;

    use super::*;

    #[test]
    fn a_64_bit_texel_takes_its_alpha_from_the_routine() {
        let b = Builder::new();
        let read = |words: [u32; 4]| -> Vec<_> {
            let values = texel_values(words.map(|word| b.int(word)), Type::I64);
            values.into_iter().filter_map(Val::as_constant).collect()
        };
        assert_eq!(read([2, 3, 0, 1]), [3 << 32 | 2, 0, 0, 1]);
        // This is what a null descriptor gives.
        assert_eq!(read([0; 4]), [0; 4]);
    }
}
