//! What can go wrong, with the call that it went wrong in.

use ash::prelude::VkResult;
use ash::vk;

/// The result of a client operation.
pub type Result<T> = std::result::Result<T, Error>;

/// A failed client operation.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// The loader library is missing or broken.
    #[error("cannot load the Vulkan loader (on Debian, the package libvulkan1): {0}")]
    Loader(ash::LoadingError),
    /// The loader found no driver, or no device of the version that the client needs.
    #[error("the Vulkan loader found no Vulkan 1.3 device; VK_LOADER_DEBUG=all says why")]
    NoDevice,
    /// The driver lacks something that was asked for.
    #[error("the Vulkan implementation lacks {0}")]
    Unsupported(String),
    /// A Vulkan call returned an error.
    #[error("{call} failed with VK_{result:?}")]
    Vulkan {
        /// The name of the call.
        call: &'static str,
        /// What it returned.
        result: vk::Result,
    },
}

// Not a `source`: its own source has the same words, and a chain would print them twice.
impl From<ash::LoadingError> for Error {
    fn from(error: ash::LoadingError) -> Self {
        Self::Loader(error)
    }
}

impl Error {
    /// The Vulkan error code, if a Vulkan call failed.
    pub fn code(&self) -> Option<vk::Result> {
        match self {
            Self::Vulkan { result, .. } => Some(*result),
            _ => None,
        }
    }
}

/// Names the call that a raw `ash` result came from.
pub trait During<T> {
    /// Turns a failure into an [`Error::Vulkan`] of `call`.
    fn during(self, call: &'static str) -> Result<T>;
}

impl<T> During<T> for VkResult<T> {
    fn during(self, call: &'static str) -> Result<T> {
        self.map_err(|result| Error::Vulkan { call, result })
    }
}
