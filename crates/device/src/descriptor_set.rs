//! Descriptor sets, and writing to them.

use std::sync::Arc;

use ash::vk::DescriptorType;
use lacuna_stage::Descriptor;
use lacuna_stage::HostPtr;
use lacuna_texel::Sampler;
use parking_lot::{Mutex, MutexGuard};

use crate::descriptor_pool::Charge;
use crate::{BufferSpan, BufferView, DescriptorSetLayout, Error, ImageView, Result, room};

/// What one descriptor is set to. Whatever is missing is null.
#[derive(Clone, Copy)]
pub enum Resource<'a> {
    /// A uniform or storage buffer.
    Buffer(BufferSpan<'a>),
    /// A texel buffer.
    Texels(Option<&'a BufferView>),
    /// An image, a sampler, or both.
    Image(Option<&'a ImageView>, Option<&'a Arc<Sampler>>),
}

/// A `VkDescriptorSet`, or the descriptors of one push.
pub struct DescriptorSet {
    pub(crate) layout: Arc<DescriptorSetLayout>,
    /// Never resized, because shaders read it at `address`.
    slots: Mutex<Vec<Descriptor>>,
    pub(crate) address: HostPtr<Descriptor>,
    _charge: Option<Charge>,
}

impl DescriptorSet {
    pub(crate) fn new(
        layout: &Arc<DescriptorSetLayout>,
        variable_count: u32,
        charge: Option<Charge>,
    ) -> Result<Self> {
        let (count, mut slots) = (layout.slots(variable_count), Vec::new());
        room::ask_for::<Descriptor>(count.div_ceil(2))?;
        slots.try_reserve_exact(count).map_err(|_| Error::OutOfHostMemory)?;
        slots.resize(count, Descriptor::default());
        for (binding, first_slot) in layout.bindings_from(0) {
            for (slot, sampler) in
                slots.iter_mut().skip(*first_slot).zip(&binding.immutable_samplers)
            {
                slot.set_sampler(Some(sampler));
            }
        }
        let address = HostPtr::first(&slots);
        Ok(Self { layout: Arc::clone(layout), slots: slots.into(), address, _charge: charge })
    }

    /// Starts an update.
    pub fn writer(&self) -> SetWriter<'_> {
        SetWriter { layout: &self.layout, slots: self.slots.lock() }
    }

    /// Copies `count` descriptors, or bytes of inline blocks. Each place is a binding and an element.
    pub fn copy_from(&self, to: (u32, u32), source: &Self, from: (u32, u32), count: u32) {
        let Some((binding, first_slot)) = source.layout.bindings_from(from.0).first() else {
            return;
        };
        // Reading before writing lets a set be its own source.
        if binding.descriptor_type == DescriptorType::INLINE_UNIFORM_BLOCK {
            let slots = source.slots.lock();
            let memory: &[u8] = bytemuck::cast_slice(&slots);
            let positions = source.layout.inline_bytes(from.0, from.1).take(count as usize);
            let bytes: Vec<u8> = positions.map_while(|at| memory.get(at).copied()).collect();
            drop(slots);
            self.writer().write_inline(to.0, to.1, &bytes);
        } else {
            // In pieces, because a set can be huge and this call cannot fail.
            const PIECE: u32 = 1024;
            for done in (0..count).step_by(PIECE as usize) {
                let start = first_slot + from.1 as usize + done as usize;
                let length = PIECE.min(count - done) as usize;
                let copied: Vec<_> =
                    source.slots.lock().iter().skip(start).take(length).copied().collect();
                self.writer().store(to.0, to.1.saturating_add(done), copied.into_iter());
            }
        }
    }

    /// Starts from the descriptors of an earlier push with the same layout.
    pub(crate) fn inherit(&self, earlier: &Self) {
        if earlier.layout.for_shaders == self.layout.for_shaders {
            self.writer().store(0, 0, earlier.slots.lock().iter().copied());
        }
    }
}

/// An update of one set. What would lie past the set's end is dropped.
pub struct SetWriter<'a> {
    layout: &'a DescriptorSetLayout,
    slots: MutexGuard<'a, Vec<Descriptor>>,
}

