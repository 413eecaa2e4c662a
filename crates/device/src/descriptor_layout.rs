//! Descriptor set layouts, pipeline layouts and update templates.
//!
//! A set's bindings lie one after another in the order of their numbers, so an update that runs over
//! the end of one binding simply continues into the next.

use std::ops::Range;
use std::sync::Arc;

use ash::vk::{self, DescriptorType as Type};
use lacuna_memory::Bytes;
use lacuna_spirv::{BindingKind, BindingLayout, SetLayout};
use lacuna_stage::Descriptor;
use lacuna_texel::Sampler;

use crate::properties::{MAX_DESCRIPTORS, MAX_INLINE_BLOCK_SIZE};
use crate::{Known, Lack, Result, room};

/// How many of a binding's descriptors a set has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Occupancy {
    /// All are valid whenever a shader names the binding.
    Full,
    /// Those that no invocation reaches may be missing or stale.
    Partial,
    /// Each set chooses a count of its own, up to the binding's.
    Variable,
}

impl From<vk::DescriptorBindingFlags> for Occupancy {
    fn from(flags: vk::DescriptorBindingFlags) -> Self {
        if flags.contains(vk::DescriptorBindingFlags::VARIABLE_DESCRIPTOR_COUNT) {
            Self::Variable
        } else if flags.contains(vk::DescriptorBindingFlags::PARTIALLY_BOUND) {
            Self::Partial
        } else {
            Self::Full
        }
    }
}

/// One binding of a new set layout.
#[derive(Clone, Debug)]
pub struct BindingInfo {
    /// The binding's number.
    pub number: u32,
    /// The type of its descriptors.
    pub descriptor_type: Type,
    /// How many it has, or how many bytes an inline block has.
    pub count: u32,
    /// Which of those a shader may find valid.
    pub occupancy: Occupancy,
    /// None, or one for each descriptor.
    pub immutable_samplers: Vec<Arc<Sampler>>,
}

impl BindingInfo {
    /// The room that `count` of the binding's elements take, in descriptors.
    fn slots(&self, count: u32) -> usize {
        match self.descriptor_type {
            Type::INLINE_UNIFORM_BLOCK => (count as usize).div_ceil(Descriptor::SIZE.as_usize()),
            _ => count as usize,
        }
    }
}

/// A `VkDescriptorSetLayout`.
pub struct DescriptorSetLayout {
    /// Sorted by number, each with its first slot.
    bindings: Vec<(BindingInfo, usize)>,
    pub(crate) for_shaders: Arc<SetLayout>,
}

impl DescriptorSetLayout {
    /// Fails for a flag or a type of descriptor that the device does not have.
    pub fn new(
        flags: vk::DescriptorSetLayoutCreateFlags,
        bindings: Vec<BindingInfo>,
    ) -> Result<Self> {
        Lack::unless(flags.is_known(), "layout flag among", flags)?;
        // A binding without descriptors is only a reserved number.
        for BindingInfo { descriptor_type, .. } in bindings.iter().filter(|one| one.count > 0) {
            Lack::unless(descriptor_type.is_known(), "descriptor type", descriptor_type)?;
        }
        Ok(Self::place(bindings))
    }

    /// Lays `bindings` out, which may come in any order.
    pub(crate) fn place(mut bindings: Vec<BindingInfo>) -> Self {
        bindings.sort_by_key(|binding| binding.number);
        let (mut next_slot, mut next_offset) = (0, 0u32);
        let mut for_shaders = SetLayout::default();
        let place = |binding: BindingInfo| {
            let kind = match binding.descriptor_type {
                Type::INLINE_UNIFORM_BLOCK => BindingKind::InlineBlock,
                Type::UNIFORM_BUFFER_DYNAMIC | Type::STORAGE_BUFFER_DYNAMIC => {
                    let first_offset = next_offset;
                    next_offset = next_offset.saturating_add(binding.count);
                    BindingKind::DynamicBuffers { first_offset }
                }
                Type::UNIFORM_BUFFER | Type::STORAGE_BUFFER => BindingKind::Buffers,
                _ => BindingKind::Handles,
            };
            let first_slot = next_slot;
            next_slot += binding.slots(binding.count);
            let offset: Bytes = Descriptor::SIZE * first_slot as u64;
            let (count, is_partial) = (binding.count, binding.occupancy != Occupancy::Full);
            for_shaders.0.insert(binding.number, BindingLayout { kind, offset, count, is_partial });
            (binding, first_slot)
        };
        let bindings = bindings.into_iter().map(place).collect();
        Self { bindings, for_shaders: for_shaders.into() }
    }

