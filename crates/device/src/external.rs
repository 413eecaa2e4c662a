//! Which resources can live in memory that is shared with the world outside the device.

use ash::vk::{self, ExternalMemoryFeatureFlags as Can, ExternalMemoryHandleTypeFlags as Handle};
use lacuna_memory::profile::ResourceClass;

use crate::{Lack, PhysicalDevice};

impl PhysicalDevice {
    /// The memory types as which a host pointer can be imported, if this kind of pointer can be.
    pub fn host_import_type_bits(&self, kind: Handle) -> Option<u32> {
        // The host keeps using its own pointer, so it can have no copy apart from the device's.
        let mappable = vk::MemoryPropertyFlags::HOST_COHERENT;
        (kind == Handle::HOST_ALLOCATION_EXT)
            .then(|| self.profile().type_bits(|flags| flags.contains(mappable)))
    }

    /// What such a resource can do with memory of these handle types. It may name none.
    pub(crate) fn sharing(&self, handles: Handle, class: ResourceClass) -> Result<Can, Lack> {
        match self.host_import_type_bits(handles) {
            // A host pointer is aligned to a host page, which is less than a sparse page.
            Some(types) if class.sparse || types & self.profile().types_for(class) == 0 => {
                Err(Lack::HostImport(class))
            }
            Some(_) => Ok(Can::IMPORTABLE),
            None if handles == Handle::OPAQUE_FD => Ok(Can::EXPORTABLE | Can::IMPORTABLE),
            None if handles.is_empty() => Ok(Can::empty()),
            None => Err(Lack::Handles(handles)),
        }
    }
}

/// The answer to a query about one type of handle. No two types can be combined.
pub fn external_properties(handle: Handle, features: Can) -> vk::ExternalMemoryProperties {
    let is_exportable = features.contains(Can::EXPORTABLE);
    vk::ExternalMemoryProperties {
        external_memory_features: features,
        export_from_imported_handle_types: if is_exportable { handle } else { Handle::empty() },
        compatible_handle_types: handle,
    }
}