impl SetWriter<'_> {
    /// Whether Vulkan ignores the samplers of a write to `binding`.
    pub fn has_immutable_samplers(&self, binding: u32) -> bool {
        let first = self.layout.bindings_from(binding).first();
        first.is_some_and(|(binding, _)| !binding.immutable_samplers.is_empty())
    }

    /// Sets consecutive descriptors, from `element` of `binding` on.
    pub fn write<'r>(
        &mut self,
        binding: u32,
        element: u32,
        resources: impl Iterator<Item = Resource<'r>>,
    ) {
        let descriptors = resources.map(|resource| {
            let (view, sampler) = match resource {
                Resource::Buffer(span) => return Descriptor::buffer(span.range()),
                Resource::Texels(view) => (view.map(|view| &view.0), None),
                Resource::Image(view, sampler) => (view.map(ImageView::for_shaders), sampler),
            };
            let mut descriptor = Descriptor::default();
            descriptor.set_view(view);
            descriptor.set_sampler(sampler);
            descriptor
        });
        self.store(binding, element, descriptors);
    }

    /// Sets consecutive bytes of inline uniform blocks, from `offset` in `binding` on.
    pub fn write_inline(&mut self, binding: u32, offset: u32, bytes: &[u8]) {
        let memory: &mut [u8] = bytemuck::cast_slice_mut(&mut self.slots);
        for (at, &byte) in self.layout.inline_bytes(binding, offset).zip(bytes) {
            if let Some(target) = memory.get_mut(at) {
                *target = byte;
            }
        }
    }

    /// Overwrites whole descriptors, then puts back the immutable samplers among them.
    fn store(&mut self, binding: u32, element: u32, descriptors: impl Iterator<Item = Descriptor>) {
        let bindings = self.layout.bindings_from(binding);
        let Some((_, first_slot)) = bindings.first() else { return };
        let start = first_slot + element as usize;
        let written = self.slots.iter_mut().skip(start).zip(descriptors);
        let end = start + written.map(|(slot, descriptor)| *slot = descriptor).count();

        for (binding, first_slot) in bindings.iter().take_while(|(_, first_slot)| *first_slot < end)
        {
            let last = end.min(first_slot + binding.immutable_samplers.len());
            for slot in start.max(*first_slot)..last {
                self.slots[slot].set_sampler(Some(&binding.immutable_samplers[slot - first_slot]));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use lacuna_memory::Bytes;
    use lacuna_texel::SamplerInfo;

    use super::*;
    use crate::{BindingInfo, testing};

    fn set(
        descriptor_type: DescriptorType,
        counts: &[u32],
        sampler: Option<&Arc<Sampler>>,
    ) -> DescriptorSet {
        let bindings = counts.iter().zip(0..).map(|(&count, number)| BindingInfo {
            number,
            descriptor_type,
            count,
            occupancy: crate::Occupancy::Full,
            immutable_samplers: sampler.map_or(vec![], |one| vec![one.clone(); count as usize]),
        });
        DescriptorSet::new(&Arc::new(DescriptorSetLayout::place(bindings.collect())), 0, None)
            .unwrap()
    }

    #[test]
    fn an_inline_write_continues_past_padding_into_the_next_block() {
        let set = set(DescriptorType::INLINE_UNIFORM_BLOCK, &[8, 0, 4], None);
        set.writer().write_inline(0, 4, &[1, 2, 3, 4, 5, 6, 7, 8]);
        let bytes: Vec<u8> = bytemuck::cast_slice(&set.slots.lock()).to_vec();
        assert_eq!((&bytes[4..9], &bytes[16..20]), (&[1, 2, 3, 4, 0][..], &[5, 6, 7, 8][..]));
    }

    #[test]
    fn a_long_copy_runs_through_bindings() {
        let [source, target] =
            [(); 2].map(|()| set(DescriptorType::STORAGE_BUFFER, &[1500; 2], None));
        let buffer = testing::buffer(&testing::device(), Bytes(4096));
        let range = |at| BufferSpan { buffer: Some(&buffer), offset: Bytes(at), size: Bytes(4) };
        source.writer().write(0, 0, (1..=3000).map(range).map(Resource::Buffer));
        target.copy_from((0, 2), &source, (0, 1), 2990);
        let (source, target) = (source.slots.lock(), target.slots.lock());
        assert_eq!(target[2..2992], source[1..2991]);
        assert_eq!([target[1], target[2992]], [Descriptor::default(); 2]);
    }

    #[test]
    fn writes_and_copies_keep_immutable_samplers() {
        let kind = DescriptorType::COMBINED_IMAGE_SAMPLER;
        let target = set(kind, &[2, 2], Some(&Sampler::new(&SamplerInfo::default())));
        let before = target.slots.lock().clone();
        target.writer().write(0, 1, [Resource::Image(None, None); 2].into_iter());
        target.copy_from((0, 0), &set(kind, &[4], None), (0, 0), 4);
        assert_eq!(*target.slots.lock(), before);
        assert_ne!(before[3], Descriptor::default());
    }
}
