//! Why the device cannot make a resource. A query and the creation that follows it share one answer.

use ash::vk;
use lacuna_memory::profile::{ResourceClass, SparseFeature};

/// What a resource asks for that the device does not have.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum Lack {
    #[error("the {what} {value} is not supported")]
    Value { what: &'static str, value: String },
    #[error("the format {format:?} does not support {what}")]
    OfFormat { format: vk::Format, what: String },
    #[error("the flag {flag:?} needs {needs}")]
    Flag { flag: vk::ImageCreateFlags, needs: &'static str },
    #[error("the profile lacks the sparse feature {0}")]
    Sparse(SparseFeature),
    #[error("{what} is {given}, and must be from 1 to {most} for such an image")]
    Count { what: &'static str, given: u32, most: u32 },
    #[error("{given} samples are asked for, and such an image can have {offered:?}")]
    Samples { given: u32, offered: vk::SampleCountFlags },
    #[error("the external memory handle type {0:?} is not supported")]
    Handles(vk::ExternalMemoryHandleTypeFlags),
    #[error("{0} cannot be bound to imported host memory")]
    HostImport(ResourceClass),
}

impl Lack {
    /// Fails unless the `value` of the kind `what` is `supported`.
    pub fn unless(
        supported: bool,
        what: &'static str,
        value: impl std::fmt::Debug,
    ) -> Result<(), Self> {
        if supported { Ok(()) } else { Err(Self::value(what, value)) }
    }

    pub(crate) fn value(what: &'static str, value: impl std::fmt::Debug) -> Self {
        Self::Value { what, value: format!("{value:?}") }
    }

    /// Fails for the first feature that is wanted and that the profile lacks.
    pub(crate) fn check_sparse(
        profile: &lacuna_memory::Profile,
        needs: [(bool, SparseFeature); 3],
    ) -> Result<(), Self> {
        let lacking = needs.into_iter().find(|&(wanted, it)| wanted && !profile.has_sparse(it));
        lacking.map_or(Ok(()), |(_, feature)| Err(Self::Sparse(feature)))
    }
}