    /// Whether the device supports the layout, and the largest count of its variable binding.
    pub fn support(&self) -> (bool, u32) {
        let descriptors = |binding: &BindingInfo, count: u32| match binding.descriptor_type {
            Type::INLINE_UNIFORM_BLOCK => 1,
            _ => u64::from(count),
        };
        let total = |variable_count| -> u64 {
            self.counts(variable_count).map(|(binding, count)| descriptors(binding, count)).sum()
        };
        let variable =
            self.bindings.iter().find(|(binding, _)| binding.occupancy == Occupancy::Variable);
        let most = variable.map_or(0, |(binding, _)| match binding.descriptor_type {
            Type::INLINE_UNIFORM_BLOCK => MAX_INLINE_BLOCK_SIZE,
            _ => u64::from(MAX_DESCRIPTORS).saturating_sub(total(0)) as u32,
        });
        (total(u32::MAX) <= MAX_DESCRIPTORS.into(), most)
    }

    /// Each binding, and its count in a set that asks for `variable_count`.
    pub(crate) fn counts(&self, variable_count: u32) -> impl Iterator<Item = (&BindingInfo, u32)> {
        self.bindings.iter().map(move |(binding, _)| {
            (
                binding,
                if binding.occupancy == Occupancy::Variable {
                    variable_count.min(binding.count)
                } else {
                    binding.count
                },
            )
        })
    }

    /// The size of such a set, in descriptors.
    pub(crate) fn slots(&self, variable_count: u32) -> usize {
        self.counts(variable_count).map(|(binding, count)| binding.slots(count)).sum()
    }

    /// The bindings from `number` on, each with its first slot.
    pub(crate) fn bindings_from(&self, number: u32) -> &[(BindingInfo, usize)] {
        &self.bindings[self.bindings.partition_point(|(binding, _)| binding.number < number)..]
    }

    /// The positions in a set's memory of an inline block's bytes, from `offset` on through the
    /// following blocks.
    pub(crate) fn inline_bytes(&self, number: u32, offset: u32) -> impl Iterator<Item = usize> {
        let bytes = |(binding, first_slot): &(BindingInfo, usize)| -> Range<usize> {
            let start = first_slot * Descriptor::SIZE.as_usize();
            start..start + binding.count as usize
        };
        self.bindings_from(number).iter().flat_map(bytes).skip(offset as usize)
    }
}

/// A `VkPipelineLayout`. Push constants are one block for all stages, so their ranges do not matter.
pub struct PipelineLayout {
    pub(crate) sets: Vec<Arc<DescriptorSetLayout>>,
    pub(crate) for_shaders: lacuna_spirv::PipelineLayout,
}

impl PipelineLayout {
    /// A layout with these sets. That of a pipeline library may leave out those of other stages: a shader
    /// finds each set, and its dynamic offsets, without knowing the others.
    pub fn new<'a>(
        sets: impl Iterator<Item = Option<&'a Arc<DescriptorSetLayout>>>,
    ) -> Result<Self> {
        let empty = || DescriptorSetLayout::place(Vec::new()).into();
        let sets = room::gather(sets.map(|set| set.map_or_else(empty, Arc::clone)))?;
        let for_shaders = sets.iter().map(|set| Arc::clone(&set.for_shaders)).collect();
        Ok(Self { sets, for_shaders: lacuna_spirv::PipelineLayout(for_shaders) })
    }
}

/// One write of an update template.
pub type TemplateEntry = vk::DescriptorUpdateTemplateEntry;

/// A `VkDescriptorUpdateTemplate`.
pub struct UpdateTemplate {
    /// The writes.
    pub entries: Vec<TemplateEntry>,
    /// Where the descriptors go if they are pushed.
    pub bind_point: vk::PipelineBindPoint,
}
