// Generated from vk.xml by `cargo run -p lacuna-codegen`. Do not edit.

#![allow(dead_code, deprecated, reason = "every member gets an accessor, needed or not")]

use std::ffi::CStr;

use ash::vk;

use crate::abi::{Handle, Name, Valid, pointer};

impl Valid<vk::AcquireNextImageInfoKHR<'_>> {
    pub fn swapchain(&self) -> &Handle<vk::SwapchainKHR> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.swapchain) }
    }

    pub fn semaphore(&self) -> &Handle<vk::Semaphore> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.semaphore) }
    }

    pub fn fence(&self) -> &Handle<vk::Fence> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.fence) }
    }
}

impl Valid<vk::ApplicationInfo<'_>> {
    pub fn application_name(&self) -> &CStr {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::string(self.p_application_name) }
    }

    pub fn engine_name(&self) -> &CStr {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::string(self.p_engine_name) }
    }
}

impl Valid<vk::BindBufferMemoryDeviceGroupInfo<'_>> {
    pub fn device_indices(&self) -> &[u32] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_device_indices,
                self.device_index_count,
                "VkBindBufferMemoryDeviceGroupInfo::pDeviceIndices",
            )
        }
    }
}

impl Valid<vk::BindBufferMemoryInfo<'_>> {
    pub fn buffer(&self) -> &Handle<vk::Buffer> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.buffer) }
    }

    pub fn memory(&self) -> &Handle<vk::DeviceMemory> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.memory) }
    }
}

impl Valid<vk::BindDescriptorSetsInfoKHR<'_>> {
    pub fn layout(&self) -> &Handle<vk::PipelineLayout> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.layout) }
    }

    pub fn descriptor_sets(&self) -> &[Handle<vk::DescriptorSet>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_descriptor_sets,
                self.descriptor_set_count,
                "VkBindDescriptorSetsInfo::pDescriptorSets",
            )
        }
    }

    pub fn dynamic_offsets(&self) -> &[u32] {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::slice(self.p_dynamic_offsets, self.dynamic_offset_count) }
    }
}

impl Valid<vk::BindImageMemoryDeviceGroupInfo<'_>> {
    pub fn device_indices(&self) -> &[u32] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_device_indices,
                self.device_index_count,
                "VkBindImageMemoryDeviceGroupInfo::pDeviceIndices",
            )
        }
    }

    pub fn split_instance_bind_regions(&self) -> &[vk::Rect2D] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_split_instance_bind_regions,
                self.split_instance_bind_region_count,
                "VkBindImageMemoryDeviceGroupInfo::pSplitInstanceBindRegions",
            )
        }
    }
}

impl Valid<vk::BindImageMemoryInfo<'_>> {
    pub fn image(&self) -> &Handle<vk::Image> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.image) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn memory(&self) -> &Handle<vk::DeviceMemory> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::member(&self.memory) }
    }
}

impl Valid<vk::BindImageMemorySwapchainInfoKHR<'_>> {
    pub fn swapchain(&self) -> &Handle<vk::SwapchainKHR> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.swapchain) }
    }
}

impl Valid<vk::BindSparseInfo<'_>> {
    pub fn wait_semaphores(&self) -> &[Handle<vk::Semaphore>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_wait_semaphores,
                self.wait_semaphore_count,
                "VkBindSparseInfo::pWaitSemaphores",
            )
        }
    }

    pub fn buffer_binds(&self) -> &[Valid<vk::SparseBufferMemoryBindInfo<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_buffer_binds,
                self.buffer_bind_count,
                "VkBindSparseInfo::pBufferBinds",
            )
        }
    }

    pub fn image_opaque_binds(&self) -> &[Valid<vk::SparseImageOpaqueMemoryBindInfo<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_image_opaque_binds,
                self.image_opaque_bind_count,
                "VkBindSparseInfo::pImageOpaqueBinds",
            )
        }
    }

    pub fn image_binds(&self) -> &[Valid<vk::SparseImageMemoryBindInfo<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_image_binds,
                self.image_bind_count,
                "VkBindSparseInfo::pImageBinds",
            )
        }
    }

    pub fn signal_semaphores(&self) -> &[Handle<vk::Semaphore>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_signal_semaphores,
                self.signal_semaphore_count,
                "VkBindSparseInfo::pSignalSemaphores",
            )
        }
    }
}

impl Valid<vk::BlitImageInfo2<'_>> {
    pub fn src_image(&self) -> &Handle<vk::Image> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.src_image) }
    }

    pub fn dst_image(&self) -> &Handle<vk::Image> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.dst_image) }
    }

    pub fn regions(&self) -> &[Valid<vk::ImageBlit2<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(self.p_regions, self.region_count, "VkBlitImageInfo2::pRegions")
        }
    }
}

impl Valid<vk::BufferCreateInfo<'_>> {
    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn queue_family_indices(&self) -> &[u32] {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::slice(self.p_queue_family_indices, self.queue_family_index_count) }
    }
}

impl Valid<vk::BufferDeviceAddressInfo<'_>> {
    pub fn buffer(&self) -> &Handle<vk::Buffer> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.buffer) }
    }
}

impl Valid<vk::BufferMemoryBarrier<'_>> {
    pub fn buffer(&self) -> &Handle<vk::Buffer> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.buffer) }
    }
}

impl Valid<vk::BufferMemoryBarrier2<'_>> {
    pub fn buffer(&self) -> &Handle<vk::Buffer> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.buffer) }
    }
}

impl Valid<vk::BufferMemoryRequirementsInfo2<'_>> {
    pub fn buffer(&self) -> &Handle<vk::Buffer> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.buffer) }
    }
}

impl Valid<vk::BufferViewCreateInfo<'_>> {
    pub fn buffer(&self) -> &Handle<vk::Buffer> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.buffer) }
    }
}

