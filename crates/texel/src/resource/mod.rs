//! Resources as generated code finds them: views and samplers.

mod image;
mod sampler;
mod view;

pub use image::{BoundImage, Subresource};
pub(crate) use sampler::SamplerKey;
pub use sampler::{Sampler, SamplerInfo, YcbcrConversion};
pub(crate) use view::{LevelTable, ViewKey};
pub use view::{PlaneKey, PlaneRecord, Scrutiny, Swizzle, View, ViewInfo};
