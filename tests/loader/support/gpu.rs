//! A device whose validation messages fail the test.

use std::ffi::CStr;
use std::ops::Deref;

use super::*;

/// A device under the validation layer. Declare it first, so that it is dropped last.
pub struct Gpu {
    device: Device,
    // After the device, so that leaks which its destruction reports are seen.
    _validation: Validation,
}

struct Validation(Messages);

impl Drop for Validation {
    fn drop(&mut self) {
        let messages = self.0.take().join("\n\n");
        if std::thread::panicking() {
            eprintln!("{messages}");
        } else {
            assert!(messages.is_empty(), "the validation layer reported:\n{messages}");
        }
    }
}

/// An instance with no layer, for queries.
pub fn bare_instance() -> Result<Instance> {
    select_driver();
    Ok(Instance::new(InstanceOptions::default())?)
}

/// Whether the device offers all of these extensions.
pub fn offers(extensions: &[&CStr]) -> Result<bool> {
    let instance = bare_instance()?;
    Ok(extensions.iter().all(|name| instance.has_device_extension(name)))
}

/// The description of a buffer that is only copied to and from, and so suits any memory.
pub fn transfer_buffer_info(size: u64) -> vk::BufferCreateInfo<'static> {
    let usage = vk::BufferUsageFlags::TRANSFER_SRC | vk::BufferUsageFlags::TRANSFER_DST;
    vk::BufferCreateInfo::default().size(size).usage(usage)
}

impl Gpu {
    /// A device with every core feature.
    pub fn new() -> Result<Self> {
        Self::with(&[], Vec::new())
    }

    /// A device with extensions, and structures chained to its create info.
    pub fn with<'a>(
        extensions: &'a [&'a CStr],
        chain: Vec<&'a mut dyn vk::ExtendsDeviceCreateInfo>,
    ) -> Result<Self> {
        Self::open(true, &[], DeviceOptions { extensions, chain })
    }

    /// The same with no validation, for extensions newer than the layer and for invalid input.
    pub fn unvalidated<'a>(
        extensions: &'a [&'a CStr],
        chain: Vec<&'a mut dyn vk::ExtendsDeviceCreateInfo>,
    ) -> Result<Self> {
        Self::open(false, &[], DeviceOptions { extensions, chain })
    }

    /// A device with no validation whose objects can be given debug names.
    pub fn with_names(
        create: impl FnOnce(&Instance) -> lacuna_client::Result<Device>,
    ) -> Result<Self> {
        Self::build(false, &[ash::ext::debug_utils::NAME], |instance| Ok(create(instance)?))
    }

    /// Another device of an instance that has no validation.
    pub fn on(instance: &Instance) -> Result<Self> {
        let device = Device::new(instance, DeviceOptions::default())?;
        Ok(Self { device, _validation: Validation(Messages::default()) })
    }

    /// A device that can present to one kind of surface.
    pub fn presenting(surface: &CStr) -> Result<Self> {
        let options = DeviceOptions { extensions: &[ash::khr::swapchain::NAME], chain: Vec::new() };
        Self::open(true, &[ash::khr::surface::NAME, surface], options)
    }

    fn open(validate: bool, extensions: &[&CStr], options: DeviceOptions<'_>) -> Result<Self> {
        Self::build(validate, extensions, |instance| Ok(Device::new(instance, options)?))
    }

    /// The device that `create` makes from an instance with `extensions`.
    pub fn build(
        validate: bool,
        extensions: &[&CStr],
        create: impl FnOnce(&Instance) -> Result<Device>,
    ) -> Result<Self> {
        select_driver();
        let validation = Validation(Messages::default());
        let messages = validate.then_some(&validation.0);
        let instance = Instance::new(InstanceOptions { validation: messages, extensions })?;
        Ok(Self { device: create(&instance)?, _validation: validation })
    }

    /// The Vulkan 1.0 features.
    pub fn features(&self) -> vk::PhysicalDeviceFeatures {
        self.instance().features().v10
    }

    /// The description of `size` bytes of host-visible memory, with nothing chained to it.
    pub fn host_memory_info(&self, size: u64) -> Result<vk::MemoryAllocateInfo<'static>> {
        let index = self.memory_type(!0, Memory::HOST)?;
        Ok(vk::MemoryAllocateInfo::default().allocation_size(size).memory_type_index(index))
    }

    /// A mapped buffer of `count` zero words.
    pub fn zeroed(&self, count: usize) -> Result<Buffer> {
        Ok(self.buffer_with(&vec![0_u32; count])?)
    }

    /// A sampler that uses `filter` throughout and clamps to the edge.
    pub fn sampler(&self, filter: vk::Filter) -> Result<Owned<vk::Sampler>> {
        Ok(self.create_sampler(&sampler_info(filter, vk::SamplerAddressMode::CLAMP_TO_EDGE))?)
    }

    /// Compiles a compute shader, dispatches it and waits.
    pub fn compute(&self, source: &str, resources: &[Binding<'_>], groups: [u32; 3]) -> Result<()> {
        self.dispatch(&glsl::compute(source), resources, |rec| rec.dispatch(groups))
    }

    /// Runs `record` with a compute pipeline bound, and waits.
    pub fn dispatch(
        &self,
        spirv: &[u32],
        resources: &[Binding<'_>],
        record: impl FnOnce(&Recorder<'_>),
    ) -> Result<()> {
        let bindings = self.bindings(resources)?;
        let pipeline = self.compute_pipeline(spirv, &[], &bindings)?;
        Ok(self.run(|rec| {
            rec.bind(&pipeline, &bindings);
            record(rec);
        })?)
    }

    /// Evaluates a GLSL expression of type `ty` for each `p` of a grid, row by row.
    ///
    /// `declarations` describe `resources`. `T` is the host's type for `ty`.
    pub fn evaluate<T: bytemuck::Pod>(
        &self,
        declarations: &str,
        resources: &[Binding<'_>],
        [width, height]: [u32; 2],
        (ty, expression): (&str, &str),
    ) -> Result<Vec<T>> {
        let results =
            self.buffer_with(&vec![0xcd_u8; (width * height) as usize * size_of::<T>()])?;
        let binding = resources.len();
        let source = format!(
            "{declarations}
            layout(local_size_x = 8, local_size_y = 8) in;
            layout(binding = {binding}) writeonly buffer Results {{ {ty} results[]; }};
            void main() {{
                ivec2 p = ivec2(gl_GlobalInvocationID.xy);
                if (p.x < {width} && p.y < {height}) results[p.y * {width} + p.x] = {expression};
            }}"
        );
        let resources = [resources, &[Binding::Storage(&results)]].concat();
        self.compute(&source, &resources, [width.div_ceil(8), height.div_ceil(8), 1])?;
        Ok(results.read())
    }

    /// Runs `record` in a pass with a graphics pipeline bound, and waits.
    pub fn draw(
        &self,
        pass: Pass<'_>,
        desc: &GraphicsDesc<'_>,
        resources: &[Binding<'_>],
        record: impl FnOnce(&Recorder<'_>),
    ) -> Result<()> {
        let bindings = self.bindings(resources)?;
        let pipeline = self.graphics_pipeline(desc, &bindings)?;
        Ok(self.run(|rec| {
            rec.render(pass, || {
                rec.bind(&pipeline, &bindings);
                record(rec);
            });
        })?)
    }
}

impl Deref for Gpu {
    type Target = Device;

    fn deref(&self) -> &Device {
        &self.device
    }
}