impl Valid<vk::CommandBufferAllocateInfo<'_>> {
    pub fn command_pool(&self) -> &Handle<vk::CommandPool> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.command_pool) }
    }
}

impl Valid<vk::CommandBufferBeginInfo<'_>> {
    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn inheritance_info(&self) -> Option<&Valid<vk::CommandBufferInheritanceInfo<'_>>> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::optional(self.p_inheritance_info) }
    }
}

impl Valid<vk::CommandBufferInheritanceInfo<'_>> {
    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn render_pass(&self) -> &Handle<vk::RenderPass> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::member(&self.render_pass) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn framebuffer(&self) -> &Handle<vk::Framebuffer> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::member(&self.framebuffer) }
    }
}

impl Valid<vk::CommandBufferInheritanceRenderingInfo<'_>> {
    pub fn color_attachment_formats(&self) -> &[vk::Format] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_color_attachment_formats,
                self.color_attachment_count,
                "VkCommandBufferInheritanceRenderingInfo::pColorAttachmentFormats",
            )
        }
    }
}

impl Valid<vk::CommandBufferSubmitInfo<'_>> {
    pub fn command_buffer(&self) -> &Handle<vk::CommandBuffer> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.command_buffer) }
    }
}

impl Valid<vk::ComputePipelineCreateInfo<'_>> {
    pub fn stage(&self) -> &Valid<vk::PipelineShaderStageCreateInfo<'_>> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.stage) }
    }

    pub fn layout(&self) -> &Handle<vk::PipelineLayout> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.layout) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn base_pipeline_handle(&self) -> &Handle<vk::Pipeline> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::member(&self.base_pipeline_handle) }
    }
}

impl Valid<vk::ConditionalRenderingBeginInfoEXT<'_>> {
    pub fn buffer(&self) -> &Handle<vk::Buffer> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.buffer) }
    }
}

impl Valid<vk::CopyBufferInfo2<'_>> {
    pub fn src_buffer(&self) -> &Handle<vk::Buffer> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.src_buffer) }
    }

    pub fn dst_buffer(&self) -> &Handle<vk::Buffer> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.dst_buffer) }
    }

    pub fn regions(&self) -> &[Valid<vk::BufferCopy2<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_regions,
                self.region_count,
                "VkCopyBufferInfo2::pRegions",
            )
        }
    }
}

impl Valid<vk::CopyBufferToImageInfo2<'_>> {
    pub fn src_buffer(&self) -> &Handle<vk::Buffer> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.src_buffer) }
    }

    pub fn dst_image(&self) -> &Handle<vk::Image> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.dst_image) }
    }

    pub fn regions(&self) -> &[Valid<vk::BufferImageCopy2<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_regions,
                self.region_count,
                "VkCopyBufferToImageInfo2::pRegions",
            )
        }
    }
}

impl Valid<vk::CopyDescriptorSet<'_>> {
    pub fn src_set(&self) -> &Handle<vk::DescriptorSet> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.src_set) }
    }

    pub fn dst_set(&self) -> &Handle<vk::DescriptorSet> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.dst_set) }
    }
}

impl Valid<vk::CopyImageInfo2<'_>> {
    pub fn src_image(&self) -> &Handle<vk::Image> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.src_image) }
    }

    pub fn dst_image(&self) -> &Handle<vk::Image> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.dst_image) }
    }

    pub fn regions(&self) -> &[Valid<vk::ImageCopy2<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(self.p_regions, self.region_count, "VkCopyImageInfo2::pRegions")
        }
    }
}

impl Valid<vk::CopyImageToBufferInfo2<'_>> {
    pub fn src_image(&self) -> &Handle<vk::Image> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.src_image) }
    }

    pub fn dst_buffer(&self) -> &Handle<vk::Buffer> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.dst_buffer) }
    }

    pub fn regions(&self) -> &[Valid<vk::BufferImageCopy2<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_regions,
                self.region_count,
                "VkCopyImageToBufferInfo2::pRegions",
            )
        }
    }
}

impl Valid<vk::DebugUtilsLabelEXT<'_>> {
    pub fn label_name(&self) -> &CStr {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::string(self.p_label_name) }
    }
}

impl Valid<vk::DebugUtilsMessengerCallbackDataEXT<'_>> {
    pub fn message_id_name(&self) -> &CStr {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::string(self.p_message_id_name) }
    }

    pub fn message(&self) -> &CStr {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::string(self.p_message) }
    }

    pub fn queue_labels(&self) -> &[Valid<vk::DebugUtilsLabelEXT<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_queue_labels,
                self.queue_label_count,
                "VkDebugUtilsMessengerCallbackDataEXT::pQueueLabels",
            )
        }
    }

    pub fn cmd_buf_labels(&self) -> &[Valid<vk::DebugUtilsLabelEXT<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_cmd_buf_labels,
                self.cmd_buf_label_count,
                "VkDebugUtilsMessengerCallbackDataEXT::pCmdBufLabels",
            )
        }
    }

    pub fn objects(&self) -> &[Valid<vk::DebugUtilsObjectNameInfoEXT<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_objects,
                self.object_count,
                "VkDebugUtilsMessengerCallbackDataEXT::pObjects",
            )
        }
    }
}

impl Valid<vk::DebugUtilsObjectNameInfoEXT<'_>> {
    pub fn object_name(&self) -> &CStr {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::string(self.p_object_name) }
    }
}

impl Valid<vk::DebugUtilsObjectTagInfoEXT<'_>> {
    pub fn tag(&self) -> &[u8] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_tag.cast::<u8>(),
                self.tag_size,
                "VkDebugUtilsObjectTagInfoEXT::pTag",
            )
        }
    }
}

