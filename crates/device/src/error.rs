//! What can go wrong, and the Vulkan code for each.

use ash::vk;
use lacuna_engine::EngineError;
use lacuna_faults::Failure;
use lacuna_image::{Aspect, BindError};
use lacuna_memory::profile::ProfileError;
use lacuna_memory::{Bytes, MemoryError};
use lacuna_spirv::ShaderError;

use crate::Lack;

/// The result of anything that can fail.
pub type Result<T = (), E = Error> = std::result::Result<T, E>;

/// A failed command.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("{name}={value:?} is not valid: expected {expected}")]
    Setting { name: &'static str, value: String, expected: &'static str },
    #[error("LACUNA_PROFILE={value:?} is not valid: {cause}")]
    Profile { value: String, cause: Box<ProfileError> },
    #[error("{name}={value:?} cannot be used: {cause}")]
    Unusable { name: &'static str, value: String, cause: String },
    #[error("the fault {} was asked for", .0.name())]
    Injected(Failure),
    #[error("the extension {0} is not supported")]
    ExtensionNotPresent(String),
    #[error("the feature {0} is not supported")]
    FeatureNotPresent(&'static str),
    #[error("the device has no queue {index} in family {family}")]
    NoSuchQueue { family: u32, index: u32 },
    #[error("the device has no such image")]
    ImageNotSupported,
    #[error("the device cannot make this: {0}")]
    Lacking(#[from] Lack),
    #[error("it would take {size}, and {limit} is {most}")]
    TooLarge { size: Bytes, limit: &'static str, most: Bytes },
    #[error("the format {0:?} is not supported")]
    UnknownFormat(vk::Format),
    #[error("the image has no {0:?} aspect, or lacks the mip levels or layers that are named")]
    NoSuchAspect(Aspect),
    #[error("{0} is not supported")]
    Unsupported(&'static str),
    #[error("invalid use of Vulkan: {0}")]
    Invalid(&'static str),
    #[error("invalid use of Vulkan: {what} {index} is named, but there are only {count}")]
    OutOfRange { what: &'static str, index: u32, count: usize },
    #[error(transparent)]
    Memory(#[from] MemoryError),
    #[error("cannot import the memory: {0}")]
    BadImport(MemoryError),
    #[error("cannot map the memory: {0}")]
    MapFailed(MemoryError),
    #[error("cannot export the memory: {0}")]
    CannotExport(MemoryError),
    #[error("the host has no memory left")]
    OutOfHostMemory,
    #[error("the pipeline's shaders are not in the cache")]
    CompileRequired,
    #[error("the shader binary is damaged, or is another driver's")]
    IncompatibleBinary,
    #[error("the descriptor pool is exhausted")]
    OutOfPoolMemory,
    #[error("cannot start a queue's thread: {0}")]
    Thread(std::io::Error),
    #[error("invalid sparse bind: {0}")]
    Bind(#[from] BindError),
    #[error(transparent)]
    Shader(#[from] ShaderError),
    #[error(transparent)]
    Engine(#[from] EngineError),
    #[error("the device is lost")]
    DeviceLost,
    #[error("an earlier call failed, and said why")]
    Internal,
    #[error("{function} could not be recorded: {cause}")]
    Recording { function: &'static str, cause: Box<Self> },
}

impl Error {
    /// Fails unless the application's `index` names one of `count` things of the kind `what`.
    pub fn check_index(what: &'static str, index: u32, count: usize) -> Result {
        if (index as usize) < count { Ok(()) } else { Err(Self::OutOfRange { what, index, count }) }
    }

    /// Fails if a resource of `size` is past the `limit` of that name.
    pub(crate) fn check_size(size: Bytes, limit: &'static str, most: Bytes) -> Result {
        if size <= most { Ok(()) } else { Err(Self::TooLarge { size, limit, most }) }
    }

    /// What the application is told.
    pub fn code(&self) -> vk::Result {
        use MemoryError as Memory;
        match self {
            Self::Injected(failure) => crate::injection::code_of(*failure),
            Self::Recording { cause, .. } => cause.code(),
            Self::Setting { .. }
            | Self::Unusable { .. }
            | Self::Profile { .. }
            | Self::NoSuchQueue { .. } => vk::Result::ERROR_INITIALIZATION_FAILED,
            Self::ExtensionNotPresent(_) => vk::Result::ERROR_EXTENSION_NOT_PRESENT,
            Self::FeatureNotPresent(_) => vk::Result::ERROR_FEATURE_NOT_PRESENT,
            Self::ImageNotSupported => vk::Result::ERROR_FORMAT_NOT_SUPPORTED,
            Self::Memory(
                Memory::HeapFull { .. } | Memory::AddressSpaceFull(_) | Memory::Host(_),
            ) => vk::Result::ERROR_OUT_OF_DEVICE_MEMORY,
            Self::Memory(Memory::TooManyAllocations { .. } | Memory::ShareTaken(_))
            | Self::CannotExport(_) => vk::Result::ERROR_TOO_MANY_OBJECTS,
            Self::TooLarge { .. } => vk::Result::ERROR_OUT_OF_DEVICE_MEMORY,
            Self::BadImport(_) => vk::Result::ERROR_INVALID_EXTERNAL_HANDLE,
            Self::MapFailed(_) => vk::Result::ERROR_MEMORY_MAP_FAILED,
            Self::OutOfHostMemory | Self::Thread(_) | Self::Shader(ShaderError::OutOfMemory) => {
                vk::Result::ERROR_OUT_OF_HOST_MEMORY
            }
            Self::CompileRequired => vk::Result::PIPELINE_COMPILE_REQUIRED,
            Self::IncompatibleBinary => vk::Result::INCOMPATIBLE_SHADER_BINARY_EXT,
            Self::OutOfPoolMemory => vk::Result::ERROR_OUT_OF_POOL_MEMORY,
            Self::DeviceLost | Self::Engine(_) => vk::Result::ERROR_DEVICE_LOST,
            Self::UnknownFormat(_)
            | Self::Lacking(_)
            | Self::NoSuchAspect(_)
            | Self::Unsupported(_)
            | Self::Invalid(_)
            | Self::OutOfRange { .. }
            | Self::Memory(_)
            | Self::Bind(_)
            | Self::Shader(_)
            | Self::Internal => vk::Result::ERROR_UNKNOWN,
        }
    }

    /// Whether the user needs no explanation: correct programs meet this error and handle it, or it
    /// follows from one that was explained already.
    pub fn is_routine(&self) -> bool {
        matches!(
            self,
            Self::ImageNotSupported
                | Self::Memory(
                    MemoryError::HeapFull { .. }
                        | MemoryError::AddressSpaceFull(_)
                        | MemoryError::TooManyAllocations { .. }
                )
                | Self::OutOfHostMemory
                | Self::OutOfPoolMemory
                | Self::CompileRequired
                | Self::IncompatibleBinary
                | Self::DeviceLost
                | Self::Injected(_)
                | Self::Internal
        )
    }
}
