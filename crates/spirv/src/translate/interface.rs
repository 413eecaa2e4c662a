//! Inputs and outputs. Stages exchange 32-bit words, each in a [`Slot`].

use std::rc::Rc;

use lacuna_ir::{LANES, Type, Val, Variable};
use spirv::{BuiltIn, Decoration, StorageClass};

use super::Translator;
use crate::binary::Id;
use crate::error::{Reason, Result};
use crate::info::{Capture, OutputWord};
use crate::limits::{MAX_DISTANCES, MAX_FEEDBACK_BUFFERS, MAX_LOCATIONS};
use crate::request::{Request, SamplePoint};
use crate::slot::{Interpolation, Slot};
use crate::stage::Stage;
use crate::values::{Cell, Kind, Port, Target};

/// Only outputs that overlap can reach this. Each vertex that a geometry shader emits copies them all.
const MAX_OUTPUT_SCALARS: usize = 1024;

/// What a shader leaves behind.
pub(super) struct Outputs<'b> {
    variables: Vec<Rc<[Cell<'b>]>>,
    /// The cells of all those.
    count: usize,
    /// Whether the lane is a helper invocation by now.
    pub helper: Variable<'b>,
}

impl<'b> Outputs<'b> {
    pub fn new(helper: Val<'b>) -> Self {
        Self { variables: Vec::new(), count: 0, helper: helper.builder().variable_with(helper) }
    }