impl Valid<vk::DependencyInfo<'_>> {
    pub fn memory_barriers(&self) -> &[Valid<vk::MemoryBarrier2<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_memory_barriers,
                self.memory_barrier_count,
                "VkDependencyInfo::pMemoryBarriers",
            )
        }
    }

    pub fn buffer_memory_barriers(&self) -> &[Valid<vk::BufferMemoryBarrier2<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_buffer_memory_barriers,
                self.buffer_memory_barrier_count,
                "VkDependencyInfo::pBufferMemoryBarriers",
            )
        }
    }

    pub fn image_memory_barriers(&self) -> &[Valid<vk::ImageMemoryBarrier2<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_image_memory_barriers,
                self.image_memory_barrier_count,
                "VkDependencyInfo::pImageMemoryBarriers",
            )
        }
    }
}

impl Valid<vk::DescriptorBufferInfo> {
    pub fn buffer(&self) -> &Handle<vk::Buffer> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.buffer) }
    }
}

impl Valid<vk::DescriptorImageInfo> {
    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn sampler(&self) -> &Handle<vk::Sampler> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::member(&self.sampler) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn image_view(&self) -> &Handle<vk::ImageView> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::member(&self.image_view) }
    }
}

impl Valid<vk::DescriptorPoolCreateInfo<'_>> {
    pub fn pool_sizes(&self) -> &[vk::DescriptorPoolSize] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_pool_sizes,
                self.pool_size_count,
                "VkDescriptorPoolCreateInfo::pPoolSizes",
            )
        }
    }
}

impl Valid<vk::DescriptorSetAllocateInfo<'_>> {
    pub fn descriptor_pool(&self) -> &Handle<vk::DescriptorPool> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.descriptor_pool) }
    }

    pub fn set_layouts(&self) -> &[Handle<vk::DescriptorSetLayout>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_set_layouts,
                self.descriptor_set_count,
                "VkDescriptorSetAllocateInfo::pSetLayouts",
            )
        }
    }
}

impl Valid<vk::DescriptorSetLayoutBinding<'_>> {
    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn immutable_samplers(&self) -> &[Handle<vk::Sampler>] {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::slice(self.p_immutable_samplers, self.descriptor_count) }
    }
}

impl Valid<vk::DescriptorSetLayoutBindingFlagsCreateInfo<'_>> {
    pub fn binding_flags(&self) -> &[vk::DescriptorBindingFlags] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_binding_flags,
                self.binding_count,
                "VkDescriptorSetLayoutBindingFlagsCreateInfo::pBindingFlags",
            )
        }
    }
}

impl Valid<vk::DescriptorSetLayoutCreateInfo<'_>> {
    pub fn bindings(&self) -> &[Valid<vk::DescriptorSetLayoutBinding<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_bindings,
                self.binding_count,
                "VkDescriptorSetLayoutCreateInfo::pBindings",
            )
        }
    }
}

impl Valid<vk::DescriptorSetVariableDescriptorCountAllocateInfo<'_>> {
    pub fn descriptor_counts(&self) -> &[u32] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_descriptor_counts,
                self.descriptor_set_count,
                "VkDescriptorSetVariableDescriptorCountAllocateInfo::pDescriptorCounts",
            )
        }
    }
}

impl Valid<vk::DescriptorUpdateTemplateCreateInfo<'_>> {
    pub fn descriptor_update_entries(&self) -> &[vk::DescriptorUpdateTemplateEntry] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_descriptor_update_entries,
                self.descriptor_update_entry_count,
                "VkDescriptorUpdateTemplateCreateInfo::pDescriptorUpdateEntries",
            )
        }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn descriptor_set_layout(&self) -> &Handle<vk::DescriptorSetLayout> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::member(&self.descriptor_set_layout) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn pipeline_layout(&self) -> &Handle<vk::PipelineLayout> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::member(&self.pipeline_layout) }
    }
}

impl Valid<vk::DeviceBufferMemoryRequirements<'_>> {
    pub fn create_info(&self) -> &Valid<vk::BufferCreateInfo<'_>> {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required(self.p_create_info, "VkDeviceBufferMemoryRequirements::pCreateInfo")
        }
    }
}

impl Valid<vk::DeviceCreateInfo<'_>> {
    pub fn queue_create_infos(&self) -> &[Valid<vk::DeviceQueueCreateInfo<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_queue_create_infos,
                self.queue_create_info_count,
                "VkDeviceCreateInfo::pQueueCreateInfos",
            )
        }
    }

    pub fn enabled_layer_names(&self) -> &[Name] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.pp_enabled_layer_names,
                self.enabled_layer_count,
                "VkDeviceCreateInfo::ppEnabledLayerNames",
            )
        }
    }

    pub fn enabled_extension_names(&self) -> &[Name] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.pp_enabled_extension_names,
                self.enabled_extension_count,
                "VkDeviceCreateInfo::ppEnabledExtensionNames",
            )
        }
    }

    pub fn enabled_features(&self) -> Option<&vk::PhysicalDeviceFeatures> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::optional(self.p_enabled_features) }
    }
}

impl Valid<vk::DeviceGroupDeviceCreateInfo<'_>> {
    pub fn physical_devices(&self) -> &[Handle<vk::PhysicalDevice>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_physical_devices,
                self.physical_device_count,
                "VkDeviceGroupDeviceCreateInfo::pPhysicalDevices",
            )
        }
    }
}

impl Valid<vk::DeviceGroupPresentInfoKHR<'_>> {
    pub fn device_masks(&self) -> &[u32] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_device_masks,
                self.swapchain_count,
                "VkDeviceGroupPresentInfoKHR::pDeviceMasks",
            )
        }
    }
}

impl Valid<vk::DeviceGroupRenderPassBeginInfo<'_>> {
    pub fn device_render_areas(&self) -> &[vk::Rect2D] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_device_render_areas,
                self.device_render_area_count,
                "VkDeviceGroupRenderPassBeginInfo::pDeviceRenderAreas",
            )
        }
    }
}

