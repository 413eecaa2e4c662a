//! Writing descriptors: directly, by template, or pushed into a command buffer.

use ash::vk::{self, DescriptorType as Type};
use lacuna_device::{
    BufferSpan, Recorder, Resource, SetWriter, TemplateEntry, UpdateTemplate, bind_points, gather,
};
use lacuna_memory::Bytes;

use crate::abi::{Handle, New, Opaque, Valid, object, pointer};
use crate::failure::Result;

/// Carries out one write, whose elements lie `entry.stride` apart from `data + entry.offset` on.
///
/// # Safety
///
/// Each element is what Vulkan's valid usage asks for `entry.descriptor_type`.
unsafe fn write(set: &mut SetWriter, entry: &TemplateEntry, data: *const u8) {
    let (binding, element, kind) =
        (entry.dst_binding, entry.dst_array_element, entry.descriptor_type);
    let start = data.wrapping_add(entry.offset);
    if kind == Type::INLINE_UNIFORM_BLOCK {
        // SAFETY: the elements of an inline block are consecutive bytes.
        return set.write_inline(binding, element, unsafe {
            pointer::slice(start, entry.descriptor_count)
        });
    }
    let has_sampler = matches!(kind, Type::SAMPLER | Type::COMBINED_IMAGE_SAMPLER)
        && !set.has_immutable_samplers(binding);
    let resource = |index: usize| {
        let at = start.wrapping_add(index * entry.stride);
        // SAFETY: the element has the type that `kind` implies, and only its members in use are read.
        unsafe {
            match kind {
                Type::UNIFORM_BUFFER
                | Type::STORAGE_BUFFER
                | Type::UNIFORM_BUFFER_DYNAMIC
                | Type::STORAGE_BUFFER_DYNAMIC => {
                    let info = at.cast::<vk::DescriptorBufferInfo>().read_unaligned();
                    let (offset, size) = (Bytes(info.offset), Bytes(info.range));
                    Resource::Buffer(BufferSpan { buffer: object(info.buffer), offset, size })
                }
                Type::UNIFORM_TEXEL_BUFFER | Type::STORAGE_TEXEL_BUFFER => {
                    Resource::Texels(object(at.cast::<vk::BufferView>().read_unaligned()))
                }
                _ => {
                    let info = at.cast::<vk::DescriptorImageInfo>().read_unaligned();
                    let view = (kind != Type::SAMPLER).then(|| object(info.image_view)).flatten();
                    let sampler = has_sampler.then(|| object(info.sampler)).flatten();
                    Resource::Image(view.map(|view| &**view), sampler)
                }
            }
        }
    };
    set.write(binding, element, (0..entry.descriptor_count as usize).map(resource));
}

/// A plain write is a template entry over the array that its type selects.
fn write_plain(set: &mut SetWriter, info: &Valid<vk::WriteDescriptorSet>) {
    fn array<T>(first: *const T, name: &str) -> (*const u8, usize) {
        if first.is_null() {
            pointer::refuse_null(name);
        }
        (first.cast(), size_of::<T>())
    }
    let (data, stride) = match info.descriptor_type {
        Type::INLINE_UNIFORM_BLOCK => match info.next::<vk::WriteDescriptorSetInlineUniformBlock>()
        {
            Some(block) => array(block.data().as_ptr(), "pData"),
            None => return,
        },
        Type::UNIFORM_BUFFER
        | Type::STORAGE_BUFFER
        | Type::UNIFORM_BUFFER_DYNAMIC
        | Type::STORAGE_BUFFER_DYNAMIC => {
            array(info.p_buffer_info, "VkWriteDescriptorSet::pBufferInfo")
        }
        Type::UNIFORM_TEXEL_BUFFER | Type::STORAGE_TEXEL_BUFFER => {
            array(info.p_texel_buffer_view, "VkWriteDescriptorSet::pTexelBufferView")
        }
        _ => array(info.p_image_info, "VkWriteDescriptorSet::pImageInfo"),
    };
    let entry = TemplateEntry {
        dst_binding: info.dst_binding,
        dst_array_element: info.dst_array_element,
        descriptor_count: info.descriptor_count,
        descriptor_type: info.descriptor_type,
        offset: 0,
        stride,
    };
    // SAFETY: valid usage vouches for the array that the type selects.
    unsafe { write(set, &entry, data) }
}

fn write_by_template(set: &mut SetWriter, template: &UpdateTemplate, data: Opaque) {
    if data.get().is_null() {
        pointer::refuse_null("pData");
    }
    for entry in &template.entries {
        // SAFETY: valid usage makes `data` hold what the template describes.
        unsafe { write(set, entry, data.get().cast()) }
    }
}

pub fn update_descriptor_sets(
    _: &Handle<vk::Device>,
    writes: &[Valid<vk::WriteDescriptorSet>],
    copies: &[Valid<vk::CopyDescriptorSet>],
) {
    for info in writes {
        // SAFETY: only a push ignores the set.
        write_plain(&mut unsafe { info.dst_set() }.writer(), info);
    }
    for copy in copies {
        let from = (copy.src_binding, copy.src_array_element);
        let to = (copy.dst_binding, copy.dst_array_element);
        copy.dst_set().copy_from(to, copy.src_set(), from, copy.descriptor_count);
    }
}

pub fn create_descriptor_update_template(
    _: &Handle<vk::Device>,
    info: &Valid<vk::DescriptorUpdateTemplateCreateInfo>,
    new: New<vk::DescriptorUpdateTemplate>,
) -> Result {
    let entries = gather(info.descriptor_update_entries().iter().copied())?;
    new.put(UpdateTemplate { entries, bind_point: info.pipeline_bind_point })
}

pub fn update_descriptor_set_with_template(
    _: &Handle<vk::Device>,
    set: &Handle<vk::DescriptorSet>,
    template: &Handle<vk::DescriptorUpdateTemplate>,
    data: Opaque,
) {
    write_by_template(&mut set.writer(), template, data);
}

pub fn cmd_push_descriptor_set(
    recorder: &mut Recorder,
    point: vk::PipelineBindPoint,
    layout: &Handle<vk::PipelineLayout>,
    index: u32,
    writes: &[Valid<vk::WriteDescriptorSet>],
) {
    recorder.push_descriptors(point, layout, index, |set| {
        writes.iter().for_each(|info| write_plain(set, info));
    });
}

pub fn cmd_push_descriptor_set2(
    recorder: &mut Recorder,
    info: &Valid<vk::PushDescriptorSetInfoKHR>,
) {
    for point in bind_points(info.stage_flags) {
        cmd_push_descriptor_set(recorder, point, info.layout(), info.set, info.descriptor_writes());
    }
}

pub fn cmd_push_descriptor_set_with_template(
    recorder: &mut Recorder,
    template: &Handle<vk::DescriptorUpdateTemplate>,
    layout: &Handle<vk::PipelineLayout>,
    index: u32,
    data: Opaque,
) {
    recorder.push_descriptors(template.bind_point, layout, index, |set| {
        write_by_template(set, template, data);
    });
}

pub fn cmd_push_descriptor_set_with_template2(
    recorder: &mut Recorder,
    info: &Valid<vk::PushDescriptorSetWithTemplateInfoKHR>,
) {
    // SAFETY: it is the pointer that the application passed.
    let (template, data) = (info.descriptor_update_template(), unsafe { Opaque::new(info.p_data) });
    cmd_push_descriptor_set_with_template(recorder, template, info.layout(), info.set, data);
}
