//! How a shaded vertex is laid out in memory.

use std::collections::BTreeMap;
use std::hash::Hash;

use lacuna_ir::{LoadKind, Place, Type, Val};
use lacuna_spirv::{BuiltIn, Slot, Stage};
use xxhash_rust::xxh3::Xxh3Default;

use crate::shader::Shader;

/// The four words of a record that a slot shares with others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Group {
    Position,
    OuterLevels,
    InnerLevels,
    /// The point size, layer, viewport and primitive ID.
    Scalars,
    Marker,
    Clip(u32),
    Cull(u32),
    Location(u32),
}

const GROUP_SIZE: u32 = 16;

fn locate(slot: Slot) -> Option<(Group, u32)> {
    Some(match slot {
        Slot::BuiltIn(BuiltIn::Position, component) => (Group::Position, component % 4),
        Slot::BuiltIn(BuiltIn::PointSize, _) => (Group::Scalars, 0),
        Slot::BuiltIn(BuiltIn::Layer, _) => (Group::Scalars, 1),
        Slot::BuiltIn(BuiltIn::ViewportIndex, _) => (Group::Scalars, 2),
        Slot::BuiltIn(BuiltIn::PrimitiveId, _) => (Group::Scalars, 3),
        Slot::BuiltIn(BuiltIn::ClipDistance, index) => (Group::Clip(index / 4), index % 4),
        Slot::BuiltIn(BuiltIn::CullDistance, index) => (Group::Cull(index / 4), index % 4),
        Slot::BuiltIn(BuiltIn::TessLevelOuter, index) => (Group::OuterLevels, index % 4),
        Slot::BuiltIn(BuiltIn::TessLevelInner, index) => (Group::InnerLevels, index % 4),
        Slot::User(word) | Slot::Patch(word) => (Group::Location(word / 4), word % 4),
        _ => return None,
    })
}

/// What a geometry shader says about each vertex that it emits.
#[derive(Clone, Copy, Debug)]
pub struct Marker(pub u32);

impl Marker {
    pub(crate) const STARTS_STRIP: u32 = 1 << 8;

    /// The vertex stream.
    pub fn stream(self) -> u32 {
        self.0 % Self::STARTS_STRIP
    }

    /// Whether a new strip starts with the vertex.
    pub fn starts_strip(self) -> bool {
        self.0 & Self::STARTS_STRIP != 0
    }
}

/// The outputs of a shader for one vertex or one patch, as 32-bit words.
#[derive(Clone, Debug, Default)]
pub struct RecordLayout {
    /// A hash of the two maps, from which the rest follows. It stands for the layout in keys.
    pub(crate) id: u128,
    groups: BTreeMap<Group, u32>,
    words: BTreeMap<Slot, usize>,
    /// The word of the point size, if the shader writes it.
    pub point_size: Option<usize>,
    /// The word of the layer.
    pub layer: Option<usize>,
    /// The word of the viewport index.
    pub viewport: Option<usize>,
    /// The word of the primitive ID.
    pub primitive_id: Option<usize>,
    /// The words of the clip distances.
    pub clip_distances: Vec<usize>,
    /// The words of the cull distances.
    pub cull_distances: Vec<usize>,
    /// The word of a geometry shader's [`Marker`].
    pub marker: Option<usize>,
}

impl RecordLayout {
    /// The layout of what `shader` writes for a vertex. The position comes first.
    pub fn of(shader: &Shader) -> Self {
        let marker = (shader.stage() == Stage::Geometry).then_some(Group::Marker);
        Self::new(shader, |slot| !slot.is_per_patch(), [Group::Position].into_iter().chain(marker))
    }

    /// The layout of what a control shader writes for a patch. The levels come first.
    pub(crate) fn of_patch(shader: &Shader) -> Self {
        Self::new(shader, Slot::is_per_patch, [Group::OuterLevels, Group::InnerLevels])
    }

    fn new(
        shader: &Shader,
        holds: fn(Slot) -> bool,
        always: impl IntoIterator<Item = Group>,
    ) -> Self {
        let held =
            || shader.info().outputs.iter().map(|word| word.slot).filter(|&slot| holds(slot));
        let slots = || held().filter_map(|slot| Some((slot, locate(slot)?)));
        let used = slots().map(|(_, (group, _))| group).chain(always);
        let mut groups: BTreeMap<Group, u32> = used.map(|group| (group, 0)).collect();
        groups.values_mut().zip(0..).for_each(|(offset, index)| *offset = index * GROUP_SIZE);
        let words: BTreeMap<_, _> = slots()
            .map(|(slot, (group, component))| (slot, (groups[&group] / 4 + component) as usize))
            .collect();
        let all = |built_in| {
            words
                .range(Slot::BuiltIn(built_in, 0)..=Slot::BuiltIn(built_in, u32::MAX))
                .map(|(_, &word)| word)
        };
        let mut hasher = Xxh3Default::new();
        (&groups, &words).hash(&mut hasher);
        Self {
            id: hasher.digest128(),
            point_size: all(BuiltIn::PointSize).next(),
            layer: all(BuiltIn::Layer).next(),
            viewport: all(BuiltIn::ViewportIndex).next(),
            primitive_id: all(BuiltIn::PrimitiveId).next(),
            clip_distances: all(BuiltIn::ClipDistance).collect(),
            cull_distances: all(BuiltIn::CullDistance).collect(),
            marker: groups.get(&Group::Marker).map(|&offset| offset as usize / 4),
            groups,
            words,
        }
    }

    /// The words in a record. It is a multiple of four.
    pub fn word_count(&self) -> usize {
        4 * self.groups.len()
    }

    /// The word that holds `slot`, if the shader writes it.
    pub fn word(&self, slot: Slot) -> Option<usize> {
        self.words.get(&slot).copied()
    }

    pub(crate) fn stride(&self) -> u32 {
        GROUP_SIZE * self.groups.len() as u32
    }

    /// One word of the record at `place`, or zero if it has no such slot.
    pub(crate) fn load<'b>(&self, place: Place<'b>, slot: Slot) -> Val<'b> {
        self.word(slot).map_or(place.offset.like(0), |word| {
            let group = place.plus(word as u32 / 4 * GROUP_SIZE);
            group.load_many(Type::I32, 4, LoadKind::Invariant)[word % 4]
        })
    }

    /// Writes a whole record at `place`.
    pub(crate) fn store<'b>(
        &self,
        place: Place<'b>,
        outputs: &[(Slot, Val<'b>)],
        marker: Option<Val<'b>>,
    ) {
        let mut words = vec![place.offset.like(0); self.word_count()];
        let located = outputs.iter().map(|&(slot, value)| (self.word(slot), Some(value)));
        for (word, value) in located.chain([(self.marker, marker)]) {
            if let Some((word, value)) = word.zip(value) {
                words[word] = value;
            }
        }
        words
            .chunks(4)
            .zip(0..)
            .for_each(|(group, index)| place.plus(index * GROUP_SIZE).store(group));
    }
}
