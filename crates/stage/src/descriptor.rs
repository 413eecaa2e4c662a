//! Descriptors. Zeroed memory is a set of null ones.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use lacuna_ir::Val;
use lacuna_memory::{Bytes, DeviceAddress, DeviceRange};
use lacuna_spirv::{DESCRIPTOR_SIZE, Handle};
use lacuna_texel::abi::{HostPtr, Ptr, field};
use lacuna_texel::{Sampler, View};

use crate::limits::MAX_BUFFER_RANGE;

/// A descriptor of any type. It holds plain addresses: Vulkan makes the application keep the
/// objects alive while commands use them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C, align(16))]
pub struct Descriptor {
    /// The address of a buffer range or of a [`View`].
    resource: u64,
    /// The size of a buffer range or the address of a [`Sampler`].
    detail: u64,
}

const _: () = assert!(size_of::<Descriptor>() as u64 == DESCRIPTOR_SIZE.0);

impl Descriptor {
    /// The size of every descriptor.
    pub const SIZE: Bytes = DESCRIPTOR_SIZE;

    /// A uniform or storage buffer. The default range gives a null descriptor.
    pub fn buffer(range: DeviceRange) -> Self {
        Self { resource: range.address.0, detail: range.size.0.min(MAX_BUFFER_RANGE.into()) }
    }

    /// Sets the image, input attachment or texel buffer, and keeps the sampler.
    pub fn set_view(&mut self, view: Option<&Arc<View>>) {
        self.resource = view.map_or(0, |view| HostPtr::<View>::of(view).address());
    }

    /// Sets the sampler and keeps the view. Immutable samplers are written into sets like any other.
    pub fn set_sampler(&mut self, sampler: Option<&Arc<Sampler>>) {
        self.detail = sampler.map_or(0, |sampler| HostPtr::<Sampler>::of(sampler).address());
    }

    pub(crate) fn range(&self) -> DeviceRange {
        DeviceRange { address: DeviceAddress(self.resource), size: Bytes(self.detail) }
    }

    pub(crate) fn view(&self) -> *const View {
        std::ptr::with_exposed_provenance(self.resource as usize)
    }

    /// The `I64` address and the `I32` size of a buffer.
    pub(crate) fn load_range(descriptor: Ptr<'_, Self>) -> (Val<'_>, Val<'_>) {
        let size = field!(descriptor => Descriptor.detail).low_word();
        (field!(descriptor => Descriptor.resource).get(), size.get())
    }

    /// The address of the view or the sampler where `exists` holds, and null elsewhere.
    pub(crate) fn load_handle<'b>(
        descriptor: Ptr<'b, Self>,
        handle: Handle,
        exists: Val<'b>,
    ) -> Val<'b> {
        match handle {
            Handle::View => field!(descriptor => Descriptor.resource).get_if(exists),
            Handle::Sampler => field!(descriptor => Descriptor.detail).get_if(exists),
        }
    }
}