impl Valid<vk::DeviceGroupSubmitInfo<'_>> {
    pub fn wait_semaphore_device_indices(&self) -> &[u32] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_wait_semaphore_device_indices,
                self.wait_semaphore_count,
                "VkDeviceGroupSubmitInfo::pWaitSemaphoreDeviceIndices",
            )
        }
    }

    pub fn command_buffer_device_masks(&self) -> &[u32] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_command_buffer_device_masks,
                self.command_buffer_count,
                "VkDeviceGroupSubmitInfo::pCommandBufferDeviceMasks",
            )
        }
    }

    pub fn signal_semaphore_device_indices(&self) -> &[u32] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_signal_semaphore_device_indices,
                self.signal_semaphore_count,
                "VkDeviceGroupSubmitInfo::pSignalSemaphoreDeviceIndices",
            )
        }
    }
}

impl Valid<vk::DeviceImageMemoryRequirements<'_>> {
    pub fn create_info(&self) -> &Valid<vk::ImageCreateInfo<'_>> {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required(self.p_create_info, "VkDeviceImageMemoryRequirements::pCreateInfo")
        }
    }
}

impl Valid<vk::DeviceImageSubresourceInfoKHR<'_>> {
    pub fn create_info(&self) -> &Valid<vk::ImageCreateInfo<'_>> {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required(self.p_create_info, "VkDeviceImageSubresourceInfo::pCreateInfo")
        }
    }

    pub fn subresource(&self) -> &Valid<vk::ImageSubresource2EXT<'_>> {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required(self.p_subresource, "VkDeviceImageSubresourceInfo::pSubresource")
        }
    }
}

impl Valid<vk::DeviceMemoryOpaqueCaptureAddressInfo<'_>> {
    pub fn memory(&self) -> &Handle<vk::DeviceMemory> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.memory) }
    }
}

impl Valid<vk::DeviceQueueCreateInfo<'_>> {
    pub fn queue_priorities(&self) -> &[f32] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_queue_priorities,
                self.queue_count,
                "VkDeviceQueueCreateInfo::pQueuePriorities",
            )
        }
    }
}

impl Valid<vk::FramebufferAttachmentImageInfo<'_>> {
    pub fn view_formats(&self) -> &[vk::Format] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_view_formats,
                self.view_format_count,
                "VkFramebufferAttachmentImageInfo::pViewFormats",
            )
        }
    }
}

impl Valid<vk::FramebufferAttachmentsCreateInfo<'_>> {
    pub fn attachment_image_infos(&self) -> &[Valid<vk::FramebufferAttachmentImageInfo<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_attachment_image_infos,
                self.attachment_image_info_count,
                "VkFramebufferAttachmentsCreateInfo::pAttachmentImageInfos",
            )
        }
    }
}

impl Valid<vk::FramebufferCreateInfo<'_>> {
    pub fn render_pass(&self) -> &Handle<vk::RenderPass> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.render_pass) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn attachments(&self) -> &[Handle<vk::ImageView>] {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::slice(self.p_attachments, self.attachment_count) }
    }
}

impl Valid<vk::GraphicsPipelineCreateInfo<'_>> {
    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn stages(&self) -> &[Valid<vk::PipelineShaderStageCreateInfo<'_>>] {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::slice(self.p_stages, self.stage_count) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn vertex_input_state(
        &self,
    ) -> Option<&Valid<vk::PipelineVertexInputStateCreateInfo<'_>>> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::optional(self.p_vertex_input_state) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn input_assembly_state(
        &self,
    ) -> Option<&Valid<vk::PipelineInputAssemblyStateCreateInfo<'_>>> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::optional(self.p_input_assembly_state) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn tessellation_state(
        &self,
    ) -> Option<&Valid<vk::PipelineTessellationStateCreateInfo<'_>>> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::optional(self.p_tessellation_state) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn viewport_state(&self) -> Option<&Valid<vk::PipelineViewportStateCreateInfo<'_>>> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::optional(self.p_viewport_state) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn rasterization_state(
        &self,
    ) -> Option<&Valid<vk::PipelineRasterizationStateCreateInfo<'_>>> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::optional(self.p_rasterization_state) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn multisample_state(
        &self,
    ) -> Option<&Valid<vk::PipelineMultisampleStateCreateInfo<'_>>> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::optional(self.p_multisample_state) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn depth_stencil_state(
        &self,
    ) -> Option<&Valid<vk::PipelineDepthStencilStateCreateInfo<'_>>> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::optional(self.p_depth_stencil_state) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn color_blend_state(
        &self,
    ) -> Option<&Valid<vk::PipelineColorBlendStateCreateInfo<'_>>> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::optional(self.p_color_blend_state) }
    }

    pub fn dynamic_state(&self) -> Option<&Valid<vk::PipelineDynamicStateCreateInfo<'_>>> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::optional(self.p_dynamic_state) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn layout(&self) -> &Handle<vk::PipelineLayout> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::member(&self.layout) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn render_pass(&self) -> &Handle<vk::RenderPass> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::member(&self.render_pass) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn base_pipeline_handle(&self) -> &Handle<vk::Pipeline> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::member(&self.base_pipeline_handle) }
    }
}

impl Valid<vk::ImageCreateInfo<'_>> {
    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn queue_family_indices(&self) -> &[u32] {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::slice(self.p_queue_family_indices, self.queue_family_index_count) }
    }
}

impl Valid<vk::ImageFormatListCreateInfo<'_>> {
    pub fn view_formats(&self) -> &[vk::Format] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_view_formats,
                self.view_format_count,
                "VkImageFormatListCreateInfo::pViewFormats",
            )
        }
    }
}

impl Valid<vk::ImageMemoryBarrier<'_>> {
    pub fn image(&self) -> &Handle<vk::Image> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.image) }
    }
}

impl Valid<vk::ImageMemoryBarrier2<'_>> {
    pub fn image(&self) -> &Handle<vk::Image> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.image) }
    }
}

impl Valid<vk::ImageMemoryRequirementsInfo2<'_>> {
    pub fn image(&self) -> &Handle<vk::Image> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.image) }
    }
}

