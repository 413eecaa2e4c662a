//! Descriptor pools. A set has memory of its own, so a pool never fragments.
//!
//! A pool holds the application to `maxSets`, but not to its counts of descriptors. Vulkan lets an
//! allocation past those succeed, and there are programs that rely on it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use crate::{DescriptorSet, DescriptorSetLayout, Error, Result};

/// A `VkDescriptorPool`.
pub struct DescriptorPool {
    sets_left: Arc<AtomicU32>,
}

/// One set's place in its pool. Dropping it gives that back.
pub(crate) struct Charge(Arc<AtomicU32>);

impl DescriptorPool {
    /// A pool with room for `sets` sets.
    pub fn new(sets: u32) -> Self {
        Self { sets_left: Arc::new(sets.into()) }
    }

    /// A new set, whose variable binding has `variable_count` elements if there is one.
    pub fn allocate(
        &self,
        layout: &Arc<DescriptorSetLayout>,
        variable_count: u32,
    ) -> Result<DescriptorSet> {
        (self.sets_left.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |n| n.checked_sub(1)))
            .map_err(|_| Error::OutOfPoolMemory)?;
        DescriptorSet::new(layout, variable_count, Some(Charge(Arc::clone(&self.sets_left))))
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.0.fetch_add(1, Ordering::Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use ash::vk::DescriptorType;

    use super::*;
    use crate::BindingInfo;

    #[test]
    fn only_the_number_of_live_sets_is_limited() {
        let layout = Arc::new(DescriptorSetLayout::new(vec![BindingInfo {
            number: 0,
            descriptor_type: DescriptorType::STORAGE_IMAGE,
            count: 100,
            variable: false,
            immutable_samplers: Vec::new(),
        }]));
        let pool = DescriptorPool::new(2);
        let sets = [(); 2].map(|()| pool.allocate(&layout, 0).unwrap());
        assert!(matches!(pool.allocate(&layout, 0), Err(Error::OutOfPoolMemory)));
        drop(sets);
        assert!(pool.allocate(&layout, 0).is_ok());
    }
}
