//! Resources as generated code finds them: descriptors, views and samplers.

mod descriptor;
mod image;
mod sampler;
mod view;

pub use descriptor::{BindingKind, BindingLayout, Descriptor, PipelineLayout, SetLayout};
pub use image::{BoundImage, Subresource};
pub(crate) use sampler::SamplerKey;
pub use sampler::{Sampler, SamplerInfo, YcbcrConversion};
pub use view::{PlaneKey, PlaneRecord, Swizzle, View, ViewInfo};
pub(crate) use view::{ViewKey, ViewRecord};