impl Valid<vk::ImageSparseMemoryRequirementsInfo2<'_>> {
    pub fn image(&self) -> &Handle<vk::Image> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.image) }
    }
}

impl Valid<vk::ImageSwapchainCreateInfoKHR<'_>> {
    pub fn swapchain(&self) -> &Handle<vk::SwapchainKHR> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.swapchain) }
    }
}

impl Valid<vk::ImageViewCreateInfo<'_>> {
    pub fn image(&self) -> &Handle<vk::Image> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.image) }
    }
}

impl Valid<vk::InstanceCreateInfo<'_>> {
    pub fn application_info(&self) -> Option<&Valid<vk::ApplicationInfo<'_>>> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::optional(self.p_application_info) }
    }

    pub fn enabled_layer_names(&self) -> &[Name] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.pp_enabled_layer_names,
                self.enabled_layer_count,
                "VkInstanceCreateInfo::ppEnabledLayerNames",
            )
        }
    }

    pub fn enabled_extension_names(&self) -> &[Name] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.pp_enabled_extension_names,
                self.enabled_extension_count,
                "VkInstanceCreateInfo::ppEnabledExtensionNames",
            )
        }
    }
}

impl Valid<vk::MappedMemoryRange<'_>> {
    pub fn memory(&self) -> &Handle<vk::DeviceMemory> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.memory) }
    }
}

impl Valid<vk::MemoryDedicatedAllocateInfo<'_>> {
    pub fn image(&self) -> &Handle<vk::Image> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.image) }
    }

    pub fn buffer(&self) -> &Handle<vk::Buffer> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.buffer) }
    }
}

impl Valid<vk::MemoryGetFdInfoKHR<'_>> {
    pub fn memory(&self) -> &Handle<vk::DeviceMemory> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.memory) }
    }
}

impl Valid<vk::MemoryMapInfoKHR<'_>> {
    pub fn memory(&self) -> &Handle<vk::DeviceMemory> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.memory) }
    }
}

impl Valid<vk::MemoryUnmapInfoKHR<'_>> {
    pub fn memory(&self) -> &Handle<vk::DeviceMemory> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.memory) }
    }
}

impl Valid<vk::PhysicalDeviceSurfaceInfo2KHR<'_>> {
    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn surface(&self) -> &Handle<vk::SurfaceKHR> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::member(&self.surface) }
    }
}

impl Valid<vk::PipelineCacheCreateInfo<'_>> {
    pub fn initial_data(&self) -> &[u8] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_initial_data.cast::<u8>(),
                self.initial_data_size,
                "VkPipelineCacheCreateInfo::pInitialData",
            )
        }
    }
}

impl Valid<vk::PipelineColorBlendStateCreateInfo<'_>> {
    pub fn attachments(&self) -> &[vk::PipelineColorBlendAttachmentState] {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::slice(self.p_attachments, self.attachment_count) }
    }
}

impl Valid<vk::PipelineColorWriteCreateInfoEXT<'_>> {
    pub fn color_write_enables(&self) -> &[vk::Bool32] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_color_write_enables,
                self.attachment_count,
                "VkPipelineColorWriteCreateInfoEXT::pColorWriteEnables",
            )
        }
    }
}

impl Valid<vk::PipelineDynamicStateCreateInfo<'_>> {
    pub fn dynamic_states(&self) -> &[vk::DynamicState] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_dynamic_states,
                self.dynamic_state_count,
                "VkPipelineDynamicStateCreateInfo::pDynamicStates",
            )
        }
    }
}

impl Valid<vk::PipelineLayoutCreateInfo<'_>> {
    pub fn set_layouts(&self) -> &[Handle<vk::DescriptorSetLayout>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_set_layouts,
                self.set_layout_count,
                "VkPipelineLayoutCreateInfo::pSetLayouts",
            )
        }
    }

    pub fn push_constant_ranges(&self) -> &[vk::PushConstantRange] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_push_constant_ranges,
                self.push_constant_range_count,
                "VkPipelineLayoutCreateInfo::pPushConstantRanges",
            )
        }
    }
}

impl Valid<vk::PipelineLibraryCreateInfoKHR<'_>> {
    pub fn libraries(&self) -> &[Handle<vk::Pipeline>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_libraries,
                self.library_count,
                "VkPipelineLibraryCreateInfoKHR::pLibraries",
            )
        }
    }
}

impl Valid<vk::PipelineMultisampleStateCreateInfo<'_>> {
    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn sample_mask(&self) -> Option<&vk::SampleMask> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::optional(self.p_sample_mask) }
    }
}

impl Valid<vk::PipelineRenderingCreateInfo<'_>> {
    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn color_attachment_formats(&self) -> &[vk::Format] {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::slice(self.p_color_attachment_formats, self.color_attachment_count) }
    }
}

impl Valid<vk::PipelineShaderStageCreateInfo<'_>> {
    pub fn module(&self) -> &Handle<vk::ShaderModule> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.module) }
    }

    pub fn name(&self) -> &CStr {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::string(self.p_name) }
    }

    pub fn specialization_info(&self) -> Option<&Valid<vk::SpecializationInfo<'_>>> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::optional(self.p_specialization_info) }
    }
}

impl Valid<vk::PipelineVertexInputDivisorStateCreateInfoEXT<'_>> {
    pub fn vertex_binding_divisors(&self) -> &[vk::VertexInputBindingDivisorDescriptionEXT] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_vertex_binding_divisors,
                self.vertex_binding_divisor_count,
                "VkPipelineVertexInputDivisorStateCreateInfo::pVertexBindingDivisors",
            )
        }
    }
}