    pub fn add(&mut self, cells: &Rc<[Cell<'b>]>) -> Result<()> {
        self.count += cells.len().max(1);
        self.variables.push(Rc::clone(cells));
        Reason::at_most(self.count, MAX_OUTPUT_SCALARS, "scalars in all outputs")
    }

    /// The words of the outputs that `wanted` accepts, as `I32`.
    fn words(&self, wanted: impl Fn(&Cell<'b>) -> bool) -> (Vec<Port>, Vec<Val<'b>>) {
        let cells =
            self.variables.iter().flat_map(|cells| cells.iter()).filter(|cell| wanted(cell));
        cells.filter_map(|cell| Some(cell.port?.split(cell.variable.get()))).flatten().unzip()
    }
}

/// The decorations that members inherit.
#[derive(Clone, Copy, Debug, Default)]
struct Inherited {
    built_in: Option<BuiltIn>,
    component: u32,
    is_second_source: bool,
    interpolation: Interpolation,
    point: SamplePoint,
    stream: u32,
    feedback_buffer: Option<u32>,
    is_patch: bool,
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
        let has_vertices = match self.entry.stage {
            Stage::TessellationControl => {
                matches!(class, StorageClass::Input | StorageClass::Output)
            }
            Stage::TessellationEvaluation | Stage::Geometry => class == StorageClass::Input,
            _ => false,
        };
        let mut block = ty;
        while let &Kind::Array(element, _) = self.values.types.kind(block)? {
            block = element;
        }
        let built_in =
            self.values.decorations.get(id, Decoration::BuiltIn).and_then(BuiltIn::from_u32);
        let is_patch = built_in.is_some_and(|built_in| Slot::BuiltIn(built_in, 0).is_per_patch())
            || [(id, None), (block, Some(0))]
                .into_iter()
                .any(|target| self.values.decorations.of(target, Decoration::Patch).is_some());
        Ok(has_vertices && block != ty && !is_patch)
    }

    /// The port of each scalar of the variable `id`, or of one of its vertices.
    pub fn ports(&mut self, id: Id, class: StorageClass, ty: Id) -> Result<Vec<Port>> {
        self.values.types.ensure_splittable(ty)?;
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
        let get = |decoration| self.values.decorations.of(target, decoration);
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
        if get(Decoration::Sample).is_some() {
            // The fragment is then at its sample.
            inherited.point = SamplePoint::Fragment;
        } else if get(Decoration::Centroid).is_some() {
            inherited.point = SamplePoint::Centroid;
        }
        if let (Some(stride), Some(buffer)) =
            (get(Decoration::XfbStride), inherited.feedback_buffer)
        {
            self.info.capture_strides[buffer as usize % MAX_FEEDBACK_BUFFERS] = stride;
        }
        let names_a_sample =
            matches!(inherited.built_in, Some(BuiltIn::SampleId | BuiltIn::SamplePosition));
        self.info.per_sample |=
            cursor.is_input && (names_a_sample || get(Decoration::Sample).is_some());
        Ok(inherited)
    }

    fn collect_ports(&mut self, ty: Id, inherited: Inherited, cursor: &mut Cursor) -> Result<()> {
        self.budget.spend(1)?;
        let count = self.values.types.child_count(ty)?;
        match self.values.types.kind(ty)? {
            Kind::Struct(_) => {
                let is_captured_whole = cursor.feedback_offset.is_some();
                for member in 0..count {
                    let inherited = self.decorate((ty, Some(member)), inherited, cursor)?;
                    let child = self.values.types.child(ty, member)?;
                    self.budget.deeper(|| self.collect_ports(child, inherited, cursor))?;
                    cursor.feedback_offset = cursor.feedback_offset.filter(|_| is_captured_whole);
                }
            }
            Kind::Array(..) | Kind::Matrix(..) => {
                let element = self.values.types.child(ty, 0)?;
                // Each block of an array is captured to a buffer of its own.
                let is_block = self.values.decorations.get(element, Decoration::Block).is_some();
                for index in 0..count {
                    let step = if is_block { index } else { 0 };
                    let feedback_buffer =
                        inherited.feedback_buffer.map(|buffer| buffer.saturating_add(step));
                    let inherited = Inherited { feedback_buffer, ..inherited };
                    self.budget.deeper(|| self.collect_ports(element, inherited, cursor))?;
                }
            }
            Kind::Scalar(_)
            | Kind::Vector(..)
            | Kind::Pointer(StorageClass::PhysicalStorageBuffer, _) => {
                self.collect_vector(
                    self.values.types.scalar(ty)?,
                    count.max(1),
                    inherited,
                    cursor,
                )?;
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
        let Inherited { interpolation, point, stream, component, .. } = inherited;
        let words = ty.bits().div_ceil(32);
        let locations =
            if inherited.built_in.is_some() { 0 } else { (component + count * words).div_ceil(4) };
        // A patch and its control points have a limit each, but are numbered together.
        let limit = match self.entry.stage {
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
                point,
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
            BuiltIn::HelperInvocation => self.outputs.helper.get().to(Type::I32),
            _ => return None,
        })
    }

    /// An input where its decorations say, or at a point that takes `args`.
    pub fn read_port(
        &mut self,
        port: &Port,
        at: Option<(SamplePoint, &[Val<'b>])>,
    ) -> Result<Val<'b>> {
        let (stage, (point, args)) = (self.entry.stage, at.unwrap_or((port.point, &[])));
        let varies = stage == Stage::Fragment && matches!(port.ty, Type::F16 | Type::F32);
        let interpolation = if varies { port.interpolation } else { Interpolation::Flat };
        port.join(|&Port { slot, .. }| {
            if let Some(word) = self.common_input(slot) {
                let is_constant = matches!(
                    slot,
                    Slot::BuiltIn(BuiltIn::SubgroupSize | BuiltIn::HelperInvocation, _)
                );
                self.info.sees_subgroup |= !is_constant;
                return Ok(word);
            } else if !stage.supplies(slot) {
                return Err(Reason::Unsupported(format!("the input {slot:?}")));
            } else if let (Stage::Vertex, Slot::User(word)) = (stage, slot) {
                self.info.attributes.insert(word / 4);
            }
            Ok(self.imports.word(Request::Input(slot, interpolation, point), args))
        })
    }

    pub fn emit_vertex(&mut self, stream: u32) {
        let (ports, words) = self.outputs.words(|_| true);
        let slots = ports.iter().map(|port| port.slot).collect();
        self.imports.tell(Request::EmitVertex(stream, slots), &words);
    }

    /// Describes the outputs, and gives the shader's results.
    pub fn results(&mut self) -> Vec<Val<'b>> {
        // An output that is never written still takes room in its buffer.
        let (ports, _) =
            self.outputs.words(|cell| cell.port.is_some_and(|it| it.capture.is_some()));
        self.info.captures = ports.iter().filter_map(|port| port.capture).collect();
        let (ports, mut words) = self.outputs.words(|cell| cell.is_written.get());
        let describe = |port: &Port| OutputWord { slot: port.slot, is_float: port.ty.is_float() };
        self.info.outputs = ports.iter().map(describe).collect();
        words.push(self.outputs.helper.get());
        words
    }
}
