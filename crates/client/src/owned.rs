//! Ownership of a device's objects.

use std::ops::Deref;

use ash::prelude::VkResult;
use ash::vk;

use crate::{Device, During, Result};

/// A handle that a device destroys.
pub trait Destroy: Copy {
    /// The name of the call that creates it, for error messages.
    const CREATED_BY: &'static str;

    /// Destroys the object.
    ///
    /// # Safety
    ///
    /// The object is a live child of `device`, made without allocation callbacks.
    unsafe fn destroy(self, device: &ash::Device);
}

/// A handle that is destroyed on drop, and keeps its device alive until then.
pub struct Owned<T: Destroy> {
    handle: T,
    device: Device,
}

impl<T: Destroy> Owned<T> {
    /// Takes ownership of the result of a creation call.
    ///
    /// # Safety
    ///
    /// The object is a new child of `device`, made without allocation callbacks.
    pub unsafe fn new(device: &Device, created: VkResult<T>) -> Result<Self> {
        Ok(Self { handle: created.during(T::CREATED_BY)?, device: device.clone() })
    }

    /// The object's device.
    pub fn device(&self) -> &Device {
        &self.device
    }
}

impl<T: Destroy> Deref for Owned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.handle
    }
}

impl<T: Destroy> Drop for Owned<T> {
    fn drop(&mut self) {
        // SAFETY: `new` was given the only ownership of a child of this device.
        unsafe { self.handle.destroy(self.device.raw()) };
    }
}

/// Implements [`Destroy`] and, given a create info type, a [`Device`] method that takes it.
macro_rules! objects {
    ($($handle:ident, $call:literal, $destroy:ident $(, $create:ident($info:ident))?;)*) => {$(
        impl Destroy for vk::$handle {
            const CREATED_BY: &'static str = $call;

            unsafe fn destroy(self, device: &ash::Device) {
                // SAFETY: the caller's promise.
                unsafe { device.$destroy(self, None) };
            }
        }

        $(impl Device {
            #[doc = concat!("Calls `", $call, "`, and owns the result.")]
            pub fn $create(&self, info: &vk::$info<'_>) -> Result<Owned<vk::$handle>> {
                // SAFETY: `info` borrows what it points at, and the new object has no other owner.
                unsafe { Owned::new(self, self.raw().$create(info, None)) }
            }
        })?
    )*};
}

objects! {
    Buffer, "vkCreateBuffer", destroy_buffer, create_buffer(BufferCreateInfo);
    BufferView, "vkCreateBufferView", destroy_buffer_view, create_buffer_view(BufferViewCreateInfo);
    CommandPool, "vkCreateCommandPool", destroy_command_pool,
        create_command_pool(CommandPoolCreateInfo);
    DescriptorPool, "vkCreateDescriptorPool", destroy_descriptor_pool,
        create_descriptor_pool(DescriptorPoolCreateInfo);
    DescriptorSetLayout, "vkCreateDescriptorSetLayout", destroy_descriptor_set_layout,
        create_descriptor_set_layout(DescriptorSetLayoutCreateInfo);
    DeviceMemory, "vkAllocateMemory", free_memory, allocate_memory(MemoryAllocateInfo);
    Event, "vkCreateEvent", destroy_event, create_event(EventCreateInfo);
    Fence, "vkCreateFence", destroy_fence, create_fence(FenceCreateInfo);
    Framebuffer, "vkCreateFramebuffer", destroy_framebuffer,
        create_framebuffer(FramebufferCreateInfo);
    Image, "vkCreateImage", destroy_image, create_image(ImageCreateInfo);
    ImageView, "vkCreateImageView", destroy_image_view, create_image_view(ImageViewCreateInfo);
    Pipeline, "vkCreate*Pipelines", destroy_pipeline;
    PipelineCache, "vkCreatePipelineCache", destroy_pipeline_cache,
        create_pipeline_cache(PipelineCacheCreateInfo);
    PipelineLayout, "vkCreatePipelineLayout", destroy_pipeline_layout,
        create_pipeline_layout(PipelineLayoutCreateInfo);
    QueryPool, "vkCreateQueryPool", destroy_query_pool, create_query_pool(QueryPoolCreateInfo);
    RenderPass, "vkCreateRenderPass", destroy_render_pass, create_render_pass(RenderPassCreateInfo);
    Sampler, "vkCreateSampler", destroy_sampler, create_sampler(SamplerCreateInfo);
    SamplerYcbcrConversion, "vkCreateSamplerYcbcrConversion", destroy_sampler_ycbcr_conversion,
        create_sampler_ycbcr_conversion(SamplerYcbcrConversionCreateInfo);
    Semaphore, "vkCreateSemaphore", destroy_semaphore, create_semaphore(SemaphoreCreateInfo);
    ShaderModule, "vkCreateShaderModule", destroy_shader_module,
        create_shader_module(ShaderModuleCreateInfo);
}