impl Valid<vk::PipelineVertexInputStateCreateInfo<'_>> {
    pub fn vertex_binding_descriptions(&self) -> &[vk::VertexInputBindingDescription] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_vertex_binding_descriptions,
                self.vertex_binding_description_count,
                "VkPipelineVertexInputStateCreateInfo::pVertexBindingDescriptions",
            )
        }
    }

    pub fn vertex_attribute_descriptions(&self) -> &[vk::VertexInputAttributeDescription] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_vertex_attribute_descriptions,
                self.vertex_attribute_description_count,
                "VkPipelineVertexInputStateCreateInfo::pVertexAttributeDescriptions",
            )
        }
    }
}

impl Valid<vk::PipelineViewportStateCreateInfo<'_>> {
    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn viewports(&self) -> &[vk::Viewport] {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::slice(self.p_viewports, self.viewport_count) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn scissors(&self) -> &[vk::Rect2D] {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::slice(self.p_scissors, self.scissor_count) }
    }
}

impl Valid<vk::PresentInfoKHR<'_>> {
    pub fn wait_semaphores(&self) -> &[Handle<vk::Semaphore>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_wait_semaphores,
                self.wait_semaphore_count,
                "VkPresentInfoKHR::pWaitSemaphores",
            )
        }
    }

    pub fn swapchains(&self) -> &[Handle<vk::SwapchainKHR>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_swapchains,
                self.swapchain_count,
                "VkPresentInfoKHR::pSwapchains",
            )
        }
    }

    pub fn image_indices(&self) -> &[u32] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_image_indices,
                self.swapchain_count,
                "VkPresentInfoKHR::pImageIndices",
            )
        }
    }
}

impl Valid<vk::PushConstantsInfoKHR<'_>> {
    pub fn layout(&self) -> &Handle<vk::PipelineLayout> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.layout) }
    }

    pub fn values(&self) -> &[u8] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_values.cast::<u8>(),
                self.size,
                "VkPushConstantsInfo::pValues",
            )
        }
    }
}

impl Valid<vk::PushDescriptorSetInfoKHR<'_>> {
    pub fn layout(&self) -> &Handle<vk::PipelineLayout> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.layout) }
    }

    pub fn descriptor_writes(&self) -> &[Valid<vk::WriteDescriptorSet<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_descriptor_writes,
                self.descriptor_write_count,
                "VkPushDescriptorSetInfo::pDescriptorWrites",
            )
        }
    }
}

impl Valid<vk::PushDescriptorSetWithTemplateInfoKHR<'_>> {
    pub fn descriptor_update_template(&self) -> &Handle<vk::DescriptorUpdateTemplate> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.descriptor_update_template) }
    }

    pub fn layout(&self) -> &Handle<vk::PipelineLayout> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.layout) }
    }
}

impl Valid<vk::RenderPassAttachmentBeginInfo<'_>> {
    pub fn attachments(&self) -> &[Handle<vk::ImageView>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_attachments,
                self.attachment_count,
                "VkRenderPassAttachmentBeginInfo::pAttachments",
            )
        }
    }
}

impl Valid<vk::RenderPassBeginInfo<'_>> {
    pub fn render_pass(&self) -> &Handle<vk::RenderPass> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.render_pass) }
    }

    pub fn framebuffer(&self) -> &Handle<vk::Framebuffer> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.framebuffer) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn clear_values(&self) -> &[vk::ClearValue] {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::slice(self.p_clear_values, self.clear_value_count) }
    }
}

impl Valid<vk::RenderPassCreateInfo<'_>> {
    pub fn attachments(&self) -> &[vk::AttachmentDescription] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_attachments,
                self.attachment_count,
                "VkRenderPassCreateInfo::pAttachments",
            )
        }
    }

    pub fn subpasses(&self) -> &[Valid<vk::SubpassDescription<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_subpasses,
                self.subpass_count,
                "VkRenderPassCreateInfo::pSubpasses",
            )
        }
    }

    pub fn dependencies(&self) -> &[vk::SubpassDependency] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_dependencies,
                self.dependency_count,
                "VkRenderPassCreateInfo::pDependencies",
            )
        }
    }
}

impl Valid<vk::RenderPassCreateInfo2<'_>> {
    pub fn attachments(&self) -> &[Valid<vk::AttachmentDescription2<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_attachments,
                self.attachment_count,
                "VkRenderPassCreateInfo2::pAttachments",
            )
        }
    }

    pub fn subpasses(&self) -> &[Valid<vk::SubpassDescription2<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_subpasses,
                self.subpass_count,
                "VkRenderPassCreateInfo2::pSubpasses",
            )
        }
    }

    pub fn dependencies(&self) -> &[Valid<vk::SubpassDependency2<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_dependencies,
                self.dependency_count,
                "VkRenderPassCreateInfo2::pDependencies",
            )
        }
    }

    pub fn correlated_view_masks(&self) -> &[u32] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_correlated_view_masks,
                self.correlated_view_mask_count,
                "VkRenderPassCreateInfo2::pCorrelatedViewMasks",
            )
        }
    }
}

impl Valid<vk::RenderPassInputAttachmentAspectCreateInfo<'_>> {
    pub fn aspect_references(&self) -> &[vk::InputAttachmentAspectReference] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_aspect_references,
                self.aspect_reference_count,
                "VkRenderPassInputAttachmentAspectCreateInfo::pAspectReferences",
            )
        }
    }
}

impl Valid<vk::RenderPassMultiviewCreateInfo<'_>> {
    pub fn view_masks(&self) -> &[u32] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_view_masks,
                self.subpass_count,
                "VkRenderPassMultiviewCreateInfo::pViewMasks",
            )
        }
    }

    pub fn view_offsets(&self) -> &[i32] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_view_offsets,
                self.dependency_count,
                "VkRenderPassMultiviewCreateInfo::pViewOffsets",
            )
        }
    }

    pub fn correlation_masks(&self) -> &[u32] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_correlation_masks,
                self.correlation_mask_count,
                "VkRenderPassMultiviewCreateInfo::pCorrelationMasks",
            )
        }
    }
}

