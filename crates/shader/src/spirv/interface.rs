//! Inputs and outputs. Stages exchange 32-bit words, each in a [`Slot`].

use lacuna_jit::{LANES, Type, Val};
use spirv::{BuiltIn, Decoration, StorageClass};

use super::Capture;
use super::binary::Id;
use super::decorations::Target;
use super::object::Cell;
use super::translator::{Result, Translator};
use super::types::Kind;
use crate::Stage;
use crate::error::Reason;
use crate::limits::{MAX_DISTANCES, MAX_FEEDBACK_BUFFERS, MAX_LOCATIONS};

/// One 32-bit word that passes into or out of a shader.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Slot {
    /// A component or element of a built-in.
    BuiltIn(BuiltIn, u32),
    /// The word `4 * location + component`.
    User(u32),
    /// That component of the second source of dual-source blending.
    SecondSource(u32),
    /// The word `4 * location + component` of a whole patch.
    Patch(u32),
}

impl Slot {
    /// Whether a patch has one of these, and not one for each control point.
    pub(crate) fn is_per_patch(self) -> bool {
        use BuiltIn::{TessLevelInner, TessLevelOuter};
        matches!(self, Self::Patch(_) | Self::BuiltIn(TessLevelOuter | TessLevelInner, _))
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Interpolation {
    #[default]
    Perspective,
    Linear,
    Flat,
}

/// Where in a pixel an input is evaluated.
#[derive(Clone, Copy)]
pub(crate) enum SamplePoint<'b> {
    Centroid,
    /// The sample that is being shaded.
    OwnSample,
    Sample(Val<'b>),
    /// From the centre.
    Offset([Val<'b>; 2]),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Sampling {
    #[default]
    Center,
    Centroid,
    Sample,
}

/// The decorations that members inherit.
#[derive(Clone, Copy, Debug, Default)]
struct Inherited {
    built_in: Option<BuiltIn>,
    component: u32,
    is_second_source: bool,
    interpolation: Interpolation,
    sampling: Sampling,
    stream: u32,
    feedback_buffer: Option<u32>,
    is_patch: bool,
}

/// One scalar of an input or an output.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Port {
    pub slot: Slot,
    pub ty: Type,
    pub is_input: bool,
    pub interpolation: Interpolation,
    sampling: Sampling,
    capture: Option<Capture>,
}

impl Port {
    /// An input that an instruction needs though the shader does not declare it.
    pub const fn built_in(built_in: BuiltIn, element: u32, ty: Type) -> Self {
        Self {
            slot: Slot::BuiltIn(built_in, element),
            ty,
            is_input: true,
            interpolation: Interpolation::Flat,
            sampling: Sampling::Center,
            capture: None,
        }
    }

    /// The port of the upper half of a 64-bit scalar.
    fn upper(mut self) -> Self {
        if let Slot::User(word) | Slot::Patch(word) = &mut self.slot {
            *word += 1;
        }
        self.capture =
            self.capture.map(|low| Capture { slot: self.slot, offset: low.offset + 4, ..low });
        self
    }

    /// The scalar whose words `read` gives.
    pub(super) fn join<'b>(&self, read: impl Fn(&Self) -> Option<Val<'b>>) -> Result<Val<'b>> {
        let word = |port: &Self| {
            let unsupported = || Reason::Unsupported(format!("the input {:?}", port.slot));
            read(port).map(Val::bits).ok_or_else(unsupported)
        };
        let low = word(self)?;
        Ok(match self.ty {
            Type::Bool => low.ne(0),
            Type::F16 | Type::F32 => low.bitcast(Type::F32).to(self.ty),
            Type::I64 | Type::F64 => {
                (low.to(Type::I64) | word(&self.upper())?.to(Type::I64) << 32).bitcast(self.ty)
            }
            _ => low.to(self.ty),
        })
    }

    /// The words of a scalar, as `I32`.
    pub(super) fn split(self, value: Val<'_>) -> impl Iterator<Item = (Self, Val<'_>)> {
        let bits = if self.ty == Type::F16 { value.to(Type::F32) } else { value }.bits();
        let upper = (self.ty.bits() == 64).then(|| (self.upper(), (bits >> 32).to(Type::I32)));
        std::iter::once((self, bits.to_signed(Type::I32))).chain(upper)
    }
}

/// What the stage around a shader does for it.
pub(crate) trait StageIo<'b> {
    /// The bits of an input, as any 32-bit type. `None` if the stage has no such built-in.
    fn input(&self, port: &Port, point: Option<SamplePoint<'b>>) -> Option<Val<'b>>;

    /// The same for an input of one vertex of a primitive or a patch. `vertex` may be any number.
    fn vertex_input(&self, _slot: Slot, _vertex: Val<'b>) -> Option<Val<'b>> {
        None
    }

    /// An output of a control shader: of one control point, or of the patch.
    fn load_output(&self, _slot: Slot, _vertex: Option<Val<'b>>) -> Option<Val<'b>> {
        None
    }

    /// Writes such an output in the `wanted` lanes.
    fn store_output(
        &self,
        _slot: Slot,
        _vertex: Option<Val<'b>>,
        _word: Val<'b>,
        _wanted: Val<'b>,
    ) {
    }

    /// Waits for the other subgroups of the workgroup or the patch.
    fn barrier(&self) {}

    fn emit_vertex(&self, _stream: u32, _outputs: &[(Port, Val<'b>)]) {}

    fn end_primitive(&self, _stream: u32) {}
}

/// Walks the scalars of an interface variable in order.
#[derive(Default)]
struct Cursor {
    ports: Vec<Port>,
    is_input: bool,
    location: u32,
    /// The next element of the current built-in.
    element: u32,
    feedback_offset: Option<u32>,
}

impl<'b> Translator<'b, '_> {
    /// Whether the variable `id` is an array with an element for each vertex of a primitive or a patch.
    pub fn is_per_vertex(&self, id: Id, class: StorageClass, ty: Id) -> Result<bool> {
        let has_vertices = match self.shader.stage {
            Stage::TessellationControl => {
                matches!(class, StorageClass::Input | StorageClass::Output)
            }
            Stage::TessellationEvaluation | Stage::Geometry => class == StorageClass::Input,
            _ => false,
        };
        let mut block = ty;
        while let &Kind::Array(element, _) = self.types.kind(block)? {
            block = element;
        }
        let built_in = self.decorations.get(id, Decoration::BuiltIn).and_then(BuiltIn::from_u32);
        let is_patch = built_in.is_some_and(|built_in| Slot::BuiltIn(built_in, 0).is_per_patch())
            || [(id, None), (block, Some(0))]
                .into_iter()
                .any(|target| self.decorations.of(target, Decoration::Patch).is_some());
        Ok(has_vertices && block != ty && !is_patch)
    }

    /// The port of each scalar of the variable `id`, or of one of its vertices.
    pub fn ports(&mut self, id: Id, class: StorageClass, ty: Id) -> Result<Vec<Port>> {
        self.types.ensure_splittable(ty)?;
        let mut cursor = Cursor { is_input: class == StorageClass::Input, ..Cursor::default() };
        let inherited = self.decorate((id, None), Inherited::default(), &mut cursor)?;
        self.collect_ports(ty, inherited, &mut cursor)?;
        Ok(cursor.ports)
    }

    fn decorate(
        &mut self,
        target: Target,
        mut inherited: Inherited,
        cursor: &mut Cursor,
    ) -> Result<Inherited> {
        let get = |decoration| self.decorations.of(target, decoration);
        if let Some(number) = get(Decoration::BuiltIn) {
            let built_in = BuiltIn::from_u32(number)
                .ok_or(Reason::Unsupported(format!("built-in {number}")))?;
            (inherited.built_in, cursor.element) = (Some(built_in), 0);
        }
        cursor.location = get(Decoration::Location).unwrap_or(cursor.location);
        inherited.component = get(Decoration::Component).unwrap_or(inherited.component) % 4;
        inherited.is_second_source |= get(Decoration::Index) == Some(1);
        inherited.is_patch |= get(Decoration::Patch).is_some();
        inherited.stream = get(Decoration::Stream).unwrap_or(inherited.stream);
        inherited.feedback_buffer = get(Decoration::XfbBuffer).or(inherited.feedback_buffer);
        cursor.feedback_offset = get(Decoration::Offset).or(cursor.feedback_offset);
        for (decoration, mode) in [
            (Decoration::NoPerspective, Interpolation::Linear),
            (Decoration::Flat, Interpolation::Flat),
        ] {
            inherited.interpolation = get(decoration).map_or(inherited.interpolation, |_| mode);
        }
        for (decoration, mode) in
            [(Decoration::Centroid, Sampling::Centroid), (Decoration::Sample, Sampling::Sample)]
        {
            inherited.sampling = get(decoration).map_or(inherited.sampling, |_| mode);
        }
        if let (Some(stride), Some(buffer)) =
            (get(Decoration::XfbStride), inherited.feedback_buffer)
        {
            self.info.capture_strides[buffer as usize % MAX_FEEDBACK_BUFFERS] = stride;
        }
        let names_a_sample =
            matches!(inherited.built_in, Some(BuiltIn::SampleId | BuiltIn::SamplePosition));
        self.info.per_sample |=
            cursor.is_input && (names_a_sample || inherited.sampling == Sampling::Sample);
        Ok(inherited)
    }

    fn collect_ports(&mut self, ty: Id, inherited: Inherited, cursor: &mut Cursor) -> Result<()> {
        self.spend(1)?;
        let count = self.types.child_count(ty)?;
        match self.types.kind(ty)? {
            Kind::Struct(_) => {
                let is_captured_whole = cursor.feedback_offset.is_some();
                for member in 0..count {
                    let inherited = self.decorate((ty, Some(member)), inherited, cursor)?;
                    let child = self.types.child(ty, member)?;
                    self.deeper(|this| this.collect_ports(child, inherited, cursor))?;
                    cursor.feedback_offset = cursor.feedback_offset.filter(|_| is_captured_whole);
                }
            }
            Kind::Array(..) | Kind::Matrix(..) => {
                let element = self.types.child(ty, 0)?;
                // Each block of an array is captured to a buffer of its own.
                let is_block = self.decorations.get(element, Decoration::Block).is_some();
                for index in 0..count {
                    let step = if is_block { index } else { 0 };
                    let feedback_buffer =
                        inherited.feedback_buffer.map(|buffer| buffer.saturating_add(step));
                    let inherited = Inherited { feedback_buffer, ..inherited };
                    self.deeper(|this| this.collect_ports(element, inherited, cursor))?;
                }
            }
            Kind::Scalar(_)
            | Kind::Vector(..)
            | Kind::Pointer(StorageClass::PhysicalStorageBuffer, _) => {
                self.collect_vector(self.types.scalar(ty)?, count.max(1), inherited, cursor)?;
            }
            _ => return Err(Reason::BadId { id: ty, expected: "a type of an input or output" }),
        }
        Ok(())
    }

    fn collect_vector(
        &mut self,
        ty: Type,
        count: u32,
        inherited: Inherited,
        cursor: &mut Cursor,
    ) -> Result<()> {
        let Inherited { interpolation, sampling, stream, component, .. } = inherited;
        let words = ty.bits().div_ceil(32);
        let locations =
            if inherited.built_in.is_some() { 0 } else { (component + count * words).div_ceil(4) };
        // A patch and its control points have a limit each, but are numbered together.
        let limit = match self.shader.stage {
            Stage::TessellationControl | Stage::TessellationEvaluation => 2 * MAX_LOCATIONS,
            _ => MAX_LOCATIONS,
        };
        Reason::at_most(cursor.location.saturating_add(locations) as usize, limit, "locations")?;
        for index in 0..count {
            let word = 4 * cursor.location + component + index * words;
            let slot = match inherited.built_in {
                Some(built_in) => {
                    let elements = cursor.element as usize + 1;
                    Reason::at_most(elements, MAX_DISTANCES, "elements in a built-in")?;
                    Slot::BuiltIn(built_in, cursor.element)
                }
                None if inherited.is_second_source => Slot::SecondSource(component + index),
                None if inherited.is_patch => Slot::Patch(word),
                None => Slot::User(word),
            };
            cursor.element += 1;
            let offset = cursor
                .feedback_offset
                .map(|offset| offset.min(1 << 30).next_multiple_of(4 * words));
            cursor.feedback_offset = offset.map(|offset| offset + 4 * words);
            let buffer = inherited
                .feedback_buffer
                .filter(|&buffer| (buffer as usize) < MAX_FEEDBACK_BUFFERS);
            let capture =
                buffer.zip(offset).map(|(buffer, offset)| Capture { slot, stream, buffer, offset });
            cursor.ports.push(Port {
                slot,
                ty,
                is_input: cursor.is_input,
                interpolation,
                sampling,
                capture,
            });
        }
        cursor.location += locations;
        Ok(())
    }

    /// The built-ins that are the same in every stage.
    fn common_input(&self, slot: Slot) -> Option<Val<'b>> {
        let Slot::BuiltIn(built_in, element) = slot else { return None };
        let mask = |of_lane: fn(u32) -> u32| {
            self.b.lanes(|lane| if element == 0 { of_lane(lane) & 0xffff } else { 0 })
        };
        Some(match built_in {
            BuiltIn::SubgroupSize => self.b.int(LANES as u32),
            BuiltIn::SubgroupLocalInvocationId => self.b.lane(),
            BuiltIn::SubgroupEqMask => mask(|lane| 1 << lane),
            BuiltIn::SubgroupGeMask => mask(|lane| !0 << lane),
            BuiltIn::SubgroupGtMask => mask(|lane| !1 << lane),
            BuiltIn::SubgroupLeMask => mask(|lane| !(!1 << lane)),
            BuiltIn::SubgroupLtMask => mask(|lane| !(!0 << lane)),
            BuiltIn::DeviceIndex => self.device_index(),
            BuiltIn::HelperInvocation => self.helper.get().to(Type::I32),
            _ => return None,
        })
    }

    pub fn read_port(&self, port: &Port, point: Option<SamplePoint<'b>>) -> Result<Val<'b>> {
        let point = point.or(match port.sampling {
            Sampling::Center => None,
            Sampling::Centroid => Some(SamplePoint::Centroid),
            Sampling::Sample => Some(SamplePoint::OwnSample),
        });
        port.join(|port| self.common_input(port.slot).or_else(|| self.env.io.input(port, point)))
    }

    /// The words of the outputs that `wanted` accepts, as `I32`.
    pub fn output_words(&self, wanted: impl Fn(&Cell<'b>) -> bool) -> Vec<(Port, Val<'b>)> {
        let cells = self.outputs.iter().flat_map(|cells| cells.iter()).filter(|cell| wanted(cell));
        cells.filter_map(|cell| Some(cell.port?.split(cell.variable.get()))).flatten().collect()
    }

    pub fn describe_outputs(&mut self, written: &[(Port, Val<'b>)]) {
        self.info.outputs = written.iter().map(|(port, _)| port.slot).collect();
        // An output that is never written still takes room in its buffer.
        self.info.captures =
            self.output_words(|_| true).iter().filter_map(|(port, _)| port.capture).collect();
    }
}
