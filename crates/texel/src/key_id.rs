//! Short names for specialisation keys.

use std::hash::{DefaultHasher, Hash, Hasher};

/// Stands for a key in the cache lookup that every image instruction makes. It is a 64-bit
/// SipHash: among the few thousand keys that a process sees, the odds of a collision are 2^-40.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct KeyId(pub u64);

impl KeyId {
    /// The name of `key`.
    pub fn of(key: &impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        key.hash(&mut hasher);
        Self(hasher.finish())
    }
}