impl Valid<vk::RenderingAreaInfoKHR<'_>> {
    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn color_attachment_formats(&self) -> &[vk::Format] {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::slice(self.p_color_attachment_formats, self.color_attachment_count) }
    }
}

impl Valid<vk::RenderingAttachmentInfo<'_>> {
    pub fn image_view(&self) -> &Handle<vk::ImageView> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.image_view) }
    }

    pub fn resolve_image_view(&self) -> &Handle<vk::ImageView> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.resolve_image_view) }
    }
}

impl Valid<vk::RenderingInfo<'_>> {
    pub fn color_attachments(&self) -> &[Valid<vk::RenderingAttachmentInfo<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_color_attachments,
                self.color_attachment_count,
                "VkRenderingInfo::pColorAttachments",
            )
        }
    }

    pub fn depth_attachment(&self) -> Option<&Valid<vk::RenderingAttachmentInfo<'_>>> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::optional(self.p_depth_attachment) }
    }

    pub fn stencil_attachment(&self) -> Option<&Valid<vk::RenderingAttachmentInfo<'_>>> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::optional(self.p_stencil_attachment) }
    }
}

impl Valid<vk::ResolveImageInfo2<'_>> {
    pub fn src_image(&self) -> &Handle<vk::Image> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.src_image) }
    }

    pub fn dst_image(&self) -> &Handle<vk::Image> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.dst_image) }
    }

    pub fn regions(&self) -> &[Valid<vk::ImageResolve2<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_regions,
                self.region_count,
                "VkResolveImageInfo2::pRegions",
            )
        }
    }
}

impl Valid<vk::SamplerYcbcrConversionInfo<'_>> {
    pub fn conversion(&self) -> &Handle<vk::SamplerYcbcrConversion> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.conversion) }
    }
}

impl Valid<vk::SemaphoreSignalInfo<'_>> {
    pub fn semaphore(&self) -> &Handle<vk::Semaphore> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.semaphore) }
    }
}

impl Valid<vk::SemaphoreSubmitInfo<'_>> {
    pub fn semaphore(&self) -> &Handle<vk::Semaphore> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.semaphore) }
    }
}

impl Valid<vk::SemaphoreWaitInfo<'_>> {
    pub fn semaphores(&self) -> &[Handle<vk::Semaphore>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_semaphores,
                self.semaphore_count,
                "VkSemaphoreWaitInfo::pSemaphores",
            )
        }
    }

    pub fn values(&self) -> &[u64] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_values,
                self.semaphore_count,
                "VkSemaphoreWaitInfo::pValues",
            )
        }
    }
}

impl Valid<vk::ShaderCreateInfoEXT<'_>> {
    pub fn code(&self) -> &[u8] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_code.cast::<u8>(),
                self.code_size,
                "VkShaderCreateInfoEXT::pCode",
            )
        }
    }

    pub fn name(&self) -> &CStr {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::string(self.p_name) }
    }

    pub fn set_layouts(&self) -> &[Handle<vk::DescriptorSetLayout>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::slice(self.p_set_layouts, self.set_layout_count) }
    }

    pub fn push_constant_ranges(&self) -> &[vk::PushConstantRange] {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::slice(self.p_push_constant_ranges, self.push_constant_range_count) }
    }

    pub fn specialization_info(&self) -> Option<&Valid<vk::SpecializationInfo<'_>>> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::optional(self.p_specialization_info) }
    }
}

impl Valid<vk::ShaderModuleCreateInfo<'_>> {
    pub fn code(&self) -> &[u32] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_code,
                self.code_size / 4,
                "VkShaderModuleCreateInfo::pCode",
            )
        }
    }
}

impl Valid<vk::SparseBufferMemoryBindInfo<'_>> {
    pub fn buffer(&self) -> &Handle<vk::Buffer> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.buffer) }
    }

    pub fn binds(&self) -> &[Valid<vk::SparseMemoryBind>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_binds,
                self.bind_count,
                "VkSparseBufferMemoryBindInfo::pBinds",
            )
        }
    }
}

impl Valid<vk::SparseImageMemoryBind> {
    pub fn memory(&self) -> &Handle<vk::DeviceMemory> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.memory) }
    }
}

impl Valid<vk::SparseImageMemoryBindInfo<'_>> {
    pub fn image(&self) -> &Handle<vk::Image> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.image) }
    }

    pub fn binds(&self) -> &[Valid<vk::SparseImageMemoryBind>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_binds,
                self.bind_count,
                "VkSparseImageMemoryBindInfo::pBinds",
            )
        }
    }
}

impl Valid<vk::SparseImageOpaqueMemoryBindInfo<'_>> {
    pub fn image(&self) -> &Handle<vk::Image> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.image) }
    }

    pub fn binds(&self) -> &[Valid<vk::SparseMemoryBind>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_binds,
                self.bind_count,
                "VkSparseImageOpaqueMemoryBindInfo::pBinds",
            )
        }
    }
}

impl Valid<vk::SparseMemoryBind> {
    pub fn memory(&self) -> &Handle<vk::DeviceMemory> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.memory) }
    }
}

impl Valid<vk::SpecializationInfo<'_>> {
    pub fn map_entries(&self) -> &[vk::SpecializationMapEntry] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_map_entries,
                self.map_entry_count,
                "VkSpecializationInfo::pMapEntries",
            )
        }
    }

    pub fn data(&self) -> &[u8] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_data.cast::<u8>(),
                self.data_size,
                "VkSpecializationInfo::pData",
            )
        }
    }
}

impl Valid<vk::SubmitInfo<'_>> {
    pub fn wait_semaphores(&self) -> &[Handle<vk::Semaphore>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_wait_semaphores,
                self.wait_semaphore_count,
                "VkSubmitInfo::pWaitSemaphores",
            )
        }
    }

    pub fn wait_dst_stage_mask(&self) -> &[vk::PipelineStageFlags] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_wait_dst_stage_mask,
                self.wait_semaphore_count,
                "VkSubmitInfo::pWaitDstStageMask",
            )
        }
    }

    pub fn command_buffers(&self) -> &[Handle<vk::CommandBuffer>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_command_buffers,
                self.command_buffer_count,
                "VkSubmitInfo::pCommandBuffers",
            )
        }
    }

    pub fn signal_semaphores(&self) -> &[Handle<vk::Semaphore>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_signal_semaphores,
                self.signal_semaphore_count,
                "VkSubmitInfo::pSignalSemaphores",
            )
        }
    }
}

impl Valid<vk::SubmitInfo2<'_>> {
    pub fn wait_semaphore_infos(&self) -> &[Valid<vk::SemaphoreSubmitInfo<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_wait_semaphore_infos,
                self.wait_semaphore_info_count,
                "VkSubmitInfo2::pWaitSemaphoreInfos",
            )
        }
    }

    pub fn command_buffer_infos(&self) -> &[Valid<vk::CommandBufferSubmitInfo<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_command_buffer_infos,
                self.command_buffer_info_count,
                "VkSubmitInfo2::pCommandBufferInfos",
            )
        }
    }

    pub fn signal_semaphore_infos(&self) -> &[Valid<vk::SemaphoreSubmitInfo<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_signal_semaphore_infos,
                self.signal_semaphore_info_count,
                "VkSubmitInfo2::pSignalSemaphoreInfos",
            )
        }
    }
}

impl Valid<vk::SubpassDescription<'_>> {
    pub fn input_attachments(&self) -> &[vk::AttachmentReference] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_input_attachments,
                self.input_attachment_count,
                "VkSubpassDescription::pInputAttachments",
            )
        }
    }

    pub fn color_attachments(&self) -> &[vk::AttachmentReference] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_color_attachments,
                self.color_attachment_count,
                "VkSubpassDescription::pColorAttachments",
            )
        }
    }

    pub fn resolve_attachments(&self) -> &[vk::AttachmentReference] {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::slice(self.p_resolve_attachments, self.color_attachment_count) }
    }

    pub fn depth_stencil_attachment(&self) -> Option<&vk::AttachmentReference> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::optional(self.p_depth_stencil_attachment) }
    }

    pub fn preserve_attachments(&self) -> &[u32] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_preserve_attachments,
                self.preserve_attachment_count,
                "VkSubpassDescription::pPreserveAttachments",
            )
        }
    }
}

impl Valid<vk::SubpassDescription2<'_>> {
    pub fn input_attachments(&self) -> &[Valid<vk::AttachmentReference2<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_input_attachments,
                self.input_attachment_count,
                "VkSubpassDescription2::pInputAttachments",
            )
        }
    }

    pub fn color_attachments(&self) -> &[Valid<vk::AttachmentReference2<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_color_attachments,
                self.color_attachment_count,
                "VkSubpassDescription2::pColorAttachments",
            )
        }
    }

    pub fn resolve_attachments(&self) -> &[Valid<vk::AttachmentReference2<'_>>] {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::slice(self.p_resolve_attachments, self.color_attachment_count) }
    }

    pub fn depth_stencil_attachment(&self) -> Option<&Valid<vk::AttachmentReference2<'_>>> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::optional(self.p_depth_stencil_attachment) }
    }

    pub fn preserve_attachments(&self) -> &[u32] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_preserve_attachments,
                self.preserve_attachment_count,
                "VkSubpassDescription2::pPreserveAttachments",
            )
        }
    }
}

impl Valid<vk::SubpassDescriptionDepthStencilResolve<'_>> {
    pub fn depth_stencil_resolve_attachment(&self) -> Option<&Valid<vk::AttachmentReference2<'_>>> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::optional(self.p_depth_stencil_resolve_attachment) }
    }
}

impl Valid<vk::SwapchainCreateInfoKHR<'_>> {
    pub fn surface(&self) -> &Handle<vk::SurfaceKHR> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.surface) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn queue_family_indices(&self) -> &[u32] {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::slice(self.p_queue_family_indices, self.queue_family_index_count) }
    }

    pub fn old_swapchain(&self) -> &Handle<vk::SwapchainKHR> {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::member(&self.old_swapchain) }
    }
}

impl Valid<vk::TimelineSemaphoreSubmitInfo<'_>> {
    pub fn wait_semaphore_values(&self) -> &[u64] {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::slice(self.p_wait_semaphore_values, self.wait_semaphore_value_count) }
    }

    pub fn signal_semaphore_values(&self) -> &[u64] {
        // SAFETY: `Valid` vouches for this member.
        unsafe { pointer::slice(self.p_signal_semaphore_values, self.signal_semaphore_value_count) }
    }
}

impl Valid<vk::WriteDescriptorSet<'_>> {
    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn dst_set(&self) -> &Handle<vk::DescriptorSet> {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::member(&self.dst_set) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn image_info(&self) -> &[Valid<vk::DescriptorImageInfo>] {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::slice(self.p_image_info, self.descriptor_count) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn buffer_info(&self) -> &[Valid<vk::DescriptorBufferInfo>] {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::slice(self.p_buffer_info, self.descriptor_count) }
    }

    /// # Safety
    ///
    /// Vulkan must not ignore this member in this call.
    pub unsafe fn texel_buffer_view(&self) -> &[Handle<vk::BufferView>] {
        // SAFETY: the caller has established that this member is in use.
        unsafe { pointer::slice(self.p_texel_buffer_view, self.descriptor_count) }
    }
}

impl Valid<vk::WriteDescriptorSetInlineUniformBlock<'_>> {
    pub fn data(&self) -> &[u8] {
        // SAFETY: `Valid` vouches for this member.
        unsafe {
            pointer::required_slice(
                self.p_data.cast::<u8>(),
                self.data_size,
                "VkWriteDescriptorSetInlineUniformBlock::pData",
            )
        }
    }
}
